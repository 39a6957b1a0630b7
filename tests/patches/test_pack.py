"""The installation's "pack it"."""
import os
import shutil

import numpy as np
import pytest

from measure import rms_db
from osc import complaints
from piece import Visit, new_piece, stairwell


def play(path, home):
    visit = Visit(path, home, speakers=6)
    visit.osc(1, "door 70")
    take = visit.run(4)
    assert complaints(take) == []
    return take.channels


def test_a_packed_piece_gives_the_same_samples_elsewhere(tmp_path):
    (tmp_path / "laptop").mkdir()
    path = stairwell(tmp_path / "laptop", tmp_path / "packed")
    at_the_desk = play(path, tmp_path / "laptop")
    shutil.rmtree(tmp_path / "laptop")
    (tmp_path / "pi").mkdir()
    moved = (tmp_path / "packed").rename(tmp_path / "pi/100% café, Süd")
    assert sorted(each.name for each in moved.iterdir()) == [
        "keep-playing", "my voice.wav", "stairs-settings.txt", "stairs.pd",
        "start-at-boot", "what-to-do.txt"]
    assert os.access(moved / "start-at-boot", os.X_OK)
    assert "laptop" not in (moved / "stairs.pd").read_text()
    assert np.array_equal(play(moved / "stairs.pd", tmp_path / "pi"),
                          at_the_desk)
    assert min(map(rms_db, at_the_desk)) > -50


def test_it_packs_what_has_not_been_saved_and_leaves_the_patch_so(tmp_path):
    path = new_piece(tmp_path / "desk")
    before, visit = path.read_text(), Visit(path, tmp_path)
    visit.send(0.2, "; to-speakers speakers 7; to-panel amp 0.9")
    visit.pack(0.3, "for the gallery")
    assert visit.run(0.4).console == [] and path.read_text() == before
    packed = path.parent / "for the gallery"
    assert "#A saved 7 " in (packed / "stairs.pd").read_text()
    assert (packed / "stairs-settings.txt").read_text() == "amp 0.9;\n"


@pytest.mark.parametrize("case, words", [
    ("there", "File exists"), ("no parent", "No such file"),
    ("gone", "voice.wav: No such file"), ("full", "File too large"),
    ("gone on the way", "voice.wav: No such file")])
def test_a_failure_replaces_nothing_and_leaves_nothing(tmp_path, case, words):
    """A limit on the size of files stands for a full disk."""
    path = stairwell(tmp_path, tmp_path / "there")
    if case == "gone":
        shutil.rmtree(tmp_path / "sounds")
    if case == "gone on the way":
        path = tmp_path / "there/stairs.pd"
        (tmp_path / "there/my voice.wav").unlink()
    visit = Visit(path, tmp_path)
    visit.pack(0.3, tmp_path / {"no parent": "no/parent"}.get(case, case))
    limit = ["env", "--ignore-signal=XFSZ", "prlimit", "--fsize=50000"]

    def files():
        return {each: each.is_file() and each.read_bytes()
                for each in tmp_path.rglob("*")}

    before = files()
    error = complaints(visit.run(0.4, before=limit * (case == "full")))[-1]
    assert "nothing was packed" in error and words in error
    assert files() == before
