"""The root `auto` of a sample."""
import numpy as np
import pytest
from pytest import approx

from batch import record
from instruments import instrument
from measure import cents_off, loudest_hz
from notes import coloured_noise, note

TIME = np.arange(88200) / 44100
# How a note's pitch moves, in cents, and how loud it is meanwhile.
GESTURES = {
    "starts sharp": (120 * np.maximum(1 - TIME / 0.3, 0),
                     0.3 + np.exp(-TIME / 0.15)),
    "scoops up": (-200 * np.exp(-TIME / 0.1),
                  np.exp(-2 * TIME) * (1 + 3 * np.exp(-TIME / 0.2))),
    "vibrato": (60 * np.sin(35 * TIME), np.ones_like(TIME)),
    "scoops into a vibrato": (70 * np.sin(33 * TIME) * np.minimum(TIME, 1)
                              - 150 * np.exp(-TIME / 0.1),
                              0.3 + np.exp(-TIME / 0.2)),
    "falls off": (-250 * np.maximum(TIME - 1.7, 0) / 0.3,
                  0.2 + (TIME / 2) ** 4)}


def sung(points, gesture):
    cents, loudness = GESTURES[gesture]
    fine = np.fft.irfft(np.fft.rfft(points), 4 * len(points))
    return 4 * loudness * np.interp(4 * np.cumsum(2 ** (cents / 1200)),
                                    np.arange(len(fine)), fine)


def root_of(points):
    take = record("", 0.01, [(0, "sample a auto")], tables={"a": points})
    (_, (root,)), = take.heard("root")
    return root


@pytest.mark.parametrize("gesture", GESTURES)
@pytest.mark.parametrize("hz", [82, 131, 700])
def test_it_is_the_pitch_that_the_note_holds(hz, gesture):
    steady = note(hz, 0.2 / np.arange(1, 12), 2.5)
    assert root_of(sung(steady, gesture)) == approx(hz, rel=2 ** (1 / 60) - 1)


@pytest.mark.slow
@pytest.mark.parametrize("gesture", GESTURES)
@pytest.mark.parametrize("name", ["choir", "strings", "trumpet", "flute"])
def test_so_it_is_of_a_recorded_instrument(name, gesture):
    assert abs(cents_off(root_of(sung(instrument(name, 57), gesture)),
                         220)) < 20


@pytest.mark.parametrize("hz, decay, thump_hz", [
    (4186, 60, 125), (2637, 40, 70), (3520, 60, 440)])
def test_a_top_key_is_not_taken_for_its_thump(hz, decay, thump_hz):
    points = (note(hz, [0.3], 2, decay=decay)
              + note(thump_hz, [0.05], 2, decay=4))
    assert root_of(points) == approx(hz, rel=2 ** (1 / 60) - 1)


@pytest.mark.parametrize("hz, levels", [
    (110, 0.1 / np.arange(1, 9)), (110, [0.1]), (440, [0.25, 0.05])])
def test_a_low_note_is_not_taken_for_a_ping_in_its_attack(hz, levels):
    points = note(hz, levels, 2, decay=2) + note(3000, [0.4], 2, decay=80)
    assert root_of(points) == approx(hz, rel=0.002)


@pytest.mark.parametrize("first_seconds", [0.5, 1, 1.4])
def test_of_two_notes_it_is_one_and_not_a_pitch_between(first_seconds):
    points = np.r_[note(220, [0.5, 0.2], first_seconds),
                   note(246.94, [0.4, 0.2], 2 - first_seconds)]
    assert root_of(points) in (approx(220, abs=0.5), approx(246.94, abs=0.5))


@pytest.mark.parametrize("rate, wanted", [("", 300), ("0 88200", 600)])
def test_of_a_steady_note_it_is_the_pitch_that_a_freeze_reports(rate, wanted):
    flag = "-rate 88200" * bool(rate)
    take = record("-envelope cosine -position 0 0 500 1", 0.4,
                  [(0, f"freeze {flag} a"), (0, f"sample a auto {rate}")],
                  tables={"a": note(300, [1, 0.3])})
    (_, (root,)), = take.heard("root")
    assert root == take.heard("frozen")[0][1][1] == approx(wanted, rel=1e-3)
    assert loudest_hz(take.sound) == approx(500, rel=1e-3)


@pytest.mark.parametrize("points", [coloured_noise(0), np.zeros(999)],
                         ids=["noise", "silence"])
def test_with_no_pitch_the_root_is_440_and_it_says_so(points):
    take = record("", 0.1, [(0, "sample a auto")], tables={"a": points},
                  quiet=False)
    line, = take.console
    assert take.heard("root")[0][1] == [440] and "a has no pitch" in line


@pytest.mark.parametrize("message", [
    "sample a automatic", "sample a auto fade", "sample a auto 0 0 0",
    "sample auto", "sample nowhere auto"])
def test_a_bad_message_is_one_error_and_no_root(message):
    take = record("", 0.1, [(0, message)], quiet=False,
                  tables={"a": note(300, [1])})
    assert len(take.console) == 1 and not take.heard("root")
