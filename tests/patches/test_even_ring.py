"""With the user's own sound, all speakers are about as loud over a cycle."""
import numpy as np
import pytest

import recordings
import wav
from batch import PD, Patch
from command import render
from instruments import instrument
from measure import rms_db
from shipped import EXAMPLES, opened, tap_speakers

pytestmark = pytest.mark.slow

SOUNDS = ["voice", "piano", "strings"]
LIMITS_DB = {4: 3, 2: 2}


def recording(name):
    return (recordings.read(recordings.VOICE) if name == "voice"
            else instrument(name))


def apart_db(channels):
    levels = [rms_db(channel) for channel in channels]
    assert min(levels) > -50
    return np.ptp(levels)


@pytest.mark.parametrize("speakers", LIMITS_DB)
def test_a_new_panel_with_each_sound_in_turn(speakers):
    patch = Patch()
    panel = patch.obj("shepard~/rise~")
    ring = patch.obj(f"shepard~ -ch {speakers}", (panel, 2))
    patch.taps = [(ring, i) for i in range(speakers)]
    for i, name in enumerate(SOUNDS):
        patch.table(name, recording(name))
        patch.send(11 * i + 0.1, f"keep {name} 44100", panel)
    take = patch.run(33, pd=[*PD, "-path", EXAMPLES])
    for part in np.split(take.channels, 3, axis=1):
        assert apart_db(part[:, 44100:]) < LIMITS_DB[speakers]


@pytest.mark.parametrize("name", SOUNDS)
def test_the_installation_with_its_drift_off(name):
    patch = tap_speakers(opened("installation.pd"), 4)
    patch.table(name, recording(name))
    patch.send(0.2, 0, patch.find("^tgl.*drift"))
    patch.send(0.3, f"keep {name} 44100", patch.find("/rise~"))
    assert apart_db(patch.run(23, start=3).channels) < LIMITS_DB[4]


@pytest.mark.parametrize("speakers", LIMITS_DB)
@pytest.mark.parametrize("formants", ["", "--formants"])
@pytest.mark.parametrize("name", SOUNDS)
def test_the_command_with_own_pitch(tmp_path, name, formants, speakers):
    wav.write(tmp_path / "a.wav", recording(name))
    assert apart_db(render(
        tmp_path, f"--freeze a.wav --own-pitch {formants} --ch {speakers} "
        "--rate 0.1 --duration 10")) < LIMITS_DB[speakers]
