"""Fails unless data flows one way through the engine, the command and the Pd
class, and the audio path knows nothing of preparing. It also keeps the
folders small.

It reads the #include lines of the sources, and the symbols of their object
files, which must be built. Run it from the project's root.
"""
import graphlib
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Graph = dict[Path, set[Path]]


@dataclass
class Part:
    folder: Path
    objects: Path
    # What any file may use, and what those of each folder may besides their
    # own. Each is the start of a path. The part's top folder is ".".
    shared: list[str]
    may_use: dict[str, list[str]]


KERNEL = [f"kernel/{name}.h"
          for name in ("kernel", "vector", "maths", "phases", "pan")]
PLAYING = ["kernel/", "control/", "layers/", "sound/", "engine.", "render.c"]
ENGINE = Part(
    Path("src/engine"), Path("build/lib"),
    ["shepard.h", "number.h", "band.h", "wave.h"],
    {"kernel": [], "kernel/generated": [], "kernel/sines": KERNEL,
     "kernel/waves": [*KERNEL, "kernel/generated/"], "control": ["kernel/"],
     "layers": ["kernel/", "control/span.h"], "sound": ["kernel/", "layers/"],
     ".": PLAYING, "offline": PLAYING, "fft": [], "listen": ["fft/"],
     "prepare": ["kernel/", "fft/", "listen/"]})
COMMAND = Part(
    Path("src/command"), Path("build/command"), ["report."],
    {"reading": [], "rendering": ["options.", "reading/"],
     "writing": ["options.", "rendering/"], "page": ["options.", "rendering/"],
     ".": [""]})
CLASS = Part(Path("shepard~"), Path("build/class"), ["host/"],
             {".": [""], "host": [], "worker": [], "message": ["worker/"],
              "object": ["message/", "worker/"], "panel": ["message/"],
              "speakers": ["message/"], "files": [], "errands": ["files/"],
              "loader": ["message/", "files/"]})

PUBLIC = {ENGINE.folder / name for name in (
    "shepard.h", "mixdown.h", "lost_fundamental.h", "loop_plan.h")}
# Only these stages may use the heap, besides shepard_new() and shepard_free().
SLOW = {"fft", "listen", "prepare"}
HEAP = {"malloc", "calloc", "realloc", "aligned_alloc", "free"}
MOST_FILES = 16


def includes(part: Part, source: Path) -> set[Path]:
    names = re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', source.read_text(),
                       re.MULTILINE)
    folders = (source.parent, part.folder, ENGINE.folder)
    found = (next((folder / name for folder in folders
                   if (folder / name).exists()), None) for name in names)
    return {path.resolve().relative_to(Path.cwd())
            for path in found if path} - PUBLIC


def symbols(part: Part, option: str) -> dict[Path, set[str]]:
    sources = {
        str(part.objects / source.relative_to(part.folder).with_suffix(".o")):
        source for source in part.folder.rglob("*.c")}
    names: dict[Path, set[str]] = {path: set() for path in sources.values()}
    for line in subprocess.check_output(["nm", "-gAP", option, *sources],
                                        text=True).splitlines():
        binary, name, *_ = line.split()
        names[sources[binary.rstrip(":")]].add(name)
    return names


def calls(part: Part) -> Graph:
    home = {name: source for source, names
            in symbols(part, "--defined-only").items() for name in names}
    return {source: {home[name] for name in names & set(home)}
            for source, names in symbols(part, "-u").items()}


def faults_in(part: Part, graph: Graph, verb: str) -> Iterator[str]:
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield "a circle: " + f" {verb} ".join(map(str, error.args[1][::-1]))
    for source, used in graph.items():
        stage = source.parent.relative_to(part.folder).as_posix()
        allowed = (f"{stage}/", *part.shared, *part.may_use[stage])
        for path in used:
            if not path.is_relative_to(part.folder):
                yield f"{source} {verb} {path}, which is private"
            elif not str(path.relative_to(part.folder)).startswith(allowed):
                yield f"{source} {verb} {path}, against the flow"


def faults_of_layout() -> Iterator[str]:
    for top in (CLASS.folder, ENGINE.folder / "kernel"):
        sizes = Counter(path.parent for path in top.rglob("*.[ch]"))
        for folder, size in sizes.items():
            if size > MOST_FILES:
                yield f"{folder} has {size} files, so split it"
    # An app may compile all of these into one folder.
    names = Counter(path.name for part in (CLASS, ENGINE)
                    for path in part.folder.rglob("*.c"))
    for name, count in names.items():
        if count > 1:
            yield f"{count} sources of the external are named {name}"


def faults() -> Iterator[str]:
    yield from faults_of_layout()
    for part in (ENGINE, COMMAND, CLASS):
        yield from faults_in(part, {
            source: includes(part, source)
            for source in part.folder.rglob("*.[ch]")}, "includes")
        yield from faults_in(part, calls(part), "calls")
    for source, names in symbols(ENGINE, "-u").items():
        if source.parent.name not in SLOW and source.name != "engine.c":
            for name in names & HEAP:
                yield f"{source} calls {name}, in the audio path"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
