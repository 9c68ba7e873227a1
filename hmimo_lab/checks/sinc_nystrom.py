"""Nyström's method on the kernel of equation (22), written out in float64."""

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab.numerics.quadrature import gauss_legendre


def kernel(c: float, s: Array, t: Array) -> Array:
    return c / np.pi * np.sinc(c / np.pi * np.subtract.outer(s, t))


def symmetric_matrix(c: float, order: int) -> Array:
    """Equation (9)."""
    nodes, weights = gauss_legendre(order)
    return np.sqrt(np.outer(weights, weights)) * kernel(c, nodes, nodes)


def eigenpairs(c: float, order: int, points: Array) -> tuple[Array, Array]:
    """Eigenvalues, descending, and eigenfunctions at `points` by equation (10)."""
    nodes, weights = gauss_legendre(order)
    values, vectors = np.linalg.eigh(symmetric_matrix(c, order))
    values, vectors = values[values != 0][::-1], vectors[:, values != 0][:, ::-1]
    return values, kernel(c, points, nodes) * np.sqrt(weights) @ vectors / values


def reconstruction_error(c: float, order: int, cutoff: float = -np.inf) -> float:
    """Equation (35) at s = -1, from the modes whose eigenvalues exceed `cutoff`."""
    points = np.linspace(-1, 1, 201)
    values, functions = eigenpairs(c, order, points)
    rebuilt = functions @ (functions[0] * values * (values > cutoff))
    return float(np.abs(kernel(c, points[:1], points)[0] - rebuilt).mean())
