"""The scripts of the release workflow. gh and deken are stand-ins."""
import os
import subprocess
import zipfile

import pytest

from batch import ROOT

PLATFORMS = ["Linux-amd64-32", "Linux-arm64-32", "Darwin-amd64-32",
             "Darwin-arm64-32", "Windows-amd64-32", "Sources"]
SECRETS = {"DEKEN_USERNAME": "me", "DEKEN_PASSWORD": "secret"}


def program(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def publish(folder, tag, platforms=PLATFORMS, **secrets):
    """Also gives the words of each call of gh and deken."""
    calls = folder / "calls"
    calls.touch()
    program(folder / "deken", f'echo deken "$@" >>{calls}')
    program(folder / "gh", f'[ "$2" != view ] || exec grep -q create {calls}\n'
                           f'echo gh "$@" >>{calls}')
    (folder / "shepard~[v1.4.0](Sources).dek").touch()
    for platform in platforms:
        (folder / f"shepard~[v1.5.0]({platform}).dek").touch()
    done = subprocess.run(
        ["scripts/publish", tag, "1.5.0", folder], cwd=ROOT, text=True,
        capture_output=True,
        env={"PATH": f"{folder}:{os.environ['PATH']}", **secrets})
    return done, [line.split() for line in calls.read_text().splitlines()]


def test_a_tag_publishes_plain_zips_and_uploads_to_deken(tmp_path):
    done, (release, upload) = publish(tmp_path, "v1.5.0", **SECRETS)
    assert done.returncode == 0
    assert release[:4] == ["gh", "release", "create", "v1.5.0"]
    assert {os.path.basename(word) for word in release[-6:]} == {
        f"shepard-1.5.0-{name.removesuffix('-32')}.zip" for name in PLATFORMS}
    assert upload[:2] == ["deken", "upload"] and len(upload) == 8


def test_a_second_run_only_uploads_to_deken(tmp_path):
    for _ in range(2):
        done, calls = publish(tmp_path, "v1.5.0", **SECRETS)
    assert done.returncode == 0
    assert [call[0] for call in calls] == ["gh", "deken", "deken"]


def test_with_no_secrets_it_skips_deken_and_says_so(tmp_path):
    done, calls = publish(tmp_path, "1.5.0", DEKEN_USERNAME="")
    assert done.returncode == 0 and "deken is skipped" in done.stdout
    assert [call[0] for call in calls] == ["gh"]


@pytest.mark.parametrize("tag, platforms, words", [
    ("v1.5.1", PLATFORMS, "the source's version is 1.5.0"),
    ("v1.5.0", PLATFORMS[1:], "no package for Linux-amd64-32")])
def test_otherwise_nothing_is_published(tmp_path, tag, platforms, words):
    done, calls = publish(tmp_path, tag, platforms, **SECRETS)
    assert done.returncode == 1 and words in done.stderr and calls == []


@pytest.mark.parametrize("pd, passes", [
    ("echo shepard~-self-test: PASS", True), ("exit 0", False),
    ("echo shepard~-self-test: FAIL; exit 1", False), ("exec sleep 9", False)],
    ids=["passes", "says nothing", "fails", "hangs"])
def test_only_a_package_that_passes_is_kept(tmp_path, pd, passes):
    package = tmp_path / "shepard~[v1](A).dek"
    with zipfile.ZipFile(package, "w") as archive:
        archive.writestr("shepard~/shepard~-self-test.pd", "")
    for ending in (".txt", ".sha256"):
        (tmp_path / (package.name + ending)).touch()
    done = subprocess.run(
        [ROOT / "scripts/try-package", program(tmp_path / "pd", pd), package,
         tmp_path / "tested"], env=dict(os.environ, SECONDS_ALLOWED="1"))
    assert (done.returncode == 0) == passes == (tmp_path / "tested").exists()
