"""The installation's settings belong to one piece, and spare its card."""
import os

import numpy as np
import pytest

from osc import complaints, packet, restored
from piece import Visit, new_piece
from session import word


def after(path, home, *commands):
    visit = Visit(path, home)
    for command in commands:
        visit.osc(0.2, f"shepard {command}")
    return visit.run(2.2)


def test_each_copy_has_a_file_beside_it_and_leaves_the_home_alone(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    stairs, hall = (new_piece(tmp_path / "a desk, 100% é", name)
                    for name in ("stairs", "hall"))
    after(stairs, home, "amp 0.8")
    after(hall, home, "amp 0.01")
    assert (stairs.parent / "stairs-settings.txt").read_text() == "amp 0.8;\n"
    assert restored(after(stairs, home)) == ["amp 0.8"]
    assert not any(home.iterdir())


def test_a_copy_under_a_new_name_takes_the_settings_along(tmp_path):
    path = new_piece(tmp_path / "desk")
    after(path, tmp_path, "amp 0.8")
    visit = Visit(path, tmp_path)
    visit.save_as(0.3, tmp_path / "other/hall.pd")
    visit.run(2.3)
    assert restored(after(tmp_path / "other/hall.pd", tmp_path)) == ["amp 0.8"]


def test_where_it_cannot_write_it_says_once_where_they_went(tmp_path):
    """A folder in the file's place stops root too."""
    path, other = (new_piece(tmp_path / name) for name in ("desk", "other"))
    obstacle = path.parent / "stairs-settings.txt"
    obstacle.mkdir()
    visit = Visit(path, tmp_path)
    visit.osc(0.2, "shepard amp 0.7")
    visit.osc(3, "shepard amp 0.8")
    notice, = visit.run(5).console
    elsewhere, = (tmp_path / "shepard-files").iterdir()
    assert notice.endswith(f"its settings are in {elsewhere}")
    assert restored(after(other, tmp_path)) == []
    obstacle.rmdir()
    obstacle.write_text("amp 0.1;\n")
    os.utime(elsewhere, (0, 0))
    assert restored(after(path, tmp_path)) == ["amp 0.1"]
    obstacle.unlink()
    assert restored(after(path, tmp_path, "rate 1")) == ["amp 0.8"]
    assert obstacle.is_file() and not elsewhere.exists()


@pytest.mark.parametrize("text, kept, named", [
    (b"", [], []),
    (b"\xef\xbb\xbfamp 0.5;\r\n\r\n  rate  -0.2\r\ndrift 0",
     ["amp 0.5", "rate -0.2", "drift 0"], []),
    (b"amp 50;\n", ["amp 1"], []),
    (b"own-pitch 1;\nmoment 0.4;\n", ["own-pitch 1", "moment 0.4"], []),
    (b"rate 0,2;\namp 0.5;\nbase loud;\n7;\n# a; amp 1\nrate $1;\n"
     b"open a.wav;\n\0\0\0\nwave saw;\noct", ["amp 0.5", "wave saw"],
     ["rate 0?2", "base loud", "7", "# a? amp 1", "rate ?1", "open a.wav",
      "???", "oct"])],
    ids=["empty", "from Windows", "clamped", "not echoed", "damaged"])
def test_a_file_loses_only_its_bad_lines(tmp_path, text, kept, named):
    path = new_piece(tmp_path / "desk")
    file = path.parent / "stairs-settings.txt"
    file.write_bytes(text)
    take = after(path, tmp_path)
    assert restored(take) == kept and file.read_bytes() == text
    assert [line.split("left out: ")[1] for line in complaints(take)
            if "left out" in line] == named
    after(path, tmp_path, "spread 1")
    assert restored(after(path, tmp_path)) == [*kept, "spread 1"]


def writes(tmp_path, seconds, form, period_ms, until=None):
    """The times at which the settings are written, while a value changes. The
    file is taken away each time that it is found. DSP is off, to save time."""
    path = new_piece(tmp_path / "desk")
    visit, file = Visit(path, tmp_path), path.parent / "stairs-settings.txt"
    patch = visit.patch
    visit.send(0.2, "; pd dsp 0; to-controls learn rate, /x 0, /x 9")
    beat = patch.obj(f"metro {period_ms}", patch.at(2))
    patch.connect(patch.obj("delay 2000", patch.obj("loadbang")), beat)
    patch.connect(patch.msg("stop", patch.obj(
        f"delay {1000 * (until or seconds)}", patch.obj("loadbang"))), beat)
    bytes_before = " ".join(map(str, packet(f"{form} 1")[:-2]))
    patch.msg(f"; test-osc {bytes_before} $1 0", patch.obj("random 256", beat))
    name = patch.msg(f"symbol {word(file)}",
                     patch.obj("metro 250", patch.obj("loadbang")))
    found = patch.obj("select 1", patch.obj("file isfile", name))
    patch.obj("file delete", patch.msg(f"symbol {word(file)}", found))
    patch.listen(patch.msg("written", found))
    take = visit.run(seconds)
    assert take.console == []
    return np.array([at for at, _ in take.heard("written")]) / 44100 - 2


def test_changes_are_written_at_once_each_minute_and_when_they_stop(tmp_path):
    times = writes(tmp_path, 200, "shepard rate", 100, until=152)
    assert times == pytest.approx([1, 58, 118, 151], abs=1)


@pytest.mark.parametrize("form, period_ms, fewest, most", [
    pytest.param("x", 33, 0, 0, marks=pytest.mark.slow),
    ("shepard rate", 700, 60, 62), ("shepard rate", 5000, 60, 62)],
    ids=["a sensor", "commands", "slow commands"])
def test_an_hour_does_not_wear_the_card_out(tmp_path, form, period_ms, fewest,
                                            most):
    assert fewest <= len(writes(tmp_path, 3602, form, period_ms)) <= most


@pytest.mark.parametrize("commands", [0, 30])
def test_a_change_by_hand_does_not_wait_its_turn(tmp_path, commands):
    """It is the fifth in a minute, and OSC commands may keep coming."""
    path = new_piece(tmp_path / "desk")
    visit = Visit(path, tmp_path)
    for i in range(5):
        visit.send(0.2 + 3 * i, f"; user-volume 0.{i + 1}")
    for i in range(commands):
        visit.osc(0.3 + i / 2, "shepard rate 1")
    visit.run(14)
    assert "amp 0.5" in restored(after(path, tmp_path))
