"""`speakers`, and the layouts other than a ring."""
import numpy as np
import pytest
from pytest import approx

import model
import recordings
from batch import Patch, record, sample_at
from command import render
from engine import kernels
from measure import highs_db, level_at, misfit_db, peak, rms_db
from notes import vowel

TABLES = {"a": vowel("a"), "voice": recordings.read(recordings.VOICE),
          "sine": np.sin(np.arange(512) * np.pi / 256)}
SOUNDS = ["wave sine", "wave saw", "freeze a", "freeze -formants a",
          "freeze -formants voice"]
# Any click stands out against these. They take each path through the engine.
LOW = ["wave sine", "wave array sine", "strike 60000, wave array sine"]


def played(flags, seconds, *timed, **options):
    return record(flags, seconds, timed, tables=TABLES, **options).channels


@pytest.mark.parametrize("sound", SOUNDS[:4])
@pytest.mark.parametrize("layout", ["ring", "wide", "line"])
@pytest.mark.parametrize("speakers", [1, 3])
def test_the_first_speakers_play_what_so_many_channels_would(sound, layout,
                                                             speakers):
    some = played(f"-ch 8 -speakers {speakers} -layout {layout}", 0.2,
                  (0, sound))
    assert some[:speakers] == approx(
        played(f"-ch {speakers} -layout {layout}", 0.2, (0, sound)), abs=1e-5)
    assert not some[speakers:].any()


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("block", [1, 64])
def test_unused_outlets_are_silent_even_if_they_share_an_inputs_buffer(kernel,
                                                                       block):
    channels = played("-ch 4 -speakers 1", 0.1, kernel=kernel,
                      block=f"block~ {block}",
                      signals={1: np.full(9000, 440), 2: np.full(9000, 8)})
    assert channels[0].any() and not channels[1:].any()


@pytest.mark.parametrize("interval", [12, 7])
def test_wide_gives_each_speaker_the_whole_tone(interval):
    channels = played(f"-ch 3 -layout wide -interval {interval}", 1)
    assert (channels == played(f"-interval {interval}", 1)).all()


@pytest.mark.parametrize("sound", SOUNDS)
@pytest.mark.parametrize("flags", ["-ch 2 -layout wide", "-ch 5 -layout wide",
                                   "-ch 3 -layout line",
                                   "-ch 16 -layout line"])
@pytest.mark.parametrize("octaves", [4, 8])
def test_at_level_even_every_layout_is_as_loud(sound, flags, octaves):
    channels = played(f"{flags} -level even 1 440 {octaves}", 1, (0, sound))
    assert rms_db(np.linalg.norm(channels, axis=0)) == approx(-18, abs=1)


@pytest.mark.parametrize("sound", SOUNDS)
@pytest.mark.parametrize("speakers", [3, 6, 16])
def test_over_a_cycle_a_lines_speakers_are_equally_loud(sound, speakers):
    channels = played(f"-ch {speakers} -layout line -level even 0.5 440 4", 2,
                      (0, sound))
    assert np.ptp([rms_db(each) for each in channels]) < (
        0.2 if sound == "wave sine" else 3)


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("sound", LOW[:2])
@pytest.mark.parametrize("rate", [0.5, -0.5])
def test_a_rising_layer_goes_from_the_first_speaker_to_the_last(rate, sound,
                                                                kernel):
    """One layer crosses a bell that is an octave wide."""
    channels = played("-ch 6 -layout line -envelope cosine -position 0.5 "
                      f"{rate} 440 1", 2, (0, sound), kernel=kernel)
    power = np.square(channels).reshape(6, 40, -1).sum(axis=2)
    places = (np.arange(6) @ power / power.sum(axis=0))[::round(2 * rate)]
    assert places[[0, -1]] == approx([0, 5], abs=0.01)
    assert np.diff(places).min() > -1e-3 and np.diff(places).max() < 0.6


def test_in_a_line_a_layer_keeps_its_power_and_spread_does_nothing():
    flags = "-ch 5 -layout line -position 0.3 -amp 0.5 0 440 4"
    channels = played(flags, 1)
    hz = 440 * 2 ** (np.arange(-2, 2) + 0.3)
    together = [np.linalg.norm([level_at(each, f) for each in channels])
                for f in hz]
    gains = model.gauss(np.log2(hz / 440), 4)
    assert together / together[2] == approx(gains / gains[2], rel=1e-3)
    assert np.array_equal(channels, played(f"-spread 2 {flags}", 1))


@pytest.mark.parametrize("sound", LOW)
@pytest.mark.parametrize("before, change", [
    ("layout ring", "layout wide"), ("layout wide", "layout line"),
    ("layout line", "layout ring"), ("speakers 4", "speakers 1"),
    ("speakers 1", "speakers 4"), ("layout wide", "speakers 2"),
    ("layout line, speakers 2", "speakers 0"),
    ("layout line", "speakers 2, speakers 3, layout wide"),
    ("layout line", "brightness -1, octaves 2")])
def test_no_change_clicks(sound, before, change):
    channels = played("-ch 4 -envelope cosine -amp 0.8 0.3 200 3", 0.5,
                      (0, f"{sound}, {before}"), (0.2, change),
                      (0.35, "speakers 4"))[:, sample_at(0.1):]
    assert peak(channels) <= 0.8
    for each in filter(np.any, channels):
        assert (highs_db(each, 4000)
                + 20 * np.log10(peak(each) / peak(channels))) < -60


@pytest.mark.parametrize("sound", SOUNDS[:4])
@pytest.mark.parametrize("layout", ["wide", "line"])
def test_a_loop_has_the_speakers_in_use_and_no_seam(sound, layout):
    """A third difference shows a click at the seam."""
    patch = Patch()
    patch.table("a", TABLES["a"])
    patch.kept = ["one", "two", "three"]
    for name in patch.kept:
        patch.obj(f"table {name}")
    patch.send(0, f"{sound}, make-loop 1 one two three", patch.obj(
        f"shepard~ -ch 16 -speakers 3 -layout {layout} 1 200 3"))
    for loop in patch.run(0.01).arrays:
        steps = np.abs(np.diff(np.r_[loop[-500:], loop[:500]], 3))
        assert steps[495:503].max() < 1.5 * np.delete(
            steps, slice(495, 503)).max() + 1e-5


@pytest.mark.parametrize("layout", ["wide", "line"])
def test_the_command_plays_it_too(tmp_path, layout):
    assert misfit_db(
        render(tmp_path, f"--ch 3 --layout {layout} --duration 1").ravel(),
        played(f"-ch 3 -layout {layout}", 1).ravel()) < -90


@pytest.mark.parametrize("message", [
    "layout", "layout circle", "layout 1", "layout line 3", "speakers",
    "speakers all", "speakers 2 100"])
def test_a_bad_message_is_one_error_and_changes_nothing(message):
    take = record("-ch 3", 0.2, [(0.1, message)], quiet=False)
    assert len(take.console) == 1 and "expected" in take.console[0]
    assert np.array_equal(take.channels, played("-ch 3", 0.2))


@pytest.mark.parametrize("number", [-1, 99])
def test_a_number_out_of_range_is_all_of_them(number):
    assert np.array_equal(played(f"-ch 3 -speakers {number}", 0.1),
                          played("-ch 3", 0.1))
