"""[shepard~/load], with files that sox has written."""
import os
import re
import shutil
import subprocess

import pytest
from pytest import approx

import recordings
import wav
from batch import EXTERNAL, PD, ROOT, Patch, pd_command, pd_environment
from notes import from_two_microphones, note
from session import Session, word
from shipped import EXAMPLES


def sox(path, options="-r 44100 -b 16", channels=1, seconds=0.02):
    tones = " ".join(f"sine {300 + 170 * i}" for i in range(channels))
    subprocess.run(["sox", "-V1", "-n", *options.split(), "-c", str(channels),
                    path, "synth", str(seconds), *tones.split(), "vol", "0.5"],
                   check=True)
    return path


def loaded(*paths, name="shepard~/load", **options):
    """What it said, and the array's size and first points."""
    patch = Patch()
    patch.table("a", [0.25, 0.5])
    load = patch.obj(f"{name} a")
    patch.listen(patch.obj("list prepend rate", load))
    patch.obj("print news", (load, 1))
    for i, path in enumerate(paths):
        patch.send(0.01 * (i + 1), f"open {word(path)}", load)
    end = patch.at(0.1)
    patch.listen(patch.obj("list prepend size",
                           patch.obj("array size a", end)))
    patch.listen(patch.obj("list prepend points",
                           patch.obj("array get a 0 40", end)))
    take = patch.run(0.1, pd=[*PD, "-path", EXAMPLES], quiet=False, **options)
    return ([rate for _, (rate,) in take.heard("rate")], take.console,
            take.heard("size")[0][1][0], take.heard("points")[0][1])


@pytest.mark.parametrize("channels", [1, 2, 6])
@pytest.mark.parametrize("name, options, fs", [
    ("a.wav", "-b 16", 44100), ("a b, c.wav", "-b 24", 48000),
    ("é ü 音.wav", "-b 32 -e float", 96000), ("a.aiff", "-b 16", 22050),
    ("007.AIF", "-b 24 -t aiff", 8000)])
def test_it_mixes_the_channels_and_sends_the_rate(tmp_path, name, options, fs,
                                                  channels):
    path = sox(tmp_path / name, f"-r {fs} {options}", channels)
    mix = recordings.read(path).reshape(-1, channels).mean(axis=1)
    rates, console, size, points = loaded(path)
    assert (rates, console, size) == ([fs], ["news: changed"], len(mix))
    assert points == approx(mix[:40], abs=1e-5)


@pytest.mark.parametrize("channels", [1, 2])
def test_a_piped_wav_is_as_long_as_it_is(tmp_path, channels):
    (tmp_path / "a.wav").write_bytes(subprocess.check_output(
        f"sox -V1 -n -r 44100 -b 16 -c {channels} -t wav - synth 2 sine 300",
        shell=True))
    assert loaded(tmp_path / "a.wav")[:3] == ([44100], ["news: changed"],
                                              88200)


def test_what_follows_the_sound_in_a_file_is_not_read(tmp_path):
    path = sox(tmp_path / "a.wav")
    path.write_bytes(path.read_bytes() + b"LIST" + bytes(range(99)))
    assert loaded(path)[2] == 882


def test_a_long_file_is_cut_to_what_the_object_takes(tmp_path):
    path = sox(tmp_path / "a.wav", seconds=96)
    assert loaded(path)[2] == approx(2 ** 22, rel=1e-5)


def test_a_path_may_start_from_the_patchs_folder(tmp_path):
    text = sox(tmp_path / "a.wav").read_bytes()
    assert loaded("sounds/a.wav", beside={"sounds/a.wav": text})[0] == [44100]


@pytest.mark.parametrize("name, why", [
    ("gone.wav", "missing"), ("folder", "missing"), ("a.flac", "unreadable"),
    ("eight.wav", "unreadable"), ("words.mp3", "unreadable"),
    ("dither.wav", "silent")])
def test_a_file_that_cannot_be_used_leaves_the_old_sound(tmp_path, name, why):
    (tmp_path / "folder").mkdir()
    sox(tmp_path / "a.flac")
    sox(tmp_path / "eight.wav", "-r 8000 -b 8")
    shutil.copy(ROOT / "LICENSE", tmp_path / "words.mp3")
    subprocess.run(["sox", "-n", "-b", "16", tmp_path / "dither.wav", "synth",
                    "1", "noise", "vol", "-90dB"], check=True)
    good = sox(tmp_path / "good.wav")
    rates, console, *sound = loaded(good, tmp_path / name)
    assert (rates, console[-1]) == ([44100], f"news: error {why}")
    assert tuple(sound) == loaded(good)[2:]


def test_if_pd_is_out_of_memory_the_old_sound_stays(tmp_path):
    """There is memory for the file's floats, but not for Pd's words."""
    good, long = sox(tmp_path / "a.wav"), sox(tmp_path / "b.wav", seconds=30)
    stingy = dict(os.environ, LD_PRELOAD=str(ROOT / "build/stingy.so"),
                  MOST_BYTES="8000000")
    rates, console, *sound = loaded(good, long, env=stingy)
    assert (rates, console[-1]) == ([44100], "news: error memory")
    assert tuple(sound) == loaded(good)[2:]


def test_it_is_the_only_loader():
    assert [path.name for path in EXAMPLES.rglob("*.pd")
            if "openpanel" in path.read_text()] == ["load.pd"]


def shown(*messages, box="load a", dialog=""):
    """What its face says in the end, by line. `dialog` is the path that the
    user chooses for an export."""
    face = re.sub(r"s \\\$0-(name|first|second)", r"print \1",
                  (EXAMPLES / "shepard~/load.pd").read_text())
    saver = (EXAMPLES / "shepard~/save-wav.pd").read_text().replace(
        " savepanel;", f" symbol {dialog};")
    patch = Patch()
    patch.table("a", [0.25, 0.5])
    patch.table("take", note(300, [0.5], 0.1))
    load = patch.obj(box)
    for i, message in enumerate(messages):
        patch.send(0.01 * (i + 1), message, load)
    lines = patch.run(0.1, quiet=False,
                      beside={"load": face, "save-wav": saver}).console
    return dict(line.replace("\\", "").split(": label ")
                for line in lines if ": label " in line)


def test_it_shows_why_and_which_kinds_pd_reads(tmp_path):
    face = shown(f"open {word(sox(tmp_path / 'my song.flac'))}")
    assert "my song.flac: convert it" in face["first"]
    assert "Pd reads WAV, AIFF" in face["second"]


def test_it_says_that_only_the_silent_start_of_a_long_file_was_read(tmp_path):
    subprocess.run(["sox", "-D", sox(tmp_path / "a.wav", "-r 96000 -b 16"),
                    tmp_path / "late.wav", "pad", "45"], check=True)
    face = shown(f"open {tmp_path}/late.wav")
    assert face["first"] == "late.wav begins with a long silence."
    assert "first 43 s" in face["second"]


def test_a_path_that_pd_could_not_save_is_refused(tmp_path):
    sox(tmp_path / "a\tb.wav")
    face = shown(f"open {tmp_path}/a\\\tb.wav")
    assert "has a tab" in face["first"] and "name" not in face


@pytest.mark.parametrize("name", ["x" * 200, "a" + "音" * 60])
def test_a_long_name_fits_the_face(tmp_path, name):
    good, bad = (sox(tmp_path / f"{name}.{kind}") for kind in ("wav", "flac"))
    face = shown(f"open {good}", f"open {bad}")
    assert face["name"].endswith(name[-1] + "...") and len(face["name"]) <= 32
    assert len(face["first"]) <= 57


def test_a_name_that_is_no_utf_8_is_shown_as_far_as_it_can_be(tmp_path):
    sox(tmp_path / os.fsdecode(b"\x80" * 40 + b".wav"))
    patch = Patch()
    patch.obj("table a")
    found = patch.obj("list split 1", patch.obj("file glob", patch.msg(
        f"symbol {tmp_path}/*.wav", patch.at(0.01))))
    load = patch.obj("shepard~/load a", patch.msg("open $1", found))
    patch.listen(patch.obj("list prepend rate", load))
    take = patch.run(0.1, pd=["timeout", "60", *PD, "-path", EXAMPLES])
    assert take.heard("rate")[0][1] == [44100]


@pytest.mark.parametrize("box, words", [
    ("load", "needs the name of an array"), ("load b", "b: there is no such")])
def test_it_says_that_its_array_is_missing(box, words):
    face = shown("keep take 44100", box=box)
    assert words in face["first"] and "name" not in face


@pytest.mark.parametrize("message", ["keep take 44100", "forget",
                                     f"open {recordings.VOICE}"])
def test_no_take_goes_without_a_word(message):
    assert "take is gone" not in shown(message).get("second", "")
    assert "take is gone" in shown("keep take 44100", message)["second"]


def test_it_warns_of_that_before_the_user_has_chosen_a_file():
    assert "replaces this take" not in shown("open").get("second", "")
    assert "replaces this take" in shown("keep take 44100", "open")["second"]


@pytest.mark.parametrize("offset", [0, 0.02])
def test_channels_that_cancel_give_way_to_the_loudest(tmp_path, offset):
    subprocess.run(["sox", sox(tmp_path / "a.wav"), tmp_path / "b.wav",
                    "remix", "1", "1v-1", "dcshift", str(offset)], check=True)
    assert loaded(tmp_path / "b.wav")[3] == approx(
        [point + offset for point in loaded(tmp_path / "a.wav")[3]], abs=1e-4)


@pytest.mark.parametrize("hz", [55, 131, 1047])
@pytest.mark.parametrize("fundamental_db, is_told", [(-17, True), (-4, False)])
def test_it_tells_if_the_mix_loses_the_fundamental(tmp_path, hz,
                                                   fundamental_db, is_told):
    wav.write(tmp_path / "a.wav", from_two_microphones(hz, fundamental_db))
    face = shown(f"open {tmp_path}/a.wav")
    assert face["name"] == "a.wav"
    assert ("cancel its lowest partial" in face["first"]) == is_told


def test_of_a_file_of_3_gib_the_start_is_read(tmp_path):
    path, size = sox(tmp_path / "a.wav"), 3 << 30
    with open(path, "r+b") as file:
        file.seek(40)
        file.write(size.to_bytes(4, "little"))
        file.truncate(44 + size)
    assert loaded(path)[1:3] == (["news: changed"], approx(2 ** 22, rel=1e-5))


def test_export_writes_the_take_at_its_rate(tmp_path):
    face = shown("keep take 48000", f"export {word(tmp_path)}/my\\ take")
    (points,), fs = wav.read(tmp_path / "my take.wav")
    assert fs == 48000 and "has been written" in face["second"]
    assert points == approx(note(300, [0.5], 0.1), abs=2 ** -15)


@pytest.mark.parametrize("before, words", [
    ("keep take 44100", "a.wav cannot be written"), ("forget", "no sound")])
def test_an_export_that_fails_says_so(tmp_path, before, words):
    assert words in shown(before, f"export {tmp_path}/no/a.wav")["first"]


@pytest.mark.parametrize("name, written", [
    ("e", "e.wav"), ("e.aiff", "e.aiff.wav"), ("e.WAV", "e.WAV"),
    ("e.Wav", "e.Wav.wav"), ("two words", "two words.wav")])
def test_the_name_that_is_shown_is_the_one_written(tmp_path, name, written):
    face = shown("keep take 44100", f"export {tmp_path}/{name}")
    assert [path.name for path in tmp_path.iterdir()] == [written]
    assert face["second"] == f"{written} has been written."


@pytest.mark.parametrize("name, by_dialog, is_replaced", [
    ("other.wav", True, True), ("other", True, False),
    ("other.wav", False, False), ("other", False, False),
    ("mine.wav", True, False), ("mine", True, False), ("mine", False, False),
    ("link.wav", True, False), ("./mine.wav", True, False)])
def test_export_replaces_only_what_the_dialog_asked_about_and_never_the_source(
        tmp_path, name, by_dialog, is_replaced):
    mine, other = (sox(tmp_path / f"{stem}.wav", channels=channels)
                   for stem, channels in (("mine", 2), ("other", 1)))
    (tmp_path / "link.wav").symlink_to(mine)
    before = mine.read_bytes(), other.read_bytes()
    path = f"{tmp_path}/{name}"
    face = shown(f"open {mine}", "export" if by_dialog else f"export {path}",
                 dialog=path)
    assert mine.read_bytes() == before[0]
    assert (other.read_bytes() != before[1]) == is_replaced
    assert ("another name" in face["second"]) != is_replaced


def test_a_patch_that_was_opened_by_a_relative_path_uses_its_folder(tmp_path):
    piece, opener = Patch(), Patch()
    piece.obj("table a")
    piece.send(0, "open a.wav, export out.wav; pd quit",
               piece.obj("shepard~/load a"), piece.obj("loadbang"))
    opener.msg("; pd open piece.pd .", opener.obj("loadbang"))
    for name, patch in (("piece", piece), ("opener", opener)):
        (tmp_path / f"{name}.pd").write_text(patch.text())
    sox(tmp_path / "a.wav")
    subprocess.run(pd_command("opener.pd", libraries=[EXTERNAL / "shepard~"],
                              pd=[*PD, "-path", EXAMPLES]),
                   cwd=tmp_path, check=True, env=pd_environment())
    assert wav.read(tmp_path / "out.wav")[0].shape == (1, 882)


def test_an_array_from_the_put_menu_is_not_saved_with_the_patch(tmp_path):
    patch = Patch()
    patch.obj("shepard~/load a", patch.obj("r user-load"))
    (tmp_path / "piece.pd").write_text(
        patch.text() + "#N canvas 0 50 450 250 (subpatch) 0;\n"
        "#X array a 100 float 1;\n#X restore 20 20 graph;\n")
    sox(tmp_path / "a.wav", seconds=1)
    session = Session(tmp_path / "piece.pd", tmp_path, output=None)
    session.send(0.1, "; user-load open a.wav; pd-piece.pd menusave")
    session.run(0.2)
    saved = (tmp_path / "piece.pd").read_text()
    assert "a.wav" in saved and len(saved) < 1000
