"""docs/raspberry-pi.md, rehearsed. Each test leaves the guest playing for the
next."""
import re
import shutil
import tarfile
import time

import numpy as np
import pytest

from batch import ROOT
from guest import FS, Guest
from piece import Visit, stairwell

SECONDS = 12  # of sound that are compared
PIECE = "stairs/stairs.pd"
SETTINGS = "stairs/stairs-settings.txt"


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gallery")
    (folder / "laptop").mkdir()
    stairwell(folder / "laptop", folder / "laptop/stairs", "10:00 18:00")
    package, = ROOT.glob("build/*(Linux-amd64-32).dek")
    with tarfile.open(folder / "luggage.tar", "w") as luggage:
        luggage.add(folder / "laptop/stairs", "stairs")
        luggage.add(package, package.name)
    guest = Guest(folder, folder / "luggage.tar")
    guest.boot()
    guest.run("sudo cat /dev/vdb | tar -x")
    yield guest
    guest.cut_power()


def at_the_desk(guest):
    """The piece's first two speakers, with the guest's settings."""
    desk = guest.folder / "desk/stairs"
    shutil.copytree(guest.folder / "laptop/stairs", desk, dirs_exist_ok=True)
    (desk / "stairs-settings.txt").write_text(guest.run(f"cat {SETTINGS}"))
    visit = Visit(desk / "stairs.pd", desk, speakers=2, fs=FS)
    visit.send(0, "; to-hours hours all 0:00 24:00")
    return visit.run(SECONDS + 2).channels


def spectra(sound):
    frames = np.lib.stride_tricks.sliding_window_view(sound, 4096, 1)
    return np.abs(np.fft.rfft(frames[:, ::2048] * np.hanning(4096)))[..., :700]


def from_onset(sound):
    loud = np.flatnonzero(np.abs(sound).max(axis=0, initial=0) > 1e-3)
    return sound[:, loud[0] if len(loud) else sound.shape[1]:]


def wait_for(condition):
    deadline = time.time() + 600
    while not condition():
        assert time.time() < deadline
        time.sleep(0.2)


def assert_it_plays_the_piece(guest):
    """Spectra are compared, since a live freeze may come a little later."""
    frames = SECONDS * FS
    wait_for(lambda: from_onset(guest.played()).shape[1] > frames)
    got, wanted = (spectra(from_onset(sound)[:, :frames]).ravel()
                   for sound in (guest.played(), at_the_desk(guest)))
    likeness = np.corrcoef(got, wanted)[0, 1]
    level_db = 20 * np.log10(np.linalg.norm(got) / np.linalg.norm(wanted))
    print(f"likeness {likeness:.4f}, level {level_db:+.2f} dB")
    assert likeness > 0.95 and abs(level_db) < 1


def journal(guest):
    return guest.run("journalctl -b -u shepard -o cat")


def pd_process(guest):
    return int(guest.run("pgrep -ox pd"))


def test_the_pages_commands_install_it(guest):
    page = (ROOT / "docs/raspberry-pi.md").read_text()
    for command in re.search("```sh\n(.*?)```", page, re.S)[1].splitlines():
        said = guest.run(command)
    assert "6 speakers on plughw:" in said and "only the first 2" in said
    assert_it_plays_the_piece(guest)
    assert "the piece sounds" in journal(guest)


@pytest.mark.parametrize("cut, changing_for", enumerate([0, 1.5, 0, 4, 20]))
def test_it_comes_back_after_a_power_cut(guest, cut, changing_for):
    """Commands alternate between two rates, and some are written."""
    old = guest.run(f"cat {SETTINGS}").splitlines()
    rates = [f"0.{cut + 4}", f"-0.{cut + 4}"]
    port, = re.findall(r"shepard~/osc (\d+)",
                       (guest.folder / "laptop" / PIECE).read_text())
    if changing_for:
        guest.run(f"(while :; do for rate in {' '.join(rates)}; do oscsend "
                  f"127.0.0.1 {port} /shepard/rate f $rate; sleep 0.4; done; "
                  "done &)")
        guest.run(f"sleep {changing_for}")
    guest.cut_power()
    guest.boot()
    assert_it_plays_the_piece(guest)
    new = guest.run(f"cat {SETTINGS}").splitlines()
    others = [line for line in old if not line.startswith("rate")]
    print("it has the", "old" if new == old else "new", "settings")
    assert new in [old, *([*others, f"rate {rate};"] for rate in rates)]
    assert new != old or changing_for < 20


def test_it_is_not_restarted_in_ten_minutes_or_by_a_leap_of_the_clock(guest):
    """At boot, the first try may have come before the card was found."""
    process, before = pd_process(guest), journal(guest)
    guest.run("sleep 600; sudo date -s tomorrow; sleep 15")
    assert pd_process(guest) == process and journal(guest) == before
    assert np.abs(guest.played()[:, -5 * FS:]).max() > 0.01


def test_the_sound_returns_within_15_s_of_the_card(guest):
    lines = len(journal(guest).splitlines())
    guest.pull_card()
    guest.run("sleep 60")
    assert len(journal(guest).splitlines()) < lines + 10
    guest.card.write_bytes(b"")
    guest.plug_card()
    assert_it_plays_the_piece(guest)
    times = guest.run("journalctl -b -o short-monotonic")
    back, sounds = (
        float(re.findall(rf"\[ *([\d.]+)\].*{words}", times)[-1])
        for words in ("new full-speed USB device", "the piece sounds"))
    print(f"the journal said that it sounds after {sounds - back:.1f} s")
    assert 0 < sounds - back < 15


@pytest.mark.parametrize("path, words", [
    (PIECE, "the patch /home/pi/stairs/stairs.pd is missing"),
    (".local/lib/pd/extra/shepard~", "the external shepard~ is missing"),
    ("stairs/my voice.wav", "the recording my voice.wav is missing")],
    ids=["patch", "external", "recording"])
def test_what_is_missing_is_named_and_refused(guest, path, words):
    guest.run(f"mv '{path}' away && sudo systemctl restart shepard")
    wait_for(lambda: words in journal(guest))
    wait_for(lambda: "running" not in guest.run(
        "systemctl show -p SubState shepard"))
    assert words in guest.run(f"bash stairs/start-at-boot {PIECE}", status=1)
    guest.run(f"mv away '{path}'")


def test_it_plays_from_an_awkward_path_but_not_at_night(guest):
    folder = "'100% $HOME café'"
    guest.run(f"mv stairs {folder}")
    guest.run(f"(cd {folder} && sudo bash start-at-boot *.pd)")
    wait_for(lambda: journal(guest).endswith("the piece sounds\n"))
    guest.cut_power()
    guest.boot("2027-03-04T03:00:00")
    wait_for(lambda: "the piece is muted" in journal(guest))
    guest.run("sleep 5")
    assert guest.played().size and not guest.played().any()
    guest.run(f"bash {folder}/start-at-boot --remove")
    guest.run("pgrep -x pd", status=1)
