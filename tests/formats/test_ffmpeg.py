"""Kinds that the command has ffmpeg decode."""
import os
import re
import signal
import subprocess
import time

import pytest

import recordings
from command import COMMAND, render, run
from encoded import play, shell

FFMPEG = f"ffmpeg -v error -i {recordings.VOICE}"
VIDEO = "-f lavfi -i color=s=16x16:d=1.4"
KINDS = {"memo.m4a": "", "fast.m4a": "-movflags +faststart",
         "a.webm": f"{VIDEO} -c:v libvpx", "a.mp4": f"{VIDEO} -c:v mpeg4",
         "a.wma": ""}


def make(folder, name):
    shell(folder, f"{FFMPEG} {KINDS[name]} {name}", check=True)


@pytest.mark.parametrize("name", KINDS)
def test_it_is_read_as_ffmpeg_decodes_it_and_named_if_cut(tmp_path, name):
    make(tmp_path, name)
    shell(tmp_path, f"ffmpeg -v error -i {name} -c:a pcm_f32le clean.wav; "
          f"half {name} > x", check=True)
    option = "--formants --freeze"
    clean = play(tmp_path, "clean.wav", option)[2]
    for source, before in ((name, ""), ("-", f"cat {name} |"),
                           ("-", f"< {name}")):
        status, said, sound = play(tmp_path, source, option, before=before)
        assert (status, said) == (0, []) and (sound == clean).all()
    status, (said,), _ = play(tmp_path, "x", option)
    # The index of an ordinary MP4 is at its end, so half of one has no sound.
    assert status == 2 * (name in ("memo.m4a", "a.mp4"))
    assert "cut short" in said


@pytest.mark.parametrize("closing", [">&-", "2>&-", "<&-", "<&- >&- 2>&-"])
def test_it_works_with_its_streams_closed(tmp_path, closing):
    make(tmp_path, "memo.m4a")
    wanted = play(tmp_path, "memo.m4a", "--freeze")[2]
    status, _, sound = play(tmp_path, f"memo.m4a {closing}", "--freeze",
                            before="timeout 20")
    assert status == 0 and (sound == wanted).all()


@pytest.mark.parametrize("name, options", [
    ("a.mxf", "-f lavfi -i color=s=64x64:d=1.4 -ar 48000"), ("a.nut", ""),
    ("a.rm", ""), ("a.wtv", ""), ("a.thd", "-strict -2"),
    ("a.dts", "-strict -2")])
def test_a_rare_kind_is_read_as_ffmpeg_decodes_it(tmp_path, name, options):
    shell(tmp_path, f"{FFMPEG} {options} {name}; "
          f"ffmpeg -v error -i {name} -c:a pcm_f32le clean.wav", check=True)
    status, said, sound = play(tmp_path, name, "--freeze")
    assert (status, said) == (0, [])
    assert (sound == play(tmp_path, "clean.wav", "--freeze")[2]).all()


@pytest.mark.parametrize("kind, spoiling", [
    ("flac", "tail -c +101"), ("flac", "cat zeros"), ("ogg", "cat zeros"),
    ("opus", "cat zeros")])
def test_a_file_whose_start_is_damaged_is_read_with_a_notice(tmp_path, kind,
                                                             spoiling):
    shell(tmp_path, f"{FFMPEG} a.{kind}; head -c 1000 /dev/zero > zeros; "
          f"{spoiling} a.{kind} > b.{kind}", check=True)
    status, (said,), sound = play(tmp_path, f"b.{kind}", "--freeze")
    assert status == 0 and sound.any()
    assert re.search(r"1\.[34]\d+ s were read; it is cut short or dam", said)


def test_the_content_counts_before_a_wrong_name(tmp_path):
    shell(tmp_path, f"{FFMPEG} a.m2ts; cp a.m2ts b.ogg", check=True)
    status, said, sound = play(tmp_path, "b.ogg", "--freeze")
    _, wanted_said, wanted = play(tmp_path, "a.m2ts", "--freeze")
    assert (status, len(said)) == (0, len(wanted_said))
    assert (sound == wanted).all()


def test_text_that_is_named_as_such_a_file_is_still_refused(tmp_path):
    for name in ("a.flac", "a.ogg"):
        (tmp_path / name).write_text("some words\n" * 999)
        status, (said,), _ = play(tmp_path, name)
        assert status == 2 and f"try: ffmpeg -i '{name}'" in said


@pytest.mark.parametrize("name", [
    "my memo.m4a", "it's \"a\".m4a", "$(touch b).m4a", "http:a.m4a", "-i.m4a",
    "concat:a|b"])
def test_a_name_is_only_a_name(tmp_path, name):
    make(tmp_path, "memo.m4a")
    (tmp_path / "memo.m4a").rename(tmp_path / name)
    assert render(tmp_path, ["--freeze", name, "--duration", "0.1"]).any()
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("text", [
    "ffconcat version 1.0\nfile 'memo.m4a'\n",
    "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n{}/memo.m4a\n"
    "#EXT-X-ENDLIST\n"], ids=["concat", "hls"])
def test_a_playlist_cannot_make_it_read_another_file(tmp_path, text):
    make(tmp_path, "memo.m4a")
    (tmp_path / "x").write_text(text.format(tmp_path))
    status, (said,), _ = play(tmp_path, "x")
    assert status == 2 and "not a sound file" in said


def test_a_video_with_no_sound_is_told_so(tmp_path):
    shell(tmp_path, f"ffmpeg -v error {VIDEO} -c:v mpeg4 a.mp4", check=True)
    assert "with no sound" in run(tmp_path, "--freeze a.mp4").stderr


def test_a_long_one_is_refused_as_a_sample(tmp_path):
    shell(tmp_path, "ffmpeg -v error -f lavfi -i sine=d=200 -c:a alac a.m4a",
          check=True)
    assert "too long" in run(tmp_path, "--sample a.m4a").stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_child_and_no_file(tmp_path, number):
    """The stand-in for ffmpeg gives its number, and then never ends."""
    work = tmp_path / "work"
    work.mkdir()
    make(tmp_path, "memo.m4a")
    (tmp_path / "ffmpeg").write_text(
        "#!/bin/sh\nsleep 0.2; echo $$ > ../new; mv ../new ../pid\n"
        "exec sleep 600\n")
    (tmp_path / "ffmpeg").chmod(0o755)
    command = subprocess.Popen(
        [COMMAND, "--freeze", "../memo.m4a"], cwd=work,
        env={"PATH": f"{tmp_path}:/usr/bin:/bin", "TMPDIR": work},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    while not (tmp_path / "pid").exists():
        assert command.poll() is None
        time.sleep(0.01)
    command.send_signal(number)
    assert command.wait(60) == -number and not any(work.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
