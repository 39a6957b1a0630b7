"""Intervals and envelopes."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import record, sample_at
from engine import kernels
from measure import above_db, db, null_db, partials, peak

INTERVALS = [1, 7, 12, 19.02, 48]
SHAPES = {"hill": [0, 0.2, 1, 0.5, 0], "flat": [1, 1]}


@pytest.mark.parametrize("interval", INTERVALS)
def test_layers_lie_an_interval_apart(interval):
    hz, _ = partials(record(f"-interval {interval} 0", 4).sound)
    hz = hz[hz > 100]
    assert len(hz) >= 2
    assert 12 * np.diff(np.log2(hz)) == approx(interval, abs=1e-3)


@pytest.mark.parametrize("rate", [0.5, -0.5])
@pytest.mark.parametrize("interval", INTERVALS)
def test_every_interval_nulls_across_its_wraps(interval, rate):
    start, interval = 0.5 + 0.75 * rate, float(np.float32(interval))
    sound = record(f"-interval {interval} -position {start} {rate}").sound
    wanted = model.tone(88200, rate=rate, interval=interval, position=start)
    assert null_db(sound, wanted) < -110


@pytest.mark.parametrize("kernel", kernels())
def test_every_kernel_nulls_at_another_interval(kernel):
    sound = record("-interval 5", block="block~ 2", kernel=kernel).sound
    assert null_db(sound, model.tone(88200, interval=5)) < -110


@pytest.mark.parametrize("rate", [1, -1])
@pytest.mark.parametrize("interval", INTERVALS)
def test_the_wrap_has_no_seam(interval, rate):
    take = record(f"-interval {interval} {rate} 110 4", 9)
    assert len(take.heard("cycle")) >= 2
    assert above_db(take.sound, 6000) < -100 and peak(take.sound) <= 1


@pytest.mark.parametrize("changes", [
    ["interval 7"], ["interval 1"], ["interval 48"], ["envelope cosine"],
    ["envelope array hill"], ["envelope array flat", "interval 5"],
    [f"interval {12 + i / 3}" for i in range(40)]], ids=lambda c: c[-1])
def test_changing_shape_makes_no_click(changes):
    messages = [(1 + i * 0.005, text) for i, text in enumerate(changes)]
    sound = record("0.5 220 3", 2, messages, tables=SHAPES).sound
    assert above_db(sound, 6000) < -90 and peak(sound) <= 1


def test_the_last_of_many_quick_changes_is_the_one_that_stays():
    messages = [(0.1 + i * 0.003, f"interval {i + 1}") for i in range(9)]
    hz, _ = partials(record("0", 3, messages, start=0.5).sound)
    assert 12 * np.diff(np.log2(hz[hz > 100])) == approx(9, abs=1e-3)


def test_back_at_12_and_gauss_the_peak_is_within_1_db_again():
    messages = [(0.3, "interval 7, envelope cosine"),
                (2, "interval 12"), (2.5, "envelope gauss")]
    sound = record("", 5, messages).sound
    assert peak(sound) <= 1 and db(peak(sound[sample_at(3):])) > -1


def test_the_cosine_envelope_gives_the_tritone_paradox_levels():
    hz, levels = partials(record("-envelope cosine -position 0 0 440 6").sound)
    assert hz == approx([110, 220, 440, 880, 1760], rel=1e-6)
    assert levels * 3 == approx([0.25, 0.75, 1, 0.75, 0.25], rel=1e-3)


def test_the_cosine_envelope_nulls():
    sound = record("-envelope cosine 0.5 440 6").sound
    wanted = model.tone(88200, octaves=6, envelope=model.cosine)
    assert null_db(sound, wanted) < -110


def with_array(points, messages=(), arguments="-position 0 0 440 8", **more):
    return record(arguments, 1, [(0, "envelope array a"), *messages],
                  tables={"a": points}, **more)


@pytest.mark.parametrize("size", [9, 100, 513, 20001])
def test_an_array_is_spread_over_the_octaves(size):
    points = 5 * np.interp(np.linspace(-4, 4, size), [-4, 4], [1, 0.2])
    hz, levels = partials(with_array(points).sound)
    assert hz == approx(440 * 2.0 ** np.arange(-3, 4), rel=1e-5)
    assert levels / levels[0] * 0.9 == approx(np.arange(9, 2, -1) / 10,
                                              rel=2e-3)


def test_an_array_fades_at_its_ends():
    take = record("0.5 220 3", 5, [(0, "envelope array flat")], tables=SHAPES)
    assert above_db(take.sound, 1500) < -100 and peak(take.sound) <= 1


def test_negative_and_non_finite_points_count_as_0():
    spoilt = [1, -3, np.nan, 1, np.inf, 0.5, -np.inf, 1, 1]
    assert np.array_equal(with_array(spoilt).sound,
                          with_array([1, 0, 0, 1, 0, 0.5, 0, 1, 1]).sound)


def test_an_array_of_zeros_is_silent():
    assert not with_array(np.zeros(50)).sound.any()


@pytest.mark.parametrize("name, error", [
    ("nowhere", "nowhere: no such array"), ("one", "2 points or more"),
    ("emptied", "2 points or more")])
def test_a_useless_array_gets_an_error_and_changes_nothing(name, error):
    sent = [(0.1, "; emptied resize 0"), (0.2, f"envelope array {name}")]
    take = record("", 0.5, sent, tables={"one": [1], "emptied": [1, 1]},
                  quiet=False)
    assert len(take.console) == 1 and error in take.console[0]
    assert np.array_equal(take.sound, record("", 0.5).sound)


def test_the_array_is_copied_so_it_may_change_or_go():
    make = ("; pd-test obj 0 0 pd scratch; pd-scratch obj 0 0 table a 9;"
            " a 0 0 1 1 1 0.5 1 1 1 0")
    start = [(0.1, make), (0.2, "envelope array a")]
    later = [(0.21, "; a const 0; a resize 3"), (0.4, "; pd-scratch clear")]
    sound = record("", 1, start + later).sound
    assert np.array_equal(sound, record("", 1, start).sound)
    assert not np.array_equal(sound, record("", 1).sound)
