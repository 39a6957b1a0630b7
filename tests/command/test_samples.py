"""--wave and --sample, with recordings as people save them."""
import os
import shutil
import struct
import subprocess

import numpy as np
import pytest
from pytest import approx

import recordings
import wav
from batch import record
from command import refusal, render, run
from measure import above_db, level_at, null_db, peak
from notes import from_two_microphones

TONE = "--static --envelope cosine --position 0 --octaves 1 --duration 1"


def sox(folder, name, options="", seconds=0.5):
    """Whole cycles of 300 Hz, and of 1100 Hz at half the level."""
    subprocess.run(
        ["sox", "-V1", "-n", *options.split(), folder / name, "synth",
         str(seconds), "sine", "300", "sine", "1100", "remix",
         *["1v0.4,2v0.2"] * int((options.split("-c ") + ["1"])[1][0])],
        check=True)
    return folder / name


@pytest.mark.parametrize("name, options", [
    ("a.wav", "-r 44100 -b 16"), ("A.WAV", "-r 48000 -b 24 -c 2"),
    ("é 音 #1.wav", "-r 8000 -b 8"), ("a.wav", "-r 96000 -e float -c 6"),
    ("-a.aiff", "-r 22050 -b 16 -c 2"), ("a.AIF", "-r 44100 -b 32"),
    ("a.flac", "-r 192000 -b 24 -c 2"), ("a.ogg", "-r 44100 -c 2"),
    ("no ending", "-t flac -r 32000"), ("lies.wav", "-t aiff -r 44100")])
def test_every_kind_of_file_gives_the_same_tone(tmp_path, name, options):
    sox(tmp_path, name, options)
    sound, = render(tmp_path, [*TONE.split(), "--sample", name, "--root=220"])
    low, high = (level_at(sound, hz) for hz in (600, 2200))
    assert low > 0.45 and high / low == approx(0.5, abs=0.02)


def test_a_wav_file_that_was_written_to_a_pipe_is_whole(tmp_path):
    (tmp_path / "a.wav").write_bytes(subprocess.check_output(
        "sox -V1 -n -t wav - synth 0.5 sine 300", shell=True))
    assert level_at(render(tmp_path, f"{TONE} --sample a.wav")[0], 300) > 0.7


@pytest.mark.parametrize("path", [recordings.VOICE, recordings.BELL],
                         ids=lambda path: path.name)
def test_a_recording_plays_as_in_the_object(tmp_path, path):
    written, = render(tmp_path, f"--sample {path} --root 200 --sample-fade 30 "
                      "--duration 2")
    in_pd = record("", 2, [(0, "sample a 200 30")],
                   tables={"a": recordings.read(path)}).sound
    assert null_db(written, in_pd) < -100 and peak(written) == approx(0.8)


def test_a_wave_plays_as_in_the_object(tmp_path):
    written, = render(tmp_path, "--wave square --duration 2")
    assert null_db(written, record("-wave square").sound) < -100


@pytest.mark.parametrize("ending", ["wav", "aiff", "flac", "ogg"])
def test_a_file_that_is_cut_short_is_named(tmp_path, ending):
    path = sox(tmp_path, f"a.{ending}", "-r 44100", seconds=9)
    path.write_bytes(path.read_bytes()[:path.stat().st_size * 2 // 3])
    done = run(tmp_path, f"--sample {path.name} --duration 0.1 --no-page")
    line, = done.stderr.splitlines()
    assert done.returncode == 0 and path.name in line and "cut short" in line


@pytest.mark.parametrize("name, words", [
    ("missing.wav", "No such file"), ("text.wav", "not a sound file"),
    ("empty.wav", "not a sound file"), ("folder", "a folder"),
    ("point.wav", "holds no sound"), ("long.wav", "too long")])
def test_any_other_bad_file_is_named_with_its_fault(tmp_path, name, words):
    (tmp_path / "text.wav").write_text("no sound, only words\n" * 9)
    (tmp_path / "empty.wav").touch()
    (tmp_path / "folder").mkdir()
    wav.write(tmp_path / "point.wav", [1])
    wav.write(tmp_path / "long.wav", np.zeros((name == "long.wav") << 22 | 1))
    line = refusal(tmp_path, ["--sample", name])
    assert name in line and words in line


@pytest.mark.parametrize("sample, output", [
    ("a.wav", "a.wav"), ("a.wav", "./folder/../a.wav"), ("a.wav", "soft.wav"),
    ("soft.wav", "a.wav"), ("a.wav", "hard.wav"), ("b.html", "b.wav")])
def test_the_sample_is_never_overwritten(tmp_path, sample, output):
    path = sox(tmp_path, "a.wav")
    (tmp_path / "folder").mkdir()
    (tmp_path / "soft.wav").symlink_to("a.wav")
    os.link(path, tmp_path / "hard.wav")
    shutil.copy(path, tmp_path / "b.html")
    assert "it is the sample" in refusal(
        tmp_path, ["--sample", sample, "--output", output])


@pytest.mark.parametrize("motion", [
    "--rising", "--falling --rate 0.37", "--static", "--steps 5 --ch 2",
    "--interval 7"])
def test_a_loop_of_a_sample_has_no_seam(tmp_path, motion):
    wav.write(tmp_path / "a.wav", np.sin(2 * np.pi * 77 * np.arange(7777)
                                         / 7777))
    channels = render(tmp_path, "--loop --sample a.wav --base 110 --octaves 4 "
                      f"--duration 2 {motion}")
    assert above_db(np.tile(channels.sum(axis=0), 2), 6000) < -90


@pytest.mark.parametrize("motion", ["--rising", "--falling", "--static"])
def test_a_loop_of_a_wave_has_no_seam(tmp_path, motion):
    """Nothing of these layers lies under 1 kHz, but a click would."""
    sound, = render(tmp_path, "--loop --wave saw --envelope cosine --base 4000"
                    f" --octaves 3 --duration 2 {motion}")
    levels = np.abs(np.fft.rfft(np.roll(sound, 4096)[:8192]
                                * np.kaiser(8192, 20)))
    assert levels[:180].max() < 3e-5 * levels.max()


def test_a_static_loop_of_a_sample_says_how_long_it_must_be(tmp_path):
    """The lowest layer is at 27.5 Hz, a sixteenth of the root."""
    sox(tmp_path, "a.wav", "-r 44100")
    done = run(tmp_path, "--loop --static --position 0 --sample a.wav")
    assert "duration is rounded to 8" in done.stdout


@pytest.mark.parametrize("points, root, said", [
    (np.sin(np.arange(30000) * np.pi / 70), 315, "is its pitch, 315 Hz"),
    (np.random.default_rng(0).normal(0, 0.1, 30000), 440, "has no pitch")])
def test_root_auto_is_printed_and_used(tmp_path, points, root, said):
    wav.write(tmp_path / "a.wav", points)
    options = "--sample a.wav --duration 0.1 --root"
    assert said in run(tmp_path, f"{options} auto --no-page").stdout
    assert render(tmp_path, f"{options} auto") == approx(
        render(tmp_path, f"{options} {root}"), abs=0.01)


def smpl(key):
    return struct.pack("<4s10I", b"smpl", 36, 0, 0, 22675, key, 0, 0, 0, 0, 0)


def acid(key, flags=2):
    """The flag 2 says that the key has been set."""
    return struct.pack("<4sIIHHfIHHf", b"acid", 24, flags, key, 0x8000, 0, 4,
                       4, 4, 120)


@pytest.mark.parametrize("chunk, root, said", [
    (smpl(57), 220, "the key that its file names, 220 Hz"),
    (acid(57), 220, "the key that its file names, 220 Hz"),
    (acid(57, flags=0), 440, "its root is 440 Hz"),
    (smpl(0), 440, "its root is 440 Hz"),
    (acid(5000), 440, "its root is 440 Hz")],
    ids=["smpl", "acid", "acid with no key", "key 0", "no MIDI note"])
def test_with_no_pitch_root_auto_is_the_files_key(tmp_path, chunk, root, said):
    wav.write(tmp_path / "a.wav",
              np.random.default_rng(0).normal(0, 0.1, 30000), chunk)
    options = "--sample a.wav --duration 0.1 --root"
    done = run(tmp_path, f"{options} auto --no-page")
    assert said in done.stdout and done.stderr == ""
    assert render(tmp_path, f"{options} auto") == approx(
        render(tmp_path, f"{options} {root}"), abs=1e-4)


@pytest.mark.parametrize("chunk", [smpl, acid])
@pytest.mark.parametrize("key, notice", [
    (69, ""), (68, "100 cents above that; --root 415.305"),
    (81, "1200 cents below that; --root 880")])
def test_a_pitch_wins_over_the_files_key_and_a_difference_is_told(
        tmp_path, chunk, key, notice):
    wav.write(tmp_path / "a.wav", np.sin(np.arange(30000) * np.pi * 880
                                         / 44100), chunk(key))
    done = run(tmp_path, "--sample a.wav --duration 0.1 --root auto --no-page")
    assert "is its pitch, 440 Hz" in done.stdout
    assert notice in done.stderr and bool(done.stderr) == bool(notice)


@pytest.mark.parametrize("use", ["--sample", "--freeze"])
@pytest.mark.parametrize("fundamental_db, is_told", [(-17, True), (-4, False)])
def test_it_tells_if_the_mix_loses_the_fundamental(tmp_path, use,
                                                   fundamental_db, is_told):
    wav.write(tmp_path / "a.wav", from_two_microphones(220, fundamental_db))
    done = run(tmp_path, f"{use} a.wav --duration 0.1 --no-page", check=True)
    assert ("at its lowest partial" in done.stderr) == is_told
