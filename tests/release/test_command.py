"""The release's command lines write the same sound, or are still refused."""
import pytest

from command import run
from release import COMMANDS, compare_files


@pytest.mark.parametrize("options", [
    "", "--falling --rate 2 --base 300 --octaves 5 --amp 0.5",
    "--static --note 60 --sample-rate 48000", "--rate=-1 --position 0.3",
    "--steps 12 --smooth 5 --rising", "--scale 0 4 7", "--scale 0,4,-5",
    "--scale '0, 2.5, 7'", "--interval 7 --envelope cosine",
    "--ch 4 --spread 0.5", "--loop", "--loop --falling --rate 0.37",
    "--loop --static", "--loop --steps 5 --ch 2", "--loop --interval 19.02"])
def test_it_writes_the_same_files(tmp_path, options):
    compare_files(tmp_path, options)


def test_it_writes_over_what_the_release_wrote(tmp_path):
    for command in reversed(COMMANDS):
        assert run(tmp_path, "--duration 0.1", command).returncode == 0


@pytest.mark.parametrize("options, status", [
    ("--help", 0), ("-h", 0), ("--version", 0), ("--rate 101", 2),
    ("--rising --falling", 2), ("--loop --scale 0 3", 2),
    ("--output missing/a.wav", 1)])
def test_its_exit_status_is_the_same(tmp_path, options, status):
    assert [run(tmp_path, options, command).returncode
            for command in COMMANDS] == [status, status]
