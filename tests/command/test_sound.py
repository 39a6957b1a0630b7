"""What the command and the C call write."""
import ctypes
import re

import numpy as np
import pytest
from pytest import approx

import model
import wav
from batch import record
from command import render, run
from engine import library
from measure import above_db, between_layers_db, null_db, peak
from model import START_HZ


def c_call(frames, *arguments):
    samples = np.zeros(frames)
    assert library().shepard_tone(
        ctypes.c_void_p(samples.ctypes.data), ctypes.c_size_t(frames),
        *map(ctypes.c_double, arguments)) == 0
    return samples


def test_with_no_options_it_writes_five_rising_seconds(tmp_path):
    sound, = render(tmp_path, page=True)
    assert wav.read(tmp_path / "shepard_tone.wav")[1] == 44100
    assert len(sound) == 5 * 44100 and peak(sound) == approx(0.8, abs=1e-6)
    assert null_db(sound, model.tone(len(sound))) < -110
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "shepard_tone.html", "shepard_tone.wav"]


def test_amp_0_is_silence(tmp_path):
    assert not render(tmp_path, "--amp 0").any()


def test_a_tone_with_no_layer_in_the_band_is_silent_and_says_so(tmp_path):
    assert "silent" in run(tmp_path, "--base 1 --octaves 1 --no-page").stderr
    assert not wav.read(tmp_path / "shepard_tone.wav")[0].any()


@pytest.mark.parametrize("rate, base, octaves, fs", [
    (0.5, 440, 8, 44100), (-0.25, 300, 7, 48000), (0, 500, 10.5, 96000)])
def test_command_call_and_object_agree(tmp_path, rate, base, octaves, fs):
    in_pd = record(f"{rate} {base} {octaves}", fs=fs).sound
    written, = render(tmp_path, f"--rate {rate} --base {base} --duration 2 "
                      f"--octaves {octaves} --sample-rate {fs}")
    called = c_call(2 * fs, 0.8, base, fs, rate, octaves)
    assert null_db(written, in_pd, fs) < -110
    assert null_db(called, in_pd, fs) < -110
    assert written == approx(called, abs=1e-6)


@pytest.mark.parametrize("flags", [
    "-ch 4 -spread 0.5", "-steps 12 -smooth 5", "-scale 0 -2.5 7 -amp 0.5",
    "-interval 7 -envelope cosine", "-note 61.5", "-position 0.25",
    "-brightness -1.5"])
def test_options_mean_what_the_objects_flags_do(tmp_path, flags):
    written = render(tmp_path, re.sub(r"-([a-z])", r"--\1", flags)
                     + " --duration 2")
    in_pd = record(flags).channels
    assert written.shape == in_pd.shape and null_db(written, in_pd) < -110


@pytest.mark.parametrize("options, rate, layer_hz", [
    ("--rising", 0.5, START_HZ), ("--falling", -0.5, START_HZ),
    ("--static", 0, START_HZ), ("--rate 0.37 --octaves 11", 0.37, 440),
    ("--static --note 60 --duration 1.2345", 0, model.note_hz(60)),
    ("--rate -0.7 --octaves 31 --base 100", -0.7, 100)])
def test_two_loops_join_with_no_seam(tmp_path, options, rate, layer_hz):
    sound, = render(tmp_path, f"--loop {options}")
    assert between_layers_db(np.tile(sound, 2), layer_hz, rate) < -100
    assert peak(sound) == approx(0.8, abs=1e-6)


@pytest.mark.parametrize("options", [
    "--interval 7", "--interval 1 --falling", "--interval 19.02 --rate 2",
    "--steps 12", "--steps 5 --falling", "--scale 0 4 7 --position 0.17",
    "--ch 3", "--static --interval 24", "--static --steps 7 --position 0.3",
    "--envelope cosine --rate -3"])
def test_other_loops_have_no_click(tmp_path, options):
    channels = render(tmp_path, f"--loop --base 110 --octaves 4 {options}")
    assert above_db(np.tile(channels.sum(axis=0), 2), 6000) < -100


@pytest.mark.parametrize("options, seconds, words", [
    ("--duration 7.2", 8, "4 whole cycles, 8 s"),
    ("--duration 7.5", 8, "use --cycles"),
    ("--duration 0.1 --rate 0.25", 4, "1 whole cycle, 4 s"),
    ("--static --duration 3", 3, "base is nudged by")])
def test_a_loop_says_what_it_rounded(tmp_path, options, seconds, words):
    assert words in run(tmp_path, f"--loop --no-page {options}").stdout
    samples, fs = wav.read(tmp_path / "shepard_tone.wav")
    assert samples.shape == (1, seconds * fs)
