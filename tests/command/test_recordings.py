"""A file gives the same sound as its clean WAV, with one notice if anything is
odd. One with no sound to give is refused, with the cause and what to do."""
import re
import struct

import numpy as np
import pytest
from pytest import approx

import memory
import recordings
import wav
from batch import ROOT
from command import COMMAND, run
from encoded import error_db, play, shell
from measure import level_at

STREAMED_FLAC = ("raw a.wav | flac -s --force-raw-format --endian little "
                 "--sign signed --channels 1 --bps 16 --sample-rate 44100 - "
                 "| cat >")


@pytest.fixture
def folder(tmp_path):
    """a.wav is a second of voice, b.wav one of a bell, and ab.wav both."""
    shell(tmp_path, f"sox {recordings.VOICE} -b 16 a.wav trim 0 1 && "
          f"sox {recordings.BELL} -b 16 b.wav trim 0 1 && "
          "sox a.wav b.wav ab.wav", check=True)
    return tmp_path


def assert_same(folder, name, notice=None, **options):
    status, said, sound = play(folder, name, **options)
    assert status == 0 and len(said) == bool(notice), said
    assert not notice or notice in said[0] and name in said[0]
    options.pop("before", None)
    assert error_db(sound, play(folder, "clean.wav", **options)[2]) < -60


def both(line):
    """Makes p from a.wav and q from b.wav, and joins them as x."""
    return (line.format(i="a.wav", o="p") + "; " + line.format(i="b.wav",
                                                               o="q")
            + "; cat p q > x; ")


@pytest.mark.parametrize("making", [
    "lame -S -V2 ab.wav x; lame -S --decode --mp3input x clean.wav",
    both("oggenc -Q {i} -o {o}") + "sox -t ogg p -t ogg q clean.wav",
    both("lame -S --tt é --add-id3v2 {i} {o}") + "for f in p q; do lame -S "
    "--decode --mp3input $f $f.wav; done; sox p.wav q.wav clean.wav",
    both("flac -s {i} -o {o}") + "cp ab.wav clean.wav",
    both("sox {i} -t aiff {o}") + "cp ab.wav clean.wav",
    "cat a.wav b.wav > x; cp ab.wav clean.wav",
    "oggenc -Q a.wav -o p; (cat p; tag) > x; sox -t ogg p clean.wav",
    "(cat a.wav; tag) > x", r"cp a.wav x; poke x 40 '\x8a'",
    r"cp a.wav x; poke x 4 '\0\0\0\0'; poke x 40 '\0\0\0\0'",
    "stream a.wav -t wav - | cat > x; tag >> x",
    "stream a.wav -t au - | cat > x", "stream a.wav -t aiff - | cat > x",
    f"{STREAMED_FLAC} x; tag >> x",
    "lame -S a.wav p; (head -c 3000 /dev/zero; cat p) > x; "
    "lame -S --decode --mp3input p clean.wav",
    "mkdir .AppleDouble; lame -S a.wav x; "
    "lame -S --decode --mp3input x clean.wav",
    "flac -s a.wav -o p; flac -s -d --force-rf64-format p -o x",
    "sox a.wav -t w64 x", "sox a.wav -t caf x", "sox a.wav -B -t wav x",
    "sox a.wav -t caf - | cat > x", "sox a.wav -t w64 - | cat > x",
    r"oggenc -Q a.wav -o p; (head -c 44 a.wav; cat p) > x; poke x 20 'Og'; "
    r"poke x 40 '\377\377\377\377'; sox -t ogg p clean.wav"],
    ids=["mp3", "two oggs", "two mp3s", "two flacs", "two aiffs", "two wavs",
         "tagged ogg", "tagged wav", "2 bytes too large", "size 0",
         "piped wav", "piped au", "piped aiff", "piped flac", "padded mp3",
         "AppleDouble", "rf64", "w64", "caf", "rifx", "piped caf",
         "piped w64", "vorbis in wav"])
def test_all_of_it_is_read_from_a_file_and_from_a_pipe(folder, making):
    shell(folder, f"set -e; cp a.wav clean.wav; {making}", check=True)
    assert_same(folder, "x")
    assert_same(folder, "-", before="cat x |")


@pytest.mark.parametrize("name, before", [("/dev/stdin", "cat a.flac |"),
                                          ("-", "< a.flac")])
@pytest.mark.parametrize("option",
                         ["--sample", "--freeze", "--at 1.2 --freeze"])
def test_standard_input_reads_as_the_file_does(folder, name, before, option):
    shell(folder, "flac -s ab.wav -o a.flac; cp ab.wav clean.wav", check=True)
    assert_same(folder, name, before=before, option=option)


@pytest.mark.parametrize("making", [
    "lame -S ab.wav x", "oggenc -Q ab.wav -o x", both("flac -s {i} -o {o}")])
def test_at_finds_its_second_in_any_kind(folder, making):
    shell(folder, making, check=True)
    done = run(folder, "--freeze x --at 1.5 --duration 0.1 --no-page")
    assert "at 1.500 s, whose pitch is 65." in done.stdout


def test_a_gsm_file_is_known_by_its_name(folder):
    shell(folder,
          "sox a.wav -r 8000 a.gsm; sox a.gsm -b 16 -e signed clean.wav")
    assert_same(folder, "a.gsm")


@pytest.mark.parametrize("making, notice", [
    ("lame -S -V2 -t ab.wav x; tag >> x", "does not loop cleanly"),
    ("lame -S -b 192 -t ab.wav x", "does not loop cleanly")])
def test_an_mp3_with_no_header_is_read_to_its_end(folder, making, notice):
    shell(folder, making, check=True)
    status, (said,), sound = play(folder, "x")
    clean = play(folder, "ab.wav")[2]
    # LAME and the decoder delay it by 1105 frames.
    late, wanted = sound[81105:][:8000], clean[80000:][:8000]
    assert notice in said and np.corrcoef(late, wanted)[0, 1] > 0.98
    assert play(folder, "x", "--freeze")[:2] == (0, [])


@pytest.mark.parametrize("option", ["--sample", "--freeze"])
@pytest.mark.parametrize("making, notice", [
    ("sox a.wav -b 16 -t wav x remix 1v0.999 1v-0.999",
     "channel 1 is used"),
    ("sox b.wav -r 22050 q.wav; cat a.wav q.wav > x", "first 1.000 s"),
    ("(cat a.wav; raw b.wav) > x", "88200 bytes after them")],
    ids=["opposite channels", "two rates", "more than the header says"])
def test_what_is_left_out_gets_a_notice(folder, making, notice, option):
    shell(folder, f"cp a.wav clean.wav; {making}", check=True)
    status, (said,), sound = play(folder, "x", option)
    assert notice in said and "x: " in said
    assert error_db(sound, play(folder, "a.wav", option)[2]) < -40


def test_an_ogg_with_no_end_mark_is_told_from_one_that_is_cut(folder):
    shell(folder, "oggenc -Q -q 10 ab.wav -o p", check=True)
    whole = (folder / "p").read_bytes()
    (folder / "x").write_bytes(whole[:whole.rindex(b"OggS")])
    status, (said,), sound = play(folder, "x", seconds=1)
    assert "does not mark its end" in said
    assert error_db(sound[999:], play(folder, "p", seconds=1)[2][999:]) < -40
    for end in (whole.rindex(b"OggS") + 2, whole.rindex(b"OggS") + 20, -1):
        (folder / "x").write_bytes(whole[:end])
        assert_cut(folder)


def test_an_mp3_may_count_its_header_among_its_frames(folder):
    """GStreamer's do. One that has lost its last frame gets its notice."""
    shell(folder, "lame -S -b 128 --resample 48 a.wav p", check=True)
    whole = (folder / "p").read_bytes()
    at = whole.index(b"Info") + 8
    count, = struct.unpack_from(">I", whole, at)
    (folder / "x").write_bytes(whole[:at] + struct.pack(">I", count + 1)
                               + whole[at + 4:])
    assert play(folder, "x")[:2] == (0, [])
    (folder / "x").write_bytes(whole[:-384])
    assert_cut(folder)


def assert_cut(folder, name="x", **options):
    """It gets one notice, and sounds as the whole file p up to the cut."""
    assert "cut short" in "".join(play(folder, name, "--freeze", **options)[1])
    status, (said,), sound = play(folder, name, **options)
    seconds = re.search(rf"{name}: .*?([\d.]+) s were read.* cut short", said)
    part = slice(999, int(float(seconds[1]) * 44100) - 999)
    whole = play(folder, "p")[2]
    assert status == 0 and float(seconds[1]) > 0.2
    assert np.corrcoef(sound[part], whole[part])[0, 1] > 0.99


def assert_refused(folder, *words, name="x", **options):
    for option in ("--sample", "--freeze"):
        status, (said,), _ = play(folder, name, option, **options)
        assert status == 2 and f"use {name}: " in said
        assert all(word in said for word in words), said


@pytest.mark.parametrize("making", [
    "sox a.wav -t au p", "sox a.wav -t w64 p", "sox a.wav -t caf p",
    "flac -s a.wav -o q; flac -s -d --force-rf64-format q -o p",
    "lame -S a.wav p", "lame -S -V2 a.wav p", f"{STREAMED_FLAC} p",
    r"(head -c 36 a.wav; printf 'note\0\10\0\0%2048s' text; tail -c +37 a.wav)"
    " > p", both("oggenc -Q {i} -o {o}") + "cat p q q > r; mv r p"],
    ids=["au", "w64", "caf", "rf64", "mp3", "vbr", "piped flac", "wordy wav",
         "three oggs"])
def test_half_of_a_file_is_played_with_a_notice(folder, making):
    shell(folder, f"set -e; {making}; half p > x", check=True)
    assert_cut(folder)
    assert_cut(folder, "-", before="cat x |")


@pytest.mark.parametrize("making, kind", [
    (r"printf '\0\0\0\x1cftypM4A \0\0\2\0M4A isomiso2' > x", "M4A, MP4"),
    (r"printf '\x1a\x45\xdf\xa3\x9f\x42\x86\x81\1webm' > x", "WebM"),
    ("flac -s --ogg a.wav -o x", "FLAC in an Ogg"),
    ("sox a.wav -b 32 p.wav; flac -s p.wav -o x", "other than 8, 16 or 24"),
    (r"cp a.wav x; poke x 20 '\x4f\x67'", "WAV file with a rare codec"),
    ("sox a.wav -t aifc x; poke x 50 QDM2", "AIFF file with a rare codec")],
    ids=["m4a", "webm", "flac in ogg", "32-bit flac", "rare wav", "aifc"])
def test_a_kind_that_cannot_be_read_is_named_with_a_cure(folder, making, kind):
    shell(folder, making, check=True)
    assert_refused(folder, kind, "cannot be read",
                   "ffmpeg -i 'x' converted.wav", before="PATH=/none")


def test_the_cure_is_a_line_for_the_shell_whatever_the_name(folder):
    name = "-it's $HOME.m4a"
    (folder / name).write_bytes(b"\0\0\0\x1cftypM4A ")
    line = run(folder, ["--freeze", name],
               env={"PATH": "/none"}).stderr.split("convert it: ")[1]
    assert shell(folder, f'ffmpeg() {{ cat "$2"; }}; {line}').returncode == 0


def test_a_samplers_key_and_loop_get_notices_and_change_nothing(folder):
    smpl = struct.pack("<4sI12xII8xI4x8xII8x", b"smpl", 60, 60, 1 << 31, 1,
                       1000, 9000)
    (folder / "x").write_bytes((folder / "a.wav").read_bytes() + smpl)
    _, (key, loop), sound = play(folder, "x")
    assert "key 60.5" in key and "--root 269.292" in key and "1000" in loop
    assert np.array_equal(sound, play(folder, "a.wav")[2])
    assert play(folder, "x", "--root 269.292 --sample")[1] == [loop]


@pytest.mark.parametrize("source", [
    "sox -V1 -n -b 16 -t wav - synth sine 300",
    "sox -V1 -n -b 16 -t flac - synth sine 300",
    "(sox -V1 -n -b 16 -r 44100 -t wav - synth 96 sine 300; sleep 200)"],
    ids=["endless wav", "endless flac", "a pipe that stays open"])
def test_a_pipe_that_is_too_long_is_refused_at_once(folder, source):
    done = shell(folder, f"timeout 60 {COMMAND} --sample - < <(exec 2>&-; "
                 f"{source}); status=$?; pkill -P $!; exit $status")
    assert done.returncode == 2 and "--freeze takes any" in done.stderr


def test_an_endless_pipe_of_no_sound_is_given_up(folder):
    status, (said,), _ = play(folder, "-", "--freeze", before="yes |")
    assert status == 2 and "not a sound file" in said


def test_freezing_takes_no_more_memory_for_a_longer_file(tmp_path):
    def used(minutes):
        shell(tmp_path, "sox -n -r 44100 -b 16 -D a.flac synth 1 sine 300 pad "
              f"{minutes * 60} 0", check=True)
        return memory.measure(lambda env: run(
            tmp_path, "--freeze a.flac --duration 1", env=env,
            check=True)).most_resident
    assert used(8) < min(used(2) + (1 << 20), 32 << 20)


def test_the_recipe_for_a_wavetable_plays_it_in_tune(tmp_path):
    frames = np.tile(np.sin(2 * np.pi * np.arange(2048) / 2048), 8)
    wav.write(tmp_path / "table.wav", frames)
    sound = play(tmp_path, "table.wav", "--root 21.5332 --sample", 1)[2]
    assert level_at(sound, 440) == approx(0.8, abs=0.01)
    assert "--root 21.5332" in (ROOT / "docs/recipes.md").read_text()


@pytest.mark.parametrize("kind", ["wav", "aiff", "au", "w64", "caf", "flac",
                                  "ogg", "mp3"])
@pytest.mark.slow
def test_a_spoilt_header_never_crashes_or_hangs_it(folder, kind):
    shell(folder, "lame -S a.wav p" if kind == "mp3"
          else f"sox a.wav -t {kind} p trim 0 0.1", check=True)
    random = np.random.default_rng(len(kind))
    for _ in range(12):
        spoilt = bytearray((folder / "p").read_bytes() * 2)
        for at in random.integers(4, 100, 2):
            spoilt[at:at + 4] = bytes(random.choice([0, 1, 127, 128, 255], 4)
                                      .astype(np.uint8))
        (folder / "x").write_bytes(spoilt)
        # libsndfile leaks when it fails to open an Ogg file.
        status, said, _ = play(folder, "x", seconds=0.01,
                               before="ASAN_OPTIONS=detect_leaks=0")
        assert status == 0 or (status, len(said)) == (2, 1), said
