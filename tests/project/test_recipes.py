"""Each recipe of docs/recipes.md, read off the page and played."""
import re
import shutil

import numpy as np
from pytest import approx

import recordings
import rise
import wav
from batch import PD, ROOT, Patch, sample_at
from command import run
from controller import Player, cc
from measure import (above_db, cents_off, loudest_hz, misfit_db, partials,
                     peak, rms_db)
from model import note_hz
from saving import Saving
from shipped import EXAMPLES, speaker_with_a_tap

FS = 44100


def section(title):
    page = (ROOT / "docs/recipes.md").read_text()
    return re.search(f"## {title}\n(.*?)(?:\n## |$)", page, re.DOTALL)[1]


def played(title, seconds, start=0, channels=1):
    """The first object gets the messages, from `start` seconds on."""
    patch, text = Patch(), section(title)
    patch.kept = re.findall(r"\[array define (\w+)\]", text)
    for name in patch.kept:
        patch.table(name, recordings.read(recordings.VOICE))
    tones = [patch.obj(box) for box in
             re.findall(r"^ *\[(shepard~.*)\]$", text, re.MULTILINE)]
    for tone in tones:
        for channel in range(channels):
            patch.tap((tone, channel))
    news = patch.obj("route bang", (tones[0], channels))
    patch.listen(patch.msg("drop", news))
    patch.listen((news, 1))
    for ms, message in re.findall(r"(\d+) ms \[(.*)\(", text):
        patch.send(start + int(ms) / 1000, message, tones[0])
    return patch.run(seconds, pd=[*PD, "-path", EXAMPLES])


def between(sound, start, end):
    return sound[round(start * FS):round(end * FS)]


def test_a_recording_rises_in_pd_and_as_a_file(tmp_path):
    title = "Your own recording, rising for ever"
    assert rise.rises_steadily(played(title, rise.SECONDS).sound)
    shutil.copy(recordings.VOICE, tmp_path)
    line = re.search(r"shepard_tone (.*)", section(title))
    run(tmp_path, f"{line[1]} --no-page", check=True)
    sound = recordings.read(tmp_path / "rise.wav")
    assert rise.rises_steadily(between(sound, 0.5, 19.5))


def on_the_speakers(title, tmp_path):
    saving = Saving(tmp_path, "shepard~/speakers~")
    (saving.examples / "shepard~/speaker.pd").write_text(speaker_with_a_tap())
    message = re.search(r"0 ms \[(.*)\(", section(title))[1]
    return saving.send(0, message.replace("cue.wav", "DIR/cue.wav"))


def test_the_cue_is_twenty_seconds_of_wide_stereo(tmp_path):
    saving = on_the_speakers("A seamless loop for a game or a film", tmp_path)
    saving.run(0.1)
    (left, right), _ = saving.read("cue.wav")
    assert len(left) == 20 * FS and abs(np.corrcoef(left, right)[0, 1]) < 0.2


def test_up_the_stairwell_each_speaker_is_higher_than_the_last(tmp_path):
    saving = on_the_speakers("A stairwell", tmp_path)
    saving.patch.taps = [saving.patch.obj(f"r~ speaker-{i + 1}")
                         for i in range(6)]
    channels = saving.run(10).channels
    assert np.ptp([rms_db(each) for each in channels]) < 1
    assert np.diff([rms_db(np.diff(each)) for each in channels]).min() > 0


def test_the_riser_swells_for_four_bars_and_ends_on_the_beat():
    take = played("A riser that ends on the drop", 9, start=0.7, channels=2)
    (drop, _), = take.heard("drop")
    assert drop - sample_at(0.7) == approx(7.5 * FS, abs=64)
    levels = [rms_db(between(take.sound, s, s + 1)) for s in range(1, 8)]
    assert np.diff(levels).min() > 3
    assert not between(take.sound, 0, 0.69).any()
    assert not take.sound[int(drop):].any()


def test_the_drum_loop_begins_on_its_downbeat(tmp_path):
    wav.write(tmp_path / "bar.wav",
              np.r_[np.hanning(99)[49:], np.zeros(88150)])
    line = section("A drum loop that speeds up for ever")
    run(tmp_path, re.search(r"shepard_tone (.*)", line)[1] + " --no-page",
        check=True)
    assert recordings.read(tmp_path / "shepard_tone.wav").argmax() < 10


def test_the_staircase_starts_on_its_root_with_a_whole_step(tmp_path):
    take = played("A staircase of notes", 4)
    starts = [at / FS for at, _ in take.heard("step")[:8]]
    assert starts == approx(np.arange(8) / 2, abs=0.003)
    for i, note in enumerate([60, 62, 64, 65, 67, 69, 71, 72]):
        hz = loudest_hz(between(take.channels[1], i / 2 + 0.05, i / 2 + 0.45))
        assert cents_off(hz, note_hz(note)) == approx(0, abs=1)
    shutil.copy(recordings.VOICE, tmp_path)
    line = re.search(r"shepard_tone (.*)", section("A staircase of notes"))
    run(tmp_path, f"{line[1]} --no-page", check=True)
    loop = recordings.read(tmp_path / "shepard_tone.wav")
    assert misfit_db(loop[FS // 2:], between(take.sound, 0.5, 3.5)) < -20


def test_the_panel_strikes_its_whole_recording_at_each_note(tmp_path):
    """The recording dies away by 30 dB a second, and a freeze would not."""
    t = np.arange(FS) / FS
    wav.write(tmp_path / "note.wav",
              0.5 * np.sin(2 * np.pi * 300 * t) * 10 ** (-1.5 * t))
    text = section("The panel's sound, as recorded")
    patch = Patch()
    panel = patch.obj("shepard~/rise~ 0")
    patch.tap(panel)
    last = (panel, 1)
    for box in re.findall(r"^\[(.*?)\]", text, re.MULTILINE):
        last = patch.obj(box, last)
    answer = re.search(r"^\[(.*)\(", text, re.MULTILINE)[1]
    patch.connect(patch.msg(answer, last), panel)
    patch.send(0.1, f"open {tmp_path}/note.wav", panel)
    patch.send(2, "note 60", panel)
    sound = patch.run(3, pd=[*PD, "-path", EXAMPLES]).sound
    note = between(sound, 2.03, 2.5)
    octaves = np.log2(loudest_hz(note) / note_hz(60))
    assert 1200 * (octaves - round(octaves)) == approx(0, abs=5)
    assert rms_db(note[:FS // 10]) > rms_db(note[-FS // 10:]) + 6


def test_the_trial_is_a_tritone_under_one_bell_with_no_click():
    sound = played("A tritone experiment", 1.5, start=0.1).sound
    for start, note in ((0.12, 60), (0.62, 66)):
        hz, levels = partials(between(sound, start, start + 0.45))
        assert cents_off(hz, note_hz(note)) == approx(0, abs=1)
        assert np.average(np.log2(hz), weights=levels) == approx(
            np.log2(note_hz(72)), abs=0.01)
    assert not between(sound, 0.597, 0.598).any()
    assert above_db(between(sound, 0.3, 0.9), 8000) < -80


def test_the_installation_fades_in_on_four_speakers():
    channels = played("An installation", 12, channels=4).channels
    assert peak(channels[:, :FS]) < 0.03 and peak(channels) <= 0.3
    assert np.abs(channels[:, 10 * FS:]).max(axis=1).min() > 0.03


def taught(title, tmp_path):
    player = Player(tmp_path)
    return player.send(re.findall(r"\d+ ms \[(.*)\(", section(title)), gap=0.1)


def test_a_knob_stands_still_at_its_centre(tmp_path):
    player = taught("A controller", tmp_path).send(cc(9, [3, 9, 20])).wait()
    values = player.send(cc(9, [80, 90, 100, 127, 64])).run().values
    assert values[-2:] == [0.25, 0]


def test_a_visitor_who_comes_near_makes_it_rise_fast(tmp_path):
    player = taught("A sensor", tmp_path)
    assert player.send(["/distance 500", "/distance 30"]).run().sent == [
        ("rate", 0.05, 800), ("rate", 1, 800)]
