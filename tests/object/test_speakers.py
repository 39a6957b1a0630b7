"""The ring of speakers."""
import numpy as np
import pytest

import model
from batch import Patch, has_multichannel, record, sample_at
from engine import kernels
from measure import above_db, null_db, peak

RINGS = [2, 4, 5, 64]


@pytest.mark.parametrize("spread", [0.25, -1.5])
@pytest.mark.parametrize("speakers", RINGS)
def test_each_layer_is_at_its_place(speakers, spread):
    take = record(f"-ch {speakers} -spread {spread}", 1)
    wanted = model.ring(44100, speakers, spread)
    assert null_db(take.channels, wanted, low=200, high=8000) < -90
    assert peak(take.channels) <= 1


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("block", [1, 64])
def test_every_kernel_pans_other_intervals(kernel, block):
    take = record("-ch 3 -interval 7 -0.5", 1, kernel=kernel,
                  block=f"block~ {block}")
    wanted = model.ring(44100, 3, rate=-0.5, interval=7)
    assert null_db(take.channels, wanted, low=200, high=8000) < -100


def test_spread_glides():
    take = record("-ch 4 -smooth 200", 1, [(0.4, "spread 0.5")])
    spread = model.glide(44100, 0.25, 0.5, sample_at(0.4), 8820)
    wanted = model.ring(44100, 4, spread)
    assert null_db(take.channels, wanted, low=200, high=8000) < -90


@pytest.mark.parametrize("speakers", RINGS)
def test_layers_move_without_a_click(speakers):
    take = record(f"-ch {speakers} 1 220 3", 3)
    assert above_db(take.channels[::2].sum(axis=0), 6000) < -90


@pytest.mark.parametrize("speakers", RINGS)
def test_the_summed_power_is_steady(speakers):
    take = record(f"-ch {speakers}", 3, [(1.6, "spread 1")])
    window = np.hanning(11025) ** 2
    power = (take.channels ** 2).sum(axis=0).reshape(12, -1) @ window
    assert 10 * np.log10(power.max() / power.min()) < 0.2


def test_no_channel_passes_amp_with_every_layer_in_one_speaker():
    take = record("-ch 4 -spread 0 -amp 0.5 -interval 1 0 440 2", 0.5)
    assert 0.3 < peak(take.sound) <= 0.5 and not take.channels[1:].any()


def test_one_channel_is_the_plain_object():
    assert np.array_equal(record("-ch 1 -spread 2").sound, record().sound)


def test_mc_gives_the_same_samples_or_names_the_pd_it_needs():
    patch = Patch()
    tone = patch.obj("shepard~ -ch 5 -mc -steps 4")
    if not has_multichannel():
        console = "\n".join(patch.run(0.01, quiet=False).console)
        assert "-mc needs Pd 0.54" in console and "couldn't create" in console
        return
    split = patch.obj("snake~ out 5", tone)
    for channel in range(5):
        patch.tap((split, channel))
    patch.listen((tone, 1))
    take, separate = patch.run(1), record("-ch 5 -steps 4", 1)
    assert np.array_equal(take.channels, separate.channels)
    assert take.said and take.said == separate.said
