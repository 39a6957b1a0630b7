"""The patch with which a user proves a platform."""
import shutil

from batch import EXTERNAL, PD
from shipped import SELF_TEST, self_test


def test_it_passes():
    assert self_test(PD, SELF_TEST, EXTERNAL) == (
        0, ["shepard~-self-test: PASS"])


def test_it_fails_and_does_not_hang_if_the_external_is_missing(tmp_path):
    (tmp_path / "alone").mkdir()
    status, said = self_test(PD, shutil.copy(SELF_TEST, tmp_path / "alone"),
                             tmp_path)
    assert (status, said[-1]) == (1, "shepard~-self-test: FAIL")


def test_it_makes_no_sound():
    assert not {"dac~", "output~"} & set(
        SELF_TEST.read_text().replace(";", " ").split())
