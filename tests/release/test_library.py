"""A C program written against the release's header still works."""
import re

import pytest

from batch import ROOT
from release import RELEASE, compare_program, output_of

# The release from which each program can be built.
PROGRAMS = {"sines": "1.0.0", "waves": "1.1.0", "freeze": "1.2.0",
            "formants": "1.3.0", "strike": "1.5.0"}


@pytest.mark.parametrize("header_of", [RELEASE, ROOT],
                         ids=["relinked", "recompiled"])
@pytest.mark.parametrize("name", [
    pytest.param(name, marks=pytest.mark.since(version))
    for name, version in PROGRAMS.items()])
def test_the_program_is_told_the_same(name, header_of, tmp_path):
    compare_program(ROOT / f"tests/release/programs/{name}.c", header_of,
                    tmp_path)


def test_every_enum_limit_and_struct_keeps_its_number(tmp_path):
    header = (RELEASE / "src/engine/shepard.h").read_text()
    # SHEPARD_SETTING_END counts the settings, so it grows with each new one.
    names = set(re.findall(r"\bSHEPARD_[A-Z_]+", header)) - {
        "SHEPARD_H", "SHEPARD_VERSION", "SHEPARD_SAMPLE_BITS",
        "SHEPARD_SETTING_END"}
    types = ["shepard_sample", *re.findall(r"^} (\w+);", header, re.MULTILINE)]
    sizes = [f"sizeof({name})" for name in types]
    assert {"SHEPARD_SPREAD", "SHEPARD_LOOP_BAD_STEPS"} < names
    source = tmp_path / "numbers.c"
    source.write_text(
        "#include <shepard.h>\n#include <stdio.h>\nint main(void) {\n"
        + "".join(f'printf("{name} %d\\n", (int){name});\n'
                  for name in [*sorted(names), *sizes]) + "}\n")
    now, then = (output_of(source, tree, tree, tmp_path).splitlines()
                 for tree in (ROOT, RELEASE))
    assert now == then
