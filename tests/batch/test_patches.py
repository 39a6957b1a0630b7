"""The help patch and the examples, clicked and played as a user would."""
import errno
import socket
import struct
import subprocess
import time

import numpy as np
import pytest
from pytest import approx

import model
from batch import EXTERNAL, ROOT, Patch, pd_command, pd_environment, sample_at
from measure import (above_db, cents_off, level_at, loudest_hz, measured_rate,
                     partials, peak)

HELP = ROOT / "help/shepard~-help.pd"
EXAMPLES = ROOT / "help/examples"
LISTEN = "listen 9000 127.0.0.1"


def free_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def opened(path, tap=None, port=None):
    patch = Patch(shipped=EXAMPLES / path)
    listen = LISTEN.replace("9000", str(port or free_port()))
    patch.lines = [line.replace(LISTEN, listen) for line in patch.lines]
    if tap:
        patch.tap(patch.find(tap))
    return patch


def click(patch, seconds, pattern):
    patch.connect(patch.at(seconds), patch.find(pattern))


def show_array(patch, seconds, name):
    patch.listen(patch.obj("list prepend array", patch.obj(
        f"array get $0-{name}", patch.at(seconds))))


@pytest.mark.parametrize("path", [HELP, *sorted(EXAMPLES.glob("*.pd"))],
                         ids=lambda path: path.name)
def test_it_opens_with_a_clean_console_and_fits_a_laptop(path):
    assert opened(path).run(0.5, quiet=False).console == []
    for line in path.read_text().splitlines():
        if line.startswith("#N canvas"):
            width, height = map(int, line.split()[4:6])
            assert width <= 1000 and height <= 660


@pytest.mark.parametrize("name", [
    path.stem for path in sorted(EXAMPLES.glob("*.pd"))
    if not path.stem.endswith("voice")])
def test_the_help_patch_opens_each_example(name):
    """A stand-in takes the example's place, and says that it was opened."""
    patch = opened(HELP)
    click(patch, 0.1, f"^{name}$")
    stand_in = Patch()
    stand_in.obj("print", stand_in.msg("opened", stand_in.obj("loadbang")))
    take = patch.run(0.2, quiet=False,
                     beside={f"examples/{name}": stand_in.text()})
    assert take.console == ["print: opened"]


@pytest.mark.parametrize("clicks, rate", [
    ([], 0.5), (["falling"], -0.5), (["static"], 0),
    (["falling", "static", "rising"], 0.5)])
def test_the_help_patchs_three_modes(clicks, rate):
    patch = opened(HELP, "^shepard~ 0.5 440 8")
    patch.listen(patch.obj("list prepend rate", patch.find("hsl.*0-rate")))
    for i, name in enumerate(clicks):
        click(patch, 0.1 + i / 10, f"^{name}$")
    take = patch.run(1)
    assert measured_rate(take.sound) == approx(rate, abs=0.01)
    assert take.said[-1][2] == [rate]


def test_the_help_patchs_sliders_play_and_its_picture_follows():
    patch = opened(HELP, "^shepard~ 0.5 440 8")
    for name, value in (("rate", 0), ("base", 1024), ("octaves", 4)):
        patch.send(0.05, value, patch.find(f"hsl.*0-{name}"))
    show_array(patch, 0.5, "bell")
    show_array(patch, 0.5, "layers")
    take = patch.run(1, start=0.2)
    (_, bell), (_, layers) = take.heard("array")
    assert bell == approx(model.gauss(np.arange(336) / 32 - 6, 4), abs=1e-4)
    hz, levels = partials(take.sound)
    drawn = np.flatnonzero(np.array(layers) > 1e-3)
    assert 16 * 2 ** (drawn / 32) == approx(hz, rel=0.011)
    assert np.array(layers)[drawn] / max(layers) == approx(
        levels / levels.max(), abs=1e-3)


@pytest.mark.parametrize("value, rate", [
    (None, 0.5), (0, -2), (30, -0.5), (61, 0), (64, 0), (68, 0), (113, 1.125)])
def test_a_midi_controller_sets_the_rate(value, rate):
    patch = opened("midi-control.pd", "^shepard~")
    if value is not None:
        patch.send(0.1, f"; #ctlin 1 {value} 1")
    sound = patch.run(1).sound
    wrapped = (measured_rate(sound) - rate + 2) % 4 - 2
    assert wrapped == approx(0, abs=0.01)


def test_midi_controllers_set_base_and_octaves():
    patch = opened("midi-control.pd", "^shepard~")
    patch.send(0.1, "; #ctlin 1 64 1; #ctlin 2 85 1; #ctlin 3 16 1")
    hz, levels = partials(patch.run(1, start=0.3).sound)
    gains = model.gauss(np.log2(hz / 880), 3)
    assert len(hz) > 3
    assert levels / levels.max() == approx(gains / gains.max(), abs=1e-3)


def test_the_keyboard_plays_c_e_and_g_with_velocity_and_bend():
    patch = opened("keyboard.pd", "^/~ 8")
    keys = {60: 127, 64: 90, 67: 127}
    for note, velocity in keys.items():
        patch.send(0.1, f"; #notein {note} {velocity} 1")
        patch.send(2, f"; #notein {note} 0 1")
    patch.send(1, "; #bendin 12288 1")
    sound = patch.run(2.5).sound
    for seconds, bend in ((0.2, 0), (1.1, 1)):
        hz, levels = partials(sound[sample_at(seconds):][:32768])
        middle = (hz > 250) & (hz < 500)
        wanted = model.note_hz(np.array(list(keys)) + bend)
        assert np.abs(cents_off(hz[middle], wanted)).max() < 0.5
        gains = (model.gauss(np.log2(wanted / 440), 8)
                 * np.array(list(keys.values())) ** 2)
        assert levels[middle] / levels[middle][0] == approx(gains / gains[0],
                                                            rel=1e-3)
    assert not sound[:4000].any() and not sound[sample_at(2.31):].any()


def test_the_keyboard_makes_no_click_even_when_it_steals_voices():
    """A click would stand out from the steepest slope of held notes."""
    patch = opened("keyboard.pd", "^/~ 8")
    for i in range(20):
        patch.send(0.1 + i / 20, f"; #notein {40 + 5 * i % 47} 127 1")
    sound = patch.run(2).sound
    bends = np.abs(np.diff(sound, 2))
    assert 0.3 < peak(sound) <= 1
    assert bends[:sample_at(1.2)].max() < 1.3 * bends[sample_at(1.2):].max()


def test_the_endless_scale_plays_a_major_scale_from_c():
    patch = opened("endless-scale.pd", "^shepard~")
    click(patch, 0, "^scale 0 2 4")
    sound = patch.run(4.2).sound
    for i, note in enumerate([62, 64, 65, 67, 69, 71, 72], 1):
        held = sound[i * 4 * 44100 // 7 - 8000:][:16000]
        assert abs(cents_off(loudest_hz(held), model.note_hz(note))) < 0.5


def test_the_tritone_paradox_plays_pairs_and_tallies_one_answer_each():
    patch = opened("tritone-paradox.pd", "^pd two-tones")
    answers = [1, -1, 1, 1]
    for i, answer in enumerate(answers):
        for early in (0, 0.3):
            click(patch, 0.1 + 1.5 * i + early, "bng.*play")
            click(patch, 1.3 + 1.5 * i + early / 3,
                  "bng.*rose" if answer > 0 else "bng.*fell")
    show_array(patch, 6, "tally")
    patch.listen(patch.obj("list prepend rose", patch.obj("r $0-rose")))
    take = patch.run(6.1)
    tally = np.zeros(12)
    for i, answer in enumerate(answers):
        pair = take.sound[sample_at(1.5 * i):]
        first, second = (loudest_hz(pair[sample_at(at):][:16000])
                         for at in (0.15, 0.75))
        assert abs(cents_off(second, first)) == approx(600, abs=0.1)
        tally[round(cents_off(first, model.note_hz(60)) / 100) % 12] += answer
    assert take.heard("array")[0][1] == list(tally)
    assert take.heard("rose")[-1][1] == [3]
    # A steady sine gives the silent frames a level to be measured against.
    steady = 0.1 * np.sin(np.arange(len(take.sound)) / 9)
    assert above_db(take.sound + steady, 8000) < -80


def test_the_a_weighting_preset_has_the_standards_levels():
    patch = opened("draw-the-envelope.pd", "^shepard~")
    click(patch, 0.05, "^A-weighting")
    patch.send(0, "static, note 83.2131", patch.find("^shepard~"))
    sound = patch.run(2, start=0.5).sound
    levels = np.array([level_at(sound, hz) for hz in (125, 500, 1000, 4000)])
    assert 20 * np.log10(levels / levels[2]) == approx([-16.1, -3.2, 0, 1],
                                                       abs=0.15)


def test_the_installation_starts_by_itself_on_four_speakers_and_drifts():
    patch = opened("installation.pd")
    tone = patch.find("^shepard~")
    for speaker in range(4):
        patch.tap((tone, speaker))
    patch.listen((tone, 4))
    patch.send(100, "status", tone)
    take = patch.run(101, start=100)
    assert all(0.02 < peak(channel) <= 0.3 for channel in take.channels)
    assert take.heard("base")[0][1][0] > 400


def is_taken(address, port):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        try:
            probe.bind((address, port))
        except OSError as error:
            return error.errno == errno.EADDRINUSE
    return False


def test_the_installation_takes_osc_from_this_computer_only(tmp_path):
    """Batch Pd reads no sockets, so this one runs in real time. Had it
    listened on every address, it would hold 127.0.0.2 as well."""
    port, log = free_port(), tmp_path / "log"
    patch = opened("installation.pd", port=port)
    tone = patch.find("^shepard~")
    patch.obj("print", patch.obj("route rate", (tone, 4)))
    ask = patch.msg("status", patch.obj("metro 20", patch.obj("loadbang")))
    patch.connect(ask, tone)
    (tmp_path / "test.pd").write_text(patch.text())
    command = pd_command(tmp_path / "test.pd", 44100, [EXTERNAL / "shepard~"])
    command.remove("-batch")
    osc = struct.pack(">16s4sf", b"/shepard/rate", b",f", -0.25)
    deadline = time.time() + 30
    with (log.open("w") as console,
          socket.socket(type=socket.SOCK_DGRAM) as sender):
        pd = subprocess.Popen(command, stderr=console, env=pd_environment())
        while "print: -0.25" not in log.read_text() and time.time() < deadline:
            if "print: " in log.read_text():
                sender.sendto(osc, ("127.0.0.1", port))
            time.sleep(0.05)
    taken = [is_taken(address, port) for address in ("127.0.0.1", "127.0.0.2")]
    pd.kill()
    pd.wait()
    assert "print: -0.25" in log.read_text() and taken == [True, False]
