"""A user's copy of the installation, and what it plays."""
import shutil

import recordings
from osc import as_atoms, osc_with_a_hatch
from session import Session, copy_of, word
from shipped import opened

HANDS = {"panel": "rise~", "speakers": "speakers~", "controls": "controls",
         "hours": "hours", "pack": "pack"}


def new_piece(folder, name="stairs"):
    """A message goes to one of its boxes by [send to-BOX]."""
    path = copy_of("installation.pd", folder).rename(folder / f"{name}.pd")
    (folder / "output~.pd").unlink()
    patch = opened(path)
    for receiver, box in HANDS.items():
        patch.connect(patch.obj(f"r to-{receiver}"),
                      patch.find(f"^shepard~/{box}"))
    path.write_text(patch.text())
    return path


class Visit(Session):
    """One run of a piece. It records so many of its speakers."""

    def __init__(self, path, home, speakers=0, **options):
        super().__init__(path, home, output=None, **options)
        (self.examples / "shepard~/osc.pd").write_text(osc_with_a_hatch())
        self.patch.taps = [self.patch.obj(f"r~ speaker-{i + 1}")
                           for i in range(speakers)]

    def osc(self, seconds, message):
        self.send(seconds, f"; test-osc {as_atoms(message)}")

    def pack(self, seconds, folder):
        self.send(seconds, f"; to-pack pack {word(folder)}")


def stairwell(folder, packed, hours="0:00 24:00"):
    """Makes, saves and packs a piece with its own recording, six speakers in
    a line, a learned sensor and opening hours."""
    path = new_piece(folder / "desk")
    recording = folder / "sounds/my voice.wav"
    recording.parent.mkdir()
    shutil.copy(recordings.VOICE, recording)
    visit = Visit(path, folder)
    visit.send(0.2, f"; to-panel open {word(recording)}, rate 0.3, amp 0.6; "
               "to-speakers speakers 6, layout line; "
               f"to-hours hours all {hours}; "
               "to-controls learn brightness, /door 10, /door 90")
    visit.send(2, "; pd-stairs.pd menusave")
    visit.pack(4, packed)
    assert visit.run(4.1).console == []
    return path
