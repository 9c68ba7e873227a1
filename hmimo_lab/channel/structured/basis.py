"""A small orthonormal basis, along one axis, for all the waves in a band."""

import math
from dataclasses import dataclass

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab.channel.grid import Axis
from hmimo_lab.numerics.polynomials import gauss_interpolation


@dataclass(frozen=True)
class AxisBasis:
    """Discrete relatives of the prolate functions: the even ones first, then the odd ones."""

    axis: Axis
    vectors: Array
    """(nodes, functions): real orthonormal columns, which include the root weights."""
    spectra: Array
    """(functions, wavenumbers): each function's inner product with each wave, less a factor j."""
    even_count: int

    def parity(self, odd: int) -> slice:
        return slice(self.even_count, len(self.spectra)) if odd else slice(0, self.even_count)

    @property
    def everything(self) -> slice:
        return slice(0, len(self.spectra))

    @property
    def phases(self) -> Array:
        """The factors on the functions that make the matrix of a complex kernel real."""
        return np.where(np.arange(len(self.spectra)) < self.even_count, 1, 1j)

    def at(self, points: Array) -> Array:
        """(points, functions), by polynomial interpolation, for a grid that resolves the band."""
        on_nodes = self.vectors / np.sqrt(self.axis.rule()[1])[:, None]
        return gauss_interpolation(self.axis.order, 2 * points / (self.axis.length or 1)) @ on_nodes


def axis_basis(axis: Axis, wavenumbers: Array, cutoff: float) -> AxisBasis:
    """Left singular vectors of the waves sampled on the nodes, down to `cutoff` of the largest.

    Eigenvectors of the sinc matrix would be the same in theory, but squaring the singular values
    buries in rounding everything below 1e-8.
    """
    nodes, weights = axis.rule()
    vectors, spectra = [], []
    for wave, sign, count in ((np.cos, 1, (axis.order + 1) // 2), (np.sin, -1, axis.order // 2)):
        if count == 0:
            continue
        half = slice(axis.order - count, None)
        mirrored = np.where(nodes[half] == 0, 1, 2)[:, None]
        waves = wave(2 * np.pi * np.outer(nodes[half], wavenumbers))
        waves *= np.sqrt(mirrored * weights[half, None])
        left, singular, _ = np.linalg.svd(waves[:, wavenumbers >= 0], full_matrices=False)
        if sign == 1:
            floor = cutoff * singular[0]
        left = left[:, singular > floor]
        spectra.append(left.T @ waves)

        whole = np.zeros((axis.order, left.shape[1]))
        whole[half] = left / np.sqrt(mirrored)
        whole[:count] = sign * whole[half][::-1]
        vectors.append(whole)
    return AxisBasis(axis, np.hstack(vectors), np.vstack(spectra), len(spectra[0]))


def expected_size(axis: Axis, band: float, cutoff: float) -> int:
    """About how many functions `axis_basis` will keep; for planning memory."""
    width = 2 * axis.length * band
    plunge = -2 * math.log(cutoff) / math.pi**2 * math.log(math.pi * width + 8)
    return min(axis.order, math.ceil(width + plunge))
