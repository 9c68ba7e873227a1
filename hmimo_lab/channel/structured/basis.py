"""A small orthonormal basis, along one axis, for all the waves in a band."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr

from hmimo_lab._arguments import Array
from hmimo_lab._progress import progress
from hmimo_lab.channel.grid import Axis
from hmimo_lab.channel.kernels.waves import grid_size
from hmimo_lab.channel.structured.cost import basis_seconds
from hmimo_lab.numerics.polynomials import chebyshev_points, gauss_interpolation

_LARGEST_SVD = 500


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
        return slice(self.even_count, self.size) if odd else slice(0, self.even_count)

    @property
    def everything(self) -> slice:
        return slice(0, self.size)

    @property
    def size(self) -> int:
        return len(self.spectra)

    @property
    def phases(self) -> Array:
        """The factors on the functions that make the matrix of a complex kernel real."""
        return np.where(np.arange(self.size) < self.even_count, 1, 1j)

    def at(self, points: Array) -> Array:
        """(points, functions), by polynomial interpolation, for a grid that resolves the band."""
        on_nodes = self.vectors / np.sqrt(self.axis.rule()[1])[:, None]
        return gauss_interpolation(self.axis.order, 2 * points / (self.axis.length or 1)) @ on_nodes


def axis_basis(axis: Axis, band: float, wavenumbers: Array, cutoff: float) -> AxisBasis:
    """A basis that holds each wave, sampled on the nodes, to about `cutoff`.

    Eigenvectors of the sinc matrix would do in theory, but it squares the singular values of the
    waves, which buries in rounding everything below 1e-8.
    """
    nodes, weights = axis.rule()
    # Positions reach half as far as lags do, so half as many waves span the band.
    spanning = band * chebyshev_points(grid_size(band, axis.length / 2))
    parities = (np.cos, 1, (axis.order + 1) // 2), (np.sin, -1, axis.order // 2)
    vectors, spectra = [], []
    for wave, sign, count in progress(parities, "basis", [basis_seconds(axis, band) / 2] * 2):
        if count == 0:
            continue
        half = slice(axis.order - count, None)
        mirrored = np.where(nodes[half] == 0, 1, 2)[:, None]
        scale, phase = np.sqrt(mirrored * weights[half, None]), 2 * np.pi * nodes[half, None]
        left, sizes = _directions(scale * wave(phase * spanning[spanning >= 0]))
        if sign == 1:
            floor = cutoff * sizes[0]
        left = left[:, sizes > floor]
        spectra.append((scale * left).T @ wave(phase * wavenumbers))

        whole = np.zeros((axis.order, left.shape[1]))
        whole[half] = left / np.sqrt(mirrored)
        whole[:count] = sign * whole[half][::-1]
        vectors.append(whole)
    return AxisBasis(axis, np.hstack(vectors), np.vstack(spectra), len(spectra[0]))


def _directions(waves: Array) -> tuple[Array, Array]:
    """Orthonormal columns that span `waves`, and how much of them each holds, descending.

    Pivoted QR is 2.5 times quicker than the SVD, which counts only on a side of hundreds of
    wavelengths. It leaves about three times as much rounding error in the smallest eigenvalues.
    """
    if min(waves.shape) <= _LARGEST_SVD:
        left, singular, _ = np.linalg.svd(waves, full_matrices=False)
        return left, singular
    q, r, _ = qr(waves, overwrite_a=True, mode="economic", pivoting=True, check_finite=False)
    return q, np.abs(r.diagonal())
