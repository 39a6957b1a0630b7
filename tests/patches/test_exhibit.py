"""The example why-it-works."""
import itertools

import numpy as np
import pytest
from pytest import approx

import model
from measure import (cents_off, highs_db, loudest_hz, measured_rate, partials,
                     rms_db)
from session import stand_in_for_output
from shipped import EXAMPLES, opened

FS = 44100
SWITCHES = ["alone", "no-bell", "steps", "pause"]


def played(seconds, *changes, volume=1):
    """A change is its time, the control's name, and the value."""
    patch = opened("why-it-works.pd", swap={" dac~;": " heard~;"})
    patch.tap(patch.obj("r~ user-output"))
    for time, name, value in [(0, "volume", volume), *changes]:
        patch.send(time, value, patch.find(rf"^(tgl|hsl) .*0-{name} "))
    return patch.run(seconds, beside={"heard~": stand_in_for_output()}).sound


def at(sound, seconds, frames=8192):
    return sound[round(seconds * FS) - frames // 2:][:frames]


def test_it_shows_no_cords_and_fits_1280_by_720_with_its_menu_and_title():
    assert not any(line.startswith("#X connect") for line in (
        EXAMPLES / "why-it-works.pd").read_text().rpartition(
            "#X restore")[2].splitlines())
    x, y, width, height = map(int, (
        EXAMPLES / "why-it-works.pd").read_text().split()[2:6])
    assert x + width <= 1280 and y + height + 60 <= 720


def test_it_is_silent_until_it_is_turned_up_and_then_rises_under_a_bell():
    assert not played(0.5, volume=0).any()
    sound = played(2)
    assert measured_rate(sound) == approx(0.2, abs=0.01)
    hz, levels = partials(at(sound, 1), floor_db=-30)
    bell = np.cos(np.pi * np.log2(hz / model.note_hz(72)) / 6) ** 2
    assert len(hz) >= 5
    assert levels / levels.max() == approx(bell / bell.max(), abs=0.03)


def test_the_rate_can_fall_and_pause():
    sound = played(2, (0.1, "rate", -0.3), (1, "pause", 1))
    assert measured_rate(sound[:FS]) == approx(-0.3, abs=0.01)
    assert measured_rate(sound) == approx(0, abs=0.001)


def test_one_layer_alone_rises_and_dies_and_a_new_one_begins():
    sound = played(14, (0.1, "rate", 0.5), (1, "alone", 1))
    times = np.array([2, 3, 4, 5, 9, 11, 13])
    assert [len(partials(at(sound, time), floor_db=-50)[0])
            for time in times] == [1] * 7
    octaves = np.log2([loudest_hz(at(sound, time)) for time in times])
    assert np.diff(octaves) == approx([0.5, 0.5, 0.5, -4, 1, 1], abs=0.02)
    levels = [rms_db(at(sound, time)) for time in np.arange(2, 14, 0.25)]
    assert min(levels) < levels[0] - 40 and levels[-1] > levels[0] - 2


def test_without_the_bell_the_top_layer_ends_and_a_low_one_starts():
    sound = played(5, (0, "rate", 0.25), (0.1, "no-bell", 1))
    means = []
    for time in (1, 3):
        hz, levels = partials(at(sound, time, 2048), floor_db=-20)
        assert len(hz) == 6 and np.ptp(levels) < 0.15 * levels.max()
        means.append(np.log2(hz).mean())
    assert means[1] - means[0] == approx(0.5 - 1, abs=0.02)


def test_in_steps_it_plays_the_twelve_notes_in_turn():
    sound = played(7, (0, "rate", 1 / 6), (0, "steps", 1))
    keys = [69 + 12 * np.log2(loudest_hz(at(sound, 0.5 * i)) / 440)
            for i in range(1, 14)]
    assert np.diff(keys) % 12 == approx(1, abs=0.02)
    assert cents_off(model.note_hz(keys[0]), 440, 1) == approx(0, abs=2)


@pytest.mark.parametrize("first, second", itertools.permutations(SWITCHES, 2))
def test_no_switch_clicks_or_jumps_in_level(first, second):
    sound = played(3.6, (0.5, first, 1), (1.2, second, 1), (1.9, first, 0),
                   (2.6, second, 0))[round(0.42 * FS):]
    assert highs_db(sound, 8000) < -60
    levels = [rms_db(part) for part in np.array_split(sound, 32)]
    assert np.abs(np.diff(levels)).max() < 1.5 and np.ptp(levels) < 3


@pytest.mark.parametrize("alone", [0, 1])
def test_the_picture_and_the_hand_are_told_what_sounds(alone):
    patch = opened("why-it-works.pd", swap={" dac~;": " heard~;"})
    patch.tap(patch.obj("r~ user-output"))
    for name, value in (("volume", 1), ("pause", 1), ("alone", alone)):
        patch.send(0.7, value, patch.find(rf"^(tgl|hsl) .*0-{name} "))
    patch.listen(patch.obj("r $0-answers"))
    patch.listen(patch.obj("list prepend hand", patch.obj("r $0-lowest-hz")))
    patch.send(1.5, "status bell", patch.obj("s $0-tone"))
    take = patch.run(2, start=1.3, beside={"heard~": stand_in_for_output()})
    shown, gains, hand = (np.array(take.heard(name)[0][1])
                          for name in ("freqs", "gains", "hand"))
    hz, levels = partials(take.sound, floor_db=-30)
    assert shown[gains > 0.032] == approx(hz, rel=1e-3)
    assert cents_off(hand[0], hz[0]) == approx(0, abs=1)


@pytest.mark.parametrize("saved", [0, 26900])
def test_it_is_back_at_its_start_for_the_next_visitor(saved):
    """A volume that was saved comes back, and one of 0 does not."""
    patch = opened("why-it-works.pd", swap={
        " dac~;": " heard~;",
        "#000000 #000000 0 0;": f"#000000 #000000 {saved} 0;"})
    patch.tap(patch.obj("r~ user-output"))
    for name, value in [("volume", 0.3 if saved else 1), ("rate", -0.4),
                        *((switch, 1) for switch in SWITCHES)]:
        patch.send(1, value, patch.find(rf"^(tgl|hsl) .*0-{name} "))
    sound = patch.run(93, start=89,
                      beside={"heard~": stand_in_for_output()}).sound
    assert measured_rate(sound[:FS]) == approx(0, abs=0.001)
    assert measured_rate(sound) == approx(0.2, abs=0.01)
    assert rms_db(sound[-FS:]) == approx(rms_db(played(2)[-FS:]), abs=0.5)


def test_a_click_on_its_window_opens_nothing():
    assert [box for box in opened("why-it-works.pd").boxes
            if box.startswith("pd ")] == ["pd picture"]
