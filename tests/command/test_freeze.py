"""--freeze, --at and --wave noise."""
import re
import subprocess

import numpy as np
import pytest
from pytest import approx

import recordings
import wav
from batch import record
from colour import colour, colour_error
from command import refusal, render, run
from measure import above_db, null_db, rms_db
from notes import coloured_noise, note, vowel


def moment(folder, options=""):
    done = run(folder, f"--freeze a.wav --duration 0.1 --no-page {options}")
    assert (done.returncode, done.stderr) == (0, "")
    return [float(number) for number in re.findall(
        r"[\d.]+(?= s,| Hz)", done.stdout.splitlines()[0])]


@pytest.mark.parametrize("options, message", [
    (f"--freeze {recordings.VOICE}", "freeze voice"),
    (f"--freeze {recordings.BELL}", "freeze bell"),
    (f"--freeze {recordings.BELL} --at 2", "freeze bell 88200"),
    (f"--freeze {recordings.VOICE} --formants", "freeze -formants voice"),
    ("--wave noise", "wave noise")])
def test_it_plays_as_in_the_object(tmp_path, options, message):
    written, = render(tmp_path, f"{options} --duration 1")
    in_pd = record("", 1, [(0, message)], tables={
        path.stem: recordings.read(path)
        for path in (recordings.VOICE, recordings.BELL)}).sound
    assert null_db(written, in_pd) < -100


def test_it_tells_the_moment_and_its_pitch(tmp_path):
    wav.write(tmp_path / "a.wav", np.r_[
        coloured_noise(0), note(200, [1, 1]), note(300, [1, 1])] / 9)
    assert moment(tmp_path, "--at 0.25") == [0.25]
    assert moment(tmp_path, "--at 1.5") == [1.5, 200]
    assert moment(tmp_path, "--at 3") == [approx(3 - 8192 / 44100, abs=1e-3),
                                          300]


@pytest.mark.parametrize("seconds", [3, 95, 200])
def test_the_whole_of_a_long_file_is_searched(tmp_path, seconds):
    points = np.zeros(210 * 44100, np.float32)
    points[::44100] = 0.01
    points[seconds * 44100:][:44100] = note(250, [0.5, 0.2])
    wav.write(tmp_path / "a.wav", points)
    assert moment(tmp_path) == [approx(seconds + 0.4, abs=0.5), 250]


@pytest.mark.parametrize("options, words", [
    ("--freeze quiet.wav", "quiet.wav: it is silent"),
    ("--freeze a.wav --at 0", "a.wav: it is silent there"),
    ("--freeze a.wav --at 2.1", "ends at 2.000 s"),
    ("--freeze a.wav --at 99", "ends at 2.000 s"),
    ("--at 1", "needs --freeze"), ("--freeze a.wav --wave saw", "exclude"),
    ("--formants", "needs --freeze"), ("--own-pitch", "needs --freeze"),
    ("--freeze a.wav --own-pitch --base 300", "and --base exclude"),
    ("--sample a.wav --formants", "needs --freeze"),
    ("--freeze a.wav --sample a.wav", "exclude"),
    ("--freeze a.wav --output a.wav", "will not write")])
def test_what_cannot_be_frozen_is_refused(tmp_path, options, words):
    wav.write(tmp_path / "quiet.wav", np.zeros(9999))
    wav.write(tmp_path / "a.wav", np.r_[np.zeros(44100), note(200, [1])])
    assert words in refusal(tmp_path, options)


@pytest.mark.parametrize("motion", ["--rising", "--falling", "--static"])
@pytest.mark.parametrize("sound", ["--freeze a.wav", "--wave noise",
                                   "--freeze a.wav --formants"])
def test_a_loop_has_no_seam(tmp_path, sound, motion):
    wav.write(tmp_path / "a.wav", note(200, [0.5, 0.2, 0.2]))
    loop, = render(tmp_path, f"{sound} {motion} --loop --base 900 --octaves 2 "
                   "--envelope cosine --duration 2 --no-page")
    assert above_db(np.r_[loop[-9000:], loop[:9000]], 9000) < -85


@pytest.mark.parametrize("options", ["--rate 1", "--rate -2 --ch 3",
                                     "--rate 40"])
def test_a_loop_with_formants_is_the_endless_sound_itself(tmp_path, options):
    """Rung out at a seam, the filter would leave a click in the top."""
    wav.write(tmp_path / "a.wav", note(55, [0.5, 0.3, 0.1]))
    for loop in render(tmp_path, f"--freeze a.wav --formants --loop {options} "
                       "--octaves 3 --base 110 --envelope cosine"):
        assert above_db(np.r_[loop[-9000:], loop[:9000]], 9000) < -85


@pytest.mark.parametrize("fs", [16000, 96000])
def test_the_formants_go_by_the_files_own_rate(tmp_path, fs):
    wav.write(tmp_path / "a.wav", vowel("e"))
    subprocess.run(["sox", "a.wav", "-r", str(fs), "b.wav"], cwd=tmp_path,
                   check=True)
    sound, = render(tmp_path, "--freeze b.wav --formants --duration 2")
    assert colour_error(colour(sound), colour(vowel("e"))) < 2


@pytest.mark.parametrize("points, options, same_as", [
    (vowel("a", 125), "", "--base 250 --octaves 4"),
    (vowel("a", 125), "--octaves 6", "--base 250 --octaves 6"),
    (coloured_noise(3) / 9, "", "--octaves 4")])
def test_own_pitch_puts_a_narrow_bell_an_octave_above_the_pitch(
        tmp_path, points, options, same_as):
    wav.write(tmp_path / "a.wav", points)
    own, by_hand = (render(tmp_path, f"--freeze a.wav --formants {words} "
                           "--duration 0.05")[0]
                    for words in (f"--own-pitch {options}", same_as))
    assert own == approx(by_hand, abs=0.02)


@pytest.mark.parametrize("options", ["", "--formants", "--at 0"])
@pytest.mark.parametrize("first, period", [(0, 22050), (8191, 8192)])
def test_a_click_on_a_moments_first_or_last_point_is_not_silence(
        tmp_path, first, period, options):
    levels = []
    for at in (first, 1):
        wav.write(tmp_path / "a.wav", np.arange(4 * period) % period == at)
        levels.append(rms_db(render(tmp_path, f"--freeze a.wav {options}")))
    assert levels[0] == approx(levels[1], abs=2) and levels[0] > -30
