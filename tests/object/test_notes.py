"""Notes, positions, steps and scales, and what the control outlet says."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import TICK, Patch, record, sample_at
from measure import (above_db, cents_off, loudest_hz, null_db, partials, peak)

MAJOR = [0, 2, 4, 5, 7, 9, 11]


@pytest.mark.parametrize("base, octaves", [(440, 8), (317.3, 7), (1500, 4)])
def test_every_note_is_in_tune_under_the_same_bell(base, octaves):
    messages = [(note / 4, f"note {note}") for note in range(128)]
    sound = record(f"0 {base} {octaves}", 32, messages).sound
    for note in range(128):
        hz, levels = partials(sound[sample_at(note / 4) + 1500:][:9000])
        clear = (hz > 100) & (hz < 17000)
        hz, levels = hz[clear], levels[clear]
        assert np.abs(cents_off(hz, model.note_hz(note))).max() < 0.5
        gains = model.gauss(np.log2(hz / base), octaves)
        assert levels / levels.max() == approx(gains / gains.max(), abs=1e-3)


@pytest.mark.parametrize("arguments, messages", [
    ("-note 60.5 0 300", []),
    ("0", [(0.1, "note 60.5"), (0.1, "300", 1)]),
    ("-smooth 300 0", [(0.05, "base 300"), (0.1, "note 60.5")]),
    ("0", [(0.1, "interval 7"), (0.11, "interval 12, note 60.5")])],
    ids=["flag", "with a base", "during a glide", "during a crossfade"])
def test_a_note_lands_in_tune_whatever_comes_with_it(arguments, messages):
    sound = record(arguments, 1.5, messages, start=0.5).sound
    assert abs(cents_off(loudest_hz(sound), model.note_hz(60.5))) < 0.01


@pytest.mark.parametrize("to, way", [
    (0.375, 0.25), (0.875, -0.25), (-3.125, -0.25), (7.5, 0.375)])
def test_position_goes_the_shorter_way_round(to, way):
    sound = record("-position 0.125 -smooth 200 0", 2,
                   [(1, f"position {to}")]).sound
    shift = model.glide(88200, 0, way, sample_at(1) + 1, 8820)
    wanted = model.tone(88200, rate=0, position=0.125, shift=shift)
    assert null_db(sound, wanted, low=200) < -100


@pytest.mark.parametrize("rate", [0.25, -0.25])
@pytest.mark.parametrize("message, semitones", [
    ("steps 12", list(range(12))), ("steps 5", [2.4 * i for i in range(5)]),
    ("scale 0 2 4 5 7 9 11", MAJOR), ("scale 3 19 -2.5", [3, 19, -2.5])])
def test_steps_visit_their_pitches_in_order(message, semitones, rate):
    take = record(f"-position 0 {rate} 440 2", 9, [(0, message)])
    count, way = len(semitones), int(np.sign(rate))
    length = 4 * 44100 / count
    for i in range(1, 2 * count):
        held = take.sound[int((i - 0.5) * length) + 1000:
                          int((i + 0.5) * length)]
        wanted = 440 * 2 ** (semitones[i * way % count] / 12)
        assert abs(cents_off(loudest_hz(held), wanted)) < 0.05
    assert above_db(take.sound, 6000) < -100

    steps = take.heard("step")[:2 * count]
    assert [step for _, (step,) in steps] == [
        i * way % count for i in range(2 * count)]
    times = np.array([at for at, _ in steps[1:]])
    assert times == approx((np.arange(1, 2 * count) - 0.5) * length,
                           abs=TICK + 1)


def test_fast_steps_still_reach_their_pitches():
    take = record("-position 0 -steps 12 -smooth 5000 0.25 440 2", 1)
    held = take.sound[14700:22050]
    assert abs(cents_off(loudest_hz(held), 440 * 2 ** (1 / 12))) < 0.05


@pytest.mark.parametrize("messages, same", [
    ("steps 5, scale 0 4 7", "scale 0 4 7"),
    ("scale 0 4 7, steps 5", "steps 5"),
    ("steps 5, scale", "steps 0"), ("scale 0 4 7, steps 0", "steps 0")])
def test_steps_and_scale_replace_each_other(messages, same):
    assert np.array_equal(record("", 1, [(0, messages)]).sound,
                          record("", 1, [(0, same)]).sound)


def test_leaving_steps_glides_back_to_the_position():
    take = record("-steps 3 0.5 440 2", 2, [(0.5, "steps 0"), (1, "status")])
    (at, (position,)), = take.heard("position")
    assert position == approx((0.5 + 0.5 * sample_at(1) / 44100) % 1, abs=1e-5)
    assert above_db(take.sound, 6000) < -100


def test_a_note_takes_the_nearest_step_of_a_scale():
    sound = record("-scale 0 1 2 7 -note 75 0", 1).sound
    assert abs(cents_off(loudest_hz(sound), model.note_hz(76))) < 0.01


@pytest.mark.parametrize("block", [1, 64])
@pytest.mark.parametrize("arguments, way, period", [
    ("0.5", 1, 2), ("-0.5", -1, 2), ("-steps 4 1", 1, 1),
    ("-interval 6 -1", -1, 0.5)])
def test_cycle_comes_once_at_each_wrap(arguments, way, period, block):
    take = record(f"-position 0.5 {arguments}", 4, block=f"block~ {block}")
    cycles = [(at, value) for at, (value,) in take.heard("cycle")
              if at < 4 * 44100]
    times = np.arange(period / 2, 4, period) * 44100
    assert [value for _, value in cycles] == [way] * len(times)
    assert np.array([at for at, _ in cycles]) == approx(times, abs=TICK + 1)


def test_a_rate_signal_drives_steps_and_cycles():
    rate = 1 + 0.001 * np.sin(np.arange(100000))
    take = record("-position 0.1 -steps 4", 1.8, signals={0: rate})
    assert [step for _, (step,) in take.heard("step")] == [
        0, 1, 2, 3, 0, 1, 2, 3, 0]
    assert len(take.heard("cycle")) == 2


def test_at_most_one_step_and_one_cycle_come_in_a_block():
    take = record("-steps 128 -interval 1 100", 0.2)
    for selector in ("step", "cycle"):
        times = [at for at, _ in take.heard(selector)]
        assert len(times) > 100 and len(set(times)) == len(times)


def test_status_tells_what_sounds():
    take = record("-position 0.25 0 300 6", 1, [(0, "status"), (1, "status")])
    assert [name for _, name, _ in take.said] == 2 * [
        "rate", "base", "octaves", "position", "freqs", "gains"]
    d = np.arange(-4, 6) + 0.25
    for answer in (take.said[:6], take.said[6:]):
        *settings, hz, gains = (values for _, _, values in answer)
        assert settings == [[0], [300], [6], [0.25]]
        assert hz == approx(300 * 2 ** d, rel=1e-5)
        assert gains[1:] == approx(model.gauss(d, 6)[1:], rel=1e-4)
    heard_hz, levels = partials(take.sound, floor_db=-75)
    assert heard_hz == approx(hz, rel=1e-4)
    assert levels / levels.max() == approx(np.array(gains) / max(gains),
                                           abs=1e-4)


@pytest.mark.parametrize("answer", [None, "status", "reset", "position 0.99"])
def test_feeding_the_control_outlet_back_is_safe(answer):
    patch = Patch()
    tone = patch.obj("shepard~ -steps 12 4")
    source = (tone, 1)
    if answer:
        source = patch.msg(answer, patch.obj("b", source))
    patch.connect(source, tone)
    patch.send(0.5, "status", tone)
    patch.tap(tone)
    take = patch.run(1, quiet=False)
    assert all("shepard~" in line for line in take.console)
    assert 0.1 < peak(take.sound[-10000:]) and peak(take.sound) <= 1


def test_deleting_the_object_with_a_message_pending_is_safe():
    """Both have a step to tell after the first block. Whichever tells it
    first deletes the other, which must then never be heard from."""
    patch = Patch()
    for name, other in ("ab", "ba"):
        inner = Patch()
        inner.obj(f"s {name}", (inner.obj("shepard~ -steps 128 100"), 1))
        patch.subpatch(name, inner)
        told = patch.obj(f"r {name}")
        patch.msg(f"; pd-{other} clear", told)
        patch.listen(patch.msg(name, told))
    names = [name for _, name, _ in patch.run(0.1).said]
    assert len(names) > 50 and len(set(names)) == 1
