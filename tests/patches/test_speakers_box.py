"""[shepard~/speakers~], measured where it meets [dac~]."""
import subprocess

import numpy as np
import pytest
from pytest import approx

from batch import (EXTERNAL, Patch, pd_command, pd_environment, record,
                   sample_at)
from measure import highs_db, measured_rate, misfit_db, peak, rms_db
from notes import vowel
from saving import Saving, chunks_of
from session import Session
from shipped import EXAMPLES, speaker_with_a_tap

BOX = "shepard~/speakers~"
FS = 44100


@pytest.fixture
def saving(tmp_path):
    """The box, with taps on its speakers and a way to click each meter."""
    saving = Saving(tmp_path, BOX, dialog="chosen.wav")
    (saving.examples / "shepard~/speaker.pd").write_text(
        speaker_with_a_tap().replace(r"r \$0-click", r"r click-\$2"))
    saving.patch.taps = [saving.patch.obj(f"r~ speaker-{i + 1}")
                         for i in range(16)]
    return saving


def sounding(channels):
    return list(np.flatnonzero(channels.any(axis=1)) + 1)


def with_a_panel(saving):
    panel = saving.patch.obj("shepard~/rise~")
    saving.patch.connect((panel, 2), saving.box)
    return panel


def test_it_is_silent_at_first_and_then_plays_what_a_new_panel_would(saving):
    channels = saving.send(0.2, "volume 0.5").run(1).channels
    assert not channels[:, :sample_at(0.2)].any()
    assert sounding(channels) == [1, 2]
    assert rms_db(np.hypot(*channels[:2, 20000:])) == approx(-24, abs=0.2)
    wanted = record("-level even 0.1 440 4", 1).sound
    # The tap may be a block late.
    assert min(misfit_db(channels[0, 20000 + late:][:20000],
                         wanted[20000:40000]) for late in (0, 64)
               if channels[0, 20000 + late:][:20000] @ wanted[20000:40000] > 0
               ) < -80


@pytest.mark.parametrize("is_connected", [False, True])
def test_it_asks_for_its_cord_until_a_panel_has_spoken(saving, is_connected):
    if is_connected:
        with_a_panel(saving)
    face = saving.send(0, "volume 0.5, speakers 3").run(0.1).face
    assert ("resend" in face) != is_connected


def test_the_speakers_change_while_it_plays_with_no_click(saving):
    saving.send(0, "volume 1, smooth 100, envelope cosine, base 200")
    saving.send(0.3, "speakers 99").send(0.6, "speakers 3")
    channels = saving.run(1.2).channels
    assert sounding(channels[:, sample_at(0.5):][:, :999]) == [*range(1, 17)]
    assert sounding(channels[:, sample_at(0.8):]) == [1, 2, 3]
    assert max(highs_db(each[9000:], 4000) for each in channels) < -60


def test_mute_fades_and_leaves_the_volume(saving):
    saving.send(0, "volume 0.5").send(0.5, "mute 1 400").send(1.5, "mute 0 0")
    left = saving.run(2).sound
    levels = [rms_db(left[sample_at(at):][:2205]) for at in (0.4, 0.675, 1.6)]
    assert np.array(levels) - levels[0] == approx([0, -6, 0], abs=0.5)
    assert not left[sample_at(0.92):sample_at(1.5)].any()


@pytest.mark.parametrize("speaker, heard", [(1, [1]), (4, [4]), (5, [])])
def test_a_click_on_a_meter_sounds_that_speaker_alone(saving, speaker, heard):
    saving.send(0, "speakers 4").send(0.3, f"; click-{speaker} 0.5")
    assert sounding(saving.run(1).channels) == heard


def test_it_is_silent_while_any_panel_records(saving):
    saving.patch.send(0.3, "record", saving.patch.obj("shepard~/rise~"))
    left = saving.send(0, "volume 1").run(3.2).sound
    assert not left[sample_at(0.4):sample_at(2.41)].any()
    assert rms_db(left[sample_at(2.9):]) == approx(-21, abs=0.5)


def test_its_outlet_gives_what_its_tone_sends(saving):
    saving.patch.listen(saving.box)
    take = saving.send(0, "rate 2 0, position 0.5, save-loop DIR/a").run(0.5)
    assert [name for _, name, _ in take.said] == ["cycle"]


def test_a_panel_and_one_cord_save_eight_bars_in_stereo(saving):
    saving.patch.table("a", vowel("a"))
    saving.patch.send(0.1, "keep a 44100, ensemble 15, rate 0.12",
                      with_a_panel(saving))
    take = saving.send(0.11, "bars 8 96, save-loop DIR/cue").run(0.2)
    (left, right), fs = saving.read("cue.wav")
    assert (len(left), fs) == (20 * FS, FS) and take.console == []
    assert "smpl" in chunks_of(saving.folder / "cue.wav")
    assert "loop of 20 s, at rate 0.1." in take.face
    assert abs(np.corrcoef(left, right)[0, 1]) < 0.2
    assert rms_db(np.hypot(left, right)) == approx(-18, abs=1)
    for side in left, right:
        assert peak(np.diff(np.r_[side[-4:], side[:4]], 3)) <= peak(
            np.diff(side, 3))


@pytest.mark.parametrize("settings, seconds, rate", [
    ("rate 0.5", 2, 0.5), ("rate 0.5, length 7", 7, 4 / 7),
    ("rate -0.01, length 3", 3, -1 / 3), ("rate 0, length 3", 3, 0),
    ("rate 0", 10, 0), ("rate 1, bars 1 140, length 0", 1, 1),
    ("-1, bars 8 97", 20 * 43645 / FS, -FS / 43645),
    ("rate 0.5, interval 6, length 2.2", 2.2, 1 / 2.2)])
def test_the_loop_has_that_length_and_the_nearest_rate(saving, settings,
                                                       seconds, rate):
    take = saving.send(0, f"speakers 3, {settings}, save-loop").run(0.2)
    channels, _ = saving.read("chosen.wav")
    assert channels.shape == (3, round(seconds * FS))
    assert f"at rate {rate:.4g}." in take.face
    if "interval" not in settings:
        assert measured_rate(channels[0]) == approx(rate, abs=0.01)


def test_it_says_so_if_a_static_sound_needs_another_length(saving):
    take = saving.send(0, "rate 0, octaves 2, ensemble 15, length 20, "
                       "save-loop").run(0.2)
    assert "as this sound must at rate 0" in take.face


@pytest.mark.parametrize("settings, words", [
    ("length 1000", "The most is 190 s"), ("amp 0", "silent"),
    ("speakers 16, length 30", "The most is 23 s")])
def test_a_loop_that_cannot_be_made_is_one_error(saving, settings, words):
    take = saving.send(0, f"{settings}, save-loop DIR/a").run(0.1)
    assert len(take.console) == 1 and words in take.face
    assert saving.files() == []


def test_a_file_is_not_replaced(saving):
    (saving.folder / "a.wav").write_text("mine")
    assert "there already" in saving.send(0, "save-loop DIR/a").run(0.1).face
    assert (saving.folder / "a.wav").read_text() == "mine"


@pytest.mark.parametrize("message", [
    "volume", "volume loud", "volume nan", "mute", "mute 1 x", "length 1 2",
    "bars 8", "speakers two", "layout circle", "wobble"])
def test_a_bad_message_is_one_error_and_changes_nothing(saving, message):
    take = saving.send(0, "volume 1").send(0.1, message).run(0.4)
    assert len(take.console) == 1 and "expected" in take.console[0]
    assert rms_db(np.hypot(*take.channels[:2, 9000:])) == approx(-18, abs=0.2)


def test_it_says_once_that_pd_has_too_few_channels(tmp_path):
    """DSP stays off, so that no device is opened."""
    patch = Patch()
    patch.obj(BOX, patch.msg("speakers 6, layout line; pd quit", patch.obj(
        "delay 0", patch.obj("loadbang"))))
    (tmp_path / "a.pd").write_text(patch.text())
    command = pd_command(tmp_path / "a.pd", libraries=[EXTERNAL / "shepard~"])
    command.remove("-batch")  # in which Pd 0.57 has no channels at all
    console = subprocess.run(
        [*command, "-path", EXAMPLES, "-outchannels", "4"], text=True,
        capture_output=True, env=pd_environment(home=tmp_path)).stderr
    assert console.count("for only 4 of the 6 speakers") == 1


def test_the_room_is_saved_with_the_patch(tmp_path):
    patch, path = Patch(), tmp_path / "piece/piece.pd"
    patch.obj(BOX, patch.obj("r box"))
    path.parent.mkdir()
    path.write_text(patch.text())
    first = Session(path, tmp_path, output=None)
    first.send(0.1, "; box speakers 3, layout line, volume 0.5, bars 2 96, "
               "mute 1; pd-piece.pd menusave")
    first.run(0.2)
    again = Session(path, tmp_path, output=None)
    again.patch.taps = [again.patch.obj(f"r~ speaker-{i}")
                        for i in range(1, 5)]
    again.send(0, "; box rate 1, save-loop loop")
    take = again.run(1.1, start=0.1)
    assert sounding(take.channels) == [1, 2, 3] and take.console == []
    assert rms_db(np.linalg.norm(take.channels, axis=0)) == approx(-24, abs=1)
    assert not np.array_equal(*take.channels[:2])
    assert len(chunks_of(path.parent / "loop.wav")["data"]) == 5 * FS * 3 * 3
