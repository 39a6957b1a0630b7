"""Bad numbers, messages and arguments, in the build that users get."""
import numpy as np
import pytest

from batch import Patch, record, sample_at
from engine import kernels
from measure import peak

INLETS = ["rate", "base", "octaves"]
RANGES = {"rate": (-100, 100), "base": (1, 24000), "octaves": (1, 32),
          "amp": (0, 1), "smooth": (0, 10000), "steps": (0, 128),
          "interval": (1, 48), "spread": (-4, 4), "brightness": (-8, 8)}
GOOD = [0.25, 300, 6]


def play(messages=(), arguments="", **options):
    return record(arguments, 0.5, messages, **options).channels


@pytest.mark.parametrize("value", ["nan", "inf", "-inf"])
def test_a_float_that_is_not_finite_changes_nothing(value):
    names = [*RANGES, "position", "note", "scale 0 4"]
    messages = [(0.1, value, inlet) for inlet in range(3)]
    messages += [(0.2, f"{name} {value}") for name in names]
    messages += [(0.3, f"{value} {value} {value}")]
    assert np.array_equal(play(messages, "-ch 2"), play([], "-ch 2"))


def test_rising_after_nan_has_the_last_good_speed():
    assert np.array_equal(play([(0.1, "nan"), (0.2, "falling")]),
                          play([(0.2, "falling")]))


@pytest.mark.parametrize("name", RANGES)
@pytest.mark.parametrize("value, end", [(-1e30, 0), (1e30, 1)])
def test_a_message_out_of_range_is_clamped(name, value, end):
    def after(number):
        return play([(0.1, f"{name} {number}"), (0.2, "base 500")], "-ch 2")
    assert np.array_equal(after(value), after(RANGES[name][end]))


@pytest.mark.parametrize("inlet", range(3))
@pytest.mark.parametrize("value", [0, -1000, 1e30, 1e-40])
def test_a_float_out_of_range_is_clamped_and_the_sound_recovers(inlet, value):
    def after(number):
        return play([(0.1, number, inlet), (0.2, GOOD[inlet], inlet)])
    sound = after(value)
    clamped = np.clip(round(value), *RANGES[INLETS[inlet]])
    assert np.array_equal(sound, after(clamped))
    assert 0.85 < peak(sound[:, sample_at(0.3):]) <= 1


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("inlet", range(3))
def test_bad_samples_in_a_signal_hold_or_clamp(inlet, kernel):
    random = np.random.default_rng(inlet)
    signal = GOOD[inlet] * (1 + 0.2 * np.sin(np.arange(40000) / 500))
    spoilt = random.integers(1, 15000, 300)
    signal[spoilt] = random.choice(
        [np.nan, np.inf, -np.inf, 0, -1e30, 1e30], len(spoilt))
    finite = np.isfinite(signal)
    last_good = np.maximum.accumulate(np.arange(len(signal)) * finite)
    mended = np.clip(signal[last_good], *RANGES[INLETS[inlet]])
    sound = play(signals={inlet: signal}, kernel=kernel)
    assert np.array_equal(sound, play(signals={inlet: mended}, kernel=kernel))
    assert 0.85 < peak(sound[:, 16000:]) and peak(sound) <= 1


@pytest.mark.parametrize("inlet", range(3))
def test_a_signal_of_nothing_but_nan_leaves_the_argument(inlet):
    assert np.array_equal(play(signals={inlet: np.full(40000, np.nan)}),
                          play())


@pytest.mark.parametrize("message", [
    "rate", "rate fast", "base 1 2 3", "amp 1 slow", "interval 7 100",
    "octaves x", "amp", "amp loud", "smooth",
    "rising 1", "static now", "reset 1", "status 1", "position", "note c",
    "steps 1 2", "scale 0 x", "scale" + " 1" * 129, "interval", "spread a",
    "envelope", "envelope square", "envelope 1", "envelope gauss 1",
    "envelope array", "envelope array 1", "bang", "symbol x", "list 1 x",
    "1 200 x", "wobble 3", "ch 2", "wave", "wave sawtooth", "wave 1",
    "wave saw 1", "wave array", "wave array nothing", "sample", "sample 1",
    "sample nothing", "sample a b", "sample a 1 2 3 4", "freeze",
    "freeze 1", "freeze nothing", "freeze a b", "freeze a 1 2", "level",
    "level 1", "level loud", "level even 1"],
    ids=lambda text: text[:20])
def test_a_malformed_message_gets_one_error_and_changes_nothing(message):
    take = record("", 0.5, [(0.1, message)], quiet=False)
    error, = take.console
    assert "shepard~" in error and "expected" in error
    assert np.array_equal(take.channels, play()) and not take.said


@pytest.mark.parametrize("arguments", [
    "fast", "0.5 x", "1 2 3 4", "-amp", "-amp x", "-amp -smooth 5", "-wobble",
    "-rate 1", "0.5 -amp 1", "-ch", "-ch x", "-envelope", "-envelope 3",
    "-envelope array a", "-scale 0 x", "-", "-wave", "-wave x",
    "-wave array a", "-sample a", "-layer", "-layer 1", "-layer 0 x",
    "-layer 2 2", "-layer -1 2", "-layer 0.5 2", "-layer 0 0", "-layer 0 129",
    "-layer 0 2 -ch 2", "-mc -layer 0 2", "-layer 0 2 -wave saw",
    "-layer 0 2 -layer 1 2", "0.5 -layer 0 2", "-level", "-level 1",
    "-layer 0 2 -level even", "-freeze a"])
def test_a_malformed_argument_gets_one_error_and_no_object(arguments):
    patch = Patch()
    patch.obj(f"shepard~ {arguments}")
    console = patch.run(0.01, quiet=False).console
    assert sum("expected" in line for line in console) == 1
    assert any("couldn't create" in line for line in console)


@pytest.mark.parametrize("arguments, same", [
    ("0.5 0 0", ""), ("1000 -5 99", "100 1 32"), ("-amp 7 -smooth -1", ""),
    ("-scale 0 4 7 -- 2 300", "-scale 0 4 7 -amp 1 2 300")])
def test_odd_arguments_mean_what_they_should(arguments, same):
    assert np.array_equal(play([], arguments), play([], same))


def test_an_unknown_kernel_is_reported():
    error, = record("", 0.1, kernel="mmx", quiet=False).console
    assert "no kernel 'mmx'" in error
