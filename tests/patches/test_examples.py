"""The examples, clicked and played as a user would."""
import subprocess

import numpy as np
import pytest
from pytest import approx

import model
import wav
from batch import PD, ROOT, Patch, sample_at
from controller import cc
from measure import (cents_off, db, level_at, loudest_hz, measured_rate,
                     partials, peak, rest_db, spectrum)
from shipped import EXAMPLES, click, opened, show_array


def swept(*moves):
    """Each move is a controller, its channel, and where it goes from and
    to."""
    patch = opened("midi-control.pd", "/rise~")
    for i, (number, channel, start, end) in enumerate(moves):
        way = 1 if end > start else -1
        patch.send(0.05 * (i + 1), "".join(
            cc(number, range(start, end + way, way), channel)))
    return patch


@pytest.mark.parametrize("channel, end, rate", [
    (1, 127, 1), (1, 40, 0.5), (1, 95, 95 / 127), (2, 127, 0.5)])
def test_the_wheel_takes_over_the_rate(channel, end, rate):
    sound = swept((1, channel, 0, end)).run(1).sound
    assert measured_rate(sound) == approx(rate, abs=0.01)


def test_midi_controllers_set_base_and_octaves():
    patch = swept((1, 1, 70, 0), (2, 1, 0, 85), (3, 1, 60, 16))
    hz, levels = partials(patch.run(1, start=0.3).sound)
    gains = model.gauss(np.log2(hz / 55) - 6 * 85 / 127, 2 + 10 * 16 / 127)
    assert len(hz) > 3
    assert levels / levels.max() == approx(gains / gains.max(), abs=1e-3)


def test_the_a_weighting_preset_has_the_standards_levels():
    patch = opened("draw-the-envelope.pd", "^shepard~")
    click(patch, 0.05, "^A-weighting")
    patch.send(0, "static, note 83.2131", patch.find("^shepard~( |$)"))
    sound = patch.run(2, start=0.5).sound
    levels = np.array([level_at(sound, hz) for hz in (125, 500, 1000, 4000)])
    assert 20 * np.log10(levels / levels[2]) == approx([-16.1, -3.2, 0, 1],
                                                       abs=0.15)


def test_a_drawn_envelope_is_kept_when_the_patch_is_saved():
    patch = opened("draw-the-envelope.pd")
    click(patch, 0.05, "^flat")
    patch.send(0.1, "savetofile saved.pd $1", patch.obj("s pd-test.pd"),
               source=patch.obj("pdcontrol", patch.msg("dir", patch.at(0.1))))
    saved = patch.run(0.2, quiet=False).texts["saved.pd"]
    points = saved.split("#A 0 ")[1].split(";")[0].split()
    top = float(saved.split("#X coords 0 ")[1].split()[0])
    assert points == ["1"] * 101 and top > 1.2
    # Nothing draws over it when it is opened again.
    patch = opened("draw-the-envelope.pd", swap={"#A 0 0.0439": "#A 0 0.75"})
    show_array(patch, 0.1, "curve")
    assert patch.run(0.2).heard("array")[0][1][0] == 0.75


def test_own_voice_is_an_fm_tone_that_rises():
    patch = opened("own-voice.pd", "^/~ 5")
    sound = patch.run(1).sound
    assert measured_rate(sound) == approx(0.25, abs=0.01)
    assert 0.3 < peak(sound) <= 1
    thirds = []
    for index in (0, 1.5):
        patch = opened("own-voice.pd", "^/~ 5")
        patch.send(0, "all static, all position 0", patch.find("^clone"))
        patch.send(0, index, patch.find("^hsl"))
        thirds.append(level_at(patch.run(1, start=0.2).sound, 1320))
    assert thirds[0] < 1e-4 and thirds[1] > 0.02


@pytest.mark.parametrize("source", [0, 1, 2], ids=["noise", "live", "file"])
def test_barberpoles_notches_are_an_octave_apart_and_rise(source, tmp_path):
    wav.write(tmp_path / "a.wav",
              np.random.default_rng(0).normal(0, 0.2, 99999))
    patch = opened("barberpole.pd", "notch-voice 7", swap={"adc~ 1": "noise~"})
    patch.tap(patch.find("^pd source"))
    patch.send(0.01, f"open {tmp_path}/a.wav", patch.find("/load"))
    patch.send(0.02, source, patch.find("^vradio"))
    wet, dry = patch.run(4).channels
    hz = np.fft.rfftfreq(8192, 1 / 44100)
    for seconds in (0.5, 2, 3.5):
        got, given = (np.abs(spectrum(x[sample_at(seconds) - 4096:][:8192]))
                      for x in (wet, dry))
        away = np.abs(cents_off(hz[1:], 640 * 2 ** (0.5 + 0.2 * seconds)))
        middle = (hz[1:] > 400) & (hz[1:] < 1700)
        notch, between = (db(got[1:][where].sum() / given[1:][where].sum())
                          for where in (middle & (away < 25),
                                        middle & (away > 400)))
        assert notch < -8 and between > -2


def test_barberpole_plays_a_file_at_once_and_in_tune(tmp_path):
    subprocess.run(["sox", "-n", "-r", "48000", "-b", "24", tmp_path / "a.wav",
                    "synth", "2", "sine", "500", "vol", "0.5"], check=True)
    patch = opened("barberpole.pd", "^pd source")
    patch.send(0.1, f"open {tmp_path}/a.wav", patch.find("/load"))
    sound = patch.run(1, start=0.3).sound
    assert rest_db(sound, [500]) < -80 and peak(sound) > 0.1


def test_own_voice_opens_a_copy_whose_voice_is_the_users_own(tmp_path):
    home = tmp_path / "a user, é"
    (home / "Documents").mkdir(parents=True)
    patch = opened("own-voice.pd")
    patch.send(0.1, "bang", patch.obj("s $0-copy"))
    patch.run(0.2, home=home)
    copy = home / "Documents/shepard/own-voice-1-copy"
    for name in ("own-voice.pd", "shepard~/fm-voice.pd"):
        assert (copy / name).read_text() == (EXAMPLES / name).read_text()
    edited = Patch()
    edited.obj("inlet")
    edited.obj("outlet~", edited.obj("sig~ 0.425"))
    (copy / "shepard~/fm-voice.pd").write_text(edited.text())
    sound = opened(copy / "own-voice.pd", "^/~").run(
        0.1, pd=[*PD, "-path", EXAMPLES]).sound
    assert sound == approx(1)


def test_nothing_that_ships_uses_what_is_kept_for_old_copies():
    old = [path.stem for path in ROOT.glob("abstractions/old/*.pd")]
    assert old and [(path.name, name) for path in ROOT.glob("help/**/*.pd")
                    for name in old if f"/{name}" in path.read_text()] == []


def test_it_rises_while_it_falls():
    sound = opened("rises-while-it-falls.pd", "^shepard~").run(24).sound
    parts = [sound[sample_at(at):][:20000] for at in (1.5, 10, 18, 21.5)]
    assert [measured_rate(part) for part in parts] == approx([0.15] * 4,
                                                             abs=0.02)
    first, middle, last, again = (np.log2(loudest_hz(part) / 440)
                                  for part in parts)
    assert [first, middle, last, again] == approx([2.1, 0, -2.1, 2.1],
                                                  abs=0.55)
