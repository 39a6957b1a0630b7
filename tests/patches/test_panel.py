"""[shepard~/rise~]: its own pitch, its third outlet, and that what it shows,
plays and saves agree."""
import os
import re
import shutil

import numpy as np
import pytest
from pytest import approx

import recordings
import wav
from batch import PD, ROOT, Patch
from measure import cents_off, partials, peak, rms_db
from notes import note, vowel
from session import Session, face
from shipped import EXAMPLES

# A pure note, a silence, and a note with a third harmonic.
TWO_NOTES = np.r_[note(200, [0.5], 0.5), np.zeros(22050),
                  note(310, [0.2, 0, 0.2], 0.5)]
TABLES = {"low": vowel("a", 110), "high": vowel("i", 330), "two": TWO_NOTES}


def with_panel(messages, arguments="", tone="shepard~"):
    """The panel, with a cord from its third outlet to a tone of the user's."""
    patch = Patch()
    for name, points in TABLES.items():
        patch.table(name, points)
    for name, length in (("flat", 100), ("long", 1000000), ("big", 4200000)):
        if any(text.endswith(f" {name}") for _, text in messages):
            patch.obj(f"table {name} {length}")
    panel = patch.obj(f"shepard~/rise~ {arguments}")
    other = patch.obj(tone, (panel, 2))
    for seconds, message in messages:
        patch.send(seconds, message, panel)
    return patch, panel, other


def run(patch, seconds, **options):
    return patch.run(seconds, pd=[*PD, "-path", EXAMPLES], **options)


def click(window, x, y):
    return (f"; pd-{window} vis 1, map 1, editmode 0, mouse {x} {y} 1 0, "
            f"mouseup {x} {y} 1")


def status_after(*messages, arguments="", **options):
    """The panel's answers to `status`, by name."""
    timed = [(0.1 + 0.2 * i, message) for i, message in enumerate(messages)]
    patch, panel, _ = with_panel([*timed, (1, "status")], arguments)
    patch.listen((patch.obj("route changed loaded", (panel, 1)), 2))
    take = run(patch, 1.1, **options)
    return {name: values for _, name, values in take.said} | {
        "console": take.console}


def centre_hz(status):
    """The top of the parabola that a Gaussian bell is, in logarithms."""
    middle = np.array(status["gains"]) > 0.1
    a, b, _ = np.polyfit(np.log2(status["freqs"])[middle],
                         np.log(np.array(status["gains"])[middle]), 2)
    return 2 ** (-b / a / 2)


@pytest.mark.parametrize("messages, hz", [
    ([], 440), (["keep low"], 220), (["keep low", "keep high"], 660),
    (["keep low", "own-pitch 0"], 440), (["own-pitch 0", "keep low"], 440),
    (["own-pitch 0", "keep low", "own-pitch 1"], 220),
    (["keep low", "base 300"], 220), (["keep low", "brightness 1"], 440),
    (["keep low", "wave saw"], 440), (["keep low", "sample high"], 440),
    (["keep low", "sample high auto"], 660),
    (["keep two", "moment 0.9"], 620)])
def test_the_bell_lies_an_octave_above_the_pitch(messages, hz):
    status = status_after(*messages)
    assert centre_hz(status) == approx(hz, rel=0.01)
    assert status["octaves"] == [4]


@pytest.mark.parametrize("message", [
    "wave sqare", "sample gone", "wave array gone", "sample high low",
    "sample high 1 2 3 4", "wave array high 1", "sample big", "freeze flat",
    "wave array big", "rate 1 2 3", "falling 1", "wobble", "bang"])
def test_a_refused_message_is_one_error_and_changes_nothing(message):
    """The tone on the third outlet does not get it either."""
    status = status_after("keep low", message, quiet=False)
    error, = status["console"]
    assert "expected" in error and status["rate"] == [0.1]
    assert centre_hz(status) == approx(220, rel=0.01)


@pytest.mark.parametrize("message", ["rate 1 nan", "base 300 inf", "nan nan",
                                     "brightness 1 nan", "brightness nan"])
def test_nan_changes_nothing_in_the_panel(message):
    status = status_after("keep low", message, "refreeze")
    assert status["rate"] + status["base"] == [0.1, 440]
    assert centre_hz(status) == approx(220, rel=0.01)


def test_a_sample_that_runs_out_of_memory_leaves_the_bell():
    stingy = dict(os.environ, LD_PRELOAD=str(ROOT / "build/stingy.so"),
                  MOST_BYTES="8100000")
    status = status_after("keep low", "sample long", quiet=False, env=stingy)
    assert status["console"] == ["error: shepard~: sample: out of memory"]
    assert centre_hz(status) == approx(220, rel=0.01)


def test_a_level_that_the_tone_refuses_is_not_repeated_later():
    patch, panel, other = with_panel([(0.05, "level peak 1"),
                                      (0.1, "keep low")])
    patch.tap(panel)
    patch.tap(other)
    own, repeated = run(patch, 0.5, quiet=False).channels
    assert repeated == approx(own, abs=1e-4) and rms_db(own) > -20


@pytest.mark.parametrize("glides, later, pitch_hz, brightness", [
    ("brightness 3 10000", "moment 0.9", 310, lambda t: 0.3 * t),
    ("base 110 10000", "moment 0.9", 310, lambda t: 0),
    ("brightness 3 10000", "own-pitch 0", 220, lambda t: 0.3 * t),
    ("brightness 3 10000", "wave saw", 220, lambda t: 0.3 * t),
    ("brightness 3 10000", "base 880 1000", 200, lambda t: 0.3 * t),
    ("base 110 10000", "brightness 1", 200, lambda t: 1),
    ("base 110 10000", "base 110 0", 200, lambda t: 0),
    ("base 110 1500, brightness 3 10000", "reset", 200, lambda t: 3),
    ("base 110 1500, brightness -2 0, brightness 3 10000", "moment 0.9", 310,
     lambda t: 0.5 * t - 2)])
def test_a_glide_goes_on_while_something_else_moves_the_bell(
        glides, later, pitch_hz, brightness):
    """A bell that follows no pitch lies on base, as if that were twice one."""
    times = [0.8, 1.3, 3, 9]
    patch, _, other = with_panel([
        (0.1, "keep two, moment 0.1"), (0.5, glides), (1, later),
        *((0.5 + seconds, "status") for seconds in times)])
    patch.listen((other, 1))
    take = run(patch, 9.6)
    centres = [centre_hz({"freqs": freqs, "gains": gains}) for (_, freqs), (
        _, gains) in zip(take.heard("freqs"), take.heard("gains"))]
    assert centres == approx([2 * pitch_hz * 2 ** brightness(seconds)
                              for seconds in times], rel=0.01)


def test_another_moment_moves_no_layer():
    assert status_after("keep two", "moment 0.1", "moment 0.9")[
        "position"] == approx(status_after()["position"])


@pytest.mark.parametrize("message", [
    "keep two, moment 0.9", "keep two, rate 1, formants 0, moment 0.9",
    "keep two, moment 0.1, moment 0.9"])
def test_of_the_moments_of_one_instant_only_the_last_is_heard(message):
    patch, panel, other = with_panel([(0.1, message)])
    patch.listen((patch.obj("route changed loaded", (panel, 1)), 2))
    patch.listen((other, 1))
    frozen = run(patch, 0.5).heard("frozen")
    assert [hz for _, (_, hz) in frozen] == approx([310, 310], abs=1)
    assert [at for at, _ in frozen] == approx([0.2 * 44100] * 2, abs=64)


def test_a_drag_that_sends_two_moments_at_a_time_is_still_heard():
    patch, panel, _ = with_panel([(0.1, "keep two"), *(
        (0.3 + i / 50, "moment 0.1, moment 0.9") for i in range(25))])
    patch.listen((patch.obj("route changed loaded", (panel, 1)), 2))
    assert len(run(patch, 0.6).heard("frozen")) >= 5


@pytest.mark.parametrize("arguments, wanted", [
    ("", [0.1, 440, 4]), ("0", [0, 440, 4]), ("-0.3 200", [-0.3, 200, 4]),
    ("1 0 6", [1, 440, 6])])
def test_the_arguments_are_the_objects(arguments, wanted):
    status = status_after(arguments=arguments)
    assert status["rate"] + status["base"] + status["octaves"] == wanted


@pytest.mark.parametrize("message, octaves, hz", [
    ("refreeze", 8, 440), ("octaves 5, refreeze", 5, 440),
    ("0.1 440 4, refreeze", 4, 440), ("own-pitch 1, refreeze", 8, 220)])
def test_a_refreeze_on_opening_brings_old_defaults_and_undoes_no_message(
        message, octaves, hz):
    patch, panel, _ = with_panel([(0, message), (0.1, "keep low"),
                                  (0.5, "status")])
    patch.listen((patch.obj("route changed loaded", (panel, 1)), 2))
    status = {name: values for _, name, values in run(patch, 0.6).said}
    assert status["octaves"] == [octaves]
    assert centre_hz(status) == approx(hz, rel=0.01)


def test_a_copys_number_in_a_clone_is_never_its_rate():
    """They lie in one patch, where each must find its own box."""
    wanted = {"shepard~/rise~ 3": [0.1, 440, 4],
              "-x shepard~/rise~ 3 0.3": [0.3, 440, 4],
              "-s 5 shepard~/rise~ 3 -0.2 300 6": [-0.2, 300, 6],
              "-s 5 -x 3 shepard~/rise~ 2 200": [2, 200, 4]}
    patch = Patch()
    for arguments in wanted:
        clone = patch.obj(f"clone {arguments}")
        patch.listen((patch.obj("list split 1", (clone, 1)), 1))
        patch.send(len(patch.boxes) / 1000, "all status", clone)
    assert [values[0] for _, name, values in run(patch, 0.2).said
            if name in ("rate", "base", "octaves")] == [
        value for values in wanted.values() for value in values * 3]


@pytest.mark.parametrize("arguments", ["-ch 4", "0.1 -mc", "1 2 3 4"])
def test_a_flag_is_an_error_that_points_to_the_third_outlet(arguments):
    status = status_after(arguments=arguments, quiet=False)
    error, = (line for line in status["console"] if "verbose" not in line)
    assert "third outlet" in error and status["rate"] == [0.1]


def test_the_third_outlet_makes_another_tone_play_the_same():
    patch, panel, other = with_panel([
        (0.05, "rate 1 500"), (0.1, "keep two"),
        (0.4, "moment 0.9, falling"), (0.6, "formants 0"),
        (0.8, "0.8 300 3"), (0.9, "own-pitch 0, steps 12")], "0.2 330 5")
    patch.tap(panel)
    patch.tap(other)
    own, repeated = run(patch, 1.2).channels
    assert repeated == approx(own, abs=1e-4) and rms_db(own) > -20


@pytest.mark.parametrize("message, rate", [
    ("rising", 0.1), ("falling", -0.1), ("0.3", 0.3)])
def test_a_panel_that_stood_still_tells_its_new_rate_by_name(message, rate):
    patch, _, route = with_panel([(0.1, message)], "0", tone="route rate")
    patch.listen(patch.obj("list prepend rate", route))
    assert [values for _, values in run(patch, 0.2).heard("rate")] == [
        [0], [rate]]


@pytest.mark.parametrize("message, echoes", [
    ("amp 0.5 100, wave saw", ["amp 0.5 100", "wave saw"]),
    ("0.3 200, falling", ["rate 0.3", "base 200", "rate -0.3"]),
    ("brightness 1, refreeze", ["brightness 1", "refreeze"]),
    ("formants 0, own-pitch 0", ["formants 0", "own-pitch 0"]),
    ("moment 0.2", ["moment 0.199909"]),
    ("moment 0.5, status, wave sqare, rate 1 2 3", [])])
def test_the_fourth_outlet_echoes_what_was_accepted(message, echoes):
    patch, panel, _ = with_panel([(0.1, "keep two"), (0.3, message)])
    patch.obj("print echo", (panel, 3))
    assert [line[6:] for line in run(patch, 0.6, quiet=False).console
            if line.startswith("echo: ")] == echoes


def test_the_panel_finds_a_root_once_and_gives_the_tones_the_number():
    patch, panel, _ = with_panel([(0.1, "sample high auto")])
    patch.obj("print", patch.obj("route root", (panel, 1)))
    patch.obj("print", patch.obj("route sample", (panel, 2)))
    sample, root = run(patch, 0.2, quiet=False).console
    assert float(root.split()[1]) == approx(330, abs=0.5)
    assert sample.endswith(f"high {root.split()[1]} 0 44100")


def test_the_spread_is_held_saved_and_repeated(tmp_path):
    patch = Patch()
    panel = patch.obj("shepard~/rise~", patch.obj("r user-panel"))
    patch.obj("print", patch.obj("route spread", (panel, 2)))
    (tmp_path / "piece.pd").write_text(patch.text())
    for messages, wanted in ((f"spread 1 100; {KEEP[2:]}", [0.75, "1 100"]),
                             ("refreeze", [1, 1, 1])):
        session = Session(tmp_path / "piece.pd", tmp_path, output=None)
        session.patch.table("take", vowel("a"))
        session.send(0.1, f"; user-panel {messages}")
        session.save_as(0.3, tmp_path / "piece.pd")
        assert session.run(0.4).console == [f"print: {it}" for it in wanted]


def test_the_fourth_outlet_echoes_a_number_as_it_was_clamped():
    patch, panel, _ = with_panel([
        (0.1, "rate 500, brightness 20 50, spread -9")])
    patch.obj("print", (panel, 3))
    assert run(patch, 0.2, quiet=False).console == [
        "print: rate 100", "print: brightness 8 50", "print: spread -4"]


@pytest.mark.parametrize("messages", [
    "base 9 60000, 0.3 300 5", "0.3 300 5, amp 1 60000",
    "octaves 5, rate -0.3 60000, rising", "rate 0.3, octaves 5 60000, reset"])
def test_a_cord_that_is_drawn_later_gets_the_settings_with_the_sound(messages):
    """A glide is not in their way if it was cancelled, or is of amp."""
    patch, panel, gate = with_panel([(0.1, messages), (0.3, "keep low")],
                                    tone="spigot")
    patch.send(0.2, 1, (gate, 1))
    other = patch.obj("shepard~ -ch 4", gate)
    patch.listen((other, 4))
    patch.send(0.6, "status", other)
    status = {name: values for _, name, values in run(patch, 0.7).said}
    assert status["rate"] + status["octaves"] == [0.3, 5]
    assert centre_hz(status) == approx(220, rel=0.01) and "frozen" in status


# ---- The face, and what is saved ----

def piece_in(folder, arguments=""):
    """The panel lies in a subpatch, where it can be duplicated with its cords.
    All of the copies get the same messages, and their sounds add up."""
    inner, patch = Patch(), Patch()
    inner.obj("throw~ sum", inner.obj(f"shepard~/rise~ {arguments}",
                                      inner.obj("r user-panel")))
    patch.subpatch("inner", inner)
    patch.obj("s~ user-output", patch.obj("catch~ sum"))
    # Its period is one block, so the order of DSP does not change a take.
    patch.obj("s~ user-input", patch.obj(f"phasor~ {44100 / 64}"))
    folder.mkdir(parents=True)
    (folder / "piece.pd").write_text(patch.text())
    wav.write(folder / "two.wav", TWO_NOTES)
    return folder / "piece.pd"


def use(path, *messages):
    """Does those things and saves. Returns the face, and the sound from a
    `reset` on."""
    session = Session(path, path.parent, microphone="r~ user-input",
                      prints_face=True)
    seconds = 0.1
    for message in messages:
        session.send(seconds, message if ";" in message
                     else f"; user-panel {message}")
        seconds += 2.6 if message == "record" else 0.4
    session.save_as(seconds, path)
    session.send(seconds + 0.1, "; user-panel reset")
    take = session.run(seconds + 0.4, start=seconds + 0.11, frames=12000)
    shown = face(take)
    assert [line for line in take.console
            if not re.search("rise~: '|unsaved take was|is missing", line)
            ] == []
    return shown, take.sound


def is_second_note(sound):
    """Whether a still tone on A, with no formants, has a third harmonic."""
    hz, _ = partials(sound, floor_db=-25)
    return bool((abs(cents_off(hz, 1320)) < 5).any())


STILL = "formants 0, static, position 0"


@pytest.mark.parametrize("clicks, marker", [
    (["moment 0.9"], 0.9), (["moment 0.9", "moment 0.5"], 0.9),
    (["moment 0"], 4096 / len(TWO_NOTES))])
def test_the_marker_stays_on_the_moment_that_sounds(tmp_path, clicks, marker):
    path = piece_in(tmp_path / "a")
    shown, _ = use(path, "open two.wav", *clicks)
    assert shown["moment"] == approx(marker, abs=0.001)
    assert ("silent there" in shown["second"]) == (len(clicks) == 2)
    for _ in range(2):
        assert use(path)[0]["moment"] == approx(marker, abs=0.001)


def test_the_switch_for_formants_keeps_the_syllable(tmp_path):
    path, speech = piece_in(tmp_path / "a"), f"open {recordings.VOICE}"
    switch = click("inner", 19, 117)
    chosen = use(path, speech)[0]["moment"]
    # The test's copy of the switch is never told its state, and starts as off.
    shown, _ = use(path, speech, switch, switch)
    assert shown["formants"] == 0
    assert shown["moment"] == approx(chosen, abs=0.001)
    # A message leaves the choice to the tone, as it did in release 1.3.0.
    assert abs(use(path, speech, "formants 0")[0]["moment"] - chosen) > 0.1


@pytest.mark.parametrize("length", [20000, len(TWO_NOTES)])
def test_a_saved_moment_that_has_gone_is_chosen_anew(tmp_path, length):
    path = piece_in(tmp_path / "a")
    use(path, "open two.wav", "moment 0.9")
    wav.write(path.parent / "two.wav", np.r_[TWO_NOTES[-20000:],
                                             np.zeros(length - 20000)])
    shown, sound = use(path, STILL)
    assert "another was chosen" in shown["second"] and is_second_note(sound)
    assert shown["moment"] < 20000 / length


@pytest.mark.parametrize("name, is_the_same", [("two", True), ("new", False)])
def test_a_missing_file_that_is_opened_again_keeps_its_moment(
        tmp_path, name, is_the_same):
    path = piece_in(tmp_path / "a")
    use(path, "open two.wav", "moment 0.7")
    (tmp_path / "a/two.wav").rename(tmp_path / f"{name}.wav")
    for shown, _ in (use(path, f"open ../{name}.wav"), use(path)):
        assert shown["name"] == f"{name}.wav"
        assert (abs(shown["moment"] - 0.7) < 0.001) == is_the_same


def test_a_list_moves_the_sliders_and_wins_over_the_arguments(tmp_path):
    path = piece_in(tmp_path / "a", "0.2 500 6")
    shown, before = use(path, "open two.wav", "0.8 300 3", "brightness 1")
    again, after = use(path)
    assert (shown["rate"], shown["width"]) == (0.8, 3) and again == shown
    assert after == approx(before, abs=1e-4)


def test_base_and_brightness_are_set_by_mouse_shown_and_saved(tmp_path):
    """A slider jumps to the click. That of base moves in semitones."""
    path = piece_in(tmp_path / "a")
    use(path, click("inner", 146 + 43, 187), click("inner", 284 + 60, 187))
    shown, _ = use(path)
    assert shown["base"] == approx(349.23, abs=0.01)
    assert shown["brightness"] == approx(1.5)


@pytest.mark.parametrize("own_pitch, label", [(1, "base sets the key"),
                                              (0, "base in Hz")])
def test_the_label_of_base_says_what_it_does(tmp_path, own_pitch, label):
    path = piece_in(tmp_path / "a")
    session = Session(path, path.parent)
    session.examples = shutil.copytree(EXAMPLES, tmp_path / "examples")
    panel = session.examples / "shepard~/rise~.pd"
    panel.write_text(panel.read_text().replace(r" s \$0-show-key;", " print;"))
    session.send(0.1, f"; user-panel own-pitch {own_pitch}")
    assert session.run(0.2).console[-1].replace("\\", "") == (
        f"print: label {label}")


def test_the_level_and_the_last_speed_are_saved(tmp_path):
    path = piece_in(tmp_path / "a")
    use(path, "rate 0.3, static, level peak")
    shown, sound = use(path, "falling")
    assert shown["rate"] == -0.3 and rms_db(sound) > -10


@pytest.mark.parametrize("message, words", [
    ("moment", "from 0 to 1"), ("formants on", "1 for on"),
    ("own-pitch off", "1 for on"), ("keep 3", "an array's name"),
    ("open no such.wav", "no such.wav is missing")])
def test_a_bad_message_leaves_the_sound_and_says_why(tmp_path, message, words):
    path = piece_in(tmp_path / "a")
    before = use(path, "open two.wav")[1]
    shown, after = use(path, message)
    assert words in shown["first"] + shown["second"]
    assert after == approx(before, abs=1e-4)


@pytest.mark.parametrize("points", [
    vowel("a") / 16, recordings.read(recordings.BELL)], ids=["soft", "bell"])
def test_the_picture_is_the_outline_of_the_peaks_at_full_height(points):
    patch = Patch()
    patch.table("sound", points)
    patch.table("outline", np.zeros(400))
    inside = patch.obj("shepard~ -box sound outline")
    patch.send(0.01, "list loaded 44100", (inside, 1))
    patch.listen(patch.obj("list prepend outline",
                           patch.obj("array get outline", patch.at(0.02))))
    (_, outline), = patch.run(0.03).heard("outline")
    heights = [np.ptp(part) for part in np.array_split(points, 200)]
    assert np.ptp(outline) == approx(2, abs=1e-4)
    assert np.median(abs(np.ptp(np.reshape(outline, (-1, 2)), axis=1) / 2
                         - heights / np.ptp(points))) < 0.02


EDIT = "; pd-inner vis 1, map 1, deselectall, "


@pytest.mark.parametrize("seed", range(8))
def test_after_any_use_what_it_shows_plays_and_saved_agree(tmp_path, seed):
    random, path = np.random.default_rng(seed), piece_in(tmp_path / "a")
    wanted = {"rate": 0.1, "width": 4, "formants": 1, "own-pitch": 1}
    copies, sound_name = 1, None
    for _ in range(2):
        messages, undoable = [], 0
        for act in random.choice(["open", "record", "moment", "toggle", "list",
                                  "duplicate", "undo", "cut and undo"], 9):
            if act in ("open", "record"):
                messages.append("open two.wav" if act == "open" else "record")
                sound_name = "two.wav" if act == "open" else "your take"
            elif act == "moment":
                messages.append(f"moment {random.uniform():.3f}")
            elif act == "toggle":
                name = random.choice(["formants", "own-pitch"])
                wanted[name] = 1 - wanted[name]
                messages.append(f"{name} {wanted[name]}")
            elif act == "list":
                wanted["rate"] = random.integers(-8, 8) / 8
                wanted["width"] = random.integers(3, 9)
                messages.append("{rate} 300 {width}".format(**wanted))
            elif act == "duplicate" and copies == 1:
                messages.append(EDIT + "selectall, duplicate")
                copies, undoable = 2, 1
            elif act == "undo" and undoable:
                messages.append(EDIT + "undo")
                copies, undoable = 1, 0
            elif act == "cut and undo":
                messages.append(EDIT + "selectall, cut, undo")
                undoable = 0
        shown, before = use(path, *messages)
        states = re.findall(r"rise~ ?;\n((?:#A saved [^;]*;\n)+)",
                            path.read_text())
        assert len(states) == copies
        assert len({re.sub(r"\s", "", state) for state in states}) == 1
        again, after = use(path)
        for each in (shown, again):
            assert {name: each[name] for name in wanted} == wanted
            assert each.get("name") == sound_name
        assert again.get("moment", 0) == shown.get("moment", 0)
        # An edit can change Pd's order of DSP, and so delay a send by a block.
        assert min(peak(after[64:-64] - before[64 + lag:][:len(after) - 128])
                   for lag in (-64, 0, 64)) < 1e-3
    if sound_name == "two.wav":
        assert is_second_note(use(path, STILL)[1]) == (shown["moment"] > 0.5)


@pytest.mark.parametrize("edit", ["cut", "cut, undo"])
def test_a_hushed_tone_comes_back_if_the_panel_goes_while_it_records(edit):
    inner, patch = Patch(), Patch()
    inner.obj("s news", (inner.obj("shepard~/rise~", inner.obj("r go")), 1))
    patch.subpatch("inner", inner)
    hush = patch.obj("shepard~/hush~", patch.obj("sig~ 1"))
    patch.connect(patch.obj("r news"), (hush, 1))
    patch.tap(hush)
    patch.send(0.1, "; go record")
    patch.send(1, f"{EDIT}selectall, {edit}")
    sound = run(patch, 3).sound
    assert not sound[8820:97020].any() and sound[-4410:] == approx(1)


# ---- No take is lost without a word ----

def stays_open(path, *messages):
    """Whether Pd would ask, and not close it. Also returns the take."""
    session = Session(path, path.parent, prints_face=True, output=None)
    session.patch.table("take", vowel("a"))
    session.patch.obj("print", session.patch.obj("r user-answer"))
    for i, message in enumerate(messages):
        session.send(0.1 + i / 10, message)
    session.send(0.8, f"; pd-{path.name} menuclose 0")
    session.patch.obj("r user-ask")
    session.send(0.9, "; user-ask still-open")
    take = session.run(1)
    return "print: still-open" in take.console, take


def asking_piece(folder, box="shepard~/rise~"):
    patch = Patch()
    patch.obj(box, patch.obj("r user-panel"))
    patch.obj("s user-answer", patch.obj("r user-ask"))
    if "load" in box:
        patch.obj("table a")
    folder.mkdir()
    (folder / "piece.pd").write_text(patch.text())
    return folder / "piece.pd"


KEEP = "; user-panel keep take 44100"
SAVE = "; pd-piece.pd menusave"
CLICK = click("piece.pd", 50, 220)
AN_EDIT_UNDONE = "; pd-piece.pd vis 1, map 1, bng, undo"


@pytest.mark.parametrize("box", ["shepard~/rise~", "shepard~/load a"])
@pytest.mark.parametrize("messages, asks", [
    ([], False), ([KEEP], True), ([KEEP, SAVE], False),
    ([KEEP, SAVE, KEEP], True)])
def test_pd_asks_before_it_closes_an_unsaved_take(tmp_path, box, messages,
                                                  asks):
    assert stays_open(asking_piece(tmp_path / "a", box), *messages)[0] == asks


@pytest.mark.parametrize("before, asks", [([], False), ([KEEP], True)])
def test_undoing_an_edit_does_not_make_pd_forget_that(tmp_path, before, asks):
    assert stays_open(asking_piece(tmp_path / "a"), *before,
                      AN_EDIT_UNDONE)[0] == asks


def test_a_saved_take_is_not_called_unsaved_after_a_click(tmp_path):
    _, take = stays_open(asking_piece(tmp_path / "a"), KEEP, SAVE, CLICK,
                         "; pd-piece.pd selectall, cut")
    assert not any("unsaved take" in line for line in take.console)


def test_pd_also_asks_after_a_change_on_the_face(tmp_path):
    path = asking_piece(tmp_path / "a")
    assert not stays_open(path, "; user-panel rate 0.3")[0]
    assert stays_open(path, CLICK)[0]


def test_a_saved_take_that_is_only_opened_needs_no_saving(tmp_path):
    path = asking_piece(tmp_path / "a")
    stays_open(path, KEEP, SAVE)
    assert "points" in path.read_text() and not stays_open(path)[0]


def test_deleting_an_unsaved_take_says_how_to_get_it_back(tmp_path):
    path = asking_piece(tmp_path / "a")
    _, take = stays_open(path, KEEP, "; pd-piece.pd vis 1, map 1, selectall, "
                         "cut, undo", SAVE)
    assert any("Undo brings the take back" in line for line in take.console)
    assert "points" in path.read_text()


@pytest.mark.parametrize("messages, warns", [([], True),
                                             (["; user-panel forget"], False)])
def test_a_take_that_was_forgotten_is_not_warned_of(tmp_path, messages, warns):
    _, take = stays_open(asking_piece(tmp_path / "a", "shepard~/load a"), KEEP,
                         *messages, "; pd-piece.pd menuclose 1")
    assert any("unsaved take" in line for line in take.console) == warns


def test_an_undo_that_removes_a_take_says_so(tmp_path):
    _, take = stays_open(asking_piece(tmp_path / "a"), "; pd-piece.pd vis 1, "
                         "map 1, selectall, duplicate", KEEP,
                         "; pd-piece.pd undo")
    assert any("may be lost" in line for line in take.console)


@pytest.mark.parametrize("box, asks", [
    ("mine", True), ("clone mine 1", False),
    ("clone shepard~/rise~ 1", False)])
def test_a_take_that_the_main_patch_will_not_save_is_warned_of_at_once(
        tmp_path, box, asks):
    path = asking_piece(tmp_path / "a", box)
    mine = Patch()
    mine.obj("shepard~/rise~", mine.obj("inlet"))
    (path.parent / "mine.pd").write_text(mine.text())
    is_open, take = stays_open(
        path, f"; user-panel {'all' * ('clone' in box)} keep take 44100",
        "; user-ask after-the-take")
    assert "does not save" in face(take)["first"] and is_open == asks
    warning, after = take.console[:2]
    assert "export the take" in warning and after == "print: after-the-take"
    assert not any("removed" in line for line in take.console)


@pytest.mark.parametrize("rms_db, name, words", [
    (-70, "two.wav", "Check the input"), (-56, "your take", "very soft"),
    (-30, "your take", "kept in the patch")])
def test_a_recording_of_hiss_asks_about_the_input(tmp_path, rms_db, name,
                                                  words):
    path = piece_in(tmp_path / "a")
    session = Session(path, tmp_path, microphone="r~ hiss", prints_face=True)
    session.patch.obj("s~ hiss", session.patch.signal(
        np.random.default_rng(0).normal(0, 10 ** (rms_db / 20), 132300)))
    session.send(0.1, "; user-panel open two.wav, record")
    shown = face(session.run(2.5))
    assert shown["name"] == name and words in shown["first"] + shown["second"]


@pytest.mark.parametrize("offset, height, is_kept", [
    (0.5, 0.000501, True), (0.3, 0.0005005, True), (0.9, 0.000502, True),
    (100, 0.0006, False)])
def test_a_take_that_was_accepted_opens_again(tmp_path, offset, height,
                                              is_kept):
    path = piece_in(tmp_path / "a")
    session = Session(path, tmp_path, prints_face=True)
    session.patch.table("take", offset + note(300, [height]))
    session.send(0.1, KEEP)
    session.save_as(0.3, path)
    assert ("name" in face(session.run(0.4))) == is_kept
    assert ("name" in use(path)[0]) == is_kept


def test_a_file_with_a_dollar_in_its_name_is_shown_and_kept(tmp_path):
    """Pd replaces $1 in a label, unless something lies between the two."""
    path = piece_in(tmp_path / "a")
    wav.write(path.parent / "a$1b$0.wav", TWO_NOTES)
    session = Session(path, tmp_path)
    session.patch.obj("s user-panel", session.patch.msg("open $1", (
        session.patch.obj("list tosymbol", session.patch.msg(
            " ".join(map(str, b"a$1b$0.wav")), session.patch.at(0.1))))))
    session.save_as(0.3, path)
    session.run(0.4)
    assert use(path)[0]["name"] == "a$\u200b1b$\u200b0.wav"


@pytest.mark.parametrize("message, answers", [
    ("tell base here", ["here: 330"]), ("amp 0.5 900, tell amp here",
                                        ["here: 0.5"]),
    ("tell wave here", []), ("tell base nowhere", []), ("tell", [])])
def test_it_tells_a_setting_to_a_receive_and_not_to_its_outlets(message,
                                                                answers):
    patch = Patch()
    patch.obj("print here", patch.obj("r here"))
    panel = patch.obj("shepard~/rise~ 0.1 330")
    patch.listen(patch.obj("route base", (panel, 3)))
    patch.send(0.01, message, panel)
    take = patch.run(0.02, quiet=False, pd=[*PD, "-path", EXAMPLES])
    line, = take.console
    assert [line] == answers or not answers and "'tell' takes" in line
    assert take.said == []
