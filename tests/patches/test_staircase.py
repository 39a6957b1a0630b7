"""The example endless-scale, and the three ways to play that it shares with
keyboard."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import sample_at
from measure import (cents_off, db, highs_db, level_at, loudest_hz, peak,
                     rms_db)
from notes import note
from session import Session, copy_of
from shipped import opened

FS = 44100
SLURRED, STRUCK, AS_RECORDED = range(3)
# It swells, as no struck envelope does, and is an E that is 30 cents flat.
SWELL = np.r_[np.zeros(9000), note(324, [1, 0.2], 0.8) * np.hanning(35280)]
PLUCK = np.r_[np.zeros(9000), note(324, [0.5, 0.2, 0.1], 2, decay=3)]


def choose(patch, seconds, control, value):
    patch.send(seconds, value, patch.find(rf"^\w+ .*0-{control} "))


def example(name="endless-scale.pd", points=None, **controls):
    patch = opened(name, "^pd balance" if "key" in name else "/rise~")
    if points is not None:
        patch.table("take", points)
        patch.send(0.05, "keep take 44100", patch.find("/rise~"))
    for control, value in controls.items():
        choose(patch, 0.3, control, value)
    return patch


def keys_in(sound, frames):
    """The pitch class of each note, which must be in tune."""
    notes = sound[:len(sound) // frames * frames].reshape(-1, frames)
    hz = np.array([loudest_hz(each[1500:frames // 2]) for each in notes])
    keys = 69 + 12 * np.log2(hz / 440)
    assert keys == approx(np.round(keys), abs=0.05)
    return list(np.round(keys) % 12)


def test_it_opens_as_a_chime_that_climbs_c_major_at_120_notes_a_minute():
    sound = example().run(4).sound
    assert keys_in(sound, FS // 2) == [0, 2, 4, 5, 7, 9, 11, 0]
    for each in sound.reshape(8, -1):
        assert peak(each) > 0.25
        assert rms_db(each[2000:4000]) - rms_db(each[-2000:]) == approx(
            60 * 18050 / 66150, abs=1)


@pytest.mark.parametrize("way", [SLURRED, STRUCK, AS_RECORDED])
@pytest.mark.parametrize("controls, keys", [
    ({"key": 7, "scale": 2}, [7, 10, 0, 2, 5, 7]),
    ({"down": 1, "scale": 3}, [0, 7, 4, 0, 7, 4]),
    ({"key": 1, "scale": 5}, [1, 2, 3, 4, 5, 6])], ids=str)
def test_a_recording_plays_the_scale_that_was_chosen(way, controls, keys):
    patch = example(points=PLUCK, way=way, pace=150, **controls)
    assert keys_in(patch.run(2.71, start=0.3).sound, 17640) == keys


def test_a_click_on_a_step_goes_there_and_the_steps_are_shown():
    patch = example()
    choose(patch, 0.2, "go-to", 4)
    patch.listen(patch.obj("r $0-show-step"))
    take = patch.run(1.25, start=0.2)
    assert keys_in(take.sound, FS // 2) == [7, 9]
    assert [step for _, (step,) in take.heard("set")] == [0, 4, 5, 6]


def swells(sound):
    return rms_db(sound[8000:10000]) > rms_db(sound[900:1400]) + 6


def test_as_recorded_waits_for_a_sound_and_ends_at_a_click_on_a_moment():
    patch = example(way=AS_RECORDED)
    patch.table("take", SWELL)
    patch.send(0.9, "keep take 44100", patch.find("/rise~"))
    patch.send(1.7, "moment 0.6", patch.find("/rise~"))
    patch.listen(patch.obj("list prepend way", patch.obj("r $0-way")))
    take = patch.run(2.5)
    assert [swells(each) for each in take.sound.reshape(5, -1)] == [
        False, False, True, True, False]
    assert take.heard("way")[-1][1] == [STRUCK]


def test_a_saved_staircase_comes_back(tmp_path):
    path = copy_of("endless-scale.pd", tmp_path)
    hands = opened(path)
    hands.connect(hands.obj("r test-panel"), hands.find("/rise~"))
    path.write_text(hands.text())
    first = Session(path, tmp_path)
    first.patch.table("take", SWELL)
    first.send(0.1, "; test-panel keep take 44100; user-set-way 2; "
               "user-set-pace 60; pd-endless-scale.pd menusave")
    first.run(0.2)
    take = Session(path, tmp_path).run(3)
    assert take.console == [] and keys_in(take.sound, FS) == [0, 2, 4]
    assert all(map(swells, take.sound.reshape(3, -1)))


def played(way, *events, points=PLUCK):
    """One event every 0.5 s, in keyboard. The rows are what follows each."""
    patch = example("keyboard.pd", points, way=way)
    for i, event in enumerate(events):
        patch.send(0.5 + i / 2, f"; {event}")
    sound = patch.run(1.1 + len(events) / 2).sound
    assert not sound[:sample_at(0.5)].any()
    return [sound[sample_at(0.5 + i / 2):][:21000] for i in range(len(events))]


@pytest.mark.parametrize("way", [STRUCK, AS_RECORDED])
def test_keyboard_plays_a_chord_and_a_repeated_key_strikes_again(way):
    chord, again, bent = played(
        way, "; ".join(f"#notein {key} 100 1" for key in (60, 64, 67)),
        "#notein 76 100 1", "#bendin 12288 1")
    before, after = ({key: level_at(part[1000:9000], model.note_hz(key))
                      for key in (70, 72, 76, 79)} for part in (chord, again))
    assert min(before[key] for key in (72, 76, 79)) > 30 * before[70]
    assert after[76] == approx(before[76], rel=0.05)
    assert after[72] < before[72] / 3
    assert peak(bent) < peak(again[-3000:]) * 1.3
    assert level_at(bent[2000:], model.note_hz(77)) > 10 * level_at(
        bent[2000:], model.note_hz(76))


def test_a_key_that_has_been_silent_begins_as_it_did_the_first_time():
    first, _, second = played(AS_RECORDED, "#notein 62 90 1", "#notein 62 0 1",
                              "#notein 62 90 1")
    assert second == approx(first, abs=1e-3) and peak(first[:200]) > 0.03
    assert abs(cents_off(loudest_hz(first), model.note_hz(62))) < 5


@pytest.mark.parametrize("points", [None, PLUCK], ids=["sines", "recording"])
@pytest.mark.parametrize("way", [STRUCK, AS_RECORDED])
def test_all_keys_at_once_do_not_clip(way, points):
    chord, = played(way, "; ".join(f"#notein {key} 127 1"
                                   for key in range(60, 72)), points=points)
    assert 0.3 < peak(chord) <= 1


@pytest.mark.parametrize("way", [STRUCK, AS_RECORDED])
@pytest.mark.parametrize("before", [
    "#ctlin 64 127 1; #notein 62 127 1; #notein 62 0 1", "#notein 50 127 1"],
    ids=["under the pedal", "its octave is held"])
def test_each_strike_of_the_keyboard_has_its_own_velocity(way, before):
    *_, after_a_loud_one = played(way, before, "#notein 62 20 1")
    *_, alone = played(way, "#notein 62 20 1")
    assert db(peak(after_a_loud_one[1400:]) / peak(alone[1400:])) == approx(
        0, abs=1)


def test_a_soft_strike_after_a_loud_one_does_not_click():
    patch = example("keyboard.pd", None, way=STRUCK)
    patch.send(0.5, "; #notein 50 127 1")
    patch.send(0.6, "; #notein 62 20 1")
    patch.send(0, "octaves 2", patch.find("/rise~"))
    sound = patch.run(0.7).sound[sample_at(0.6) - 1000:][:3000]
    assert highs_db(sound, 3000) < -50


@pytest.mark.parametrize("base, key", [(440, 9), (131, 0), (1970, 11)])
def test_the_key_follows_the_panels_base(base, key):
    patch = opened("endless-scale.pd")
    patch.listen(patch.obj("r $0-show-key"))
    patch.send(0.1, f"base {base}", patch.find("/rise~"))
    assert patch.run(0.2).heard("set")[-1][1] == [key]
