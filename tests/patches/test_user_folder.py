"""Where the examples write."""
import pytest

from batch import PD, Patch
from shipped import EXAMPLES, opened


def place(home, message="name a.txt", **options):
    patch = Patch()
    file = patch.obj("shepard~/user-file")
    patch.obj("print", file)
    patch.send(0.01, message, file)
    return patch.run(0.05, quiet=False, pd=[*PD, "-path", EXAMPLES], home=home,
                     **options).console


@pytest.mark.parametrize("there, chosen", [
    (["Documents"], "Documents/shepard"), (["Dokumente"], "shepard-files"),
    (["Documents", "shepard-files"], "shepard-files"),
    (["Documents/shepard", "shepard-files"], "Documents/shepard")])
def test_it_makes_no_second_folder_of_documents(tmp_path, there, chosen):
    for name in there:
        (tmp_path / name).mkdir(parents=True)
    assert place(tmp_path) == [f"print: symbol {tmp_path}/{chosen}/a.txt"]
    assert (tmp_path / chosen).is_dir()
    assert (tmp_path / "Documents").exists() == ("Documents" in there[0])


def test_with_no_home_it_writes_beside_the_patch(tmp_path):
    line, = place(tmp_path / "missing")
    assert line.endswith("/shepard-files/a.txt")
    assert not any(tmp_path.iterdir())


def test_a_folder_beside_the_patch_goes_on_being_used(tmp_path):
    """Release 1.5.0 wrote there on Windows, if the user's name was not
    ASCII."""
    (tmp_path / "Documents/shepard").mkdir(parents=True)
    line, = place(tmp_path, beside={"shepard-files/old": ""})
    assert line.endswith("/shepard-files/a.txt")


def test_the_search_for_a_free_name_has_an_end(tmp_path):
    (tmp_path / "shepard-files").mkdir()
    for number in range(1, 1001):
        (tmp_path / f"shepard-files/a-{number}.txt").touch()
    line, = place(tmp_path, "new a .txt")
    assert "a thousand" in line


def test_with_no_place_at_all_each_try_is_one_error(tmp_path):
    for name in ("Documents", "shepard-files"):
        (tmp_path / name).touch()
    patch = opened("own-voice.pd")
    for seconds in (0.1, 0.2):
        patch.send(seconds, "bang", patch.obj("s $0-copy"))
    blocked = (EXAMPLES / "shepard~/user-file.pd").read_text().replace(
        r"\$1shepard-files", r"\$1test.pd/x")
    said = patch.run(0.3, quiet=False, home=tmp_path,
                     beside={"shepard~/user-file": blocked}).console
    ours = [line for line in said if "failed to create" not in line]
    assert len(ours) == 2 and "no folder can be made" in ours[0]
