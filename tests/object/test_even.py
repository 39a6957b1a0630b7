"""`level even`: every sound is equally loud, by a plain gain."""
import numpy as np
import pytest
from pytest import approx

import recordings
from batch import record
from measure import above_db, null_db, peak, rms_db

TABLES = {"voice": recordings.read(recordings.VOICE),
          "bell": recordings.read(recordings.BELL),
          "cycle": np.sin(np.arange(64) * np.pi / 32) ** 3,
          "hiss": np.random.default_rng(0).normal(size=9000),
          "spike": np.r_[1, np.zeros(500)], "curve": [0, 1, 0.1, 0.6, 0]}
STEADY = ["wave sine", "wave saw", "wave square", "wave triangle",
          "wave array cycle", "wave noise", "freeze voice", "freeze bell",
          "freeze hiss"]


def played(arguments, message, seconds=2):
    return record(f"-level even {arguments}", seconds, [(0, message)],
                  tables=TABLES).channels


def level(channels):
    return rms_db(np.linalg.norm(channels, axis=0))


@pytest.mark.parametrize("arguments, message", [
    ("", "rising"), ("0.5 440 1", "rising"), ("0.5 440 32", "rising"),
    ("-envelope cosine 0.5 440 5", "rising"), ("", "envelope array curve"),
    ("-interval 7", "rising"), ("-interval 2", "rising"),
    ("-interval 48 2", "rising"), ("-ch 2", "rising"),
    ("-ch 8", "spread 0"), ("-ch 5", "spread 1.5")], ids=" ".join)
def test_every_steady_sound_is_18_db_under_amp(arguments, message):
    levels = {sound: level(played(arguments, f"{message}, {sound}"))
              for sound in STEADY}
    assert levels == approx(dict.fromkeys(STEADY, -18), abs=1.5)


@pytest.mark.parametrize("sound", [*STEADY, "sample voice"])
def test_half_the_amp_is_exactly_half_the_sound(sound):
    half, whole = (played(f"-amp {amp}", sound, 0.5) for amp in (0.4, 0.8))
    assert whole.any() and np.array_equal(2 * half, whole)


@pytest.mark.parametrize("message", [
    "base 1500", "brightness -2", "position 0.3"])
def test_it_is_a_plain_gain_that_follows_no_pitch(message):
    def gain(message):
        even, = played("", f"wave saw, {message}", 0.5)
        plain = record("-wave saw", 0.5, [(0, message)]).sound
        assert null_db(even, plain) < -110
        return rms_db(even) - rms_db(plain)
    assert gain(message) == approx(gain("rising"), abs=1e-3)


@pytest.mark.parametrize("sound", ["sample voice", "sample bell",
                                   "wave array spike"])
def test_a_peaky_sound_is_softer_and_stays_clear_of_the_clamp(sound):
    even, = played("", sound, 6)
    plain = record("", 6, [(0, sound)], tables=TABLES).sound
    assert null_db(even, plain) < -110
    assert 0.25 < peak(even) < 0.99 and rms_db(even) < -16.5


def test_where_all_layers_peak_at_once_the_clamp_keeps_them_under_amp():
    sound = played("-amp 0.5 -interval 1", "wave saw", 0.2)
    assert 0.4999 < peak(sound) <= 0.5


def test_a_change_of_level_glides_and_peak_is_the_default():
    sound = record("0.5 220 3", 1.5, [(0.4, "level even"),
                                      (0.9, "level peak")]).sound
    assert above_db(sound, 6000) < -85
    assert rms_db(sound[20000:39000]) == approx(-18, abs=0.2)
    assert sound[42000:] == approx(record("0.5 220 3", 1.5).sound[42000:],
                                   abs=1e-4)
