"""start-at-boot and keep-playing, as far as they need no systemd."""
import os
import shutil
import subprocess

import pytest

from batch import Patch
from piece import stairwell
from shipped import EXAMPLES, install_into

CARDS = """**** List of PLAYBACK Hardware Devices ****
card 0: vc4hdmi [vc4-hdmi], device 0: MAI PCM i2s-hifi-0 [MAI PCM i2s-hifi-0]
card 1: Device [USB Audio], device 0: USB Audio [USB Audio]
card 1: Device [USB Audio], device 1: USB Audio [USB Audio #1]
"""


@pytest.fixture
def folder(tmp_path):
    """A packed piece that is always closed, in a home with two sound cards."""
    stairwell(tmp_path, tmp_path / "packed", "closed")
    install_into(tmp_path)
    (tmp_path / "aplay").write_text(f"#!/bin/sh\ncat <<END\n{CARDS}END\n")
    (tmp_path / "aplay").chmod(0o755)
    return (tmp_path / "packed").rename(tmp_path / '5% $a "é"')


def environment(folder):
    return dict(os.environ, HOME=str(folder.parent), SUDO_USER="",
                PATH=f"{folder.parent}:{os.environ['PATH']}")


def show(folder, *options):
    return subprocess.run(
        ["bash", "start-at-boot", "--show", *options, "stairs.pd"], cwd=folder,
        env=environment(folder), capture_output=True, text=True, timeout=60)


def test_the_service_has_the_pieces_speakers_and_its_path_quoted(folder):
    (folder / "stairs-settings.txt").write_text("volume 2;\n")
    done = show(folder, "--card", "Device")
    unit, (warning,) = done.stdout, done.stderr.splitlines()
    assert warning.endswith("left out: volume 2")
    assert '"plughw:Device" -outchannels 6 ' in unit
    assert rf'"{folder.parent}/5%% $$a \"é\"/stairs.pd"' in unit


@pytest.mark.parametrize("options", [[], ["--card", "Dev"]])
def test_it_lists_the_cards_if_there_is_a_choice(folder, options):
    done = show(folder, *options)
    assert done.returncode == 1 and done.stdout == ""
    assert [line.split()[1] for line in done.stderr.splitlines()
            if line.startswith("  --card")] == ["vc4hdmi", "Device"]


@pytest.mark.parametrize("gone, words", [
    ("stairs.pd", "stairs.pd is missing"),
    ("my voice.wav", "the recording my voice.wav is missing"),
    ("../.local", "the external shepard~ is missing")])
def test_what_is_missing_is_named_by_both_scripts(folder, gone, words):
    shutil.move(folder / gone, folder / "away")
    service = subprocess.run(
        [folder / "keep-playing", "pd", "-nogui", "-noprefs", "-noaudio",
         "-nrt", folder / "stairs.pd"], env=environment(folder),
        capture_output=True, text=True, timeout=60)
    for done in (service, show(folder, "--card", "Device")):
        assert done.returncode == 1 and words in done.stderr
    assert "the piece sounds" not in service.stdout


def test_a_silent_piece_is_refused_and_is_called_silent(folder):
    (folder / "stairs-settings.txt").write_text("amp 0;\n")
    patch = folder / "stairs.pd"
    patch.write_text(patch.read_text().replace("saved -1 -1 -1 -1 -1 -1 -1",
                                               "saved 0 0 0 0 0 0 0"))
    assert "the piece is silent" in show(folder, "--card", "Device").stderr
    with subprocess.Popen(
            ["timeout", "60", folder / "keep-playing", "pd", "-batch",
             "-noprefs", "-noaudio", "-nrt", patch], env=environment(folder),
            stdout=subprocess.PIPE, text=True) as service:
        said = next(line for line in service.stdout if "keep-playing" in line)
        service.terminate()
    assert "the piece is silent" in said


@pytest.mark.slow
def test_a_failure_that_goes_on_is_logged_once(tmp_path):
    """The stand-in for Pd counts its starts."""
    (tmp_path / "pd").write_text(
        f"#!/bin/sh\necho >>{tmp_path}/starts\necho broken\n")
    (tmp_path / "pd").chmod(0o755)
    done = subprocess.run(["timeout", "4.5", EXAMPLES / "keep-playing",
                           tmp_path / "pd"], capture_output=True, text=True)
    assert len(done.stdout.splitlines()) == 2
    assert (tmp_path / "starts").read_text().count("\n") in (2, 3)


@pytest.mark.slow
def test_a_piece_that_takes_long_to_load_is_not_restarted(tmp_path):
    """The patch keeps Pd busy for three seconds as it opens."""
    patch = Patch()
    order = patch.obj("t b b", patch.obj("loadbang"))
    spin, watch = patch.obj("until", order), patch.obj("realtime", (order, 1))
    patch.connect(spin, (watch, 1))
    over = patch.obj("t b", (patch.obj("moses 3000", watch), 1))
    patch.connect(over, (spin, 1))
    patch.obj("print loaded", over)
    (tmp_path / "slow.pd").write_text(patch.text())
    with subprocess.Popen(
            [EXAMPLES / "keep-playing", "pd", "-nogui", "-noprefs", "-noaudio",
             "-nrt", tmp_path / "slow.pd"], stdout=subprocess.PIPE, text=True,
            env=dict(os.environ, PATIENCE="1")) as service:
        first = service.stdout.readline()
        service.terminate()
    assert first.startswith("loaded")
