"""Random messages, valid and not, go to a panel and to the examples that are
built on one. After each, what is shown, what sounds and what comes back after
a restart agree with each other, and with the few rules in Settings."""
import shutil
from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx

from batch import Patch
from controller import cc
from notes import vowel
from osc import complaints, osc_with_a_hatch, packet
from session import Session, copy_of
from shipped import EXAMPLES, opened

STEPS = 12
GAP = 2  # in seconds, which is longer than any glide or beat
TAKE = np.r_[vowel("a", 140), vowel("i", 200), np.zeros(17640)]
PITCH_AT = {0.1: 140, 0.2: 140, 0.45: 200, 0.55: 200, 0.9: None}
REFUSED = ["rate", "rate 1 2 3", "octaves wide", "base 1 2 3", "wave", "level",
           "sample nowhere", "freeze nowhere", "envelope 3", "moment",
           "formants", "own-pitch", "wobble 3"]


@dataclass(frozen=True)
class Settings:
    rate: float
    base: float = 440
    octaves: float = 4
    brightness: float = 0
    formants: int = 1
    own_pitch: int = 1
    pitch_hz: float = 140
    speed: float = 0
    errors: int = 0

    def after(self, message):
        name, value, *_ = *message.split(), 0
        if message in REFUSED:
            return replace(self, errors=self.errors + 1)
        speed = abs(self.rate) or self.speed
        ways = {"rising": speed, "falling": -speed, "static": 0}
        if name == "moment":
            return replace(self,
                           pitch_hz=PITCH_AT[float(value)] or self.pitch_hz)
        change = ({"rate": ways[name]} if name in ways
                  else {name.replace("-", "_"): float(value)})
        return replace(self, speed=speed, **change)

    @property
    def centre_hz(self):
        return 2 ** self.brightness * (2 * self.pitch_hz if self.own_pitch
                                       else self.base)


# ---- What a user can do. Each gives what to send, and what that means. ----

def any_message(random):
    valid = [f"rate {random.uniform(-1, 1):.2f}", "rate 0", "rate -0.3 200",
             "rising", "falling", "static", f"octaves {random.integers(3, 7)}",
             f"base {random.integers(300, 600)} 100",
             f"brightness {random.uniform(0, 1):.2f}",
             f"moment {random.choice(list(PITCH_AT))}",
             f"formants {random.integers(2)}",
             f"own-pitch {random.integers(2)}"]
    return random.choice(REFUSED if random.random() < 0.25 else valid)


def by_message(random, _):
    message = any_message(random)
    return f"; test-panel {message}", message


def by_osc(random, _):
    message = any_message(random)
    data = " ".join(map(str, packet(f"shepard {message}")))
    return f"; test-osc {data}", message


def by_mouse(random, _):
    control, name, value = [
        ("width", "octaves", random.integers(3, 7)),
        ("base", "base", random.integers(300, 600)),
        ("brightness", "brightness", random.integers(5) / 4),
        ("moment", "moment", random.choice(list(PITCH_AT))),
        ("formants", "formants", random.integers(2)),
        ("own-pitch", "own-pitch", random.integers(2))][random.integers(6)]
    return f"; panel-show-{control} {value}", f"{name} {value}"


def by_rate_slider(random, _):
    rate = round(random.uniform(-1, 1), 2)
    return f"; panel-show-rate {rate}", f"rate {rate}"


def by_hidden_rate_slider(random, now):
    return by_rate_slider(random, now)[0], f"rate {now.rate}"


def by_controller(random, now):
    """A knob goes from end to end, and so takes over, and then to a place."""
    value = random.integers(55, 72)
    number, place, channel, meant = [
        (1, value, 1, f"rate {value / 127}"),
        (2, value, 1, f"base {55 * 64 ** (value / 127)}"),
        (3, value - 40, 1, f"octaves {2 + (value - 40) / 12.7}"),
        (1, value, 2, f"rate {now.rate}")][random.integers(4)]
    return "".join(cc(number, [0, 0, 60, 120, 127, 0, place], channel)), meant


def by_key(random, now):
    return f"; #notein {random.integers(128)} 100 1", f"rate {now.rate}"


def by_bpm(random, _):
    bpm = random.integers(90, 200)
    return f"; user-show {bpm}", f"rate {bpm / 960}"


def by_midi_start(_, now):
    return "; #midirealtimein 0 250", f"rate {now.rate}"


CASES = {
    "panel": (Settings(0.1), [by_message, by_message, by_mouse,
                              by_rate_slider]),
    "midi-control": (Settings(0.5), [by_controller, by_controller, by_mouse,
                                     by_rate_slider]),
    "tempo": (Settings(0.125), [by_bpm, by_midi_start, by_mouse, by_mouse,
                                by_hidden_rate_slider]),
    "keyboard": (Settings(0), [by_key, by_mouse, by_mouse,
                               by_hidden_rate_slider]),
    "installation": (Settings(0.05, 330), [by_osc, by_osc, by_mouse,
                                           by_rate_slider])}


# ---- A user's copy that prints what it shows and what it plays ----

SHOWN = {"rate": "panel-show-rate", "octaves": "panel-show-width",
         "formants": "panel-show-formants", "base": "panel-show-base",
         "brightness": "panel-show-brightness",
         "own_pitch": "panel-show-own-pitch", "marker": "panel-show-moment"}


def wire_tone(patch, tone, control_outlet):
    patch.connect(patch.obj("r test-tone"), tone)
    patch.obj("print tone", (tone, control_outlet))


def wired_abstractions(folder):
    shutil.copytree(EXAMPLES, folder)
    panel = folder / "shepard~/rise~.pd"
    panel.write_text(panel.read_text().replace(r"\$0-", "panel-"))
    voice = opened("shepard~/key-voice.pd")
    wire_tone(voice, voice.find("^shepard~ "), 1)
    (folder / "shepard~/key-voice.pd").write_text(voice.text())
    (folder / "shepard~/osc.pd").write_text(osc_with_a_hatch())
    return folder


def wired_copy(name, folder):
    if name == "panel":
        path, patch = folder / "panel.pd", Patch()
        panel = patch.obj("shepard~/rise~")
    else:
        path = copy_of(f"{name}.pd", folder)
        patch = opened(path)
        panel = patch.find("^shepard~/rise~")
    patch.connect(patch.obj("r test-panel"), panel)
    patch.obj("print tone", patch.obj("list trim", patch.obj(
        "list prepend freeze", patch.obj("route freeze", (panel, 2)))))
    for control, receiver in SHOWN.items():
        patch.obj(f"print {control}", patch.obj(f"r {receiver}"))
    if name == "installation":
        wire_tone(patch, patch.find("^shepard~/speakers~"), 0)
    elif name != "keyboard":
        wire_tone(patch, panel, 1)
    path.write_text(patch.text())
    return path


def look(session, seconds):
    session.send(seconds, "; test-tone status")
    session.patch.obj("print look", session.patch.at(seconds + 0.01))


def looks(take):
    """At each look: what is shown, what the tone said, and the errors."""
    shown, tone, errors = {}, {}, []
    for line in complaints(take):
        source, *words = line.replace(":", "", 1).split()
        if source == "look":
            yield dict(shown), dict(tone), list(errors)
        elif source == "tone":
            tone[words[0]] = words[1:]
        elif source in SHOWN:
            shown[source] = float(words[-1])
        else:
            errors.append(line)


def assert_agree(name, wanted, shown, tone, errors):
    assert len(errors) == wanted.errors, errors
    # The keyboard's voices keep their base, and move their bell instead.
    for setting in {"rate", "octaves"} | ({"base"} if name != "keyboard"
                                          else set()):
        assert float(tone[setting][0]) == approx(getattr(wanted, setting),
                                                 rel=1e-4)
    onset, pitch_hz = map(float, tone["frozen"])
    assert pitch_hz == approx(wanted.pitch_hz, rel=0.01)
    assert ("-formants" in tone["freeze"]) == wanted.formants
    # The log of a Gaussian bell is a parabola.
    gains, hz = (np.array(tone[key], float) for key in ("gains", "freqs"))
    inside = (gains > 0.01) & (hz > 30) & (hz < 17000)
    a, b, _ = np.polyfit(np.log2(hz[inside]), np.log(gains[inside]), 2)
    assert 2 ** (-b / (2 * a)) == approx(wanted.centre_hz, rel=0.02)

    assert shown.pop("marker") * len(TAKE) == approx(onset + 4096, abs=20)
    hidden = {"rate"} if name in ("tempo", "keyboard") else set()
    shown = {key: shown[key] for key in set(shown) - hidden}
    assert set(shown) == set(SHOWN) - {"marker"} - hidden
    assert shown == approx({key: getattr(wanted, key) for key in shown},
                           rel=1e-4)


@pytest.mark.parametrize("seed", [0, *(
    pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
@pytest.mark.parametrize("name", CASES)
def test_what_is_shown_sounds_and_comes_back(name, seed, tmp_path):
    random = np.random.default_rng([seed, len(name)])
    now, actions = CASES[name]
    examples = wired_abstractions(tmp_path / "examples")

    def start(path, home):
        session = Session(path, home, output=None)
        session.examples = examples
        return session

    path = wired_copy(name, tmp_path)
    session = start(path, tmp_path)
    session.patch.table("take", TAKE)
    session.send(0.2, "; test-panel keep take 44100; test-panel moment 0.1")
    if name == "installation":
        session.send(0.3, "; user-set-drift 0")
    session.save_as(0.5, tmp_path / "first" / path.name)
    history = []
    for step in range(1, STEPS + 1):
        sent, meant = random.choice(actions)(random, now)
        history.append(now := now.after(meant))
        session.send(step * GAP, sent)
        look(session, (step + 0.9) * GAP)
        folder = tmp_path / str(step)
        session.save_as((step + 0.3) * GAP, folder / path.name)
    seen = looks(session.run((STEPS + 1) * GAP))

    for step, wanted in enumerate(history, 1):
        assert_agree(name, wanted, *next(seen))
        # The installation needs no saving: its file of settings will do.
        if name == "installation" and step % 2:
            shutil.copy(tmp_path / "first" / path.name, tmp_path / str(step))
        again = start(tmp_path / str(step) / path.name, tmp_path)
        look(again, GAP)
        after, = looks(again.run(GAP + 0.1))
        assert_agree(name, replace(wanted, errors=0), *after)
