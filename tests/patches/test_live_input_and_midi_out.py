"""The examples live-input and midi-out."""
import numpy as np
import pytest
from pytest import approx

import model
import recordings
import rise
from batch import sample_at
from colour import colour, colour_error
from measure import cents_off, rms_db
from notes import note, vowel
from shipped import opened

VOICE = recordings.read(recordings.VOICE)
PAUSE = np.zeros(44100)
PEDAL = "; #ctlin 64 127 1; #ctlin 64 100 1"


def room(sound, echoes=(), auto=0, width=8, fs=44100):
    """The microphone hears the sound, some hiss, and the patch's output once
    for each (ms, gain)."""
    patch = opened("live-input.pd", "^shepard~", swap={"adc~ 1": "r~ room"},
                   fs=fs)
    tone = patch.find("^shepard~")
    patch.listen((tone, 1))
    heard = patch.obj("s~ room", patch.signal(sound))
    patch.connect(patch.obj("*~ 0.001", patch.obj("noise~")), heard)
    patch.obj("delwrite~ air 1000", tone)
    for ms, gain in echoes:
        patch.connect(patch.obj(f"*~ {gain:.4f}",
                                patch.obj(f"delread~ air {ms:.2f}")), heard)
    patch.send(0, auto, patch.find("^tgl.*new"))
    patch.send(0, width, patch.find("^hsl.*width"))
    return patch


def echoes_of(longest_ms, fall_db, seed):
    """24 of them, from -12 dB down."""
    random = np.random.default_rng(seed)
    ms = np.sort(random.uniform(5, longest_ms, 24))
    gains = 10 ** (np.linspace(-12, -12 - fall_db, 24) / 20)
    return list(zip(ms, gains * random.choice([1, -1], 24)))


ROOMS = {"none": [], "one wall": [(20, 0.25)], "small": echoes_of(60, 20, 1),
         "hard": echoes_of(150, 10, 2), "hall": echoes_of(600, 25, 3),
         "church": echoes_of(400, 12, 9)}


def pitches(take):
    return [hz for _, (_, hz) in take.heard("frozen")]


@pytest.mark.parametrize("how", ["button", "pedal", "by itself"])
def test_a_voice_rises_steadily(how):
    patch = room(np.r_[PAUSE, VOICE], auto=int(how == "by itself"))
    patch.send(0.1, 0, patch.find("^tgl.*formants"))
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
@pytest.mark.parametrize("name", ["none", "one wall"])
def test_it_freezes_each_new_sound_but_not_its_own(name, seconds):
    sounds = [np.r_[note(hz, [0.15, 0.1, 0.05], seconds), PAUSE, PAUSE]
              for hz in (200, 290, 170)]
    take = room(np.concatenate([PAUSE, *sounds]), ROOMS[name], auto=1).run(15)
    assert pitches(take) == approx([200, 290, 170], rel=0.01)


def sung(*pitches, seconds=1.2):
    """Legato, with a soft beginning and end."""
    sound = np.concatenate([vowel("a", hz, seconds) for hz in pitches])
    ends = np.minimum(np.arange(len(sound)), np.arange(len(sound))[::-1])
    return 0.12 * sound / sound.std() * np.minimum(ends / 2000, 1)


@pytest.mark.parametrize("width", [2, 3, 6, 12])
@pytest.mark.parametrize("name", ["small", "hard", "hall", "church"])
@pytest.mark.slow
def test_in_a_room_it_catches_each_note_and_never_itself(name, width):
    sound = np.concatenate([PAUSE, sung(200), *[PAUSE] * 60,
                            sung(250, 300, 210), PAUSE, sung(165)])
    patch = room(sound, ROOMS[name], auto=1, width=width)
    patch.taps.clear()
    found, wanted = pitches(patch.run(72)), [200, 250, 300, 210, 165]
    # An echo can make the pitch an octave lower, which is the same rise.
    assert len(found) == len(wanted), found
    assert cents_off(np.array(found), wanted) == approx(0, abs=30)


def test_with_headphones_a_voice_far_under_the_tone_is_caught():
    sound = np.r_[PAUSE, sung(200), PAUSE, PAUSE, sung(250, 280, 210)] / 10
    assert pitches(room(sound, auto=1).run(8)) == approx([200, 250, 280, 210],
                                                         rel=0.01)


@pytest.mark.parametrize("headphones", [0, 1])
def test_with_its_headphones_switch_a_new_note_makes_no_dip(headphones):
    patch = room(np.r_[PAUSE, sung(200, 250, 300, seconds=1)], auto=1)
    patch.send(0, headphones, patch.find("^tgl.*headphones"))
    take = patch.run(4, start=1.8)
    assert len(pitches(take)) == 3
    softest = min(map(rms_db, take.sound.reshape(-1, 4410)))
    assert (softest > -22) == bool(headphones)


@pytest.mark.parametrize("own_pitch, hz", [(1, 300), (0, 440)])
def test_the_bell_follows_the_singers_pitch(own_pitch, hz):
    patch = room(np.r_[PAUSE, sung(150)], auto=1, width=4)
    patch.send(0.1, own_pitch, patch.find("^tgl.*pitch"))
    patch.send(2.1, "status", patch.find("^shepard~"))
    take = patch.run(2.2)
    (_, layers_hz), = take.heard("freqs")
    assert np.average(np.log2(layers_hz), weights=take.heard("gains")[0][1]
                      ) == approx(np.log2(hz), abs=0.02)


def test_the_button_takes_the_note_that_is_being_sung():
    patch = room(np.r_[PAUSE, sung(200), sung(300) / 4])
    patch.send(2.9, "bang", patch.find("bng.*freeze"))
    assert pitches(patch.run(3.2)) == approx([300], rel=0.01)


@pytest.mark.parametrize("fs", [48000, 96000, 192000])
@pytest.mark.parametrize("auto", [0, 1])
def test_a_low_note_is_found_at_any_sample_rate(auto, fs):
    sound = np.r_[np.zeros(fs), note(55, [0.15, 0.1, 0.05], 1.5, fs)]
    patch = room(sound, auto=auto, fs=fs)
    if not auto:
        patch.send(2, PEDAL)
    assert pitches(patch.run(2.3)) == approx([55], rel=0.01)


@pytest.mark.parametrize("formants", [0, 1])
def test_it_keeps_the_vowel_unless_that_is_switched_off(formants):
    patch = room(np.r_[PAUSE, sung(150)], auto=1)
    if not formants:
        patch.send(0.1, 0, patch.find("^tgl.*formants"))
    error = colour_error(colour(patch.run(6, start=2).sound),
                         colour(sung(150)))
    assert error < 3 if formants else error > 4


def test_it_says_when_the_input_is_silent():
    patch = opened("live-input.pd", swap={"adc~ 1": "sig~ 0",
                                          r"s \$0-advice": "print"})
    assert "Audio" in patch.run(4, quiet=False).console[-1]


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


def test_the_chord_is_held_while_another_patch_is_opened():
    events = midi((0.05, "^hsl", 0), (0.05, "^tgl", 1),
                  (1, None, "; pd dsp 0; pd dsp 1"))
    assert held(events) and events[-1][0] < 44100


def test_it_sends_nothing_until_it_is_asked_to():
    assert midi() == []


def test_midi_outs_own_tone_sounds_only_while_it_plays():
    patch = opened("midi-out.pd", "^shepard~")
    patch.send(0.2, 1, patch.find("^tgl"))
    patch.send(0.4, 0, patch.find("^tgl"))
    before, during, _, after = np.split(patch.run(0.6).sound,
                                        [8000, 17000, 19000])
    assert during.any() and not before.any() and not after.any()
