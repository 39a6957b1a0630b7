"""[shepard~/build-up~], and its example."""
import os
import shutil
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

import memory
import model
import recordings
from batch import Patch, sample_at
from instruments import instrument
from measure import (cents_off, db, highs_db, loudest_hz, peak, rms_db,
                     spectrum)
from saving import Saving
from session import Session
from shipped import opened

FS = 44100
# Any click stands out against a few low sines.
PURE = "wave sine, base 200, octaves 3"
SHORT = "bpm 240, bars 1"


def build_up(tmp_path, *timed, **options):
    saving = Saving(tmp_path, "shepard~/build-up~", **options)
    for side in range(2):
        saving.patch.tap((saving.box, side))
    saving.patch.listen(saving.patch.msg("drop", (saving.box, 2)))
    for seconds, message in timed:
        saving.send(seconds, message)
    return saving


def played(tmp_path, seconds, *timed):
    take = build_up(tmp_path, *timed).run(seconds)
    assert take.console == []
    return take


def centroid_hz(sound):
    return np.average(np.fft.rfftfreq(len(sound), 1 / FS),
                      weights=np.abs(spectrum(sound)))


def cents_at_end(sound, key, rate):
    """The pitch of the last 93 ms, carried on to the drop at `rate`."""
    return cents_off(loudest_hz(sound[-4096:]) * 2 ** (rate * 2048 / FS),
                     model.note_hz(key))


@pytest.mark.parametrize("sound", [
    "saw", pytest.param("choir", marks=pytest.mark.slow)])
def test_sixteen_bars_grow_stay_wide_and_end_on_the_key(tmp_path, sound):
    saving = build_up(tmp_path, (0.3, "bars 16, key 62, save DIR/a"))
    if sound == "choir":
        saving.patch.table("choir", instrument("choir"))
        panel = saving.patch.obj("shepard~/rise~")
        saving.patch.connect((panel, 2), saving.box)
        saving.patch.send(0, "keep choir", panel)
    take = saving.run(31)
    assert take.face == "It lasts 30 s. a.wav has been written."
    sides, fs = saving.read("a.wav")
    assert (sides.shape, fs, take.console) == ((2, 1323000), FS, [])
    assert db(peak(sides)) == approx(-1, abs=0.01)
    quarters = np.split(sides, 4, axis=1)
    assert np.diff([rms_db(each) for each in quarters]).min() >= 4
    assert centroid_hz(quarters[3][0]) > 1.2 * centroid_hz(quarters[0][0])
    for left, right in np.array_split(sides, 16, axis=1):
        assert rms_db(left) == approx(rms_db(right), abs=1)
        assert abs(np.corrcoef(left, right)[0, 1]) < 0.5
    assert peak(sides[:, [0, -1]]) < 1e-4
    if sound == "saw":
        assert [cents_at_end(side, 62, 2 * 2 / 30) for side in sides] == (
            approx([-7, 7], abs=2))


@pytest.mark.parametrize("fs", [44100, 48000])
@pytest.mark.parametrize("bpm, bars", [(133.3, 1), (97, 0.75), (174, 3),
                                       (141, 65)])
def test_the_file_has_exactly_the_frames_of_its_bars(tmp_path, fs, bpm, bars):
    saving = Saving(tmp_path, "shepard~/build-up~", fs)
    saving.send(0, f"wave sine, bpm {bpm}, bars {bars}, save DIR/a")
    saving.run(240 * bars / bpm + 0.3)
    sides, rate = saving.read("a.wav")
    wanted = 240 * Fraction(bars) * fs / Fraction(str(bpm))
    assert (sides.shape[1], rate) == (round(wanted), fs)
    assert peak(sides[:, -400:-300]) > 0.1 > 100 * peak(sides[:, -1])


@pytest.mark.parametrize("climb, accelerate, halfway, last_rate", [
    (2, 0, 1, 0.5), (-1.25, 0, -0.625, -0.3125), (1, 1, 0.125, 0.75)])
def test_it_climbs_as_told(tmp_path, climb, accelerate, halfway, last_rate):
    left = played(tmp_path, 4, (0, f"{PURE}, bpm 120, bars 2, key 55, climb "
                                f"{climb}, accelerate {accelerate}, go")).sound
    assert cents_at_end(left, 55, last_rate) == approx(-7, abs=2)
    middle = left[2 * FS - 2048:2 * FS + 2048]
    assert cents_at_end(middle, 55 - 12 * (climb - halfway), 0) == approx(
        -7, abs=3)


@pytest.mark.parametrize("settings", [
    "bpm 240, climb 12, accelerate 1", "bpm 600, climb -11.5, accelerate 0"])
def test_one_that_is_too_fast_for_a_tone_still_ends_on_the_key(tmp_path,
                                                               settings):
    """The tones are asked at the drop, and answer for the last block. At
    640 kHz they climb 12 cents in a block."""
    saving = build_up(tmp_path, (0, f"{settings}, bars 0.25, key 60, go"),
                      fs=640000)
    side = opened("shepard~/build-up-side~.pd")
    side.obj("s test-answer", (side.find("^shepard~ "), 1))
    side.connect(side.obj("r test-tone"), side.find("^shepard~ "))
    (saving.examples / "shepard~/build-up-side~.pd").write_text(side.text())
    saving.patch.msg("; test-tone status", (saving.box, 2))
    saving.patch.listen(saving.patch.obj("r test-answer"))
    assert sorted(cents_off(hz[0], model.note_hz(60))
                  for _, hz in saving.run(0.3).heard("freqs")) == approx(
                      [-7, 7], abs=13)


@pytest.mark.parametrize("swell", [0, 12, 40])
def test_it_swells_evenly_in_db(tmp_path, swell):
    sound = played(tmp_path, 4, (0, "wave sine, base 100, octaves 3, bpm 120,"
                                 f" bars 2, swell {swell}, go")).sound
    levels = [rms_db(part) for part in sound.reshape(8, -1)]
    assert levels == approx(-18 - swell * np.arange(7.5, 0, -1) / 8, abs=0.6)


def test_the_filter_takes_at_most_21_db_from_a_bright_sound(tmp_path):
    sound = played(tmp_path, 4, (0, "wave sine, base 7000, octaves 2, bpm 120,"
                                 " bars 2, swell 0, go")).sound
    first, *_, last = (rms_db(part) for part in sound.reshape(40, -1))
    assert 15 < last - first < 21


def test_it_is_silent_before_go_and_from_the_drop_on(tmp_path):
    take = played(tmp_path, 2, (0, f"{PURE}, {SHORT}, swell 0"), (0.5, "go"))
    (drop, _), = take.heard("drop")
    assert drop == approx(sample_at(0.5) + 32 + FS, abs=1)
    for side in take.channels:
        assert not side[:sample_at(0.5)].any() and not side[int(drop):].any()
        assert peak(side[int(drop) - 500:]) > 0.05
        assert highs_db(side, 4000) < -60


@pytest.mark.parametrize("messages, drop_after", [
    (["stop"], None), (["go"], 0.6), (["go, go"], 0.6),
    (["stop", "go"], 0.603), (["go", "stop"], None), (["go", "go"], 0.603),
    (["bpm 20, bars 99, climb -9, accelerate 1, swell 80, key 3, base 90"], 0),
    (["rate 9, falling, static, position 0.3, note 3, reset, 5 200 3"], 0)])
def test_whatever_comes_while_it_plays_it_ends_cleanly(tmp_path, messages,
                                                       drop_after):
    take = played(tmp_path, 2, (0, f"{PURE}, {SHORT}, swell 6, climb 0.25, "
                                "accelerate 0, go"),
                  *((0.6 + i * 0.003, it) for i, it in enumerate(messages)))
    assert highs_db(take.sound, 4000) < -60
    if drop_after is None:
        assert not take.heard("drop") and not take.sound[27000:].any()
        return
    (drop, _), = take.heard("drop")
    assert drop == approx(sample_at(drop_after) + FS, abs=33)
    assert not take.sound[int(drop) + 1:].any()
    assert cents_at_end(take.sound[:int(drop)], 60, 0.25) == approx(-7, abs=3)


def test_its_own_drop_can_start_it_again_on_the_beat(tmp_path):
    saving = build_up(tmp_path, (0, f"{PURE}, {SHORT}, go"))
    saving.patch.connect(saving.patch.msg("go", (saving.box, 2)), saving.box)
    take = saving.run(3.1)
    assert [at for at, _ in take.heard("drop")] == approx(
        [FS, 2 * FS, 3 * FS], abs=1)
    assert highs_db(take.sound, 4000) < -60


@pytest.mark.parametrize("block", [16, 1024, 4096])
def test_it_is_saved_whole_under_any_block_size(tmp_path, block):
    saving = Saving(tmp_path, "shepard~/build-up~")
    saving.patch.block = f"block~ {block}"
    take = saving.send(0, "bpm 120, bars 1, save DIR/a").run(2.6)
    assert take.console == []
    sides, _ = saving.read("a.wav")
    assert sides.shape == (2, 2 * FS)
    assert peak(sides[:, -400:-300]) > 0.1 > 100 * peak(sides[:, -1])


@pytest.mark.parametrize("start", [0.1, 0.14, 0.18])
def test_under_a_long_block_it_plays_right_up_to_the_drop(tmp_path, start):
    saving = build_up(tmp_path, (0, f"{PURE}, {SHORT}, swell 0"),
                      (start + 0.2, "go"))
    saving.patch.block = "block~ 4096"
    sound = saving.run(1.8).sound
    assert np.ptp(np.flatnonzero(sound)) == approx(FS, abs=10)


def test_a_change_while_it_saves_is_for_the_next_file(tmp_path):
    saving = build_up(tmp_path, (0, f"{SHORT}, save DIR/a"),
                      (0.7, "bars 2, key 70"), (1.5, "save DIR/b"),
                      (4, "bars 1, key 60, save DIR/c"))
    assert saving.run(5.5).console == []
    a, b, c = (saving.read(f"{name}.wav")[0] for name in "abc")
    assert (a.shape[1], b.shape[1]) == (FS, 2 * FS)
    assert a == approx(c, abs=1e-4)


@pytest.mark.parametrize("seconds", [0.1, 0.7])
@pytest.mark.parametrize("message", ["stop", "go", "save DIR/b"])
def test_a_save_that_is_stopped_leaves_no_file(tmp_path, seconds, message):
    saving = Saving(tmp_path, "shepard~/build-up~")
    saving.send(0, f"{SHORT}, save DIR/a").send(seconds, message)
    take = saving.run(2.5)
    assert take.console == []
    assert saving.files() == ["b.wav"] * ("save" in message)
    assert "save" in message or "nothing was saved" in take.face


def test_nor_does_one_whose_patch_is_closed(tmp_path):
    saving, piece = Saving(tmp_path, "bang"), Patch()
    piece.obj("shepard~/build-up~", piece.obj("r piece"))
    (tmp_path / "piece.pd").write_text(piece.text())
    saving.send(0, f"; pd open piece.pd {tmp_path}; piece {SHORT}, save DIR/a")
    take = saving.send(0.7, "; pd-piece.pd menuclose 1").run(2)
    assert "is then saved" in take.face and saving.files() == []


def test_a_file_that_appears_while_it_plays_is_not_replaced(tmp_path):
    saving = Saving(tmp_path, "shepard~/build-up~")
    saving.send(0, f"{SHORT}, save DIR/a")
    saving.patch.table("mine", [0.5, 0.25])
    saving.patch.send(0.5, f"write {saving.folder}/a.wav mine",
                      saving.patch.obj("soundfiler"))
    assert "there already" in saving.run(1.5).face
    assert (saving.folder / "a.wav").stat().st_size < 100


@pytest.mark.parametrize("timed, words", [
    ([(0, "save DIR/no/a")], "No such file"),
    ([(0, "save DIR/old")], "there already"),
    ([(0, "amp 0, save DIR/a")], "silent"),
    ([(0, "save DIR/a"), (0.5, "; pd dsp 0"), (0.6, "; pd dsp 1")],
     "DSP was off")])
def test_a_save_that_fails_is_one_error_and_is_shown(tmp_path, timed, words):
    saving = Saving(tmp_path, "shepard~/build-up~").send(0, SHORT)
    (saving.folder / "old.wav").write_text("mine")
    for seconds, message in timed:
        saving.send(seconds + 0.01, message)
    take = saving.run(1.5)
    error, = take.console
    assert words in error and words in take.face
    assert saving.files() == ["old.wav"]
    assert (saving.folder / "old.wav").read_text() == "mine"


@pytest.mark.parametrize("changes, is_saved", [
    ([(0.1, 2)], True), ([(0.9, 2)], False), ([(0.5, 2), (0.6, 1)], False)])
def test_a_new_sample_rate_cancels_a_save_that_has_begun(tmp_path, changes,
                                                         is_saved):
    saving = Saving(tmp_path, "shepard~/build-up~")
    block = saving.patch.obj("block~ 64")
    for seconds, factor in changes:
        saving.patch.send(seconds, f"set {64 * factor} 1 {factor}", block)
    take = saving.send(0, f"{SHORT}, save DIR/a").run(1.5)
    if is_saved:
        sides, fs = saving.read("a.wav")
        assert (sides.shape[1], fs, take.console) == (2 * FS, 2 * FS, [])
    else:
        assert len(take.console) == 1 and saving.files() == []
        assert "sample rate has changed" in take.face


def test_a_save_when_pd_is_out_of_memory_says_so(tmp_path):
    saving = Saving(tmp_path, "shepard~/build-up~").send(0, "save DIR/a")
    take = saving.run(16, env=dict(os.environ, LD_PRELOAD=str(memory.STINGY),
                                   MOST_BYTES="4000000"))
    assert "not enough memory" in take.face and saving.files() == []


def test_it_never_replaces_the_recording_that_a_panel_plays(tmp_path):
    saving = Saving(tmp_path, "shepard~/build-up~", dialog="voice.wav")
    shutil.copy(recordings.VOICE, saving.folder)
    saving.patch.send(0, f"open {saving.folder}/voice.wav",
                      saving.patch.obj("shepard~/rise~"))
    assert "own file" in saving.send(0.1, f"{SHORT}, save").run(1.5).face
    assert (saving.folder / "voice.wav").read_bytes() == (
        recordings.VOICE.read_bytes())


def test_go_clears_an_old_error(tmp_path):
    saving = Saving(tmp_path, "shepard~/build-up~").send(0, "key F, go")
    take = saving.run(0.1)
    assert "key takes one number" in take.console[0]
    assert take.face == "empty empty"


@pytest.mark.parametrize("message, errors", [
    ("bpm fast", 1), ("bars", 1), ("wobble", 1), ("wave wobble", 1),
    ("freeze lost", 1), ("make-loop 1 a", 1), ("bpm nan", 0), ("key inf", 0)])
def test_a_bad_message_is_one_error_and_changes_nothing(tmp_path, message,
                                                        errors):
    go = (0.1, "go")
    take = build_up(tmp_path, (0, SHORT), (0.05, message), go).run(1.2)
    assert len(take.console) == errors
    assert np.array_equal(take.sound,
                          played(tmp_path, 1.2, (0, SHORT), go).sound)


def test_over_two_minutes_it_is_cut_and_says_so(tmp_path):
    saving = Saving(tmp_path, "shepard~/build-up~")
    saving.patch.listen(saving.patch.msg("drop", (saving.box, 2)))
    take = saving.send(0, "wave sine, bars 100, go").run(120)
    assert "two minutes" in take.face and len(take.console) == 1
    assert take.heard("drop")[0][0] == approx(120 * FS, abs=64)


def test_its_settings_are_saved_with_the_patch(tmp_path):
    def heard(message):
        session = Session(tmp_path / "piece.pd", tmp_path)
        session.send(0.1, f"; user-in {message}")
        session.send(0.2, "; user-in go; pd-piece.pd menusave")
        return session.run(2).sound

    patch = Patch()
    patch.obj("s~ user-output",
              patch.obj("shepard~/build-up~", patch.obj("r user-in")))
    (tmp_path / "piece.pd").write_text(patch.text())
    first = heard("bpm 150, bars 1, climb -1, accelerate 1, swell 9, key 65")
    assert first[:77000].any() and not first[80000:].any()
    assert np.array_equal(heard("stop"), first)


def test_in_the_example_a_midi_key_starts_it_and_is_its_last_note():
    patch = opened("build-up.pd", "^shepard~/build-up~")
    patch.send(0, "bpm 120, bars 2, accelerate 0", patch.find("/build-up~"))
    patch.send(0.1, "; #notein 67 90 1")
    patch.send(0.5, "; #notein 67 0 1")
    sound = patch.run(4.1).sound
    assert cents_at_end(sound, 67, 0.5) == approx(-7, abs=3)


def test_in_the_example_the_sound_can_be_tried_before_go():
    patch = opened("build-up.pd", "^pd try")
    patch.send(0.5, "bang", patch.find("^bng.*try"))
    sound = patch.run(3).sound
    assert not sound[:22000].any() and not sound[115000:].any()
    assert rms_db(sound[30000:80000]) > -30
