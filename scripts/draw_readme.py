"""Draws docs/spectrogram.png: a recording, and what the README's command
makes of it. Run it from the project's root, with the command built. It needs
sox and Debian's puredata-doc and python3-matplotlib."""
import subprocess
import tempfile

import matplotlib.pyplot as plt
import numpy as np

VOICE = "/usr/share/puredata/doc/sound/voice.wav"
FS = 44100


def draw(axes: plt.Axes, path: str, frame: int, title: str) -> None:
    sound = np.frombuffer(subprocess.check_output(
        ["sox", "-V1", path, "-t", "f32", "-"]), np.float32)
    hop = len(sound) // 400
    frames = np.lib.stride_tricks.sliding_window_view(sound, frame)[::hop]
    power = np.abs(np.fft.rfft(frames * np.blackman(frame), 65536)) ** 2
    # Each row sums its bins, so that no thin line falls between two.
    edges = np.geomspace(80, 8000, 221)
    sums = power.cumsum(axis=1)[:, (edges * 65536 / FS).astype(int)]
    levels = 10 * np.log10(1e-9 + np.diff(sums))
    axes.pcolormesh((np.arange(len(frames)) * hop + frame / 2) / FS,
                    np.sqrt(edges[1:] * edges[:-1]), levels.T,
                    vmin=levels.max() - 45, cmap="magma")
    axes.set(yscale="log", ylim=(80, 8000), title=title, xlabel="seconds")


def main() -> None:
    figure, (left, right) = plt.subplots(
        1, 2, figsize=(9, 2.8), sharey=True, width_ratios=[1, 3],
        layout="constrained")
    draw(left, VOICE, 2048, "voice.wav goes in")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["./shepard_tone", "--freeze", VOICE, "--formants",
                        "--own-pitch", "--rate", "0.1", "--duration", "20",
                        "--output", f"{folder}/a.wav"], check=True)
        draw(right, f"{folder}/a.wav", 8192,
             "lines rise for ever, through its formants")
    left.set_ylabel("Hz")
    figure.savefig("docs/spectrogram.png", dpi=90)


if __name__ == "__main__":
    main()
