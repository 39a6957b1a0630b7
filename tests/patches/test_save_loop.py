"""The panel's "save a loop"."""
import shutil

import numpy as np
import pytest
from pytest import approx

import recordings
from batch import PD
from measure import highs_db, misfit_db, rms_db
from saving import Saving, read_24_bits
from shipped import EXAMPLES, opened

FS = 44100
VOICE = f"open {recordings.VOICE}"


def panel(tmp_path, *messages, **options):
    saving = Saving(tmp_path, "shepard~/rise~", **options)
    for i, message in enumerate(messages):
        saving.send(0.1 + 0.3 * i, message)
    return saving


@pytest.mark.parametrize("fs", [44100, 48000])
@pytest.mark.parametrize("message, seconds", [
    ("rising", 10), ("rate -0.4", 2.5), ("rate 0.25, interval 6", 2),
    ("static", 10)])
def test_it_saves_one_cycle_or_ten_seconds_with_no_seam(tmp_path, fs, message,
                                                        seconds):
    saving = panel(tmp_path, f"{message}, base 200, octaves 3",
                   "save-loop DIR/my loop", fs=fs)
    take = saving.run(0.5)
    assert take.console == [] and saving.files() == ["my loop.wav"]
    assert take.face == (f"It is a seamless loop of {seconds} s. "
                         "my loop.wav has been written.")
    (loop,), rate = saving.read("my loop.wav")
    assert (len(loop), rate) == (seconds * fs, fs)
    assert highs_db(np.tile(loop, 2), 6000, fs) < -90
    assert rms_db(loop) == approx(-18, abs=0.5)


def test_a_voice_that_stands_still_lasts_about_ten_seconds(tmp_path):
    saving = panel(tmp_path, VOICE, "static, save-loop DIR/a")
    assert saving.run(0.5).console == []
    assert 5 < saving.read("a.wav")[0].shape[1] / FS < 20


def test_a_sound_that_was_only_just_opened_is_saved_at_its_own_pitch(tmp_path):
    saving = panel(tmp_path, f"rate 1, {VOICE}, moment 0.2, save-loop DIR/a",
                   "save-loop DIR/b")
    assert saving.run(0.5).console == []
    assert misfit_db(saving.read("a.wav")[0], saving.read("b.wav")[0]) < -90


def test_the_third_outlet_gets_no_loop_and_the_users_loop_is_not_saved(
        tmp_path):
    saving = panel(tmp_path, "strike 99, save-loop DIR/a",
                   "strike 0, make-loop 1 mine")
    saving.patch.obj("table mine")
    saving.patch.obj("shepard~ -ch 4", (saving.box, 2))
    saving.patch.listen((saving.patch.obj("route error", (saving.box, 1)), 1))
    take = saving.run(0.5)
    error, = take.console
    assert "struck notes" in error and saving.files() == []
    assert take.heard("looped")[0][1] == [10 * FS, FS]


@pytest.mark.parametrize("before, name, words", [
    ("strike 500", "a", "No loop: struck notes repeat only with steps or a "
     "scale, and a rate."),
    ("rate 0.001", "a", "a slow rate makes a long cycle"),
    ("rising", "no/a", "a.wav cannot be written. No such file"),
    ("rising", "old", "old.wav is there already"),
    ("rising", "folder", "folder.wav is there already"),
    ("rising", "", "Give the file a name"), ("amp 0", "a", "silent"),
    ("open DIR/old.wav", "old", "an open sound's own file")])
def test_a_refusal_is_one_error_and_is_on_the_panel(tmp_path, before, name,
                                                    words):
    saving = panel(tmp_path, before, f"save-loop DIR/{name}")
    shutil.copy(recordings.VOICE, saving.folder / "old.wav")
    (saving.folder / "folder.wav").mkdir()
    take = saving.run(0.5)
    assert len(take.console) == 1 and words in take.face
    assert saving.files() == ["folder.wav", "old.wav"]
    assert (saving.folder / "old.wav").read_bytes() == (
        recordings.VOICE.read_bytes())


@pytest.mark.parametrize("dialog, is_replaced", [("a.wav", True),
                                                 ("a", False)])
def test_the_dialog_replaces_only_the_name_that_it_asked_about(
        tmp_path, dialog, is_replaced):
    saving = panel(tmp_path, "save-loop", dialog=dialog)
    for name in ("a.wav", ".shepard-1"):
        (saving.folder / name).write_text("mine")
    (saving.folder / ".shepard-2").mkdir()
    before = saving.files()
    assert ("there already" in saving.run(0.5).face) != is_replaced
    if is_replaced:
        assert saving.read("a.wav")[0].shape == (1, 10 * FS)
    else:
        assert (saving.folder / "a.wav").read_text() == "mine"
    assert (saving.folder / ".shepard-1").read_text() == "mine"
    assert saving.files() == before


def test_the_staircase_of_endless_scale_is_saved_from_its_root(tmp_path):
    patch = opened("endless-scale.pd", "/rise~")
    patch.send(1.3, f"save-loop {tmp_path}/a", patch.find("/rise~"))
    live = patch.run(3.5, quiet=False, pd=[*PD, "-path", EXAMPLES]).sound
    (loop,), _ = read_24_bits(tmp_path / "a.wav")
    assert len(loop) == 3.5 * FS
    assert misfit_db(loop[1000:], live[1000:]) < -40


@pytest.mark.parametrize("before, files", [
    ("rate 2", ["a.wav"]), ("rate 2, hide-save", []),
    ("rate 2, hide-save, save-loop DIR/b", ["b.wav"])])
def test_hide_save_takes_away_the_button_and_not_the_message(tmp_path, before,
                                                             files):
    saving = panel(tmp_path, before, "; pd-test vis 1, map 1, editmode 0, "
                   "mouse 137 96 1 0, mouseup 137 96 1", dialog="a.wav")
    saving.run(0.6)
    assert saving.files() == files


@pytest.mark.parametrize("name", ["keyboard", "build-up"])
def test_an_example_that_has_no_loop_to_save_shows_no_such_button(name):
    patch = opened(f"{name}.pd")
    patch.obj("print", patch.obj("route hide-save",
                                 patch.find("^pd to-the-panel")))
    assert patch.run(0.1, quiet=False).console == ["print: bang"]
