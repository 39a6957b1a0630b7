"""`status bell`, and what [shepard~/view] asks of a tone. Its pictures are
tested in tests/screen."""
import numpy as np
import pytest
from pytest import approx

import model
from batch import PD, Patch, record
from shipped import EXAMPLES

BELL_HZ = 20 * 2 ** (np.arange(246) / 24)
SHOW, HIDE = "; pd-test vis 1, map 1", "; pd-test map 0, vis 0"


@pytest.mark.parametrize("message, shape", [
    ("envelope gauss", lambda d: model.gauss(d, 4)),
    ("envelope cosine", lambda d: np.cos(np.pi * d / 4) ** 2),
    ("envelope array ramp", lambda d: (d / 4 + 0.5) * 24 / 23)])
def test_the_bell_is_the_envelope_and_passes_through_the_layers(message,
                                                                shape):
    take = record("-brightness 1 -interval 7 0.3 300 4", 0.3,
                  [(0.1, message), (0.2, "status bell")],
                  tables={"ramp": [0, 1]})
    bell, hz, gains = (np.array(take.heard(name)[0][1])
                       for name in ("bell", "freqs", "gains"))
    d = np.log2(BELL_HZ / 600)
    assert bell[abs(d) < 1.8] == approx(shape(d[abs(d) < 1.8]), abs=0.01)
    assert np.interp(np.log(hz), np.log(BELL_HZ), bell) == approx(gains,
                                                                  abs=0.03)


def test_asking_changes_no_sample_and_a_plain_status_has_no_bell():
    glide = (0, "base 900 200")
    take = record("", 0.3, [glide, (0.1, "status bell"), (0.2, "status")])
    assert (len(take.heard("gains")), len(take.heard("bell"))) == (2, 1)
    assert np.array_equal(take.sound, record("", 0.3, [glide]).sound)


def viewed(tone, outlet=1):
    patch = Patch()
    view = patch.obj("shepard~/view")
    patch.listen(patch.msg("asked", view))
    if tone:
        patch.connect((patch.obj(tone, view), outlet), view)
    patch.send(1, SHOW)
    patch.send(2, HIDE)
    return patch.run(3, pd=[*PD, "-path", EXAMPLES])


@pytest.mark.parametrize("tone, outlet", [
    (None, 0), ("shepard~", 1), ("shepard~ -amp 0", 1), ("shepard~ 1 1 1", 1),
    ("shepard~ -interval 1 100 440 32", 1), ("shepard~/rise~", 1),
    ("shepard~ -envelope cosine -interval 48 3 440 1", 1),
    ("shepard~ -layer 0 4", 3)])
def test_it_asks_only_while_it_is_open_and_stays_quiet(tone, outlet):
    times = [at / 44100 for at, _ in viewed(tone, outlet).heard("asked")]
    assert len(times) == approx(20, abs=1)
    assert 0.99 < min(times) and max(times) < 2.01
