"""`downbeat`, for a Risset rhythm that keeps to the bar line."""
import numpy as np
import pytest
from pytest import approx

import wav
from batch import Patch, record
from command import render
from measure import misfit_db

FS = 44100
# A bar of two seconds, with one beat, which peaks at its first point.
BAR = np.exp(-np.square(np.fft.fftfreq(2 * FS) * 2 * FS / 100))
FLAGS = "-envelope cosine"


def loop_after(messages, arguments="0.0625 440 4", **options):
    patch = Patch()
    patch.table("bar", BAR)
    patch.obj("table loop")
    patch.kept = ["loop"]
    patch.send(0.1, f"sample bar, {messages} loop",
               patch.obj(f"shepard~ {FLAGS} {arguments}"))
    return patch.run(0.1, **options)


def peak_at(sound, frame):
    """Where the highest point within half a second of that frame lies."""
    return np.roll(sound, FS // 2 - frame)[:FS].argmax() - FS // 2


@pytest.mark.parametrize("messages, options", [
    ("downbeat, make-loop 16", "--rate 0.0625"),
    ("downbeat, rate -0.09, make-loop 11", "--rate -0.09 --duration 11"),
    ("downbeat, make-loop -cycles 2 15", "--cycles 2 --duration 15"),
    ("static, downbeat, make-loop 8", "--static --duration 8")])
def test_a_loop_begins_on_the_first_point_as_the_commands_does(
        tmp_path, messages, options):
    loop, = loop_after(messages).arrays
    assert peak_at(loop, 0) == 0
    wav.write(tmp_path / "a.wav", BAR)
    duration = "--duration 16" * ("duration" not in options)
    commands, = render(tmp_path, "--sample a.wav --envelope cosine --octaves 4"
                       f" --loop --downbeat --no-page {options} {duration}")
    assert misfit_db(loop, commands) < -60


@pytest.mark.parametrize("later", ["position 0.3", "note 61"])
def test_a_position_or_a_note_takes_its_place(later):
    assert np.array_equal(*(loop_after(f"{first}, {later}, make-loop 16")
                            .arrays for first in ("downbeat", "reset")))


@pytest.mark.parametrize("rate", [0.07, -0.11])
def test_live_the_first_point_comes_round_with_each_cycle(rate):
    sound = record(f"{FLAGS} {rate} 440 4", 2 / abs(rate) + 1,
                   [(0, "sample bar, downbeat")], tables={"bar": BAR}).sound
    assert [peak_at(sound, round(cycle * FS / abs(rate)))
            for cycle in (1, 2)] == approx([14, 14], abs=FS / 1000)


@pytest.mark.parametrize("before, words", [
    ("steps 4", "glide an octave apart"), ("interval 7", "an octave apart"),
    ("rate 2", "a longer cycle")])
def test_a_loop_that_cannot_begin_there_is_refused(before, words):
    take = loop_after(f"{before}, downbeat, make-loop 1", quiet=False)
    error, = take.console
    assert words in error and len(take.arrays[0]) == 100
