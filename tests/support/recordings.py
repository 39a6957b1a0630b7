"""The real recordings of Debian's puredata-doc, sonic-pi-samples and
klettres-data, read with sox."""
import subprocess
from pathlib import Path

import numpy as np

from batch import ROOT

FOLDER = Path("/usr/share/puredata/doc/sound")
VOICE, BELL = FOLDER / "voice.wav", FOLDER / "bell.aiff"
SONIC_PI = Path("/usr/share/sonic-pi/samples")
KLETTRES = ROOT / "build/cache/klettres/usr/share/klettres"


def read(path, *effects):
    """Floats, with the channels interleaved."""
    return np.frombuffer(subprocess.check_output(
        ["sox", "-V1", path, "-t", "f32", "-", *effects]), np.float32)


def rate(path):
    return int(subprocess.check_output(["soxi", "-V1", "-r", path]))
