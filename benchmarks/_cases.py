"""What several benchmarks share. The baselines use NumPy alone, as a reader of the paper would."""

import math

import numpy as np

import hmimo_lab as hl
from hmimo_lab._arguments import Array
from hmimo_lab.channel.model import Decomposition

MIXTURE = hl.VonMisesFisher(
    theta=[0.4, 0.9, 1.3, 1.5, 0.7],
    phi=[0.5, 2.0, 3.5, 5.0, 6.0],
    concentration=[10, 30, 50, 80, 100],
    weights=[0.3, 0.25, 0.2, 0.15, 0.1],
)


def paper_order(side: float) -> int:
    return math.ceil(math.pi * side) + 10


def paper_grid(side: float) -> tuple[Array, Array, Array]:
    """The lags dx and dy, which broadcast to [i, j, k, l], and the root weights of a square."""
    nodes, weights = np.polynomial.legendre.leggauss(paper_order(side))
    lags = side / 2 * np.subtract.outer(nodes, nodes)
    root_weights = side / 2 * np.sqrt(np.outer(weights, weights)).ravel()
    return lags[:, None, :, None], lags[None, :, None, :], root_weights


def weighted(kernel_values: Array, root_weights: Array) -> Array:
    """Matrix (9)."""
    return root_weights[:, None] * kernel_values.reshape(len(root_weights), -1) * root_weights


def isotropic_matrix(side: float) -> Array:
    dx, dy, root_weights = paper_grid(side)
    return weighted(np.sinc(2 * np.hypot(dx, dy)), root_weights)


def eigenvalue_gap(found: Array, expected: Array) -> float:
    """The largest difference between two spectra, in any order, as far as both go."""
    count = min(len(found), len(expected))
    return float(np.abs(np.sort(found)[-count:] - np.sort(expected)[-count:]).max())


def covariance_error(model: Decomposition) -> float:
    """The largest error among 300 random points, of which a quarter are on an edge or a corner."""
    halves = np.array(model.aperture.sides) / 2
    points = np.random.default_rng(0).uniform(-1.15, 1.15, (300, len(halves))).clip(-1, 1) * halves
    exact = model.kernel(*np.moveaxis(points[:, None] - points, -1, 0))
    return float(np.abs(model.covariance(points.squeeze()) - exact).max())
