"""Runs the shepard_tone command. SHEPARD_TONE names another build of it."""
import os
import shlex
import subprocess

import wav
from batch import ROOT

COMMAND = os.path.abspath(os.environ.get("SHEPARD_TONE",
                                         ROOT / "shepard_tone"))


def run(folder, options="", command=COMMAND, **more):
    words = shlex.split(options) if isinstance(options, str) else options
    return subprocess.run([command, *words], cwd=folder, capture_output=True,
                          text=True, errors="replace", timeout=600, **more)


def render(folder, options="", page=False, **more):
    """The samples, with a row for each channel."""
    words = shlex.split(options) if isinstance(options, str) else options
    done = run(folder, words if page else ["--no-page", *words], **more)
    assert (done.returncode, done.stderr) == (0, "")
    return wav.read(folder / "shepard_tone.wav")[0].astype(float)


def refusal(folder, words):
    """The one line that it says, having changed no file."""
    before = {path: path.read_bytes() for path in folder.glob("*.*")}
    done = run(folder, words)
    assert done.returncode == 2 and not done.stdout
    assert {path: path.read_bytes() for path in folder.glob("*.*")} == before
    line, = done.stderr.splitlines()
    return line
