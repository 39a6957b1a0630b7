"""A player's hands on [shepard~/controls], which is wired to a panel."""
import re
import shutil

from batch import PD, Patch
from shipped import EXAMPLES

BOTH_WAYS = {"knob": [40, 44, 49, 55, 50, 45], "pedal": [127, 0],
             "twos": [1, 1, 2, 127, 127], "offset": [65, 65, 66, 63, 63],
             "sign": [1, 1, 2, 65, 65]}


def cc(number, values, channel=1):
    return [f"; #ctlin {number} {value} {channel}" for value in values]


def fine(number, values, order=1):
    """The two halves of each 14-bit value, or the other way round for -1."""
    return [half for value in values for half in (
        cc(number, [value >> 7]) + cc(number + 32, [value & 127]))[::order]]


def address(name, values):
    return [f"{name} {value}" for value in values]


def with_named_rows(folder):
    """The examples, with rows whose controls are named SETTING-CONTROL."""
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    row = folder / "shepard~/control-row.pd"
    row.write_text(re.sub(r"\\\$0-(learn|source-label|kind|least|most)\b",
                          r"\\$2-\1", row.read_text()))
    return folder


class Player:
    """Each call follows the last in time. The take gains `sent`, which is
    what the panel accepted, and `shown`, which is what the rate's row said."""

    def __init__(self, tmp_path, panel="0.1 440 4"):
        self.examples = with_named_rows(tmp_path / "examples")
        self.patch, self.now, self.start = Patch(), 0.1, 0
        self.box = self.patch.obj("shepard~/controls")
        self.panel = self.patch.obj(f"shepard~/rise~ {panel}", self.box)
        self.patch.connect((self.panel, 3), (self.box, 1))
        self.patch.listen((self.panel, 3))
        self.patch.obj("print shown", self.patch.obj(
            "route label", self.patch.obj("r rate-source-label")))

    def send(self, messages, gap=0.02, to=None):
        for message in [messages] if isinstance(messages, str) else messages:
            self.patch.send(self.now, message, to or self.box)
            self.now += gap
        return self

    def wait(self, seconds=1.2):
        self.now += seconds
        return self

    def learn(self, setting, messages):
        return self.send(f"learn {setting}").send(messages).wait()

    def mouse(self, message):
        """Only what comes after this is in `sent`."""
        self.send(message, to=self.panel)
        self.start = self.now - 0.01
        return self

    def run(self, **options):
        take = self.patch.run(self.now + 0.3, quiet=False,
                              pd=[*PD, "-path", self.examples], **options)
        take.shown = [re.sub(r"^shown: (symbol )?|\\", "", line)
                      for line in take.console if line.startswith("shown")]
        take.console = [line for line in take.console if line[:5] != "shown"]
        take.sent = [(name, *values) for at, name, values in take.said
                     if at >= self.start * self.patch.fs]
        take.values = [each[1] for each in take.sent if each[1:]]
        return take
