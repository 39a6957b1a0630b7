"""`ensemble`, alone and with `layout wide`."""
import os

import numpy as np
import pytest
from pytest import approx

import memory
import recordings
from batch import PD, Patch, record, sample_at
from colour import colour, colour_error
from command import render, run
from instruments import PROGRAMS, instrument
from measure import highs_db, misfit_db, peak, rms_db
from notes import vowel
from rise import rise
from shipped import EXAMPLES

FS = 44100
TABLES = {"a": vowel("a"), "sine": np.sin(np.arange(512) * np.pi / 256)}
SOUNDS = ["wave sine", "wave saw", "freeze a", "freeze -formants a"]
NOTES = [(name, 60) for name in PROGRAMS] + [
    ("piano", 43), ("strings", 48), ("choir", 50), ("choir", 69),
    ("flute", 84), ("trumpet", 72), ("guitar", 45)]


def played(flags, seconds, *timed, **options):
    return record(flags, seconds, timed, tables=TABLES, **options).channels


def through_the_panel(sound, channels, messages):
    patch = Patch()
    panel = patch.obj("shepard~/rise~")
    tone = patch.obj(f"shepard~ -ch {channels}", (panel, 2))
    for j in range(channels):
        patch.tap((tone, j))
    if sound in ("sine", "saw"):
        patch.send(0, f"{messages}, wave {sound}", panel)
    else:
        patch.table("a", recordings.read(recordings.VOICE) if sound == "voice"
                    else instrument(*sound))
        patch.send(0, f"{messages}, keep a {FS}", panel)
    return patch.run(10, pd=[*PD, "-path", EXAMPLES]).channels


def levels_db(sound, seconds):
    energy = np.cumsum(np.square(sound, dtype=float))[::FS // 100]
    steps = round(100 * seconds)
    return 10 * np.log10(energy[steps:] - energy[:-steps])


@pytest.mark.parametrize("sound", ["sine", "saw", "voice", *(
    pytest.param(note, marks=pytest.mark.slow) for note in NOTES)], ids=str)
def test_wide_stereo_is_steady_and_still_that_sound(sound):
    left, right = through_the_panel(sound, 2, "layout wide, ensemble 15")
    plain, = through_the_panel(sound, 1, "ensemble 0")
    both = np.hypot(left, right)
    assert peak(levels_db(left, 2) - levels_db(right, 2)) < 1.5
    assert peak(levels_db(left, 0.4) - levels_db(right, 0.4)) < 4
    assert abs(np.corrcoef(left, right)[0, 1]) < 0.2
    assert rms_db(both * np.sqrt(0.5)) - rms_db((left + right) / 2) < 4
    assert np.ptp(levels_db(both, 0.4)) < 3.5
    assert rms_db(both) == approx(rms_db(plain), abs=0.5)
    assert colour_error(colour(left), colour(plain)) < 2
    assert rise(left) > 0.5


@pytest.mark.parametrize("cents", [5, 15, 50])
@pytest.mark.parametrize("sound, harmonic", [("sine", 1), ("saw", 3)])
def test_a_partial_becomes_a_band_of_that_width_at_its_pitch(sound, harmonic,
                                                             cents):
    """A Gaussian is 2.355 standard deviations wide at half its height."""
    for side in played(f"-ch 2 -layout wide -ensemble {cents} -wave {sound} "
                       "-position 0 -envelope cosine 0 2000 1", 8192 / 2000):
        power = np.abs(np.fft.rfft(side))[1:] ** 2
        away = 1200 * np.log2(np.fft.rfftfreq(len(side), 1 / FS)[1:]
                              / (2000 * harmonic))
        power[abs(away) > 3 * cents] = 0
        assert np.average(away, weights=power) == approx(0, abs=1)
        assert 2.355 * np.average(away ** 2, weights=power) ** 0.5 == approx(
            cents, rel=0.1)


def test_each_harmonic_wavers_by_itself():
    """In a vibrato or a chorus, their frequencies would move as one."""
    sound, = played("-ensemble 15 -wave saw -envelope cosine 0 500 1", 8)
    bins, hz = np.fft.fft(sound), np.fft.fftfreq(len(sound), 1 / FS)
    wavering = [np.diff(np.unwrap(np.angle(np.fft.ifft(
        bins * (abs(hz - 500 * k) < 200))))[::441])[20:-20]
        for k in range(1, 7)]
    assert peak(np.corrcoef(wavering) - np.eye(6)) < 0.3


@pytest.mark.parametrize("sound", SOUNDS)
def test_many_speakers_are_unlike_each_other_and_equally_loud(sound):
    channels = played("-ch 6 -layout wide -ensemble 15 -level even 0.5 880 4",
                      4, (0, sound))
    assert peak(np.corrcoef(channels) - np.eye(6)) < 0.4
    assert np.ptp([rms_db(each) for each in channels]) < 2
    assert rms_db(np.linalg.norm(channels, axis=0)) == approx(-18, abs=1)


@pytest.mark.parametrize("sound", ["wave sine", "wave array sine",
                                   "strike 60000"])
def test_no_change_clicks_or_passes_amp(sound):
    channels = played(
        "-ch 2 -layout wide -envelope cosine -amp 0.8 0.3 200 3", 1.5,
        (0, sound), (0.2, "ensemble 15"), (0.5, "ensemble 100"),
        (0.51, "ensemble 3"), (1.2, "ensemble 0"))[:, sample_at(0.1):]
    assert not np.array_equal(*channels[:, 30000:40000])
    assert np.array_equal(*channels[:, -4000:])
    assert peak(channels) <= 0.8
    assert max(highs_db(each, 4000) for each in channels) < -60


@pytest.mark.parametrize("sound", SOUNDS)
@pytest.mark.parametrize("layout", ["ring", "wide", "line"])
def test_a_loop_has_no_seam_and_has_the_ensemble_at_once(sound, layout):
    """A third difference shows a click at the seam."""
    def loops(cents):
        patch = Patch()
        patch.table("a", TABLES["a"])
        patch.kept = ["one", "two", "three"]
        for name in patch.kept:
            patch.obj(f"table {name}")
        patch.send(0.005, f"{sound}, ensemble {cents}, make-loop 1 one two "
                   "three", patch.obj(f"shepard~ -ch 3 -layout {layout} 1"))
        return patch.run(0.01).arrays

    for loop, plain in zip(loops(15), loops(0), strict=True):
        steps = np.abs(np.diff(np.r_[loop[-500:], loop[:500]], 3))
        assert steps[495:503].max() < 1.5 * np.delete(
            steps, slice(495, 503)).max() + 1e-5
        assert rms_db(loop - plain) > rms_db(plain) - 10


@pytest.mark.parametrize("sound", ["wave noise", "sample a 140"])
def test_noise_and_a_sample_are_left_as_they_are(sound):
    assert np.array_equal(played("", 0.5, (0, sound), (0.2, "ensemble 30")),
                          played("", 0.5, (0, sound)))


def test_the_command_plays_it_too(tmp_path):
    assert misfit_db(
        render(tmp_path, "--ch 2 --layout wide --ensemble 15 --wave saw "
               "--duration 1").ravel(),
        played("-ch 2 -layout wide -ensemble 15 -wave saw", 1).ravel()) < -90


@pytest.mark.parametrize("options", ["--ensemble 101", "--ensemble -1",
                                     "--ensemble 9 --wave noise"])
def test_the_command_refuses(tmp_path, options):
    done = run(tmp_path, options)
    assert done.returncode == 2 and "--ensemble" in done.stderr
    assert not any(tmp_path.iterdir())


def test_a_number_out_of_range_is_clamped():
    assert np.array_equal(played("", 0.1, (0, "ensemble 1000")),
                          played("-ensemble 100", 0.1))
    assert np.array_equal(played("", 0.1, (0, "ensemble -1")), played("", 0.1))


@pytest.mark.parametrize("message", ["ensemble", "ensemble on",
                                     "ensemble 15 100"])
def test_a_bad_message_is_one_error_and_changes_nothing(message):
    take = record("", 0.4, [(0.1, message)], quiet=False)
    assert len(take.console) == 1 and "expected" in take.console[0]
    assert np.array_equal(take.channels, played("", 0.4))


def test_out_of_memory_the_old_sound_plays_on():
    env = dict(os.environ, LD_PRELOAD=str(memory.STINGY), MOST_BYTES="4000000")
    take = record("-wave saw", 0.4, [(0.1, "ensemble 15")], env=env,
                  quiet=False)
    error, = take.console
    assert "ensemble: out of memory" in error
    assert np.array_equal(take.channels, played("-wave saw", 0.4))
