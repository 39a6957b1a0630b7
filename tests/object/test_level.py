"""The peak never passes amp, and comes within 1 dB of it."""
import numpy as np
import pytest

from batch import Patch, record
from measure import db, peak


def peaks(objects, seconds, **options):
    patch = Patch()
    for arguments in objects:
        patch.tap(patch.obj(f"shepard~ {arguments}"))
    return np.abs(patch.run(seconds, **options).channels).max(axis=1)


@pytest.mark.parametrize("start", [0, 180])
@pytest.mark.parametrize("rate", [0.5, -0.5])
def test_the_peak_is_within_1_db_of_amp(rate, start):
    found = peaks([f"-amp 0.5 {rate} {base} {octaves}"
                   for base in (200, 440, 600)
                   for octaves in (4, 5, 6.5, 8, 10, 12)],
                  start + 2, start=start)
    assert found.max() <= 0.5 and db(found.min() / 0.5) > -1


@pytest.mark.parametrize("base", [200, 600])
@pytest.mark.parametrize("octaves", [4, 5, 8, 12])
def test_so_is_a_static_tones_at_every_position(base, octaves):
    found = peaks([f"-position {(i + 0.3) / 24} 0 {base} {octaves}"
                   for i in range(24)], 2)
    assert found.max() <= 1 and db(found.min()) > -1


def test_the_peak_never_passes_amp_at_the_extremes():
    found = peaks([f"{rate} {base} {octaves}" for rate in (1, -100)
                   for base in (1, 25, 150, 700, 5000, 24000)
                   for octaves in (1, 1.25, 2, 3, 6, 16, 32)], 1.5)
    assert 0.99 < found.max() <= 1


def test_loudness_gives_no_cue_to_the_cycle():
    sound = record("0.125", 8).sound
    window = np.hanning(22050)
    power = [np.sum((part * window) ** 2) for part in sound.reshape(16, -1)]
    assert 10 * np.log10(max(power) / min(power)) < 0.1


@pytest.mark.parametrize("smooth_ms", [0, 3, 20])
def test_the_peak_never_passes_amp_during_changes(smooth_ms):
    random = np.random.default_rng(smooth_ms)
    messages = [(i / 100, f"{random.uniform(-20, 20):.3f} "
                 f"{2 ** random.uniform(0, 14.5):.3f} "
                 f"{2 ** random.uniform(0, 5):.3f}") for i in range(300)]
    sound = record(f"-amp 0.5 -smooth {smooth_ms}", 3, messages).sound
    assert 0.45 < peak(sound) <= 0.5
