"""Does it rise? Two measures of SECONDS of a tone at RATE, base 440, 8 octaves
and 44.1 kHz."""
import numpy as np

from measure import db

FS, SECONDS, RATE = 44100, 20, 0.1
FRAME, HOP, AN_OCTAVE = 8192, FS // 10, 96
LATER, HIGHER = 25, AN_OCTAVE // 4  # 2.5 s, and a quarter of an octave


def picture(sound):
    """Bands of 1/96 octave from 300 to 4800 Hz, each against the mean of the
    octave around it; a row for every 0.1 s."""
    frames = np.lib.stride_tricks.sliding_window_view(sound, FRAME)[::HOP]
    power = np.abs(np.fft.rfft(frames * np.hanning(FRAME))) ** 2
    half = AN_OCTAVE // 2
    edges = 300 * 2 ** (np.arange(-half, 4 * AN_OCTAVE + half + 1) / AN_OCTAVE)
    # A low band is narrower than a bin, so a bin is shared among those that
    # it lies across.
    places = edges * FRAME / FS + 0.5
    whole = places.astype(int)
    below = power.cumsum(axis=1)[:, whole - 1] + (places % 1) * power[:, whole]
    bands = np.sqrt(np.maximum(np.diff(below), 0))
    sums = np.pad(bands.cumsum(axis=1), ((0, 0), (1, 0)))
    means = (sums[:, AN_OCTAVE:-1] - sums[:, :-AN_OCTAVE - 1]) / AN_OCTAVE
    return bands[:, half:-half] / (means + 1e-30) - 1


def rise(sound):
    """How like itself the picture is, later and higher."""
    bands = picture(sound)
    return np.corrcoef(bands[:-LATER, :-HIGHER].ravel(),
                       bands[LATER:, HIGHER:].ravel())[0, 1]


def loudness(sound):
    """The RMS over 400 ms in dB, every 10 ms."""
    energy = np.cumsum(np.square(sound, dtype=float))[::FS // 100]
    return db(np.sqrt((energy[40:] - energy[:-40]) / (0.4 * FS)))


def swing(sound):
    return np.ptp(loudness(sound))


def rises_steadily(sound):
    return rise(sound) >= 0.8 and swing(sound) <= 2
