"""Prolate eigenvalues to 50 digits."""

from typing import Any

import mpmath

import hmimo_lab as hl
from benchmarks._harness import Comparison, Table, comparisons, race

LENGTH, COUNT, DIGITS = 20, 60, 50
NODES, WORKING_DIGITS = 135, 70
"""The fewest nodes that give 50 digits, and digits to spare for an eigenvalue of 2e-18."""


def run() -> Table:
    with mpmath.workdps(WORKING_DIGITS):
        c = LENGTH * mpmath.pi
        ours, nystrom = race(lambda: hl.prolate_eigenvalues(c, COUNT, DIGITS), lambda: _nystrom(c))
        gap = max(abs(a / b - 1) for a, b in zip(ours.result, nystrom.result, strict=True))
    row = Comparison(
        f"`prolate_eigenvalues({LENGTH}π, {COUNT}, dps={DIGITS})`",
        ours.seconds,
        f"`mpmath.eigsy`, {NODES} nodes, {WORKING_DIGITS} digits",
        nystrom.seconds,
        20,
        f"relative difference {float(gap):.0e}",
        gap <= 10.0**-DIGITS,
    )
    return comparisons([row])


def _nystrom(c: Any) -> list[Any]:
    rule = list(zip(*hl.gauss_legendre(NODES, WORKING_DIGITS), strict=True))
    matrix = mpmath.matrix(NODES)
    for i, (s, v) in enumerate(rule):
        for j, (t, w) in enumerate(rule[: i + 1]):
            entry = mpmath.sqrt(v * w) * c / mpmath.pi * mpmath.sinc(c * (s - t))
            matrix[i, j] = matrix[j, i] = entry
    return sorted(mpmath.eigsy(matrix, eigvals_only=True), reverse=True)[:COUNT]
