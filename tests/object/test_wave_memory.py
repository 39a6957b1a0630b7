"""What waves hold on to, and what happens when there is no more."""
import os

import numpy as np
import pytest
from pytest import approx

import memory
from batch import Patch, record

POINTS = 2 ** 17
PREPARED = 16 * POINTS


def heap_after(messages, voices=1):
    voice, patch = Patch(), Patch()
    voice.obj("shepard~", voice.obj("inlet"))
    patch.table("a", np.sin(np.arange(POINTS)))
    clone = patch.obj(f"clone voice {voices}")
    for i, message in enumerate(messages):
        patch.send(i / 200, f"all {message}", clone)
    return memory.measure(lambda env: patch.run(
        0.5, beside={"voice": voice.text()}, env=env)).heap_at_exit


def test_sixteen_voices_hold_one_copy():
    grown = heap_after(["sample a"], 16) - heap_after([], 16)
    assert PREPARED < grown < 1.1 * PREPARED


def test_twelve_voices_hold_one_frozen_sound():
    one, twelve = (heap_after(["freeze -formants a"], voices)
                   - heap_after([], voices) for voices in (1, 12))
    assert 500000 < one and twelve < 1.1 * one


def test_waves_that_have_faded_out_are_freed():
    many = [f"sample a 440 {fade}" for fade in range(1, 20)]
    assert heap_after([*many, "wave sine"]) - heap_after([]) < PREPARED / 10


def test_running_out_of_memory_gets_one_error_and_changes_nothing():
    def play(messages, **options):
        return record("-wave saw", 0.3, messages,
                      tables={"a": np.sin(np.arange(POINTS))}, **options)
    env = dict(os.environ, LD_PRELOAD=str(memory.STINGY),
               MOST_BYTES=str(PREPARED))
    take = play([(0.1, "sample a")], env=env, quiet=False)
    error, = take.console
    assert "sample: out of memory" in error
    assert np.array_equal(take.sound, play([]).sound)


def test_sixteen_voices_hold_one_frozen_sound_of_under_4_mib():
    one = heap_after(["wave sine", "freeze a"]) - heap_after([])
    many = heap_after(["wave sine", "freeze a"], 16) - heap_after([], 16)
    assert 2 ** 19 < one < 2 ** 22 and many < 1.1 * one


@pytest.mark.parametrize("message", ["freeze a", "wave noise"])
@pytest.mark.parametrize("most_bytes", [2 ** 19, 2 ** 20])
def test_running_out_of_memory_for_the_worker_is_the_same(message, most_bytes):
    def play(messages, **options):
        return record("", 0.3, messages,
                      tables={"a": np.sin(np.arange(9999))}, **options)
    env = dict(os.environ, LD_PRELOAD=str(memory.STINGY),
               MOST_BYTES=str(most_bytes))
    take = play([(0.1, message)], env=env, quiet=False)
    error, = take.console
    assert f"{message.split()[0]}: out of memory" in error
    assert np.array_equal(take.sound, play([]).sound)


def test_out_of_memory_for_a_thread_it_is_done_at_once():
    env = dict(os.environ, LD_PRELOAD=str(memory.STINGY), NO_THREADS="1")
    take = record("", 0.3, [(0.1, "freeze a")], env=env,
                  tables={"a": np.sin(np.arange(9999))})
    assert take.heard("frozen")[0][0] == approx(4410, abs=64)
