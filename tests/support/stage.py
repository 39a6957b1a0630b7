"""Runs a patch in a Pd that keeps time with the system's clock."""
import os
import signal
import subprocess
import time

import wav
from batch import EXTERNAL, PD, ROOT, Patch, pd_command, pd_environment
from notes import vowel

PATIENCE = 60


def holding(folder):
    """An environment in which the worker is held while folder/hold exists."""
    (folder / "hold").touch()
    return dict(os.environ, LD_PRELOAD=str(ROOT / "build/hold.so"),
                HOLD=str(folder / "hold"), HELD=str(folder / "held"))


class Stage:
    """The patch's tables are read, and DSP is started, as it opens."""

    def __init__(self, patch, folder, env=None, pd=PD, external=EXTERNAL,
                 libraries=(), gui=False):
        for name, points in patch.files.items():
            wav.write(folder / f"{name}.wav", points)
        patch.obj("soundfiler", patch.obj("r test-files"))
        reads = "".join(f"; test-files read {name}.wav {name}"
                        for name in patch.files)
        patch.msg(f"{reads}; test-start bang; pd dsp 1", patch.obj("loadbang"))
        (folder / "test.pd").write_text(patch.text())
        command = pd_command(folder / "test.pd", 44100,
                             [external / "shepard~", *libraries], pd)
        command.remove("-batch")
        if gui:
            command.remove("-nogui")
        self.log = folder / "log"
        with self.log.open("w") as log:
            self.pd = subprocess.Popen(
                command, stderr=log, env=pd_environment(env=env, home=folder),
                preexec_fn=lambda: signal.signal(signal.SIGINT,
                                                 signal.SIG_DFL))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.pd.kill()
        self.pd.wait()

    def lines(self, start=""):
        """Pd prints in pieces, so while it runs only whole lines count."""
        is_running = self.pd.poll() is None
        text = self.log.read_text()
        if is_running:
            text = text.rpartition("\n")[0]
        return [line for line in text.splitlines() if line.startswith(start)]

    def wait_until(self, condition):
        deadline = time.time() + PATIENCE
        while not condition():
            assert time.time() < deadline, self.lines()[-9:]
            time.sleep(0.002)

    def wait_for(self, start, count=1):
        wanted = len(self.lines(start)) + count
        self.wait_until(lambda: len(self.lines(start)) >= wanted)


SIGNALS = {"INT": signal.SIGINT, "TERM": signal.SIGTERM, "HUP": signal.SIGHUP}
MESSAGES = {"quit": "; pd quit", "close": "; pd-voices.pd menuclose 1",
            "delete": "; pd-voices.pd clear"}
ENDINGS = [*SIGNALS, *MESSAGES]


def busy_patch(folder, freezes=True):
    """Objects, in a patch of their own, that freeze all the time. Under a
    sanitizer, three are more work than twelve are without."""
    inner, patch = Patch(), Patch()
    for voice in range(3 if "PD_PRELOAD" in os.environ else 12):
        onset = inner.obj("random 9000", inner.obj("r go"))
        inner.obj("shepard~", inner.msg(
            f"freeze {'-formants' * (voice % 2)} a $1", onset))
    (folder / "voices.pd").write_text(inner.text())
    patch.table("a", vowel("a"))
    if freezes:
        patch.obj("s go", patch.obj("metro 30", patch.at(0.02)))
    patch.msg("; pd open voices.pd $1",
              patch.obj("pdcontrol", patch.msg("dir", patch.at(0.005))))
    return patch


def end_while_freezing(ending, seconds, folder, **options):
    """Fails unless Pd comes to its end, and says nothing unforeseen."""
    patch = busy_patch(folder)
    patch.obj("print now", patch.at(seconds))
    if ending in MESSAGES:
        patch.send(seconds, MESSAGES[ending])
    if ending not in ("INT", "TERM"):
        # Pd's watchdog sends HUP to make it pause, so Pd lives through that.
        patch.send(seconds + 0.1, "; pd quit")
    with Stage(patch, folder, **options) as stage:
        stage.wait_until(lambda: stage.lines("now"))
        if ending in SIGNALS:
            stage.pd.send_signal(SIGNALS[ending])
        status = stage.pd.wait(PATIENCE)
        said = [line for line in stage.lines()
                if line not in ("now: bang", "Pd: signal 2")]
    assert (status, said) == ({"INT": 1, "TERM": -15}.get(ending, 0), [])
