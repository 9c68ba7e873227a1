"""Prolate eigenvalues from two elliptic integrals, with no eigenproblem and nothing fitted.

The prolate equation -((1 - t²) ψ')' + c² t² ψ = χ ψ has the local wavenumber
p(t) = √((χ - c²t²)/(1 - t²)). The WKB method sets the phase ∫ p dt, over the part of [0, 1] where ψ
oscillates, to (n + ½)π/2. Between t = 1 and t = √χ/c lies a barrier with the action S = ±∫ |p| dt,
and λ_n ≈ 1/(1 + exp(2S)). Divided by c, phase and action depend on χ/c² alone, so one table serves
every n and c. Bonami and Karoui (arXiv:1509.02646) analyse an approximation of this kind.
"""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe, ellipk, ellipkm1, expit

from hmimo_lab._arguments import Array


def eigenvalue(n: ArrayLike, c: ArrayLike) -> Array:
    """About λ_n(c), for arguments that broadcast.

    >>> print(f"{eigenvalue(30, 10 * math.pi):.0e}")
    2e-10
    """
    phases, actions = _table()
    phase = (np.asarray(n) + 0.5) * np.pi / 2
    return expit(-2 * phase * np.interp(np.log(phase / c), np.log(phases), actions / phases))


def count_above(c: ArrayLike, eps: float) -> Array:
    """About how many λ_n(c) exceed `eps`: whole numbers, as floats, in the shape of `c`."""
    phases, actions = _table()
    c = np.asarray(c)
    action = (math.log1p(-eps) - math.log(eps)) / (2 * c)
    phase = c * np.exp(np.interp(np.arcsinh(action), np.arcsinh(actions), np.log(phases)))
    return np.floor(2 * phase / np.pi + 0.5)


@functools.cache
def _table() -> tuple[Array, Array]:
    """Phase and action for c = 1, both ascending; m is χ/c² on the plateau, c²/χ in the tail."""
    m = np.exp(-np.geomspace(1e-13, 20, 3000))[::-1]
    plateau = ellipe(m) - (1 - m) * ellipk(m), m * ellipkm1(m) - ellipe(1 - m)
    m = np.exp(-np.geomspace(1e-13, 120, 3000))
    tail = ellipe(m) / np.sqrt(m), (ellipkm1(m) - ellipe(1 - m)) / np.sqrt(m)
    return np.concatenate([plateau[0], tail[0]]), np.concatenate([plateau[1], tail[1]])
