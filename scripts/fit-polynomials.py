#!/usr/bin/env python3
"""Derives the minimax coefficients in kernels/Arithmetic. Needs NumPy.

The coefficients are part of the noise stream: this script documents them, and changing them changes every result.
"""
import numpy as np


def minimax(name: str, basis: np.ndarray, target: np.ndarray, scale: np.ndarray) -> None:
    """Minimises max |basis @ c - target| / scale by Lawson's reweighted least squares."""
    a, b = basis / scale[:, None], target / scale
    weight = np.ones(len(b))
    for _ in range(3000):
        root = np.sqrt(weight)
        c = np.linalg.lstsq(a * root[:, None], b * root, rcond=None)[0]
        weight *= abs(a @ c - b)
        weight /= weight.sum()
    c = c.astype(np.float32)
    print(f"{name}: error {abs(a @ c - b).max():.1e}, lowest power first:", ", ".join(f"{x!s}f" for x in c))


def powers(x: np.ndarray, exponents: range) -> np.ndarray:
    return np.stack([x**k for k in exponents], axis=1)


f = np.linspace(0.5**0.5 - 1, 2**0.5 - 1, 2000)
minimax("-log2(1 + f)", powers(f, range(1, 8)), -np.log2(1 + f), abs(np.log2(1 + f)))
f = np.linspace(-0.5, 0.5, 2000)
minimax("2^f - 1", powers(f, range(1, 6)), 2**f - 1, 2**f)
t = np.linspace(0, 1, 2000)
gain = np.full_like(t, (2 * np.log(2)) ** 0.5)
minimax("sqrt(2 ln 2) sin(pi t / 2)", powers(t, range(1, 8, 2)), gain * np.sin(np.pi * t / 2), gain)
minimax("sqrt(2 ln 2) cos(pi t / 2)", powers(t, range(0, 9, 2)), gain * np.cos(np.pi * t / 2), gain)
