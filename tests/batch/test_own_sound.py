"""The example own-sound, measured at its output."""
import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx

import recordings
import rise
import wav
from measure import cents_off, loudest_hz, partials, rest_db, rms_db
from notes import note
from session import Session, copy_of, word

SAW = 1 / np.arange(1, 9) / 3
SILENCE = np.random.default_rng(0).normal(0, 2e-5, 22050)
STILL = "; user-tone rate 0 0, position 0"


@pytest.fixture
def start(tmp_path):
    """Opens the example, or a file, with the user's home in tmp_path."""
    home = tmp_path / "a home, é"
    home.mkdir()

    def session(path=None, microphone=None, **options):
        swap = {"adc~ 1": microphone} if microphone else None
        return Session(path or copy_of("own-sound.pd", tmp_path / "examples",
                                       swap), home, **options)
    return session


def opening(path):
    return f"; user-load open {word(path)}"


def file_of(folder, points):
    wav.write(folder / "a.wav", points)
    return folder / "a.wav"


@pytest.mark.parametrize("sound", ["voice", "bell", "note", "recorded"])
def test_any_sound_rises_steadily_with_no_further_click(start, sound,
                                                        tmp_path):
    session = start(microphone="noise~")
    path = {"voice": recordings.VOICE, "bell": recordings.BELL}.get(
        sound, file_of(tmp_path, np.r_[SILENCE, note(196, SAW, 3), SILENCE]))
    session.send(0.1, "; user-record bang" if sound == "recorded"
                 else opening(path))
    take = session.run(23, start=3)
    assert rise.rises_steadily(take.sound) and take.console == []
    assert rms_db(take.sound) == approx(-18, abs=1.5)


def third_harmonic(sound):
    """Whether a layer on A has one."""
    hz, _ = partials(sound[-16384:], floor_db=-25)
    return bool((abs(cents_off(hz, 1320)) < 5).any())


TWO_NOTES = np.r_[note(200, [0.5]), np.zeros(20000), SILENCE,
                  note(310, [0.2, 0, 0.2])]


def test_the_slider_travels_through_the_sound_with_no_gap(start, tmp_path):
    session = start()
    session.send(0.1, opening(file_of(tmp_path, TWO_NOTES)) + STILL)
    for i in range(101):
        session.send(0.5 + i / 50, f"; user-show-moment {i / 100}")
    take = session.run(3.3, start=0.3)
    assert min(map(rms_db, take.sound.reshape(-1, 882))) > -24
    assert not third_harmonic(take.sound[:44100]) and take.console == []
    assert third_harmonic(take.sound)


@pytest.mark.parametrize("source", [0, 1], ids=["frozen", "loop"])
def test_a_single_cycle_plays_as_one(start, source, tmp_path):
    session = start()
    session.send(0.05, f"; user-set-source {source}")
    session.send(0.1, opening(file_of(tmp_path, note(73.5, [0.5], 1 / 73.5)))
                 + STILL)
    sound = session.run(1, start=0.4).sound
    assert rest_db(sound, 440 * 2.0 ** np.arange(-4, 6)) < -80


@pytest.mark.parametrize("file_rate, fs", [(48000, 44100), (22050, 48000)])
def test_the_loop_is_in_tune_at_any_rate_and_from_any_channel(
        start, file_rate, fs, tmp_path):
    subprocess.run(["sox", "-n", "-r", str(file_rate), "-b", "16",
                    tmp_path / "a.wav", "synth", "9", "sine", "500",
                    "remix", "0", "1v0.5"], check=True)
    session = start(fs=fs)
    session.send(0.1, opening(tmp_path / "a.wav") + STILL)
    session.send(0.15, "; user-set-source 1")
    sound = session.run(0.8, start=0.3).sound
    assert abs(cents_off(loudest_hz(sound, fs), 500)) < 1


def test_a_recording_of_hiss_leaves_the_old_sound_and_no_file(start, tmp_path):
    session = start(microphone="sig~ 0")
    session.path.write_text(session.path.read_text().replace(
        "sig~ 0", r"expr~ random(-9 \, 9) / 3e+05"))
    session.send(0.1, opening(file_of(tmp_path, TWO_NOTES[-44100:])) + STILL)
    session.send(0.3, "; user-record bang")
    assert third_harmonic(session.run(3.5).sound)
    assert not list(session.home.rglob("*.wav"))


@pytest.mark.parametrize("kind", ["beside it", "elsewhere", "recorded"])
def test_the_sound_is_back_after_save_as_and_a_move(start, kind, tmp_path):
    first, moved = tmp_path / "my piece, 1", tmp_path / "über" / "all"
    sounds = first / "my sounds" if kind == "beside it" else tmp_path
    sounds.mkdir(parents=True, exist_ok=True)
    session = start(microphone="phasor~ 300")
    session.send(0.1, "; user-record bang" if kind == "recorded"
                 else opening(file_of(sounds, TWO_NOTES)))
    session.send(2.5, "; user-show-moment 0.9")
    session.save_as(2.8, first / "mine.pd")
    assert session.run(3).console == []
    moved.parent.mkdir()
    shutil.move(first, moved)
    shutil.rmtree(session.home / "Documents", ignore_errors=True)
    for _ in range(2):
        session = start(moved / "mine.pd")
        session.send(0, STILL)
        session.save_as(0.6, moved / "mine.pd")
        take = session.run(0.7)
        assert take.console == [] and third_harmonic(take.sound)


def test_a_file_that_has_gone_is_not_forgotten(start, tmp_path):
    session = start()
    session.send(0.1, opening(file_of(tmp_path, TWO_NOTES)))
    session.save_as(0.3, tmp_path / "piece/mine.pd")
    session.run(0.4)
    (tmp_path / "a.wav").unlink()
    session = start(tmp_path / "piece/mine.pd")
    session.save_as(0.1, tmp_path / "piece/again.pd")
    session.run(0.2)
    assert "a.wav" in (tmp_path / "piece/again.pd").read_text()
