"""Other programs read the files that the abstractions save."""
import re
import subprocess

import numpy as np
import pytest
from pytest import approx

import recordings
from command import run
from saving import Saving, chunks_of


def decoded_by_ffmpeg(path):
    done = subprocess.run(["ffmpeg", "-v", "warning", "-xerror",
                           "-guess_layout_max", "0", "-i", path, "-f", "f32le",
                           "-"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    return np.frombuffer(done.stdout, "<f4")


def instrument_in(path):
    """What libsndfile reads of the `smpl` chunk."""
    said = subprocess.check_output(["sndfile-info", "--instrument", path],
                                   text=True)
    return {name: int(re.search(rf"{name}\s*: +(\d+)", said)[1])
            for name in ("Base note", "Loop points", "Start", "End")}


@pytest.mark.parametrize("rate, frames", [(0.13, 339231), (0.25, 176400)])
def test_a_loop_of_odd_or_even_length_is_whole_and_marked(tmp_path, rate,
                                                          frames):
    saving = Saving(tmp_path, "shepard~/rise~")
    saving.send(0, f"rate {rate}, save-loop DIR/a").run(0.01)
    (loop,), _ = saving.read("a.wav")
    assert len(loop) == frames
    assert decoded_by_ffmpeg(saving.folder / "a.wav") == approx(loop, abs=1e-7)
    assert instrument_in(saving.folder / "a.wav") == {
        "Base note": 60, "Loop points": 1, "Start": 0, "End": frames}


@pytest.mark.parametrize("messages, options", [
    ("rate 0.5, note 67", "--rate 0.5 --note 67 --duration 2"),
    ("static, note 57.25", "--static --note 57.25 --duration 10"),
    ("static, base 100", "--static --base 100 --duration 10")])
def test_a_loop_is_marked_as_the_commands_is(tmp_path, messages, options):
    saving = Saving(tmp_path, "shepard~/rise~")
    saving.send(0, f"{messages}, save-loop DIR/a").run(0.01)
    run(tmp_path, f"{options} --octaves 4 --loop --no-page --output b.wav",
        check=True)
    ours, commands = (np.frombuffer(chunks_of(path)["smpl"], "<u4") for path
                      in (saving.folder / "a.wav", tmp_path / "b.wav"))
    assert ours == approx(commands, rel=1e-6)


@pytest.mark.parametrize("box, messages", [
    ("rise~", f"open {recordings.VOICE}, export DIR/a"),
    ("build-up~", "bpm 240, bars 0.25, save DIR/a")], ids=["export", "riser"])
def test_what_is_no_loop_is_whole_and_not_marked(tmp_path, box, messages):
    saving = Saving(tmp_path, f"shepard~/{box}")
    saving.send(0, messages).run(0.6)
    path = saving.folder / "a.wav"
    assert decoded_by_ffmpeg(path) == approx(recordings.read(path), abs=1e-6)
    assert "smpl" not in chunks_of(path)
