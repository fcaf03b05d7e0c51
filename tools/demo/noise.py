"""Noise and filters on square pictures that tile."""

import numpy as np
from numpy.typing import NDArray

Field = NDArray[np.float64]


def frequencies(shape: tuple[int, ...]) -> Field:
    """Each Fourier coefficient's frequency, in cycles per pixel."""
    return np.hypot(np.fft.fftfreq(shape[0])[:, None], np.fft.fftfreq(shape[1])[None, :])


def blur(field: Field, pixels: float) -> Field:
    kernel = np.exp(-2 * (np.pi * pixels * frequencies(field.shape)) ** 2)
    return np.fft.ifft2(np.fft.fft2(field) * kernel).real


def fractal(seed: int, size: int, largest: float, slope: float = 1.5) -> Field:
    """Mean 0 and deviation 1, with features up to `largest` pixels; a steeper slope is smoother."""
    white = np.random.RandomState(seed).standard_normal((size, size))
    cycles = frequencies(white.shape) * largest
    field = np.fft.ifft2(np.fft.fft2(white) * cycles / (1 + cycles**2) ** ((slope + 1) / 2)).real
    return field / field.std()


def slopes(field: Field) -> tuple[Field, Field]:
    """The rise per pixel toward the right and toward the top."""
    return ((np.roll(field, -1, 1) - np.roll(field, 1, 1)) / 2,
            (np.roll(field, 1, 0) - np.roll(field, -1, 0)) / 2)


def lookup(field: Field, x: Field, y: Field) -> Field:
    """The values at those columns and rows, with linear filtering."""
    size = len(field)
    row, column = np.floor(y).astype(int), np.floor(x).astype(int)
    return sum(field[(row + j) % size, (column + i) % size]
               * (1 - abs(y - row - j)) * (1 - abs(x - column - i))
               for j in (0, 1) for i in (0, 1))


def smoothstep(low: float, high: float, value: Field) -> Field:
    t = np.clip((value - low) / (high - low), 0, 1)
    return t * t * (3 - 2 * t)
