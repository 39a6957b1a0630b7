"""Days of sound. SOAK=short plays an hour in Pd and a day in the engine."""
import ctypes
import os
from fractions import Fraction

import numpy as np
import pytest

import memory
from batch import Patch, sample_at
from engine import library
from measure import between_layers_db, cents_off, db, partials, peak

SHORT = os.environ.get("SOAK") == "short"
PD_HOURS, ENGINE_DAYS = (1, 1) if SHORT else (28, 30)
FS = 44100
LOOK = 8  # seconds, about three cycles
# Its cycle is no whole number of samples, so every wrap falls differently.
RATE = float(np.float32(0.37))


def layer_hz(rate, samples):
    return 440 * 2 ** (0.5 + float(Fraction(rate) * samples / FS % 1))


def check(rate, first, last, start, stopped):
    """`last` begins at sample `start`; the tone stood still after it."""
    hz, _ = partials(stopped)
    cents = np.abs(cents_off(hz[hz > 100], layer_hz(rate, start + len(last))))
    floors = [between_layers_db(sound, layer_hz(rate, at), rate)
              for sound, at in ((first, 0), (last, start))]
    level = db(peak(last) / peak(first))
    print(f"\nrate {rate:+.2f}, {start / FS / 3600:.0f} h: {cents.max():.5f} "
          f"cent, level {level:+.4f} dB, floor {floors[0]:.1f} dB, "
          f"then {floors[1]:.1f} dB")
    assert cents.max() < 1 and abs(level) < 0.01
    assert max(floors) < -110 and floors[1] < floors[0] + 1


def in_pd(rate, start):
    patch, takes = Patch(), []
    tone = patch.obj(f"shepard~ -smooth 0 {rate!r}")
    patch.tap(tone)
    patch.send(start + LOOK, "static", tone)
    used = memory.measure(lambda env: takes.append(
        patch.run(start + LOOK + 1, start, env=env)))
    moving = sample_at(start + LOOK) - sample_at(start)
    return takes[0].sound[:moving], takes[0].sound[moving:], used


@pytest.mark.parametrize("rate", [RATE, -RATE])
def test_hours_in_pd(rate):
    first, _, _ = in_pd(rate, 0)
    _, _, before = in_pd(rate, 60)
    last, stopped, after = in_pd(rate, PD_HOURS * 3600)
    check(rate, first, last, sample_at(PD_HOURS * 3600), stopped)
    assert after.heap_at_exit <= before.heap_at_exit + 256
    assert after.most_resident < before.most_resident + (1 << 20)


@pytest.mark.parametrize("rate", [RATE, -RATE])
def test_days_in_the_engine(rate):
    engine = library()
    tone = ctypes.c_void_p(engine.shepard_new(ctypes.c_double(FS), 1))
    samples = np.zeros(LOOK * FS, np.float32)
    output = ctypes.c_void_p(samples.ctypes.data)

    def set_(name, value):
        engine.shepard_set(tone, engine.shepard_setting_named(name),
                           ctypes.c_double(value))

    def play():
        engine.shepard_render(tone, None, ctypes.byref(output),
                              ctypes.c_size_t(len(samples)))
        return samples

    set_(b"smooth", 0)
    set_(b"rate", rate)
    first = play().copy()
    looks = ENGINE_DAYS * 86400 // LOOK
    for _ in range(looks - 1):
        play()
    last = play().copy()
    set_(b"rate", 0)
    check(rate, first, last, looks * len(samples), play())
    engine.shepard_free(tone)
