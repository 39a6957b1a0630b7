"""Moves the clock of a batch Pd, with libfaketime."""
import os
from datetime import datetime
from pathlib import Path


def clock_at(patch, folder, zone, times):
    """From each of the patch's seconds on, the clock stands at that time in
    UTC. Returns the environment for Pd."""
    for i, (seconds, time) in enumerate(times.items()):
        stamp = datetime.fromisoformat(f"{time}+00:00").timestamp()
        name = folder / (f"time-{i}" if seconds else "time")
        name.write_text(f"{stamp:.0f}\n")
        if seconds:
            patch.obj("file copy", patch.msg(f"list {name} {folder}/time",
                                             patch.at(seconds)))
    library, = Path("/usr/lib").glob("*/faketime/libfaketime.so.1")
    return dict(os.environ, LD_PRELOAD=str(library), TZ=zone,
                FAKETIME_TIMESTAMP_FILE=str(folder / "time"),
                FAKETIME_FMT="%s", FAKETIME_NO_CACHE="1",
                NO_FAKE_STAT="1", DONT_FAKE_MONOTONIC="1")
