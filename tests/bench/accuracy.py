"""Prints the figures of docs/performance.md: the worst of each set of
recordings. The limits themselves are enforced by the tests."""
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

import model
from batch import record
from command import render
from engine import kernels
from measure import above_db, between_layers_db, db, null_db, peak
from model import START_HZ

RATES = (0.5, -0.5, 0)


def nulls():
    for rate, octaves, fs in product(RATES, (7, 8, 10, 12),
                                     (44100, 48000, 96000)):
        wanted = model.tone(2 * fs, rate=rate, octaves=octaves, fs=fs)
        for kernel in kernels():
            take = record(f"{rate} 440 {octaves}", fs=fs, kernel=kernel)
            yield null_db(take.sound, wanted, fs)


def gaps():
    for rate, octaves in product(RATES, (4, 8, 12)):
        sound = record(f"{rate} 440 {octaves}", 9).sound
        yield between_layers_db(sound, START_HZ, rate)


def jumps_in_gain():
    for message in ("octaves 4", "octaves 12", "amp 0.1"):
        sound = record(messages=[(1, message)]).sound
        yield between_layers_db(sound, START_HZ, 0.5, above=3000)


def other_changes():
    for message in ("base 440", "rate -4", "note 61", "steps 12",
                    "interval 7", "envelope cosine"):
        yield above_db(record("0.5 220 3", 2, [(1, message)]).sound, 6000)


def shortfalls():
    for base, octaves, i in product((200, 440, 600), (4, 8, 12), range(48)):
        take = record(f"-position {(i + 0.3) / 48} 0 {base} {octaves}")
        yield -db(peak(take.sound))


def seams():
    for rate in RATES:
        with tempfile.TemporaryDirectory() as folder:
            sound, = render(Path(folder), f"--loop --rate {rate}")
        yield between_layers_db(np.tile(sound, 2), START_HZ, rate)


if __name__ == "__main__":
    for figure in (nulls, gaps, jumps_in_gain, other_changes, shortfalls,
                   seams):
        print(f"{figure.__name__:16}{max(figure()):8.2f} dB", flush=True)
