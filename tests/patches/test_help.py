"""The help patch, and what holds for every patch that we ship."""
import itertools
import re

import numpy as np
import pytest
from pytest import approx

import model
import recordings
from batch import PD, ROOT, Patch, record
from measure import cents_off, loudest_hz, measured_rate, rms_db
from shipped import EXAMPLES, HELP, click, free_port, opened

PATCHES = [HELP, *sorted(EXAMPLES.rglob("*.pd"))]


def windows_in(path):
    """The size of each window, and the place and the text of its boxes."""
    nested = []
    for line in path.read_text().splitlines():
        words = line.split()
        if line.startswith("#N canvas"):
            nested.append((int(words[4]), int(words[5]), []))
        elif re.match(r"#X (obj|msg|text|\w+atom|listbox|restore) ", line):
            if words[1] == "restore":
                yield nested.pop()
            nested[-1][2].append((int(words[2]), int(words[3]), words[4]))
    yield nested.pop()


@pytest.mark.parametrize("path", PATCHES, ids=lambda path: path.name)
def test_it_opens_with_a_clean_console_and_fits_a_laptop(path):
    # An abstraction's help patch is copied away from the folder above it.
    above = ["-path", EXAMPLES] * (path.parent.name == "shepard~")
    # Some parts name their parent's values, and two patches have a port.
    swap = {r"_\$1": "_1", r"\$2))": "0))", "osc 9001": f"osc {free_port()}",
            r"\, 9000)": rf"\, {free_port()})"}
    assert opened(path, swap=swap).run(0.5, quiet=False,
                                       pd=PD + above).console == []
    for width, height, _ in windows_in(path):
        assert width <= 1000 and height <= 660


def test_there_is_room_for_the_larger_output_of_a_newer_pd():
    """[output~] has 65 by 55 pixels in Pd 0.53, and 110 by 58 in 0.55."""
    outputs = [(path.name, left, top, window)
               for path in PATCHES for window in windows_in(path)
               for left, top, text in window[2] if text == "output~;"]
    assert outputs
    for name, left, top, (width, height, boxes) in outputs:
        assert left + 110 < width and top + 58 < height, name
        assert [text for x, y, text in boxes if 0 <= x - left <= 110
                and 0 <= y - top <= 58] == ["output~;"], name


@pytest.mark.parametrize("name", [
    path.stem for path in sorted(EXAMPLES.glob("*.pd"))
    if path.stem != "keyboard-voice"])
def test_the_help_patch_opens_each_example(name):
    """A stand-in takes the example's place, and says that it was opened."""
    patch = opened(HELP, page="examples")
    click(patch, 0.1, f"^{name}$")
    stand_in = Patch()
    stand_in.obj("print", stand_in.msg("opened", stand_in.obj("loadbang")))
    take = patch.run(0.2, quiet=False,
                     beside={f"examples/{name}": stand_in.text()})
    assert take.console == ["print: opened"]


@pytest.mark.parametrize("clicks, rate", [
    ([], 0.5), (["falling"], -0.5), (["static"], 0),
    (["falling", "static", "rising"], 0.5)])
def test_the_first_windows_three_modes(clicks, rate):
    patch = opened(HELP, "^shepard~ 0.5 440 8")
    for i, name in enumerate(clicks):
        click(patch, 0.1 + i / 10, f"^{name}$")
    assert measured_rate(patch.run(1).sound) == approx(rate, abs=0.01)


@pytest.mark.parametrize("clicks, shown", [
    (["falling"], -0.8), (["static"], 0), (["static", "rising"], 0.8)])
def test_the_rate_box_shows_what_sounds(clicks, shown):
    patch = opened(HELP)
    slider = patch.find("^hsl.*rate")
    patch.listen(patch.obj("list prepend box", slider + 1))
    patch.send(0.05, 0.8, slider)
    for i, name in enumerate(clicks):
        click(patch, 0.1 + i / 10, f"^{name}$")
    assert patch.run(0.3).heard("box")[-1][1] == [shown]


@pytest.mark.parametrize("name", [
    path.name for path in sorted(EXAMPLES.glob("*.pd"))
    if path.stem != "keyboard-voice"])
def test_an_examples_first_window_has_no_plumbing_and_needs_no_scrolling(name):
    kinds = {box.split()[0] for box in opened(name).boxes if box}
    assert not kinds & {"expr", "expr~", "t", "f", "pack", "spigot", "list",
                        "declare", "namecanvas"}
    text = (EXAMPLES / name).read_text()
    width, height = map(int, text.split()[4:6])
    first, depth = [], 0
    for words in (line.split() for line in text.splitlines()):
        depth += (words[1] == "canvas") - (words[1] == "restore")
        if depth == 1 and words[1] in ("obj", "msg", "text", "restore"):
            first.append((int(words[2]), int(words[3])))
    assert (np.max(first, axis=0) <= [width - 20, height - 22]).all()


def test_the_first_window_starts_as_the_plain_tone_and_shows_no_plumbing():
    patch = opened(HELP, "^shepard~ 0.5 440 8")
    assert not {box.split()[0] for box in patch.boxes if box} & {"t", "s", "r"}
    assert any("D09.shepard.tone.pd" in box for box in patch.boxes)
    plain = Patch()
    plain.tap(plain.obj("shepard~"))
    assert patch.run(0.5).sound == approx(plain.run(0.5).sound, abs=1e-3)


def test_the_picture_page_starts_as_the_plain_tone_and_obeys_its_sliders():
    patch = opened(HELP, page="picture")
    patch.listen((patch.find("^shepard~ "), 1))
    patch.send(0.1, "status", patch.find("^shepard~ "))
    patch.send(0.2, 4, patch.find("hsl.* octaves"))
    patch.send(0.3, "status", patch.find("^shepard~ "))
    take = patch.run(0.4)
    assert [said for _, (said,) in take.heard("octaves")] == approx([8, 4],
                                                                    abs=0.01)
    assert take.heard("base")[0][1] == approx([440], abs=0.1)


def test_the_first_window_shows_the_view_of_its_tone():
    patch = opened(HELP)
    patch.listen((patch.find("^shepard~ 0.5"), 1))
    patch.send(0.1, "; pd-test.pd vis 1, map 1")
    assert patch.run(0.3).heard("bell")


@pytest.mark.parametrize("before, clicked", itertools.product(
    ["^scale 0 2", "^steps 12", "note 67"],
    [("note 60", 60), ("note 67", 67), ("position 0$", 69)]))
def test_every_note_is_what_its_label_says_after_any_click(before, clicked):
    patch = opened(HELP, "^shepard~", page="notes-and-steps")
    click(patch, 0.1, before)
    click(patch, 0.5, clicked[0])
    hz = loudest_hz(patch.run(1, start=0.6).sound)
    assert abs(cents_off(hz, model.note_hz(clicked[1]))) < 0.1


def test_no_message_of_the_stereo_page_claims_to_turn_the_other_way():
    boxes = opened(HELP, page="speakers").boxes
    assert "spread 2" in boxes and not any("spread -" in box for box in boxes)


@pytest.mark.parametrize("box", ["^wave saw", "^wave noise", "bng.*cycle",
                                 "bng.*loop", "bng.*freeze"])
def test_the_page_of_waves_plays_each_at_the_even_level(box):
    patch = opened(HELP, "^shepard~", page="waves-and-samples",
                   swap={"../doc/sound": str(recordings.FOLDER)})
    click(patch, 0.1, box)
    sound = patch.run(1.5, start=0.5).sound
    sines = record("-level even 0.1 440 6", 1.5, start=0.5).sound
    assert rms_db(sound) == approx(-18, abs=1.5)
    assert rms_db(sound - sines) > -30


def test_it_falls_silent_when_it_opens_an_example():
    opener = "#X obj 20 20 r click;\n#X obj 20 47 list;"
    patch = opened(HELP, "^shepard~ 0.5", swap={
        "#X obj 20 20 inlet;\n#X obj 20 47 list;": opener})
    patch.send(0.1, "; click own-sound")
    patch.send(0.5, 1, patch.find("^tgl.*sound"))
    sound = patch.run(0.7, quiet=False,
                      beside={"examples/own-sound": Patch().text()}).sound
    assert sound[:4000].any() and not sound[9000:22000].any()
    assert sound[-4000:].any()


def test_every_tone_in_it_obeys_that_switch():
    text = HELP.read_text()
    tones = re.findall(r"^#X obj \d+ \d+ shepard~ ", text, re.MULTILINE)
    assert text.count(r" r \$0-amp;") == len(tones)


def test_no_patch_takes_a_rebuild_of_dsp_for_a_start_or_a_stop():
    assert [path.name for path in HELP.parent.rglob("*.pd")
            if "pd-dsp-st" in path.read_text()] == []


def test_a_click_on_a_slider_jumps_there():
    sliders = [line for path in HELP.parent.rglob("*.pd")
               for line in path.read_text().splitlines() if " hsl " in line]
    assert sliders and all(line.endswith(" 0;") for line in sliders)


def test_deken_finds_a_description_in_the_help_patch():
    text = (ROOT / "help/shepard~-help.pd").read_text()
    assert "#X text 10 35 DESCRIPTION a Shepard tone" in text


def test_the_voice_is_also_found_on_the_search_path():
    """That is where plugdata has it."""
    patch = opened(HELP, page="waves-and-samples",
                   swap={"../doc/sound": "../nowhere"})
    patch.listen((patch.find("^shepard~"), 1))
    click(patch, 0.1, "bng.*freeze")
    assert patch.run(0.3, pd=[*PD, "-path", recordings.FOLDER]).heard("frozen")


@pytest.mark.parametrize("name", ["rise~", "load", "build-up~", "view",
                                  "wide-view", "pitch-circle"])
def test_a_panel_does_not_depend_on_the_hosts_colours(name):
    """In plugdata's dark theme, black labels need a backing."""
    patch = opened(f"shepard~/{name}.pd")
    frame = [line for line in patch.lines if line.startswith("#X coords")][-1]
    width, height = map(int, frame.split()[6:8])
    backing, *_ = (box.split() for box in patch.boxes if "#fcfcfc" in box)
    assert int(backing[2]) >= width - 4 and int(backing[3]) >= height - 24


def test_the_panels_waveform_cannot_be_drawn_on():
    assert "#A edit 0;" in (EXAMPLES / "shepard~/rise~.pd").read_text()
