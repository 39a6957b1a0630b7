"""Single notes of General MIDI instruments, which fluidsynth renders from
Debian's timgm6mb-soundfont. They are recordings of a known pitch."""
import functools
import struct
import subprocess
import tempfile
from pathlib import Path

import recordings

SOUNDFONT = "/usr/share/sounds/sf2/TimGM6mb.sf2"
PROGRAMS = {"piano": 0, "electric piano": 4, "harpsichord": 6,
            "vibraphone": 11, "marimba": 12, "guitar": 24, "pizzicato": 45,
            "harp": 46, "strings": 48, "trumpet": 56, "clarinet": 71,
            "flute": 73, "choir": 52}


@functools.cache
def instrument(name, key=60):
    """The key is held for two seconds. A tick of the MIDI file is 1/32 s."""
    track = bytes([0, 0xc0, PROGRAMS[name], 0, 0x90, key, 100,
                   64, 0x80, key, 0, 16, 0xff, 0x2f, 0])
    with tempfile.TemporaryDirectory() as folder:
        midi, sound = Path(folder, "a.mid"), Path(folder, "a.wav")
        midi.write_bytes(struct.pack(">4sI3H4sI", b"MThd", 6, 0, 1, 16,
                                     b"MTrk", len(track)) + track)
        subprocess.run(["fluidsynth", "-niq", "-R0", "-C0", "-g1", "-r44100",
                        "-Ofloat", "-F", sound, SOUNDFONT, midi], check=True)
        return recordings.read(sound, "remix", "-", "trim", "0", "2.5")
