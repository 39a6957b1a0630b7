"""Brightness moves the bell, and nothing else."""
import numpy as np
import pytest

import model
from batch import record, sample_at
from measure import between_layers_db, null_db, peak
from model import START_HZ


@pytest.mark.parametrize("brightness", [-2.3, 0.4, 3])
def test_it_is_the_model_with_its_bell_moved(brightness):
    sound = record(f"-brightness {brightness} 0.5 440 4").sound
    wanted = model.tone(88200, octaves=4, brightness=brightness)
    assert null_db(sound, wanted, high=8000) < -110


def test_no_layer_moves_on_the_ring_either():
    take = record("-ch 4 -smooth 300", 1, [(0.3, "brightness -2")])
    brightness = model.glide(44100, 0, -2, sample_at(0.3), 13230)
    wanted = model.ring(44100, 4, brightness=brightness)
    assert null_db(take.channels, wanted, low=200, high=8000) < -90


@pytest.mark.parametrize("brightness", [-2, 1])
def test_a_jump_makes_no_click(brightness):
    sound = record(messages=[(1, f"brightness {brightness}")]).sound
    assert between_layers_db(sound, START_HZ, 0.5, above=3000) < -80


@pytest.mark.parametrize("octaves", [1, 3, 8, 32])
def test_the_peak_keeps_to_amp(octaves):
    random = np.random.default_rng(octaves)
    messages = [(i / 20, f"brightness {random.uniform(-8, 8):.3f}")
                for i in range(60)]
    sound = record(f"-amp 0.5 1 440 {octaves}", 3, messages).sound
    assert 0.4 < peak(sound) <= 0.5
