"""How a source that [shepard~/controls] has learned moves the panel."""
import re

import numpy as np
import pytest
from pytest import approx

from batch import ROOT
from controller import BOTH_WAYS, Player, address, cc, fine
from measure import highs_db
from notes import vowel

STEP = 1 / 127  # of a knob on a range from 0 to 1


def with_knob(tmp_path, setting, value):
    player = Player(tmp_path).learn(setting, cc(1, BOTH_WAYS["knob"]))
    return player.mouse(f"{setting} {value}")


@pytest.mark.parametrize("setting, wanted", [
    ("rate", [-1, -0.5, 1]), ("base", [55, 55 * 32 ** 0.25, 1760]),
    ("octaves", [2, 3.5, 8]), ("brightness", [-3, -1.5, 3]),
    ("amp", [0, 1 / 16, 1]), ("ensemble", [0, 10, 40]),
    ("spread", [0, 0.25, 1])])
def test_a_sensors_ends_give_the_rows_range(tmp_path, setting, wanted):
    player = Player(tmp_path).learn(setting, address("/x", [30, 20, 100, 60]))
    take = player.send(address("/x", [60, 5, 40, 900]), gap=0.2).run()
    assert take.values[-3:] == approx(wanted, rel=1e-5) and take.console == []


def test_the_user_can_type_other_ends_a_range_and_a_glide(tmp_path):
    player = Player(tmp_path).learn("rate", address("/x", [0, 1]))
    player.send(["; rate-least 100", "; rate-most 200", "range rate 2 0",
                 "glide rate 700", "/x 125"])
    assert player.run().sent == [("rate", 1.5, 700)]


@pytest.mark.parametrize("stride", [1, 3, 11, 40])
@pytest.mark.parametrize("way", [1, -1])
def test_a_fader_takes_over_with_no_leap_and_reaches_its_end(tmp_path, stride,
                                                             way):
    places = [*range(0, 127, stride), 127][::way]
    take = with_knob(tmp_path, "spread", 0.47).send(cc(1, places)).run()
    assert abs(take.values[0] - 0.47) <= 2 * STEP
    moves = np.diff([0.47, *take.values]) * way
    assert (moves > 0).all() and take.values[-1] == (way > 0)
    assert (moves[:-1] <= 2 * stride * STEP + 1e-5).all()


def test_a_fader_waits_again_after_the_mouse_and_its_row_says_so(tmp_path):
    player = with_knob(tmp_path, "rate", 0).send(cc(1, range(60, 70)))
    take = player.mouse("rate 0.9").send(cc(1, range(70, 100))).run()
    assert take.sent == []
    assert take.shown[-2:] == ["CC 1 ch 1", "CC 1 ch 1 waits: up"]


def test_a_fader_brings_a_setting_back_from_beyond_its_range(tmp_path):
    player = with_knob(tmp_path, "octaves", 10)
    values = player.send(cc(1, [*range(120, 128), *range(126, -1, -1)])).run(
        ).values
    assert (np.abs(np.diff([10, *values])) <= 2.001 * 6 * STEP).all()
    assert values[-1] == 2


@pytest.mark.parametrize("setting, knob", [
    ("rate", 70), ("base", 76), ("octaves", 42), ("brightness", 64),
    ("amp", 127), ("ensemble", 0), ("spread", 95)])
def test_it_knows_the_panels_values_from_the_opening(tmp_path, setting, knob):
    """The knob's place is that of a new panel's value."""
    player = Player(tmp_path).learn(setting, cc(1, BOTH_WAYS["knob"]))
    far = (knob + 64) % 120
    player.send(cc(1, [far, far + 1])).wait()
    player.patch.listen(player.patch.msg("near", player.patch.at(player.now)))
    near = np.clip([knob - 1, knob, knob + 1, knob, knob - 1], 0, 127)
    sent = player.send(cc(1, near)).run().sent
    assert sent[0] == ("near",) and sent[1][0] == setting


@pytest.mark.parametrize("ends", ["-1 1", "3 -0.5"])
def test_the_knobs_centre_is_exactly_0(tmp_path, ends):
    player = with_knob(tmp_path, "rate", 0).send(f"range rate {ends}")
    values = player.send(cc(1, [63, 64, 65, 66, 65, 64])).run().values
    assert values[-1] == 0 and values[-2] != 0


@pytest.mark.parametrize("order", [1, -1], ids=["coarse first", "fine first"])
@pytest.mark.parametrize("gap", [0, 0.01])
def test_14_bits_give_every_step_and_none_backward(tmp_path, order, gap):
    player = Player(tmp_path).learn(
        "spread", fine(7, range(5000, 6000, 90), order))
    player.mouse(f"spread {8180 / 16383}")
    places = [*range(8176, 8200), *range(8200, 8180, -1)]
    halves = fine(7, places, order)
    values = player.send(halves if gap else "".join(halves), gap).run().values
    assert np.array(values) * 16383 == approx(places[-len(values):], abs=0.05)
    assert len(values) >= len(places) - 5


def test_a_14_bit_fader_may_send_only_the_half_that_changed(tmp_path):
    player = Player(tmp_path).learn("spread", fine(7, range(5000, 6000, 90)))
    player.mouse(f"spread {8189 / 16383}").send(fine(7, [8189]))
    player.send(cc(39, [126, 127]) + cc(7, [64])).wait(0.1).send(cc(39, [1]))
    assert np.array(player.run().values) * 16383 == approx(
        [8190, 8191, 8192, 8193], abs=0.05)


@pytest.mark.parametrize("kind, up, fast, down", [
    ("twos", 1, 10, 127), ("offset", 65, 74, 63), ("sign", 1, 10, 65)])
def test_128_steps_of_an_encoder_span_the_range(tmp_path, kind, up, fast,
                                                down):
    player = Player(tmp_path).learn("rate", cc(20, BOTH_WAYS[kind]))
    player.mouse("rate 0.5").send(cc(20, [up, 0, down, down, *[fast] * 5,
                                          down]))
    steps = [1, 0, -1, 9, 19, 29, 32, 31]
    assert player.run().values == approx([0.5 + n / 64 for n in steps],
                                         abs=1e-5)


def test_the_user_can_overrule_an_encoders_kind(tmp_path):
    player = Player(tmp_path).learn("rate", cc(20, [1, 1, 1]))
    player.mouse("rate 0").send(["; rate-kind 6", *cc(20, [65])])
    assert player.run().values == [-1 / 64]


@pytest.mark.parametrize("form, learned, played, wanted", [
    ("; #bendin {} 1", [9000, 8192], [16383, 8192, 0], [1, 0, -1]),
    ("; #touchin {} 1", [9, 0], [127, 0], [1, -1]),
    ("; #notein 60 {} 1", [9, 0], [30, 0], [1, -1]),
    ("; #ctlin 64 {} 1", [127, 0], [127, 0], [1, -1])])
def test_other_sources_act_at_once_but_not_at_rest(tmp_path, form, learned,
                                                   played, wanted):
    player = Player(tmp_path).learn("rate", map(form.format, learned))
    player.send(map(form.format, learned[-1:] + played))
    assert player.run().values == wanted


@pytest.mark.parametrize("edit", ["glide rate 9", "range rate -1 0.5"])
def test_an_edit_does_not_swallow_a_pedals_release(tmp_path, edit):
    player = Player(tmp_path).learn("rate", cc(64, [127, 0]))
    assert player.send([*cc(64, [127]), edit, *cc(64, [0])]).run().values == [
        1, -1]


def test_a_button_that_only_sends_127_acts_again_after_the_mouse(tmp_path):
    player = Player(tmp_path).learn("rate", cc(80, [127])).send(cc(80, [127]))
    assert player.mouse("rate 0").send(cc(80, [127])).run().values == [1]


def test_a_long_glide_of_the_ensemble_outlives_an_edit(tmp_path):
    player = Player(tmp_path).learn("ensemble", address("/x", [0, 1]))
    player.send(["glide ensemble 1000", "/x 1", "glide ensemble 9"], gap=0.5)
    values = player.run().values
    assert len(values) > 8 and values == sorted(values) and values[-1] == 40


def test_a_source_is_its_number_and_channel_and_may_drive_two_rows(tmp_path):
    player = Player(tmp_path).learn("rate", cc(64, [127, 0], 2))
    player.learn("amp", cc(64, [127, 0], 2)).mouse("amp 0")
    player.send(cc(64, [127]) + cc(65, [127], 2) + ["; #notein 64 127 2"])
    assert sorted(player.send(cc(64, [127], 2)).run().sent) == [
        ("amp", 1, 50), ("rate", 1, 50)]


def test_a_controller_that_connects_again_changes_nothing(tmp_path):
    player = Player(tmp_path).learn("amp", cc(64, [127, 0]))
    player.learn("base", cc(3, BOTH_WAYS["twos"]))
    player.learn("rate", cc(1, BOTH_WAYS["knob"])).send(cc(1, range(66, 76)))
    player.mouse("status").wait()
    player.send([message for number in (1, 2, 3, 4, 64)
                 for message in cc(number, [127])], gap=0.002)
    assert player.wait().send(cc(1, [126, 125])).run().sent == []


def with_speech(player):
    player.patch.table("speech", np.r_[vowel("a", 140), vowel("i", 210)])
    return player.mouse("keep speech 44100").wait(0.3)


def test_a_fader_takes_over_at_the_moment_that_the_tone_chose(tmp_path):
    player = Player(tmp_path).learn("moment", cc(1, BOTH_WAYS["knob"]))
    with_speech(player)
    player.patch.listen(player.patch.obj("list prepend chosen",
                                         player.patch.obj("r here")))
    player.send("tell moment here", to=player.panel)
    values = player.send(cc(1, range(128)), gap=0.11).run().values
    assert 0.05 < values[0] < 0.9
    assert values[1] == approx(values[0], abs=2 * STEP)


@pytest.mark.parametrize("setting", ["moment", "ensemble"])
def test_what_cannot_glide_is_sent_ten_times_a_second(tmp_path, setting):
    player = with_speech(Player(tmp_path))
    player.learn(setting, address("/x", [0, 100]))
    values = player.send(address("/x", np.linspace(20, 80, 50)), 0.01).run(
        ).values
    assert len(values) == 6
    assert values[-1] == approx(0.8 if setting == "moment" else 32, abs=0.01)


@pytest.mark.parametrize("setting", ["rate", "base", "octaves", "brightness",
                                     "amp", "ensemble", "moment"])
def test_a_sensor_that_jitters_makes_no_click(tmp_path, setting):
    """Under a narrow bell, only a click has anything above 4 kHz."""
    player = Player(tmp_path, "0.1 200 2").send("range octaves 1 3")
    if setting == "moment":
        player.patch.table("a", np.sin(np.arange(40000) ** 1.05 / 60))
        player.mouse("formants 0, keep a 44100")
    player.learn(setting, address("/x", [0, 100])).send("/x 50").wait(0.5)
    start = player.now
    player.patch.tap(player.panel)
    noise = np.random.default_rng(3).uniform(48, 52, 100)
    take = player.send(address("/x", noise), 0.01).run(start=start)
    assert len(take.sent) > 9 and highs_db(take.sound, 4000) < -60
    assert setting in ("ensemble", "moment") or take.sent[-1][2] == 50


@pytest.mark.parametrize("message, words", [
    ("learn wobble", "the settings are rate, base"), ("learn", "the settings"),
    ("forget 3", "the settings"), ("range volume 0 1", "the settings"),
    *((f"range rate {ends}", "range rate takes two different numbers from "
       "-100 to 100") for ends in ("", "1", "1 1", "0 1 2", "low high",
                                   "0 nan", "nan 1", "0 inf", "0 101")),
    ("range base 0 880", "from 1 to 24000"), ("glide rate", "one time in ms"),
    ("glide rate -5", "one time"), ("glide rate nan", "one time"),
    ("open a.wav", "expected learn, forget"), ("3", "expected learn"),
    ("bang", "expected learn")])
def test_a_bad_message_gives_one_error_and_changes_nothing(tmp_path, message,
                                                           words):
    player = Player(tmp_path).learn("rate", address("/x", [0, 4]))
    take = player.send([message, "/x 1"]).run()
    error, = take.console
    assert error.startswith("error: shepard~/controls: ") and words in error
    assert take.sent == [("rate", -0.5, 50)]


def test_what_is_no_number_from_a_sensor_is_told_once(tmp_path):
    player = Player(tmp_path).learn("rate", address("/x", [0, 4]))
    take = player.send(address("/x", ["nan", "far", "", "inf", "1 9"])).run()
    error, = take.console
    assert "/x sent something other than a number" in error
    assert take.values == [-0.5]


def test_each_rows_limits_are_those_of_the_reference():
    rows = re.findall(r"control-row \S+ (\w+) \S+ \S+ (\S+) (\S+)",
                      (ROOT / "abstractions/controls.pd").read_text())
    page = (ROOT / "docs/reference.md").read_text()
    assert len(rows) == 8
    for name, low, high in rows:
        assert name == "moment" or re.search(
            rf"^\| `{name} .*\| {low} to {high}\b", page, re.MULTILINE)
