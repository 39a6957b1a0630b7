"""`make-loop` and the panel's "save a loop" make the loops that they did."""
import numpy as np
import pytest

import recordings
from batch import ROOT, Patch
from notes import vowel
from release import RELEASE, assert_same_sound, saved_by

pytestmark = pytest.mark.since("1.5.0")


@pytest.mark.parametrize("arguments, message", [
    ("", "make-loop 1"), ("-wave saw -0.7", "make-loop -cycles 2 1"),
    ("-note 60 0", "make-loop 0.5"), ("-strike 300 -steps 5 1", "make-loop 1"),
    ("-level even 2", "freeze -formants a, make-loop 1")])
def test_make_loop(arguments, message):
    def loop_of(**options):
        patch = Patch()
        patch.table("a", vowel("a"))
        patch.kept = ["left", "right"]
        for name in patch.kept:
            patch.obj(f"table {name}")
        tone = patch.obj(f"shepard~ -ch 2 {arguments}")
        patch.listen((patch.obj("route frozen step cycle", (tone, 2)), 3))
        patch.send(0.1, f"{message} left right", tone)
        return patch.run(0.1, **options)

    now, then = loop_of(), loop_of(external=RELEASE)
    assert now.said == then.said
    assert_same_sound(np.array(now.arrays), np.array(then.arrays))


@pytest.mark.parametrize("messages", [
    "rate 0.5, save-loop", "rate -1, steps 5, strike 300, save-loop",
    f"open {recordings.VOICE}, rate 1, save-loop",
    f"open {recordings.BELL}, export"])
def test_the_panel_saves_the_same_sound(messages, tmp_path):
    assert_same_sound(*(saved_by(tree, "shepard~/rise~", messages, tmp_path)
                        for tree in (ROOT, RELEASE)))
