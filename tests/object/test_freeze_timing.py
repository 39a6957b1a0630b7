"""When a freeze is heard, and what may happen while it is prepared."""
import numpy as np
import pytest
from pytest import approx

import rise
from batch import Patch, record, sample_at
from measure import above_db, rms_db
from notes import note

TABLES = {name: note(hz, [1, 0.5, 0.3], 0.5)
          for name, hz in zip("abc", (200, 300, 400))}


def play(*messages, arguments="0.5 220 3", seconds=0.8):
    return record(arguments, seconds, messages, tables=TABLES)


def answers(take):
    return [(round(at / 44100, 2), round(hz))
            for at, (_, hz) in take.heard("frozen")]


def test_before_the_first_block_it_is_done_at_once():
    assert answers(play((0, "freeze a"), (0, "freeze b"))) == [(0, 200),
                                                               (0, 300)]


@pytest.mark.parametrize("message", ["freeze a", "wave noise"])
def test_later_the_old_sound_goes_on_for_100_ms_and_then_crossfades(message):
    sound = play((0.3, message)).sound
    changed = np.flatnonzero(sound != play().sound)[0]
    assert changed == approx(sample_at(0.3) + 4410, abs=64)
    assert above_db(sound, 12000) < -80


def test_noise_that_has_been_made_comes_at_once():
    before = [(0, "wave noise"), (0.1, "wave saw")]
    changed = play(*before, (0.3, "wave noise")).sound != play(*before).sound
    assert np.flatnonzero(changed)[0] == approx(sample_at(0.3), abs=64)


def test_one_that_comes_meanwhile_waits_and_the_latest_wins():
    take = play((0.1, "freeze a"), (0.12, "freeze b"), (0.14, "freeze c"))
    assert answers(take) == [(0.2, 200), (0.3, 400)]


@pytest.mark.parametrize("message", ["wave saw", "wave sine", "wave noise",
                                     "wave array a", "sample a"])
def test_wave_and_sample_cancel_both(message):
    take = play((0.1, "freeze a"), (0.11, "freeze b"), (0.15, message))
    assert not take.said[1:] and not answers(take)
    assert np.array_equal(take.sound, play((0.15, message)).sound)


def test_the_answer_may_bring_the_next_freeze():
    patch = Patch()
    patch.table("a", TABLES["a"])
    tone = patch.obj("shepard~ 0")
    patch.listen((tone, 1))
    patch.send(0.1, "freeze a", tone)
    patch.send(0, "freeze a", tone, patch.obj("route frozen", (tone, 1)))
    assert answers(patch.run(0.25)) == [(0.2, 200), (0.3, 200), (0.4, 200)]


def test_a_chain_of_freezes_may_begin_as_the_patch_opens():
    patch = Patch()
    patch.table("a", TABLES["a"])
    tone = patch.obj("shepard~ 0")
    patch.listen((tone, 1))
    patch.send(0, "freeze a", tone)
    patch.send(0, "freeze a", tone, patch.obj("route frozen", (tone, 1)))
    assert answers(patch.run(0.05)) == [(0, 200)] * 8 + [
        (0.1, 200), (0.2, 200)]


def test_a_slider_leaves_no_gap_and_two_runs_give_the_same_bytes():
    moves = [(0.01 * i, f"freeze {'abc'[i // 7 % 3]} {i * 99}")
             for i in range(100)]
    first, second = (play(*moves, arguments="-level even", seconds=1.3)
                     for _ in range(2))
    assert first.sound.tobytes() == second.sound.tobytes()
    assert first.heard("frozen")[-1][1] == approx([99 * 99, 400], abs=0.1)
    assert min(map(rms_db, first.sound[:57000].reshape(-1, 500))) > -24
    assert rise.swing(first.sound) < 0.5


@pytest.mark.parametrize("ending", ["; pd-voices clear",
                                    "; pd-other.pd menuclose 1", "; pd quit"])
def test_it_may_all_end_while_a_sound_is_being_prepared(ending):
    """Under the sanitizers, a race or a late write would be reported."""
    voices, patch = Patch(), Patch()
    for onset in range(3):
        voices.obj("shepard~", voices.msg(f"freeze a {onset}, freeze a 9",
                                          voices.obj("r go")))
    patch.table("a", TABLES["a"])
    if "other" in ending:
        patch.send(0, "; pd open other.pd $1", source=patch.obj(
            "pdcontrol", patch.msg("dir", patch.at(0))))
    else:
        patch.subpatch("voices", voices)
    patch.send(0.1, "; go bang")
    patch.send(0.19, ending)
    take = patch.run(0.5, beside={"other": voices.text()}, quiet=False)
    assert take.console == []
