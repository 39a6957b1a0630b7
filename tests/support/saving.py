"""Plays an abstraction that saves a file, and reads what it shows and
writes."""
import re
import shutil
import struct

import numpy as np

from batch import PD, Patch
from shipped import EXAMPLES


def chunks_of(path):
    """The chunks of a RIFF file by name. Their sizes must add up exactly."""
    riff = path.read_bytes()
    assert riff[:4] == b"RIFF" and riff[8:12] == b"WAVE"
    assert int.from_bytes(riff[4:8], "little") == len(riff) - 8
    chunks, at = {}, 12
    while at < len(riff):
        size = int.from_bytes(riff[at + 4:at + 8], "little")
        chunks[riff[at:at + 4].decode()] = riff[at + 8:at + 8 + size]
        at += 8 + size + size % 2
    assert at == len(riff)
    return chunks


def read_24_bits(path):
    """Samples with a row for each channel, and the sample rate."""
    chunks = chunks_of(path)
    _, channels, fs, _, _, bits = struct.unpack("<HHIIHH", chunks["fmt "])
    assert bits == 24
    data = np.frombuffer(chunks["data"], np.uint8).reshape(-1, 3)
    words = np.pad(data, ((0, 0), (1, 0))).view("<i4")
    return words.reshape(-1, channels).T / 2 ** 31, fs


class Saving:
    """The abstraction is in a patch of its own, and a dialog answers with
    `dialog`. Files go to `folder`, which a message names as DIR."""

    def __init__(self, tmp_path, box, fs=44100, dialog=""):
        self.folder, self.examples = tmp_path / "files", tmp_path / "examples"
        self.folder.mkdir(exist_ok=True)
        shutil.copytree(EXAMPLES, self.examples, dirs_exist_ok=True)
        self._swap("save-wav", " savepanel;",
                   f" symbol {self.folder}/{dialog};")
        self._swap("load", r" s \\\$0-(first|second);", r" print face-\1;")
        self._swap("speakers~", r" s \\\$0-(first|second);",
                   r" print face-\1;")
        self._swap("build-up~", r"\\\$1-(first|second) label", r"face \1")
        self.patch = Patch(fs)
        self.patch.obj("print face", self.patch.obj("r face"))
        self.box = self.patch.obj(box)

    def _swap(self, name, pattern, new):
        file = self.examples / f"shepard~/{name}.pd"
        text, count = re.subn(pattern, new, file.read_text())
        assert count
        file.write_text(text)

    def send(self, seconds, message):
        self.patch.send(seconds, message.replace("DIR", str(self.folder)),
                        self.box)
        return self

    def run(self, seconds, pd=PD, **options):
        """The take gains `face`, which is the two lines of text in the end."""
        take = self.patch.run(seconds, quiet=False,
                              pd=[*pd, "-path", self.examples], **options)
        lines, rest = {}, []
        for line in take.console:
            if found := re.match(r"face\W+(first|second)(?:: label)? (.*)",
                                 line):
                lines[found[1]] = found[2].replace("\\", "")
            elif "biggest amplitude" not in line:
                rest.append(line)
        take.console = rest
        take.face = " ".join(lines[name] for name in sorted(lines))
        return take

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def read(self, name):
        return read_24_bits(self.folder / name)
