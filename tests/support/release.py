"""The built release that SHEPARD_RELEASE names, and what "the same" means."""
import os
import re
import subprocess
from pathlib import Path

import numpy as np
from pytest import approx

import recordings
import wav
from batch import EXTERNAL, PD, ROOT, Patch, record
from command import COMMAND, run
from measure import db, peak
from shipped import click, opened

RELEASE = Path(os.environ["SHEPARD_RELEASE"]).resolve()
VERSION = re.search(r'SHEPARD_VERSION "(.*)"',
                    (RELEASE / "src/engine/shepard.h").read_text())[1]
COMMANDS = [COMMAND, RELEASE / "shepard_tone"]
LIMIT_DB = -90


def assert_same_sound(now, then):
    """Sample by sample, with no gain fitted."""
    assert np.shape(now) == np.shape(then) and peak(then) > 1e-3
    error_db = db(peak(now - then) / peak(then))
    assert error_db < LIMIT_DB, f"{error_db:.1f} dB"


def assert_same_take(now, then):
    assert_same_sound(now.channels, then.channels)
    assert [line[:2] for line in now.said] == [line[:2] for line in then.said]
    for (_, _, values), (_, _, wanted) in zip(now.said, then.said):
        assert values == approx(wanted, rel=2e-5, abs=1e-6)


def compare(arguments, seconds=1.5, messages=(), **options):
    messages = [*messages, (seconds - 0.1, "status")]
    now, then = (record(arguments, seconds, messages, **options, **which)
                 for which in ({}, {"external": RELEASE}))
    assert then.said
    assert_same_take(now, then)


def compare_patch(path, tap, clicks, messages, swap):
    """It is a user's copy, among today's examples and not the release's."""
    def play(**options):
        # The tritone paradox would seed its choice from the clock.
        patch = opened(path, tap, swap={" realtime": " timer", **swap})
        for box in clicks:
            click(patch, 0.3, box)
        patch.send(0.5, messages)
        return patch.run(1.5, **options)

    now, then = ({str(file.relative_to(examples)): file.read_text().replace(
        "openpanel", swap["openpanel"]) for file in examples.rglob("*.pd")}
        for examples in (ROOT / "help/examples", RELEASE / "help/examples"))
    assert_same_take(play(beside=now), play(beside=then, external=RELEASE))


def compare_files(folder, options):
    files = []
    for i, command in enumerate(COMMANDS):
        done = run(folder, f"{options} --duration 1.5 --output {i}.wav",
                   command)
        assert done.returncode == 0 and (folder / f"{i}.html").exists()
        files.append(wav.read(folder / f"{i}.wav"))
    (now, fs), (then, old_fs) = files
    assert fs == old_fs
    assert_same_sound(now, then)


def saved_by(tree, box, messages, folder):
    """The samples of the file whose path is added to the messages."""
    patch, path = Patch(), folder / f"{tree.name}.wav"
    patch.send(0.1, f"{messages} {path}", patch.obj(box))
    patch.run(2, quiet=False, pd=[*PD, "-path", tree / "help/examples"],
              external=EXTERNAL if tree == ROOT else tree)
    return recordings.read(path)


def output_of(source, header_of, library_of, folder):
    subprocess.run(["cc", "-std=c11", "-Wall", "-Werror", source, "-o",
                    folder / "program", f"-I{header_of}/src/engine",
                    library_of / "build/lib/libshepard.a", "-lm"], check=True)
    return subprocess.check_output(folder / "program")


def compare_program(source, header_of, folder):
    assert_same_sound(
        np.frombuffer(output_of(source, header_of, ROOT, folder)),
        np.frombuffer(output_of(source, RELEASE, RELEASE, folder)))
