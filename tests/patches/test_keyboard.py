"""The keyboard example, played over MIDI."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import sample_at
from measure import cents_off, db, level_at, partials, peak, rms_db
from shipped import click, opened

PEDAL_DOWN, PEDAL_UP = "#ctlin 64 127 1", "#ctlin 64 0 1"


def key(note, velocity=100, channel=1):
    return f"#notein {note} {velocity} {channel}"


def played(*events, gap=0.1, after=0.6):
    """Returns the sound, from the first event to `after` the last."""
    patch = opened("keyboard.pd", "^pd balance")
    for i, event in enumerate(events):
        if event == "panic":
            click(patch, 0.1 + i * gap, "bng.*panic")
        else:
            patch.send(0.1 + i * gap, f"; {event}")
    return patch.run(0.1 + (len(events) - 1) * gap + after).sound


def test_it_plays_c_e_and_g_with_velocity_and_bend():
    keys = {60: 127, 64: 90, 67: 127}
    chord = "; ".join(key(*pair) for pair in keys.items())
    sound = played(chord, "#bendin 12288 1", gap=1, after=1)
    for seconds, bend in ((0.2, 0), (1.2, 1)):
        hz, levels = partials(sound[sample_at(seconds):][:32768])
        middle = (hz > 250) & (hz < 500)
        wanted = model.note_hz(np.array(list(keys)) + bend)
        assert np.abs(cents_off(hz[middle], wanted)).max() < 0.5
        gains = (model.gauss(np.log2(wanted / 440), 8)
                 * np.array(list(keys.values())) ** 2)
        assert levels[middle] / levels[middle][0] == approx(gains / gains[0],
                                                            rel=1e-3)
    assert not sound[:4000].any()


@pytest.mark.parametrize("events, sounds", [
    ([PEDAL_DOWN, key(60), key(60, 0)], True),
    ([key(60), PEDAL_DOWN, key(60, 0), PEDAL_UP], False),
    ([PEDAL_DOWN, key(60), PEDAL_UP], True),
    ([key(60), key(60, 0), PEDAL_DOWN], False),
    ([key(60), "#ctlin 123 0 1"], False), ([key(60), "#ctlin 120 0 1"], False),
    ([PEDAL_DOWN, key(60), key(64), "panic"], False),
    ([key(60), key(60), key(60, 0)], False),
    ([key(48), key(60), key(60, 0)], True),
    ([PEDAL_DOWN, key(60), key(60, 0), "#ctlin 121 0 1"], False),
    ([PEDAL_DOWN, key(60), "#ctlin 121 0 1"], True),
    ([PEDAL_DOWN, key(60), "#ctlin 123 0 1"], True),
    ([PEDAL_DOWN, "#ctlin 123 0 1", key(60), key(60, 0)], True),
    ([PEDAL_DOWN, key(60), "#ctlin 123 0 1", PEDAL_UP], False),
    ([PEDAL_DOWN, key(60), key(64), key(64, 0), "#ctlin 120 0 1"], False),
    ([key(60), key(60, 100, 2), key(60, 0, 2)], True),
    ([key(60), key(60, 100, 2), key(60, 0, 2), key(60, 0)], False)], ids=str)
def test_it_sounds_just_when_something_is_held(events, sounds):
    assert played(*events)[-4000:].any() == sounds


def test_octaves_of_one_note_have_the_same_level_at_every_strike():
    strike = [key(48), key(60), "#bendin 8192 1", key(48, 0), key(60, 0)]
    sound = played(*strike * 4, gap=0.2137)
    levels = [level_at(sound[sample_at(0.35 + 5 * 0.2137 * i):][:16000],
                       model.note_hz(60)) for i in range(4)]
    assert levels == approx([levels[0]] * 4, rel=1e-3) and levels[0] > 0.03


@pytest.mark.parametrize("events", [
    [PEDAL_DOWN, key(60), key(60, 0), key(60)], [key(48), key(72)],
    [key(60), key(60, 40, 2)]], ids=str)
def test_every_key_struck_is_heard_as_an_attack(events):
    sound = played(*events, gap=0.2)[sample_at(0.2 * len(events) - 0.1):]
    assert rms_db(sound[1000:3000]) - rms_db(sound[250:600]) > 20


@pytest.mark.parametrize("velocity", [60, 127])
def test_a_held_note_keeps_its_level_and_more_notes_are_louder(velocity):
    notes = [60, 64, 67, 70, 74, 77, 61, 63, 66]
    sound = played(*(key(note, velocity) for note in notes), gap=0.5)
    parts = [sound[sample_at(0.15 + 0.5 * i):][:19000] for i in range(9)]
    first, sixth = (level_at(parts[i], model.note_hz(72)) for i in (0, 5))
    assert db(first / sixth) < 3
    assert np.diff([rms_db(part) for part in parts]).min() > 0


def test_one_note_is_near_the_even_level_and_all_keys_do_not_clip():
    assert rms_db(played(key(60, 127))[-20000:]) == approx(-18, abs=1.5)
    sound = played(*(key(note, 127) for note in range(128)), gap=0.005)
    assert 0.5 < peak(sound) <= 1


def test_notes_begin_and_end_with_no_click():
    """A click would stand out from the sharpest bend of a held note."""
    sound = played(*(key(40 + 5 * (i // 2), 127 * (1 - i % 2))
                     for i in range(20)), gap=0.07)
    held = played(*(key(note, 127) for note in (40, 45)))
    assert peak(np.diff(sound, 2)) < 1.5 * peak(np.diff(held, 2))


@pytest.mark.parametrize("seed", range(4))
def test_it_survives_random_playing(seed):
    """After each burst, just the pitch classes that are held sound."""
    random = np.random.default_rng(seed)
    down, held, pedal, bursts, wanted = set(), set(), False, [], []
    for _ in range(12):
        events = []
        for _ in range(random.integers(1, 30)):
            kind, note = random.random(), int(random.integers(48, 73))
            if kind < 0.1:
                pedal = not pedal
                events.append(PEDAL_DOWN if pedal else PEDAL_UP)
            elif kind < 0.5:
                down.add(note)
                events.append(key(note, random.integers(40, 128)))
            else:
                note = int(random.choice([*down, note]))
                down.discard(note)
                events.append(key(note, 0))
            held = down | held if pedal else set(down)
        bursts.append("; ".join(events))
        wanted.append({note % 12 for note in held})
    sound = played(*bursts, gap=0.6)
    for i, classes in enumerate(wanted):
        part = sound[sample_at(0.45 + 0.6 * i):][:10000]
        assert {note % 12 for note in range(84, 96)
                if level_at(part, model.note_hz(note)) > 1e-4} == classes
    assert peak(sound) <= 1


@pytest.mark.parametrize("row, button, note", [
    ("key", 10, 70), *(("white-key", i, note) for i, note
                       in enumerate([60, 62, 64, 65, 67, 69, 71]))])
def test_it_can_be_played_with_the_mouse(row, button, note):
    patch = opened("keyboard.pd", "^pd balance")
    patch.send(0.1, button, patch.obj(f"s $0-{row}"))
    hz, _ = partials(patch.run(0.8, start=0.3).sound, floor_db=-30)
    assert cents_off(hz, model.note_hz(note)) == approx(0, abs=1)


@pytest.mark.parametrize("ms", [0, 1])
def test_a_drum_pad_plays_a_short_note_at_full_level(ms):
    patch = opened("keyboard.pd", "^pd balance")
    patch.msg(f"; {key(60, 0)}", patch.obj(f"delay {ms}", patch.at(0.1)))
    patch.send(0.1, f"; {key(60)}")
    sound = patch.run(0.7).sound
    assert db(peak(sound) / peak(played(key(60)))) > -1
    assert not sound[-4000:].any()
