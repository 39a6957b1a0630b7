"""Measurements of recorded sound."""
import functools

import numpy as np

FRAME = 8192
HOP = 1024


def db(ratio):
    return 20 * np.log10(np.maximum(ratio, 1e-300))


@functools.lru_cache(16)
def kaiser(length):
    return np.kaiser(length, 20)


def spectrum(x, size=None):
    """Complex amplitudes: a sine of level 1 on a bin gives 1."""
    window = kaiser(x.shape[-1])
    return np.fft.rfft(x * window, size) * 2 / window.sum()


def null_db(recorded, model, fs=44100, low=60, high=11000):
    """What is left of the recording after one fitted gain of the model."""
    hz = np.fft.rfftfreq(recorded.shape[-1], 1 / fs)
    band = (hz >= low) & (hz <= high)
    got = spectrum(recorded)[..., band]
    wanted = spectrum(model)[..., band]
    gain = np.vdot(wanted, got).real / np.vdot(wanted, wanted).real
    assert gain > 0, "silent or upside down"
    return db(np.linalg.norm(got - gain * wanted) / np.linalg.norm(got))


def misfit_db(recorded, model):
    """The same, of all samples alike, and so of attacks and ends too."""
    got, wanted = np.ravel(recorded), np.ravel(model)
    gain = got @ wanted / (wanted @ wanted)
    assert gain > 0, "silent or upside down"
    return db(np.linalg.norm(got - gain * wanted) / np.linalg.norm(got))


def highs_db(x, hz, fs=44100):
    """The peak of what lies above `hz`, against the peak of it all. Unlike
    above_db(), it does not spread a short click over a long frame."""
    time = np.arange(-127, 128)
    low_pass = np.sinc(2 * hz / fs * time) * np.kaiser(255, 12)
    lows = np.convolve(x, low_pass / low_pass.sum(), "valid")
    return db(peak(x[127:-127] - lows) / peak(x))


def frame_levels(x):
    frames = np.lib.stride_tricks.sliding_window_view(x, FRAME)[::HOP]
    levels = np.abs(spectrum(frames))
    assert levels.max(axis=1).min() > 1e-6, "a frame is silent"
    return levels / levels.max(axis=1, keepdims=True)


def between_layers_db(x, layer_hz, rate=0, fs=44100, above=200, interval=12):
    """The worst bin over 0.35 octave from every layer, in the worst frame.

    One layer is at `layer_hz` at the first sample.
    """
    levels = frame_levels(x)
    hz = np.fft.rfftfreq(FRAME, 1 / fs)
    seconds = (np.arange(len(levels)) * HOP + FRAME / 2) / fs
    spacing = interval / 12
    pitch = np.log2(hz[hz > above] / layer_hz) - rate * seconds[:, None]
    distance = np.abs((pitch + spacing / 2) % spacing - spacing / 2)
    return db(levels[:, hz > above][distance > 0.35].max())


def above_db(x, hz, fs=44100):
    """The worst bin above `hz`: a click, if no layer is up there."""
    return db(frame_levels(x)[:, np.fft.rfftfreq(FRAME, 1 / fs) > hz].max())


def level_at(x, hz, fs=44100):
    window = kaiser(len(x))
    probe = np.exp(-2j * np.pi * hz / fs * np.arange(len(x)))
    return np.abs(np.dot(x * window, probe)) * 2 / window.sum()


def partials(x, fs=44100, floor_db=-60):
    """Frequencies and levels of the spectrum's peaks, lowest first."""
    size = 4 << int(np.ceil(np.log2(len(x))))
    y = db(np.abs(spectrum(x, size)))
    left, middle, right = y[:-2], y[1:-1], y[2:]
    at = np.flatnonzero((middle > left) & (middle >= right)
                        & (middle > y.max() + floor_db))
    left, middle, right = left[at], middle[at], right[at]
    shift = (left - right) / (2 * (left - 2 * middle + right))
    top = middle - (left - right) * shift / 4
    return (at + 1 + shift) * fs / size, 10 ** (top / 20)


def loudest_hz(x, fs=44100):
    hz, levels = partials(x, fs)
    return hz[levels.argmax()]


def cents_off(hz, wanted_hz, interval=12):
    """From the nearest layer of a tone that has one on `wanted_hz`."""
    cents = 1200 * np.log2(hz / wanted_hz)
    return (cents + interval * 50) % (interval * 100) - interval * 50


def measured_rate(x, fs=44100):
    """Octaves a second, from two looks a quarter of a second apart."""
    gap = fs // 4
    early = loudest_hz(x[-gap - 4096:-gap], fs)
    return cents_off(loudest_hz(x[-4096:], fs), early) / 1200 * fs / gap


def rest_db(x, wanted_hz, fs=44100):
    """The highest bin that is none of the wanted partials, against the highest
    of all."""
    levels = np.abs(spectrum(x))
    rest = levels.copy()
    for middle in np.round(np.array(wanted_hz) * len(x) / fs).astype(int):
        rest[max(middle - 8, 0):middle + 9] = 0
    return db(rest.max() / levels.max())


def rms_db(x):
    return db(np.sqrt(np.mean(np.square(x))))


def peak(x):
    return np.abs(x).max()
