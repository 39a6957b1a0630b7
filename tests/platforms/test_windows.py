"""The Windows package in a real Windows Pd, under Wine. The user's home has
letters beyond ASCII."""
import os
import shutil
import subprocess
import zipfile

import pytest
from pytest import approx

import recordings
from batch import ROOT, Patch
from measure import measured_rate
from saving import chunks_of, read_24_bits


def on_windows(path):
    return "Z:" + str(path).replace("/", "\\")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("windows")
    package, = ROOT.glob("build/*Windows-amd64-32*.dek")
    zipfile.ZipFile(package).extractall(folder / "externals")
    (folder / "Jürgen Ž/Documents").mkdir(parents=True)
    return folder


def run(folder, patch):
    """Wine has its own idea of the home, so cmd sets it."""
    pd = on_windows(ROOT / "build/cache/pd-windows/bin/pd.com")
    done = subprocess.run(
        ["wine", "cmd", "/c", "set", "USERPROFILE=%USERS_HOME%&", pd,
         "-noprefs", "-nogui", "-batch", "-noaudio", "-stderr", "-r", "44100",
         "-path", on_windows(folder / "externals"), on_windows(patch)],
        capture_output=True, text=True, errors="replace", timeout=300,
        env=dict(os.environ, WINEPREFIX=str(ROOT / "build/windows/wine"),
                 WINEDEBUG="-all", LC_ALL="C.UTF-8",
                 WINEPATH=r"Z:\usr\x86_64-w64-mingw32\lib",
                 USERS_HOME=on_windows(folder / "Jürgen Ž")))
    return done.returncode, [line for line in done.stderr.splitlines()
                             if line.startswith(("shepard", "error"))]


def test_the_self_test_passes_and_writes_only_in_the_home(folder):
    patch = folder / "externals/shepard~/shepard~-self-test.pd"
    assert run(folder, patch) == (0, ["shepard~-self-test: PASS"])
    assert (folder / "Jürgen Ž/Documents/shepard").is_dir()
    assert not list((folder / "externals").rglob("shepard-files"))


def test_it_opens_a_file_and_saves_a_loop_in_the_home(folder):
    home, patch = folder / "Jürgen Ž", Patch()
    shutil.copy(recordings.VOICE, home / "é.wav")
    panel = patch.obj("shepard~/rise~ 0.25")
    speakers = patch.obj("shepard~/speakers~", (panel, 2))
    patch.obj("print shepard", patch.obj("route frozen error", (panel, 1)))
    start = patch.obj("loadbang")
    patch.send(0, "open ~/é.wav; pd dsp 1", panel, start)
    patch.send(0, "save-loop ~/Ž; pd quit", speakers,
               patch.obj("delay 500", start))
    (folder / "piece.pd").write_text(patch.text())
    status, (frozen,) = run(folder, folder / "piece.pd")
    assert status == 0 and 80 < float(frozen.split()[-1]) < 200
    channels, fs = read_24_bits(home / "Ž.wav")
    assert channels.shape == (2, 4 * fs)
    assert "smpl" in chunks_of(home / "Ž.wav")
    assert measured_rate(channels[0][:fs]) == approx(0.25, abs=0.02)


def test_the_installation_packs_itself_and_tells_the_time(folder):
    patch = Patch()
    patch.obj("text define settings")
    patch.obj("print shepard", patch.obj("shepard~/hours"))
    start = patch.obj("delay 10", patch.obj("loadbang"))
    patch.send(0, "pack ~/packed; pd quit",
               patch.obj("shepard~/pack settings"), start)
    (folder / "stairs.pd").write_text(patch.text())
    assert run(folder, folder / "stairs.pd") == (0, ["shepard: mute 0 10000"])
    assert len(list((folder / "Jürgen Ž/packed").iterdir())) == 5
