"""Installing, as a new user would, from a copy of the tree that then goes."""
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from pytest import approx

import recordings
import wav
from batch import ROOT, Patch, pd_command
from build import copy_of_project, lend_objects, make
from measure import loudest_hz, measured_rate, partials
from pages import dead_links
from shipped import EXAMPLES, SELF_TEST, self_test, speaker_with_a_tap

PACKAGE = r"shepard~\[v[\d.]+\]\((Sources|Linux-\w+-32)\)\.dek"

# One worker takes them all, so that the tree is built once.
pytestmark = pytest.mark.xdist_group("install")


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*")
            if path.is_file()}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """What each way of installing left, once the tree has gone."""
    folder = tmp_path_factory.mktemp("made")
    tree = copy_of_project(folder / "tree")
    sources = files_in(tree)
    lend_objects(tree)
    make(tree, "install", f"PDLIBDIR={folder}/installed")
    make(tree, "install-tools", f"DESTDIR={folder}/staged", "PREFIX=/opt/s")
    make(tree, "package")
    for package in (tree / "build").glob("*.dek"):
        kind = "sources" if "(Sources)" in package.name else "unzipped"
        assert re.fullmatch(PACKAGE, package.name)
        listed = package.with_suffix(".dek.txt").read_text().splitlines()
        assert [line.split("\t")[0] for line in listed] == [
            "shepard~", "shepard~/build-up~", "shepard~/controls",
            "shepard~/hours", "shepard~/load", "shepard~/osc",
            "shepard~/rise~", "shepard~/speakers~", "shepard~/view"]
        assert "\\" not in "".join(listed)
        zipfile.ZipFile(package).extractall(folder / kind)
    (folder / "demo.log").write_text(make(tree, "demo"))
    shutil.move(tree / "build/demo", folder)
    make(tree, "clean")
    assert files_in(tree) == sources
    shutil.rmtree(tree)
    return folder


def in_pd(path, *options):
    command = pd_command(path)
    done = subprocess.run([command[0], *map(str, options), *command[1:]],
                          text=True, capture_output=True, timeout=60)
    assert done.returncode == 0
    return done.stderr


@pytest.mark.parametrize("way", ["installed", "unzipped"])
def test_it_sounds_in_a_patch_in_another_folder(made, way, tmp_path):
    patch = Patch()
    record = patch.obj("tabwrite~ take", patch.obj("shepard~ 0 500 1"))
    patch.obj("table take 44100")
    start = patch.obj("loadbang")
    patch.connect(start, record)
    patch.msg("; pd dsp 1", start)
    end = patch.obj("delay 1100", start)
    write = patch.msg("write -bytes 4 take.wav take", end)
    patch.msg("; pd quit", patch.obj("soundfiler", write))
    (tmp_path / "mine.pd").write_text(patch.text())
    in_pd(tmp_path / "mine.pd", "-path", made / way)
    assert loudest_hz(wav.read(tmp_path / "take.wav")[0][0]) == approx(500)


def test_the_package_plays_a_recording_through_the_three_boxes(made, tmp_path):
    folder = shutil.copytree(made / "unzipped", tmp_path / "externals")
    (folder / "shepard~/speaker.pd").write_text(speaker_with_a_tap())
    patch = Patch()
    controls = patch.obj("shepard~/controls")
    panel = patch.obj("shepard~/rise~", controls)
    patch.connect((panel, 3), (controls, 1))
    patch.send(0, "volume 1", patch.obj("shepard~/speakers~", (panel, 2)))
    patch.send(0, f"open {recordings.VOICE}", panel)
    patch.send(0.1, "learn rate, /x 0, /x 8, learn rate, /x 5", controls)
    patch.tap(patch.obj("r~ speaker-1"))
    sound = patch.run(1, external=folder / "shepard~",
                      pd=["pd", "-path", folder]).sound
    assert measured_rate(sound) == approx(0.25, abs=0.02)
    assert len(partials(sound[-8192:], floor_db=-40)[0]) > 10


@pytest.mark.parametrize("way", ["installed", "unzipped"])
def test_help_and_examples_lie_where_pd_looks_and_find_the_object(made, way):
    folder = made / way / "shepard~"
    examples = {name.removeprefix("examples/shepard~/")
                for name in files_in(ROOT / "help") if "/" in name}
    assert files_in(folder) == examples | {
        "shepard~.pd_linux", "shepard~-help.pd", "shepard~-meta.pd",
        "README.md", "CHANGELOG.md", "LICENSE", "shepard~-self-test.pd",
        *(f"docs/{name}" for name in files_in(ROOT / "docs"))}
    for path in [*folder.glob("*-help.pd"), *folder.glob("examples/*.pd")]:
        if path.stem != "installation":
            assert in_pd(path, "-send", "pd quit") == ""


@pytest.mark.parametrize("way", ["installed", "unzipped"])
def test_the_manuals_links_are_alive_and_the_self_test_passes(made, way):
    folder = made / way / "shepard~"
    assert dead_links(folder) == []
    assert self_test(["pd"], folder / SELF_TEST.name, made / way)[0] == 0


@pytest.mark.parametrize("name", [
    path.name for path in sorted(EXAMPLES.glob("*.pd"))
    if path.stem != "installation"])
def test_an_example_that_is_saved_elsewhere_still_opens(made, name, tmp_path):
    shutil.copy(EXAMPLES / name, tmp_path)
    assert in_pd(tmp_path / name, "-path", made / "installed",
                 "-send", "pd quit") == ""


@pytest.mark.slow
def test_the_source_package_builds_and_its_self_test_sees_a_fault(made):
    tree = made / "sources/shepard~"
    waveforms = tree / "src/engine/prepare/waveforms.c"
    waveforms.write_text(waveforms.read_text().replace(
        "return 1.0 / harmonic;", "return pow(harmonic, -1.1);"))
    make(tree, "CFLAGS=-O0")
    status, said = self_test(["pd"], tree / "help" / SELF_TEST.name, tree)
    assert status == 1 and {line.split(": ")[1] for line in said} == {
        "wrong wave", "FAIL"}


def test_the_external_needs_only_libc_and_libm_and_exports_one_name(made):
    binary = made / "installed/shepard~/shepard~.pd_linux"
    headers = subprocess.check_output(["objdump", "-p", binary], text=True)
    assert set(re.findall(r"NEEDED +lib(\w+)", headers)) <= {"c", "m"}
    names = subprocess.check_output(["nm", "-Dj", "--defined-only", binary])
    assert names.split() == [b"shepard_tilde_setup"]


def test_it_needs_none_of_the_globals_that_a_multi_instance_pd_lacks(made):
    binary = made / "installed/shepard~/shepard~.pd_linux"
    needed = subprocess.check_output(["nm", "-Duj", binary], text=True).split()
    assert "gensym" in needed
    assert [name for name in needed
            if re.match(r"s_|pd_this|pd_maininstance", name)] == []


def test_it_can_never_be_unloaded_under_its_worker_thread(made):
    binary = made / "installed/shepard~/shepard~.pd_linux"
    assert b"NODELETE" in subprocess.check_output(["readelf", "-d", binary])


def test_a_pd_with_no_undo_record_loads_it_and_keeps_a_take(made, tmp_path):
    """Purr Data is such a Pd. This one has had the function renamed."""
    pd = tmp_path / "pd"
    binary = Path(shutil.which("pd")).read_bytes()
    assert b"canvas_undo_get\0" in binary
    pd.write_bytes(binary.replace(b"canvas_undo_get\0", b"canvas_undo_gex\0"))
    pd.chmod(0o755)
    patch = Patch()
    patch.table("take", [0, 0.5, 0, -0.5] * 999)
    panel = patch.obj("shepard~/rise~")
    patch.obj("print", patch.obj("route changed", (panel, 1)))
    patch.send(0.1, "keep take", panel)
    take = patch.run(0.2, quiet=False, pd=[pd, "-path", made / "installed"],
                     external=made / "installed/shepard~")
    assert take.console == ["print: sound"]


@pytest.mark.parametrize("direction, rate", [
    ("rising", 0.5), ("falling", -0.5), ("static", 0)])
def test_the_demo_records_when_there_is_no_display(made, direction, rate):
    assert f"demo/{direction}.wav" in (made / "demo.log").read_text()
    sound = wav.read(made / f"demo/{direction}.wav")[0][0]
    assert measured_rate(sound) == approx(rate, abs=0.01)


@pytest.mark.slow
def test_the_demo_finds_a_builder_that_it_has_only_just_installed(tmp_path):
    tree = copy_of_project(tmp_path / "tree")
    finder = tree / "mk/external.mk"
    finder.write_text(finder.read_text().replace("/usr/share",
                                                 f"{tmp_path}/share"))
    install = f"sh -c 'mkdir {tmp_path}/share && " \
              f"cp -r /usr/share/pd-lib-builder {tmp_path}/share'"
    make(tree, "demo", f"need={install}", "optimization.flags=-O0")
    assert (tree / "build/demo/rising.wav").exists()


@pytest.mark.parametrize("compiler, suffix", [("cc", "c"), ("c++", "cpp")])
def test_the_docs_example_runs_against_the_installed_library(
        made, compiler, suffix, tmp_path):
    prefix = made / "staged/opt/s"
    flags = subprocess.check_output(
        ["pkg-config", "--cflags", "--libs", "shepard"], text=True,
        env=dict(os.environ, PKG_CONFIG_PATH=str(prefix / "lib/pkgconfig"),
                 PKG_CONFIG_SYSROOT_DIR=str(made / "staged")))
    page = (ROOT / "docs/library.md").read_text()
    example, prints = re.search(r"```c\n(.*?)```.*?prints `(.*?)`", page,
                                re.DOTALL).groups()
    (tmp_path / f"example.{suffix}").write_text(example)
    subprocess.run([compiler, "-Wall", "-Werror", f"example.{suffix}",
                    *flags.split()], cwd=tmp_path, check=True)
    printed = subprocess.check_output(tmp_path / "a.out", text=True)
    assert printed.strip() == prints
    assert subprocess.check_output([prefix / "bin/shepard_tone", "--version"])


@pytest.mark.parametrize("variable, words", [
    ("PDLIBBUILDER_DIR", "pd-lib-builder not found"),
    ("PDINCLUDEDIR", "m_pd.h not found")])
def test_a_missing_folder_is_named(variable, words, tmp_path):
    said = make(ROOT, "-n", f"{variable}={tmp_path}", check=False)
    assert f"{words} in {tmp_path}" in said and variable in said
