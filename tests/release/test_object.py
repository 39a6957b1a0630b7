"""The object plays and says what the release did."""
import numpy as np
import pytest

from engine import kernels
from release import compare

TIME = np.arange(120000) / 44100
SIGNALS = {0: 0.5 + 3 * np.sin(7 * TIME), 1: 440 + 200 * np.sin(900 * TIME),
           2: 6 + 4 * np.sin(40 * TIME)}
CURVE = {"curve": [0, 1, 0.2, 0.7, 0.1]}
RANGES = {"rate": (-3, 3), "base": (50, 3000), "octaves": (1, 16),
          "amp": (0.1, 1), "smooth": (0, 90), "position": (-2, 2),
          "note": (30, 90), "steps": (0, 13), "interval": (3, 25),
          "spread": (-2, 2)}
WORDS = ["rising", "falling", "static", "reset", "status", "interval 12",
         "steps 0", "smooth 0", "scale 0 2 4 7 9", "scale", "envelope gauss",
         "envelope cosine", "envelope array curve", "1 300 5", "-0.5"]


@pytest.mark.parametrize("arguments", [
    "", "-2 300 7", "0 0 0", "100 24000 32", "0.5 30 2", "-amp 0.3 200",
    "-position 0.25 -smooth 0", "-note 61.5 0", "-steps 12 -position 0 2",
    "-scale 0 2 4 5 7 9 11 12 -- -1", "-interval 7", "-interval 1 3",
    "-interval 48 9", "-envelope cosine 1 440 6", "-ch 2",
    "-ch 5 -spread -1.5 -interval 19.02"])
def test_flags_and_arguments(arguments):
    compare(arguments)


@pytest.mark.parametrize("arguments", [
    "-steps 12 2", "-steps 3 -position 0 -interval 3 -1",
    "-steps 8 -smooth 0 4"])
def test_steps_that_fall_exactly_on_a_sample(arguments):
    """Rounding decides on which of two samples such a step begins."""
    compare(arguments, 4, fs=48000)


@pytest.mark.parametrize("seed", range(24))
def test_messages(seed):
    random = np.random.default_rng(seed)

    def message():
        if random.random() < 0.4:
            return random.choice(WORDS)
        name = random.choice(list(RANGES))
        return f"{name} {random.uniform(*RANGES[name]):.4g}"

    times = np.sort(random.integers(0, 60, 50)) / 50
    compare(f"-ch {random.choice([1, 1, 3])}", 1.5,
            [(time, message()) for time in times], tables=CURVE,
            fs=int(random.choice([22050, 44100, 96000])),
            block=f"block~ {random.choice([1, 16, 64, 64, 512])}")


def test_floats_in_the_inlets():
    compare("", messages=[(0.2, -1, 0), (0.4, 300, 1), (0.6, 3, 2),
                          (0.8, "base 500"), (0.8, 300, 1)])


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("inlets", [[0], [1], [2], [0, 1, 2]], ids=str)
@pytest.mark.parametrize("arguments", ["", "-ch 2 -steps 5"])
def test_signals(arguments, inlets, kernel):
    compare(arguments, messages=[(0.5, "note 60, interval 7")], kernel=kernel,
            signals={inlet: SIGNALS[inlet] for inlet in inlets})


def test_a_signal_that_changes_only_between_blocks():
    compare("", signals={1: np.repeat([440, 660, 200, 900], 64 * 400)})
