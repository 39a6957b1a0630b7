"""The tritone paradox example, taken as a listener would."""
import csv
import re

import numpy as np
from pytest import approx

import model
from batch import sample_at
from measure import above_db, cents_off, loudest_hz, partials
from shipped import click, opened, show_array

TRIAL = 1.2  # seconds


def listener(answers, start=0.1, patch=None):
    patch = patch or opened("tritone-paradox.pd", "^pd two-tones")
    for i, rose in enumerate(answers):
        click(patch, start + TRIAL * i, "bng.*play")
        click(patch, start + TRIAL * i + 1.1,
              "bng.*rose" if rose else "bng.*fell")
    return patch


def rows(take, number=1):
    lines = take.texts[f"tritone-listener-{number}.csv"].splitlines()
    return [{name: int(value) for name, value in row.items()}
            for row in csv.DictReader(lines)]


def test_all_pairs_come_in_shuffled_blocks_under_four_bells():
    answers = np.random.default_rng(0).integers(0, 2, 48)
    patch = listener([*answers, 1])
    show_array(patch, 47 * TRIAL + 0.5, "tally")
    show_array(patch, 49 * TRIAL + 0.2, "tally")
    take = patch.run(49 * TRIAL + 0.3)
    trials = rows(take)
    assert [row["trial"] for row in trials] == list(range(1, 49))
    assert [row["rose"] for row in trials] == list(answers)
    notes, bells = (np.reshape([row[name] for row in trials], (4, 12))
                    for name in ("pitch_class", "bell_midi_note"))
    assert (np.sort(notes) == np.arange(12)).all()
    assert len({tuple(block) for block in notes}) == 4
    assert (np.sort(bells, axis=0).T == [60, 66, 72, 78]).all()
    for i, (note, bell) in enumerate(zip(notes.flat, bells.flat)):
        for at, shift in ((0.15, 0), (0.65, 6)):
            tone = take.sound[sample_at(TRIAL * i + at):][:18000]
            hz, levels = partials(tone, floor_db=-40)
            assert abs(cents_off(hz, model.note_hz(note + shift))).max() < 1
            gains = model.cosine(np.log2(hz / model.note_hz(bell)), 6)
            assert levels == approx(gains / 3, abs=0.005)
    (_, before), (_, after) = take.heard("array")
    assert not any(before)
    assert after == list(np.bincount(notes.flat, answers, 12))


def test_a_pair_is_two_half_seconds_with_no_gap_and_no_click():
    sound = listener([1]).run(1.3).sound
    loud = np.abs(sound[:57000]).reshape(-1, 300).max(axis=1) > 0.1
    assert np.ptp(np.flatnonzero(loud)) + 1 == loud.sum() == approx(147, abs=2)
    # A steady sine gives the silent frames a level to be measured against.
    steady = 0.1 * np.sin(np.arange(len(sound)) / 9)
    assert above_db(sound + steady, 8000) < -80


def test_a_pair_can_be_replayed_and_takes_one_answer_once_heard():
    patch = opened("tritone-paradox.pd", "^pd two-tones")
    for seconds, button in ((0.05, "rose"), (0.1, "play"), (1.3, "play"),
                            (2.5, "fell"), (2.6, "rose")):
        click(patch, seconds, f"bng.*{button}")
    take = patch.run(2.7)
    first, again = (loudest_hz(take.sound[sample_at(at):][:18000])
                    for at in (0.15, 1.35))
    assert first == approx(again)
    assert [row["rose"] for row in rows(take)] == [0]


def test_each_listener_gets_a_file_and_older_ones_are_kept():
    patch = listener([1, 1])
    click(patch, 2.6, "bng.*new")
    take = listener([0], 2.7, patch).run(
        4, beside={"Documents/shepard/tritone-listener-1.csv":
                   "from yesterday"})
    assert take.texts["tritone-listener-1.csv"] == "from yesterday"
    assert [(row["trial"], row["rose"]) for number in (2, 3)
            for row in rows(take, number)] == [(1, 1), (2, 1), (1, 0)]


def test_the_answers_go_to_the_users_folder_which_is_named_in_full(tmp_path):
    patch = listener([1])
    assert any(re.fullmatch(r"0 .*0-file - 0", box) for box in patch.boxes)
    (tmp_path / "Documents").mkdir()
    assert patch.run(1.3, home=tmp_path).texts == {}
    assert (tmp_path / "Documents/shepard/tritone-listener-1.csv").exists()
