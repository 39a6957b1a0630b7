"""Fails unless data flows one way through the engine, and the audio path
knows nothing of preparing.

It reads the #include lines of the sources, and the symbols of the library's
object files, which must be built. Run it from the project's root.
"""
import graphlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

Graph = dict[Path, set[Path]]

ENGINE = Path("src/engine")
PUBLIC = ENGINE / "shepard.h"
CLIENTS = [Path("shepard~"), Path("src/command")]
SHARED = ["shepard.h", "number.h", "band.h", "wave.h"]
# What each stage may use besides itself and SHARED.
PLAYING = ["kernel/", "control/", "layers/", "sound/", "engine.", "render.c"]
MAY_USE = {"kernel": [], "control": ["kernel/"],
           "layers": ["kernel/", "control/span.h"],
           "sound": ["kernel/", "layers/"],
           "engine": PLAYING, "offline": PLAYING, "prepare": ["kernel/"]}
# Besides preparing, only shepard_new() and shepard_free() may use the heap.
HEAP = {"malloc", "calloc", "realloc", "aligned_alloc", "free"}


def includes(source: Path) -> set[Path]:
    names = re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', source.read_text(),
                       re.MULTILINE)
    found = (next((path for path in (source.parent / name, ENGINE / name)
                   if path.exists()), None) for name in names)
    return {path.resolve().relative_to(Path.cwd()) for path in found if path}


def symbols(source: Path, option: str) -> set[str]:
    binary = "build/lib" / source.relative_to(ENGINE).with_suffix(".o")
    return set(subprocess.check_output(["nm", "-gj", option, binary],
                                       text=True).split())


def calls() -> Graph:
    sources = list(ENGINE.rglob("*.c"))
    home = {name: source for source in sources
            for name in symbols(source, "--defined-only")}
    return {source: {home[name] for name in symbols(source, "-u") & set(home)}
            for source in sources}


def faults_in(graph: Graph, verb: str) -> Iterator[str]:
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield "a circle: " + f" {verb} ".join(map(str, error.args[1][::-1]))
    for source, used in graph.items():
        stage = source.parent.name
        allowed = (f"{stage}/", *SHARED, *MAY_USE[stage])
        for path in used:
            if not path.relative_to(ENGINE).as_posix().startswith(allowed):
                yield f"{source} {verb} {path}, against the flow"


def faults() -> Iterator[str]:
    yield from faults_in({source: includes(source)
                          for source in ENGINE.rglob("*.[ch]")}, "includes")
    yield from faults_in(calls(), "calls")
    for source in ENGINE.rglob("*.c"):
        if source.parent.name != "prepare" and source.name != "engine.c":
            for name in symbols(source, "-u") & HEAP:
                yield f"{source} calls {name}, in the audio path"
    for folder in CLIENTS:
        for source in folder.glob("*.[ch]"):
            for path in includes(source) - {PUBLIC}:
                if path.parent != folder:
                    yield f"{source} includes {path}, which is private"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
