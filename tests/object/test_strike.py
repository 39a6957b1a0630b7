"""Separate notes of sines and waves: their time, pitch, shape and level."""
import numpy as np
import pytest
from pytest import approx

import model
import recordings
from batch import Patch, record, sample_at
from engine import Engine, kernels
from measure import (cents_off, db, highs_db, loudest_hz, misfit_db, peak,
                     rms_db)
from notes import BELL, note, vowel

FS = 44100
MAJOR = [0, 2, 4, 5, 7, 9, 11]
SCALE = "-scale 0 2 4 5 7 9 11 --"
# The model's tone one sample late would leave -25 dB, and a cent off -10 dB.
MISFIT_DB = -55


def narrow(frames, position):
    return model.tone(frames, rate=0, octaves=4, position=position)


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("block", [1, 16, 64, 1024])
@pytest.mark.parametrize("rate", [0.71, -0.5])
def test_a_struck_scale_is_the_model(kernel, block, rate):
    sound = record(f"-strike 400 {SCALE} {rate} 440 4", 2.2, kernel=kernel,
                   block=f"block~ {block}").sound
    # A subpatch with longer blocks than Pd's starts with silence.
    if block > 64:
        sound = sound[np.argmax(sound != 0):]
    notes = model.steps_of(len(sound), float(np.float32(rate)), MAJOR)
    assert misfit_db(sound, model.struck(len(sound), notes, 400,
                                         sound=narrow)) < MISFIT_DB


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("rate", [0.25, -0.375])
@pytest.mark.slow
def test_after_a_day_it_is_still_the_model(kernel, rate):
    """A day is a whole number of these cycles."""
    tone = Engine(FS, kernel=kernel)
    tone.set(strike=30, steps=7, rate=rate, octaves=4)
    for _ in range(86400 // 60):
        tone.play(60 * FS)
    sound = tone.play(4 * FS)
    notes = model.steps_of(len(sound), rate, np.arange(7) * 12 / 7)
    assert misfit_db(sound, model.struck(len(sound), notes, 30,
                                         sound=narrow)) < -40


@pytest.mark.parametrize("flags, semitones, settings", [
    ("-interval 7 -steps 3", [0, 7 / 3, 14 / 3], {"interval": 7}),
    ("-interval 19 -scale 0 5 --", [0, 5], {"interval": 19}),
    ("-ch 4 -steps 2", [0, 6], {"speakers": 4})])
def test_other_intervals_and_a_ring_are_the_model(flags, semitones, settings):
    def sustained(frames, position):
        return (model.ring if "speakers" in settings else model.tone)(
            frames, rate=0, octaves=4, position=position, **settings)

    channels = record(f"-strike 2000 {flags} 2 440 4", 1).channels
    notes = model.steps_of(FS, 2, semitones, FS, settings.get("interval", 12))
    assert misfit_db(channels, model.struck(FS, notes, 2000,
                                            sound=sustained)) < MISFIT_DB


def test_the_note_before_fades_in_half_a_step_at_most():
    sound = record("-strike 3000 -smooth 900 -steps 5 1 440 4", 1).sound
    notes = model.steps_of(FS, 1, np.arange(5) * 2.4)
    assert misfit_db(sound, model.struck(FS, notes, 3000, 4410,
                                         sound=narrow)) < MISFIT_DB


@pytest.mark.parametrize("glide", ["", " 0", " 500"])
def test_each_note_message_strikes_with_no_glide_and_the_same_note_too(glide):
    played = [(0.2, 64), (0.4, 64), (0.6, 59)]
    sound = record("-strike 900 0 440 4", 1, [
        (seconds, f"note {key}{glide}") for seconds, key in played]).sound
    notes = [(0, 0), *((sample_at(seconds), (key - 69) / 12 % 1)
                       for seconds, key in played)]
    assert misfit_db(sound, model.struck(FS, notes, 900,
                                         sound=narrow)) < MISFIT_DB


def test_without_steps_a_note_moves_on_at_the_rate_and_reset_strikes():
    sound = record("-strike 900 0.7 440 4", 1, [(0.5, "reset")]).sound
    half = sample_at(0.5)
    wanted = (model.tone(half, rate=0.7, octaves=4, position=0)
              * model.note_envelope(half, 900))
    assert misfit_db(sound[:2 * half], np.tile(wanted, 2)) < MISFIT_DB


@pytest.mark.parametrize("at_once, in_turn", [
    ("note 60, position 0.3 500", ["note 60", "position 0.3 500"]),
    ("note 60 0, position 0.25 0", ["note 60"])])
def test_a_position_that_comes_with_a_note_does_not_swallow_it(at_once,
                                                               in_turn):
    """Position 0.25 is that of middle C."""
    together, apart = (
        record("-strike 300 0 440 4", 1, messages, start=0.5).sound
        for messages in ([(0.5, at_once)], zip((0.5, 0.502), in_turn)))
    assert peak(together) > 0.2 and misfit_db(together, apart) < -30


@pytest.mark.parametrize("message, first, then", [
    ("note 64", 64, 65), ("note 64.7", 65, 67), ("position 0.42857", 65, 67),
    ("rate -0.5 0, note 64", 64, 62), ("scale 7 9, position 0", 67, 69)])
def test_a_step_that_is_chosen_sounds_for_a_whole_step(message, first, then):
    take = record(f"-strike 900 {SCALE} 0.5 261.626", 1.3, [(0.1, message)])
    (at, _), (later, _) = take.heard("step")[1:3]
    assert (later - at) / FS == approx(2 / (2 if "scale" in message else 7),
                                       abs=0.003)
    for start, key in ((at, first), (later, then)):
        hz = loudest_hz(take.sound[int(start) + 1000:][:7000])
        assert abs(cents_off(hz, model.note_hz(key))) < 1


def test_a_rate_that_wavers_round_a_step_strikes_it_once():
    wavering = 0.5 * np.cos(2 * np.pi * 9 * np.arange(FS) / FS)
    take = record("-strike 100 -steps 12", 1, signals={0: wavering})
    assert len(take.heard("step")) == 1 and not take.sound[5000:].any()


SOUNDS = ["wave sine", "wave saw", "wave square", "wave triangle",
          "wave noise", "wave array cycle", "freeze vowel", "freeze bell",
          "freeze -formants vowel", "freeze -formants bell",
          "freeze -formants pure", "freeze -formants voice", "sample bell 300",
          "sample voice auto"]


def tables():
    return {"vowel": vowel("a"), "bell": note(300, BELL, decay=5),
            "pure": note(300, [1]), "cycle": np.arange(64) < 6,
            "voice": recordings.read(recordings.VOICE)}


@pytest.mark.parametrize("sound", SOUNDS)
def test_a_note_falls_by_60_db_in_its_time_and_then_is_silent(sound):
    """It is measured against a note that hardly falls."""
    short, long = (record(f"-strike {ms} 0 440 4", 0.4, [(0, sound)],
                          tables=tables()).sound for ms in (300, 60000))
    for ms in (50, 150, 280):
        part = slice(ms * 44, ms * 44 + 200)
        assert rms_db(short[part]) - rms_db(long[part]) == approx(
            -ms / 5 + ms / 1000, abs=1)
    assert short[:30].any() and not short[int(0.31 * FS):].any()


@pytest.mark.parametrize("sound", SOUNDS)
@pytest.mark.parametrize("shape", [
    "0.9 440 8", "0.9 440 3", "-interval 7 0.6", "-envelope cosine 0.9 440 6",
    "-ch 4 -spread 0.75 0.9 440 4"])
def test_at_level_even_notes_peak_within_12_db_under_amp(sound, shape):
    """On a ring, all speakers count together."""
    channels = record(f"-strike 1500 -level even -amp 0.7 -steps 5 {shape}",
                      1.1, [(0, sound)], tables=tables()).channels
    together = np.sqrt(np.square(channels).sum(axis=0))
    assert min(map(peak, np.array_split(together, 5))) > 0.7 / 4
    assert peak(channels) < 0.699


NARROW = "-envelope cosine -level {} -strike {} {} 440 4"


@pytest.mark.parametrize("level", ["peak", "even"])
@pytest.mark.parametrize("ms, steps, messages", [
    (1500, "-steps 12 0.7", []), (20, "-steps 12 0.7", []),
    (60000, "-smooth 0 -steps 12 -2", []),
    (0, "-smooth 0 0", ["strike 500"]),
    (0, "-steps 5 1", ["strike 500", "strike 20", "strike 0", "strike 900"]),
    (60000, "0", ["strike 30", "strike 0", "strike 60000, note 60"]),
    (60000, "-smooth 5000 0", ["note 60", "note 60", "note 67", "note 61"]),
    (60000, "-smooth 300 0.3", ["interval 7", "note 60", "envelope gauss",
                                "envelope cosine, position 0.3"]),
    (60000, "0", ["sample tone 440", "note 60", "note 71"])], ids=str)
def test_nothing_clicks(level, ms, steps, messages):
    """The sample is a sine that is cut off at its crest."""
    sound = record(NARROW.format(level, ms, steps), 1.4,
                   [(0.2 + 0.21 * i, text) for i, text in enumerate(messages)],
                   tables={"tone": np.sin(np.arange(4035) * np.pi / 50.1)}
                   ).sound
    # A sustained tone starts at its full level, which would count as a click.
    start = 4000 if ms == 0 else 0
    assert highs_db(sound[start:], 6000) < -60 and peak(sound) < 1


@pytest.mark.parametrize("sound", ["wave sine", "wave saw", "sample bell"])
@pytest.mark.parametrize("rate", [3, 100])
def test_strikes_faster_than_an_attack_stay_within_amp(sound, rate):
    played = record(f"-strike 60000 -amp 0.6 -steps 128 {rate}", 0.3,
                    [(0, sound), *((i / 600, "note 60") for i in range(50))],
                    tables=tables()).sound
    assert 0 < peak(played) <= 0.6


@pytest.mark.parametrize("strike, before, ms", [
    (60000, (0.2, "note 60"), 8), (0, (0.2, "wave saw"), 16.1)])
def test_a_strike_under_a_long_fade_is_hardly_late(strike, before, ms):
    """The two takes part when the note begins, and by as much as a note."""
    new_note, same_note = (
        record(f"-strike {strike} -smooth 5000 0 440 4", 0.6,
               [before, (0.4, f"strike 60000, note {key}")]).sound
        for key in (66, 60))
    late = np.argmax(new_note != same_note) - sample_at(0.4)
    assert 0 < late <= ms * 44.1 + 1
    assert peak((new_note - same_note)[:sample_at(0.44)]) > 0.05


@pytest.mark.parametrize("smooth", [0, 20, 5000])
def test_a_sustained_tone_makes_way_for_the_first_note(smooth):
    sound = record(f"-smooth {smooth} -position 0 0 440 4", 0.6,
                   [(0.2, "strike 300")]).sound
    start, made_way = sample_at(0.2), round(0.02 * FS)
    wanted = 0.5 * sound[:start] * model.note_envelope(start, 300)
    assert sound[start:][made_way:start] == approx(wanted[made_way:], abs=1e-3)


def test_at_level_peak_a_note_has_half_of_the_sustained_tone():
    sustained, struck = (record(f"-strike {ms} -position 0 0 440 4", 0.1).sound
                         for ms in (0, 1000))
    assert struck == approx(
        0.5 * sustained * model.note_envelope(len(struck), 1000), abs=1e-3)


def test_turning_it_off_brings_back_the_sustained_tone():
    plain = record("-position 0 0 440 5", 1, start=0.5).sound
    back = record("-strike 50 0 440 5", 1, [(0.3, "strike 0")],
                  start=0.5).sound
    assert db(peak(back) / peak(plain)) == approx(0, abs=0.01)
    assert loudest_hz(back) == approx(440)


@pytest.mark.parametrize("arguments, message, words", [
    ("-layer 0 4", "strike 100", "without -layer"),
    ("", "strike", "a decay time in ms, 0 to 60000"),
    ("", "strike 100 50", "one number")])
def test_a_bad_strike_is_one_error(arguments, message, words):
    patch = Patch()
    patch.send(0, message, patch.obj(f"shepard~ {arguments}"))
    error, = patch.run(0.1, quiet=False).console
    assert words in error
