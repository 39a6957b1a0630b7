"""[shepard~] in Debian's libpd 0.55, loaded as an external and linked in."""
import re
import shutil
import subprocess
import zipfile

import numpy as np
import pytest

import model
import recordings
from batch import ROOT, Patch
from measure import level_at, measured_rate, null_db, partials

LIBPD = ROOT / "build/cache/libpd/usr"
LIBRARIES = LIBPD / "lib/x86_64-linux-gnu"
HEADERS = [f"-I{LIBPD}/include/pd",
           f"-I{ROOT}/build/cache/pd-0.55/usr/include/pd"]
pytestmark = pytest.mark.xdist_group("libpd")


@pytest.fixture(scope="module")
def objects(tmp_path_factory):
    """Compiled with the line that the docs give."""
    folder = tmp_path_factory.mktemp("objects")
    for name in ("src", "shepard~"):
        (folder / name).symlink_to(ROOT / name)
    page = (ROOT / "docs/hosts.md").read_text()
    line, = (line for line in page.splitlines() if line.startswith("cc -c"))
    subprocess.run(" ".join([line.replace("-I$PD/src", ""), *HEADERS]),
                   shell=True, cwd=folder, check=True)
    return list(folder.glob("*.o"))


@pytest.fixture(scope="module", params=["loaded", "linked in"])
def host(request, objects, tmp_path_factory):
    program = tmp_path_factory.mktemp("host") / "host"
    how = {"loaded": [f'-DEXTERNAL_FOLDER="{ROOT}"', f"-L{LIBRARIES}", "-lpd",
                      f"-Wl,-rpath,{LIBRARIES}"],
           "linked in": ["-DLINKED_IN", *objects, LIBRARIES / "libpd.a"]}
    subprocess.run(["cc", *HEADERS, ROOT / "tests/platforms/host.c",
                    *how[request.param], "-lm", "-o", program], check=True)
    return program


def played(host, arguments, folder):
    patch = Patch()
    patch.obj("dac~", patch.obj(f"shepard~ {arguments}"))
    return run(host, patch, folder)


def run(host, patch, folder):
    (folder / "main.pd").write_text(patch.text())
    done = subprocess.run([host, folder], capture_output=True, check=True)
    assert re.fullmatch(rb"pd 0\.55\.\d+\n", done.stderr)
    return np.frombuffer(done.stdout, np.float32).reshape(-1, 2).T


def test_it_plays_the_model(host, tmp_path):
    sound = played(host, "", tmp_path)[0]
    assert null_db(sound, model.tone(len(sound))) < -110


def test_mc_fills_both_channels(host, tmp_path):
    channels = played(host, "-ch 2 -mc", tmp_path)
    assert null_db(channels, model.ring(channels.shape[1], 2), low=200,
                   high=8000) < -90


def test_it_plays_a_wave(host, tmp_path):
    sound = played(host, "-wave saw " + model.ONE_LAYER.format(500), tmp_path)
    assert level_at(sound[0], 500) / level_at(sound[0], 1500) == pytest.approx(
        3, rel=0.02)


def test_a_saved_panel_plays_from_the_files_that_the_docs_list(tmp_path):
    package, = ROOT.glob("build/*Linux-amd64-32*.dek")
    page = (ROOT / "docs/hosts.md").read_text()
    table = re.search(r"## What to ship(.*?)\n## ", page, re.DOTALL)[1]
    with zipfile.ZipFile(package) as archive:
        for name in re.findall(r"`([\w~-]+\.pd\w*)`", table):
            archive.extract(f"shepard~/{name}", tmp_path / "app")
    shutil.copy(recordings.VOICE, tmp_path)
    patch = Patch()
    panel = patch.obj("shepard~/rise~ 0.25")
    patch.lines.append("#A saved sound /gone/voice.wav 0")
    speakers = patch.obj("shepard~/speakers~")
    patch.lines.append("#A saved 2 1 1 0 0 120")
    patch.connect((panel, 2), speakers)
    subprocess.run(
        ["cc", *HEADERS, ROOT / "tests/platforms/host.c", f"-L{LIBRARIES}",
         f'-DEXTERNAL_FOLDER="{tmp_path}/app"', f"-Wl,-rpath,{LIBRARIES}",
         "-lpd", "-o", tmp_path / "host"], check=True)
    sound = run(tmp_path / "host", patch, tmp_path)[0]
    assert measured_rate(sound) == pytest.approx(0.25, abs=0.02)
    assert len(partials(sound[-8192:], floor_db=-40)[0]) > 10


def test_its_names_cannot_clash_with_an_apps(objects):
    names = subprocess.check_output(["nm", "-gj", "--defined-only", *objects],
                                    text=True).split()
    assert "shepard_tilde_setup" in names
    assert [name for name in names if not name.startswith("shep")] == []


def test_the_objects_link_into_a_plug_in(objects, tmp_path):
    subprocess.run(["cc", "-shared", *objects, "-o", tmp_path / "plug-in.so"],
                   check=True)


def test_a_sample_sent_before_the_audio_starts_is_in_tune_with_its_rate(
        host, tmp_path):
    """Until then Pd says 48000, as docs/hosts.md warns."""
    def pitch(rate):
        patch = Patch()
        patch.obj("table a 100")
        message = patch.msg(f"sample a 440 0 {rate}", start := patch.obj(
            "t b b", patch.obj("loadbang")))
        patch.msg("; a 0 1 1 1", (start, 1))
        patch.obj("dac~", patch.obj(f"shepard~ {model.ONE_LAYER.format(440)}",
                                    message))
        return partials(run(host, patch, tmp_path)[0])[0][0]
    assert [pitch(44100), pitch(0)] == pytest.approx([441, 480], abs=0.1)


def test_it_freezes_on_its_own_thread(host, tmp_path):
    patch = Patch()
    patch.obj("table a 64")
    tone = patch.obj(f"shepard~ {model.ONE_LAYER.format(440)}")
    patch.obj("dac~", tone)
    patch.msg("; a sinesum 64 1 0 1", start := patch.obj("loadbang"))
    patch.connect(patch.msg("freeze a", patch.obj("delay 100", start)), tone)
    sound = run(host, patch, tmp_path)[0]
    assert level_at(sound[:8000], 1320) < 1e-4 < level_at(sound[11000:], 1320)
