"""Builds patches, runs them in batch Pd, and returns what was recorded.

PD is the command that runs Pd, SHEPARD_EXTERNAL the folder of the external,
and PD_PRELOAD a sanitizer's run-time library.
"""
import functools
import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import wav

ROOT = Path(__file__).resolve().parents[2]
PD = os.environ.get("PD", "pd").split()
EXTERNAL = Path(os.environ.get("SHEPARD_EXTERNAL", ROOT)).resolve()
TICK = 64
# Recordings are scaled down, so that no normalising can hide an overshoot.
SCALE = 0.25


@functools.cache
def has_multichannel():
    said = subprocess.run([*PD, "-version"], capture_output=True, text=True)
    version = re.search(r"Pd-(\d+)\.(\d+)", said.stdout + said.stderr)
    return (int(version[1]), int(version[2])) >= (0, 54)


def sample_at(seconds, fs=44100):
    """The first sample that a message sent at this time can change."""
    return int(seconds * fs) // TICK * TICK


def escaped(text):
    return re.sub(r"\s*(?<!\\)([;,])\s*", r" \\\1 ",
                  str(text)).replace("$", r"\$")


def pd_command(patch, fs=44100, libraries=(), pd=PD):
    return [*pd, "-nogui", "-batch", "-noaudio", "-nomidi", "-noprefs", "-nrt",
            "-stderr", "-r", str(fs),
            *(word for path in libraries for word in ("-lib", str(path))),
            "-open", str(patch)]


def pd_environment(kernel=None, env=None, home=None):
    env = dict(env or os.environ)
    if home:
        env["HOME"] = str(home)
    if kernel:
        env["SHEPARD_KERNEL"] = kernel
    env["LD_PRELOAD"] = " ".join(
        env[name] for name in ("PD_PRELOAD", "LD_PRELOAD") if name in env)
    return env


@dataclass
class Take:
    channels: np.ndarray
    said: list  # (sample, selector, numbers), from Patch.listen
    console: list
    texts: dict  # the CSV files and saved patches that it left, by name
    arrays: list = None  # as they were in the end; see Patch.kept

    @property
    def sound(self):
        return self.channels[0]

    def heard(self, selector):
        return [(at, values) for at, name, values in self.said
                if name == selector]


class Patch:
    """One canvas. Boxes are known by their numbers."""

    def __init__(self, fs=44100, block=None, shipped=None, text=None):
        self.fs, self.block, self.shipped = fs, block, shipped
        self.lines, self.boxes, self.files, self.taps = [], [], {}, []
        self.beside = {}  # as for run()
        self.kept = []  # the arrays that Take.arrays is to hold
        if shipped:
            self._load(text or shipped.read_text())
        self._timer = None
        self._start = self.obj("r test-start")

    def _load(self, text):
        depth = 0
        for line in re.split(r"(?<!\\);\n", text)[:-1]:
            words = line.split()
            depth += (words[1] == "canvas") - (words[1] == "restore")
            if depth == 1 and words[0] == "#X" and words[1] not in (
                    "connect", "declare", "coords", "f"):
                self.boxes.append(" ".join(words[4:]))
            self.lines.append(line)

    def find(self, pattern):
        """The one box of a shipped patch whose text matches."""
        found, = (i for i, text in enumerate(self.boxes)
                  if re.search(pattern, text))
        return found

    def _box(self, kind, text, source):
        self.lines.append(f"#X {kind} 0 0 {escaped(text)}")
        self.boxes.append("")
        if source is not None:
            self.connect(source, len(self.boxes) - 1)
        return len(self.boxes) - 1

    def obj(self, text, source=None):
        return self._box("obj", text, source)

    def msg(self, text, source=None):
        return self._box("msg", text, source)

    def subpatch(self, name, inner):
        self.lines += [f"#N canvas 0 0 400 300 {name} 0", *inner.lines]
        return self._box("restore", f"pd {name}", None)

    def connect(self, source, sink):
        """Each end is a box, or a box and the number of its port."""
        ends = [end if isinstance(end, tuple) else (end, 0)
                for end in (source, sink)]
        self.lines.append("#X connect %d %d %d %d" % (*ends[0], *ends[1]))

    def at(self, seconds):
        """A box that bangs just before sample_at(seconds)."""
        if seconds == 0:
            return self._start
        ticks = sample_at(seconds, self.fs) // TICK
        source = self._start
        if ticks > 1 << 15:
            rounds = (ticks - 1) // 1024
            source = self._after_blocks(rounds)
            ticks -= rounds * 1024 + 1
        return self.obj(f"delay {ticks + 0.5} {TICK} samp", source)

    def _after_blocks(self, rounds):
        """Bangs after 1024 * rounds + 1 blocks. Pd's clock would be a block
        out after a day, so this counts them."""
        inner = Patch()
        inner.obj(f"block~ {1024 * TICK}")
        count = inner.obj("f", inner.obj("bang~"))
        inner.connect(inner.obj("+ 1", count), (count, 1))
        inner.obj("outlet", inner.obj(f"select {rounds}", count))
        return self.subpatch("counter", inner)

    def send(self, seconds, message, sink=None, source=None):
        """Send a message. `nan` and `inf` in it become those numbers."""
        source, specials = source or self.at(seconds), ("nan", "inf", "-inf")
        words = str(message).split()
        if any(word in specials for word in words):
            if "specials" not in self.files:
                self.table("specials", [np.nan, np.inf, -np.inf])
            source = self.obj("array get specials", source)
            message = " ".join(f"${specials.index(word) + 1}"
                               if word in specials else word for word in words)
        box = self.msg(message, source)
        if sink is not None:
            self.connect(box, sink)

    def table(self, name, samples):
        self.files[name] = samples
        self.obj(f"table {name} {len(samples)}")

    def signal(self, samples):
        """A box that plays the samples, from the first block."""
        name = f"signal{len(self.files)}"
        self.table(name, samples)
        return self.obj(f"tabplay~ {name}", self._start)

    def tap(self, source):
        self.taps.append(source)

    def listen(self, source):
        """Log messages, with the sample at which they came."""
        if self._timer is None:
            self._timer = self.obj(f"timer {TICK} samp")
            self._log = self.obj("list prepend")
            self.obj("print said", self._log)
            self.connect(self._timer, (self._log, 1))
        order = self.obj("t a b", source)
        self.connect((order, 1), (self._timer, 1))
        self.connect(order, self._log)

    def _add_recorders(self, frames, start):
        """[tabwrite~] stores 0 for NaN and infinity, so a last table gets
        all the taps on top of a constant, and must hold no 0."""
        guard = self.obj("+~ 1000")
        sources = []
        for tap in self.taps:
            sources.append(self.obj(f"*~ {SCALE}", tap))
            self.connect(tap, guard)
        sources.append(self.obj("*~ 0.0001", guard))
        begin = self.at(start)
        for i, source in enumerate(sources):
            self.obj(f"table take{i} {frames}")
            self.connect(begin, self.obj(f"tabwrite~ take{i}", source))
        return len(sources)

    def text(self):
        """The canvas as a file of its own."""
        head = [] if self.shipped else ["#N canvas 0 0 400 300 12"]
        return "".join(line + ";\n" for line in head + self.lines)

    def _text(self, seconds, tables, folder):
        """The canvas, inside one that starts and stops it."""
        if self.block:
            self.obj(self.block)
        body = self.lines
        if not self.shipped:
            body = ["#N canvas 0 0 400 300 12", "#N canvas 0 0 400 300 test 0",
                    *body, "#X restore 0 0 pd test"]
        frame = Patch(self.fs)
        frame.boxes = self.boxes + [""] if self.shipped else ["", ""]
        frame.lines = body + frame.lines
        reads = "".join(f"; test-files read {name}.wav {name}"
                        for name in self.files)
        # An installed example moves to another folder as it opens.
        writes = "".join(
            f"; test-files write -bytes 4 {folder}/{name}.wav {name}"
            for name in [*(f"take{i}" for i in range(tables)), *self.kept])
        frame.obj("soundfiler", frame.obj("r test-files"))
        load = frame.obj("loadbang")
        frame.msg(f"{reads}; test-start bang; pd dsp 1", load)
        # The slack lets a subpatch with long blocks finish.
        end = frame.obj(f"delay {seconds * 1000 + 200:.0f}", load)
        frame.msg(f"{writes}; pd quit", end)
        return "".join(line + ";\n" for line in frame.lines)

    def run(self, seconds, start=0, frames=None, kernel=None, quiet=True,
            beside=None, libraries=(), env=None, external=EXTERNAL, pd=PD,
            home=None):
        """Run for so long, recording from `start`.

        Unless `quiet` is false, anything on Pd's console is a failure.
        `beside` gives the text of abstractions and other files, by name.
        The patch's folder is also the user's, unless `home` is given.
        """
        frames = frames or round((seconds - start) * self.fs)
        tables = self._add_recorders(frames, start) if self.taps else 0
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            if self.shipped:
                shutil.copytree(self.shipped.parent, name, dirs_exist_ok=True)
            for table, samples in self.files.items():
                wav.write(folder / f"{table}.wav", samples)
            for abstraction, text in (self.beside | (beside or {})).items():
                suffix = "" if "." in abstraction else ".pd"
                path = folder / (abstraction + suffix)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text if isinstance(text, bytes)
                                 else text.encode())
            (folder / "test.pd").write_text(
                self._text(seconds, tables, folder))
            command = pd_command(folder / "test.pd", self.fs,
                                 [external / "shepard~", *libraries], pd)
            done = subprocess.run(
                command, text=True, errors="replace", capture_output=True,
                timeout=1800, env=pd_environment(kernel, env, home or folder))
            assert done.returncode == 0, done.stderr
            rows = [wav.read(folder / f"take{i}.wav")[0][0].astype(float)
                    for i in range(tables)]
            arrays = [np.array(wav.read(folder / f"{name}.wav")[0][0], float)
                      for name in self.kept]
            texts = {path.name: path.read_text() for pattern in
                     ("*.csv", "saved.pd")
                     for path in folder.rglob(pattern)}
        said, console = [], []
        for line in done.stderr.splitlines():
            if line.startswith("said: "):
                ticks, name, *values = line.split()[1:]
                said.append((float(ticks) * TICK, name,
                             [float(value) for value in values]))
            elif not re.match(r"\S+.wav: biggest amplitude", line):
                console.append(line)
        assert not (quiet and console), console
        assert not rows or rows[-1].min() > 0, "not finite, or cut short"
        return Take(np.array(rows[:-1]) / SCALE, said, console, texts, arrays)


def record(arguments="", seconds=2, messages=(), signals=None, tables=None,
           fs=44100, block=None, **options):
    """Record one [shepard~].

    A message is (seconds, text), or (seconds, text, inlet). `signals` gives
    samples by inlet, and `tables` by name.
    """
    patch = Patch(fs, block)
    tone = patch.obj(f"shepard~ {arguments}")
    channels = re.search(r"-ch (\d+)", arguments)
    channels = int(channels[1]) if channels else 1
    for channel in range(channels):
        patch.tap((tone, channel))
    patch.listen((tone, channels))
    for name, samples in (tables or {}).items():
        patch.table(name, samples)
    for inlet, samples in (signals or {}).items():
        patch.connect(patch.signal(samples), (tone, inlet))
    for time, text, *inlet in messages:
        patch.send(time, text, (tone, inlet[0] if inlet else 0))
    return patch.run(seconds, **options)
