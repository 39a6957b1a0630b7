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


# ---- Separate notes ----

ATTACK = 0.0025


def raised_cosine(x):
    return (1 - np.cos(np.pi * np.clip(x, 0, 1))) / 2


def note_envelope(frames, ms, fs=44100):
    """It rises, falls by 60 dB in `ms`, and then fades out in 5 ms."""
    seconds = np.arange(1, frames + 1) / fs
    return (raised_cosine(seconds / ATTACK) * 10 ** (-3000 * seconds / ms)
            * np.clip(1 - (seconds - ms / 1000) / 0.005, 0, 1))


def steps_of(frames, rate, semitones, fs=44100, interval=12):
    """(first sample, position) of each struck step, from the root."""
    count, way = len(semitones), int(np.sign(rate))
    length = fs * interval / 12 / abs(rate) / count
    return [(int(np.ceil(i * length - 1e-6)),
             semitones[way * i % count] / interval % 1)
            for i in range(int(np.ceil(frames / length)))]


def struck(frames, notes, ms, release=882, fs=44100, sound=None):
    """`notes` are (first sample, position), and `sound(frames, position)` is
    a sustained tone. Each note fades out under the next."""
    sound = sound or (lambda count, at: tone(count, 0, position=at))
    total = 0
    for (start, position), (end, _) in zip(notes, [*notes[1:], (frames, 0)]):
        count = min(end + release, frames) - start
        fading = 1 - (np.arange(1, count + 1) - (end - start)) / release
        note = (sound(count, position) * note_envelope(count, ms, fs)
                * raised_cosine(fading))
        total = total + np.pad(note, [(0, 0)] * (note.ndim - 1)
                               + [(start, frames - start - count)])
    return total


def one_shot(frames, position, points, root, lead, base=440, octaves=4):
    """Each layer is the recording, resampled by f / root, and played once.
    It starts `lead` points before it comes within 30 dB of its peak."""
    onset = np.argmax(np.abs(points) >= np.abs(points).max() / 31.6) - lead
    total = np.zeros(frames)
    for d in position + np.arange(-4, 4):
        count = round((len(points) - onset) * root / (base * 2 ** d))
        padded = np.r_[points[onset:], np.zeros(len(points) - onset)]
        layer = np.fft.irfft(np.fft.rfft(padded), 2 * count)[:count][:frames]
        total[:len(layer)] += (gauss(d, octaves) * layer * count
                               / (len(points) - onset))
    return total
