"""Made-up recordings, whose partials are known."""
import numpy as np

BELL = {0.5: 0.4, 1: 1, 1.19: 0.7, 1.506: 0.2, 2.01: 0.8, 2.74: 0.3,
        3.76: 0.1, 4.07: 0.25, 5.43: 0.04}  # level by ratio
STIFF_STRING = {h * np.sqrt(1 + 4e-4 * (h * h - 1)): 1 / h
                for h in range(1, 17)}


def note(hz, levels, seconds=1, fs=44100, decay=0, vibrato=0, glide=0):
    """`levels` is by ratio, or a list from the first harmonic up. `vibrato`
    is in cents. `glide` is in octaves a second, and passes `hz` half way."""
    if not isinstance(levels, dict):
        levels = dict(enumerate(levels, 1))
    time = np.arange(round(seconds * fs)) / fs
    octaves = vibrato / 1200 * np.sin(35 * time) + glide * (time - seconds / 2)
    turns = np.cumsum(hz * 2 ** octaves) / fs
    return np.exp(-decay * time) * sum(
        level * np.sin(2 * np.pi * ratio * turns + ratio ** 2)
        for ratio, level in levels.items() if hz * ratio < 0.45 * fs)


def from_two_microphones(hz, fundamental_db):
    """A stereo note, whose mix keeps that much of its fundamental."""
    left = note(hz, [0.3, 0.2, 0.1, 0.1], decay=2)
    kept = 10 ** (fundamental_db / 20)
    return [left, left + note(hz, [0.3 * 2 * (kept - 1)], decay=2)]


# The first three formants in Hz, as is typical of a man's voice.
VOWELS = {"a": (730, 1090, 2440), "e": (530, 1840, 2480),
          "i": (270, 2290, 3010), "o": (570, 840, 2410), "u": (300, 870, 2240)}


def vowel(name, hz=140, seconds=0.4, fs=44100, glide=0):
    """A saw's harmonics, under resonances that are 120 Hz wide."""
    harmonics = np.arange(1, 7000 // hz)
    s = 1j * hz * harmonics
    gains = np.prod([f * f / np.abs(s * s + 120 * s + f * f)
                     for f in VOWELS[name]], axis=0)
    return note(hz, gains / harmonics / 9, seconds, fs, glide=glide)


def coloured_noise(slope, frames=44100, seed=0):
    """Its power falls by `slope` dB an octave above bin 100."""
    bins = np.fft.rfft(np.random.default_rng(seed).normal(size=frames))
    gains = np.maximum(np.arange(len(bins)) / 100, 1) ** (-slope / 6.02)
    return np.fft.irfft(bins * gains)
