"""Which source [shepard~/controls] learns, and what its row says."""
import numpy as np
import pytest

from controller import BOTH_WAYS, Player, address, cc, fine

SWEEP = range(0, 101, 5)
ENCODER = "encoder 20 ch 1"


def jitter(count, seed=1):
    return np.random.default_rng(seed).uniform(490, 510, count).round(1)


def interleaved(*streams):
    return [message for group in zip(*streams) for message in group]


@pytest.mark.parametrize("moves, name", [
    (cc(74, BOTH_WAYS["knob"], 3), "CC 74 ch 3 waits"),
    (cc(20, [62, 63, 64, 65, 66, 65, 64, 63]), "CC 20 ch 1 waits"),
    (cc(20, [0, 1, 2, 3, 2, 1, 0]), "CC 20 ch 1 waits"),
    (cc(20, [0, 30, 90, 127]), "CC 20 ch 1 waits"),
    (cc(39, BOTH_WAYS["knob"]), "CC 39 ch 1 waits"),
    (fine(7, range(5000, 6000, 90)), "CC 7+39 ch 1 waits"),
    (fine(7, range(5000, 5020, 3), -1), "CC 7+39 ch 1 waits"),
    (cc(20, [1, 127]), ENCODER), (cc(20, [65, 63]), ENCODER),
    (cc(20, [1, 65]), ENCODER), (cc(20, [65] * 4), ENCODER),
    (cc(20, [66, 66, 62, 62]), ENCODER),
    (cc(20, [0, 65, 0, 65, 0, 63] * 5), ENCODER),
    (cc(67, [127, 0]), "pedal 67 ch 1"), (cc(80, [127]), "pedal 80 ch 1"),
    (cc(64, [20, 70, 127, 60, 0]), "pedal 64 ch 1"),
    ([f"; #bendin {value} 2" for value in (8300, 9000)], "pitch bend ch 2"),
    (["; #notein 60 90 1", "; #notein 60 0 1"], "key 60 ch 1"),
    (["; #notein 60 90 1", "; #touchin 10 1", "; #touchin 50 1",
      "; #touchin 0 1", "; #notein 60 0 1"], "pressure ch 1"),
    (address("/door/distance", [3, 200]), "/door/distance"),
    (address("/a/very/long/way/to/the/north/door", [0, 1]),
     "ng/way/to/the/north/door")])
def test_a_move_is_all_that_it_takes(tmp_path, moves, name):
    take = Player(tmp_path).learn("rate", moves).run()
    assert take.shown[-1] == name
    assert take.sent == [] and take.console == []


def test_the_row_says_what_to_do_next(tmp_path):
    player = Player(tmp_path).learn("rate", cc(1, SWEEP))
    shown = player.learn("rate", address("/x", SWEEP)).run().shown
    assert [line for line in shown if line[:2] in ("Mo", "Bo")] == [
        "Move a knob or sensor.", "Both ways, then let go.",
        "Move a knob or sensor.", "Both ends. Stop or click"]


@pytest.mark.parametrize("moves", [
    ["learn rate"], cc(5, [100] * 3), cc(5, [63, 64] * 9) + ["learn rate"],
    address("/x", [7] * 9),
    address("/x", [399, 400, 401]) + ["learn rate"],
    address("/x", jitter(40)) + ["learn rate"],
    cc(123, [0, 127, 0]) + ["; #midirealtimein 248 0", "learn rate"],
    [" ".join(cc(number, [127])[0] for number in range(8)), "learn rate"]],
    ids=["nothing", "still", "flicker", "still sensor", "a twitch",
         "jitter", "commands",
         "connecting"])
def test_a_row_keeps_its_source_if_nothing_moved(tmp_path, moves):
    player = Player(tmp_path).learn("rate", cc(20, BOTH_WAYS["twos"]))
    take = player.learn("rate", moves).wait(3).send(cc(20, [1])).run()
    assert take.shown[-2:] == ["It did not move.", ENCODER]
    assert len(take.sent) == 1


@pytest.mark.parametrize("moves, name", [
    (address("/near", np.linspace(0, 100, 40) + jitter(40, 2) / 10), "/near"),
    (cc(20, [1] * 20 + [127] * 20), ENCODER)], ids=["sensor", "encoder"])
def test_a_source_that_only_jitters_is_passed_over(tmp_path, moves, name):
    noise = address("/noisy", jitter(120))
    player = Player(tmp_path).send(noise[:40], 0.01).send("learn rate")
    player.send(noise[40:80], 0.01).send(interleaved(noise[80:], moves), 0.01)
    assert player.wait().run().shown[-1] == name


def test_a_knob_wins_over_a_sensor_that_was_moving_already(tmp_path):
    player = Player(tmp_path).send(address("/x", range(10))).send("learn rate")
    player.send(address("/x", range(10, 40))).send(cc(25, SWEEP))
    assert player.wait().run().shown[-1] == "CC 25 ch 1 waits"


def test_a_knob_that_flickers_once_does_not_end_the_learning(tmp_path):
    player = Player(tmp_path).send("learn rate").send(cc(5, [40, 41])).wait(2)
    player.send(["forget amp", *cc(1, range(40, 44))]).wait()
    assert player.run().shown[-1] == "CC 1 ch 1 waits"


def test_learning_ends_a_second_after_the_last_value(tmp_path):
    player = Player(tmp_path).send("learn rate").wait(5)
    player.send(cc(20, [1, 127, 1]), gap=0.95).wait(0.1).send(cc(20, [1]))
    assert len(player.run().sent) == 1


def test_a_second_click_ends_it_and_so_does_another_row(tmp_path):
    player = Player(tmp_path).send("; rate-learn 1")
    player.send(address("/a", [0, 10])).send("; base-learn 1")
    player.send(address("/b", [0, 10])).send("; base-learn 0")
    assert player.send(["/a 10", "/b 10"]).run().sent == [
        ("rate", 1, 50), ("base", 1760, 50)]


def test_a_forgotten_source_drives_nothing(tmp_path):
    player = Player(tmp_path).learn("rate", address("/a", [0, 10]))
    take = player.send(["forget rate", "/a 3"]).run()
    assert take.sent == [] and take.shown[-1] == "-"
