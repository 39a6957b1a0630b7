"""DSP off and on, reset, edits, and the places where a patch may put it."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import Patch, record, sample_at
from measure import loudest_hz, null_db

VOICE = """#N canvas 0 0 400 300 12;
#X obj 0 0 shepard~ 0 \\$1 1;
#X obj 0 0 outlet~;
#X connect 0 0 1 0;
"""


def test_switching_dsp_off_and_on_changes_no_sample():
    glide = [(0.49, "base 600")]
    pause = [(0.5, "; pd dsp 0"), (0.7, "; pd dsp 1")]
    paused = record("", 1.5, glide + pause, frames=44100).sound
    assert np.array_equal(paused, record("", 1, glide).sound)


def test_editing_the_patch_changes_no_sample():
    edits = [(0.5, "; pd-test obj 0 0 osc~ 100"), (0.6, "status")]
    assert np.array_equal(record("", 1, edits).sound, record("", 1).sound)


def test_a_switched_off_subpatch_waits():
    patch = Patch()
    switch = patch.obj("switch~")
    patch.tap(patch.obj("shepard~"))
    for seconds, state in ((0, 1), (0.3, 0), (0.6, 1)):
        patch.send(seconds, state, switch)
    assert np.array_equal(patch.run(1.5, frames=44100).sound,
                          record("", 1).sound)


def test_phase_lasts_across_a_change_of_sample_rate():
    patch = Patch()
    block = patch.obj("block~ 64 1 1")
    patch.tap(patch.obj("shepard~ 0 440 1"))
    patch.send(0.5, "set 128 1 2", block)
    sound = patch.run(1).sound
    step = np.where(np.arange(44100) < sample_at(0.5), 440, 220) / 44100
    assert sound == approx(np.sin(2 * np.pi * np.cumsum(step)), abs=2e-3)


def test_reset_repeats_the_start():
    sound = record("", 2, [(1, "reset")]).sound
    assert np.array_equal(sound[sample_at(1):][:40000], sound[:40000])


@pytest.mark.parametrize("messages, arguments", [
    ("-1 300 7, amp 0.5", "-amp 0.5 -1 300 7"),
    ("note 62, steps 5", "-note 62 -steps 5"),
    ("interval 7, envelope cosine", "-interval 7 -envelope cosine")])
def test_reset_gives_a_new_object_with_the_present_settings(
        messages, arguments):
    take = record("", 2, [(0.99, messages), (1, "reset")], start=1)
    assert np.array_equal(take.sound, record(arguments, 1).sound)


def test_two_instances_are_independent():
    patch = Patch()
    left, right = patch.obj("shepard~"), patch.obj("shepard~ -1 200 5")
    patch.tap(left)
    patch.send(0.5, "base 900, interval 7, steps 3, reset", right)
    assert np.array_equal(patch.run(1).sound, record("", 1).sound)


def test_an_output_may_share_an_inputs_buffer():
    """Pd reuses the buffer of an input that nothing else reads."""
    base = 440 + 100 * np.sin(np.arange(60000) / 300)
    sounds = []
    for shared in (True, False):
        patch = Patch()
        tone, source = patch.obj("shepard~"), patch.signal(base)
        for inlet, scale in enumerate((0.001, 1, 0.02)):
            scaled = patch.obj(f"*~ {scale}", source)
            patch.connect(scaled, (tone, inlet))
            if not shared:
                patch.connect(scaled, (patch.obj("*~", tone), 1))
        patch.tap(tone)
        sounds.append(patch.run(1).sound)
    assert sounds[0].any() and np.array_equal(*sounds)


def test_it_plays_inside_clone():
    patch = Patch()
    patch.tap(patch.obj("clone -s 1000 voice 3"))
    wanted = sum(model.tone(88200, rate=0, base=hz, octaves=1)
                 for hz in (1000, 1001, 1002))
    assert null_db(patch.run(2, beside={"voice": VOICE}).sound, wanted) < -110


def test_unfilled_dollar_arguments_mean_the_defaults():
    patch = Patch()
    patch.tap(patch.obj("voice"))
    sound = patch.run(1, beside={"voice": VOICE}).sound
    assert loudest_hz(sound) == approx(440)
