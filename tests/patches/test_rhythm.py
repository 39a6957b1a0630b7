"""The examples that keep time: risset-rhythm and tempo."""
import subprocess

import numpy as np
import pytest
from pytest import approx

import wav
from batch import sample_at
from measure import cents_off, loudest_hz, peak, rms_db
from saving import read_24_bits
from shipped import SPEAKERS, TAP_DELAY, opened, tap_speakers

FS = 44100


def control(patch, seconds, name, value="bang"):
    patch.send(seconds, value, patch.obj(f"s $0-{name}"))


def rhythm(path=None, **settings):
    """It starts afresh after a second."""
    patch = tap_speakers(opened("risset-rhythm.pd"), 1)
    patch.send(0, "speakers 1, volume 1", patch.find(SPEAKERS))
    if path:
        patch.send(0.1, f"open {path}", patch.find("/load"))
    for name, value in {**settings, "restart": "bang"}.items():
        control(patch, 1, name, value)
    return patch


def test_our_loop_doubles_its_tempo_in_so_many_bars():
    sound = rhythm(bpm=100, bars=4).run(11).sound[sample_at(1):]
    assert rms_db(sound) > -26 and peak(sound) < 1
    # One layer makes 4 passes in the cycle, and the faster ones strike too.
    power = np.convolve(sound ** 2, np.ones(441) / 441, "same")
    for passes in (1, 2, 3, 4):
        at = int(FS * 9.6 * np.log2(1 + passes / 4))
        assert power[at + 600] > 10 * power[at - 600]


@pytest.mark.parametrize("bpm, bars, slower, cycles", [
    (120, 8, 0, 3), (97, 4, 1, 30), (133, 8, 0, 250)])
@pytest.mark.slow
def test_the_downbeats_stay_within_1_ms_of_the_clock(bpm, bars, slower, cycles,
                                                     tmp_path):
    """The last case is an hour. The loop is a click at its first point."""
    wav.write(tmp_path / "a.wav", np.roll(np.r_[np.hanning(41),
                                                np.zeros(79999)], -20))
    cycle = 240 * bars / bpm
    start = 1 + cycles * cycle - 0.1
    patch = rhythm(tmp_path / "a.wav", bpm=bpm, bars=bars, slower=slower)
    sound = patch.run(start + cycle + 0.2, start).sound[TAP_DELAY:]
    for beat in (cycles, cycles + 1):
        clock = sample_at(1) + 32 + beat * cycle * FS - sample_at(start)
        near = round(clock) - 2000
        assert near + sound[near:][:4000].argmax() == approx(clock, abs=44.1)


@pytest.mark.parametrize("slower", [0, 1])
def test_a_file_keeps_its_own_rate_and_starts_again_with_no_seam(slower,
                                                                 tmp_path):
    subprocess.run(["sox", "-n", "-r", "48000", "-b", "24", tmp_path / "a.wav",
                    "synth", "1", "sine", "100", "vol", "0.5"], check=True)
    sound = rhythm(tmp_path / "a.wav", slower=slower).run(17.5, 16.5).sound
    # The layers make a power of two of passes in 16 s.
    hz = loudest_hz(sound[FS // 2 - 4096:][:8192])
    assert abs(cents_off(hz, 100 * np.log(2) / 16)) < 2
    assert peak(np.diff(sound, 2)) < 1.5 * peak(np.diff(sound[:20000], 2))


@pytest.mark.parametrize("bpm, bars, slower", [(120, 8, 0), (97, 4, 1)])
def test_its_saved_loop_is_whole_bars_from_the_downbeat(bpm, bars, slower,
                                                        tmp_path):
    """The sample is a click at its first point."""
    wav.write(tmp_path / "a.wav", np.roll(np.r_[np.hanning(41),
                                                np.zeros(79999)], -20))
    patch = rhythm(tmp_path / "a.wav", bpm=bpm, bars=bars, slower=slower)
    patch.send(1.5, f"speakers 2, save-loop {tmp_path}/loop",
               patch.find(SPEAKERS))
    patch.run(1.6)
    (loop, _), _ = read_24_bits(tmp_path / "loop.wav")
    assert len(loop) == round(240 * bars / bpm * FS)
    seam = np.roll(loop, 1000)[:2000]
    assert seam.argmax() == approx(1000, abs=44.1)
    assert seam.max() > 0.8 * loop.max()


def test_it_plays_on_when_the_patch_is_saved_or_another_is_opened():
    """Pd then rebuilds its DSP, with no time passing."""
    plain, saved = rhythm(), rhythm()
    saved.send(2.3, "; pd dsp 0; pd dsp 1")
    assert saved.run(4).sound == approx(plain.run(4).sound, abs=1e-3)


def test_the_tempo_follows_a_drag_at_the_same_level():
    patch = rhythm(bars=4)
    patch.listen(patch.obj("list prepend beat", patch.obj("r $0-downbeat")))
    for i in range(31):
        control(patch, 2 + i / 30, "bpm", 120 + i)
    take = patch.run(9)
    # Two beats at 120, 2.25 during the drag, and the rest at 150.
    assert [at / FS for at, _ in take.heard("beat") if at > FS] == approx(
        [1, 3 + 11.75 / 2.5], abs=0.03)
    assert rms_db(take.sound[2 * FS:4 * FS]) == approx(
        rms_db(rhythm(bars=4).run(4, 2).sound), abs=2)


def tempo():
    patch = opened("tempo.pd", "/rise~")
    patch.listen((patch.find("/rise~"), 1))
    control(patch, 0.1, "bars", 1)
    return patch


def clock(patch, bpm, start, end=None, port=0):
    metro = patch.obj(f"metro 1 {24 * bpm} permin", patch.at(start))
    patch.msg(f"; #midirealtimein {port} 248", metro)
    if end:
        patch.send(end, "stop", metro)


def downbeats(take, after=1):
    return np.array([at / FS for at, (way,) in take.heard("cycle")
                     if at > after * FS and way == 1])


def test_tempo_lands_on_the_downbeat_of_its_own_clock():
    patch = tempo()
    control(patch, 0.1, "show", 128)
    control(patch, 0.1, "bars", 2)
    control(patch, 0.5, "start")
    assert downbeats(patch.run(12)) == approx(0.5 + 3.75 * np.arange(1, 4),
                                              abs=128 / FS)


@pytest.mark.parametrize("ports", [[0], [1, 0]], ids=str)
def test_tempo_follows_the_midi_clock_of_one_port(ports):
    patch = tempo()
    for port in ports:
        patch.send(0.5, f"; #midirealtimein {port} 250")
        clock(patch, 150, 0.501, port=port)
    assert downbeats(patch.run(6)) == approx(0.501 + 1.6 * np.arange(1, 4),
                                             abs=128 / FS)


@pytest.mark.parametrize("bpm", [70, 170])
def test_tempo_is_in_its_place_from_the_first_tick_of_midi_clock(bpm):
    patch = tempo()
    patch.send(0.5, "; #midirealtimein 0 250")
    clock(patch, bpm, 0.501)
    times = np.arange(0.55, 2, 0.013)
    for seconds in times:
        patch.send(seconds, "status", patch.find("/rise~"))
    heard = patch.run(2.1).heard("position")
    assert len(heard) == len(times)
    for at, (position,) in heard:
        wanted = (at / FS - 0.501) * bpm / 240
        assert abs(cents_off(2 ** position, 2 ** wanted)) < 15


@pytest.mark.parametrize("typed, cycle", [(None, 2.4), (60, 4)])
def test_tempo_falls_back_to_the_box_when_the_clock_ceases(typed, cycle):
    patch = tempo()
    clock(patch, 100, 0.5, 3)
    if typed:
        control(patch, 4, "show", typed)
    beats = downbeats(patch.run(18), after=5)
    assert len(beats) > 2 and np.diff(beats) == approx(cycle, abs=0.004)


def test_tempo_fades_out_at_stop_and_follows_the_song_position():
    patch = tempo()
    control(patch, 0.1, "bars", 4)
    patch.send(0.5, "; #midirealtimein 0 250")
    clock(patch, 120, 0.501, 2)
    patch.send(2, "; #midirealtimein 0 252")
    patch.send(3, "; #midiin 242 0; #midiin 32 0; #midiin 0 0")
    patch.send(4, "; #midirealtimein 0 251")
    clock(patch, 120, 4.001)
    take = patch.run(9)
    assert not take.sound[sample_at(2.4):sample_at(4)].any()
    assert peak(take.sound[sample_at(4.1):][:4410]) > 0.1
    assert downbeats(take, after=4.1) == approx([8.001], abs=128 / FS)
