"""The installation, started as start-at-boot would, in real time, on a sound
card of our own making."""
import os
import re
import shlex
import subprocess
import sys
import threading
import time

import pytest

from batch import ROOT
from shipped import EXAMPLES, OSC, install_into, with_port


@pytest.fixture
def card(tmp_path):
    """Starts the service's command. Gives the card's plug and its log."""
    subprocess.run(["cc", "-shared", "-fPIC", "-o", tmp_path / "card.so",
                    ROOT / "tests/support/card.c", "-lasound"], check=True)
    (tmp_path / "alsa.conf").write_text(
        f'pcm_type.card {{ lib "{tmp_path}/card.so" }}\n'
        "pcm.card { @args [ A ] @args.A.type string type card }\n")
    (tmp_path / "installation.pd").write_text(
        (EXAMPLES / "installation.pd").read_text().replace(
            OSC, with_port()[OSC]))
    install_into(tmp_path)
    unit = subprocess.check_output(
        [EXAMPLES / "start-at-boot", "--show", "--card", "card:0",
         tmp_path / "installation.pd"], text=True,
        env=dict(os.environ, HOME=str(tmp_path), SUDO_USER=""))
    command = shlex.split(re.search(
        "ExecStart=(.*)", unit.replace("\\\n", ""))[1])
    command.insert(-1, "-nrt")
    plug, log = tmp_path / "plug", tmp_path / "log"
    log.touch()
    service = subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=dict(
            os.environ, HOME=str(tmp_path), CARD_PLUG=str(plug), PATIENCE="2",
            CARD_LOG=str(log), ALSA_CONFIG_PATH=str(tmp_path / "alsa.conf")))
    yield plug, log, service
    service.terminate()
    assert service.wait(10) == 0


def sounds(log, seconds):
    size, deadline = log.stat().st_size, time.time() + seconds
    while log.stat().st_size < size + 100 and time.time() < deadline:
        time.sleep(0.05)
    return log.stat().st_size >= size + 100


@pytest.mark.slow
def test_the_sound_returns_if_the_card_comes_late_or_goes_for_a_while(card):
    plug, log, service = card
    assert any("starting it again" in line for line in service.stdout)
    threading.Thread(target=service.stdout.read, daemon=True).start()
    for fault in ("stalls", "writes fail", "error"):
        plug.write_text(fault)
        assert sounds(log, 30)
        plug.unlink()
        time.sleep(0.5)
        assert not sounds(log, 1)
    plug.write_text("stalls")
    assert sounds(log, 30)


def test_a_lost_card_is_seen_in_any_language(tmp_path):
    """The stand-in for Pd words its error as the C library does."""
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1",
                    tmp_path / "de_DE"], check=True)
    (tmp_path / "pd").write_text(
        f"#!{sys.executable}\nimport errno, locale, os, time\n"
        "locale.setlocale(locale.LC_ALL, '')\n"
        "print('read error', ascii(os.strerror(errno.ENODEV)), flush=True)\n"
        "time.sleep(float(os.environ['STAY']))\n")
    (tmp_path / "pd").chmod(0o755)
    env = dict(os.environ, LOCPATH=str(tmp_path), LC_ALL="de_DE", STAY="0")
    assert b"Kein" in subprocess.check_output(tmp_path / "pd", env=env)
    with subprocess.Popen([EXAMPLES / "keep-playing", tmp_path / "pd"],
                          stdout=subprocess.PIPE, env=env | {"STAY": "30"}
                          ) as service:
        said = [service.stdout.readline() for _ in range(2)]
        service.terminate()
    assert b"No such device" in said[0] and b"starting it again" in said[1]
