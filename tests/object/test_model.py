"""The sound is the model's."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import record
from engine import kernels
from measure import (between_layers_db, cents_off, db, frame_levels, null_db,
                     partials, FRAME)
from model import START_HZ

RATES = [0.5, -0.5, 0]


@pytest.mark.parametrize("fs", [44100, 48000, 96000])
@pytest.mark.parametrize("octaves", [7, 8, 9.5, 12])
@pytest.mark.parametrize("rate", RATES)
def test_the_first_two_seconds_null(rate, octaves, fs):
    sound = record(f"{rate} 440 {octaves}", fs=fs).sound
    wanted = model.tone(2 * fs, rate=rate, octaves=octaves, fs=fs)
    assert null_db(sound, wanted, fs) < -110


@pytest.mark.parametrize("rate", RATES)
def test_the_default_tone_nulls_against_the_unfaded_model_too(rate):
    """Here that model's own clicks fall where the window hides them."""
    wanted = model.tone(88200, rate=rate, band=model.switched)
    assert null_db(record(f"{rate}").sound, wanted) < -110


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("block", [1, 16, 64, 4096])
@pytest.mark.parametrize("rate", RATES)
def test_every_kernel_nulls_at_every_block_size(rate, block, kernel):
    sound = record(f"{rate}", block=f"block~ {block}", kernel=kernel).sound
    assert null_db(sound, model.tone(88200, rate=rate)) < -110


@pytest.mark.parametrize("rate, base, octaves", [
    (0.75, 200, 12), (-0.75, 600, 12), (1, 440, 8), (0.015625, 200, 7)])
def test_other_rates_and_bases_null(rate, base, octaves):
    sound = record(f"{rate} {base} {octaves}").sound
    wanted = model.tone(88200, rate=rate, base=base, octaves=octaves)
    assert null_db(sound, wanted) < -110


def test_no_arguments_give_the_defaults():
    assert np.array_equal(record().sound, record("0.5 440 8").sound)


def test_sample_0_has_advanced_once_and_is_at_full_gain():
    sound = record("0 440 1", 0.1).sound
    wanted = model.tone(len(sound), rate=0, octaves=1)
    assert sound[:4] == approx(wanted[:4], rel=2e-3)


@pytest.mark.parametrize("octaves", [1, 2, 3, 4, 5, 6])
def test_narrow_bells_have_the_models_partials(octaves):
    hz, levels = partials(record(f"0 1024 {octaves}").sound, floor_db=-80)
    d = np.arange(-5, 4) + model.start_position(octaves)
    gains = model.gauss(d, octaves) / model.gauss(d, octaves).max()
    loud, unfaded = gains > 1e-4, (hz > 26) & (hz < 16000)
    assert hz[unfaded] == approx(1024 * 2 ** d[loud], rel=1e-6)
    assert levels[unfaded] / levels.max() == approx(gains[loud], rel=1e-3)


@pytest.mark.parametrize("block, fs", [
    ("block~ 256 1 4", 176400), ("block~ 32 1 0.5", 22050),
    ("block~ 128 2", 88200)], ids=["upsampled", "downsampled", "overlapped"])
def test_a_resampled_subpatch_is_in_tune(block, fs):
    sound = record(block=block, frames=2 * fs).sound
    assert null_db(sound, model.tone(2 * fs, fs=fs), fs, high=8000) < -110


@pytest.mark.parametrize("rate, base, octaves, fs", [
    (0.5, 440, 8, 44100), (-0.5, 440, 8, 44100), (0, 440, 8, 44100),
    (0.75, 200, 12, 44100), (-0.75, 600, 12, 48000), (0.5, 440, 4, 44100),
    (0.5, 440, 32, 44100), (0.5, 440, 1, 44100), (0.25, 440, 8, 22050)])
def test_nothing_lies_between_the_layers(rate, base, octaves, fs):
    sound = record(f"{rate} {base} {octaves}", 9, fs=fs).sound
    layer_hz = base * 2 ** model.start_position(octaves)
    assert between_layers_db(sound, layer_hz, rate, fs) < -110


def test_the_measure_sees_the_offline_models_clicks():
    offline = model.tone(4 * 44100, band=model.switched)
    assert between_layers_db(offline, START_HZ, 0.5) == approx(-52, abs=3)


@pytest.mark.parametrize("rate", [0.125, -0.125])
def test_nothing_aliases_at_8_khz(rate):
    sound = record(f"{rate} 2000 12", 17, fs=8000).sound
    assert between_layers_db(sound, 2000 * 2 ** 0.5, rate, 8000) < -110


def test_nothing_sounds_above_24_khz():
    sound = record("0.5 12000 12", 3, fs=96000).sound
    beyond = np.fft.rfftfreq(FRAME, 1 / 96000) > 24100
    assert db(frame_levels(sound)[:, beyond].max()) < -110


@pytest.mark.parametrize("rate", [0.5, -0.5])
def test_minutes_in_the_layers_are_still_locked_and_on_time(rate):
    take = record(f"{rate}", 204, [(200, "rate 0")], start=201)
    hz, levels = partials(take.sound)
    stopped = 200 * 44100 // 64 * 64 / 44100 + 0.01
    assert np.abs(cents_off(hz, START_HZ * 2 ** (rate * stopped))).max() < 0.05
    turns = np.arange(len(take.sound)) * hz[levels.argmax()] / 44100
    window = np.kaiser(len(turns), 20)
    phase = [np.angle(1j * np.dot(take.sound * window,
                                  np.exp(-2j * np.pi * turns * 2 ** k)))
             for k in range(-2, 3)]
    for low, high in zip(phase, phase[1:]):
        assert np.cos(high - 2 * low) > 0.99999
