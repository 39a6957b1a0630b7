"""The examples that take their sound from [shepard~/rise~]."""
import re

import numpy as np
import pytest
from pytest import approx

import model
from batch import PD
from colour import colour, colour_error
from measure import cents_off, measured_rate, partials, rms_db
from notes import vowel
from osc import complaints, restored
from session import Session, copy_of
from shipped import EXAMPLES, click, opened

SPOKEN = vowel("e", 130, glide=-1)


def loaded(name, tap, **options):
    patch = opened(name, tap, **options)
    patch.table("take", SPOKEN)
    patch.send(0.05, "keep take 44100", patch.find("^shepard~/rise~"))
    return patch


def is_that_vowel(sound):
    return colour_error(colour(sound), colour(SPOKEN)) < 4


@pytest.mark.parametrize("key", [60, 64, 67, 71])
def test_a_key_is_that_vowel_and_in_tune(key):
    patch = loaded("keyboard.pd", "^pd balance")
    patch.send(0.3, "0.7 300 4, falling, steps 5, position 0.3, interval 7",
               patch.find("^shepard~/rise~"))
    patch.send(0.4, f"; #notein {key} 100 1")
    sound = patch.run(1.2, start=0.5).sound
    hz, levels = partials(sound, floor_db=-30)
    lowest_layer_hz = model.note_hz(key - 36)
    harmonics = np.round(hz / lowest_layer_hz) * lowest_layer_hz
    assert np.abs(cents_off(hz, harmonics)).max() < 5
    assert is_that_vowel(sound)


def test_a_keys_voice_passes_other_messages_on_to_its_tone():
    patch = opened("keyboard.pd", "^pd balance")
    patch.send(0.1, "all wave saw", patch.find("^clone"))
    patch.send(0.2, "; #notein 69 100 1")
    hz, _ = partials(patch.run(0.8, start=0.3).sound, floor_db=-30)
    assert np.abs(hz - 1320).min() < 1


@pytest.mark.parametrize("name, rate", [("midi-control.pd", 0.5),
                                        ("tempo.pd", 0.125)])
def test_the_tone_takes_the_sound_and_keeps_its_rate(name, rate):
    patch = loaded(name, "/rise~")
    patch.listen((patch.obj("route changed loaded",
                            (patch.find("/rise~"), 1)), 2))
    patch.send(0.4, "status", patch.find("/rise~"))
    take = patch.run(2.5, start=0.4)
    assert is_that_vowel(take.sound)
    assert take.heard("rate")[0][1] == approx([rate], rel=0.01)


@pytest.mark.parametrize("name", ["midi-control.pd", "tempo.pd"])
def test_the_level_does_not_jump_when_a_sound_is_loaded(name):
    sines = opened(name, "/rise~").run(2.5, start=0.5).sound
    voice = loaded(name, "/rise~").run(2.5, start=0.5).sound
    assert rms_db(voice) == approx(rms_db(sines), abs=1.5)


@pytest.mark.parametrize("name", ["midi-control.pd", "tempo.pd"])
def test_the_tone_is_silent_while_the_panel_records(name):
    patch = opened(name, "/rise~")
    patch.send(0.1, "record", patch.find("^shepard~/rise~"))
    sound = patch.run(3.1).sound
    assert not sound[8820:97020].any() and abs(measured_rate(sound)) > 0.1


def test_a_saved_installation_plays_its_take_on_four_speakers(tmp_path):
    path = copy_of("installation.pd", tmp_path / "a")
    hands = opened(path)
    hands.connect(hands.obj("r user-box"), hands.find("^shepard~/rise~"))
    path.write_text(hands.text())

    def start():
        session = Session(path, tmp_path, output=None)
        session.patch.taps = [session.patch.obj(f"r~ speaker-{i + 1}")
                              for i in range(4)]
        return session

    first = start()
    first.patch.table("take", SPOKEN)
    first.send(0.1, "; user-box keep take 44100; "
               "pd-installation.pd menusave")
    first.run(0.2)
    take = start().run(12, start=2)
    assert complaints(take) == [] and min(map(rms_db, take.channels)) > -50
    assert is_that_vowel(take.channels.sum(axis=0))


def test_the_installation_restores_no_moment_of_an_unsaved_sound(tmp_path):
    path = copy_of("installation.pd", tmp_path / "a")

    def moments_restored_after(*messages):
        session = Session(path, tmp_path, output=None)
        session.patch.table("take", SPOKEN)
        for i, message in enumerate(messages):
            session.send(0.3 * (i + 1), f"; {message}")
        session.run(0.3 * len(messages) + 2)
        again = Session(path, tmp_path, output=None).run(0.2)
        return [round(float(line.split()[1]), 2) for line in restored(again)
                if line.startswith("moment")]

    keep, click_on = "user-panel keep take 44100", "user-panel moment 0.4"
    save = "pd-installation.pd menusave"
    assert moments_restored_after(keep, save, click_on) == [0.4]
    assert moments_restored_after(keep, click_on) == []
    assert moments_restored_after(click_on) == [0.4]


@pytest.mark.parametrize("name, box", [("rise~-help.pd", "^shepard~/rise~$"),
                                       ("load-help.pd", r"^shepard~/load \\")])
def test_every_message_in_a_help_patch_can_be_clicked(name, box):
    patch = opened(EXAMPLES / "shepard~" / name)
    patch.obj("print", patch.obj("route error", (patch.find(box), 1)))
    messages = re.findall(r"^#X msg \d+ \d+ ([a-z][^$;]*);$",
                          (EXAMPLES / "shepard~" / name).read_text(), re.M)
    clicked = [text for text in messages if text in patch.boxes
               and not text.startswith("dirty")]
    for i, text in enumerate(clicked):
        click(patch, 0.1 + i / 10, f"^{re.escape(text)}$")
    assert len(clicked) >= 5
    assert patch.run(1, quiet=False,
                     pd=[*PD, "-path", EXAMPLES]).console == []
