"""Is it one clean note, and is it at the speaker's pitch?"""
import subprocess
import tempfile
from pathlib import Path

import numpy as np

# The impurity is measured on 2 s of this tone, whose layers and harmonics all
# lie on multiples of 58.25 Hz.
STILL_TONE = "-position 0 0 466 4"
LOWEST_LAYER_HZ = 58.25

PRAAT_SCRIPT = """\
Read from file: "a.wav"
To Pitch: 0.1, 30, 1200
median = Get quantile: 0, 0, 0.5, "Hertz"
writeInfoLine: if median = undefined then 0 else median fi
"""


def impurity_db(sound, fs=44100):
    """The share of the power above 100 Hz that lies more than 3 Hz from such
    a multiple, through a Blackman-Harris window."""
    angle = np.linspace(0, 2 * np.pi, len(sound))
    window = (0.35875 - 0.48829 * np.cos(angle) + 0.14128 * np.cos(2 * angle)
              - 0.01168 * np.cos(3 * angle))
    hz = np.fft.rfftfreq(len(sound), 1 / fs)
    power = np.abs(np.fft.rfft(sound * window)) ** 2 * (hz > 100)
    away = np.abs(hz - LOWEST_LAYER_HZ * np.round(hz / LOWEST_LAYER_HZ))
    return 10 * np.log10(power[away > 3].sum() / power.sum())


def praat_pitch_hz(path):
    """The median of Praat's pitch track, or 0 if it hears no pitch."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["sox", "-V1", path, "-b", "24", folder / "a.wav",
                        "remix", "-"], check=True)
        (folder / "pitch.praat").write_text(PRAAT_SCRIPT)
        return float(subprocess.check_output(
            ["praat", "--no-pref-files", "--run", folder / "pitch.praat"]))
