"""Beside OpenTURNS, a general library for Karhunen-Loève expansions."""

import itertools

import numpy as np
import openturns as ot  # type: ignore[import-untyped]

import hmimo_lab as hl
from benchmarks._cases import eigenvalue_gap
from benchmarks._harness import Comparison, Table, comparisons, race
from hmimo_lab._arguments import Array

WITHIN = 1e-10
NODES_AND_POLYNOMIALS = {4: (24, 23), 8: (39, 39)}
"""For each side, about the fewest with which OpenTURNS comes within that."""


def run() -> Table:
    return comparisons([_row(side, *sizes) for side, sizes in NODES_AND_POLYNOMIALS.items()])


def _row(side: int, nodes: int, polynomials: int) -> Comparison:
    aperture = hl.Rectangle(side, side)
    ours, peer = race(
        lambda: hl.decompose(aperture, hl.Isotropic()).eigenvalues,
        lambda: _quadrature_algorithm(side, nodes, polynomials),
    )
    reference = hl.eigenvalues(aperture, hl.Isotropic(), nodes + 8, method="dense")
    our_error, peer_error = (eigenvalue_gap(timed.result, reference) for timed in (ours, peer))
    return Comparison(
        f"`decompose`, {side}×{side}",
        ours.seconds,
        f"OpenTURNS {ot.__version__}, {nodes}² nodes",
        peer.seconds,
        20,
        f"eigenvalues off by {our_error:.0e}; its by {peer_error:.0e}",
        max(our_error, peer_error) <= WITHIN,
    )


def _quadrature_algorithm(side: int, nodes: int, polynomials: int) -> Array:
    square = ot.Interval([-side / 2] * 2, [side / 2] * 2)
    sinc = ot.SymbolicFunction(["x", "y"], ["var r := 2*pi_*hypot(x, y); if(r == 0, 1, sin(r)/r)"])
    covariance = ot.StationaryFunctionalCovarianceModel([1.0, 1.0], [1.0], sinc)
    legendre = ot.OrthogonalProductPolynomialFactory([ot.LegendreFactory()] * 2)
    basis = [legendre.build(degrees) for degrees in itertools.product(range(polynomials), repeat=2)]
    rule = ot.GaussProductExperiment(legendre.getMeasure(), [nodes, nodes])
    solver = ot.KarhunenLoeveQuadratureAlgorithm(square, square, covariance, rule, basis, True, 0.0)
    solver.run()
    return np.array(solver.getResult().getEigenvalues())
