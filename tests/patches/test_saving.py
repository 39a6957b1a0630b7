"""A file is written whole, or refused with one error and no harm done."""
import os
import shutil
import subprocess

import numpy as np
import pytest

import recordings
import wav
from batch import EXTERNAL, PD, Patch, pd_command, pd_environment
from saving import Saving
from shipped import EXAMPLES

# Each way to save: its abstraction, what comes first, and its message.
WAYS = {"loop": ("rise~", "rate 2", "save-loop"),
        "export": ("rise~", f"open {recordings.VOICE}", "export"),
        "riser": ("build-up~", "bpm 240, bars 0.25", "save")}
every_way = pytest.mark.parametrize("way", WAYS)


def saving_by(way, tmp_path, name="", **options):
    box, first, message = WAYS[way]
    return Saving(tmp_path, f"shepard~/{box}", **options).send(
        0, f"{first}, {message} {name}")


def assert_refused(take, words):
    assert len(take.console) == 1 and words in take.face
    assert "has been written" not in take.face


@every_way
@pytest.mark.parametrize("name", ["~x.wav", "%OS%.wav", "007.wav"])
def test_an_odd_name_is_a_file_in_the_patchs_folder(tmp_path, way, name):
    saving = saving_by(way, tmp_path, name)
    patch = saving.patch
    patch.obj("print", patch.obj("file size", patch.obj(
        "pdcontrol", patch.msg(f"dir 0 {name}", patch.at(0.55)))))
    take = saving.run(0.6)
    assert f"{name} has been written" in take.face
    assert int(take.console[0].removeprefix("print: ")) > 60000


@every_way
@pytest.mark.parametrize("name", ["20261225", "DIR/take 007", "DIR/a 1.50 b"])
def test_a_name_that_pd_made_a_number_of_is_refused(tmp_path, way, name):
    saving = saving_by(way, tmp_path, name)
    assert_refused(saving.run(0.6), "Add .wav")
    assert saving.files() == []


@every_way
@pytest.mark.parametrize("by_dialog", [False, True])
@pytest.mark.parametrize("make", [os.mkdir, os.mkfifo],
                         ids=["folder", "pipe"])
def test_what_is_no_file_is_left_alone(tmp_path, way, by_dialog, make):
    saving = saving_by(way, tmp_path, "" if by_dialog else "DIR/a.wav",
                       dialog="a.wav")
    make(saving.folder / "a.wav")
    assert_refused(saving.run(0.6), "a folder, a pipe or a device")
    assert not any(path.is_file() for path in saving.folder.rglob("*"))


def test_a_pipe_is_not_opened_as_a_sound(tmp_path):
    saving = Saving(tmp_path, "shepard~/rise~")
    os.mkfifo(saving.folder / "a.wav")
    assert "a.wav is missing" in saving.send(0, "open DIR/a.wav").run(0.1).face


@every_way
@pytest.mark.parametrize("name", ["a" * 300, "./" * 400 + "a" + " a" * 99],
                         ids=["name", "path"])
def test_what_is_too_long_is_refused_and_never_cut_short(tmp_path, way, name):
    saving = saving_by(way, tmp_path, f"DIR/{name}")
    assert_refused(saving.run(0.6), "too long")
    assert saving.files() == []


@every_way
def test_a_full_disk_spoils_no_old_file_and_leaves_no_new_one(tmp_path, way):
    saving = saving_by(way, tmp_path, dialog="a.wav")
    (saving.folder / "a.wav").write_text("mine")
    small_disk = ["sh", "-c", "trap '' XFSZ; ulimit -f 20; exec \"$@\"", "sh"]
    assert_refused(saving.run(0.6, pd=small_disk + PD), "File too large")
    assert saving.files() == ["a.wav"]
    assert (saving.folder / "a.wav").read_text() == "mine"


@every_way
def test_a_read_only_file_stays(tmp_path, way):
    saving = saving_by(way, tmp_path, dialog="a.wav")
    (saving.folder / "a.wav").write_text("mine")
    (saving.folder / "a.wav").chmod(0o444)
    assert_refused(saving.run(0.6), "read-only")
    assert (saving.folder / "a.wav").read_text() == "mine"


@pytest.mark.parametrize("mode", [0o600, 0o666])
@pytest.mark.parametrize("name", ["a.wav", "link.wav"])
def test_a_replaced_file_keeps_its_mode_and_a_link_to_it(tmp_path, mode, name):
    saving = saving_by("loop", tmp_path, dialog=name)
    old = saving.folder / "a.wav"
    old.write_text("mine")
    old.chmod(mode)
    (saving.folder / "link.wav").symlink_to("a.wav")
    assert saving.run(0.1).console == []
    assert saving.read("a.wav")[0].shape == (1, 22050)
    assert old.stat().st_mode & 0o777 == mode
    assert (saving.folder / "link.wav").is_symlink()


def test_a_link_to_nowhere_is_not_replaced(tmp_path):
    saving = saving_by("loop", tmp_path, "DIR/a.wav")
    (saving.folder / "a.wav").symlink_to("gone.wav")
    assert_refused(saving.run(0.1), "there already")
    assert saving.files() == ["a.wav"]


@pytest.mark.parametrize("was_there", [False, True])
def test_a_file_that_is_written_after_the_dialog_has_closed_stays(tmp_path,
                                                                  was_there):
    saving = saving_by("riser", tmp_path, dialog="a.wav")
    if was_there:
        (saving.folder / "a.wav").write_text("mine")
    saving.patch.table("mine", [0.5, 0.25])
    saving.patch.send(0.3, f"write {saving.folder}/a.wav mine",
                      saving.patch.obj("soundfiler"))
    assert_refused(saving.run(0.6), "there already")
    assert list(recordings.read(saving.folder / "a.wav")) == [0.5, 0.25]


@pytest.mark.parametrize("twin, is_replaced", [(shutil.copy, True),
                                               (os.link, False)])
def test_only_the_open_file_itself_is_guarded_and_not_one_that_is_like_it(
        tmp_path, twin, is_replaced):
    saving = Saving(tmp_path, "shepard~/rise~", dialog="b.wav")
    shutil.copy(recordings.VOICE, saving.folder / "a.wav")
    twin(saving.folder / "a.wav", saving.folder / "b.wav")
    take = saving.send(0, "open DIR/a.wav, rate 2, save-loop").run(0.1)
    assert ("has been written" if is_replaced else "own file") in take.face


def start_saving_in_a_loop(folder, who, names):
    """A Pd that saves the points `who` and i to i.wav, for each i of `names`.
    It prints i if it claims to have written that."""
    patch = Patch()
    patch.obj("table a 2")
    count = patch.obj("f", patch.obj("until", patch.msg(
        names, patch.obj("loadbang"))))
    patch.connect(patch.obj("+ 1", count), (count, 1))
    order = patch.obj("t f f f", count)
    patch.connect(patch.msg(f"0 {who} $1", (order, 2)), patch.obj("s a"))
    saver = patch.obj("shepard~/save-wav", patch.msg(
        f"save {folder}/files/$1.wav", order))
    patch.connect(patch.msg("write 4 44100 a", saver), saver)
    claimed = patch.obj("f", patch.obj("t b", (saver, 1)))
    patch.connect((order, 1), (claimed, 1))
    patch.obj("print claimed", claimed)
    patch.msg("; pd quit", patch.obj("delay 1", patch.obj("loadbang")))
    (folder / f"{who}.pd").write_text(patch.text())
    with open(folder / f"{who}.log", "w") as log:
        return subprocess.Popen(
            pd_command(folder / f"{who}.pd", pd=[*PD, "-path", EXAMPLES],
                       libraries=[EXTERNAL / "shepard~"]),
            stderr=log, env=pd_environment())


@pytest.mark.parametrize("names", [
    500, pytest.param(20000, marks=pytest.mark.slow)])
def test_two_pds_race_for_each_name_and_every_claim_is_true(tmp_path, names):
    (tmp_path / "files").mkdir()
    pds = [start_saving_in_a_loop(tmp_path, who, names) for who in (1, 2)]
    assert [pd.wait() for pd in pds] == [0, 0]
    claims = [(int(line.split()[1]), who) for who in (1, 2)
              for line in (tmp_path / f"{who}.log").read_text().splitlines()
              if "is there already" not in line]
    assert sorted(i for i, _ in claims) == list(range(names))
    assert names < 1000 or {who for _, who in claims} == {1, 2}
    assert len(os.listdir(tmp_path / "files")) == names
    for i, who in claims:
        assert np.array_equal(wav.read(tmp_path / f"files/{i}.wav")[0],
                              [[who, i]])
