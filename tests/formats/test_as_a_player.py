"""The command plays what a player plays. Whatever can be decoded is used, and
anything odd gets one notice."""
import os
import re
import resource
import signal

import numpy as np
import pytest
from pytest import approx

from command import run
from encoded import play, shell

FFMPEG = "ffmpeg -v error"
VIDEO = "-f lavfi -i testsrc=s=64x64:d=4"


@pytest.fixture
def folder(tmp_path):
    """a.wav is 3 s of a saw at 220 Hz, and b.wav the same at 311 Hz."""
    for name, hz in (("a", 220), ("b", 311)):
        shell(tmp_path, f"sox -n -r 48000 -b 16 {name}.wav synth 3 saw {hz} "
              "vol 0.4", check=True)
    return tmp_path


def frozen(folder, making="", options="", **more):
    """The pitch of the file x, and the lines on stderr. `making` is a line for
    the shell; without it the last x is used again."""
    shell(folder, f"set -e; {making}", check=True)
    done = run(folder, f"--freeze x --duration 0.1 --no-page {options}",
               **more)
    assert done.returncode == 0, done.stderr
    pitch = re.search(r"pitch is ([\d.]+)", done.stdout)
    return pitch and float(pitch[1]), done.stderr.splitlines()


JOINED_OPUS = (f"{FFMPEG} -i a.wav a.opus; {FFMPEG} -i b.wav b.opus; "
               r"printf 'file a.opus\nfile b.opus\n' > list; "
               f"{FFMPEG} -f concat -i list -c copy -f opus x")
# A browser's timestamps follow the clock, and not the count of samples.
UNEVEN_WEBM = (f"{FFMPEG} -i a.wav -c:a libopus -bsf:a "
               "setts=ts='TS+1000*mod(N\\,7)/7' -f webm p")
WHOLE = {
    "joined Opus": JOINED_OPUS,
    "WebM copied into Opus": f"{UNEVEN_WEBM}; {FFMPEG} -i p -c copy -f opus x",
    "a late first timestamp": f"{FFMPEG} -i a.wav -output_ts_offset 10 -f "
    "matroska x",
    "AMR with pauses": "sox a.wav -r 8000 -C 7 -t amr-nb x pad 1 1",
    "between key frames": f"{FFMPEG} {VIDEO} -i a.wav -g 25 -f mpegts p; "
    "tail -c +$((188 * 150 + 1)) p > x",
    "a timestamp repeated": f"{FFMPEG} -i a.wav -c:a libopus -bsf:a "
    "setts=ts='if(eq(N\\,50)\\,PREV_OUTPTS\\,TS)' -f webm x"}


@pytest.mark.parametrize("making", WHOLE.values(), ids=WHOLE)
def test_a_whole_file_is_read_with_no_notice(folder, making):
    assert frozen(folder, making, "--at 1.5") == (approx(220, abs=1), [])
    assert frozen(folder)[1] == []


@pytest.mark.parametrize("fs", [16000, 48000])
def test_the_second_of_two_joined_opus_files_is_there(folder, fs):
    making = (f"for f in a b; do sox $f.wav -r {fs} p.wav; mv p.wav $f.wav; "
              f"done; {JOINED_OPUS}")
    assert frozen(folder, making, "--at 5") == (approx(311, abs=1), [])


def test_a_change_from_mono_to_stereo_adds_no_silence(folder):
    making = (f"{FFMPEG} -i a.wav -f adts p; {FFMPEG} -i b.wav -ac 2 -f adts "
              "q; cat p q > x")
    assert frozen(folder, making, "--at 4") == (approx(311, abs=1), [])


def test_no_sound_is_dropped_where_the_timestamps_start_again(folder):
    making = (f"{FFMPEG} -i a.wav -f webm p; {FFMPEG} -i b.wav -f webm q; "
              "cat p q > x")
    assert frozen(folder, making, "--at 4")[0] == approx(311, abs=1)


def test_a_stream_from_ffmpeg_is_read_past_4_gib(folder):
    """All that ffmpeg decodes comes as such an AU file. This one has a hole of
    silence, which takes no room on the disk."""
    making = (f"{FFMPEG} -i a.wav -ac 6 -c:a pcm_f32be -f au - | cat > x; "
              f"truncate -s +{4000 * 48000 * 6 * 4} x; "
              f"{FFMPEG} -i b.wav -ac 6 -f f32be - >> x")
    assert frozen(folder, making, "--at 4004") == (approx(311, abs=1), [])
    (folder / "x").unlink()


def test_an_at_beyond_a_cut_is_told_the_cause(folder):
    shell(folder, "half a.wav > x", check=True)
    said = run(folder, "--freeze x --at 2").stderr
    assert "ends at 1.500 s" in said and "cut short" in said


def test_a_trimmed_flac_is_read_with_a_notice(folder):
    hz, (notice,) = frozen(folder, "sox a.wav a.flac; "
                           f"{FFMPEG} -i a.flac -t 2 -c copy -f flac x")
    assert hz == approx(220, abs=1) and re.search(r"x: 2\.0\d+ s", notice)


def test_a_full_disk_refuses_only_a_file_that_needs_ffmpeg(folder):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000))
    hz, (notice,) = frozen(folder, "sox a.wav a.flac; half a.flac > x",
                           preexec_fn=fill_the_disk)
    assert hz == approx(220, abs=1) and "cut short" in notice
    shell(folder, f"{FFMPEG} -i a.wav a.m4a", check=True)
    done = run(folder, "--freeze a.m4a", preexec_fn=fill_the_disk)
    assert done.returncode == 2 and "TMPDIR" in done.stderr


def test_the_pauses_of_an_amr_note_keep_their_length(folder):
    making = ("sox a.wav p.wav trim 0 1 pad 0 2; sox p.wav b.wav -r 8000 -C 7 "
              "-t amr-nb x")
    assert frozen(folder, making, "--at 4.5") == (approx(311, abs=2), [])


def test_a_warning_of_the_dynamic_loader_is_not_ffmpegs(folder):
    hz, said = frozen(folder, f"{FFMPEG} -i a.wav -f ipod x", env={
        "PATH": os.environ["PATH"], "LD_PRELOAD": "/gone.so"})
    assert hz == approx(220, abs=1)
    assert not any("shepard_tone:" in line for line in said)


def test_the_default_track_is_taken_with_a_notice(folder):
    hz, (notice,) = frozen(
        folder, f"{FFMPEG} -i a.wav -i b.wav -map 0 -map 1 -ac:a:0 2 "
        "-disposition:a:0 0 -disposition:a:1 default -f mp4 x")
    assert hz == approx(311, abs=1) and "default" in notice


def test_a_loop_in_an_m4a_gets_the_notice_of_its_gap(folder):
    shell(folder, f"{FFMPEG} -i a.wav -t 2 -f ipod x", check=True)
    status, (notice,), _ = play(folder, "x")
    assert status == 0 and "does not loop cleanly" in notice
    assert play(folder, "x", "--sample-fade 50 --sample")[:2] == (0, [])


@pytest.mark.parametrize("kind", ["mp4", "matroska", "mpegts"])
def test_at_is_the_time_that_a_player_shows(folder, kind):
    making = ("sox a.wav p.wav trim 0 1; sox p.wav b.wav q.wav; "
              f"{FFMPEG} {VIDEO} -itsoffset 1 -i q.wav -f {kind} x")
    assert frozen(folder, making, "--at 1.7") == (approx(220, abs=1), [])
    assert frozen(folder, options="--at 2.1") == (approx(311, abs=1), [])


@pytest.mark.parametrize("making", ["lame -S q.wav p", "flac -s q.wav -o p"])
def test_what_lies_behind_a_damaged_place_is_read(folder, making):
    _, (notice,) = frozen(folder, f"sox a.wav b.wav q.wav; {making}; cp p x; "
                          "poke x 20000 '%999s'")
    assert float(re.search(r"([\d.]+) s were read", notice)[1]) > 5.5


KINDS = {
    **{kind: f"sox a.wav -t {kind} p" for kind in (
        "wav", "w64", "aiff", "aifc", "caf", "au", "8svx", "flac", "ogg")},
    "ADPCM": "sox a.wav -e ima-adpcm -t wav p",
    "mp3": "lame -S a.wav p", "mp3 with no header": "lame -S -t a.wav p",
    "gsm": "sox a.wav -r 8000 -t gsm p",
    "amr": "sox a.wav -r 8000 -C 7 -t amr-nb p",
    **{name: f"{FFMPEG} -i a.wav {options} p" for name, options in {
        "rf64": "-rf64 always -f wav", "ALAC in CAF": "-c:a alac -f caf",
        "MP3 in WAV": "-c:a libmp3lame -f wav", "opus": "-f opus",
        "mp2": "-f mp2", "m4a": "-f ipod", "aac": "-f adts", "wma": "-f asf",
        "mp4": "-movflags +faststart -f mp4", "webm": "-f webm",
        "FLAC in Ogg": "-c:a flac -f ogg"}.items()}}


def decoded_bytes(folder, name):
    return int(shell(folder, f"{FFMPEG} -i {name} -f s16le - | wc -c").stdout)


def is_at_an_aac_header(whole, place):
    """Whether the cut leaves only whole frames, and at most a header more."""
    start = 0
    while start + 7 < place:
        start += int.from_bytes(whole[start + 3:start + 6], "big") >> 5 & 8191
    return start <= place


@pytest.mark.parametrize("kind", KINDS)
def test_a_cut_file_gives_its_sound_and_one_notice_or_has_none(folder, kind):
    shell(folder, KINDS[kind], check=True)
    whole = (folder / "p").read_bytes()
    name = "x.gsm" if kind == "gsm" else "x"
    places = np.random.default_rng(len(whole)).integers(1, len(whole), 10)
    for place in places:
        (folder / name).write_bytes(whole[:place])
        done = run(folder, f"--freeze {name} --duration 0.01 --no-page")
        said = done.stderr.splitlines()
        if done.returncode:
            assert (done.returncode, len(said)) == (2, 1)
            assert decoded_bytes(folder, name) == 0, (place, said)
            continue
        assert float(re.search(r"is ([\d.]+) Hz", done.stdout)[1]
                     ) == approx(220, rel=0.02) or place < len(whole) / 20
        # These never say how long they are, and may end with a whole frame.
        # In AMR, ffmpeg cannot tell a frame that is cut from a pause.
        cannot_tell = {"gsm": place % 33 == 0, "amr": True,
                       "mp3 with no header": place % 192 == 0}.get(kind)
        cannot_tell = cannot_tell or (
            kind == "aac" and is_at_an_aac_header(whole, place))
        # Nor can it tell a WMA that is cut in a packet's padding of zeros.
        cannot_tell = cannot_tell or (kind == "wma"
                                      and not any(whole[place:place + 2]))
        assert len(said) == 1 or said == [] and (
            cannot_tell or decoded_bytes(folder, name)
            == decoded_bytes(folder, "p")), (place, said)
        for line in said:
            seconds = float(re.search(rf"{name}: .*?([\d.]+) s were", line)[1])
            assert seconds == approx(3 * place / len(whole), abs=1.1)
