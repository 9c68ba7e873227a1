"""Pivoted Cholesky factorisation of a Hermitian matrix that is too large to form.

Only the diagonal and the pivots' rows are read. Choosing pivots one at a time would pass over the
whole factor for each. Here a shortlist is worked through first, and the factor then gains many rows
by one matrix product; the price is that a pivot may be a little below the largest.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import solve_triangular

from hmimo_lab._arguments import Array
from hmimo_lab._limits import require_memory

Entries = Callable[[Array, Array | None], Array]
"""The submatrix with these rows and columns; None stands for all columns."""

_SHORTLIST = 600
_LARGEST_BATCH = 200
_GOOD_ENOUGH = 0.7
"""Each pivot is at least this fraction of the largest on offer."""


def factorise(entries: Entries, diagonal: Array, floor: float, most: float) -> tuple[Array, Array]:
    """R and the pivots, with matrix ≈ Rᴴ R and R[:, pivots] upper triangular.

    It stops at `most` pivots, or when what is left of the diagonal is below `floor`.

    >>> matrix = np.array([[1.0, 2.0], [2.0, 4.0]])
    >>> factorise(lambda rows, columns: matrix[rows][:, columns or ...], np.diag(matrix), 1e-9, 2)
    (array([[1., 2.]]), array([1]))
    """
    left = np.array(diagonal, dtype=float)
    # Symmetry makes ties. A slight fixed tilt settles them, so that rounding does not.
    tilt = 1 + 1e-3 * np.cos(np.arange(len(left), dtype=float) ** 2)
    pivots = np.zeros(0, dtype=int)
    factor = np.zeros((0, len(left)))
    while len(pivots) < most and left.max() > floor:
        level = max(floor, _GOOD_ENOUGH * left.max())
        eligible = np.flatnonzero(left > level)
        spread = eligible[np.argsort(tilt[eligible])[-_SHORTLIST:]]
        short = np.union1d(spread, np.argmax(left * tilt))

        known = factor[:, short]
        schur = entries(short, short) - known.conj().T @ known
        np.fill_diagonal(schur, left[short])
        room = int(min(_LARGEST_BATCH, most - len(pivots)))
        chosen, corner = _greedy_batch(schur, tilt[short], level, room)

        rows = entries(short[chosen], None) - known[:, chosen].conj().T @ factor
        rows = solve_triangular(corner, rows, trans="C", overwrite_b=True, check_finite=False)
        factor = _append(factor, rows)
        pivots = np.concatenate([pivots, short[chosen]])
        left -= np.einsum("ij,ij->j", rows.conj(), rows).real
        left[pivots] = 0
    return factor, pivots


def _greedy_batch(schur: Array, tilt: Array, level: float, room: int) -> tuple[Array, Array]:
    """Pivots of a small matrix down to `level`, at least one, and the triangle that they form."""
    left = schur.diagonal().real.copy()
    rows = np.zeros((room, len(schur)), dtype=schur.dtype)
    chosen: list[int] = []
    while len(chosen) < room and left.max() > level:
        pivot, done = int(np.argmax(left * tilt * (left > level))), len(chosen)
        rows[done] = (schur[pivot] - rows[:done, pivot].conj() @ rows[:done]) / np.sqrt(left[pivot])
        left -= np.abs(rows[done]) ** 2
        left[pivot] = 0
        chosen.append(pivot)
    return np.array(chosen), rows[: len(chosen), chosen]


def _append(factor: Array, rows: Array) -> Array:
    size = 2.0 * (len(factor) + len(rows)) * rows[0].nbytes
    require_memory(size, f"a factor of {rows.shape[1]} columns", "Try a larger tol")
    # Growing in place spares a copy of the whole factor for each batch.
    factor = factor.astype(np.result_type(factor, rows), copy=False)
    factor.resize((len(factor) + len(rows), rows.shape[1]), refcheck=False)
    factor[-len(rows) :] = rows
    return factor
