"""A recording as a struck sample."""
import functools

import numpy as np
import pytest
from pytest import approx

import model
from batch import record
from engine import kernels
from instruments import PROGRAMS, instrument
from measure import cents_off, db, misfit_db, partials, peak, rms_db
from notes import coloured_noise, note

FS = 44100
MAJOR = [0, 2, 4, 5, 7, 9, 11]
DELAY = 14  # of every wave
PLUCK = note(300, [1, 0.5, 0.3], 0.25, decay=25) * np.hanning(22050)[11025:]


def after_silence(points, frames=9001):
    return np.r_[np.zeros(frames), points]


def envelope_db(sound, frames=2205):
    parts = sound[:len(sound) // frames * frames].reshape(-1, frames)
    return db(np.sqrt(np.square(parts).mean(axis=1)))


@functools.lru_cache(1)
def plucks(hz, frames):
    """The model at each lead, as rows of one length."""
    places = np.arange(1, frames + 1) * hz / 440
    fine = np.fft.irfft(np.fft.rfft(after_silence(PLUCK, 100)), 64 * 11125)
    points = np.arange(len(fine), dtype=float)
    rows = model.note_envelope(frames, 60000) * np.array([
        np.interp((places + 100 - lead) * 64, points, fine, 0, 0)
        for lead in np.arange(0, 48, 0.125)])
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("flags", ["", "-interval 7", "-ch 3"])
@pytest.mark.parametrize("hz, silence", [(440, 0), (157, 9001), (1300, 70000)])
def test_a_layer_plays_it_once_from_its_onset(kernel, flags, hz, silence):
    """The onset may be up to 48 points early, so the model is given the
    lead that fits it best."""
    sound = record(f"-strike 60000 {flags} -spread 0 -envelope cosine "
                   f"0 {hz} 1", 1, [(0, "sample a 440")], kernel=kernel,
                   tables={"a": after_silence(PLUCK, silence)}).sound[DELAY:]
    models = plucks(hz, len(sound))
    best = models[np.argmax(models @ sound)]
    assert misfit_db(sound, best) < -35
    assert not sound[int(len(PLUCK) * 440 / hz) + 200:].any()


@pytest.mark.parametrize("points", [
    PLUCK, PLUCK[:400], coloured_noise(3, 3000)], ids=["note", "blip", "hiss"])
@pytest.mark.parametrize("rate", [0.25, -0.25])
def test_a_short_sample_sounds_once_a_note(points, rate):
    take = record(f"-strike 60000 -level even -steps 4 {rate} 440 1.5", 4,
                  [(0, "sample a auto")], quiet=False,
                  tables={"a": after_silence(points - points.mean(), 80000)})
    for step in take.sound.reshape(4, -1):
        assert peak(step[:500]) > 0.02 and peak(step[-8000:]) < 1e-4


def test_an_offset_in_the_note_does_not_hide_the_silence_in_front():
    points = after_silence(np.r_[PLUCK, PLUCK * 0] + 0.15)
    sound = record("-strike 60000 0 440 1", 0.4, [(0, "sample a 440")],
                   tables={"a": points}).sound
    assert np.abs(sound).argmax() < 500


def in_front(kind, frames):
    """What may lie before a note whose peak is 1, and under it."""
    hiss = np.random.default_rng(0).normal(size=frames)
    tick = np.r_[np.zeros(3000), 0.05, np.zeros(frames - 3001)]
    return {"hiss": 0.0126 * hiss, "tick": tick,
            "hiss and a tick": 0.008 * hiss + tick,
            "hum": 0.049 * np.sin(np.arange(frames) * 100 * np.pi / FS),
            "hum from its crest": 0.049 * np.cos(np.arange(frames) * 100
                                                 * np.pi / FS)}[kind]


def ms_to_half_its_peak(points):
    sound = record("-strike 60000 -envelope cosine 0 440 1", 0.8,
                   [(0, "sample a 440")], tables={"a": points}).sound
    return np.argmax(np.abs(sound) > peak(sound) / 2) / FS * 1000


@pytest.mark.parametrize("kind", ["hiss", "tick", "hiss and a tick", "hum",
                                  "hum from its crest"])
@pytest.mark.parametrize("seconds", [0.1, 0.3, 2])
def test_a_note_behind_noise_is_on_time(kind, seconds):
    points = after_silence(PLUCK / peak(PLUCK), round(seconds * FS))
    assert ms_to_half_its_peak(points + in_front(kind, len(points))) < 3


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["hiss", "tick"])
@pytest.mark.parametrize("name", ["piano", "guitar", "marimba", "pizzicato"])
def test_so_is_a_recorded_one(name, kind):
    clean = instrument(name, 62) / peak(instrument(name, 62))
    points = after_silence(clean, 13230)
    assert ms_to_half_its_peak(points + in_front(kind, len(points))) == approx(
        ms_to_half_its_peak(clean), abs=10)


@pytest.mark.parametrize("kind", [None, "tick", "hiss"])
def test_a_slow_bow_keeps_its_attack(kind):
    """It grows evenly for 400 ms, so it passes -30 dB after 13 ms."""
    points = after_silence(note(440, [1]) * np.minimum(
        np.arange(FS) / (0.4 * FS), 1), 13230)
    points += in_front(kind, len(points)) if kind else 0
    assert ms_to_half_its_peak(points) == approx(200 - 13, abs=10)


def test_the_same_array_as_a_wave_no_longer_plays_once():
    """At this root, the sample has the very speed that the wave has."""
    sound = record("-strike 60000 0 440 4", 0.4,
                   [(0, "sample a 441"), (0.1, "wave array a, note 60")],
                   tables={"a": np.sin(np.arange(100) * np.pi / 50)}).sound
    assert peak(sound[-2000:]) > 0.01


def test_a_falling_sample_never_comes_round_again():
    sound = record("-strike 60000 -9 440 4", 8, [(0, "sample a")],
                   tables={"a": PLUCK}).sound
    assert sound[:FS].any() and not sound[2 * FS:].any()


def envelope_misfit_db(sound, wanted):
    """Over their loudest 40 dB, after the tail of the note before."""
    got, wanted = (envelope_db(x[882:]) for x in (
        sound, wanted * model.note_envelope(len(wanted), 60000)))
    return np.ptp((got - wanted)[wanted > wanted.max() - 40])


def harmonic_pitch(sound, wanted_hz):
    """In cents from `wanted_hz`: the mean, by power, over the partials that
    lie near its octaves."""
    hz, levels = partials(sound, floor_db=-30)
    cents = cents_off(hz, wanted_hz)
    near = np.abs(cents) < 60
    assert np.square(levels[near]).sum() > 0.3 * np.square(levels).sum()
    return np.average(cents[near], weights=levels[near] ** 2)


@pytest.mark.slow
@pytest.mark.parametrize("name", PROGRAMS)
def test_an_instrument_climbs_a_major_scale(name):
    points = after_silence(instrument(name, 62), 20000)
    take = record("-strike 60000 -level even -scale 0 2 4 5 7 9 11 -- "
                  f"{1 / 7} 523.251 4", 7, [(0, "sample a auto")],
                  tables={"a": points})
    (_, (root,)), = take.heard("root")
    assert abs(cents_off(root, model.note_hz(62))) < 25
    notes = take.sound.reshape(7, -1)
    assert np.ptp([rms_db(each) for each in notes]) < 2
    assert 0.25 < min(map(peak, notes)) and peak(notes) < 1
    for semitones, sound in zip(MAJOR, notes):
        assert abs(harmonic_pitch(sound, model.note_hz(60 + semitones))) < 15
    # Layers add in or out of phase, depending on just where they start. So the
    # model is given the lead that fits it best.
    assert min(max(envelope_misfit_db(notes[i], model.one_shot(
        FS, MAJOR[i] / 12, points, root, lead, 523.251)) for i in (0, 2, 5))
               for lead in range(16, 48, 6)) < 2
