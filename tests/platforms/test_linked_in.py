"""The self-test in apps that are built from Pd's sources and ours: for the
web, for several instances of Pd, and with plugdata's compiler flags."""
import re
import shutil
import subprocess

import pytest

from batch import ROOT

PD = ROOT / "build/cache/pd-source"
APP = ROOT / "tests/platforms/self_test.c"
PD_FLAGS = ["-w", "-O1", "-DPD", "-DHAVE_UNISTD_H", "-DUSEAPI_DUMMY",
            f"-I{PD}/src"]
FAST_MATH = ["-ffast-math", "-fno-finite-math-only"]


def ours():
    return [*ROOT.glob("shepard~/**/*.c"), *ROOT.glob("src/engine/**/*.c")]


def listed_by_the_docs(pd):
    page = (ROOT / "docs/hosts.md").read_text()
    listing = re.search(r"^libpd=.*?\)$", page, re.MULTILINE | re.DOTALL)[0]
    return subprocess.check_output(f"PD={pd}; {listing}; echo $libpd",
                                   shell=True, text=True).split()


def test_the_list_leaves_out_the_generator_that_newer_pds_have(tmp_path):
    """That file has a main() of its own."""
    (tmp_path / "src").mkdir()
    for name in ("m_dispatch_gen.c", "d_ugen.c"):
        (tmp_path / "src" / name).touch()
    assert [name.split("/")[-1] for name in listed_by_the_docs(tmp_path)] == [
        "d_ugen.c", "s_audio_dummy.c"]


def test_it_passes_in_node_when_built_as_the_docs_say(tmp_path):
    for name in ("src", "shepard~"):
        (tmp_path / name).symlink_to(ROOT / name)
    # With no home, the self-test writes beside itself.
    shutil.copytree(ROOT / "help", tmp_path / "help")
    (tmp_path / "tests/platforms").mkdir(parents=True)
    shutil.copy(APP, tmp_path / "tests/platforms")
    page = (ROOT / "docs/hosts.md").read_text()
    lines, = re.findall(r"## On the web.*?```sh\n(.*?)```", page, re.DOTALL)
    done = subprocess.run(["sh", "-ec", f"PD={PD}\n{lines}"], cwd=tmp_path,
                          capture_output=True, text=True)
    assert done.returncode == 0 and "PASS" in done.stderr, done.stderr


def test_a_freed_instance_leaves_nothing_of_ours_even_with_fast_math(tmp_path):
    def compile_in(folder, *words):
        (tmp_path / folder).mkdir()
        subprocess.run(["cc", "-c", "-g", "-DPDINSTANCE", *words],
                       cwd=tmp_path / folder, check=True)

    compile_in("pd", *PD_FLAGS, *listed_by_the_docs(PD), APP)
    compile_in("ours", "-std=c11", "-O3", *FAST_MATH, f"-I{PD}/src",
               f"-I{ROOT}/src/engine", *ours())
    subprocess.run(["cc", "-fsanitize=leak", *tmp_path.glob("*/*.o"), "-lm",
                    "-o", tmp_path / "app"], check=True)
    done = subprocess.run([tmp_path / "app", ROOT / "help"], text=True,
                          capture_output=True, env={"LSAN_OPTIONS":
                                                    "fast_unwind_on_malloc=0"})
    assert "PASS" in done.stderr
    # Pd has leaks of its own. What the class's set-up made stays for good.
    leaks = [leak for leak in done.stderr.split("\n\n")
             if " shep" in leak and "shepard_tilde_setup" not in leak
             and "gensym" not in leak]
    assert leaks == []


@pytest.mark.parametrize("source", ["shepard~/object/ports.c",
                                    "src/engine/engine.c"])
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize("flag", ["-ffast-math", "-Ofast",
                                  "-ffinite-math-only"])
def test_a_flag_that_drops_the_tests_for_nan_stops_the_build(source, compiler,
                                                             flag):
    done = subprocess.run([compiler, "-fsyntax-only", flag, "-Isrc/engine",
                           f"-I{PD}/src", source], cwd=ROOT, text=True,
                          capture_output=True)
    assert done.returncode and "add -fno-finite-math-only" in done.stderr
