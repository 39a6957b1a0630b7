"""A live Pd never waits for the worker, and always comes to its end. No test
here is timed: a worker that is held stays so until the test lets it go."""
import re
import signal
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from batch import Patch, record
from notes import note
from stage import ENDINGS, PATIENCE, Stage, end_while_freezing, holding

TABLES = {name: note(hz, [1, 0.5, 0.3], 0.5)
          for name, hz in zip("abc", (200, 300, 400))}


def freezing_patch():
    """It prints its level ten times a second, and whatever it answers."""
    patch = Patch()
    for name, points in TABLES.items():
        patch.table(name, points)
    tone = patch.obj("shepard~ 0", patch.obj("r tone"))
    patch.obj("print level", patch.obj("env~ 8192", tone))
    patch.obj("print said", (tone, 1))
    patch.send(1.5, "; tone freeze a, freeze b, freeze -formants c")
    return patch


def numbers(lines):
    return [float(line.split()[-1]) for line in lines]


def test_the_old_sound_plays_on_until_the_latest_freeze_is_ready(tmp_path):
    with Stage(freezing_patch(), tmp_path, holding(tmp_path)) as stage:
        stage.wait_until((tmp_path / "held").exists)
        stage.wait_for("level", 6)
        assert stage.lines("said") == []
        sines = numbers(stage.lines("level")[2:])
        assert sines == approx([94.5] * len(sines), abs=0.5)
        (tmp_path / "hold").unlink()
        stage.wait_until(lambda: len(stage.lines("said")) == 2)
        stage.wait_for("level", 4)
        assert numbers(stage.lines("said")) == approx([200, 400], abs=0.1)
        assert numbers(stage.lines("level"))[-1] == approx(82, abs=1)


@pytest.mark.parametrize("dsp", [0, 1])
def test_a_drag_of_the_ensemble_is_left_to_the_worker(dsp, tmp_path):
    patch = Patch()
    tone = patch.obj("shepard~", patch.obj("r tone"))
    patch.msg(f"; pd dsp {dsp}", patch.obj("delay 0", patch.at(0)))
    for i in range(3):
        patch.send(1.5 + i / 20, f"ensemble {i + 5}", tone)
    patch.obj("print tick", patch.obj("metro 50", patch.at(1.7)))
    with Stage(patch, tmp_path, holding(tmp_path)) as stage:
        stage.wait_until((tmp_path / "held").exists)
        stage.wait_for("tick", 4)
        assert (tmp_path / "hold").exists()


def test_an_object_that_is_switched_off_does_not_hold_pd_up(tmp_path):
    inner, patch = Patch(), freezing_patch()
    inner.obj("switch~")
    inner.obj("print off", (inner.obj("shepard~", inner.obj("r tone")), 1))
    patch.subpatch("off", inner)
    with Stage(patch, tmp_path, holding(tmp_path)) as stage:
        stage.wait_until((tmp_path / "held").exists)
        stage.wait_for("level", 3)
        assert stage.lines("off") == []
        (tmp_path / "hold").unlink()
        stage.wait_until(lambda: len(stage.lines("off")) == 2)


@pytest.mark.parametrize("ending", ["INT", "; pd quit",
                                    "; pd-inner clear; pd quit"])
def test_pd_ends_although_the_worker_is_held(ending, tmp_path):
    inner, patch = Patch(), Patch()
    inner.obj("shepard~", inner.obj("r tone"))
    patch.subpatch("inner", inner)
    patch.table("a", TABLES["a"])
    patch.send(0.3, "; tone freeze a")
    held = patch.obj("file stat", patch.msg(
        f"symbol {tmp_path}/held", patch.obj("metro 20", patch.at(0))))
    patch.msg("" if ending == "INT" else ending, patch.obj("t b", held))
    with Stage(patch, tmp_path, holding(tmp_path)) as stage:
        stage.wait_until((tmp_path / "held").exists)
        if ending == "INT":
            threads = Path(f"/proc/{stage.pd.pid}").glob("task/*/status")
            masks = [re.search(r"SigBlk:\s*(\w+)", path.read_text())[1]
                     for path in threads]
            blocks = [int(mask, 16) & 0x4003 for mask in masks]
            assert blocks[0] == 0 and set(blocks[1:]) == {0x4003}
            stage.pd.send_signal(signal.SIGINT)
        assert stage.pd.wait(PATIENCE) == (ending == "INT")


@pytest.mark.parametrize("ending", ENDINGS)
def test_it_may_end_at_any_moment(ending, tmp_path):
    """`make soak` does this a hundred times."""
    end_while_freezing(ending, 0.23, tmp_path)


@pytest.mark.parametrize("drag", [0, 1, 2], ids=["fast", "real time", "slow"])
def test_a_batch_run_is_the_same_whatever_the_worker_does(drag, tmp_path):
    """The slow run spins for `drag` ms after each ms of its own time."""
    def play(drag, **options):
        patch = Patch()
        patch.table("a", TABLES["a"])
        tone = patch.obj("shepard~")
        patch.tap(tone)
        order = patch.obj("t b b", patch.obj("metro 1", patch.at(0)))
        spin, watch = patch.obj("until", order), patch.obj("realtime",
                                                           (order, 1))
        patch.connect(spin, (watch, 1))
        over = patch.obj("t b", (patch.obj(f"moses {drag}", watch), 1))
        patch.connect(over, (spin, 1))
        for seconds in (0.01, 0.2, 0.45):
            patch.send(seconds, f"freeze a, freeze a {seconds * 9999}", tone)
        return patch.run(0.7, **options).sound
    sound = play(drag, env=holding(tmp_path))
    assert np.array_equal(sound, play(0))
    assert not np.allclose(sound, record("", 0.7).sound, atol=0.1)
