"""Is it still that sound? A colour is a spectrum as coarse as the ear's."""
import numpy as np

FRAME_SECONDS = 4096 / 44100


def erb_points(low=100, high=10000):
    """Frequencies one ERB apart."""
    first, last = 21.4 * np.log10(1 + 0.00437 * np.array([low, high]))
    return (10 ** (np.arange(first, last) / 21.4) - 1) / 0.00437


def colour(sound, fs=44100):
    """In dB, and no lower than 40 under the highest."""
    frame = min(round(FRAME_SECONDS * fs), len(sound))
    frames = np.lib.stride_tricks.sliding_window_view(sound,
                                                      frame)[::frame // 2]
    frames = (frames - frames.mean(axis=1, keepdims=True)) * np.hanning(frame)
    power = np.mean(np.abs(np.fft.rfft(frames)) ** 2, axis=0)
    points = erb_points()[:, None]
    away = (np.fft.rfftfreq(frame, 1 / fs) - points) / np.maximum(
        120, 0.15 * points)
    sums = np.exp(-away ** 2 / 2) @ power
    return 10 * np.log10(np.maximum(sums, sums.max() * 1e-4))


def colour_error(a, b):
    return np.std(a - b)


def known(sound, own, colours):
    """The share of its 0.4 s frames that are nearest to colours[own]."""
    frames = np.reshape(sound[:len(sound) // 17640 * 17640], (-1, 17640))
    return np.mean([np.argmin([colour_error(found, other)
                               for other in colours]) == own
                    for found in map(colour, frames)])
