"""-layer: one layer as frequency, gain and phase."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import Patch, record, sample_at
from engine import kernels
from measure import null_db, peak


def voices(count, arguments="", seconds=2, messages=(), base=None, block=None,
           **options):
    """Frequencies, gains and phases, each with a row for each voice."""
    patch = Patch(block=block)
    inlet = patch.obj("t a")
    signal = None if base is None else patch.signal(base)
    for i in range(count):
        voice = patch.obj(f"shepard~ -layer {i} {count} {arguments}", inlet)
        if signal is not None:
            patch.connect(signal, (voice, 1))
        for outlet in range(3):
            patch.tap((voice, outlet))
    for time, message in messages:
        patch.send(time, message, inlet)
    rows = patch.run(seconds, **options).channels
    return rows[0::3], rows[1::3], rows[2::3]


def sines(gain, phase):
    return (gain * np.sin(2 * np.pi * phase)).sum(axis=0)


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("rate", [0.5, -0.5, 0])
def test_twelve_voices_are_the_model(rate, kernel):
    _, gain, phase = voices(12, f"{rate}", kernel=kernel)
    assert null_db(sines(gain, phase), model.tone(88200, rate=rate)) < -100


@pytest.mark.parametrize("block", [1, 1024])
def test_they_follow_a_signal(block):
    base = np.float32(440 + 20 * np.sin(np.arange(99999) / 2000))
    _, gain, phase = voices(12, "-smooth 0", 1, base=base,
                            block=f"block~ {block}")
    assert null_db(sines(gain, phase), model.tone(44100, base=base[:44100]),
                   low=200) < -95


@pytest.mark.parametrize("flags, message", [
    ("-steps 5", "note 61"), ("-interval 7", "brightness 1 300"),
    ("", "envelope cosine, falling")])
def test_they_are_the_layers_that_the_plain_object_plays(flags, message):
    arguments, messages = f"{flags} 1 440 3", [(0.5, message)]
    _, gain, phase = voices(16, arguments, 2, messages)
    plain = record(arguments, 2, messages).sound
    assert null_db(sines(gain, phase)[30000:], plain[30000:]) < -90


def test_frequency_and_gain_are_the_formulas():
    hz, gain, phase = voices(5, "-amp 0.5 -position 0 0.25 100 4", 1)
    d = np.arange(-2, 3)[:, None] + 0.25 * np.arange(44100) / 44100
    assert hz == approx(100 * 2 ** d, rel=1e-6)
    assert np.abs(gain - 0.5 * model.gauss(d, 4))[:4].max() < 1e-6
    assert np.abs(np.diff(phase) % 1 - hz[:, 1:] / 44100).max() < 1e-6


def test_a_low_base_gives_rhythms_and_a_high_one_stops_at_the_band():
    hz, gain, _ = voices(3, "-position 0 0 2", 0.1)
    assert list(hz[:, -1]) == [1, 2, 4] and gain[1, -1] == approx(1)
    hz, gain, _ = voices(3, "-position 0 0 12000", 0.1)
    assert hz[2, -1] == 22050 and gain[2, -1] == 0


@pytest.mark.parametrize("arguments, messages", [
    ("3", ""), ("-3", ""), ("100", ""), ("-steps 12 3", ""),
    ("-smooth 0 -steps 3 -3", ""), ("-scale 0 3 7 -- 3", ""),
    ("0", "brightness 2.2"), ("0", "brightness -3 0"), ("0", "interval 7"),
    ("-smooth 0 1", "interval 19"), ("0", "position 0.95 0, note 61")])
def test_a_voice_is_silent_whenever_its_frequency_leaps(arguments, messages):
    hz, gain, _ = voices(4, arguments, 1.5, [(0.5, messages or "amp 1")])
    leaps = np.abs(np.diff(np.log2(hz))) > 0.55
    assert leaps.any()
    assert not gain[:, 1:][leaps].any() and not gain[:, :-1][leaps].any()
    # In the end they hold four neighbouring layers again.
    steps = np.diff(np.sort(np.log2(hz[:, -1])))
    assert steps == approx(np.full(3, steps[0]), abs=1e-5)


def test_a_change_of_interval_takes_every_gain_to_0_and_back():
    hz, gain, _ = voices(5, "-position 0 0", 1, [(0.5, "interval 7")])
    assert not gain[:, sample_at(0.5):][:, 448].any()
    assert np.abs(np.diff(gain)).max() < 0.01
    d = np.arange(-2, 3) * 7 / 12
    assert hz[:, -1] == approx(440 * 2 ** d)
    assert gain[:, sample_at(0.5) + 900] == approx(model.gauss(d, 8))


def test_after_a_jump_of_the_bell_the_gains_are_back_within_two_blocks():
    hz, gain, _ = voices(3, "-position 0 0", 1, [(0.5, "brightness 3 0")])
    after = sample_at(0.5) + 128
    assert gain[:, after] == approx(
        model.gauss(np.log2(hz[:, after] / 440) - 3, 8))
    assert peak(gain) <= 1


@pytest.mark.parametrize("message", ["wave saw", "sample a"])
def test_a_wave_is_refused_with_the_reason(message):
    patch = Patch()
    patch.send(0, message, patch.obj("shepard~ -layer 0 2"))
    error, = patch.run(0.01, quiet=False).console
    assert "-layer, which makes no sound" in error


def test_the_control_outlet_tells_of_the_cycle_and_of_its_own_layer():
    patch = Patch()
    voice = patch.obj("shepard~ -layer 1 3 -position 0.9 -amp 0.5 1")
    patch.listen((voice, 3))
    patch.send(0, "status", voice)
    take = patch.run(0.2)
    assert take.heard("freqs")[0][1] == approx([440 * 2 ** -0.1], rel=1e-5)
    assert take.heard("gains")[0][1] == approx([model.gauss(0.1, 8)], rel=1e-5)
    assert len(take.heard("cycle")) == 1
