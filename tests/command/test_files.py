"""Files appear whole or not at all, however long they are."""
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import time

import pytest

import memory
import wav
from command import COMMAND, run

OLDER = {}  # what an earlier run left in the folder, by name


@pytest.fixture
def folder(tmp_path):
    run(tmp_path, "--duration 0.01", check=True)
    OLDER.update(contents(tmp_path))
    yield tmp_path
    shutil.rmtree(tmp_path)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_failed(done, words):
    assert done.returncode == 1 and not done.stdout
    line, = done.stderr.splitlines()
    assert words in line


@pytest.mark.parametrize("most_bytes, name", [
    (10, ".wav"), (500000, ".wav"), (900000, ".html")])
def test_a_full_disk_leaves_the_older_files(folder, most_bytes, name):
    """A limit on file size makes writes fail as a full disk does."""
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
    assert_failed(run(folder, preexec_fn=limit), f"{name}: File too large")
    assert contents(folder) == OLDER


def test_an_unwritable_folder_is_reported(folder):
    """Root may write anywhere, so then the command runs as nobody."""
    copy = shutil.copy(COMMAND, folder / "command")
    folder.chmod(0o555)
    done = subprocess.run(
        ["./command", "--output", "new.wav"], cwd=folder, text=True,
        capture_output=True, user=65534 if os.getuid() == 0 else None)
    folder.chmod(0o755)
    os.remove(copy)
    assert_failed(done, "new.wav: Permission denied")
    assert contents(folder) == OLDER


@pytest.mark.parametrize("name, words", [
    ("missing/a.wav", "No such file"), ("taken.wav", "not an ordinary file"),
    ("a" * 251 + ".wav", "too long")], ids=["folder", "page", "name"])
def test_a_name_that_cannot_be_written_is_reported(folder, name, words):
    (folder / "taken.html").mkdir()
    assert_failed(run(folder, ["--output", name]), words)
    (folder / "taken.html").rmdir()
    assert contents(folder) == OLDER


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_being_stopped_leaves_the_older_files(folder, stop):
    command = subprocess.Popen(
        [COMMAND, "--duration", "7200", "--loop"], cwd=folder,
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL))
    while sum(path.stat().st_size for path in folder.iterdir()) < 200000:
        assert command.poll() is None
        time.sleep(0.005)
    command.send_signal(stop)
    assert command.wait() == -stop and contents(folder) == OLDER


@pytest.mark.parametrize("edit", [
    lambda page: b"<h1>My site</h1>", lambda page: b"",
    lambda page: page.replace(b"<h1>", b"<p>My notes</p><h1>"),
    lambda page: page + b"<p>My notes</p>"],
    ids=["other", "empty", "edited", "added"])
def test_a_page_that_we_did_not_write_is_never_replaced(folder, edit):
    (folder / "index.html").write_bytes(edit(OLDER["shepard_tone.html"]))
    before = contents(folder)
    done = run(folder, "--output index.wav")
    assert done.returncode == 2 and contents(folder) == before
    assert "index.html" in done.stderr and "--no-page" in done.stderr
    done = run(folder, "--output index.wav --no-page")
    assert done.stdout == "Wrote index.wav (5 s)\n"
    (folder / "index.wav").unlink()
    assert contents(folder) == before


def test_nor_is_a_link_that_leads_nowhere(folder):
    (folder / "index.html").symlink_to("on/another/disk.html")
    assert run(folder, "--output index.wav").returncode == 2
    assert (folder / "index.html").is_symlink()


def test_replacing_a_file_keeps_its_permissions_and_links_to_it(folder):
    (folder / "shepard_tone.wav").chmod(0o640)
    (folder / "link.wav").symlink_to("shepard_tone.wav")
    assert run(folder, "--output link.wav --duration 1").returncode == 0
    assert (folder / "link.wav").is_symlink()
    assert (folder / "shepard_tone.wav").stat().st_mode & 0o777 == 0o640
    assert wav.read(folder / "shepard_tone.wav")[0].shape == (1, 44100)


@pytest.mark.parametrize("options", [
    "--duration 5", "--duration 3600", "--ch 64 --sample-rate 768000 --rate 9 "
    "--duration 0.1"])
@pytest.mark.slow
def test_memory_and_the_page_stay_small(folder, options):
    used = memory.measure(lambda env: run(folder, options, env=env))
    assert used.most_resident < 50 << 20
    assert 1000 < (folder / "shepard_tone.html").stat().st_size < 5 << 20


@pytest.mark.parametrize("options", [
    "--static --loop", "--ch 3 --scale 0 4 7", "--sample-rate 1000",
    "--sample-rate 192000 --wave noise", "--duration 0.001 --amp 0"])
def test_the_page_has_a_level_for_each_point_of_its_picture(folder, options):
    short = "" if "--duration" in options else "--duration 0.2"
    run(folder, f"{options} {short}", check=True)
    page = (folder / "shepard_tone.html").read_text()
    data = json.loads(re.search('json">(.*?)</script>', page)[1])
    assert len(data["levels"]) == 2 * data["rows"] * data["columns"] > 0
