"""Rumble and vibrato do not mislead `freeze` about the pitch."""
import numpy as np
import pytest
from pytest import approx

from batch import record
from measure import partials
from model import ONE_LAYER
from notes import BELL, note

SAW = 1 / np.arange(1, 9)


def frozen(points, message="freeze a"):
    """One layer's sound at 220 Hz, and the pitch that was found."""
    take = record(ONE_LAYER.format(220), 0.5, [(0, message)],
                  tables={"a": points})
    return take.sound, take.heard("frozen")[0][1][1]


def wind(seconds=1):
    bins = np.fft.rfft(np.random.default_rng(1).normal(size=44100 * seconds))
    return np.fft.irfft(bins * (np.arange(len(bins)) < 15 * seconds))


@pytest.mark.parametrize("message", ["freeze a", "freeze a 9000"])
@pytest.mark.parametrize("times", [0.2, 1, 10])
@pytest.mark.parametrize("rumble", [note(4, [1]), note(12, [1]),
                                    note(17.8, [1]), wind()],
                         ids=["4 Hz", "12 Hz", "17.8 Hz", "wind"])
def test_what_lies_under_20_hz_is_ignored(rumble, times, message):
    clean = note(196, SAW)
    sound, hz = frozen(clean + times * clean.std() / rumble.std() * rumble,
                       message)
    assert hz == approx(196, rel=0.002)
    assert partials(sound, floor_db=-25)[0] == approx(220 * np.arange(1, 9),
                                                      rel=0.002)


def test_a_sound_with_no_pitch_is_not_tuned_to_its_rumble():
    bell = note(523, BELL)
    found, wanted = (partials(frozen(points)[0], floor_db=-25)[0]
                     for points in (bell + 2 * note(12, [1]), bell))
    assert found == approx(wanted, rel=0.003)


def test_a_thump_is_not_taken_for_the_loudest_moment():
    thump = note(9, [9], 0.5) * np.hanning(22050)
    points = np.r_[thump, note(196, SAW / 3)]
    points += np.random.default_rng(0).normal(0, 1e-3, len(points))
    assert frozen(points)[1] == approx(196, rel=0.002)


@pytest.mark.parametrize("fs", [8000, 96000])
def test_20_hz_is_judged_at_the_recordings_own_rate(fs):
    points = note(196, SAW, 2, fs) + note(15, [1], 2, fs)
    assert frozen(points, f"freeze -rate {fs} a")[1] == approx(196, rel=0.002)


@pytest.mark.parametrize("message", ["freeze a", "freeze a 3000",
                                     "freeze a 20500"])
@pytest.mark.parametrize("cents", [25, 50, 100])
@pytest.mark.parametrize("hz", [110, 220, 660])
def test_the_pitch_is_the_middle_of_a_vibrato(hz, cents, message):
    found = frozen(note(hz, SAW, vibrato=cents), message)[1]
    assert 1200 * np.log2(found / hz) == approx(0, abs=15)


def test_a_neighbouring_note_is_no_vibrato():
    points = np.r_[note(220, SAW, 0.3), note(233, SAW, 0.3), note(220, SAW)]
    assert frozen(points, "freeze a 1000")[1] == approx(220, rel=0.001)
