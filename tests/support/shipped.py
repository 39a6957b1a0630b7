"""Opens the help patch and the examples, to be clicked as a user would."""
import re
import socket
import subprocess
import tempfile
from pathlib import Path

from batch import ROOT, Patch, pd_environment

HELP = ROOT / "help/shepard~-help.pd"
SELF_TEST = ROOT / "help/shepard~-self-test.pd"
EXAMPLES = ROOT / "help/examples"
SPEAKERS = "^shepard~/speakers~"
TAP_DELAY = 64  # samples by which tap_speakers() records late
LISTEN = "listen 9000 127.0.0.1"  # as it was up to release 1.5.0
OSC = "shepard~/osc 9000"


def free_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def with_port(port=None):
    """The swaps that give a patch this port for OSC, or a free one."""
    port = str(port or free_port())
    return {old: old.replace("9000", port) for old in (LISTEN, OSC)}


def opened(path, tap=None, port=None, fs=44100, swap=None, page=None):
    """`swap` replaces boxes that need a person or a device, by their text.
    `page` names a subpatch to be opened in place of the whole."""
    text = (EXAMPLES / path).read_text()
    if page:
        declare = re.search(r"#X declare .*\n", text)[0]
        body = re.search(rf" {page} 0;\n(.*)#X restore \d+ \d+ pd {page};",
                         text, re.DOTALL)[1]
        text = f"#N canvas 0 0 400 300 12;\n{declare}{body}"
    for old, new in (with_port(port) | (swap or {})).items():
        text = text.replace(old, new)
    patch = Patch(fs, shipped=EXAMPLES / path, text=text)
    if tap:
        patch.tap(patch.find(tap))
    return patch


def install_into(home):
    """Links the external and the abstractions to where Pd looks for them."""
    folder = home / ".local/lib/pd/extra/shepard~"
    folder.mkdir(parents=True)
    for file in [ROOT / "shepard~.pd_linux", *EXAMPLES.glob("shepard~/*")]:
        (folder / file.name).symlink_to(file)


def speaker_with_a_tap():
    """The text of [shepard~/speaker], with a [send~] for its [dac~]."""
    text = (EXAMPLES / "shepard~/speaker.pd").read_text()
    assert r"dac~ \$2" in text
    return text.replace(r"dac~ \$2", r"s~ speaker-\$2")


def tap_speakers(patch, count):
    """Records what the patch's [shepard~/speakers~] gives to [dac~]."""
    patch.beside["shepard~/speaker"] = speaker_with_a_tap()
    patch.taps = [patch.obj(f"r~ speaker-{i + 1}") for i in range(count)]
    return patch


def click(patch, seconds, pattern):
    patch.connect(patch.at(seconds), patch.find(pattern))


def show_array(patch, seconds, name):
    patch.listen(patch.obj("list prepend array", patch.obj(
        f"array get $0-{name}", patch.at(seconds))))


def self_test(pd, patch, folder):
    """Its exit status, and the lines of the console."""
    with tempfile.TemporaryDirectory() as home:
        done = subprocess.run(
            [*pd, "-nogui", "-batch", "-noaudio", "-noprefs", "-nrt", "-path",
             folder, patch], capture_output=True, text=True, timeout=300,
            env=pd_environment(home=home))
        assert not any(Path(home).rglob("*.wav"))
    return done.returncode, done.stderr.splitlines()
