"""The real recordings of Debian's puredata-doc and sonic-pi-samples, read
with sox."""
import subprocess
from pathlib import Path

import numpy as np

FOLDER = Path("/usr/share/puredata/doc/sound")
VOICE, BELL = FOLDER / "voice.wav", FOLDER / "bell.aiff"
SONIC_PI = Path("/usr/share/sonic-pi/samples")


def read(path, *effects):
    """Floats, with the channels interleaved."""
    return np.frombuffer(subprocess.check_output(
        ["sox", "-V1", path, "-t", "f32", "-", *effects]), np.float32)
