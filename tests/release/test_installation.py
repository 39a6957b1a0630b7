"""The settings that the installation stored are read whole."""
import pytest

from batch import ROOT
from osc import after_osc, complaints, restored
from release import RELEASE, assert_same_sound

pytestmark = pytest.mark.since("1.2.0")


@pytest.mark.parametrize("patch_of", [RELEASE, ROOT], ids=["copy", "today's"])
def test_the_settings_that_the_installation_left(patch_of, tmp_path):
    old = RELEASE / "help/examples/installation.pd"
    after_osc("shepard amp 0.5", "shepard rate 0.2", "shepard falling 1",
              "drift 0", "shepard base 150", path=old, home=tmp_path,
              external=RELEASE)
    now = after_osc(path=patch_of / "help/examples/installation.pd",
                    home=tmp_path)
    assert now.heard("base")[0][1] == [150] and complaints(now) == []
    assert_same_sound(now.sound, after_osc(path=old, home=tmp_path,
                                           external=RELEASE).sound)


@pytest.mark.since("1.5.0")
@pytest.mark.parametrize("patch_of", [RELEASE, ROOT], ids=["copy", "today's"])
def test_its_width_brightness_and_spread(patch_of, tmp_path):
    old = RELEASE / "help/examples/installation.pd"
    after_osc("shepard octaves 5", "shepard brightness 1", "shepard spread 1",
              path=old, home=tmp_path, external=RELEASE)
    then = after_osc(path=old, home=tmp_path, external=RELEASE)
    now = after_osc(path=patch_of / "help/examples/installation.pd",
                    home=tmp_path)
    assert "spread 1" in " ".join(restored(now)) and complaints(now) == []
    assert_same_sound(now.sound, then.sound)


def test_an_old_copy_is_not_changed_by_using_the_new_example(tmp_path):
    old = RELEASE / "help/examples/installation.pd"
    after_osc("shepard amp 0.5", "shepard rate 0.2", path=old, home=tmp_path,
              external=RELEASE)
    before = after_osc(path=old, home=tmp_path, external=RELEASE)
    after_osc("shepard amp 0.01", "shepard falling 1", home=tmp_path)
    assert_same_sound(after_osc(path=old, home=tmp_path).sound, before.sound)
