"""Waves and samples: nothing aliases, nothing is dull, and the peak holds."""
import numpy as np
import pytest
from pytest import approx

import model
import recordings
from batch import Patch, record, sample_at
from engine import kernels
from measure import (FRAME, above_db, between_layers_db, db, frame_levels,
                     level_at, loudest_hz, null_db, peak, rest_db, spectrum)
from model import ONE_LAYER

DELAY = 14  # samples, of the filter that waves pass through
NOISE = np.random.default_rng(1).normal(size=5001)


def cycles(count, length):
    return np.sin(2 * np.pi * np.multiply.outer(count, np.arange(length))
                  / length)


def assert_partials(sound, hz, levels, fs=44100, rest=-90):
    """Flat up to 16 kHz, and nothing but the partials that fit."""
    kept = (hz <= 16000) & (levels > 0)
    errors = db(np.array([level_at(sound, f, fs) for f in hz[kept]])
                / levels[kept])
    assert np.ptp(errors) < 0.5
    assert rest_db(sound, hz[(hz < fs / 2) & (levels > 0)], fs) < rest
    return errors.mean()


@pytest.mark.parametrize("hz, fs", [
    (55, 44100), (171.3, 44100), (344.6, 44100), (1234, 44100), (5000, 44100),
    (2756, 48000), (440, 96000)])
@pytest.mark.parametrize("wave", ["saw", "square", "triangle"])
def test_a_wave_has_its_harmonics_and_nothing_else(wave, hz, fs):
    sound = record(f"-wave {wave} {ONE_LAYER.format(hz)}", 0.7, start=0.1,
                   fs=fs).sound
    levels = model.harmonics(wave, 1000)
    assert_partials(sound, hz * np.arange(1, 1001), levels, fs)


@pytest.mark.parametrize("length", [30011, 32768, 1501])
def test_a_sample_is_flat_and_clean_at_every_speed(length):
    counts = np.unique(np.round(
        length * np.r_[np.geomspace(0.001, 0.48, 12), 0.18, 0.36]))
    speeds = [1 / 16, 0.3, 0.5, 0.99, 1, 1.37, 2.01, 7.7, 16, 45, 64]
    patch = Patch()
    patch.table("loop", cycles(counts, length).sum(axis=0))
    for speed in speeds:
        tone = patch.obj("shepard~ " + ONE_LAYER.format(1000))
        patch.send(0, f"sample loop {1000 / speed}", tone)
        patch.tap(tone)
    gains = [assert_partials(sound, counts / length * 44100 * speed,
                             np.ones(len(counts)), rest=-85) if speed >= 1
             else assert_slow_partials(sound, counts / length * 44100 * speed)
             for sound, speed in zip(patch.run(2, 0.1).channels, speeds)]
    assert np.ptp(gains) < 0.1


def assert_slow_partials(sound, hz):
    """The lowest lie too close together to be told apart."""
    assert rest_db(sound, hz) < -85
    levels = db(np.array([level_at(sound, f) for f in hz[hz > 30]]))
    assert np.ptp(levels[hz[hz > 30] <= 16000]) < 0.5
    return levels[0]


@pytest.mark.parametrize("length", [2, 3, 5, 64, 2048])
def test_a_short_cycle_keeps_its_highest_harmonic(length):
    top = length // 2
    cycle = np.cos(2 * np.pi * top * np.arange(length) / length)
    hz = 21 if top > 100 else 300
    sound = record(ONE_LAYER.format(hz), 0.6, [(0, "wave array cycle")],
                   tables={"cycle": cycle}, start=0.1, fs=96000).sound
    assert rest_db(sound, [top * hz], 96000) < -90


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("rate", [0.5, -0.5])
@pytest.mark.parametrize("count", [100, 3001])
def test_a_gliding_sine_leaves_nothing_between_the_layers(count, rate, kernel):
    sound = record(f"-position 0 {rate}", 2.5, [(0, "sample loop")],
                   tables={"loop": cycles(count, 10007)}, kernel=kernel).sound
    assert between_layers_db(sound, count / 10007 * 44100, rate) < -90


@pytest.mark.parametrize("flags", ["", "-ch 2 -spread 0"])
@pytest.mark.parametrize("rate", [0.5, -0.5])
def test_a_bright_layer_climbs_with_no_click(flags, rate):
    """Nothing of a saw lies below its fundamental."""
    sound = record(f"{flags} -wave saw -envelope cosine {rate} 4000 3").sound
    below = np.fft.rfftfreq(FRAME, 1 / 44100) < 1000
    assert db(frame_levels(sound)[:, below].max()) < -85


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("flags, settings, block", [
    ("", {}, 64), ("", {}, 1), ("-interval 7", {"interval": 7}, 1024),
    ("-envelope cosine", {"envelope": model.cosine}, 64),
    ("-ch 3", {"speakers": 3}, 64), ("-ch 20", {"speakers": 20}, 64)])
def test_a_cycle_of_sine_plays_the_model(flags, settings, block, kernel):
    take = record(f"{flags} 0.5 300 3", 0.6, [(0, "wave array cycle")],
                  tables={"cycle": cycles(1, 100)}, kernel=kernel,
                  block=f"block~ {block}")
    wanted = (model.ring if "speakers" in settings else model.tone)(
        take.sound.size - DELAY, base=300, octaves=3, **settings)
    # The filter's passband ripples by half a percent.
    assert null_db(take.channels[:, DELAY:], np.atleast_2d(wanted)) < -48


def test_fm_of_a_wave_has_its_bessel_levels():
    base = 4000 + 300 * np.cos(2 * np.pi * 200 * np.arange(60000) / 44100)
    sound = record("-wave square 0 4000 1", 1, signals={1: base}).sound
    levels = np.array([level_at(sound, 4000 + 200 * i) for i in range(-4, 5)])
    assert levels / np.linalg.norm(levels) == approx(
        [abs(model.bessel(i, 1.5)) for i in range(-4, 5)], abs=0.005)


def test_a_wave_steps_through_a_scale():
    sound = record("-wave triangle -scale 0 7 -position 0 1 440 2", 0.7).sound
    assert loudest_hz(sound[14000:]) == approx(model.note_hz(64), rel=1e-4)


@pytest.mark.parametrize("again", ["sample click", "reset"])
def test_all_layers_start_at_the_loops_first_point(again):
    click = np.r_[np.zeros(800), np.hanning(401), np.zeros(30000)]
    sound = record("-smooth 0 -envelope cosine -position 0 0 440 4", 0.6,
                   [(0, "sample click"), (0.5, again)],
                   tables={"click": click}).sound
    for start in (0, sample_at(0.5)):
        for wanted in (500, 1000, 2000):
            part = sound[start + DELAY + wanted - 200:][:400]
            assert part.argmax() == approx(200, abs=1.5)


@pytest.mark.parametrize("before, after", [
    ("wave sine", "wave array a"), ("wave array a", "wave sine"),
    ("wave array a", "sample b"), ("sample b", "sample b 300"),
    ("sample b", "interval 7")])
def test_a_change_of_sound_makes_no_click(before, after):
    tables = {"a": cycles([1, 2], 64).sum(axis=0), "b": cycles(10, 1001)}
    sound = record("0.5 220 2", 1, [(0, before), (0.5, after)],
                   tables=tables).sound
    assert above_db(sound, 8000) < -85


def test_only_the_arrays_shape_counts():
    def play(points):
        return record("", 0.3, [(0, "sample a")], tables={"a": points}).sound
    holes = np.arange(len(NOISE)) % 100 == 0
    plain = play(np.where(holes, 0, NOISE))
    assert play(np.where(holes, 0, NOISE) * 1e30) == approx(plain, abs=1e-5)
    assert play(np.where(holes, 0, NOISE) + 9) == approx(plain, abs=1e-5)
    assert np.array_equal(play(np.where(holes, np.nan, NOISE)), plain)
    assert plain.any() and not play(np.full(100, 0.3)).any()


def test_a_fade_hides_the_seam_and_shortens_the_loop():
    def play(fade_ms):
        return record(ONE_LAYER.format(440), 1,
                      [(0, f"sample a 440 {fade_ms}")],
                      tables={"a": np.sin(np.arange(10000) / 10)}).sound
    faded = play(50)
    assert above_db(faded, 5000) < -90 < -70 < above_db(play(0), 5000)
    assert faded[7795 + 99:][:7795] == approx(faded[99:][:7795], abs=1e-4)
    assert np.array_equal(play(1e9), play(5000 / 44.1))


def test_the_peak_never_passes_amp_for_any_array():
    """Signs that follow a low-pass filter's taps overshoot most."""
    patch, n = Patch(), np.arange(-200, 201)
    arrays = [np.sign(np.sinc(n * cutoff)) for cutoff in (0.97, 0.86, 0.43)]
    arrays += [np.sign(NOISE), [1, -1], [1, 1, -1, -1], recordings.read(
        recordings.BELL)]
    for i, points in enumerate(arrays):
        patch.table(f"a{i}", points)
        for arguments in ("-interval 48 0.3 440 1", "0.3", "9 440 32"):
            tone = patch.obj(f"shepard~ -amp 0.5 -position 0 {arguments}")
            patch.send(0, f"sample a{i}", tone)
            patch.tap(tone)
    assert 0.25 < peak(patch.run(1.5).channels) <= 0.5


def test_a_sample_keeps_its_speed_in_an_upsampled_subpatch():
    sound = record(ONE_LAYER.format(440), 0.5, [(0, "sample a")],
                   tables={"a": cycles(10, 441)}, block="block~ 128 1 2").sound
    assert loudest_hz(sound, 88200) == approx(1000, rel=1e-4)


@pytest.mark.parametrize("message", ["sample a", "wave array a"])
@pytest.mark.parametrize("size", [1, 2 ** 22 + 1])
def test_an_array_of_the_wrong_size_gets_one_error(message, size):
    patch = Patch()
    patch.obj(f"table a {size}")
    tone = patch.obj("shepard~")
    patch.send(0.1, message, tone)
    patch.tap(tone)
    take = patch.run(0.3, quiet=False)
    error, = take.console
    assert "2 to 4194304 points" in error
    assert np.array_equal(take.sound, record("", 0.3).sound)


def test_resizing_or_deleting_the_array_does_no_harm():
    def play(*messages):
        patch, inner = Patch(), Patch()
        inner.obj("table a 999")
        patch.subpatch("arrays", inner)
        tone = patch.obj("shepard~")
        patch.send(0, "; a 5 1 -1 3")
        patch.send(0.05, "sample a", tone)
        for time, message in zip((0.1, 0.2), messages):
            patch.send(time, message)
        patch.tap(tone)
        return patch.run(0.4).sound
    assert np.array_equal(play("; a resize 3", "; pd-arrays clear"), play())


def test_an_array_that_has_changed_is_prepared_anew():
    sound = record(ONE_LAYER.format(440), 1,
                   [(0, "wave array a"), (0.2, "; a 0 1 -1 1 -1"),
                    (0.3, "wave array a")],
                   tables={"a": [0, 1, 0, -1]}, start=0.5).sound
    assert np.abs(spectrum(sound)).argmax() == 880 // 2


def test_a_saws_harmonics_add_to_the_layers_above():
    sound = record("-wave saw -position 0 0", 1).sound
    below = np.arange(5)
    wanted = [(model.gauss(top - below, 8) / 2 ** below).sum()
              for top in (0, 3)]
    wanted[1] += (model.gauss(-2 - below[:3], 8) / 32 / 2 ** below[:3]).sum()
    assert level_at(sound, 440) / level_at(sound, 3520) == approx(
        wanted[0] / wanted[1], rel=0.02)


@pytest.mark.parametrize("message", ["wave array a", "freeze a"])
@pytest.mark.parametrize("table, harmonics", [
    ("sinesum 512 1", [1]), ("cosinesum 64 0 1 0 0.5", [1, 3]),
    ("sinesum 4096 1 0.5", [1, 2])])
def test_the_guard_points_of_a_pd_table_are_dropped(table, harmonics, message):
    sound = record(ONE_LAYER.format(300), 0.6,
                   [(0, f"; a {table}"), (0.01, message)],
                   tables={"a": [0, 1]}, start=0.2).sound
    assert rest_db(sound, 300 * np.array(harmonics)) < -90


def test_an_array_of_that_size_whose_ends_differ_plays_whole():
    sound = record(ONE_LAYER.format(300), 0.6, [(0, "wave array a")],
                   tables={"a": cycles(1, 515)}, start=0.2).sound
    assert rest_db(sound, [300]) < -90
