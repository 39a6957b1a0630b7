"""The lines that people on other systems type."""
import os
import re
import shlex
import shutil

import pytest

from batch import ROOT
from build import copy_of_project, make

HEADERS = "PDINCLUDEDIR=/usr/include/pd"
QUICK = "optimization.flags=-O0"


@pytest.fixture
def tree(tmp_path):
    return copy_of_project(tmp_path / "tree")


def test_the_readmes_windows_line_works_with_a_space_in_its_path(tree):
    """Only the compiler differs from MSYS2's. "C:" is a folder here."""
    line = re.search(r"`make (install PDDIR=.*?)`",
                     (ROOT / "README.md").read_text())[1]
    pd = tree / "C:/Program Files/Pd"
    shutil.copytree("/usr/include/pd", pd / "src")
    shutil.copytree(ROOT / "build/windows-pd", pd / "bin")
    make(tree, *shlex.split(line), "CC=x86_64-w64-mingw32-gcc", QUICK,
         APPDATA=str(tree / "App Data"))
    assert (tree / "App Data/Pd/shepard~/shepard~.dll").exists()


def test_32_bit_x86_builds_with_no_more_flags(tree):
    make(tree, "PLATFORM=i686-linux-gnu", HEADERS, QUICK)
    assert (tree / "shepard~.pd_linux").exists()


@pytest.mark.parametrize("arguments, name", [
    ([], "darwin-arm64-64.so"), (["arch=x86_64 arm64"], "darwin-fat-64.so"),
    (["extension=d_fat"], "darwin-fat-64.so")])
def test_a_macos_build_gets_the_name_that_pd_tries(tree, arguments, name):
    """Nothing is compiled: a script answers for the compiler."""
    compiler = tree / "cc"
    compiler.write_text("#!/bin/sh\necho arm64-apple-darwin23\n")
    compiler.chmod(0o755)
    said = make(tree, "-n", f"CC={compiler}", "floatsize=64", HEADERS,
                *arguments)
    assert f"-o shepard~.{name} " in said


def test_a_package_made_on_an_armv6_pi_is_named_for_its_code(tree):
    """Its compiler has the same triplet as one for ARMv7."""
    compiler = "arm-linux-gnueabihf-gcc -marm -march=armv6 -mfpu=vfp"
    make(tree, "package", f"CC={compiler}", HEADERS, QUICK)
    assert any(tree.glob("build/*(Linux-armv6-32).dek"))


def test_make_package_uses_the_builder_beside_the_project(tree):
    builder = shutil.copytree("/usr/share/pd-lib-builder",
                              tree.parent / "pd-lib-builder")
    with open(builder / "Makefile.pdlibbuilder", "a") as file:
        print("$(info the builder beside the project)", file=file)
    assert "the builder beside the project" in make(tree, "package", QUICK)


def test_d_fat_is_for_intel_and_apple_silicon(tree):
    said = make(tree, "-n", f"CC={ROOT}/scripts/macos-cc", HEADERS,
                "extension=d_fat")
    assert set(re.findall(r"-arch (\w+)", said)) == {"x86_64", "arm64"}


def test_with_no_zig_and_no_micromamba_it_says_what_is_missing(tree):
    path = [folder for folder in os.get_exec_path() if not any(
        shutil.which(name, path=folder) for name in ("zig", "micromamba"))]
    (tree / "build/cache/pd-0.55").mkdir(parents=True)
    said = make(tree, "-s", "package-macos", PATH=os.pathsep.join(path))
    assert "needs zig" in said and not any(tree.glob("build/*.dek"))
