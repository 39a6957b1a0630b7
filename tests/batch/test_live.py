"""The examples live-input and midi-out."""
import numpy as np
import pytest
from pytest import approx

import model
import recordings
import rise
from batch import sample_at
from measure import rms_db
from notes import note
from shipped import opened

VOICE = recordings.read(recordings.VOICE)
PAUSE = np.zeros(44100)
PEDAL = "; #ctlin 64 127 1; #ctlin 64 100 1"


def room(sound, feedback=0, auto=0):
    """The microphone hears the sound, some hiss, and the patch's output."""
    patch = opened("live-input.pd", "^shepard~", swap={"adc~ 1": "r~ room"})
    tone = patch.find("^shepard~")
    patch.listen((tone, 1))
    heard = patch.obj("s~ room", patch.signal(sound))
    patch.connect(patch.obj("*~ 0.001", patch.obj("noise~")), heard)
    patch.obj("delwrite~ air 30", tone)
    patch.connect(patch.obj(f"*~ {feedback}", patch.obj("delread~ air 20")),
                  heard)
    patch.send(0, auto, patch.find("^tgl"))
    return patch


@pytest.mark.parametrize("how", ["button", "pedal", "by itself"])
def test_a_voice_rises_steadily(how):
    patch = room(np.r_[PAUSE, VOICE], auto=int(how == "by itself"))
    if how == "button":
        patch.send(2.3, "bang", patch.find("bng.*freeze"))
    if how == "pedal":
        patch.send(2.3, PEDAL)
    take = patch.run(23.5)
    assert not take.sound[:44100].any() and take.heard("frozen")
    assert how == "by itself" or len(take.heard("frozen")) == 1
    assert rise.rises_steadily(take.sound[sample_at(3.5):])
    assert rms_db(take.sound[sample_at(3.5):]) == approx(-18, abs=1.5)


@pytest.mark.parametrize("seconds", [0.25, 1.5])
@pytest.mark.parametrize("feedback", [0, 0.25])
def test_it_freezes_each_new_sound_but_not_its_own(feedback, seconds):
    sounds = [np.r_[note(hz, [0.15, 0.1, 0.05], seconds), PAUSE, PAUSE]
              for hz in (200, 290, 170)]
    take = room(np.concatenate([PAUSE, *sounds]), feedback, auto=1).run(30)
    assert [hz for _, (_, hz) in take.heard("frozen")] == approx(
        [200, 290, 170], rel=0.01)


def test_silence_changes_nothing():
    patch = room(np.r_[PAUSE, note(200, [0.3], 0.5)], auto=1)
    patch.send(4, PEDAL)
    assert len(patch.run(5).heard("frozen")) == 1


def midi(*events, seconds=2):
    """(sample, note, velocity, channel) for all that goes to [noteout]."""
    patch = opened("midi-out.pd", swap={" noteout;": " spy;"})
    spy = "".join(f"#X obj {x} 0 inlet;\n" for x in (0, 50, 100))
    spy = (f"#N canvas 0 0 400 300 12;\n{spy}#X obj 0 50 pack f f f;\n"
           "#X obj 0 80 s midi;\n#X connect 3 0 4 0;\n"
           + "".join(f"#X connect {i} 0 3 {i};\n" for i in range(3)))
    patch.listen(patch.obj("list prepend note", patch.obj("r midi")))
    for time, box, message in events:
        patch.send(time, message, patch.find(box) if box else None)
    return [(at, *map(int, values)) for at, values
            in patch.run(seconds, beside={"spy": spy}).heard("note")]


def held(events):
    down = {}
    for _, key, velocity, channel in events:
        assert ((key, channel) in down) == (velocity == 0)
        down[key, channel] = velocity
        down = {key: velocity for key, velocity in down.items() if velocity}
    return down


def test_each_step_sends_the_layers_as_notes_and_velocities():
    events = midi((0.05, "^tgl", 1))
    for step in range(1, 6):
        down = held(event for event in events
                    if event[0] < 44100 * step / 3)
        keys = np.arange(step, 128, 12)
        wanted = np.rint(127 * model.gauss((keys - 60) / 12, 6))
        loud = (wanted > 0) & (model.note_hz(keys) > 25.2)
        assert set(down) >= {(key, 1) for key in keys[loud]}
        assert set(down) <= {(key, 1) for key in keys}
        assert [down[key, 1] for key in keys[loud]] == list(wanted[loud])


@pytest.mark.parametrize("ending", [(1, "^tgl", 0), (1, None, "; pd dsp 0")],
                         ids=["play off", "DSP off"])
def test_no_note_is_left_hanging(ending):
    events = midi((0.05, "^tgl", 1), (0.6, "^nbx", 5), ending)
    assert {event[3] for event in events} == {1, 5} and held(events) == {}


def test_it_sends_nothing_until_it_is_asked_to():
    assert midi() == []
