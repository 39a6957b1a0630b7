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
from batch import record
from colour import colour, colour_error, known
from command import render
from engine import kernels
from measure import (above_db, between_layers_db, db, level_at, null_db, peak,
                     rest_db, rms_db)
from model import ONE_LAYER, START_HZ
from voice import impurity_db, praat_pitch_hz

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


WAYS = {"freeze -formants": "freeze -formants -rate {} a",
        "freeze": "freeze -rate {} a", "sample": "sample a 440 0 {}"}


def played(path, message):
    """The sound at the object's outlet, and the colour that it should have."""
    points, fs = recordings.read(path, "remix", "-"), recordings.rate(path)
    take = record(f"-level even {rise.RATE}", rise.SECONDS,
                  [(0, message.format(fs))], tables={"a": points})
    for _, (onset, _) in take.heard("frozen"):
        points = points[int(onset):][:8192]
    return take.sound, colour(points, fs)


def figures_of(path):
    """A row for each way."""
    takes = (played(path, message) for message in WAYS.values())
    return [[colour_error(colour(sound), wanted), rise.rise(sound),
             rise.swing(sound), rms_db(sound), peak(sound)]
            for sound, wanted in takes]


def rises(title, paths):
    with ProcessPoolExecutor() as pool:
        found = np.array(list(pool.map(figures_of, paths))).transpose(1, 2, 0)
    print(f"\n{title}, {len(paths)} in all")
    for name, (error, up, swing, level, top) in zip(WAYS, found):
        print(f"  {name}: {((up >= 0.8) & (swing <= 2)).sum()} rise steadily\n"
              f"    colour error: median {np.median(error):.1f} dB, "
              f"{(error <= 4).sum()} within 4\n"
              f"    rise: median {np.median(up):.2f}, least {up.min():.2f}\n"
              f"    swing: median {np.median(swing):.1f} dB, most "
              f"{swing.max():.1f}, {(swing <= 3).sum()} within 3\n"
              f"    at level even: {level.min():.1f} to {level.max():.1f} dB "
              f"RMS, highest peak {top.max():.2f}", flush=True)


SPEAKERS = [[recordings.KLETTRES / f"{language}/alpha/{vowel}.ogg"
             for vowel in "aeiou"] for language in ("de", "es", "it", "ru")]


def impurity_of(path):
    with tempfile.TemporaryDirectory() as folder:
        sound, = render(Path(folder), [
            "--freeze", path, *"--formants --static --position 0 --octaves 4 "
            "--base 466 --duration 2".split()])
    return impurity_db(sound)


def impurity():
    paths = [path for language in "de en es fr hu it lt ru".split() for path in
             sorted((recordings.KLETTRES / language).glob("syllab/*"))[:10]]
    found = np.array([impurity_of(path) for path in paths])
    print(f"\nsyllables, {len(paths)} in all\n"
          f"  impurity: median {np.median(found):.0f} dB, "
          f"{(found < -20).sum()} under -20, {(found < -30).sum()} under -30",
          flush=True)


def register_of(path, options):
    """Octaves from the speaker's pitch to that of the rise."""
    with tempfile.TemporaryDirectory() as folder:
        render(Path(folder), ["--freeze", path, "--formants", "--rate", "0.1",
                              "--duration", "10", *options])
        heard_hz = praat_pitch_hz(Path(folder) / "shepard_tone.wav")
    return np.log2(max(heard_hz, 1) / praat_pitch_hz(path))


def register():
    for options in ([], ["--own-pitch"]):
        found = np.array([register_of(path, options)
                          for path in sum(SPEAKERS, [])])
        print(f"  register {' '.join(options) or 'by default'}: median "
              f"{np.median(found):+.2f} octaves, "
              f"{(abs(found) <= 0.5).sum()} within half an octave", flush=True)


def vowels():
    rises("vowels", sum(SPEAKERS, []))
    for name, message in WAYS.items():
        shares = []
        for paths in SPEAKERS:
            sounds, colours = zip(*(played(path, message) for path in paths))
            shares += [known(sound, own, colours)
                       for own, sound in enumerate(sounds)]
        print(f"  {name}: known {np.mean(shares):.0%}", flush=True)


if __name__ == "__main__":
    vowels()
    register()
    impurity()
    rises("sonic-pi-samples", sorted(recordings.SONIC_PI.glob("*.flac")))
    print()
    for figure in (nulls, gaps, jumps_in_gain, other_changes, shortfalls,
                   seams, wave_rests, sample_rests, sample_flatness,
                   sample_gaps):
        print(f"{figure.__name__:16}{max(figure()):8.2f} dB", flush=True)
    levels()
