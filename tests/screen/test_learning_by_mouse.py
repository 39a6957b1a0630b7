"""A click on "learn" and a move, in real Pd with its window. OSC comes from
liblo's oscsend. MIDI goes in where Pd's driver would give it."""
import socket
import subprocess
import time

import pytest

from batch import PD, Patch
from controller import BOTH_WAYS, cc, fine
from shipped import EXAMPLES, free_port
from stage import Stage

MENU = 30  # the height of a window's menu bar
ROWS = "rate base octaves brightness amp ensemble moment spread".split()


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    folder, osc, midi = tmp_path_factory.mktemp("desk"), *(
        free_port() for _ in range(2))
    (folder / "desk.pd").write_text(
        "#N canvas 0 600 600 600 12;\n"  # It lies under Pd's console.
        f"#X obj 20 10 shepard~/osc {osc};\n"
        "#X obj 20 70 shepard~/controls;\n#X obj 20 270 shepard~/rise~;\n"
        "#X obj 460 520 print panel;\n#X connect 0 1 1 0;\n"
        "#X connect 1 0 2 0;\n#X connect 2 3 1 1;\n#X connect 2 3 3 0;\n")
    patch = Patch()
    patch.send(0, f"; pd open desk.pd {folder}")
    port = patch.obj("netreceive -u")
    patch.send(0, f"listen {midi} 127.0.0.1", port)
    names = "#ctlin #notein #bendin #touchin"
    route = patch.obj(f"route {names}", port)
    for i, name in enumerate(names.split()):
        patch.obj(f"s {name}", (route, i))
    with (Stage(patch, folder, pd=[*PD, "-path", EXAMPLES], gui=True) as stage,
          socket.socket(type=socket.SOCK_DGRAM) as cable):
        window = subprocess.check_output(
            ["xdotool", "search", "--sync", "--onlyvisible", "--name",
             "desk.pd"], text=True, timeout=60).split()[-1]
        time.sleep(1)

        def move(message):
            if message[0] == "/":
                subprocess.run(["oscsend", "127.0.0.1", str(osc),
                                *message.split()], check=True)
            else:
                cable.sendto(f"{message[2:]};\n".encode(), ("127.0.0.1", midi))
            time.sleep(0.01)

        yield stage, window, move
        assert stage.lines("error") == []


@pytest.mark.parametrize("row, lesson, played, wanted", [
    ("rate", cc(1, BOTH_WAYS["knob"]), cc(1, range(60, 80)), 15 / 63),
    ("base", fine(2, range(900, 2000, 200)), fine(2, range(9000, 11000, 200)),
     55 * 32 ** (10800 / 16383)),
    ("octaves", cc(20, BOTH_WAYS["twos"]), cc(20, [127]), 2 + 6 * 42 / 128),
    ("brightness", cc(21, BOTH_WAYS["offset"]), cc(21, [65]), 6 / 128),
    ("amp", cc(22, BOTH_WAYS["sign"]), cc(22, [65]), (127 / 128) ** 2),
    ("ensemble", ["; #notein 60 9 1", "; #notein 60 0 1"],
     ["; #notein 60 9 1"], 40),
    ("spread", ["; #bendin 9000 1", "; #bendin 8192 1"], ["; #bendin 0 1"], 0),
    ("rate", ["; #touchin 9 1", "; #touchin 0 1"], ["; #touchin 127 1"], 1),
    ("octaves", cc(64, BOTH_WAYS["pedal"]), cc(64, [127]), 8),
    ("brightness", ["/door i 20", "/door f 220"], ["/door f 70"], -1.5)],
    ids=["knob", "14 bits", "1 and 127", "65 and 63", "1 and 65", "key",
         "bend", "pressure", "pedal", "sensor"])
def test_a_click_and_a_move(desk, row, lesson, played, wanted):
    stage, window, move = desk
    y = MENU + 70 + 29 + 20 * ROWS.index(row)
    subprocess.run(["xdotool", "mousemove", "--window", window, "31", str(y),
                    "sleep", "0.1", "click", "1", "sleep", "0.3"], check=True)
    for message in lesson:
        move(message)
    time.sleep(1.2)
    for message in played:
        move(message)
    stage.wait_until(lambda: any(
        float(line.split()[2]) == pytest.approx(wanted, rel=1e-4)
        for line in stage.lines(f"panel: {row} ")[-1:]))
