"""Large problems."""

import math

import numpy as np

import hmimo_lab as hl
from benchmarks._harness import Table
from benchmarks._memory import measure
from benchmarks._scale import COLUMNS, flat_disk_row, isotropic_row, row

BANDWIDTH, PROLATES = 1e4, 6450


def run() -> Table:
    prolates = measure(hl.prolate_eigenvalues, BANDWIDTH, PROLATES, summary=math.fsum)
    trace_error = abs(prolates.result * math.pi / (2 * BANDWIDTH) - 1)
    scattered = measure(_covariance_at_a_million_points, summary=float)
    return Table(
        COLUMNS,
        [
            flat_disk_row(50),
            isotropic_row(hl.Line(1000), "line of 1,000"),
            row(
                f"`prolate_eigenvalues({BANDWIDTH:g}, {PROLATES})`",
                prolates,
                f"the sum is 2c/π to {trace_error:.0e}",
            ),
            row(
                "`covariance` of a million random points with a corner, 10×10",
                scattered,
                f"error {scattered.result:.0e}",
            ),
        ],
    )


def _covariance_at_a_million_points() -> float:
    model = hl.decompose(hl.Rectangle(10, 10), hl.Isotropic())
    points = np.random.default_rng(0).uniform(-5, 5, (10**6, 2))
    return float(
        np.abs(model.covariance(points, [5, 5])[:, 0] - model.kernel(*(points - 5).T)).max()
    )
