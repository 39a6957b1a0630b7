"""The message make-loop."""
import os

import numpy as np
import pytest
from pytest import approx

import memory
import recordings
import wav
from batch import Patch
from command import refusal, render
from instruments import instrument
from measure import highs_db, misfit_db, peak, rms_db
from notes import coloured_noise, note

FS = 44100
MAJOR = "0 2 4 5 7 9 11"
OLD = [0.25, -0.5, 0.125]
DRUMS = np.tile(coloured_noise(2, 5512) * np.exp(-np.arange(5512) / 600), 4)


def looped(arguments, messages, channels=1, points=None, seconds=0.5,
           base=None, fs=FS, block=None, **options):
    """The arrays are l0, l1 and so on, and `points` are in the array a. `base`
    is a signal for the second inlet."""
    patch = Patch(fs, block)
    tone = patch.obj(f"shepard~ -ch {channels} {arguments}")
    patch.listen((tone, channels))
    for j in range(channels):
        patch.table(f"l{j}", OLD)
        patch.kept.append(f"l{j}")
        if not block:
            patch.tap((tone, j))
    # Resizing an array that is being played makes Pd rebuild its DSP graph.
    patch.obj("tabplay~ l0")
    if points is not None:
        patch.table("a", points)
    if base is not None:
        patch.connect(patch.signal(base), (tone, 1))
    for time, text in messages:
        patch.send(time, text.replace("ARRAYS", " ".join(patch.kept)), tone)
    return patch.run(seconds, **options)


def voice():
    return recordings.read(recordings.VOICE)


SOUNDS = {
    "sines": ("0.5 440 6", "reset", None, "--rate 0.5 --octaves 6"),
    "a scale": (f"-scale {MAJOR} -- -0.75", "reset", None,
                f"--scale {MAJOR} --rate -0.75"),
    "a struck piano": pytest.param(
        f"-strike 60000 -scale {MAJOR} -- 0.5 512 4", "sample a 256",
        lambda: instrument("piano"),
        f"--strike 60000 --scale {MAJOR} --base 512 --octaves 4 "
        "--sample a.wav --root 256", marks=pytest.mark.slow),
    "a chime": ("-strike 900 -steps 5 0.5 440 4", "reset", None,
                "--strike 900 --steps 5 --octaves 4"),
    "a voice": ("0.25 440 4", "freeze -formants a", voice,
                "--rate 0.25 --octaves 4 --freeze a.wav --formants"),
    "drums": ("-envelope cosine 0.25 440 4", "sample a", lambda: DRUMS,
              "--envelope cosine --rate 0.25 --octaves 4 --sample a.wav"),
    "a static chord": (
        "0 440 5", "freeze a 0", lambda: note(200, {1: 1, 1.26: 1, 1.5: 1}),
        "--static --octaves 5 --freeze a.wav --at 0")}


@pytest.mark.parametrize("channels", [1, 2, 4])
@pytest.mark.parametrize("arguments, sound, points, options",
                         SOUNDS.values(), ids=SOUNDS)
def test_it_is_the_commands_loop_and_leaves_the_live_tone_alone(
        tmp_path, channels, arguments, sound, points, options):
    """The sound comes late, so a freeze is still under way."""
    points = points and points()
    if points is not None:
        wav.write(tmp_path / "a.wav", points)
    before = [(0.1, "wave saw, wave sine"), (0.2, sound)]
    take = looped(arguments, [*before, (0.21, "make-loop 3.75 ARRAYS")],
                  channels, points)
    wanted = render(tmp_path, f"{options} --ch {channels} --loop "
                    "--duration 3.75")
    assert [said for _, said in take.heard("looped")] == [
        [wanted.shape[1], FS]]
    assert misfit_db(take.arrays, wanted) < -90
    undisturbed = looped(arguments, before, channels, points)
    assert np.array_equal(take.channels, undisturbed.channels)
    assert take.heard("frozen") == undisturbed.heard("frozen")
    if "freeze" in sound:
        assert take.heard("frozen")[0][0] > take.heard("looped")[0][0]


@pytest.mark.parametrize("fs", [44100, 48000])
def test_with_cycles_it_keeps_the_length(tmp_path, fs):
    take = looped("-1", [(0, "make-loop -cycles 3 2.5 l0")], fs=fs)
    assert take.heard("looped")[0][1] == [2.5 * fs, fs]
    assert misfit_db(take.arrays, render(
        tmp_path, "--falling --loop --cycles 3 --duration 2.5 "
        f"--sample-rate {fs}")) < -90


def test_it_has_the_sample_rate_of_its_subpatch():
    take = looped("1", [(0.1, "make-loop 1 l0")], block="block~ 128 1 2")
    assert take.heard("looped")[0][1] == [2 * FS, 2 * FS]


@pytest.mark.parametrize("flags", ["-amp 0.25", "-level even -wave saw"])
def test_it_has_the_live_tones_level(flags):
    take = looped(f"{flags} 1", [(0, "make-loop 1 l0")], seconds=1)
    assert rms_db(take.arrays[0]) == approx(rms_db(take.sound), abs=0.1)


def test_repeated_it_has_no_click():
    loop, = looped("0.7 300 3", [(0.1, "make-loop 3 l0")]).arrays
    assert len(loop) == 2 * round(FS / 0.7)
    assert highs_db(np.tile(loop, 2), 6000) < -100


def test_each_glide_is_at_its_end():
    gliding = looped("", [(0.1, "rate 1 9000, base 300 9000, amp 0.5 9000, "
                           "position 0.25 9000, brightness 1 9000"),
                          (0.2, "make-loop 1 l0")])
    arrived = looped("-amp 0.5 -position 0.25 -brightness 1 1 300",
                     [(0, "make-loop 1 l0")])
    assert np.array_equal(gliding.arrays, arrived.arrays)


def test_a_signal_counts_with_its_present_value_and_plays_on():
    base = 300 + np.arange(FS) / 64
    take = looped("1", [(0.2, "make-loop 1 l0")], base=base)
    held = looped(f"1 {base[137 * 64 - 1]}", [(0, "make-loop 1 l0")])
    assert misfit_db(take.arrays, held.arrays) < -90
    assert np.array_equal(take.sound, looped("1", [], base=base).sound)


def refused(arguments, message, **options):
    take = looped(arguments, [(0.1, message)], 2, quiet=False, **options)
    assert np.array_equal(take.arrays, [OLD, OLD]) and peak(take.sound) > 0
    assert not take.heard("looped")
    error, = (line for line in take.console if "resizebytes" not in line)
    return error


@pytest.mark.parametrize("arguments, options", [
    ("-interval 7 0", "--interval 7 --static"),
    ("-strike 500", "--strike 500"), ("1e-6", "--rate 1e-6")])
def test_what_cannot_loop_has_the_commands_reason(tmp_path, arguments,
                                                  options):
    reason = refusal(tmp_path, f"--loop {options}").split("this: ")[1]
    assert refused(arguments, "make-loop 5 ARRAYS").endswith(reason)


@pytest.mark.parametrize("arguments, words, reason", [
    ("", "1 l0", "2, but got 1"), ("", "1 l0 l1 l0", "2, but got 3"),
    ("", "1 l0 lost", "lost: no such array"), ("", "1 l0 l0", "twice"),
    ("", "191 l0 l1", "too long"), ("0", "1e30 l0 l1", "too long"),
    ("0.00002", "1 l0 l1", "too long"),
    ("", "-cycles 500 1 l0 l1", "too high a rate"),
    *(("", words, "expected perhaps -cycles") for words in (
        "", "1", "l0 l1", "0 l0 l1", "-1 l0 l1", "nan l0 l1", "inf l0 l1",
        "1 l0 2", "-cycles 1 l0 l1", "-cycles 0 1 l0 l1", "-cycles",
        "-cycles 1.5 1 l0 l1", "-cycles nan 1 l0 l1", "-x 1 l0 l1"))])
def test_bad_input_is_one_error_and_the_arrays_stay(arguments, words, reason):
    assert reason in refused(arguments, f"make-loop {words}")


@pytest.mark.parametrize("arguments, messages, ending", [
    ("", "make-loop 400", "The most is 190 s"),
    ("0.001", "make-loop 1", "a slow rate makes a long cycle"),
    ("0", "sample a, make-loop 1", "fewer octaves would shorten it")])
def test_a_loop_that_is_too_long_is_told_why(arguments, messages, ending):
    assert refused(arguments, f"{messages} ARRAYS",
                   points=coloured_noise(1, 40 * FS)).endswith(ending)


def test_when_pd_is_out_of_memory_the_arrays_stay():
    env = dict(os.environ, LD_PRELOAD=str(memory.STINGY), MOST_BYTES="4000000")
    assert "out of memory" in refused("", "make-loop 60 ARRAYS", env=env)
