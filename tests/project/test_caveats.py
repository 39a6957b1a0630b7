"""What the docs warn of is said there, and is so."""
import re
import subprocess

import numpy as np
import pytest
from pytest import approx

import model
import recordings
from batch import ROOT, Patch, record
from measure import above_db, cents_off, db, loudest_hz, peak, rms_db
from saving import Saving
from session import Session
from shipped import SELF_TEST


def page(name="reference"):
    return " ".join((ROOT / f"docs/{name}.md").read_text().split())


def level(flags="", *messages, **tables):
    take = record(flags, 8, [(0, text) for text in messages], tables=tables)
    return rms_db(np.linalg.norm(take.channels, axis=0))


def test_the_levels_in_the_reference_are_the_sounds():
    table = re.search(r"default tone is at(.*)From `octaves 3`", page())[1]
    said = [float(number) for number in re.findall(r"-?\d+\.\d", table)]
    plain = level()
    others = [level("-wave saw"),
              level("", "sample a", a=recordings.read(recordings.VOICE))]
    assert said == approx([plain, *(plain - np.array(others))], abs=0.1)


@pytest.mark.parametrize("octaves, words", [
    (3, r"`octaves 3` up.*? under (\S+) dB"),
    (2.5, r"2\.5 it swings by (\S+)"), (2, r"at 2 by (\S+)"),
    (1, r"at 1 by (\S+)")])
def test_so_is_the_swing_of_a_narrow_bell(octaves, words):
    parts = record(f"0.125 440 {octaves}", 8).sound.reshape(32, -1)
    swing = np.ptp([rms_db(part * np.hanning(11025)) for part in parts])
    assert swing == approx(float(re.search(words, page())[1]), rel=0.02,
                           abs=0.05)


def test_a_scale_with_its_octave_has_the_root_twice():
    assert "the root sounds for two steps" in page()
    sound = record("-scale 0 4 7 12 -position 0.625 0.5 440 1", 1).sound
    for step in sound.reshape(2, -1):
        assert cents_off(loudest_hz(step[2000:]), 440) == approx(0, abs=1)


def test_reset_clicks_and_position_does_not():
    assert "`reset` click if the tone is sounding. Use `position`" in page()
    reset, position = (above_db(record("0.5 220 3", 1, [(0.5, text)]).sound,
                                6000) for text in ("reset", "position 0"))
    assert reset > -70 and position < -100


def test_a_glide_waits_for_dsp_unless_its_time_is_0():
    assert "send `amp 0 0`" in page()
    burst, silence = (record("", 0.4, [
        (0.1, "; pd dsp 0"), (0.2, message), (0.3, "; pd dsp 1")],
        frames=8000).sound[4500:] for message in ("amp 0", "amp 0 0"))
    assert burst.any() and not silence.any()


@pytest.mark.parametrize("flags", [
    "-strike 400 -envelope cosine 0.25 440 8", "-strike 100 0.25 440 4",
    "-strike 100 -envelope cosine 0.25 440 16",
    "-strike 100 -envelope cosine -wave noise 0.25 440 3"])
def test_no_struck_note_is_softer_than_the_reference_says(flags):
    said = re.search(r"notes peak at most (\d+) dB under `amp`", page())[1]
    notes = record(f"-steps 12 -level even {flags}", 4).sound.reshape(12, -1)
    assert db(min(map(peak, notes))) > -int(said)


def test_a_note_glides_the_shorter_way():
    assert "`note 48 500, note 55 500` therefore glides down a" in page()
    take = record("-note 48 0", 0.4, [(0.1, "note 55 500"), (0.35, "status")])
    assert cents_off(take.heard("freqs")[0][1][0],
                     model.note_hz(48 - 2.5)) == approx(0, abs=3)


def test_a_take_costs_no_more_than_the_docs_say(tmp_path):
    """Every point of this one needs five digits and a sign."""
    said = re.search(r"up to (\S+) MB a second at 48", page("abstractions"))[1]
    patch = Patch()
    patch.obj("shepard~/rise~", patch.obj("r user-panel"))
    (tmp_path / "piece.pd").write_text(patch.text())
    session = Session(tmp_path / "piece.pd", tmp_path, output=None)
    session.patch.table("take", np.resize([-0.9, -0.5], 48000))
    session.send(0.1, "; user-panel keep take 48000; pd-piece.pd menusave")
    session.run(0.2)
    size = (tmp_path / "piece.pd").stat().st_size
    assert 0.9 < size / 1e6 / float(said) <= 1


@pytest.mark.parametrize("direction, words", [("static", "it is too long"),
                                              ("rising", "has been written")])
def test_the_panel_loops_noise_only_while_it_moves(tmp_path, direction, words):
    assert "Noise loops only while it moves" in page("abstractions")
    saving = Saving(tmp_path, "shepard~/rise~")
    saving.send(0, f"wave noise, {direction}, save-loop DIR/a")
    assert words in saving.run(0.1).face


def test_in_real_time_the_self_test_never_quits(tmp_path):
    """Its waits are cut short, so it fails, but soon."""
    text = SELF_TEST.read_text().replace("delay 400", "delay 1")
    (tmp_path / "test.pd").write_text(text.replace(
        "delay 60000", "delay 600").replace("moses 30000", "moses 300"))
    done = subprocess.run(
        ["timeout", "3", "pd", "-nogui", "-noaudio", "-noprefs", "-nrt",
         "-path", ROOT, tmp_path / "test.pd"], capture_output=True, text=True)
    assert done.returncode == 124 and "FAIL" in done.stderr
