"""Today's examples have gained a panel. These two sound as before until it is
used."""
import pytest

from batch import ROOT
from release import RELEASE, assert_same_sound
from shipped import opened


@pytest.mark.parametrize("name, now, then, message", [
    ("keyboard", "^pd balance", "^pd balance", "; #notein 60 100 1"),
    ("installation", "^pd speakers", "^shepard~", "")])
def test_with_nothing_loaded_it_sounds_the_same(name, now, then, message):
    def play(tree, tap):
        patch = opened(tree / f"help/examples/{name}.pd", tap)
        patch.send(0.3, message)
        return patch.run(2.5, external=tree).sound

    assert_same_sound(play(ROOT, now), play(RELEASE, then))
