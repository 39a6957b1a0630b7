"""Freezes that keep their formants play as they did."""
import numpy as np
import pytest
from pytest import approx

import recordings
import wav
from batch import record
from colour import colour, colour_error
from engine import kernels
from measure import rms_db
from notes import BELL, STIFF_STRING, coloured_noise, note, vowel
from release import RELEASE, compare, compare_files

pytestmark = pytest.mark.since("1.3.0")

SAW = 1 / np.arange(1, 40)
CLEAN = {"a": vowel("a"), "i": vowel("i", 233), "saw": note(196, SAW),
         "low": note(50, SAW, 2), "sine": note(1000, [1]),
         "weak-first": note(100, [0.04, 1, 0.1, 0.5, 0.04])}
UNPITCHED = {"chime": note(700, BELL, decay=3), "wind": coloured_noise(4),
             "cycle": note(73.5, SAW, 1 / 73.5)}


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("arguments", ["", "-level even -ch 4 -3 200 4"])
@pytest.mark.parametrize("name", [*CLEAN, *UNPITCHED])
def test_formants_of_a_steady_sound(name, arguments, kernel):
    compare(arguments, 0.7, [(0, "freeze -formants a")], kernel=kernel,
            tables={"a": (CLEAN | UNPITCHED)[name]})


@pytest.mark.parametrize("message", [
    "freeze -formants a 3000", "freeze -formants -rate 48000 a",
    "freeze -rate 22050 a", "freeze -rate 96000 -formants a 1e+09"])
@pytest.mark.parametrize("fs", [44100, 48000, 96000])
def test_flags_and_sample_rates(message, fs):
    compare("", 0.7, [(0.1, message)], tables={"a": CLEAN["a"]}, fs=fs)


@pytest.mark.parametrize("fs", [22050, 44100])
@pytest.mark.parametrize("points", [
    note(220, STIFF_STRING), note(330, SAW, vibrato=30),
    vowel("o") + 1e-3 * coloured_noise(0)[:17640],
    recordings.read(recordings.BELL)],
    ids=["stiff string", "vibrato", "vowel in hiss", "bell"])
def test_a_less_perfect_note_keeps_its_pitch_level_and_colour(points, fs):
    now, then = (record("", 4, [(0, "freeze -formants -rate 44100 a")],
                        tables={"a": points}, fs=fs, **which)
                 for which in ({}, {"external": RELEASE}))
    assert now.heard("frozen")[0][1] == approx(then.heard("frozen")[0][1],
                                               rel=0.002)
    assert rms_db(now.sound) == approx(rms_db(then.sound), abs=0.5)
    assert colour_error(colour(now.sound, fs), colour(then.sound, fs)) < 1


@pytest.mark.parametrize("options", ["", "--at 0.1 --loop --falling --ch 2",
                                     "--base 300 --sample-rate 48000"])
def test_it_writes_the_same_files(tmp_path, options):
    wav.write(tmp_path / "a.wav", CLEAN["a"])
    compare_files(tmp_path, f"--freeze a.wav --formants {options}")


@pytest.mark.since("1.4.0")
@pytest.mark.parametrize("points", [
    recordings.read(recordings.VOICE), vowel("e", 130, glide=-1)],
    ids=["speech", "a gliding vowel"])
def test_formants_of_speech(points):
    compare("", 0.7, [(0, "freeze -formants a")], tables={"a": points})


@pytest.mark.since("1.4.0")
@pytest.mark.parametrize("options", ["", "--formants --octaves 5",
                                     "--formants --ch 4 --spread 0.25"])
def test_own_pitch_writes_the_same_files(tmp_path, options):
    compare_files(tmp_path,
                  f"--freeze {recordings.VOICE} --own-pitch {options}")
