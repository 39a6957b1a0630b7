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
    """Pd keeps a little for each patch that it has opened, so the measure is
    the same run with no freezes. The smallest thing to lose is 128 KiB."""
    def heap(freezes):
        patch = busy_patch(tmp_path, freezes)
        patch.msg("; pd open voices.pd $1", patch.obj(
            "pdcontrol", patch.msg("dir", patch.obj("r reopen"))))
        ends = np.cumsum(np.random.default_rng(0).uniform(0.05, 0.3, TIMES))
        close = MESSAGES["close"] * (ending == "delete")
        for seconds in ends:
            patch.send(seconds, MESSAGES[ending] + close
                       + "; reopen bang" * int(seconds < ends[-1]))
        patch.send(ends[-1] + 2, "; pd quit")

        def run(env):
            with Stage(patch, tmp_path, env) as stage:
                assert (stage.pd.wait(300), stage.lines()) == (0, [])
        return memory.measure(run).heap_at_exit
    assert heap(True) < heap(False) + (64 << 10)
