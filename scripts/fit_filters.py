"""Fit the filters that waves are prepared and played with.

Run it from the project's root. It prints their errors, and rewrites
the files in kernel/generated/, and prepare/filters.h, in src/engine.
Frequencies are in cycles a point, of the table or signal that a filter reads.
"""
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Curve = Callable[[Array], Array]

PASS = 0.25  # a table is oversampled twice
STOP = 0.31  # and holds nothing above this
FLAT = 16000 / 88200
Z = (np.arange(32) + 0.5) / 32 - 0.5  # places between two points
NOTICE = "/* scripts/fit_filters.py writes this file. */\n"


def db(ratio: float) -> float:
    return float(20 * np.log10(ratio))


def tap_terms(f: Array) -> NDArray[np.complex128]:
    """What each coefficient adds to the response, by frequency and place."""
    terms = []
    for distance in (0.5, 1.5, 2.5):
        right, left = (np.exp(2j * np.pi * np.outer(f, side * distance - Z))
                       for side in (1, -1))
        terms += [Z ** power * (right + (-1) ** power * left)
                  for power in range(6)]
    return np.stack(terms, axis=-1)


def fit_interpolator() -> tuple[Array, Curve]:
    """Six taps, each a polynomial in the place. Its response may droop, since
    the tables make up for that, but must not depend on the place: whatever
    does is an image."""
    f = np.linspace(0, STOP, 125)
    terms = tap_terms(f)
    mean = terms.mean(axis=1).real
    ripple = terms - mean[:, None]
    grams = np.einsum("fza,fzb->fab", ripple.conj(), ripple).real / len(Z)
    # The tables fade out above PASS, and most sound lies far below it.
    care = np.interp(f, [0, 0.1, PASS, 0.28, STOP], [2, 1, 1, 0.2, 1e-3])
    weight = care ** 2
    for _ in range(300):
        fit = np.linalg.solve(np.tensordot(weight, grams, 1), mean[0])
        fit /= mean[0] @ fit
        images = np.sqrt(np.abs(fit @ grams @ fit)) / (mean @ fit)
        weight = weight * np.sqrt(care * images / (care * images).max())
        weight /= weight.max()
    print(f"interpolator: images {db(images[f <= PASS].max()):.1f} dB")
    return fit, lambda at: tap_terms(at).mean(axis=1).real @ fit


def lawson(basis: Array, target: Array, scale: Array) -> tuple[Array, Array]:
    """The taps of a symmetric filter whose worst error, over `scale`, is
    least; and those errors."""
    weight = np.ones(len(target))
    for _ in range(60):
        root = np.sqrt(weight) / scale
        fit = np.linalg.lstsq(basis * root[:, None], target * root, None)[0]
        error = np.abs(basis @ fit - target) / scale
        weight *= error / error.max() + 1e-3
    return np.r_[fit[:0:-1] / 2, fit[0], fit[1:] / 2], error


def cosines(f: Array, length: int) -> Array:
    return np.cos(2 * np.pi * np.outer(f, np.arange(length // 2 + 1)))


def fit_fir(name: str, length: int, wanted: Curve, edges: tuple[float, float],
            tolerances: tuple[float, float]) -> Array:
    f = np.r_[np.linspace(0, edges[0], 600), np.linspace(edges[1], 0.5, 600)]
    passes = f <= edges[0]
    target = np.where(passes, wanted(f * passes), 0)
    taps, error = lawson(cosines(f, length), target, np.where(
        passes, tolerances[0] * target, tolerances[1]))
    print(f"{name}: passband error {error[passes].max() * tolerances[0]:.1e}, "
          f"stopband {db(error[~passes].max() * tolerances[1]):.1f} dB")
    return taps


def fit_doubler(droop: Curve) -> Array:
    """A table of twice the points, from which the interpolator reads the same.
    Low frequencies pass through it again and again, so they count most."""
    f = np.tile(np.linspace(0, STOP, 300), 2)
    is_image = np.arange(600) >= 300
    doubled = np.where(is_image, 0.5 - f / 2, f / 2)
    care = np.interp(f, [0, 0.02, 0.1, PASS, 0.28, STOP],
                     [8, 4, 1.5, 1, 0.2, 1e-3])
    taps, error = lawson(
        cosines(doubled, 13) * (droop(doubled) / droop(f))[:, None],
        1.0 - is_image, 1 / care)
    print(f"doubler: errors and images {db(error.max()):.1f} dB")
    return 2 * taps


def numbers(values: Array) -> str:
    return ", ".join(f"{value:.8e}f" for value in values)


def write(path: str, text: str) -> None:
    guard = f"SHEPARD_{Path(path).stem.upper()}_H"
    Path(path).write_text(
        f"{NOTICE}#ifndef {guard}\n#define {guard}\n\n{text}\n#endif\n")
    subprocess.run(["clang-format", "-i", path], check=True)


def table(name: str, comment: str, taps: Array) -> str:
    return (f"/* {comment} */\nstatic const float {name}[] = "
            f"{{{numbers(np.r_[taps, 0])},}};\n\n")


def main() -> None:
    fit, droop = fit_interpolator()
    rows = ", ".join(f"{{{numbers(row)}}}" for row in fit.reshape(3, 6))
    write("src/engine/kernel/generated/interpolator_weights.h",
          "/* A six-point polynomial interpolator. The place z runs from -1/2 "
          "to 1/2 between the two middle points. Row j is the weight of the "
          "point that lies j + 1/2 after z = 0, as a polynomial in z with its "
          "lowest power first. The point as far before has the same "
          "polynomial in -z. */\n"
          f"static const float interpolator[3][6] = {{{rows}}};\n\n"
          "/* Makes a table of twice the points, from which the interpolator "
          "reads the same sound. These are its taps from the middle on. */\n"
          "static const float doubler[7] = "
          f"{{{numbers(fit_doubler(droop)[6:])}}};\n")
    emphasis = fit_fir("emphasis", 31, lambda f: 1 / droop(f), (PASS, 0.42),
                       (2e-4, 1e-3))
    halver = fit_fir("halver", 183, lambda f: droop(f) / droop(2 * f),
                     (0.245 / 2, STOP / 2), (3e-5, 2e-5))
    decimator = fit_fir("decimator", 57, lambda f: 1 - 0.03 * (f / FLAT) ** 8,
                        (FLAT, 0.25), (6e-3, 2e-5))
    write("src/engine/prepare/filters.h",
          "/* Each is symmetric, with a 0 added to make its length even. */"
          "\n\n"
          + table("emphasis", "Makes up for the interpolator's droop.",
                  emphasis)
          + table("halver", "Makes a table of the mipmap from the one before, "
                  "with the same droop made up for.", halver))
    write("src/engine/kernel/generated/decimator_taps.h",
          table("decimator", "A low-pass FIR filter that halves the "
                "sample rate. At 44.1 kHz out it is flat to 16 kHz, and its "
                "stop band begins at 22.05 kHz. It is symmetric, and padded "
                "with zeros to whole vectors.",
                np.r_[decimator, np.zeros(6)])
          + f"#define DECIMATOR_TAPS {len(decimator)}\n\n"
          + "/* The sum of the taps' absolute values bounds the filter's peak "
          f"gain. */\n#define DECIMATOR_PEAK {np.abs(decimator).sum():.5f}"
          "\n")


if __name__ == "__main__":
    main()
