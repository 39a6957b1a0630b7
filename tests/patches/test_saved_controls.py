"""What [shepard~/controls] has learned is kept with the patch."""
import pytest

from batch import Patch
from controller import BOTH_WAYS, address, cc, fine
from session import Session

LESSONS = {"rate": cc(20, BOTH_WAYS["sign"], 2),
           "spread": fine(7, range(5000, 6000, 300), -1),
           "base": address(r"/a\;b/é", [10, 30])}
PLAYED = [*cc(20, [65], 2), *fine(7, [12286, 12287, 12288], -1),
          r"; user-a /a\;b/é 20"]


def users_patch(folder):
    patch = Patch()
    for name in "ab":
        box = patch.obj("shepard~/controls", patch.obj(f"r user-{name}"))
        panel = patch.obj("shepard~/rise~", box)
        patch.connect((panel, 3), (box, 1))
        patch.obj(f"print {name}", (panel, 3))
    folder.mkdir()
    (folder / "piece.pd").write_text(patch.text())
    return folder / "piece.pd"


def teach(session):
    """It takes six seconds."""
    for i, (setting, moves) in enumerate(LESSONS.items()):
        session.send(0.1 + 2 * i, f"; user-a learn {setting}")
        for j, move in enumerate(moves):
            session.send(0.2 + 2 * i + j / 50,
                         move if move[0] == ";" else f"; user-a {move}")
    session.send(6, "; user-a range base 100 400; user-a glide base 300")


def play(session, start):
    for i, message in enumerate(PLAYED):
        session.send(start + i / 100 + (i == len(PLAYED) - 1) / 10, message)
    return session.run(start + 1).console


def test_it_comes_back_after_saving_and_the_other_box_is_untouched(tmp_path):
    path = users_patch(tmp_path / "a")
    session = Session(path, tmp_path, output=None)
    teach(session)
    session.send(6.5, "; pd-piece.pd menusave")
    assert session.run(7).console == []
    said = play(Session(path, tmp_path, output=None), 1)
    assert said == ["a: rate 0.078125 50", "a: spread 0.750046 50",
                    "a: base 200 300"]


def test_a_copy_of_the_box_has_it_too(tmp_path):
    """Duplicating is copying and pasting, with no need of a GUI."""
    session = Session(users_patch(tmp_path / "a"), tmp_path, output=None)
    teach(session)
    session.send(6.5, "; pd-piece.pd vis 1, map 1, selectall, duplicate")
    said = play(session, 8)
    assert len(said) == 6 and said[::2] == said[1::2]


@pytest.mark.parametrize("seconds, message, asks", [
    (0.1, "range rate 0 1", True), (0.1, "forget rate", True),
    (0.1, "glide amp 9", True), (0.1, "learn rate, /x 0, /x 1", True),
    (0, "range rate 0 1", False), (0.1, "learn rate, learn rate", False),
    (0.1, "/x 3", False)])
def test_pd_asks_before_a_change_is_lost(tmp_path, seconds, message, asks):
    """With no window to ask in, Pd keeps the patch open."""
    path = users_patch(tmp_path / "a")
    session = Session(path, tmp_path, output=None)
    session.send(seconds, f"; user-a {message}")
    session.send(2, "; pd-piece.pd menuclose 0")
    session.send(2.1, "; user-a wobble")
    error, = session.run(2.2).console
    assert ("shepard~/controls" in error) == asks
