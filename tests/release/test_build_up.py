"""A build-up that users saved opens whole, and plays and saves as it did."""
import pytest

from batch import ROOT, Patch
from release import RELEASE, assert_same_sound, saved_by
from session import Session

pytestmark = pytest.mark.since("1.5.0")

SETTINGS = ["bars 0.5", "bpm 150, bars 0.75, climb -1, accelerate 1, swell 9, "
            "key 65", "bpm 240, bars 1, climb 12, accelerate 0, base 300"]


@pytest.mark.parametrize("settings", SETTINGS)
def test_it_plays_the_same_and_again_once_saved_today(settings, tmp_path):
    def play(tree, before="stop"):
        session = Session(path, tmp_path, tree=tree)
        session.send(0.1, f"; user-in {before}")
        session.send(0.2, "; user-in go")
        session.save_as(0.1, path)
        take = session.run(1.6)
        assert take.console == []
        return take.sound

    path, patch = tmp_path / "piece.pd", Patch()
    patch.obj("s~ user-output",
              patch.obj("shepard~/build-up~", patch.obj("r user-in")))
    path.write_text(patch.text())
    play(RELEASE, settings)
    then = play(RELEASE)
    assert_same_sound(play(ROOT), then)
    assert_same_sound(play(ROOT), then)


@pytest.mark.parametrize("settings", SETTINGS)
def test_it_saves_the_same_sound(settings, tmp_path):
    assert_same_sound(*(
        saved_by(tree, "shepard~/build-up~", f"{settings}, save", tmp_path)
        for tree in (ROOT, RELEASE)))
