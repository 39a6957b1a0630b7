"""What only Pd 0.54 and later can do."""
import model
from batch import Patch
from measure import null_db


def test_a_multichannel_input_gives_its_first_channel():
    patch = Patch()
    tone = patch.obj("shepard~")
    source = patch.obj("snake~ in 2", patch.obj("sig~ 300"))
    patch.connect(patch.obj("sig~ 900"), (source, 1))
    patch.connect(source, (tone, 1))
    patch.tap(tone)
    assert null_db(patch.run(2).sound, model.tone(88200, base=300)) < -110
