"""A panel or a loader that users saved opens whole."""
import shutil

import numpy as np
import pytest

import wav
from batch import ROOT, Patch
from notes import vowel
from release import RELEASE, assert_same_sound
from session import Session, copy_of, word

pytestmark = pytest.mark.since("1.3.0")

TWO_VOWELS = np.r_[vowel("a", 140), vowel("i", 210)]


def with_the_box(folder):
    patch = Patch()
    patch.obj("s~ user-output",
              patch.obj("shepard~/rise~", patch.obj("r user-tone")))
    return piece_of(patch, folder)


def with_the_loader(folder):
    patch = Patch()
    patch.obj("array define mine")
    loader = patch.obj("shepard~/load mine", patch.obj("r user-tone"))
    freeze = patch.msg("freeze -formants -rate $1 mine", loader)
    patch.obj("s~ user-output", patch.obj("shepard~", freeze))
    return piece_of(patch, folder)


def with_own_sound(folder):
    return copy_of("own-sound.pd", folder, tree=RELEASE)


def piece_of(patch, folder):
    folder.mkdir()
    (folder / "piece.pd").write_text(patch.text())
    return folder / "piece.pd"


@pytest.mark.parametrize("sound", ["beside it", "elsewhere", "a take"])
@pytest.mark.parametrize("piece, controls", [
    (with_the_loader, ""), (with_the_box, ""), (with_own_sound, ""),
    (with_the_box, "moment 0.9, falling, octaves 5.5"),
    (with_the_box, "formants 0, rate 1.234"),
    (with_own_sound, "moment 0.1, octaves 3")])
def test_a_saved_patch_sounds_the_same_and_again_once_saved_today(
        piece, controls, sound, tmp_path):
    first, moved = tmp_path / "a, 1", tmp_path / "über"
    first.mkdir()
    file = (first if sound == "beside it" else tmp_path) / "my sound.wav"
    wav.write(file, TWO_VOWELS)
    session = Session(piece(tmp_path / "start"), tmp_path, tree=RELEASE)
    session.patch.table("take", TWO_VOWELS)
    session.send(0.1, "; user-tone keep take 48000" if sound == "a take"
                 else f"; user-tone open {word(file)}")
    if controls:
        session.send(0.3, f"; user-tone {controls}")
    session.save_as(0.6, first / "mine.pd")
    assert session.run(0.7).console == []
    shutil.move(first, moved)
    then = Session(moved / "mine.pd", tmp_path, tree=RELEASE).run(1)
    for _ in range(2):
        session = Session(moved / "mine.pd", tmp_path, tree=ROOT)
        session.save_as(0.5, moved / "mine.pd")
        now = session.run(1)
        assert now.console == then.console == []
        assert_same_sound(now.sound, then.sound)


def test_a_box_that_was_saved_with_no_sound(tmp_path):
    session = Session(with_the_box(tmp_path / "start"), tmp_path, tree=RELEASE)
    session.save_as(0.1, tmp_path / "saved/mine.pd")
    session.run(0.2)
    now, then = (Session(tmp_path / "saved/mine.pd", tmp_path, tree=tree)
                 .run(1) for tree in (ROOT, RELEASE))
    assert_same_sound(now.sound, then.sound)


@pytest.mark.parametrize("message", ["open ../a.wav", "keep take 44100"])
def test_a_copy_of_own_sound_that_was_never_saved(message, tmp_path):
    def play(tree):
        session = Session(with_own_sound(tmp_path / "copy"), tmp_path,
                          tree=tree)
        session.patch.table("take", TWO_VOWELS)
        session.send(0.3, f"; user-tone {message}")
        return session.run(1).sound

    wav.write(tmp_path / "a.wav", TWO_VOWELS)
    assert_same_sound(play(ROOT), play(RELEASE))
