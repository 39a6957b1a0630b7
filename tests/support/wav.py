"""32-bit float WAV files, which Python's own wave module does not take."""
import struct

import numpy as np


def header(path):
    """The file's first bytes, and where each chunk's content begins."""
    with open(path, "rb") as file:
        head = file.read(4096)
    assert head[:4] in (b"RIFF", b"RF64") and head[8:12] == b"WAVE"
    chunks, at = {}, 12
    while b"data" not in chunks:
        name, size = struct.unpack_from("<4sI", head, at)
        chunks[name] = at + 8
        at += 8 + size + size % 2
    return head, chunks


def speaker_mask(path):
    """0 if the file labels no speaker."""
    head, chunks = header(path)
    kind, mask = struct.unpack_from("<H18xI", head, chunks[b"fmt "])
    return mask if kind == 0xFFFE else 0


def read(path):
    """Samples with a row for each channel, mapped from disk; and the rate."""
    head, chunks = header(path)
    kind, channels, fs, _, _, bits = struct.unpack_from(
        "<HHIIHH", head, chunks[b"fmt "])
    if kind == 0xFFFE:
        kind, = struct.unpack_from("<H", head, chunks[b"fmt "] + 24)
    assert (kind, bits) == (3, 32), "not 32-bit float"
    size, = struct.unpack_from("<I", head, chunks[b"data"] - 4)
    if b"ds64" in chunks:
        size, = struct.unpack_from("<Q", head, chunks[b"ds64"] + 8)
    samples = np.memmap(path, "<f4", "r", chunks[b"data"],
                        (size // 4 // channels, channels))
    return np.asarray(samples).T, fs


def write(path, samples, chunk=b""):
    """Samples may have a row for each channel. `chunk` follows them."""
    rows = np.atleast_2d(np.asarray(samples, "<f4"))
    data, frame = rows.T.tobytes(), 4 * len(rows)
    path.write_bytes(struct.pack(
        "<4sI4s4sIHHIIHH4sI", b"RIFF", 36 + len(data) + len(chunk), b"WAVE",
        b"fmt ", 16, 3, len(rows), 44100, frame * 44100, frame, 32, b"data",
        len(data)) + data + chunk)
