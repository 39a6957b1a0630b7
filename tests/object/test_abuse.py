"""Seeded random messages, signals, blocks and sample rates; and memory."""
import numpy as np
import pytest

import memory
from batch import Patch, record, sample_at
from measure import peak

NAMES = ["rate", "base", "octaves", "smooth", "position", "note", "steps",
         "scale", "interval", "spread", "brightness", "speakers", "ensemble",
         "rising", "falling", "static", "reset",
         "status", "envelope gauss", "envelope cosine", "envelope array curve",
         "list", "envelope", "wobble", "wave saw", "wave sine",
         "wave array curve", "sample curve", "sample nothing", "wave noise",
         "freeze curve", "freeze long", "level even", "level peak",
         "freeze -formants long", "layout wide", "layout line"]
SEEDS_WITH_ENSEMBLES = 4  # Each of those takes ten times as long.
ODD = ["0", "1", "-1", "12", "1e30", "-1e30", "1e-30", "nan", "inf", "x"]
ALL_SETTINGS = ("smooth 20, rate 3, base 300, octaves 7, position 0.3, "
                "steps 0, interval 12, envelope gauss, spread 1, wave sine, "
                "brightness 1, level peak, layout ring, speakers 0, "
                "ensemble 0")


def any_number(random):
    if random.random() < 0.25:
        return random.choice(ODD)
    return f"{random.choice([1, 1, -1]) * 2 ** random.uniform(-3, 14):.4g}"


def any_message(random):
    name = random.choice(NAMES)
    usual = {"scale": 5, "list": 3, "sample curve": 3,
             "freeze long": 1}.get(name, int(NAMES.index(name) < 13))
    count = usual if random.random() < 0.9 else random.integers(4)
    return " ".join([name, *(any_number(random) for _ in range(count))])


def any_signal(random, frames):
    """Stretches that hold, ramp or leap about, with some samples spoilt."""
    knots = np.sort(random.integers(0, frames, 60))
    values = np.repeat(2 ** random.uniform(-3, 15, 30), 2)
    signal = np.interp(np.arange(frames), knots, values)
    signal[knots[5]:knots[7]] *= random.normal(size=knots[7] - knots[5])
    signal[random.integers(0, frames, 20)] = random.choice(
        [np.nan, np.inf, -1e38, 0], 20)
    return signal


@pytest.mark.parametrize("seed", range(30))
def test_the_output_stays_within_amp_and_reset_makes_it_new(seed):
    random = np.random.default_rng(seed)
    fs = int(random.choice([8000, 22050, 44100, 96000]))
    options = dict(fs=fs, block=f"block~ {2 ** random.integers(0, 11)}")
    flags = f"-amp 0.5 -ch {random.choice([1, 1, 2, 7])}"
    messages = [(time, any_message(random))
                for time in np.sort(random.uniform(0, 1, 150))]
    if seed >= SEEDS_WITH_ENSEMBLES:
        messages = [each for each in messages if "ensemble" not in each[1]]
    # Signals give way to the same held values that the messages set.
    signals = {inlet: np.r_[any_signal(random, fs), np.full(fs, value)]
               for inlet, value in enumerate([3, 300, 7])
               if random.random() < 0.4}
    ending = (1024 * int(1.2 * fs / 1024) + 1) / fs
    take = record(flags, 1.8, [*messages, (ending, f"{ALL_SETTINGS}, reset")],
                  signals, {"curve": random.normal(size=40),
                            "long": random.normal(size=20000)},
                  quiet=False, **options)
    assert all("expected" in line for line in take.console)
    assert peak(take.channels) <= 0.5
    new = record(flags, 0.4, [(0, ALL_SETTINGS)], **options).channels
    assert np.array_equal(
        take.channels[:, sample_at(ending, fs):][:, :new.shape[1]], new)


def heap_after(seconds, patch):
    return memory.measure(lambda env: patch.run(seconds, env=env)).heap_at_exit


def test_making_and_deleting_10000_objects_with_dsp_on_leaks_nothing():
    def churn():
        patch = Patch()
        patch.subpatch("scratch", Patch())
        patch.msg("; pd-scratch clear; pd-scratch obj 0 0 shepard~ -ch 2 "
                  "-steps 128 100; pd dsp 1",
                  patch.obj("metro 2", patch.at(0)))
        return patch
    assert heap_after(21, churn()) - heap_after(1, churn()) < 10000


def test_playing_on_takes_no_more_memory():
    def playing():
        patch = Patch()
        patch.obj("shepard~ -steps 12 9", patch.msg(
            "interval 7, status, interval 12, note 60",
            patch.obj("metro 30", patch.at(0))))
        return patch
    assert heap_after(90, playing()) == heap_after(10, playing())
