"""Save gives the user a copy of an installed example, in their own folder."""
import shutil

import pytest

from batch import PD, Patch
from shipped import EXAMPLES, opened

PROTECTED = [path for path in sorted(EXAMPLES.rglob("*.pd"))
             if " shepard~/protect" in path.read_text()]


@pytest.fixture
def installed(tmp_path):
    """An example knows that it is installed by the self-test above it."""
    folder = shutil.copytree(EXAMPLES, tmp_path / "package/examples")
    for place in (folder.parent, folder / "shepard~"):
        (place / "shepard~-self-test.pd").touch()
    return folder


def tell(path, home, title, message):
    """Sends the patch of that title a message, and returns the console."""
    hands = Patch()
    hands.send(0.01, f"; pd-{title} {message}")
    console = hands.run(0.02, quiet=False, home=home,
                        pd=[*PD, "-open", path]).console
    return [line for line in console if not line.startswith("saved to")]


def copy_in(folder, path):
    copy = folder / path.relative_to(EXAMPLES)
    copy.write_text(opened(path).text())
    return copy


def test_every_example_that_holds_the_users_work_is_protected():
    holders = {path for path in EXAMPLES.rglob("*.pd") if any(
        box.startswith(("shepard~/rise~", "shepard~/load"))
        and path.read_text().count(f" {box};")
        for box in opened(path).boxes)}
    assert EXAMPLES / "own-sound.pd" in holders
    assert holders <= set(PROTECTED)
    assert len(PROTECTED) >= 10


@pytest.mark.parametrize("path", PROTECTED, ids=lambda path: path.stem)
def test_it_is_untitled_under_its_own_name_and_save_leaves_it(path, installed,
                                                              tmp_path):
    copy = copy_in(installed, path)
    before = copy.read_text()
    assert tell(copy, tmp_path, f"PDUNTITLED-{path.stem}", "menusave") == []
    assert copy.read_text() == before


@pytest.mark.parametrize("folder", ["Documents", ""])
def test_save_starts_in_the_users_folder_and_our_boxes_are_still_found(
        folder, installed, tmp_path):
    """The dialog starts in the patch's folder, which [pdcontrol] tells."""
    home = tmp_path / "home"
    (home / folder).mkdir(parents=True)
    patch = opened("own-sound.pd")
    patch.obj("print", patch.obj("pdcontrol", patch.msg(
        "dir", patch.obj("loadbang"))))
    (installed / "own-sound.pd").write_text(patch.text())
    said, = tell(installed / "own-sound.pd", home, "PDUNTITLED-own-sound",
                 "obj 0 0 shepard~/hush~")
    assert said.rstrip("/") == f"print: symbol {home / folder}"


def test_a_copy_that_was_saved_beside_the_examples_keeps_its_name(installed,
                                                                  tmp_path):
    tell(installed / "own-sound.pd", tmp_path, "PDUNTITLED-own-sound",
         f"savetofile mine.pd {installed}")
    mine = installed / "mine.pd"
    assert tell(mine, tmp_path, "mine.pd", "text 0 0 my words, menusave") == []
    assert "my words" in mine.read_text()


def test_a_copy_that_was_moved_elsewhere_keeps_its_name(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "mine")
    assert tell(tmp_path / "mine/own-sound.pd", tmp_path, "own-sound.pd",
                "menusave") == []
