"""Days of sound. SOAK=short plays an hour in Pd and a day in the engine,
or four hours of a sample or frozen sound, and freezes for 100 s."""
import os
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

import memory
import recordings
import rise
from batch import Patch, sample_at
from engine import Engine, excerpt_of, library, new_frozen, new_wave
from measure import (between_layers_db, cents_off, db, null_db, partials, peak,
                     rms_db)
from notes import note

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
    tone = Engine(FS)
    tone.set(smooth=0, rate=rate)
    first = tone.play(LOOK * FS).copy()
    looks = ENGINE_DAYS * 86400 // LOOK
    for _ in range(looks - 1):
        tone.play(LOOK * FS)
    last = tone.play(LOOK * FS).copy()
    tone.set(rate=0)
    check(rate, first, last, looks * LOOK * FS, tone.play(LOOK * FS))
    tone.free()


@pytest.mark.parametrize("rate", [RATE, -RATE])
def test_the_layers_of_a_loop_keep_their_beats_together(rate):
    """The loop has one beat. At the end two layers sound, and every second
    beat of the faster must fall on one of the slower."""
    engine, length = library(), 44101
    points = np.zeros(length, np.float32)
    points[:101] = np.hanning(101)
    points = np.roll(points, -50)
    wave, tone = new_wave(points), Engine(FS)
    tone.set_sample(wave, FS)
    tone.set(smooth=0, rate=rate)
    for _ in range(ENGINE_DAYS * 86400 // LOOK // (6 if SHORT else 1)):
        tone.play(LOOK * FS)
    engine.shepard_set_envelope(tone.handle, 1)
    tone.set(rate=0, position=0.5, octaves=2)
    sound = tone.play(LOOK * FS)[FS:].astype(float)
    tone.free()
    engine.shepard_wave_free(wave)
    middle = sound[1:-1]
    tops = 1 + np.flatnonzero((middle > sound[:-2]) & (middle >= sound[2:])
                              & (middle > 0.25 * sound.max()))
    assert np.diff(tops) == approx(length / 2 ** 0.5, abs=1.5)
    heights = sorted([sound[tops[::2]].mean(), sound[tops[1::2]].mean()])
    assert heights[1] / heights[0] == approx(2, abs=0.02)


@pytest.mark.parametrize("rate", [RATE, -RATE])
def test_single_layers_are_still_in_step_after_a_day(rate):
    """Their sines still add up to the tone that one engine plays."""
    engines = [Engine(FS), *(Engine(FS, (i, 12)) for i in range(12))]
    for engine in engines:
        engine.set(rate=rate, octaves=3)
        for _ in range((1 if SHORT else 24) * 3600 // LOOK):
            engine.play(LOOK * FS)
    whole, *layers = (engine.play(FS).astype(float) for engine in engines)
    total = sum(gain * np.sin(2 * np.pi * phase) for _, gain, phase in layers)
    for engine in engines:
        engine.free()
    assert null_db(total, whole) < -90


@pytest.mark.parametrize("rate", [RATE, -RATE])
def test_a_frozen_sound_keeps_its_tuning_and_level(rate):
    engine, tone = library(), Engine(FS)
    wave = new_frozen(excerpt_of(note(200, [1, 0.5])))
    engine.shepard_set_wave(tone.handle, wave)
    tone.set(smooth=0, rate=rate)
    first = rms_db(tone.play(LOOK * FS))
    looks = (4 if SHORT else 72) * 3600 // LOOK
    for _ in range(looks - 2):
        tone.play(LOOK * FS)
    last = tone.play(LOOK * FS)
    assert rms_db(last) == approx(first, abs=0.05) and rise.swing(last) < 0.2
    tone.set(rate=0)
    hz, _ = partials(tone.play(LOOK * FS), floor_db=-40)
    tone.free()
    engine.shepard_wave_free(wave)
    assert cents_off(hz, layer_hz(rate, looks * LOOK * FS)) == approx(0, abs=1)


def freezing(seconds):
    """Freezes 100 times a second, each time at another onset, and half of
    them with formants. A dip of 9 dB
    is printed, which fails the run."""
    patch, takes = Patch(), []
    patch.table("a", recordings.read(recordings.BELL))
    tone = patch.obj("shepard~ -level even")
    metro = patch.obj("metro 10", patch.at(0))
    choice = patch.obj("moses 50000", patch.obj("random 99999", metro))
    for side, flags in enumerate(("", "-formants")):
        patch.connect(patch.msg(f"freeze {flags} a $1", (choice, side)), tone)
    patch.send(seconds, "stop", metro)
    patch.send(seconds + 0.005, "freeze a 123456", tone)
    patch.listen((tone, 1))
    quiet = patch.obj("moses 73", patch.obj("env~ 1024", tone))
    gate = patch.obj("spigot", quiet)
    patch.send(0.1, 1, (gate, 1))
    patch.obj("print gap", gate)
    used = memory.measure(lambda env: takes.append(
        patch.run(seconds + 0.5, env=env)))
    return takes[0].heard("frozen"), used


def test_100_freezes_a_second_leave_no_gap_and_take_no_more_memory():
    seconds = 100 if SHORT else 3600
    (_, before), (answers, after) = freezing(50), freezing(seconds)
    assert len(answers) == approx(10 * seconds, abs=3)
    assert answers[-1][1][0] == 123456
    assert after.heap_at_exit <= before.heap_at_exit + 4096
    assert after.most_resident < before.most_resident + (4 << 20)
