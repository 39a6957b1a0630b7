"""The model, stated in numpy with nothing taken from the code under test."""
import numpy as np

START_HZ = 440 * 2 ** 0.5  # a layer of the default tone, at its first sample
ONE_LAYER = "-envelope cosine -position 0 0 {} 1"  # arguments; give it Hz


def gauss(d, octaves):
    s = octaves / 4
    return np.exp(-d ** 2 / (2 * s ** 2)) * (np.abs(d) <= 5 * s)


def cosine(d, octaves):
    bell = (1 + np.cos(2 * np.pi * d / octaves)) / 2
    return bell * (np.abs(d) < octaves / 2)


def switched(hz, fs):
    """The offline model's band: a layer is on or off, and so clicks."""
    return (hz >= 20) & (hz < fs / 2)


def faded(hz, fs):
    """A live object's band. The curve is on purpose not the engine's."""
    def fade(octaves):
        if np.min(octaves) > 1 / 3:
            return np.ones_like(octaves)
        return np.sin(np.pi / 2 * np.clip(3 * octaves, 0, 1)) ** 2
    return fade(np.log2(hz / 20)) * fade(np.log2(min(fs / 2, 24000) / hz))


def start_position(octaves):
    return -(octaves - 1) / 2 % 1


def note_hz(note):
    return 440 * 2 ** ((note - 69) / 12)


def glide(frames, before, after, start, length):
    """A value that leaves at sample `start` and takes `length` to arrive."""
    along = np.clip((np.arange(frames) - start + 1) / length, 0, 1)
    return before + (after - before) * along


def layers(frames, rate=0.5, base=440, octaves=8, fs=44100, position=None,
           interval=12, envelope=gauss, shift=0, band=faded, brightness=0):
    """Yield (d, samples) for each layer of the model.

    Rate, base, octaves and `shift` (octaves added to every d) may be arrays.
    """
    rate, base, octaves = (np.broadcast_to(np.float64(x), frames)
                           for x in (rate, base, octaves))
    spacing = interval / 12
    if position is None:
        position = start_position(octaves[0])
    if np.ptp(rate):
        climb = (np.cumsum(rate) - rate) / fs
    else:
        climb = rate * np.arange(frames) / fs
    d_0 = position * spacing + climb + shift
    hz_0 = base * 2 ** d_0
    turns_0 = np.cumsum(hz_0.astype(np.longdouble) / fs).astype(np.float64)
    low = int(np.floor(np.log2(20 / hz_0.max()) / spacing))
    high = int(np.ceil(np.log2(fs / 2 / hz_0.min()) / spacing))
    for k in range(low, high + 1):
        d, ratio = d_0 + k * spacing, 2 ** (k * spacing)
        hz = hz_0 * ratio
        gain = envelope(d - brightness, octaves) * band(hz, fs)
        yield d, gain * np.sin(2 * np.pi * (turns_0 * ratio % 1))


def tone(frames, **settings):
    return sum(samples for _, samples in layers(frames, **settings))


def ring(frames, speakers, spread=0.25, **settings):
    """One row for each speaker: constant power between two neighbours."""
    out = np.zeros((speakers, frames))
    for d, samples in layers(frames, **settings):
        place = d * spread * speakers
        left = np.floor(place).astype(int)
        angle = (place - left) * np.pi / 2
        out[left % speakers, np.arange(frames)] += samples * np.cos(angle)
        out[(left + 1) % speakers, np.arange(frames)] += (
            samples * np.sin(angle))
    return out


def harmonics(waveform, count):
    """The levels of harmonics 1 to `count`."""
    h = np.arange(1, count + 1)
    return {"saw": 1 / h, "square": h % 2 / h,
            "triangle": h % 2 / h ** 2}[waveform]


def bessel(order, x):
    angle = (np.arange(4096) + 0.5) * np.pi / 4096
    return np.mean(np.cos(order * angle - x * np.sin(angle)))
