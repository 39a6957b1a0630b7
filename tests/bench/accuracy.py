"""Prints the figures of docs/performance.md: the worst of each set of
recordings. The limits themselves are enforced by the tests."""
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

import model
import recordings
import rise
import wav
from batch import record
from command import render, run
from engine import Engine, excerpt_of, kernels, library, new_frozen, new_wave
from measure import (above_db, between_layers_db, db, level_at, null_db, peak,
                     rest_db, rms_db)
from model import ONE_LAYER, START_HZ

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


def wave_rests():
    for wave, hz in product(("saw", "square", "triangle"),
                            np.geomspace(55, 5000, 23)):
        sound = record(f"-wave {wave} {ONE_LAYER.format(hz)}", 0.7,
                       start=0.1).sound
        harmonics = hz * (1 + np.flatnonzero(model.harmonics(wave, 500)))
        yield rest_db(sound, harmonics[harmonics < 22050])


def sample_partials():
    """For each speed, the sound and the frequencies that it should hold."""
    counts = np.array([1300, 2900, 5400, 8100, 10700, 12900, 14400])
    loop = np.sin(2 * np.pi * np.outer(counts, np.arange(30011)) / 30011)
    slow = np.sin(2 * np.pi * np.outer([60, 130], np.arange(30011)) / 30011)
    for speed in np.geomspace(1 / 16, 64, 47):
        sound = record(ONE_LAYER.format(1000), 2,
                       [(0, f"sample a {float(np.float32(1000 / speed))!r}")],
                       tables={"a": loop.sum(axis=0) + slow.sum(axis=0)},
                       start=0.1).sound
        yield sound, np.r_[60, 130, counts] / 30011 * 44100 * speed


def sample_rests():
    return (rest_db(sound, hz[hz < 22050]) for sound, hz in sample_partials())


def sample_flatness():
    for sound, hz in sample_partials():
        yield np.ptp(db([level_at(sound, f) for f in hz[hz <= 16000]]))


def sample_gaps():
    for count, rate in product((100, 1000, 3001, 4500), (0.5, -0.5)):
        loop = np.sin(2 * np.pi * count * np.arange(10007) / 10007)
        sound = record(f"-position 0 {rate}", 4, [(0, "sample a")],
                       tables={"a": loop}).sound
        yield between_layers_db(sound, count / 10007 * 44100, rate)


def levels():
    """The power of all channels, against the default tone's."""
    def level(flags="", message="rising", **tables):
        take = record(flags, 8, [(0, message)], tables=tables)
        return rms_db(np.linalg.norm(take.channels, axis=0))

    plain = level()
    print(f"\n{'the default tone':18}{plain:6.1f} dB RMS")
    for flags in ("-wave saw", "-wave square", "-wave triangle", "-ch 2",
                  "-envelope cosine", "-interval 7"):
        print(f"{flags:18}{level(flags) - plain:6.1f} dB")
    for path in (recordings.VOICE, recordings.BELL):
        found = level("", "sample a", a=recordings.read(path))
        print(f"{path.name:18}{found - plain:6.1f} dB")
    for octaves in (1, 2, 2.5, 3, 4):
        parts = record(f"0.125 440 {octaves}", 8).sound.reshape(32, -1)
        swing = np.ptp([rms_db(part * np.hanning(11025)) for part in parts])
        print(f"octaves {octaves:<4} swings{swing:5.2f} dB")


def rise_of(path):
    """Rise and swing, from the command; then RMS and peak at `level even`,
    from the engine. A row for --freeze, and one for --sample."""
    points, rows = recordings.read(path, "remix", "-"), []
    for option in ("freeze", "sample"):
        with tempfile.TemporaryDirectory() as folder:
            run(folder, f"--{option} {path} --rate {rise.RATE} --no-page "
                f"--duration {rise.SECONDS}", check=True)
            sound = wav.read(Path(folder) / "shepard_tone.wav")[0][0].copy()
        tone = Engine(44100)
        tone.set(rate=rise.RATE)
        library().shepard_set_level(tone.handle, 1)
        if option == "freeze":
            wave = new_frozen(excerpt_of(points))
            library().shepard_set_wave(tone.handle, wave)
        else:
            wave = new_wave(points)
            tone.set_sample(wave, 44100)
        even = tone.play(len(sound))
        rows.append([rise.rise(sound), rise.swing(sound), rms_db(even),
                     peak(even)])
        tone.free()
        library().shepard_wave_free(wave)
    return rows


def rises():
    for title, paths in {
            "sonic-pi-samples": sorted(recordings.SONIC_PI.glob("*.flac")),
            "voice.wav": [recordings.VOICE],
            "bell.aiff": [recordings.BELL]}.items():
        with ProcessPoolExecutor() as pool:
            found = np.array(list(pool.map(rise_of, paths))).transpose(1, 2, 0)
        print(f"\n{title}")
        for name, (up, swing, level, top) in zip(("freeze", "sample"), found):
            print(f"  {name}: {((up >= 0.8) & (swing <= 2)).sum()} of "
                  f"{len(paths)} rise steadily; median rise "
                  f"{np.median(up):.2f} (least {up.min():.2f}), swing "
                  f"{np.median(swing):.1f} dB (most {swing.max():.1f})\n"
                  f"    at level even {level.min():.1f} to {level.max():.1f} "
                  f"dB RMS (median {np.median(level):.1f}), "
                  f"highest peak {top.max():.2f}", flush=True)


if __name__ == "__main__":
    rises()
    print()
    for figure in (nulls, gaps, jumps_in_gain, other_changes, shortfalls,
                   seams, wave_rests, sample_rests, sample_flatness,
                   sample_gaps):
        print(f"{figure.__name__:16}{max(figure()):8.2f} dB", flush=True)
    levels()
