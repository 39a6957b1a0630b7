"""What users saved from own-sound, before it had a panel, opens whole."""
import shutil

import numpy as np
import pytest

import wav
from batch import ROOT
from notes import note
from release import RELEASE, assert_same_sound
from session import Session, copy_of, word

pytestmark = [pytest.mark.since("1.2.0"), pytest.mark.until("1.2.0")]

TWO_NOTES = np.r_[note(200, [0.5]), note(310, [0.2, 0, 0.2])]


@pytest.mark.parametrize("source", [0, 1], ids=["frozen", "loop"])
@pytest.mark.parametrize("kind", ["beside it", "elsewhere", "recorded"])
def test_a_patch_that_was_saved_with_its_loader(kind, source, tmp_path):
    home, first, moved = (tmp_path / name for name in ("home", "a, 1", "über"))
    home.mkdir()
    first.mkdir()
    file = (first if kind == "beside it" else tmp_path) / "my sound.wav"
    wav.write(file, TWO_NOTES)
    session = Session(
        copy_of("own-sound.pd", tmp_path / "examples",
                {"adc~ 1": "phasor~ 300"}, tree=RELEASE), home, tree=RELEASE)
    session.send(0.1, "; user-record bang" if kind == "recorded"
                 else f"; user-load open {word(file)}")
    session.send(2.5, f"; user-show-moment 0.9; user-set-source {source}")
    session.save_as(2.8, first / "mine.pd")
    assert session.run(3).console == []
    shutil.move(first, moved)
    shutil.rmtree(home / "Documents", ignore_errors=True)
    now, then = (Session(moved / "mine.pd", home, tree=tree).run(1)
                 for tree in (ROOT, RELEASE))
    assert now.console == then.console == []
    assert_same_sound(now.sound, then.sound)


def test_a_take_is_not_mixed_up_with_a_later_one_and_moves_into_the_patch(
        tmp_path):
    """The release gave a take's name out again once its file had gone."""
    (tmp_path / "home").mkdir()
    session = Session(
        copy_of("own-sound.pd", tmp_path / "examples",
                {"adc~ 1": "phasor~ 300"}, tree=RELEASE), tmp_path / "home",
        tree=RELEASE)
    session.send(0.1, "; user-record bang")
    session.save_as(2.8, tmp_path / "a/mine.pd")
    session.run(3)
    then = Session(tmp_path / "a/mine.pd", tmp_path, tree=RELEASE).run(1)
    old, = (tmp_path / "home").rglob("*.wav")
    wav.write(old, note(500, [0.5]))
    session = Session(tmp_path / "a/mine.pd", tmp_path)
    session.save_as(0.5, tmp_path / "b/mine.pd")
    assert_same_sound(session.run(1).sound, then.sound)
    for path in list(tmp_path.rglob("*.wav")):
        path.unlink()
    assert_same_sound(Session(tmp_path / "b/mine.pd", tmp_path).run(1).sound,
                      then.sound)
