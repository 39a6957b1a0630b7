"""A tone that is connected to a panel late, and then gets `resend`."""
import numpy as np
import pytest
from pytest import approx

from batch import PD, Patch
from measure import rms_db
from notes import note, vowel
from shipped import EXAMPLES

TABLES = {"speech": np.r_[vowel("a", 140), vowel("i", 210)],
          "pluck": note(196, [1, 0.5, 0.3], decay=5),
          "curve": [0, 1, 0.2, 0.7, 0.1]}
RANGES = {"rate": (-2, 2), "base": (100, 1500), "octaves": (2, 9),
          "amp": (0.1, 1), "brightness": (-2, 2), "spread": (-1, 1),
          "position": (-1, 1), "note": (40, 80)}
OTHERS = ["smooth 0", "smooth 70", "steps 0", "steps 5", "scale 0 2 4 7 9",
          "scale", "strike 0", "strike 300", "interval 7", "interval 12",
          "envelope cosine", "envelope gauss", "envelope array curve",
          "level peak", "level even", "wave saw", "wave sine", "wave noise",
          "wave array curve", "sample pluck auto", "sample pluck 200 10 48000",
          "freeze pluck", "freeze -formants speech 3000", "keep speech",
          "moment 0.2", "moment 0.8", "formants 0", "formants 1", "refreeze",
          "own-pitch 0", "own-pitch 1", "rising", "falling", "static", "reset",
          "layout line", "speakers 3", "ensemble 12", "ensemble 0",
          "0.7 300 5",
          "scale x", "sample gone", "amp nan"]
# The late tone differs from a new panel in all that a flag can set.
FLAGS = ("-amp 0.3 -smooth 200 -steps 3 -strike 50 -interval 19 -brightness 3 "
         "-wave square -envelope cosine -level peak -ensemble 3 5 99 12")


def panel_and_late_tone(timed, connected_at, flags=FLAGS):
    patch = Patch()
    for name, points in TABLES.items():
        patch.table(name, points)
    panel = patch.obj("shepard~/rise~")
    cord = patch.obj("spigot", (panel, 2))
    late = patch.obj(f"shepard~ {flags}", cord)
    patch.send(connected_at, 1, (cord, 1))
    for seconds, message in timed:
        patch.send(seconds, message, panel)
    return patch, panel, late


def run(patch, seconds, **options):
    return patch.run(seconds, pd=[*PD, "-path", EXAMPLES], **options)


def random_messages(seed):
    random = np.random.default_rng(seed)
    for _ in range(random.integers(3, 40)):
        name = random.choice(list(RANGES))
        glide = random.choice(["", "", "50", "60000"])
        yield (random.choice(OTHERS) if random.random() < 0.7
               else f"{name} {random.uniform(*RANGES[name]):.3f} {glide}")


@pytest.mark.parametrize("seed", [*range(30), *(
    pytest.param(seed, marks=pytest.mark.slow) for seed in range(30, 150))])
def test_after_any_settings_it_makes_the_same_loop_as_the_panel(seed):
    messages = list(random_messages(seed))
    # Struck notes loop only in steps, which must climb at both intervals.
    if "strike 300" in messages:
        messages.append(["steps 4", "scale 0 3 6 9"][seed % 2])
    patch, panel, late = panel_and_late_tone(
        [*((0.1 + i / 50, message) for i, message in enumerate(messages)),
         (1.3, "resend"), (1.6, "make-loop -cycles 1 1 own")], 1.2)
    patch.send(1.6, "make-loop -cycles 1 1 late", late)
    for name in ("own", "late"):
        patch.obj(f"table {name}")
        patch.kept.append(name)
    take = run(patch, 1.6, quiet=False)
    own, repeated = take.arrays
    assert len(own) == 44100 and rms_db(own) > -70, take.console
    assert np.array_equal(own, repeated)


@pytest.mark.parametrize("glides", [
    "amp 0 1000, rate -1 1000, octaves 8 1000", "brightness 2 1000",
    "smooth 0, base 200 600, brightness -1 1000"])
def test_a_tone_that_was_there_all_along_goes_on_with_its_glides(glides):
    def heard(message):
        patch, panel, other = panel_and_late_tone(
            [(0.01, "keep speech, resend"), (0.3, glides), (0.6, message)],
            0, "")
        patch.listen((other, 1))
        patch.send(0.8, "status", other)
        take = run(patch, 0.8)
        return [take.heard(name)[0][1] for name in ("rate", "freqs", "gains")]

    for after, untouched in zip(heard("resend"), heard("level even")):
        assert after == approx(untouched, rel=2e-3, abs=1e-3)


@pytest.mark.parametrize("messages", [
    "rate 0.32", "static, note 60", "rate -1, interval 7", "steps 5, rate 1",
    "strike 300, scale 0 2 4 7 9, note 62, rate 0.7"])
def test_it_sounds_in_unison_with_the_panel(messages):
    patch, panel, late = panel_and_late_tone(
        [(0.1, messages), (0.4, "base 300"), (0.77, "resend")], 0.7, "")
    for tone in (panel, late):
        patch.listen((patch.obj("route bell", (tone, 1)), 1))
        patch.send(1.2, "status bell", tone)
    (_, own), (_, repeated) = run(patch, 1.2).heard("freqs")
    assert repeated == approx(own, rel=1e-4)


def test_it_is_not_heard_in_a_panel_that_glides_nor_seen_at_its_outlets():
    def heard(*timed):
        patch, panel, _ = panel_and_late_tone(
            [(0.1, "note 60, wave saw"), *timed], 0.2)
        patch.tap(panel)
        patch.obj("print", (panel, 1))
        patch.obj("print", (panel, 3))
        return run(patch, 0.6, quiet=False)

    resent, left_alone = heard((0.3, "resend")), heard()
    assert resent.sound == approx(left_alone.sound, abs=1e-3)
    assert resent.console == left_alone.console
