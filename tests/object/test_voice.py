"""`freeze -formants` makes one clean note of a voice that glides, or that was
recorded with hum. It leaves other sounds what they are."""
import numpy as np
import pytest
from pytest import approx

import recordings
from batch import record
from colour import colour, colour_error
from measure import peak
from notes import BELL, coloured_noise, note, vowel
from voice import STILL_TONE, impurity_db

SAW = 1 / np.arange(1, 13)
ONSETS = pytest.mark.parametrize("onset", ["", 4000], ids=["any", "chosen"])


def frozen(points, onset="", fs=44100, flags="-formants", tone=STILL_TONE):
    """The sound, and the onset and pitch that `frozen` gave."""
    take = record(tone, 2, [(0, f"freeze {flags} -rate {fs} a {onset}")],
                  tables={"a": points})
    (_, (onset, hz)), = take.heard("frozen")
    return take.sound, onset, hz


def mixed(main, other, other_db):
    return main + other * np.std(main) / np.std(other) * 10 ** (other_db / 20)


def sine(hz):
    return note(hz, [1], 0.4)


@ONSETS
@pytest.mark.parametrize("name, hz, glide", [
    ("a", 110, 2), ("i", 95, -2), ("o", 140, -1), ("e", 210, 0.3),
    ("u", 230, 2), ("a", 380, -2)])
def test_a_gliding_vowel_is_one_note_at_its_median_pitch(name, hz, glide,
                                                         onset):
    points = vowel(name, hz, glide=glide)
    sound, onset, found_hz = frozen(points, onset)
    middle = (onset + 4096) / 44100
    assert found_hz == approx(hz * 2 ** (glide * (middle - 0.2)), rel=0.015)
    assert impurity_db(sound) < -60


@pytest.mark.parametrize("fs", [8000, 16000, 48000, 192000])
def test_a_gliding_vowel_is_one_note_from_8_to_192_khz(fs):
    sound, _, hz = frozen(vowel("a", 150, 0.16, fs, glide=-1.5), fs=fs)
    assert impurity_db(sound) < -60 and hz == approx(150, rel=0.025)


def test_a_stressed_word_that_falls_an_octave_is_one_note():
    word = vowel("a", 190, 0.11, glide=-9) * np.hanning(4851) ** 0.5
    sound, _, hz = frozen(np.pad(word, 9000))
    assert impurity_db(sound) < -60 and 190 / 1.41 < hz < 190 * 1.41


def test_a_thump_on_the_microphone_is_not_taken_for_the_pitch():
    thump = note(28, [0.25], 0.2) * np.hanning(8820)
    word = vowel("a", 200, 0.12, glide=-3)
    _, _, hz = frozen(np.pad(np.r_[thump, word], 9000))
    assert hz == approx(200, rel=0.1)


def test_a_gliding_vowel_keeps_its_colour():
    points = vowel("e", 130, glide=2)
    sound, onset, _ = frozen(points, tone="0.5")
    assert colour_error(colour(sound), colour(points[int(onset):][:8192])) < 2


def test_the_measure_sees_the_smear_that_a_plain_freeze_keeps():
    assert impurity_db(frozen(vowel("a", 110, glide=2), flags="")[0]) > -10


def test_the_vowel_is_chosen_and_not_the_murmur_before_it():
    murmur = note(120, [0.1, 0.02], 0.25, glide=0.5)
    sound, onset, _ = frozen(np.r_[murmur, vowel("a", 140, 0.2, glide=-2)])
    assert onset > len(murmur) - 4096 and impurity_db(sound) < -60


@ONSETS
@pytest.mark.parametrize("hz, glide, hum_hz, hum_db", [
    (233, 0, 50, -15), (233, 0, 50, -20), (233, 0, 50, -30),
    (233, 0, 100, -25), (233, 0, 60, -15), (233, 0, 120, -20),
    (200, 0, 100, -20), (120, 0, 60, -15), (200, 2, 50, -15),
    (130, -1, 60, -20), (220, -2, 100, -15), (240, 1, 120, -20)])
def test_hum_is_left_out(hz, glide, hum_hz, hum_db, onset):
    clean = vowel("a", hz, glide=glide)
    sound, onset, found_hz = frozen(mixed(clean, sine(hum_hz), hum_db), onset)
    middle = (onset + 4096) / 44100
    assert found_hz == approx(hz * 2 ** (glide * (middle - 0.2)), rel=0.015)
    assert impurity_db(sound) < -40


@pytest.mark.parametrize("hz", [62, 93, 107, 112, 129])
def test_a_weak_fundamental_near_the_mains_frequency_is_no_hum(hz):
    assert frozen(note(hz, [0.2, 1, 0.02, 0.3, 0.01]))[2] == approx(hz, 0.01)


@pytest.mark.parametrize("onset", [13230, 15435])
def test_hum_does_not_move_the_middle_of_a_vibrato(onset):
    points = mixed(note(200, SAW, 1.5, vibrato=80), note(100, [1], 1.5), -14)
    assert frozen(points, onset)[2] == approx(200, rel=0.004)


@pytest.mark.parametrize("seed", range(3))
def test_rumble_under_a_note_is_not_raised(seed):
    bins = np.fft.rfft(coloured_noise(0, 17640, seed))
    rumble = np.fft.irfft(bins * (np.fft.rfftfreq(17640, 1 / 44100) < 90))
    points = mixed(vowel("a", 233), rumble, -10)
    assert impurity_db(frozen(points)[0]) < -16


def test_a_faint_partial_that_is_no_harmonic_stays_but_is_not_raised():
    thin = note(233, [0, 0, 0, 1, 1, 1, 1, 1], 0.4)
    points = mixed(thin, sine(233 * 1.37), -25)
    assert -50 < impurity_db(frozen(points)[0]) < -24


@pytest.mark.parametrize("points", [
    note(523, BELL), note(523, BELL, decay=6),
    sum(note(hz, SAW) for hz in (220, 261.6, 329.6)),
    note(220, SAW) + note(130.8, SAW) / 2,
    coloured_noise(6), np.diff(coloured_noise(0))],
    ids=["bell", "struck bell", "triad", "softer root", "wind", "hiss"])
def test_what_is_not_one_note_does_not_become_one(points):
    assert impurity_db(frozen(points)[0]) > -12


def test_real_speech_is_one_note():
    voice = recordings.read(recordings.VOICE)
    assert impurity_db(frozen(voice)[0]) < -60


@pytest.mark.parametrize("fs", [8000, 192000])
@pytest.mark.parametrize("make", [
    lambda fs: np.diff(coloured_noise(3, fs // 2)),
    lambda fs: vowel("a", 120, fs=fs, glide=1) + vowel("i", 210, fs=fs,
                                                       glide=-2),
    lambda fs: note(900, SAW, 0.02, fs, decay=200, glide=-30),
    lambda fs: note(700, [1, 0, 0.3], 0.5, fs, glide=6)],
    ids=["whisper", "two people", "click", "siren"])
def test_any_recording_stays_within_amp(make, fs):
    sound = frozen(make(fs), fs=fs, tone="-amp 0.5")[0]
    assert 0.01 < peak(sound) <= 0.5
