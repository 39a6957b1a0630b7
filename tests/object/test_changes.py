"""Floats glide without a click, and signals are followed exactly."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import record, sample_at
from engine import kernels
from measure import (above_db, between_layers_db, cents_off, level_at,
                     loudest_hz, measured_rate, null_db, partials, peak)
from model import START_HZ

FRAMES = 88200
TIME = np.arange(FRAMES + 16384) / 44100
JUMP = sample_at(1)
SMOOTH = 882


@pytest.mark.parametrize("message", [
    "octaves 4", "octaves 12", "octaves 1", "octaves 32", "amp 0.1"])
def test_a_jump_in_gain_makes_no_click(message):
    sound = record(messages=[(1, message)]).sound
    assert between_layers_db(sound, START_HZ, 0.5, above=3000) < -80


def test_the_measure_sees_an_unsmoothed_jump():
    octaves = np.where(np.arange(FRAMES) < JUMP, 8, 4)
    sound = model.tone(FRAMES, octaves=octaves)
    assert between_layers_db(sound, START_HZ, 0.5, above=3000) > -60


@pytest.mark.parametrize("message", [
    "base 880", "base 110", "rate -4", "rate 20", "static", "falling"])
def test_a_jump_in_pitch_makes_no_click(message):
    sound = record("0.5 440 2", messages=[(1, message)]).sound
    assert above_db(sound, 6000) < -100


def test_base_glides_evenly_in_pitch():
    sound = record("-smooth 100", messages=[(1, "base 660")]).sound
    base = 440 * 1.5 ** model.glide(FRAMES, 0, 1, JUMP, 4410)
    assert null_db(sound, model.tone(FRAMES, base=base), low=200) < -100


def test_rate_glides_in_a_straight_line():
    sound = record(messages=[(1, "rate -0.75")]).sound
    rate = model.glide(FRAMES, 0.5, -0.75, JUMP, SMOOTH)
    assert null_db(sound, model.tone(FRAMES, rate=rate)) < -110


@pytest.mark.parametrize("smooth_ms", [20, 500])
def test_amp_glides_for_the_smooth_time_and_arrives(smooth_ms):
    flags = f"-smooth {smooth_ms} 0"
    sound = record(flags, messages=[(1, "amp 0")]).sound
    amp = model.glide(FRAMES, 1, 0, JUMP, smooth_ms * 44.1)
    assert sound == approx(record(flags).sound * amp, abs=1e-5)
    assert not sound[JUMP + int(smooth_ms * 44.1):].any()


def test_a_repeated_float_does_not_hold_up_its_glide():
    again = [(1 + i / 100, "base 880") for i in range(30)]
    assert np.array_equal(record("-smooth 200", messages=again).sound,
                          record("-smooth 200", messages=again[:1]).sound)


@pytest.mark.parametrize("octaves", [7, 4.5, 11])
def test_changing_octaves_keeps_the_pitch(octaves):
    sound = record("0", messages=[(0.5, f"octaves {octaves}")], start=1).sound
    assert np.abs(cents_off(partials(sound)[0], START_HZ)).max() < 0.01


def test_what_is_set_before_the_first_block_holds_from_sample_0():
    messages = [(0, "amp 0.5, -0.25"), (0, "300", 1), (0, "7", 2)]
    assert np.array_equal(record(messages=messages).sound,
                          record("-amp 0.5 -0.25 300 7").sound)


@pytest.mark.parametrize("same", [
    [(1, "-0.25"), (1, "300", 1), (1, "5", 2)], [(1, "-0.25 300 5")]],
    ids=["floats", "list"])
def test_messages_floats_and_lists_do_the_same(same):
    named = [(1, "rate -0.25, base 300, octaves 5")]
    assert np.array_equal(record(messages=same).sound,
                          record(messages=named).sound)


@pytest.mark.parametrize("arguments, messages, rate", [
    ("0.25", "falling", -0.25), ("-0.25", "rising", 0.25),
    ("0.25", "static", 0), ("0.25", "static, static, falling", -0.25),
    ("0", "rising", 0.5), ("", "0.75, 0, falling", -0.75)])
def test_directions_remember_the_speed(arguments, messages, rate):
    sound = record(arguments, 1, [(0.2, messages)]).sound
    assert measured_rate(sound) == approx(rate, abs=0.01)


def test_a_signal_that_holds_is_glided_to_like_a_float():
    base = np.where(np.arange(len(TIME)) < JUMP, 440, 660)
    assert np.array_equal(record(signals={1: base}).sound,
                          record(messages=[(1, "base 660")]).sound)


def stepped(low, high):
    """Every fourth jump falls on a block's first sample."""
    return np.where(np.arange(len(TIME)) // 6000 % 2, high, low)


@pytest.mark.parametrize("messages", [[], [(0.5, "base 100")]])
def test_the_jumps_of_a_stepped_base_all_act_alike(messages):
    base = stepped(440, 660)
    sound = record("0.5 440 3", 2, messages, {1: base}).sound
    wanted = model.tone(FRAMES, base=base[:FRAMES], octaves=3)
    assert null_db(sound, wanted) < -105


def test_so_do_those_of_rate():
    """What is left comes from gains that ramp straight across each corner."""
    rate = stepped(0.5, -2)
    sound = record("0.5 440 3", signals={0: rate}).sound
    wanted = model.tone(FRAMES, rate=rate[:FRAMES], octaves=3)
    assert null_db(sound, wanted) < -80


def test_so_do_those_of_octaves():
    sound = record("-position 0 0", signals={2: stepped(8, 2)}).sound
    narrow = record("-position 0 0 440 2").sound
    wide = record("-position 0 0").sound
    settled = np.arange(FRAMES) % 6000 >= 16
    wanted = np.where(stepped(8, 2)[:FRAMES] == 2, narrow, wide)
    assert sound[settled] == approx(wanted[settled], abs=1e-5)


def test_a_rebuilt_graph_forgets_which_inputs_were_signals():
    base = np.where(np.arange(len(TIME)) < JUMP, 440, 660)
    base[5] = 441
    sound = record("0.5 440 3", 2, [(0.5, "; pd dsp 0; pd dsp 1")],
                   {1: base}).sound
    glided = base[:FRAMES].astype(float)
    glided[JUMP:] = 440 * 1.5 ** model.glide(FRAMES, 0, 1, JUMP, SMOOTH)[JUMP:]
    assert null_db(sound, model.tone(FRAMES, base=glided, octaves=3)) < -100


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("block", [16, 64, 1024])
def test_rate_and_base_signals_are_followed_exactly(block, kernel):
    rate = np.float32(0.5 + np.sin(2 * np.pi * 3 * TIME))
    base = np.float32(440 + 20 * np.sin(2 * np.pi * 2 * TIME + 1))
    sound = record(signals={0: rate, 1: base}, block=f"block~ {block}",
                   kernel=kernel).sound
    wanted = model.tone(FRAMES, rate=rate[:FRAMES], base=base[:FRAMES])
    assert null_db(sound, wanted, low=200) < -105


def test_an_octaves_signal_is_followed_with_no_lag():
    """Two layers' ratio needs no knowledge of the overall gain."""
    octaves = 5 + 2 * np.sin(2 * np.pi * 4 * TIME)
    sound = record("0 1000", signals={2: octaves}).sound
    spectrum = np.fft.fft(sound * np.kaiser(FRAMES, 8))
    hz = np.fft.fftfreq(FRAMES, 1 / 44100)
    centre, upper = (np.abs(np.fft.ifft(spectrum * (np.abs(hz - f) < 400)))
                     for f in (1000, 4000))
    middle = slice(20000, 68000)
    assert (upper / centre)[middle] == approx(
        model.gauss(2, octaves)[middle], abs=2e-4)


@pytest.mark.parametrize("block, flags", [(64, ""), (1, "-smooth 0")])
def test_fm_sidebands_have_their_bessel_levels(block, flags):
    carrier, modulator, index = 4000, 200, 1.5
    base = carrier + index * modulator * np.cos(2 * np.pi * modulator * TIME)
    sound = record(f"{flags} 0 {carrier} 1", signals={1: base},
                   block=f"block~ {block}").sound
    for order in range(-4, 5):
        assert level_at(sound, carrier + order * modulator) == approx(
            abs(model.bessel(order, index)), abs=0.001)


def test_so_do_those_of_a_rate_signal():
    """The rate is the slope of the pitch that plain FM would have."""
    carrier, modulator, index = 4000, 40, 1.5
    hz = carrier + index * modulator * np.sin(2 * np.pi * modulator * TIME)
    rate = np.diff(np.log2(hz)) * 44100
    sound = record(f"-position 0 0 {carrier} 3", signals={0: rate}).sound
    levels = np.array([level_at(sound, carrier + order * modulator)
                       for order in range(-4, 5)])
    assert levels / np.linalg.norm(levels) == approx(
        [abs(model.bessel(order, index)) for order in range(-4, 5)], abs=0.002)


@pytest.mark.parametrize("modulator", [7, 150, 1000])
def test_fm_never_takes_a_layer_past_half_the_sample_rate(modulator):
    """A layer swings from 7 kHz to 17 kHz. The next below is 70 dB down."""
    base = 12000 - 5000 * np.cos(2 * np.pi * modulator * TIME)
    sound = record("-position 0 0 7000 1", signals={1: base}, fs=32000).sound
    over = base[:len(sound)] > 16000
    assert over.any() and peak(sound[over]) < 1e-3 < peak(sound)


def test_a_signal_overrides_floats():
    take = record("0 440 1", 1, [(0.2, "base 100")],
                  signals={1: np.full(len(TIME), 660)}, start=0.5)
    assert loudest_hz(take.sound) == approx(660, rel=1e-5)
