"""The command line, as people type it."""
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx

import recordings
from batch import ROOT
from command import render, run
from measure import measured_rate

NUMBERS = ["rate", "base", "octaves", "duration", "amp", "sample-rate", "ch",
           "smooth", "position", "note", "steps", "interval", "spread",
           "brightness", "root", "sample-fade", "cycles", "fade", "bits",
           "at", "fade-in", "fade-out"]


def refusal(folder, options):
    done = run(folder, options)
    assert done.returncode == 2 and not done.stdout
    assert not any(folder.iterdir())
    line, = done.stderr.splitlines()
    return line


@pytest.mark.parametrize("options, rate", [
    ("--falling --rate 1", -1), ("--rate 1 --falling", -1), ("--rate=1", 1),
    ("--rate -1", -1), ("--falling --rate -1", -1), ("--rate -1 --rising", 1),
    ("--static --rate 1", 0), ("--rate 1 --static", 0), ("--rate +.25", 0.25),
    ("--rate ' 25e-2 '", 0.25), ("--falling --falling", -0.5)])
def test_direction_and_speed_combine_in_any_order(tmp_path, options, rate):
    sound, = render(tmp_path, f"--duration 1 {options}")
    assert measured_rate(sound) == approx(rate, abs=0.01)


@pytest.mark.parametrize("scale", [
    "0,4,-5", "'0 4 -5'", "'0, 4, -5'", "0, 4, -5", "0, 4 -5"])
def test_a_scale_may_have_commas_or_spaces(tmp_path, scale):
    assert np.array_equal(render(tmp_path, f"--scale {scale} --duration 2"),
                          render(tmp_path, "--duration 2 --scale 0 4 -5"))


def test_help_and_version_write_no_file(tmp_path):
    for option in ("--help", "-h"):
        done = run(tmp_path, option)
        assert done.returncode == 0
        assert all(f"--{name} " in done.stdout for name in NUMBERS)
    assert run(tmp_path, "--version").stdout.startswith("shepard_tone 1.")
    assert not any(tmp_path.iterdir())


def test_help_fits_a_terminal_in_groups_and_ends_with_examples(tmp_path):
    lines = run(tmp_path, "--help").stdout.splitlines()
    assert max(map(len, lines)) < 80 and len(lines) <= 55
    assert {"Motion:", "Sound:", "Files:"} < set(lines)
    source = (ROOT / "src/command/options.c").read_text()
    names = re.findall(r'\] = \{(?:\.name = )?"([\w-]+)"', source)
    assert len(names) > 15
    assert set(names) < {word[2:] for line in lines
                         for word in line.split()[:1]}
    assert lines[-4] == "Examples:"
    shutil.copy(recordings.VOICE, tmp_path)
    for line in lines[-3:]:
        assert run(tmp_path, [*line.split()[1:], "--no-page"]).returncode == 0


def test_the_files_are_the_same_where_the_decimal_mark_is_a_comma(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8",
                    tmp_path / "de_DE.UTF-8"], check=True)
    german = dict(os.environ, LOCPATH=str(tmp_path), LC_ALL="de_DE.UTF-8")
    assert subprocess.check_output(["locale", "decimal_point"],
                                   env=german) == b",\n"
    written = []
    for env in (german, dict(os.environ, LC_ALL="C")):
        render(tmp_path, "--rate 0.25 --duration 0.5", page=True, env=env)
        written.append([(tmp_path / f"shepard_tone.{suffix}").read_bytes()
                        for suffix in ("wav", "html")])
    assert written[0] == written[1]


@pytest.mark.parametrize("name", NUMBERS)
def test_what_is_no_number_is_refused(tmp_path, name):
    for value in (None, "abc", "nan", "inf", "0,5", "", "1x", "1 2", "0x2",
                  "1e999", "--loop", "1\n2", "\u22121"):
        words = [f"--{name}"] + [value] * (value is not None)
        assert f"--{name} takes " in refusal(tmp_path, words)


@pytest.mark.parametrize("options", [
    "--rate 101", "--rate -101", "--base 0", "--base 24001", "--octaves 0.5",
    "--octaves 33", "--amp 1.1", "--amp -1", "--duration 0", "--duration -1",
    "--duration 86401", "--duration 1e-9", "--sample-rate 999",
    "--sample-rate 44100.5", "--ch 0", "--ch 65", "--ch 1.5", "--steps 129",
    "--steps 2.5", "--interval 49", "--spread 5", "--smooth -1", "--scale",
    "--scale 0,,4", "--scale 0 x", "--scale 1-2", "--scale ''",
    "--scale" + " 1" * 129, "--envelope square", "--envelope", "--loop=1",
    "--bits 8", "--bits 20", "--bits 64", "--cycles 0", "--fade -1",
    "--fade 2501", "--cycles 1.5 --loop", "--no-page=1",
    "--wave sawtooth", "--wave", "--sample", "--sample ''", "--root 0",
    "--output a.flac", "--output .wav", "--output " + "a" * 5000 + ".wav"],
    ids=lambda text: text[:24])
def test_a_value_out_of_range_is_refused(tmp_path, options):
    name = options.replace("=", " ").split()[0]
    assert f"{name} takes " in refusal(tmp_path, options)


@pytest.mark.parametrize("options, words", [
    ("--wobble", "no option '--wobble'"), ("--dur 1", "no option '--dur'"),
    ("--channels 2", "did you mean --ch?"),
    ("--r", "no option"), ("--=1", "no option"), ("-rate 1", "'-rate' is not"),
    ("out.wav", "'out.wav' is not"), ("--", "'--' is not"),
    ("--rate 1 --rate 2", "--rate is given twice"),
    ("--rising --falling", "exclude"), ("--steps 3 --scale 0", "exclude"),
    ("--wave saw --sample a.wav", "exclude"), ("--root 9", "needs --sample"),
    ("--cycles 1 --rate 1", "exclude"), ("--cycles 1 --static", "exclude"),
    ("--fade 9 --loop", "exclude"), ("--cycles 501", "needs a rate of 100.2"),
    ("--scale 0 3,5 7 10,5", "ambiguous"), ("--scale '0 3,5'", "ambiguous"),
    ("--scale 0, 3,5, 7", "ambiguous"),
    ("--loop --falling --cycles 13", "try --duration 5.000136"),
    ("--sample-fade 9", "needs --sample"),
    ("--note 60 --position 0", "exclude"),
    ("--loop --static --interval 7", "share a period"),
    ("--loop --rate 1e-6", "over 24 hours"),
    ("--loop --static --duration 0.01", "shorter than one period"),
    ("--loop --scale 0 3", "cycle of steps")])
def test_other_refusals_give_their_reason(tmp_path, options, words):
    assert words in refusal(tmp_path, options)
