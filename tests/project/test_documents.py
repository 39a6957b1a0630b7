"""The reference, the help patch and the code agree."""
import ctypes
import re

import pytest

from batch import ROOT, record
from engine import library
from pages import dead_links
from saving import Saving


class Info(ctypes.Structure):
    _fields_ = [("name", ctypes.c_char_p), ("meaning", ctypes.c_char_p),
                ("low", ctypes.c_double), ("high", ctypes.c_double),
                ("initial", ctypes.c_double)]


def settings():
    info = library().shepard_info
    info.restype = ctypes.POINTER(Info)
    return [info(i).contents for i in range(99) if info(i)]


def messages():
    """Every message that the object's code looks for."""
    source = (ROOT / "shepard~/message/message.c").read_text()
    return {*re.findall(r'\{"([\w-]+)", \.', source),
            *(setting.name.decode() for setting in settings())}


def reference():
    """What the first table row that begins with each word says."""
    page = (ROOT / "docs/reference.md").read_text()
    rows = re.findall(r"^\| `([\w-]+)[^`]*` \|(.*)", page, re.MULTILINE)
    return dict(reversed(rows))


def help_patch():
    """The same, of the two columns of [pd reference]."""
    text = (ROOT / "help/shepard~-help.pd").read_text()
    text = re.search(r" reference 0;(.*) pd reference;", text, re.DOTALL)[1]
    row = r"#X text 110 \d+ (.*?), f \d+;\s#X text 290 \d+ (.*?)(?<!\\);"
    return {name.split()[0]: meaning
            for names, meaning in re.findall(row, text.replace("\n", " "))
            for name in names.split(r"\,")}


@pytest.mark.parametrize("document", [reference, help_patch])
def test_every_message_and_flag_is_there(document):
    assert messages() | {"-ch", "-mc", "-layer", "cycle", "step",
                         "frozen", "looped"} <= set(document())


@pytest.mark.parametrize("document", [reference, help_patch])
def test_every_range_and_default_is_the_codes(document):
    for setting in settings():
        said = document()[setting.name.decode()]
        if setting.high < 1e9:
            numbers = re.search(r"(\S+) to (\d+)\W+(?:default )?([\d.]+)",
                                said)
            assert [float(number) for number in numbers.groups()] == [
                setting.low, setting.high, setting.initial]


def test_the_error_for_an_unknown_message_lists_the_known_ones():
    error, = record("", 0.01, [(0, "wobble")], quiet=False).console
    assert set(error.split("expected ")[1].split(", ")) == messages()


@pytest.mark.parametrize("name, heading", [
    ("rise~", "The panel"), ("build-up~", "The build-up"),
    ("speakers~", "The speakers")])
def test_an_abstractions_error_lists_the_messages_that_its_docs_do(
        tmp_path, name, heading):
    error, = Saving(tmp_path, f"shepard~/{name}").send(0, "wobble").run(
        0.01).console
    own = set(error.split("expected ")[1].split(", ")) - messages()
    page = (ROOT / "docs/abstractions.md").read_text()
    table = re.search(rf"## {heading}\n.*?(\| message .*?)\n\n", page, re.S)[1]
    listed = {word for row in table.splitlines()
              for word in re.findall(r"`([\w-]+)", row.split("|")[1])}
    assert own == listed - messages()
    help_text = (ROOT / f"abstractions/{name}-help.pd").read_text()
    assert own <= set(re.findall(r"[\w-]+", " ".join(
        re.findall(r"#X (?:text 110|msg) .*", help_text))))


def test_links_between_the_pages_lead_somewhere():
    assert dead_links(ROOT) == []
