"""Eigenvectors of a symmetric tridiagonal matrix whose tiny entries keep their relative accuracy.

The arrays may hold float64 or multiprecision numbers (dtype object); the code is the same.
"""

from typing import Any

import numpy as np

from hmimo_lab._arguments import Array


def twisted_step(diagonal: Array, beside: Array, shifts: Array, tiny: Any) -> tuple[Array, Array]:
    """One step of Rayleigh quotient iteration for each shift, by twisted factorisation.

    Elimination runs down from the top and up from the bottom, and the two meet where the
    eigenvector is largest. Every entry is then a product of ratios with no subtraction after it,
    which is why an entry of 1e-200 is as accurate as one of 0.5.

    Returns the eigenvectors as columns, not normalised, and the correction to add to each shift.
    `tiny` stands in for a pivot that is exactly zero.
    """
    size = len(diagonal)
    squares = beside * beside
    shifted = diagonal[:, None] - shifts
    down, up = shifted.copy(), shifted.copy()
    for pivots, couplings in ((down, squares), (up[::-1], squares[::-1])):
        for row in range(1, size):
            previous = pivots[row - 1]
            previous[previous == 0] = tiny
            pivots[row] -= couplings[row - 1] / previous

    residuals = down + up - shifted
    twist = np.argmin(np.abs(residuals), axis=0)
    above_twist = np.arange(size - 1)[:, None] < twist
    ratios = -beside[:, None] / np.where(above_twist, down[:-1], up[1:])

    vectors = np.ones_like(shifted)
    vectors[:-1] = np.cumprod(np.where(above_twist, ratios, 1)[::-1], axis=0)[::-1]
    vectors[1:] *= np.cumprod(np.where(above_twist, 1, ratios), axis=0)
    corrections = residuals[twist, np.arange(len(shifts))] / (vectors * vectors).sum(axis=0)
    return vectors, corrections
