"""Loops that are in tune and on the beat; and fades of one end."""
import re
import struct

import numpy as np
import pytest
from pytest import approx

import model
import wav
from command import refusal, render, run
from measure import (above_db, cents_off, highs_db, loudest_hz, misfit_db,
                     peak)
from notes import vowel


def key_in(path):
    head, chunks = wav.header(path)
    key, fraction = struct.unpack_from("<12xII", head, chunks[b"smpl"])
    return key + fraction / 2 ** 32


@pytest.mark.parametrize("options", [
    *(f"--note {note}" for note in (*range(60, 72), 60.5, 59.99, 0, 127, -7.3,
                                    300)),
    "", "--note 61 --steps 5", "--note 50 --interval 24 --wave triangle"])
def test_a_static_loop_is_within_a_cent_of_its_key(tmp_path, options):
    sound, = render(tmp_path,
                    f"--static --loop --duration 1 --no-page {options}")
    key = key_in(tmp_path / "shepard_tone.wav")
    assert abs(cents_off(loudest_hz(sound), model.note_hz(key))) < 1
    assert 0 <= key < 128
    if options.count(" ") == 1 and 1 < float(options.split()[1]) < 126:
        assert key == approx(float(options.split()[1]), abs=0.6)


def test_the_nudge_is_told_in_cents(tmp_path):
    done = run(tmp_path, "--static --loop --duration 1 --no-page --note 60")
    cents = 100 * (key_in(tmp_path / "shepard_tone.wav") - 60)
    assert float(done.stdout.split("by ")[1].split()[0]) == approx(cents,
                                                                   abs=1)


BAR = np.roll(np.r_[np.hanning(401), np.zeros(47599)], -200)
LOOP = "--sample a.wav --loop --downbeat --no-page --envelope cosine"


@pytest.mark.parametrize("motion", [
    "--cycles 1", "--cycles 1 --falling", "--cycles 2 --root 300 --ch 2",
    "--rate 0.13 --sample-rate 48000", "--rate -0.09 --base 500", "--static"])
def test_with_downbeat_all_layers_begin_on_the_first_point(tmp_path, motion):
    """The bar is one beat, which peaks at its first point."""
    wav.write(tmp_path / "a.wav", BAR)
    sound = render(tmp_path, f"{LOOP} --octaves 4 --duration 16 {motion}")
    joined = np.c_[sound[:, -9000:], sound[:, :9000]].sum(axis=0)
    assert joined.argmax() == 9000 and peak(sound[:, 0]) == approx(0.8,
                                                                   rel=0.02)
    assert joined[8000:9000] == approx(joined[10000:9000:-1], abs=0.003)
    assert above_db(joined[4000:14000], 6000) < -80


@pytest.mark.parametrize("options, words", [
    (f"{LOOP} --position 0", "exclude"), (f"{LOOP} --note 60", "exclude"),
    (f"{LOOP} --strike 500", "exclude"),
    ("--loop --downbeat", "needs --sample"),
    ("--sample a.wav --downbeat", "needs --loop"),
    (f"{LOOP} --interval 7", "an octave apart"),
    (f"{LOOP} --steps 4", "glide"),
    (f"{LOOP} --rate 2", "make the cycle longer"),
    ("--fade-in 1 --loop", "exclude"), ("--fade-out 1 --fade 1", "exclude"),
    ("--fade-in 4000 --fade-out 1001", "here 5000 ms")])
def test_what_cannot_be_done_is_refused_with_its_cause(tmp_path, options,
                                                       words):
    wav.write(tmp_path / "a.wav", BAR)
    assert words in refusal(tmp_path, options)


@pytest.mark.parametrize("early, late", [(400, 0), (0, 500), (490, 10)])
def test_each_end_has_a_fade_of_its_own(tmp_path, early, late):
    def rise(ms):
        along = (np.arange(22050) + (ms == 0)) / max(44.1 * ms, 1)
        return (1 - np.cos(np.pi * np.minimum(along, 1))) / 2
    options = "--static --duration 0.5 --no-page"
    wanted = render(tmp_path, options)[0] * rise(early) * rise(late)[::-1]
    faded, = render(tmp_path, f"{options} --fade-in {early} --fade-out {late}")
    assert faded == approx(wanted * 0.8 / peak(wanted), abs=1e-6)


@pytest.mark.parametrize("sound", [
    "", "--wave noise --ch 2", "--sample a.wav --root auto",
    "--freeze a.wav --formants", "--freeze a.wav --formants --smooth 900"])
@pytest.mark.parametrize("steps", [
    "--scale 0 2 4 5 7 9 11 --rate 0.43", "--steps 5 --falling --cycles 1",
    "--scale 0 3 --rate 9", "--steps 3 --interval 7 --position 0.4"])
def test_a_struck_loop_is_the_second_cycle_of_the_tone(tmp_path, sound, steps):
    """So it begins on its root, over the last note's tail, and has no seam.
    The two are cut into spans differently, which leaves a small misfit."""
    wav.write(tmp_path / "a.wav", vowel("a", seconds=2))
    options = f"--strike 3000 {sound} {steps} --duration"
    loop = render(tmp_path, f"{options} {2 if 'cycles' in steps else 0.01} "
                  "--loop")
    frames = loop.shape[1]
    options = re.sub(r"--rate \S+|--cycles 1", "", options)
    # A loop starts on the step that position 0.4 lies in.
    tone = render(tmp_path, options.replace("0.4 ", "0.3333333333333 ")
                  + f" {3 * frames / 44100:.12f} --cycles 3")
    assert misfit_db(np.tile(loop, 2), tone[:, frames:]) < -50


@pytest.mark.parametrize("way", ["--rising", "--falling"])
def test_a_struck_loop_has_no_click_and_begins_on_its_root(tmp_path, way):
    loop, = render(tmp_path, f"--strike 9000 --scale 0 4 7 --octaves 4 --loop "
                   f"--envelope cosine --duration 2 {way}")
    assert highs_db(np.tile(loop, 2), 6000) < -60
    assert cents_off(loudest_hz(loop[1000:29000]), 440) == approx(0, abs=1)


@pytest.mark.parametrize("options", ["", "--steps 5 --static"])
def test_a_struck_loop_needs_steps_and_a_rate(tmp_path, options):
    assert "steps or a scale, and a rate" in refusal(
        tmp_path, f"--strike 100 --loop {options}")
