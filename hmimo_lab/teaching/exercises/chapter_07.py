"""Prolate functions."""

from typing import Any

import numpy as np

import hmimo_lab as hl
from hmimo_lab._arguments import Array
from hmimo_lab.teaching.exercises import Exercise


def _eigenvalue(n: int, c: float) -> Any:
    return hl.prolate_eigenvalues(c, n + 1)[n]


def _corner_error(c: float, nodes: Array) -> Any:
    # The last pivot of a Cholesky factorisation is what the earlier points leave unexplained.
    points = np.r_[nodes, 1] * c / (2 * np.pi)
    matrix = hl.Isotropic()(np.subtract.outer(points, points)) * c / np.pi
    return np.linalg.cholesky(matrix)[-1, -1] ** 2


EXERCISES = [
    Exercise(
        lambda: 1 - _eigenvalue(0, 2 * np.pi),
        rtol=1e-2,
        mistakes=[
            (lambda: _eigenvalue(0, 2 * np.pi), "this is the fraction inside the band."),
            (lambda: 1 - _eigenvalue(0, 2), "c is πL, not L."),
        ],
        advice="Take the largest eigenvalue for c = πL.",
    ),
    Exercise(
        _eigenvalue,
        cases=[(0, 2.0), (3, 5.0), (10, 12.0)],
        rtol=1e-7,
        mistakes=[
            (
                lambda n, c: _eigenvalue(n, c) * hl.prolate_function(n, c, 1.0),
                "this is the left side of (22); divide it by ψ_n(1).",
            ),
        ],
        advice="Sum weight × kernel × ψ_n over the nodes, with s = 1.",
    ),
    Exercise(
        _corner_error,
        cases=[(2.0, np.array([0.0])), (6.0, np.linspace(-0.8, 0.8, 5))],
        rtol=1e-7,
        mistakes=[
            (
                lambda c, nodes: c / np.pi - _corner_error(c, nodes),
                "this is the rebuilt value; take it from the true one.",
            ),
            (
                lambda c, nodes: _corner_error(c, nodes) + 1 - c / np.pi,
                "this kernel is c/π on its diagonal, not 1.",
            ),
        ],
        advice="With k = kernel(c, 1.0, nodes), the rebuilt value is k @ solve(K, k).",
    ),
]
