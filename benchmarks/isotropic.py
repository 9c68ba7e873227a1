"""Isotropic scattering, beside the paper's two methods."""

import functools

import numpy as np
from scipy.linalg import hadamard
from scipy.sparse.linalg import eigsh

import hmimo_lab as hl
from benchmarks._cases import eigenvalue_gap, isotropic_matrix, paper_order, weighted
from benchmarks._harness import Comparison, Table, Timed, comparisons, race
from hmimo_lab._arguments import Array

WITHIN = 1e-10


def run() -> Table:
    modes = hl.effective_dof(hl.Rectangle(10, 10), 1e-4, "paper")
    large, same_grid, large_dense = race(
        lambda: _decompose(20), lambda: _decompose(20, paper_order(20)), lambda: _dense(20)
    )
    same_grid_gap = eigenvalue_gap(same_grid.result, large_dense.result)
    small, small_dense, lanczos = race(
        lambda: _decompose(10), lambda: _dense(10), lambda: eigsh(isotropic_matrix(10), modes)[0]
    )
    return comparisons(
        [
            _row(20, large, "`eigh`", large_dense, 40),
            Comparison(
                f"the same with `nodes={paper_order(20)}`",
                same_grid.seconds,
                "the same",
                large_dense.seconds,
                40,
                f"the two differ by {same_grid_gap:.0e}",
                same_grid_gap <= WITHIN,
            ),
            _row(10, small, "`eigh`", small_dense, 10),
            _row(10, small, f"`eigsh`, k = {modes}", lanczos, 100),
        ]
    )


def _decompose(side: int, nodes: int | None = None) -> object:
    return hl.decompose(hl.Rectangle(side, side), hl.Isotropic(), nodes).eigenvalues


def _dense(side: int) -> object:
    return np.linalg.eigh(isotropic_matrix(side)).eigenvalues


@functools.cache
def _converged(side: int) -> Array:
    """The eigenvalues of matrix (9) on an ample grid, in four parts by parity to make it fit."""
    half = paper_order(side) // 2 + 10
    x, w = (side / 2 * values[half:] for values in np.polynomial.legendre.leggauss(2 * half))
    lags = np.subtract.outer(x, x), np.add.outer(x, x)
    images = [
        np.sinc(2 * np.hypot(dx[:, None, :, None], dy[:, None])) for dx in lags for dy in lags
    ]
    root_weights = np.sqrt(np.outer(w, w)).ravel()
    parts = (weighted(np.tensordot(signs, images, 1), root_weights) for signs in hadamard(4))
    return np.concatenate([np.linalg.eigvalsh(part) for part in parts])


def _row(side: int, ours: Timed, solver: str, baseline: Timed, target: float) -> Comparison:
    error, its_error = (eigenvalue_gap(each.result, _converged(side)) for each in (ours, baseline))
    return Comparison(
        f"`decompose`, {side}×{side}",
        ours.seconds,
        f"{paper_order(side)}² nodes, {solver}",
        baseline.seconds,
        target,
        f"off by {error:.0e}; the baseline by {its_error:.0e}",
        error <= WITHIN,
    )
