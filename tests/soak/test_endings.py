"""Every way to end, at a hundred moments, while objects freeze."""
import os

import numpy as np
import pytest

import memory
from stage import ENDINGS, MESSAGES, Stage, busy_patch, end_while_freezing

TIMES = 10 if os.environ.get("SOAK") == "short" else 100


@pytest.mark.parametrize("ending", ENDINGS)
def test_it_never_hangs_or_crashes(ending, tmp_path):
    for seconds in np.random.default_rng(0).uniform(0.03, 0.4, TIMES):
        end_while_freezing(ending, seconds, tmp_path)


@pytest.mark.parametrize("ending", ["close", "delete"])
def test_it_leaks_nothing(ending, tmp_path):
    def heap(times):
        patch = busy_patch(tmp_path)
        patch.msg("; pd open voices.pd $1", patch.obj(
            "pdcontrol", patch.msg("dir", patch.obj("r reopen"))))
        ends = np.cumsum(np.random.default_rng(0).uniform(0.05, 0.3, TIMES))
        for i, seconds in enumerate(ends):
            sink = patch.obj(f"spigot {int(i < times)}", patch.at(seconds))
            patch.msg(MESSAGES[ending] + ("; pd-voices.pd menuclose 1" * (
                ending == "delete")) + "; reopen bang" * (i < times - 1), sink)
        patch.send(ends[times - 1] + 1, "; pd quit")

        def run(env):
            with Stage(patch, tmp_path, env) as stage:
                assert (stage.pd.wait(300), stage.lines()) == (0, [])
        return memory.measure(run).heap_at_exit
    # A job that was lost would be 512 KiB, and a wave 1 MiB.
    assert heap(TIMES) < heap(1) + (256 << 10)
