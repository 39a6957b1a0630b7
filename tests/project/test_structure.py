"""The lint of the structure sees each kind of fault."""
import shutil
import subprocess
import sys

import pytest

from batch import ROOT

OBJECTS = {"src/engine": "build/lib", "src/command": "build/command",
           "shepard~": "build/class"}


@pytest.mark.parametrize("path, line, words", [
    ("shepard~/object/ports.c", '#include "number.h"', "which is private"),
    ("shepard~/files/saver.c", '#include "../loader/loader.h"', "the flow"),
    ("shepard~/panel/bell.c", '#include "../object/object.h"', "the flow"),
    ("src/engine/kernel/sines/free.h", '#include "../waves/fine.h"',
     "the flow"),
    ("src/engine/kernel/one.h src/engine/kernel/two.h", "", "has 17 files"),
    ("shepard~/panel/sound.c", "void nothing(void) {}", "named sound.c"),
    ("src/command/main.c", '#include "../engine/engine.h"', "is private"),
    ("src/engine/control/cycle.h", '#include "control/state.h"', "a circle"),
    ("src/engine/control/cycle.c", '#include "layers/bank.h"', "the flow"),
    ("src/engine/render.c", '#include "prepare/filters.h"', "the flow"),
    ("src/engine/sound/sound.c", '#include "prepare/filters.h"', "the flow"),
    ("src/engine/control/cycle.c", "#include <stdlib.h>\n"
     "void *grow(void) { return malloc(9); }", "in the audio path"),
    ("src/engine/control/cycle.c", "void shep_steady_end(void);\n"
     "void back(void) { shep_steady_end(); }", "steady.c calls"),
    ("src/command/reading/tags.c", '#include "page/page.h"', "the flow"),
    ("src/command/reading/tags.c", '#include "reading/container.h"\n'
     "void back(void) { find_container(0, 0); }", "a circle"),
    ("shepard~/message/atoms.c",
     "void back(void) { shep_cancel_requests(0); }", "a circle")])
@pytest.mark.slow
def test_a_fault_is_named(tmp_path, path, line, words):
    for folder in (*OBJECTS, *OBJECTS.values()):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for each in path.split():
        with open(tmp_path / each, "a") as source:
            print(line, file=source)
    folder, = (folder for folder in OBJECTS if path.startswith(folder))
    if "void" in line:
        subprocess.run(
            ["cc", "-c", "-Isrc/engine", f"-I{folder}", "-I/usr/include/pd",
             path, "-o", path.replace(folder, OBJECTS[folder])[:-1] + "o"],
            cwd=tmp_path, check=True)
    done = subprocess.run(
        [sys.executable, ROOT / "scripts/check_structure.py"], cwd=tmp_path,
        capture_output=True, text=True)
    assert done.returncode == 1 and words in done.stderr
