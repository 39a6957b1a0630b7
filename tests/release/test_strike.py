"""Struck notes, and the root `auto`, play as they did."""
import numpy as np
import pytest

import recordings
import wav
from engine import kernels
from notes import BELL, coloured_noise, note, vowel
from release import compare, compare_files

pytestmark = pytest.mark.since("1.5.0")

SAW = 1 / np.arange(1, 20)
TABLES = {"pluck": np.r_[np.zeros(9001), note(196, SAW, decay=6)],
          "bow": note(330, SAW, vibrato=20) * np.linspace(0, 1, 44100),
          "chime": note(700, BELL, decay=3), "vowel": vowel("a"),
          "voice": recordings.read(recordings.VOICE),
          "bell": recordings.read(recordings.BELL)}


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("arguments", [
    "-strike 300", "-strike 1500 -scale 0 2 4 5 7 9 11 -- 1",
    "-strike 50 -steps 12 -level even -wave saw -ch 4 -1",
    "-strike 800 -steps 5 -interval 7 -envelope cosine 2"])
def test_flags(arguments, kernel):
    compare(arguments, kernel=kernel)


@pytest.mark.parametrize("root", ["auto", "300"])
@pytest.mark.parametrize("name", TABLES)
def test_a_struck_sample(name, root):
    compare("-strike 60000 -level even -steps 4 1 523 4", 1,
            [(0, f"sample a {root}")], tables={"a": TABLES[name]}, quiet=False)


@pytest.mark.parametrize("seed", range(12))
def test_messages(seed):
    random = np.random.default_rng(seed)
    words = ["strike 0", "strike 80", "strike 2000", "note 60", "note 67",
             "note 55 200", "position 0.3 100", "steps 0", "steps 9", "reset",
             "scale 0 3 7", "rate 3", "falling", "static", "wave saw",
             "wave sine", "sample pluck auto", "freeze -formants vowel",
             "level even", "level peak", "smooth 0", "smooth 90",
             "interval 7", "interval 12", "status bell"]
    times = np.sort(random.integers(0, 60, 40)) / 50
    compare(f"-strike 500 -ch {random.choice([1, 1, 4])}", 1.5,
            [(time, random.choice(words)) for time in times], tables=TABLES,
            fs=int(random.choice([22050, 44100, 96000])))


@pytest.mark.parametrize("options", [
    "--strike 400", "--strike 1500 --scale 0 2 4 7 9 --loop --ch 2",
    "--sample a.wav --root auto --strike 60000 --steps 7 --loop --cycles 1",
    f"--sample {recordings.VOICE} --root auto --strike 60000 --steps 3",
    "--sample noise.wav --root auto",
    "--freeze a.wav --formants --own-pitch --ch 4"])
def test_it_writes_the_same_files(tmp_path, options):
    wav.write(tmp_path / "a.wav", TABLES["pluck"])
    wav.write(tmp_path / "noise.wav", coloured_noise(0) / 9)
    compare_files(tmp_path, options)
