"""The installation example, and its OSC."""
import pytest
from pytest import approx

from measure import peak
from osc import after_osc, bundle, complaints, restored, send_osc
from shipped import SPEAKERS, opened, tap_speakers


def test_the_installation_starts_by_itself_on_four_speakers_and_drifts():
    patch = on_the_speakers()
    tone = patch.find(SPEAKERS)
    patch.listen(tone)
    patch.send(100, "status", tone)
    take = patch.run(101, start=100)
    assert all(0.02 < peak(channel) <= 0.3 for channel in take.channels)
    assert take.heard("base")[0][1][0] > 400


@pytest.mark.parametrize("messages, rate", [
    (["falling 1", "falling 0"], -0.05), (["falling", "rising 0"], -0.05),
    (["falling F"], 0.05), (["falling T", "static F"], -0.05),
    (["static 1"], 0), (["falling 1", "reset 1", "rising 1"], 0.05)])
def test_a_button_acts_on_the_press_and_not_on_the_release(messages, rate):
    take = after_osc(*(f"shepard {message}" for message in messages))
    assert take.heard("rate")[0][1] == [rate] and take.console == []


@pytest.mark.parametrize("drift", [0, 1])
def test_the_drift_moves_round_a_new_base_and_width(drift):
    take = after_osc(f"drift {drift}", "shepard base 150", "shepard octaves 4")
    assert take.heard("base")[0][1] == approx([150], rel=0.02)
    assert take.heard("octaves")[0][1] == approx([4], abs=0.3)


@pytest.mark.parametrize("message", [
    "drift F", bundle("shepard rate 1", "drift F")],
                         ids=["alone", "in a bundle"])
def test_false_stops_the_drift(message):
    take = after_osc(message, seconds=30)
    assert take.heard("base")[0][1] == [330] and take.console == []


def test_a_bundle_is_taken_in_its_order():
    take = after_osc(bundle("shepard rate 2", "shepard falling T",
                            "shepard rising F"))
    assert take.heard("rate")[0][1] == [-2] and take.console == []


def test_it_comes_back_as_it_was_left(tmp_path):
    home = tmp_path / "a user, é"
    (home / "Documents").mkdir(parents=True)
    after_osc("shepard amp 0.5", "shepard rate 0.2", "shepard falling 1",
              "drift 0", "shepard base 150", "shepard amp 0", "shepard amp",
              "shepard wobble 3", "shepard reset 1", home=home)
    take = after_osc(home=home)
    assert not take.sound.any() and complaints(take) == []
    assert restored(take) == ["rate -0.2", "drift 0", "base 150", "amp 0"]
    assert take.heard("rate")[0][1] == [-0.2]
    assert take.heard("base")[0][1] == [150]
    saved, = (home / "Documents/shepard").iterdir()
    assert len(saved.read_text().splitlines()) == 4
    after_osc("shepard amp 0.2", home=home)
    assert 0.02 < peak(after_osc(home=home).sound) <= 0.2


def test_a_setting_comes_back_without_its_glide_time(tmp_path):
    after_osc("shepard amp 0.5 60000", "shepard scale 0 3 7", home=tmp_path)
    assert restored(after_osc(home=tmp_path)) == ["amp 0.5", "scale 0 3 7"]


@pytest.mark.parametrize("drift", [0, 1])
def test_base_and_octaves_glide_for_the_time_that_osc_gives(drift):
    """The glides start at 0.3 and 0.4 s, and are half done at the end."""
    take = after_osc(f"drift {drift}", "shepard base 82.5 5400",
                     "shepard octaves 3 5200")
    assert take.heard("base")[0][1] == approx([165], rel=0.03)
    assert take.heard("octaves")[0][1] == approx([5], abs=0.4)


def test_the_example_reads_an_older_file_and_never_writes_it(tmp_path):
    old = tmp_path / "shepard-files/installation.txt"
    old.parent.mkdir()
    old.write_text("amp 0.8;\n")
    assert restored(after_osc("shepard amp 0.1", home=tmp_path)) == ["amp 0.8"]
    assert restored(after_osc(home=tmp_path)) == ["amp 0.1"]
    assert old.read_text() == "amp 0.8;\n"


def test_it_remembers_its_speed_through_a_stop_and_a_restart(tmp_path):
    after_osc("shepard rate 0.3", "shepard rate 0", home=tmp_path)
    assert after_osc(home=tmp_path).heard("rate")[0][1] == [0]
    assert after_osc("shepard falling",
                     home=tmp_path).heard("rate")[0][1] == [-0.3]
    assert after_osc(home=tmp_path).heard("rate")[0][1] == [-0.3]


def test_a_learned_sensor_plays_it_and_is_not_stored(tmp_path):
    patch = opened("installation.pd")
    patch.send(0.2, "learn rate", patch.find("^shepard~/controls"))
    for seconds, value in (0.3, 10), (0.4, 50), (2, 40):
        send_osc(patch, seconds, f"door distance {value}")
    patch.beside["shepard~-self-test"] = ""
    patch.listen(patch.find(SPEAKERS))
    patch.send(2.5, "status", patch.find(SPEAKERS))
    assert patch.run(5, home=tmp_path).heard("rate")[0][1] == [0.5]
    assert restored(after_osc(home=tmp_path)) == []


def on_the_speakers():
    return tap_speakers(opened("installation.pd"), 4)


def test_its_slider_silences_it():
    patch = on_the_speakers()
    patch.send(0.5, 0, patch.find("^hsl.*volume"))
    channels = patch.run(2).channels
    assert channels.any() and not channels[:, 70000:].any()


def test_the_volume_shows_what_osc_set():
    patch = on_the_speakers()
    send_osc(patch, 0.3, "shepard amp 0.6 500")
    patch.listen(patch.obj("r $0-show-volume"))
    assert patch.run(0.4).heard("set")[-1][1] == [0.6]
