"""`freeze -formants`: the pitch moves, and the colour stands still."""
import numpy as np
import pytest
from pytest import approx

import recordings
import rise
from batch import Patch, record
from colour import colour, colour_error, known
from engine import kernels
from measure import above_db, null_db, partials, peak, rms_db
from model import ONE_LAYER, note_hz
from notes import BELL, STIFF_STRING, VOWELS, coloured_noise, note, vowel

TABLES = {name: vowel(name) for name in VOWELS}
COLOURS = [colour(points) for points in TABLES.values()]
HISS = np.diff(coloured_noise(0, 20000), 3)


def play(points, arguments="", seconds=2, messages=(), flags="", **options):
    return record(arguments, seconds,
                  [(0, f"freeze -formants {flags} a"), *messages],
                  tables={"a": points}, **options)


def error_of(sound, name, fs=44100):
    return colour_error(colour(sound, fs), colour(TABLES[name]))


def formants_hz(sound, fs=44100):
    """Where the power of an "e" is centred, round its first formant and round
    the next two."""
    power = np.abs(np.fft.rfft(sound * np.hanning(len(sound)) ** 0.1)) ** 2
    hz = np.fft.rfftfreq(len(sound), 1 / fs)
    return [np.average(hz, weights=power * (low < hz) * (hz < high))
            for low, high in ((300, 1000), (1300, 3500))]


@pytest.mark.parametrize("own, name", list(enumerate(VOWELS)))
def test_a_vowel_rises_steadily_and_is_still_that_vowel(own, name):
    sound = play(TABLES[name], f"{rise.RATE}", 10).sound
    assert rise.rise(sound) > 0.8 and rise.swing(sound) < 2
    assert error_of(sound, name) < 2 and known(sound, own, COLOURS) > 0.9


def test_the_measures_see_that_a_plain_freeze_loses_the_vowel():
    sounds = [record("0.5", 2, [(0, f"freeze {name}")], tables=TABLES).sound
              for name in VOWELS]
    assert min(map(error_of, sounds, VOWELS)) > 4
    assert np.mean([known(sound, own, COLOURS)
                    for own, sound in enumerate(sounds)]) < 0.5


@pytest.mark.parametrize("own_fs, fs", [
    (16000, 44100), (48000, 44100), (192000, 44100), (44100, 48000),
    (22050, 96000), (88200, 88200)])
def test_the_formants_stay_put_at_any_sample_rates(own_fs, fs):
    take = play(vowel("e", fs=own_fs), fs=fs,
                flags=f"-rate {own_fs * (own_fs != fs)}")
    assert error_of(take.sound, "e", fs) < 2
    assert formants_hz(take.sound, fs) == approx(formants_hz(TABLES["e"]),
                                                 rel=0.05)
    assert take.heard("frozen")[0][1][1] == approx(140, rel=0.002)


@pytest.mark.parametrize("fs", [32000, 22050, 16000, 11025, 8000])
def test_a_low_sample_rate_only_cuts_off_the_top_of_a_bright_colour(fs):
    def octave_levels(fs):
        sound = play(bright, "0.5", 4, fs=fs, flags="-rate 44100").sound
        power = np.abs(np.fft.rfft(sound * np.hanning(4 * fs) ** 0.2)) ** 2
        return np.array([10 * np.log10(power[4 * hz:8 * hz].sum() / fs ** 2)
                         for hz in (200, 400, 800, 1600)])

    hz = np.arange(22051)
    bright = np.fft.irfft(np.fft.rfft(coloured_noise(0))
                          * (5000 < hz) * (hz < 9000))
    louder = octave_levels(fs) - octave_levels(44100)
    assert louder.max() < 1.5 and louder.min() > -5


def test_they_stay_put_when_pds_rate_changes_while_it_plays():
    inner, patch = Patch(), Patch()
    tone = inner.obj("shepard~", inner.obj("r tone"))
    inner.obj("block~ 64 1 1", inner.obj("r block"))
    inner.obj("tabwrite~ fast", inner.obj("r record"))
    inner.connect(tone, len(inner.boxes) - 1)
    patch.subpatch("inner", inner)
    patch.table("e", TABLES["e"])
    patch.obj("table fast 176400")
    patch.send(0, "; tone freeze -formants e")
    patch.send(0.5, "; block set 64 1 2; record bang")
    patch.tap(patch.obj("tabplay~ fast", patch.at(3)))
    sound = patch.run(7, start=3).sound
    assert error_of(sound, "e", 88200) < 2
    assert list(map(rms_db, sound[:8820].reshape(5, -1))) == approx([-18] * 5,
                                                                    abs=3)


@pytest.mark.parametrize("arguments", [
    "0.5 220", "0.5 660", "-brightness 1", "0.5 440 5", "-interval 7"])
def test_the_layers_settings_do_not_move_them(arguments):
    sound = play(TABLES["e"], arguments).sound
    assert formants_hz(sound) == approx(formants_hz(TABLES["e"]), rel=0.07)
    assert known(sound, 1, COLOURS) == 1


@pytest.mark.parametrize("key", [57, 60.5, 64, 67])
def test_a_note_is_in_tune_and_is_the_same_vowel(key):
    sound = play(TABLES["e"], f"-note {key} 0", 0.8).sound
    assert known(sound, 1, COLOURS) == 1
    sound = play(TABLES["e"], ONE_LAYER.format(note_hz(key)), 0.8).sound
    harmonics = partials(sound, floor_db=-25)[0] / note_hz(key)
    assert harmonics[:3] == approx([1, 2, 3], rel=1e-3)


@pytest.mark.parametrize("levels, hz", [(BELL, 523), (STIFF_STRING, 220)],
                         ids=["bell", "stiff string"])
def test_inharmonic_partials_keep_their_ratios(levels, hz):
    found = partials(play(note(hz, levels), ONE_LAYER.format(hz), 1).sound,
                     floor_db=-45)[0]
    for ratio in levels:
        assert np.abs(1200 * np.log2(found / hz / ratio)).min() < 25


@pytest.mark.parametrize("slope", [0, 6])
def test_noise_is_still_noise_of_its_colour(slope):
    wind = coloured_noise(slope)
    assert colour_error(colour(play(wind).sound), colour(wind)) < 2
    sound = play(wind, ONE_LAYER.format(220 if slope else 3000), 4).sound
    power = np.abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2
    assert power.max() < 0.15 * power.sum()  # a sine has over 0.48


def test_wind_with_a_faint_pitch_is_still_noise():
    wind, whistle = coloured_noise(6), note(300, [1, 0.5, 0.3])
    take = play(wind / wind.std() + 1.3 * whistle, ONE_LAYER.format(300), 4)
    assert take.heard("frozen")[0][1][1] == approx(300, rel=0.01)
    power = np.abs(np.fft.rfft(take.sound * np.hanning(4 * 44100))) ** 2
    between = np.abs((np.arange(len(power)) / 4 + 150) % 300 - 150) > 3
    assert power[between].sum() > 0.1 * power.sum()


@pytest.mark.parametrize("level", ["even", "peak"])
@pytest.mark.parametrize("base", [220, 440, 660])
@pytest.mark.parametrize("points", [
    TABLES["a"], TABLES["u"], note(50, [1, 0.1]), note(700, BELL), HISS],
    ids=["a", "u", "bass", "bell", "hiss"])
def test_the_level_is_even_at_any_base(points, base, level):
    sound = play(points, f"-level {level} -amp 0.5 0.5 {base}").sound
    assert rms_db(sound) == approx(-24, abs=2) and peak(sound) < 0.45


@pytest.mark.parametrize("before, message", [
    ("freeze -formants a", "freeze -formants i"),
    ("freeze -formants u", "freeze -formants o"),
    ("freeze -formants a", "freeze a"), ("freeze a", "freeze -formants a"),
    ("wave sine", "freeze -formants u"), ("freeze -formants u", "wave sine"),
    ("freeze -formants hiss", "freeze -formants u"),
    ("freeze -formants u", "freeze -formants hiss"),
    *(("freeze -formants u", change) for change in (
        "interval 7", "envelope cosine", "base 220", "octaves 3", "note 61",
        "level peak", "freeze -formants u"))])
def test_no_change_makes_a_burst_or_a_hole(before, message):
    sound = record("-level even 0.1", 0.6, [(0, before), (0.25, message)],
                   tables={**TABLES, "hiss": HISS}).sound
    levels = [rms_db(sound[at:][:882]) for at in range(4410, 25000, 100)]
    assert -24 < min(levels) and max(levels) < -14
    assert "hiss" in before + message or above_db(sound[2000:], 21000) < -70


@pytest.mark.parametrize("messages", [[], [(0.1, "reset")],
                                      [(0.05, "amp 0 0"), (0.1, "amp 1 0")]])
def test_a_bright_sound_begins_with_no_bang(messages):
    sound = play(HISS, seconds=1, messages=messages).sound
    assert peak(sound[:8820]) < 1.2 * peak(sound[8820:])


@pytest.mark.parametrize("speakers", [2, 5, 64])
def test_a_ring_has_the_same_colour_and_level(speakers):
    channels = play(TABLES["a"], f"-ch {speakers} -spread 1").channels
    assert rms_db(np.linalg.norm(channels, axis=0)) == approx(-18, abs=1)
    assert max(error_of(sound, "a") for sound in channels) < 4


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("block", [1, 64, 512])
def test_every_kernel_and_block_size_play_the_same(kernel, block):
    sounds = [play(TABLES["i"], seconds=0.5, **options).sound
              for options in ({"kernel": "baseline"},
                              {"kernel": kernel, "block": f"block~ {block}"})]
    assert null_db(*sounds) < -70


@pytest.mark.parametrize("rate", [1, 8000, 44100, 192000, "1e+30"])
@pytest.mark.parametrize("points", [
    note(1000, [1]), np.r_[np.zeros(5000), 1, np.zeros(5000)], [1, -1], HISS,
    1 + 1e-6 * np.linspace(0, 1, 9999), note(21000 / 2, [1], fs=23400)],
    ids=["sine", "click", "2 points", "hiss", "nearly DC", "very high"])
def test_any_recording_gives_a_finite_sound_within_amp(points, rate):
    sound = play(points, "-amp 0.5 4", 0.5, flags=f"-rate {rate}").sound
    assert peak(sound) <= 0.5 and -45 < rms_db(sound) < -20


def test_a_real_voice_keeps_its_colour():
    voice = recordings.read(recordings.VOICE)
    take = play(voice)
    moment = voice[int(take.heard("frozen")[0][1][0]):][:8192]
    assert colour_error(colour(take.sound), colour(moment)) < 2


def test_rate_alone_changes_only_the_answer():
    plain, told = (record("", 0.3, [(0, f"freeze {flags} a")], tables=TABLES)
                   for flags in ("", "-rate 88200"))
    assert np.array_equal(plain.sound, told.sound)
    assert told.heard("frozen")[0][1][1] == approx(280, rel=0.002)


@pytest.mark.parametrize("name", ["-formants", "-rate", "-x"])
def test_an_arrays_name_may_begin_with_a_dash(name):
    patch = Patch()
    patch.obj(f"table {name} 9999")
    tone = patch.obj("shepard~")
    patch.listen((tone, 1))
    patch.send(0.01, f"; {name} 5000 1 -1 1")
    patch.send(0.02, f"freeze {name} 100, freeze -formants {name} 200", tone)
    assert [onset for _, (onset, _) in patch.run(0.3).heard("frozen")] == [
        100, 200]


@pytest.mark.parametrize("message, words", [
    ("freeze -formant a", "unknown flag '-formant': expected -formants or"),
    ("freeze --formants a", "unknown flag"),
    ("freeze -rate a", "expected a number after -rate"),
    ("freeze -rate 48k a", "expected a number after -rate"),
    ("freeze -rate nan a", "expected a number after -rate"),
    ("freeze a -formants", "expected any flags"),
    ("freeze -formants", "no such array")])
def test_a_bad_flag_is_one_error_and_changes_nothing(message, words):
    take = play(TABLES["a"], seconds=0.4, messages=[(0.1, message)],
                quiet=False)
    error, = take.console
    assert words in error
    assert np.array_equal(take.sound, play(TABLES["a"], seconds=0.4).sound)
