"""The release's help and examples, as users copied them."""
import shutil
from pathlib import Path

import pytest

import recordings
from batch import ROOT
from build import copy_of_project, lend_objects, make
from release import RELEASE, VERSION, assert_same_sound, compare_patch
from shipped import TAP_DELAY, opened, tap_speakers

# By name: the box to record, the boxes to click, and a message.
PLAYED = {"1.0.0": {
    "shepard~-help": [("^shepard~ 0.5", ["^falling"], "")],
    "draw-the-envelope": [("^shepard~", ["^two-humps"], "")],
    "endless-scale": [("^shepard~", ["^scale 0 3"], "")],
    "installation": [("^shepard~", [], "")],
    "keyboard": [("^/~", ["^60"], "; #bendin 9000 1")],
    "midi-control": [("^shepard~", [], "; #ctlin 2 85 1")],
    "tritone-paradox": [("^pd two-tones", ["bng.*play"], "")]}}
PLAYED["1.1.0"] = PLAYED["1.0.0"] | {
    "own-sound": [("louder~$", [], ""), ("louder~$", ["bng.*open"], "")],
    "risset-rhythm": [("louder~$", ["^rate -"], "")],
    "own-voice": [("^/~ 5", ["^all falling"], "")],
    "barberpole": [("notch-voice 7", ["^rate 1"], "")],
    "tempo": [("^shepard~", ["bng.*start"], "")],
    "rises-while-it-falls": [("^shepard~", ["bng.*falls"], "")]}
PLAYED["1.2.0"] = PLAYED["1.1.0"] | {
    "own-sound": [("^shepard~ ", [], ""), ("^shepard~ ", ["/load"], "")],
    "risset-rhythm": [("^shepard~ ", [], ""), ("^shepard~ ", ["/load"], "")],
    "keyboard": [("^pd balance", ["^60"], "; #bendin 9000 1")],
    "live-input": [("^shepard~", [], "; #ctlin 64 127 1")],
    "midi-out": [("^shepard~", ["^tgl"], "")]}
PLAYED["1.3.0"] = PLAYED["1.2.0"] | {"own-sound": [("/rise~$", [], "")]}
PLAYED["1.4.0"] = PLAYED["1.3.0"] | {
    "own-sound": [("/rise~ 0", [], "")],
    "installation": [("^pd hush", [], "")],
    "midi-control": [("/hush~", [], "; #ctlin 2 85 1")],
    "tempo": [("/hush~", ["bng.*start"], "")]}
PLAYED["1.5.0"] = PLAYED["1.4.0"] | {
    "shepard~-help": [("^shepard~ 0.5", ["^falling"], "")],
    "build-up": [("/build-up~", [], "; #notein 62 90 1")],
    "endless-scale": [("/rise~", [], "")],
    "installation": [("^pd speakers", [], "")],
    "midi-control": [("/rise~", [], "; #ctlin 2 85 1")],
    "tempo": [("/rise~", ["bng.*start"], "")],
    "why-it-works": [("^r~ heard", ["^tgl.*steps"], "")]}
# The exhibit's [dac~] is out of sight, so its sound is sent to a box that
# takes the place of a rule on its first page. Its volume is turned up.
SWAPS = {"why-it-works": {
    " dac~;": " s~ heard;", "#X connect 31 0 36 1;\n": "",
    "cnv 1 980 1 empty empty empty 8 12 0 13 #000000 #000000 0": "r~ heard",
    "expr~ 0.35": "expr~ 1 + 0"}}
DEVICES = {"openpanel": f"symbol {recordings.VOICE}", "adc~ 1": "phasor~ 300"}
# From 1.3.0 on, the examples keep formants. Only a clean note is promised the
# same samples then, and the aliases of [phasor~] are not clean.
if VERSION >= "1.3.0":
    DEVICES["adc~ 1"] = "osc~ 300"


@pytest.mark.parametrize("name, tap, clicks, messages", [
    (name, *way) for name, ways in PLAYED[VERSION].items() for way in ways])
def test_a_copy_plays_as_it_did(name, tap, clicks, messages):
    path, = RELEASE.glob(f"help/**/{name}.pd")
    compare_patch(path, tap, clicks, messages, DEVICES | SWAPS.get(name, {}))


def test_every_example_is_played():
    assert {path.stem for path in RELEASE.glob("help/examples/*.pd")} - {
        "keyboard-voice"} <= set(PLAYED[VERSION])


@pytest.mark.since("1.5.0")
def test_every_path_that_it_installed_is_still_installed(tmp_path):
    def installed(tree):
        make(tree, "install", f"PDLIBDIR={tree}-installed")
        return {path.relative_to(f"{tree}-installed")
                for path in Path(f"{tree}-installed").rglob("*")}

    today = copy_of_project(tmp_path / "today")
    lend_objects(today)
    assert installed(shutil.copytree(RELEASE, tmp_path / "then")) <= (
        installed(today))


def test_every_file_of_the_releases_help_is_still_there():
    old = [path.relative_to(RELEASE) for path in RELEASE.glob("help/**/*.pd")]
    assert old and [path for path in old if not (ROOT / path).exists()] == []


# Other tests play the releases' own patches through today's versions of these.
HELD_BY_WHAT_THEY_DO = {"load", "load-help", "user-file", "key-voice",
                        "protect", "rise~", "rise~-help", "when-loaded",
                        "hush~", "save-wav", "build-up~", "on-save",
                        "wide-view"}


@pytest.mark.since("1.1.0")
@pytest.mark.parametrize("name", [
    path.name for path in (RELEASE / "help/examples/shepard~").glob("*.pd")
    if path.stem not in HELD_BY_WHAT_THEY_DO])
def test_the_abstractions_that_users_copies_load_are_unchanged(name):
    now, then = (tree / "help/examples/shepard~" / name
                 for tree in (ROOT, RELEASE))
    assert now.read_text() == then.read_text()


@pytest.mark.since("1.3.0")
@pytest.mark.until("1.3.0")
@pytest.mark.parametrize("name, now, then, message", [
    ("keyboard", "^pd balance", "^pd balance", "; #notein 60 100 1"),
    ("installation", None, "^shepard~", "")])
def test_todays_example_sounds_the_same_until_its_panel_is_used(name, now,
                                                                then, message):
    def play(tree, tap):
        patch = opened(tree / f"help/examples/{name}.pd", tap)
        patch.send(0.3, message)
        if tap:
            return patch.run(2.5, external=tree).sound[:-TAP_DELAY]
        return tap_speakers(patch, 1).run(2.5).sound[TAP_DELAY:]

    assert_same_sound(play(ROOT, now), play(RELEASE, then))
