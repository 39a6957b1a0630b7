"""The example own-sound, measured at its output."""
import re
import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx

import recordings
import rise
import wav
from batch import Patch
from colour import colour, colour_error
from measure import cents_off, loudest_hz, partials, rest_db, rms_db
from notes import note, vowel
from session import Session, copy_of, face, word

SAW = 1 / np.arange(1, 9) / 3
SILENCE = np.random.default_rng(0).normal(0, 2e-5, 22050)
STILL = ("; user-tone formants 0, own-pitch 0, octaves 8, rate 0 0, "
         "position 0, ensemble 0")


@pytest.fixture
def start(tmp_path):
    """Opens the example, or a file, with the user's home in tmp_path."""
    home = tmp_path / "a home, é"
    home.mkdir()

    def session(path=None, microphone=None, **options):
        return Session(path or copy_of("own-sound.pd", tmp_path / "examples"),
                       home, microphone=microphone, **options)
    return session


def opening(path):
    return f"; user-tone open {word(path)}"


def file_of(folder, points):
    wav.write(folder / "a.wav", points)
    return folder / "a.wav"


@pytest.mark.parametrize("sound", ["voice", "bell", "note", "recorded"])
def test_any_sound_rises_steadily_with_no_further_click(start, sound,
                                                        tmp_path):
    session = start(microphone="noise~")
    path = {"voice": recordings.VOICE, "bell": recordings.BELL}.get(
        sound, file_of(tmp_path, np.r_[SILENCE, note(196, SAW, 3), SILENCE]))
    session.send(0.1, "; user-tone record" if sound == "recorded"
                 else opening(path))
    session.send(0, "; user-tone ensemble 0")
    if sound == "bell":
        # At its own 65 Hz, its lines lie too close for the measure of rise.
        session.send(0.2, "; user-tone own-pitch 0, octaves 8")
    take = session.run(23, start=3)
    assert rise.rises_steadily(take.sound) and take.console == []
    assert rms_db(take.sound) == approx(-18, abs=1.5)


def test_it_starts_in_steady_wide_stereo(start):
    session = start(output=None)
    session.patch.taps = [session.patch.obj(f"r~ speaker-{i}") for i in (1, 2)]
    session.send(0.1, opening(recordings.VOICE))
    left, right = session.run(11, start=1).channels
    assert rise.swing(np.hypot(left, right)) < 3.5
    assert abs(np.corrcoef(left, right)[0, 1]) < 0.2


@pytest.mark.parametrize("cents", [0, 22.5])
def test_the_ensemble_is_saved_with_the_panel(start, cents, tmp_path):
    session = start()
    session.send(0.1, f"; user-tone ensemble {cents}")
    session.save_as(0.2, tmp_path / "piece/mine.pd")
    session.run(0.3)
    again = start(tmp_path / "piece/mine.pd", prints_face=True)
    assert face(again.run(0.1))["ensemble"] == cents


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
        session.send(0.5 + i / 50, f"; user-tone moment {i / 100}")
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
    session = start(microphone=r"expr~ random(-9 \, 9) / 3e+05")
    session.send(0.1, opening(file_of(tmp_path, TWO_NOTES[-44100:])) + STILL)
    session.send(0.3, "; user-tone record")
    assert third_harmonic(session.run(3.5).sound)
    assert not list(session.home.rglob("*.wav"))


@pytest.mark.parametrize("kind", ["beside it", "elsewhere", "recorded"])
def test_the_sound_is_back_after_save_as_and_a_move(start, kind, tmp_path):
    first, moved = tmp_path / "my piece, 1", tmp_path / "über" / "all"
    sounds = first / "my sounds" if kind == "beside it" else tmp_path
    sounds.mkdir(parents=True, exist_ok=True)
    session = start(microphone="phasor~ 300")
    session.send(0.1, "; user-tone record" if kind == "recorded"
                 else opening(file_of(sounds, TWO_NOTES)))
    session.send(2.5, "; user-tone moment 0.9")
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


def test_it_keeps_the_formants_by_default(start, tmp_path):
    session = start()
    session.send(0.1, opening(file_of(tmp_path, vowel("i"))))
    assert colour_error(colour(session.run(5, start=0.5).sound),
                        colour(vowel("i"))) < 2


def test_a_take_plays_although_nothing_can_be_written(start, tmp_path):
    session = start(microphone="phasor~ 300")
    session.home = tmp_path / "no home"
    session.send(0.1, "; user-tone record" + STILL)
    take = session.run(3)
    assert take.console == [] and third_harmonic(take.sound)


def boxes(folder, count):
    """A patch of so many [shepard~/rise~], each with a cord from user-N. They
    are heard on the outputs 0, 1 and so on."""
    patch = Patch()
    for i in range(count):
        patch.obj(f"s~ user-{i}",
                  patch.obj("shepard~/rise~", patch.obj(f"r user-box-{i}")))
    patch.obj("s~ user-output")
    folder.mkdir()
    (folder / "piece.pd").write_text(patch.text())
    return folder / "piece.pd"


def test_two_boxes_come_back_in_a_patch_that_was_moved_alone(tmp_path):
    def heard(session, at):
        for i in range(2):
            session.patch.tap(session.patch.obj(f"r~ user-{i}"))
            session.send(at, f"; user-box-{i} reset")
        take = session.run(at + 0.5, start=at + 0.01)
        assert take.console == []
        return take.channels[1:]

    session = Session(boxes(tmp_path / "first", 2), tmp_path / "home")
    for i, points in enumerate((np.r_[vowel("a"), vowel("u")], vowel("i"))):
        session.patch.table(f"take-{i}", points)
        session.send(0.1, f"; user-box-{i} keep take-{i} {44100 + 3900 * i}")
    session.send(0.3, "; user-box-0 moment 0.8, falling, octaves 5.5")
    session.send(0.3, "; user-box-1 formants 0, rate 1.234")
    session.save_as(0.6, tmp_path / "second/mine.pd")
    before = heard(session, 1)
    (tmp_path / "third").mkdir()
    moved = shutil.move(tmp_path / "second/mine.pd", tmp_path / "third")
    after = heard(Session(tmp_path / moved, tmp_path / "other home"), 1)
    assert after == approx(before, abs=1e-4)
    assert min(map(rms_db, after)) > -20 and not list(tmp_path.rglob("*.wav"))


def test_a_box_that_is_copied_has_the_take_too(tmp_path):
    session = Session(boxes(tmp_path / "first", 1), tmp_path)
    session.patch.table("take", vowel("a"))
    session.send(0.1, "; user-box-0 keep take 44100, rate 0.7")
    session.send(0.4, "; pd-piece.pd vis 1, map 1, selectall, duplicate")
    session.save_as(0.6, tmp_path / "second/mine.pd")
    session.run(0.7)
    first, second = re.findall(r"rise~;\n((?:#A saved [^;]*;\n)+)",
                               (tmp_path / "second/mine.pd").read_text())
    assert first == second and "controls 0.7" in first and len(first) > 50000


def test_a_file_beside_the_patch_wins_unless_it_is_another(start, tmp_path):
    def reopened():
        session = start(tmp_path / "piece/mine.pd")
        session.send(0, STILL)
        return third_harmonic(session.run(0.7).sound)

    session = start()
    session.send(0.1, opening(file_of(tmp_path, note(300, [0.5]))))
    session.save_as(0.3, tmp_path / "piece/mine.pd")
    session.run(0.4)
    file_of(tmp_path / "piece", note(300, [0.2, 0, 0.2], 0.5))
    assert not reopened()
    file_of(tmp_path / "piece", note(300, [0.2, 0, 0.2]))
    assert reopened()
