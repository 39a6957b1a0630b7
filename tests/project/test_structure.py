"""The lint of the engine's structure sees each kind of fault."""
import shutil
import subprocess
import sys

import pytest

from batch import ROOT


@pytest.mark.parametrize("path, line, words", [
    ("shepard~/outlet.c", '#include "number.h"', "which is private"),
    ("src/command/main.c", '#include "../engine/engine.h"', "is private"),
    ("src/engine/control/cycle.h", '#include "control/state.h"', "a circle"),
    ("src/engine/control/cycle.c", '#include "layers/bank.h"', "the flow"),
    ("src/engine/render.c", '#include "prepare/filters.h"', "the flow"),
    ("src/engine/sound/sound.c", '#include "prepare/filters.h"', "the flow"),
    ("src/engine/control/cycle.c", "#include <stdlib.h>\n"
     "void *grow(void) { return malloc(9); }", "in the audio path"),
    ("src/engine/control/cycle.c", "void shep_steady_end(void);\n"
     "void back(void) { shep_steady_end(); }", "steady.c calls")])
def test_a_fault_is_named(tmp_path, path, line, words):
    for folder in ("src", "shepard~", "build/lib"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    with open(tmp_path / path, "a") as source:
        print(line, file=source)
    subprocess.run(["cc", "-c", "-Isrc/engine", "src/engine/control/cycle.c",
                    "-o", "build/lib/control/cycle.o"], cwd=tmp_path)
    done = subprocess.run(
        [sys.executable, ROOT / "scripts/check_structure.py"], cwd=tmp_path,
        capture_output=True, text=True)
    assert done.returncode == 1 and words in done.stderr
