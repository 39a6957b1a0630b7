"""Runs a patch file as a user's own, in its folder, with a second patch as
the user's hands and ears. Unlike shipped.opened(), this can save it."""
import re
import shutil

from batch import EXTERNAL, PD, ROOT, Patch
from shipped import OSC, speaker_with_a_tap, with_port

FACE = r" s \\\$0-(?:show-)?((?<=show-)[\w-]+|name|first|second);"


def copy_of(name, folder, swap=None, tree=ROOT):
    """The example as a file of the user's. What goes to [output~] can be
    tapped, the speakers are turned up, and each $0- in a name has become
    user-."""
    folder.mkdir(parents=True, exist_ok=True)
    text = (tree / "help/examples" / name).read_text().replace(r"\$0-",
                                                               "user-")
    for old, new in (swap or {}).items():
        assert old in text
        text = text.replace(old, new)
    text = text.replace(OSC, with_port()[OSC])
    text = re.sub(r"(shepard~/speakers~;\n)(?!#A)",
                  r"\1#A saved 2 1 1 0 0 120;\n", text)
    text = re.sub(r"#X declare .*\n", "", text)
    text = re.sub(r" declare .*;", " bang;", text)
    (folder / "output~.pd").write_text(stand_in_for_output())
    (folder / name).write_text(text)
    return folder / name


def stand_in_for_output():
    patch = Patch()
    patch.obj("s~ user-output", patch.obj("inlet~"))
    patch.obj("inlet~")
    return patch.text()


class Session:
    """`tree` is the built project whose object and abstractions it gets."""

    def __init__(self, path, home, fs=44100, tree=ROOT, microphone=None,
                 prints_face=False, output="user-output"):
        """`microphone` is a box to stand for [shepard~/rise~]'s input. With
        `prints_face`, what the panel shows goes to the console, for face().
        `output` names the [send~] that is recorded, if any. Of
        [shepard~/speakers~], the left one is recorded, at the level of two."""
        self.path, self.home, self.tree = path, home, tree
        self.examples = tree / "help/examples"
        has_speakers = "shepard~/speakers~;" in path.read_text()
        if microphone or prints_face or has_speakers:
            self.examples = path.parent.parent / "with a microphone"
            shutil.copytree(tree / "help/examples", self.examples,
                            dirs_exist_ok=True)
            for name in ("rise~", "load"):
                file = self.examples / f"shepard~/{name}.pd"
                text = file.read_text().replace("adc~ 1", microphone or "sig~")
                file.write_text(re.sub(FACE, r" print face-\1;", text)
                                if prints_face else text)
        self.patch = Patch(fs)
        if has_speakers:
            (self.examples / "shepard~/speaker.pd").write_text(
                speaker_with_a_tap())
        if has_speakers and output:
            self.patch.tap(self.patch.obj(f"*~ {2 ** 0.5}",
                                          self.patch.obj("r~ speaker-1")))
        elif output:
            self.patch.tap(self.patch.obj(f"r~ {output}"))

    def send(self, seconds, message):
        self.patch.send(seconds, message)

    def save_as(self, seconds, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        (path.parent / "output~.pd").write_text(stand_in_for_output())
        self.send(seconds, f"; pd-{self.path.name} savetofile {path.name} "
                  f"{word(path.parent)}")

    def run(self, seconds, before=(), **options):
        """`before` is a command that runs Pd."""
        pd = [*before, *PD, "-path", self.examples, "-path", self.tree,
              "-open", self.path]
        external = EXTERNAL if self.tree == ROOT else self.tree
        take = self.patch.run(seconds, pd=pd, home=self.home, quiet=False,
                              external=external, **options)
        take.console = [line for line in take.console if not re.search(
            "^saved to|biggest amplitude", line)]
        return take


def face(take):
    """What each control and line of the panel showed last. Takes those lines
    out of the console."""
    shown = {}
    for line in take.console:
        if found := re.match(r"face-([\w-]+): (set|label) (.*)", line):
            name, kind, value = found.groups()
            shown[name] = (float(value) if kind == "set"
                           else value.replace("\\", ""))
    take.console = [line for line in take.console if line[:5] != "face-"]
    return shown


def word(path):
    """As one symbol in a patch's text."""
    return str(path).replace(" ", r"\ ").replace(",", r"\,")
