"""Isotropic scattering, beside the paper's two methods."""

import numpy as np
from scipy.sparse.linalg import eigsh

import hmimo_lab as hl
from benchmarks._cases import eigenvalue_gap, isotropic_matrix, paper_order
from benchmarks._harness import Comparison, Table, Timed, comparisons, race

WITHIN = 1e-10


def run() -> Table:
    modes = hl.effective_dof(hl.Rectangle(10, 10), 1e-4, "paper")
    large, large_dense = race(lambda: _decompose(20), lambda: _dense(20))
    small, small_dense, lanczos = race(
        lambda: _decompose(10), lambda: _dense(10), lambda: eigsh(isotropic_matrix(10), modes)[0]
    )
    return comparisons(
        [
            _row(20, large, "`eigh`", large_dense, 40),
            _row(10, small, "`eigh`", small_dense, 10),
            _row(10, small, f"`eigsh`, k = {modes}", lanczos, 100),
        ]
    )


def _decompose(side: int) -> object:
    return hl.decompose(hl.Rectangle(side, side), hl.Isotropic()).eigenvalues


def _dense(side: int) -> object:
    return np.linalg.eigh(isotropic_matrix(side)).eigenvalues


def _row(side: int, ours: Timed, solver: str, baseline: Timed, target: float) -> Comparison:
    gap = eigenvalue_gap(ours.result, baseline.result)
    return Comparison(
        f"`decompose`, {side}×{side}",
        ours.seconds,
        f"{paper_order(side)}² nodes, {solver}",
        baseline.seconds,
        target,
        f"eigenvalues differ by {gap:.0e}",
        gap <= WITHIN,
    )
