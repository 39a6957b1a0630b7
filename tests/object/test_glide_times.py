"""A second number is a change's own glide time."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import record, sample_at
from measure import above_db, null_db

FRAMES, START = 88200, sample_at(0.5)
ALONG = model.glide(FRAMES, 0, 1, START, 0.7 * 44100)


@pytest.mark.parametrize("message, settings", [
    ("rate -1", {"rate": -ALONG}), ("base 880", {"base": 440 * 2 ** ALONG}),
    ("brightness -2", {"brightness": -2 * ALONG}),
    ("spread 0.75", {"spread": 0.25 + ALONG / 2}),
    ("position 0.25", {"shift": np.r_[0, ALONG[:-1]] / 4}),
    ("note 65", {"shift": -np.r_[0, ALONG[:-1]] / 3})],
    ids=lambda value: str(value)[:12])
def test_it_follows_a_straight_line_to_the_sample(message, settings):
    take = record("-ch 3 -position 0 0", 2, [(0.5, f"{message} 700")])
    wanted = model.ring(FRAMES, 3, **{"rate": 0, "position": 0, **settings})
    assert null_db(take.channels, wanted, low=200, high=8000) < -90


def test_octaves_arrives_on_time():
    asks = [(0.5 + 0.7 + blocks * 64 / 44100, "status") for blocks in (-1, 1)]
    take = record("", 2, [(0.5, "octaves 2 700"), *asks])
    early, late = (values[0] for _, values in take.heard("octaves"))
    assert early > late == 2


@pytest.mark.parametrize("flags", ["0", "-wave saw 0"])
def test_amp_fades_for_its_own_time_and_smooth_stays(flags):
    sound = record(flags, 2, [(0.5, "amp 0 700"), (1.5, "amp 1")]).sound
    amp = 1 - ALONG + model.glide(FRAMES, 0, 1, sample_at(1.5), 882)
    errors = sound - record(flags).sound * amp
    # After a silence, the filter that waves pass through has to fill.
    errors[sample_at(1.5):][:28 * ("wave" in flags)] = 0
    assert np.abs(errors).max() < 1e-5


def test_it_glides_even_if_it_comes_before_the_first_block():
    sound = record("0", 1, [(0, "amp 0, amp 1 500")]).sound
    amp = model.glide(44100, 0, 1, 0, 22050)
    assert sound == approx(record("0", 1).sound * amp, abs=1e-5)


@pytest.mark.parametrize("time", [0, 0.5])
def test_a_jump_and_a_glide_may_come_together(time):
    take = record("0", 2, [(time, "position 0.1 0, position 0.3 1000"),
                           (time + 0.5, "status")])
    assert take.heard("position")[0][1] == approx([0.2], abs=1e-3)


@pytest.mark.parametrize("again", ["amp 0 20", "amp 0"])
def test_the_same_value_with_another_time_is_a_new_glide(again):
    sound = record("", 1, [(0.1, "amp 0 9000"), (0.5, again)]).sound
    assert sound[START + 800] != 0 and not sound[START + 882:].any()


def test_an_hours_glide_lasts_across_a_change_of_sample_rate():
    take = record("0", 37, [(0, "octaves 8, octaves 9 1e9"), (36, "status")],
                  block="block~ 256 1 4", frames=64)
    assert take.heard("octaves")[0][1] == approx([8.01], abs=1e-4)


def test_a_rate_with_no_glide_lands_on_the_beat_with_no_click():
    take = record("0.5 220 3", 8.5, [(0.5, "rate 0.13333333 0, position 0")])
    assert take.heard("cycle")[-1][0] == approx(START + 7.5 * 44100, abs=64.5)
    assert above_db(take.sound[:60000], 6000) < -100
