"""Screenshots of [shepard~/view] in real Pd. It needs an X display, such as
xvfb-run gives."""
import itertools
import subprocess
import time

import numpy as np
import pytest
from pytest import approx

from batch import PD, Patch
from shipped import EXAMPLES
from stage import Stage

WIDTH, HEIGHT = 360, 160  # of a view
BACKING, BELL = (252, 252, 252), (224, 224, 224)
TONES = list(itertools.product(["gauss", "cosine", "array humps"], [12, 7],
                               [0.5, -0.5]))
# Each tone passes a wrap in this time, but no layer leaves the picture's
# middle.
SECONDS = 2.1


def screenshot():
    ppm = subprocess.check_output(["import", "-window", "root", "-depth", "8",
                                   "ppm:-"], timeout=30)
    width, height = map(int, ppm.split(maxsplit=3)[1:3])
    return np.frombuffer(ppm[-3 * width * height:], np.uint8).reshape(
        height, width, 3)


def settled_screenshot():
    """On a busy machine the GUI lags behind Pd."""
    last = screenshot()
    for _ in range(50):
        time.sleep(0.3)
        now, before = screenshot(), last
        if np.array_equal(now, before):
            return now
        last = now
    pytest.fail("the picture never stood still")


class Picture:
    """One view's pixels. Its axis has 257 quarter tones, and 20 Hz is the
    seventh."""

    def __init__(self, pixels):
        self.pixels = pixels
        self.axis = np.argmax((pixels[5:-5] < 9).all(axis=2).sum(axis=1)) + 5

    def column(self, hz):
        x = round((24 * np.log2(hz / 20) + 6) / 257 * WIDTH)
        return self.pixels[3:self.axis, x][::-1]

    def colour(self, hz):
        return tuple(self.column(hz)[1])

    def gain(self, hz, colour):
        return (self.column(hz) == colour).all(axis=1).sum() / self.axis * 1.06


def views_in(screen):
    backing = (screen == BACKING).all(axis=2)
    top = np.argmax(backing.sum(axis=1) > WIDTH) - 3
    left = np.argmax(backing.sum(axis=0) > HEIGHT) - 1
    return [Picture(screen[top + i // 3 * 170:, left + i % 3 * 370:]
                    [:HEIGHT, :WIDTH]) for i in range(len(TONES))]


def gallery(folder):
    """A window of twelve views, which lies under Pd's other windows."""
    lines = ["#N canvas 0 600 1200 720 12"]
    for i in range(len(TONES)):
        lines += [f"#X obj {10 + i % 3 * 370} {10 + i // 3 * 170} "
                  "shepard~/view",
                  f"#X obj {10 + i % 3 * 370} {i // 3 * 170 - 10} r from-{i}",
                  f"#X obj {10 + i % 3 * 370} {170 + i // 3 * 170} s to-{i}",
                  f"#X connect {3 * i + 1} 0 {3 * i} 0",
                  f"#X connect {3 * i} 0 {3 * i + 2} 0"]
    (folder / "gallery.pd").write_text("".join(f"{line};\n" for line in lines))


def tones(folder):
    """The tones play for SECONDS, stop, and print their status. They do so
    again once the file `again` is there."""
    patch = Patch()
    patch.table("humps", [0, 1, 0.3, 0.8, 0])
    for i, (envelope, interval, rate) in enumerate(TONES):
        tone = patch.obj(f"shepard~ -interval {interval} {rate} 600 7",
                         patch.obj(f"r to-{i}"))
        patch.obj(f"s from-{i}", (tone, 1))
        gate = patch.obj("spigot", (tone, 1))
        patch.connect(patch.obj("r print"), (gate, 1))
        patch.obj(f"print tone{i}", gate)
        patch.send(0, f"envelope {envelope}", tone)
    patch.send(0, f"; pd open gallery.pd {folder}")
    play = patch.obj(f"delay {1000 * SECONDS}", patch.at(0))
    asks = "".join(f"; to-{i} status bell" for i in range(len(TONES)))
    patch.msg("; pd dsp 0", play)
    patch.obj("print stopped", patch.msg(f"bang; print 1{asks}; print 0",
                                         patch.obj("delay 700", play)))
    poll = patch.obj("metro 50", patch.at(0))
    found = patch.obj("select 1", patch.obj("file isfile", patch.msg(
        f"symbol {folder}/again", poll)))
    patch.connect(patch.msg("stop; pd dsp 1", found), poll)
    patch.connect(found, play)
    return patch


def status(stage, i):
    words = [line.split()[1:] for line in stage.lines(f"tone{i}:")]
    return {name: np.array(values, float) for name, *values in words}


@pytest.fixture(scope="module")
def looks(tmp_path_factory):
    """For each tone, its picture and its status, at two times."""
    folder = tmp_path_factory.mktemp("views")
    gallery(folder)
    seen = []
    with Stage(tones(folder), folder, pd=[*PD, "-path", EXAMPLES],
               gui=True) as stage:
        for count in (1, 2):
            stage.wait_until(lambda: len(stage.lines("tone11: bell")) == count)
            seen.append([(picture, status(stage, i)) for i, picture
                         in enumerate(views_in(settled_screenshot()))])
            (folder / "again").touch()
        assert stage.lines("error") == []
    return dict(zip(TONES, zip(*seen)))


@pytest.mark.parametrize("tone", TONES, ids=str)
def test_the_bars_and_the_bell_are_those_of_status(looks, tone):
    for picture, said in looks[tone]:
        loud = said["gains"] > 0.05
        assert loud.sum() >= 5
        for hz, gain in zip(said["freqs"][loud], said["gains"][loud]):
            assert picture.colour(hz) not in (BACKING, BELL)
            assert picture.gain(hz, picture.colour(hz)) == approx(gain,
                                                                  abs=0.025)
        between = said["freqs"][:-1] * 2 ** (tone[1] / 24)
        assert [picture.gain(hz, BELL) for hz in between] == approx(np.interp(
            24 * np.log2(between / 20), np.arange(246), said["bell"]),
            abs=0.04)


@pytest.mark.parametrize("tone", TONES, ids=str)
def test_a_layer_keeps_its_colour_across_a_wrap(looks, tone):
    (before, said), (after, _) = looks[tone]
    hz = said["freqs"][abs(np.log2(said["freqs"] / 600)) < 1.5]
    colours = [before.colour(each) for each in hz]
    assert len(set(colours)) == len(hz) >= 3
    assert [after.colour(each * 2 ** (tone[2] * SECONDS))
            for each in hz] == colours
