"""What `freeze` and `wave noise` sound like."""
import numpy as np
import pytest
from pytest import approx

import recordings
import rise
from batch import Patch, record
from measure import cents_off, db, loudest_hz, null_db, partials
from model import ONE_LAYER
from notes import BELL, STIFF_STRING, coloured_noise, note

SAW = 1 / np.arange(1, 25)


def frozen(points, message="freeze a", hz=220, seconds=1, **options):
    return record(ONE_LAYER.format(hz), seconds, [(0, message)],
                  tables={"a": points}, **options)


def cents(hz, wanted):
    return 1200 * np.log2(hz / wanted)


def assert_partials(sound, hz, levels):
    """Each keeps its ratio within 25 cents and its level within 2 dB, and
    there is no other."""
    wanted = {ratio: level for ratio, level in levels.items() if level}
    found, heights = partials(sound, floor_db=-35)
    assert len(found) == len(wanted)
    assert cents(found, hz * np.array(list(wanted))) == approx(0, abs=25)
    assert np.ptp(db(heights / list(wanted.values()))) < 2
    return found


@pytest.mark.parametrize("hz, fs", [(41.2, 44100), (55, 192000), (196, 22050),
                                    (311.3, 48000), (1975, 96000)])
@pytest.mark.parametrize("levels", [
    [1], SAW[:10], [0, 1, 0.7, 0.5, 0.3], [0, 0, 1, 1, 1], [0.1, 0.1, 1],
    [0.3, 0, 1, 0, 0.2], [0.04, 1, 0.1, 0.5, 0.04]],
    ids=["sine", "saw", "no first", "no second", "strong third", "odd",
         "strong second"])
def test_a_note_is_in_tune_and_keeps_its_partials(levels, hz, fs):
    take = frozen(note(hz, levels, fs=fs, decay=1))
    ratios = dict(enumerate(levels, 1))
    found = assert_partials(take.sound, 220, ratios)
    assert cents(found, 220 * (1 + np.flatnonzero(levels))) == approx(0, abs=5)
    (_, (_, pitch)), = take.heard("frozen")
    assert cents(pitch, hz * 44100 / fs) == approx(0, abs=5)


@pytest.mark.parametrize("hz", [180, 523, 1900])
def test_a_bell_keeps_its_partials_with_the_strongest_in_tune(hz):
    sound = frozen(note(hz, BELL, decay=2), hz=440).sound
    found = assert_partials(sound, 440, BELL)
    assert cents(found[1], 440) == approx(0, abs=5)


def test_a_stiff_string_keeps_its_stretch():
    found = assert_partials(frozen(note(130, STIFF_STRING)).sound, 220,
                            STIFF_STRING)
    assert cents(found[0], 220) == approx(0, abs=5)


def test_a_struck_bar_is_not_taken_for_harmonics_of_a_lower_note():
    sound = frozen(note(700, {1: 1, 2.67: 0.5, 5.33: 0.4}, decay=4)).sound
    assert cents(loudest_hz(sound), 220) == approx(0, abs=5)


def test_vibrato_leaves_one_steady_partial_for_each_harmonic():
    sound = frozen(note(330, SAW[:8], vibrato=40)).sound
    assert_partials(sound, 220, dict(enumerate(SAW[:8], 1)))


def octave_powers(sound, hz):
    power = np.abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2
    at = np.fft.rfftfreq(len(sound), 1 / 44100)
    return np.array([power[(at > f / 2 ** 0.5) & (at < f * 2 ** 0.5)].sum()
                     for f in hz])


@pytest.mark.parametrize("slope, octaves", [(0, [-4, -3, -2, -1]),
                                            (6, [2, 3, 4, 5])])
def test_noise_has_no_pitch_and_keeps_its_colour(slope, octaves):
    hz = 100 if slope else 8000
    take = frozen(coloured_noise(slope), hz=hz, seconds=4)
    assert take.heard("frozen")[0][1][1] == 0
    around = octave_powers(take.sound, hz * 2.0 ** np.arange(-3, 2))
    assert around.argmax() == 3
    levels = db(octave_powers(take.sound, hz * 2.0 ** np.array(octaves))) / 2
    assert np.diff(levels).mean() == approx(3 - slope, abs=1)


def test_the_strongest_band_of_a_whisper_is_at_the_layers_frequency():
    bins = np.fft.rfft(coloured_noise(0))
    octaves = np.log2(np.maximum(np.arange(len(bins)), 1) / 3000)
    whisper = np.fft.irfft(bins * np.exp(-4 * octaves ** 2))
    assert abs(cents(loudest_hz(frozen(whisper).sound), 220)) < 100


@pytest.mark.parametrize("points", [
    recordings.read(recordings.VOICE), recordings.read(recordings.BELL),
    coloured_noise(0), coloured_noise(6), note(98, SAW, decay=9),
    sum(note(262 * 2 ** (off / 1200), SAW, vibrato=off)
        for off in (-14, -5, 3, 12))],
    ids=["voice", "bell", "hiss", "wind", "pluck", "choir"])
def test_it_rises_steadily(points):
    sound = record(f"{rise.RATE}", rise.SECONDS, [(0, "freeze a")],
                   tables={"a": points}).sound
    assert rise.rise(sound) >= 0.8 and rise.swing(sound) <= 2


def test_the_measures_tell_a_rise_from_what_is_none():
    def play(rate, message="wave sine"):
        return record(f"{rate}", rise.SECONDS, [(0, message)],
                      tables={"a": recordings.read(recordings.BELL)}).sound
    assert rise.rises_steadily(play(0.1))
    assert rise.rise(play(-0.1)) < 0.1
    assert rise.swing(play(0.1, "sample a")) > 6


MELODY = np.r_[np.zeros(20000), note(200, SAW, 0.5), note(300, SAW, 0.5)]


@pytest.mark.parametrize("onset, taken, hz", [
    (21000, 21000, 200), (45000.7, 45000, 300),
    ("1e+30", len(MELODY) - 8192, 300), ("inf", len(MELODY) - 8192, 300)])
def test_the_moment_begins_at_the_onset(onset, taken, hz):
    (_, answer), = frozen(MELODY, f"freeze a {onset}").heard("frozen")
    assert answer == approx([taken, hz], abs=0.2)


@pytest.mark.parametrize("length", [200, 3000, 44100])
def test_a_sound_is_found_in_a_long_silence(length):
    patch = Patch()
    patch.obj("table a 5000000")
    patch.table("b", note(3000, [1], length / 44100))
    patch.connect(patch.obj("array get b", patch.at(0)),
                  patch.obj("array set a 4e+06"))
    tone = patch.obj("shepard~")
    patch.listen((tone, 1))
    patch.send(0.01, "freeze a", tone)
    (_, (onset, hz)), = patch.run(0.2).heard("frozen")
    assert 4e6 - 8192 < onset < 4e6 + length
    assert hz == approx(3000, rel=0.01)


def test_a_held_note_is_preferred_to_a_louder_burst_of_noise():
    points = np.r_[1.5 * coloured_noise(0, 16000), note(250, SAW)]
    (_, (onset, hz)), = frozen(points).heard("frozen")
    assert onset > 12000 and hz == approx(250, rel=0.002)


@pytest.mark.parametrize("length", [2, 3, 17, 64, 600, 2048])
def test_a_single_cycle_is_its_own_steady_sound(length):
    cycle = np.linspace(-1, 1, length)
    take = frozen(cycle, seconds=0.3)
    assert np.array_equal(take.sound,
                          frozen(cycle, "wave array a", seconds=0.3).sound)
    assert take.heard("frozen")[0][1] == approx([0, 44100 / length], rel=1e-5)


def test_only_the_shape_counts_and_what_is_not_finite_is_0():
    points, holes = note(250, SAW, 0.18), np.arange(7938) % 999 == 5
    plain = frozen(np.where(holes, 0, points)).sound
    for odd in (np.nan, np.inf):
        spoilt = frozen(np.where(holes, odd, points)).sound
        assert np.array_equal(spoilt, plain)
    for scale in (2.0 ** 100, 2.0 ** -90):
        assert null_db(frozen(np.where(holes, 0, points) * scale).sound,
                       plain) < -100


@pytest.mark.parametrize("points, message, words", [
    (np.zeros(99999), "freeze a", "silent"), ([1], "freeze a", "too short"),
    (np.full(300000, 0.5), "freeze a", "silent"),
    (np.full(9, np.nan), "freeze a", "silent"),
    (MELODY, "freeze a -5", "silent at that point")], ids=range(5))
def test_an_array_with_no_sound_gets_one_error_and_changes_nothing(
        points, message, words):
    def play(*more):
        return record("", 0.5, [(0.1, "freeze b"), (0.12, "freeze b 30000"),
                                *more],
                      tables={"a": points, "b": MELODY}, quiet=False)
    take, plain = play((0.15, message)), play()
    error, = take.console
    assert words in error and take.said == plain.said
    assert np.array_equal(take.sound, plain.sound)


def test_the_noise_is_a_sixth_of_an_octave_wide_and_does_not_soon_repeat():
    sound = record(f"-wave noise {ONE_LAYER.format(440)}", 40).sound
    power = np.abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2
    levels = [db(power[round(40 * hz) - 40:][:80].mean()) / 2
              for hz in 440 * 2 ** (np.array([0, -1, 1, -6, 6]) / 12)]
    assert np.subtract(levels[1:3], levels[0]) == approx(-3, abs=0.7)
    assert max(levels[3:]) < levels[0] - 60
    likeness = np.fft.irfft(np.fft.rfft(sound) * np.conj(
        np.fft.rfft(sound[:88200], len(sound))))
    assert likeness[4410:30 * 44100].max() < 0.5 * likeness[0]
    assert rise.swing(sound) < 2


@pytest.mark.parametrize("fs", [44100, 48000])
@pytest.mark.parametrize("rate, own", [(22050, 22050), (96000, 96000),
                                       (0, None), (-1, None), ("nan", None)])
def test_a_sample_plays_at_its_own_rate_or_else_at_pds(rate, own, fs):
    sound = frozen(np.sin(2 * np.pi * np.arange(1000) / 100),
                   f"sample a 220 0 {rate}", seconds=0.5, fs=fs).sound
    assert cents_off(loudest_hz(sound, fs), (own or fs) / 100, 120) == approx(
        0, abs=0.1)


def test_a_samples_fade_is_in_its_own_time():
    points = note(100, SAW, 0.2)
    assert np.array_equal(frozen(points, "sample a 440 20 88200").sound,
                          frozen(points, "sample a 220 40").sound)
