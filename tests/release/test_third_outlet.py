"""A panel feeds other tones as it did, in users' patches and in their copies
of the examples."""
import shutil

import numpy as np
import pytest

from batch import ROOT, Patch
from notes import vowel
from osc import complaints
from release import RELEASE, assert_same_sound
from session import Session, copy_of
from shipped import opened

pytestmark = pytest.mark.since("1.4.0")

TWO_VOWELS = np.r_[vowel("a", 140), vowel("i", 210)]
KEEP = "keep take 44100"


def ring_in(folder, arguments, tone):
    """A panel whose third outlet feeds four speakers."""
    patch = Patch()
    panel = patch.obj(f"shepard~/rise~ {arguments}", patch.obj("r user-panel"))
    patch.obj("s~ user-output", panel)
    ring = patch.obj(f"shepard~ -ch 4 {tone}", (panel, 2))
    for i in range(4):
        patch.obj(f"s~ speaker-{i}", (ring, i))
    (folder / "piece.pd").write_text(patch.text())
    return folder / "piece.pd"


def session_of(path, tree):
    session = Session(path, path.parent, tree=tree)
    session.patch.table("take", TWO_VOWELS)
    for i in range(4):
        session.patch.tap(session.patch.obj(f"r~ speaker-{i}"))
    return session


@pytest.mark.parametrize("arguments, tone, controls", [
    ("", "", "status"), ("", "", KEEP), ("-0.3 200 6", "-spread 0.5", KEEP),
    ("", "", f"{KEEP}, own-pitch 0, moment 0.9, falling"),
    ("", "", f"{KEEP}, formants 0, 0.8 300 3, brightness 1"),
    pytest.param("", "", f"{KEEP}, spread -1, level peak, rate 0.7, static",
                 marks=pytest.mark.since("1.5.0"))])
@pytest.mark.parametrize("later", [
    "moment 0.2, rising", "base 500 200, spread 1 100", "brightness -1 300",
    "static, falling, wave saw, level peak, refreeze"])
def test_a_saved_panel_feeds_its_speakers_as_it_did(arguments, tone, controls,
                                                    later, tmp_path):
    path = ring_in(tmp_path, arguments, tone)
    session = session_of(path, RELEASE)
    session.send(0.1, f"; user-panel {controls}")
    session.save_as(0.5, path)
    session.run(0.6)

    def play(tree):
        session = session_of(path, tree)
        if tree == ROOT:
            session.save_as(0.1, path)
        session.send(0.3, f"; user-panel {later}")
        take = session.run(0.8)
        assert take.console == []
        return take.channels

    then = play(RELEASE)
    assert_same_sound(play(ROOT), then)
    assert_same_sound(play(ROOT), then)  # It has been saved today.


@pytest.mark.parametrize("was_saved", [False, True])
@pytest.mark.parametrize("name, message", [
    ("own-sound", ""), ("keyboard", "; #notein 60 100 1"),
    ("midi-control", "; #ctlin 1 20 1; #ctlin 3 30 1"),
    ("tempo", "; #midirealtimein 250 0"), ("installation", ""),
    *(pytest.param(*case, marks=pytest.mark.since("1.5.0")) for case in [
        ("endless-scale", "; user-way 2; user-key 4"),
        ("keyboard", "; user-way 1; #notein 60 100 1; #notein 67 40 1"),
        ("build-up", "; #notein 62 90 1")])])
def test_a_copy_plays_the_users_sound_as_it_did(name, message, was_saved,
                                                tmp_path):
    swap = {"listen 9000 127.0.0.1": "listen 0", "dac~ 1 2 3 4": "ring"}
    path = copy_of(f"{name}.pd", tmp_path / "a", tree=RELEASE,
                   swap=swap if name == "installation" else None)
    hands = opened(path)
    hands.connect(hands.obj("r user-panel"), hands.find("^shepard~/rise~"))
    path.write_text(hands.text())
    ring = Patch()
    for i in range(4):
        ring.obj(f"s~ speaker-{i}", ring.obj("inlet~"))
    (path.parent / "ring.pd").write_text(ring.text())

    stored = tmp_path / "home"
    stored.mkdir()

    def play(tree, saves=False):
        """Each run starts from the settings that the release has stored."""
        home = stored if saves else shutil.copytree(
            stored, tmp_path / f"home of {tree.name}")
        session = Session(path, home, tree=tree, output=(
            "speaker-0" if name == "installation" else "user-output"))
        session.patch.table("take", TWO_VOWELS)
        if saves or not was_saved:
            session.send(0.2, f"; user-panel {KEEP}")
        if saves:
            session.save_as(0.4, path)
        session.send(0.5, message or ";")
        session.send(0.55, "; user-panel moment 0.8")
        take = session.run(1.5)
        assert complaints(take) == []
        return take.sound

    if was_saved:
        play(RELEASE, saves=True)
    assert_same_sound(play(ROOT), play(RELEASE))
