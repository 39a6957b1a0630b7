"""The root `auto` of a sample."""
import numpy as np
import pytest
from pytest import approx

from batch import record
from measure import loudest_hz
from notes import coloured_noise, note


@pytest.mark.parametrize("rate, wanted", [("", 300), ("0 88200", 600)])
def test_auto_is_the_pitch_that_a_plain_freeze_reports(rate, wanted):
    flag = "-rate 88200" * bool(rate)
    take = record("-envelope cosine -position 0 0 500 1", 0.4,
                  [(0, f"freeze {flag} a"), (0, f"sample a auto {rate}")],
                  tables={"a": note(300, [1, 0.3])})
    (_, (root,)), = take.heard("root")
    assert root == take.heard("frozen")[0][1][1] == approx(wanted, rel=1e-3)
    assert loudest_hz(take.sound) == approx(500, rel=1e-3)


@pytest.mark.parametrize("points", [coloured_noise(0), np.zeros(999)],
                         ids=["noise", "silence"])
def test_with_no_pitch_the_root_is_440_and_it_says_so(points):
    take = record("", 0.1, [(0, "sample a auto")], tables={"a": points},
                  quiet=False)
    line, = take.console
    assert take.heard("root")[0][1] == [440] and "a has no pitch" in line


@pytest.mark.parametrize("message", [
    "sample a automatic", "sample a auto fade", "sample a auto 0 0 0",
    "sample auto", "sample nowhere auto"])
def test_a_bad_message_is_one_error_and_no_root(message):
    take = record("", 0.1, [(0, message)], quiet=False,
                  tables={"a": note(300, [1])})
    assert len(take.console) == 1 and not take.heard("root")
