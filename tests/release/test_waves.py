"""Waves, samples, glides and layers play as they did."""
import subprocess

import numpy as np
import pytest

import recordings
from batch import Patch
from command import run
from engine import kernels
from release import (COMMANDS, RELEASE, assert_same_sound, assert_same_take,
                     compare, compare_files)

pytestmark = pytest.mark.since("1.1.0")

TIME = np.arange(120000) / 44100
SIGNALS = {0: 0.5 + 3 * np.sin(7 * TIME), 1: 440 + 200 * np.sin(900 * TIME),
           2: 6 + 4 * np.sin(40 * TIME)}
NOISE = np.random.default_rng(0).normal(size=30011)
TABLES = {"voice": recordings.read(recordings.VOICE), "noise": NOISE,
          "bell": recordings.read(recordings.BELL), "cycle": NOISE[:600],
          "tiny": [1, -1, 0.5]}
SOUNDS = ["wave saw", "wave square", "wave triangle", "wave array cycle",
          "wave array tiny", "sample voice", "sample bell 220 50",
          "sample noise 3000", "sample noise 30"]


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("arguments", ["", "-ch 8 -3", "-interval 7 -0.5"])
@pytest.mark.parametrize("sound", SOUNDS)
def test_waves_and_samples(sound, arguments, kernel):
    compare(arguments, 1, [(0, sound)], tables=TABLES, kernel=kernel)


@pytest.mark.parametrize("arguments", [
    "-wave saw -ch 2", "-wave square -ch 40 -spread 2",
    "-wave triangle -brightness 2 100 1000 20", "-wave saw -steps 12 2 30 3"])
def test_flags(arguments):
    compare(arguments)


@pytest.mark.parametrize("inlets", [[0], [1], [2], [0, 1, 2]], ids=str)
@pytest.mark.parametrize("arguments", ["", "-ch 3"])
@pytest.mark.parametrize("sound", ["wave saw", "sample voice"])
def test_signals(sound, arguments, inlets):
    compare(arguments, 1, [(0, sound)], tables=TABLES,
            signals={inlet: SIGNALS[inlet] for inlet in inlets})


@pytest.mark.parametrize("seed", range(16))
def test_messages(seed):
    random = np.random.default_rng(seed)
    words = [*SOUNDS, "wave sine", "reset", "amp 0.2 300", "amp 1 0",
             "rate -2 100", "rate 1", "base 2000 50", "base 200 0",
             "brightness 2 200", "brightness -1", "octaves 3 80", "octaves 9",
             "position 0.3 70", "note 60 0", "spread 1 90", "interval 19",
             "interval 12", "envelope cosine", "smooth 0", "smooth 40"]
    times = np.sort(random.integers(0, 60, 40)) / 50
    compare(f"-wave saw -ch {random.choice([1, 1, 4])}", 1.5,
            [(time, random.choice(words)) for time in times], tables=TABLES,
            fs=int(random.choice([22050, 44100, 96000])),
            block=f"block~ {random.choice([1, 16, 64, 64, 512])}")


@pytest.mark.parametrize("index, count", [(0, 1), (3, 12), (70, 128)])
def test_layer_signals(index, count):
    def play(**options):
        patch = Patch()
        voice = patch.obj(f"shepard~ -layer {index} {count} -interval 3 4")
        patch.tap(patch.obj("/~ 22050", voice))
        patch.tap((voice, 1))
        patch.tap(patch.obj("cos~", (voice, 2)))
        patch.send(0.5, "brightness 1 200, interval 2, amp 0.5", voice)
        return patch.run(1.5, **options)
    for now, then in zip(play().channels, play(external=RELEASE).channels):
        assert_same_sound(now, then)


def test_an_array_with_its_ends_alike_plays_whole():
    def play(**options):
        patch = Patch()
        patch.table("a", np.r_[NOISE[:500], NOISE[:3]])
        tone = patch.obj("shepard~")
        patch.send(0, "wave array a", tone)
        patch.tap(tone)
        return patch.run(0.5, **options)
    assert_same_take(play(), play(external=RELEASE))


@pytest.mark.parametrize("options", [
    "--wave saw --brightness 1", "--wave square --loop --ch 2",
    "--cycles 2 --fade 100", "--loop --cycles 3 --falling --wave triangle",
    f"--sample {recordings.VOICE}", f"--sample {recordings.VOICE} --loop",
    f"--sample {recordings.BELL} --root 200 --sample-fade 30 --falling",
    f"--sample {recordings.BELL} --static --note 60 --sample-rate 48000"])
def test_it_writes_the_same_files(tmp_path, options):
    compare_files(tmp_path, options)


@pytest.mark.parametrize("ending", ["wav", "aiff", "flac", "ogg"])
def test_it_reads_the_same_files(tmp_path, ending):
    subprocess.run(["sox", "-M", recordings.VOICE, recordings.BELL,
                    "-r", "32000", tmp_path / f"a.{ending}"], check=True)
    compare_files(tmp_path, f"--sample a.{ending}")


@pytest.mark.parametrize("bits", [16, 24])
def test_it_writes_the_same_integers(tmp_path, bits):
    for i, command in enumerate(COMMANDS):
        run(tmp_path, f"--bits {bits} --no-page --output {i}.wav", command,
            check=True)
    assert len({(tmp_path / f"{i}.wav").stat().st_size for i in (0, 1)}) == 1
    now, then = (recordings.read(tmp_path / f"{i}.wav") for i in (0, 1))
    assert np.abs(now - then).max() <= 2 ** -15
