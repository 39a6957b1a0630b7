"""Freezes, noise and the even level play as they did."""
import subprocess

import numpy as np
import pytest

import recordings
from command import run
from engine import kernels
from notes import BELL, coloured_noise, note
from release import COMMANDS, compare, compare_files

pytestmark = pytest.mark.since("1.2.0")

SAW = 1 / np.arange(1, 40)
TABLES = {"voice": recordings.read(recordings.VOICE),
          "bell": recordings.read(recordings.BELL),
          "note": note(196, SAW), "low": note(41, SAW, 2),
          "chime": note(700, BELL, decay=3), "wind": coloured_noise(4),
          "cycle": note(73.5, SAW, 1 / 73.5), "tiny": [1, -1]}
SOUNDS = [*(f"freeze {name}" for name in TABLES), "freeze voice 30000",
          "freeze bell 1e+09", "freeze wind 0", "wave noise"]


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("arguments", [
    "", "-level even -ch 4 -3", "-level even -interval 7 -0.5 200 4"])
@pytest.mark.parametrize("sound", SOUNDS)
def test_freezes_and_noise(sound, arguments, kernel):
    name = sound.split()[1]
    compare(arguments, 0.7, [(0, sound)], kernel=kernel,
            tables={name: TABLES[name]} if name in TABLES else {})


@pytest.mark.parametrize("arguments", [
    "-wave noise", "-level even", "-level peak -wave noise -ch 2",
    "-level even -wave saw -interval 1",
    "-level even -envelope cosine 1 99 2"])
def test_flags(arguments):
    compare(arguments)


@pytest.mark.parametrize("seed", range(16))
def test_messages(seed):
    """Freezes wait for each other, are replaced, and are cancelled."""
    random = np.random.default_rng(seed)
    words = [*SOUNDS, *SOUNDS, "wave sine", "wave saw", "sample voice",
             "level even", "level peak", "reset", "amp 0.2 300", "rate -2",
             "base 2000 50", "base 200", "octaves 3", "interval 19",
             "interval 12", "smooth 0", "smooth 150"]
    times = np.sort(random.integers(0, 60, 24)) / 50
    compare(f"-ch {random.choice([1, 1, 4])}", 1.5,
            [(time, random.choice(words)) for time in times], tables=TABLES,
            fs=int(random.choice([22050, 44100, 96000])),
            block=f"block~ {random.choice([1, 64, 64, 512])}")


@pytest.mark.parametrize("options", [
    f"--freeze {recordings.VOICE}", f"--freeze {recordings.VOICE} --at 0.7",
    f"--freeze {recordings.BELL} --loop --falling --ch 2",
    f"--freeze {recordings.BELL} --static --note 60 --sample-rate 48000",
    f"--sample {recordings.VOICE} --loop --downbeat --rate 0.2 --octaves 3",
    "--wave noise", "--wave noise --loop --rate 1",
    "--fade-in 700 --fade-out 50"])
def test_it_writes_the_same_files(tmp_path, options):
    compare_files(tmp_path, options)


@pytest.mark.parametrize("ending", ["wav", "aiff", "flac", "ogg", "mp3"])
def test_it_freezes_the_same_files(tmp_path, ending):
    subprocess.run(["sox", "-M", recordings.VOICE, recordings.BELL,
                    "-r", "32000", tmp_path / "a.wav"], check=True)
    tool = ["lame", "--quiet"] if ending == "mp3" else ["sox"]
    subprocess.run([*tool, "a.wav", f"b.{ending}"], cwd=tmp_path, check=True)
    compare_files(tmp_path, f"--freeze b.{ending}")


@pytest.mark.parametrize("options", [
    "--at 1", "--downbeat", "--freeze missing.wav",
    f"--freeze {recordings.VOICE} --wave saw"])
def test_what_it_refused_is_still_refused(tmp_path, options):
    now, then = (run(tmp_path, options, command).returncode
                 for command in COMMANDS)
    assert now == then != 0
