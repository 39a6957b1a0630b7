"""[shepard~/osc]"""
import errno
import re
import socket
import struct

import pytest

from batch import PD, ROOT, Patch, record
from osc import bundle, packet, send_osc
from shipped import EXAMPLES, OSC, free_port, opened
from stage import Stage


def console_after(*messages):
    patch = Patch(shipped=EXAMPLES / "new.pd", text="#N canvas 0 0 9 9 12;\n")
    box = patch.obj(f"shepard~/osc {free_port()}")
    patch.obj("print panel", box)
    patch.obj("print controls", (box, 1))
    for i, message in enumerate(messages):
        send_osc(patch, 0.1 + i / 100, message)
    return patch.run(0.3, quiet=False).console


@pytest.mark.parametrize("message, line", [
    ("shepard rate -0.5 200", "panel: rate -0.5 200"),
    ("shepard wave saw", "panel: wave saw"),
    ("shepard 0.3", "panel: 0.3"),
    ("shepard formants T", "panel: formants 1"),
    ("abc 2.5", "controls: /abc 2.5"), ("ab 2.5", "controls: /ab 2.5"),
    ("north door distance 1 2", "controls: /north/door/distance 1 2"),
    ("shepards rate 1", "controls: /shepards/rate 1"),
    ("motion F", "controls: /motion 0"), ("ping", "controls: /ping"),
    (struct.pack(">12s4si", b"/1/fader2", b",i", 7), "controls: /1/fader2 7"),
    (struct.pack(">4s4s4s", b"/x", b",s", b"far"), "controls: /x far"),
    (struct.pack(">4s4sd", b"/x", b",d", 1), "controls: /x"),
    (bundle() + struct.pack(">i", len(bundle("x 3"))) + bundle("x 3"),
     "controls: /x 3"),
    (bundle("x 3"), "controls: /x 3")], ids=lambda each: str(each)[:30])
def test_commands_go_left_and_other_addresses_right(message, line):
    assert console_after(message) == [line]


@pytest.mark.parametrize("address", [
    "status", "open", "export", "keep", "record", "hide-rate", "make-loop",
    "save-loop", "make-loop-for-panel", "resend", "hide-save", "tell",
    "position-for-panel"])
def test_it_cannot_ask_or_read_or_write_or_record(address):
    error, = console_after(f"shepard {address}")
    assert error.startswith(f"error: shepard~/osc: /shepard/{address} is no")


def test_an_address_with_no_slash_reaches_neither_outlet():
    said = console_after(struct.pack(">8s4s8s", b"forget", b",s", b"rate"))
    assert all(line.startswith("error: ") for line in said)


def test_it_reaches_every_other_message_of_the_object():
    error, = record("", 0.01, [(0, "wobble")], quiet=False).console
    known = set(error.split("expected ")[1].split(", "))
    gate = (ROOT / "abstractions/parts/settings-gate.pd").read_text()
    allowed = re.search(r"#A set (.*)", gate)[1].split()
    assert known - set(allowed) == {"status", "make-loop"}


@pytest.mark.parametrize("shares", [0, 1], ids=["a program", "another Pd"])
def test_a_port_that_is_in_use_is_told_and_the_piece_plays_on(shares):
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, shares)
        other.bind(("127.0.0.1", 0))
        port = other.getsockname()[1]
        take = opened("installation.pd", "/rise~", port).run(1, quiet=False)
    error, = take.console
    assert f"port {port} is in use" in error and take.sound.any()


def is_taken(address, port):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        try:
            probe.bind((address, port))
        except OSError as error:
            return error.errno == errno.EADDRINUSE
    return False


@pytest.mark.parametrize("switch", [0, 1])
def test_it_answers_only_this_computer_until_its_switch_is_on(switch,
                                                              tmp_path):
    """Batch Pd reads no sockets, so this one runs in real time. If it listens
    on every address, it holds 127.0.0.2 as well."""
    patch, port = Patch(), free_port()
    box = patch.obj(OSC.replace("9000", str(port)))
    patch.lines += ["#A saved 1"] * switch
    patch.obj("print panel", box)
    patch.obj("print started", patch.at(0.01))
    with (Stage(patch, tmp_path, pd=[*PD, "-path", EXAMPLES]) as stage,
          socket.socket(type=socket.SOCK_DGRAM) as sender):
        stage.wait_until(lambda: stage.lines("started"))
        sender.sendto(packet("shepard rate -0.25"), ("127.0.0.1", port))
        stage.wait_until(lambda: stage.lines("panel: rate -0.25"))
        assert is_taken("127.0.0.2", port) == switch
