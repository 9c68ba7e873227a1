"""Build the blocks of the Nyström matrix in the axis bases, and solve each."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas

from hmimo_lab._arguments import Array
from hmimo_lab._limits import chunks
from hmimo_lab.channel.grid import Grid
from hmimo_lab.channel.kernels.base import Kernel
from hmimo_lab.channel.kernels.waves import grid_size
from hmimo_lab.channel.structured.basis import axis_basis, expected_size
from hmimo_lab.channel.structured.modes import BasisModes, Block
from hmimo_lab.numerics import semidefinite


@dataclass(frozen=True)
class _Part:
    """One independent eigenproblem."""

    rows: slice
    columns: slice
    swap_sign: int = 0
    """±1 for the modes that are even or odd under x ↔ y; 0 if that symmetry is not used."""
    has_twin: bool = False
    """Its modes, mirrored in the diagonal, are modes too."""


class _Problem:
    def __init__(self, grid: Grid, kernel: Kernel, cutoff: float) -> None:
        self.waves = kernel.wave_grid((grid.x.length, grid.y.length))
        self.square = _is_symmetric_square(grid, kernel)
        self.x = axis_basis(grid.x, self.waves.kx, cutoff)
        self.y = self.x if self.square else axis_basis(grid.y, self.waves.ky, cutoff)
        diagonal = self.x.spectra**2 @ self.waves.weights @ self.y.spectra.T**2
        self.floor = np.finfo(float).eps * diagonal.max()

    def parts(self) -> list[_Part]:
        x, y = self.x, self.y
        if not self.waves.even:
            return [_Part(x.everything, y.everything)]
        if self.square:
            halves = [x.parity(0), x.parity(1)]
            parts = [_Part(halves[0], halves[1], has_twin=True)]
            parts += [_Part(half, half, sign) for half in halves for sign in (1, -1)]
        else:
            parts = [_Part(x.parity(i), y.parity(j)) for i, j in itertools.product((0, 1), (0, 1))]
        return [part for part in parts if min(self.shape(part)) > (part.swap_sign < 0)]

    def shape(self, part: _Part) -> tuple[int, int]:
        return len(self.x.spectra[part.rows]), len(self.y.spectra[part.columns])

    def matrices(self) -> Iterator[tuple[_Part, Array]]:
        for _, same_block in itertools.groupby(self.parts(), lambda p: (p.rows, p.columns)):
            parts = list(same_block)
            block = _kronecker_sum(
                self.x.spectra[parts[0].rows], self.y.spectra[parts[0].columns], self.waves.weights
            )
            for part in parts:
                size = block.shape[0] * block.shape[1]
                sign = part.swap_sign
                yield part, _swap_reduced(block, sign) if sign else block.reshape(size, size)


def solve_values(grid: Grid, kernel: Kernel, cutoff: float) -> Array:
    """The eigenvalues above rounding level, descending."""
    problem = _Problem(grid, kernel, cutoff)
    found = []
    for part, matrix in problem.matrices():
        found += [semidefinite.eigenvalues(matrix, problem.floor)] * (1 + part.has_twin)
    return np.sort(np.concatenate(found))[::-1]


def solve(grid: Grid, kernel: Kernel, cutoff: float) -> BasisModes:
    problem = _Problem(grid, kernel, cutoff)
    blocks = []
    for part, matrix in problem.matrices():
        values, vectors = semidefinite.eigenpairs(matrix, problem.floor)
        values, vectors = values[::-1], vectors[:, ::-1]
        if part.swap_sign:
            coefficients = _swap_expanded(vectors, problem.shape(part)[0], part.swap_sign)
        else:
            coefficients = vectors.reshape(*problem.shape(part), len(values)).copy()
        blocks.append(Block(part.rows, part.columns, values, coefficients))
        if part.has_twin:
            blocks.append(
                Block(part.columns, part.rows, values, coefficients.swapaxes(0, 1).copy())
            )

    values = np.concatenate([block.values for block in blocks])
    order = np.argsort(-values, kind="stable")
    positions = np.split(
        np.argsort(order), np.cumsum([len(b.values) for b in blocks[:-1]]).astype(int)
    )
    return BasisModes(grid, values[order], problem.x, problem.y, kernel.even, blocks, positions)


def peak_bytes(grid: Grid, kernel: Kernel, cutoff: float, vectors: bool) -> float:
    """An estimate, from sizes alone, of the most memory that solving will hold at once."""
    axes = list(zip((grid.x, grid.y), kernel.band, strict=True))
    functions = [expected_size(axis, band, cutoff) for axis, band in axes]
    wavenumbers = [grid_size(band, axis.length) for axis, band in axes]
    blocks = (4 if min(functions) > 1 else 2) if kernel.even else 1
    size = functions[0] * functions[1] / blocks
    solving = size**2 * (2 + (1.5 + 0.7 * blocks if vectors else 0))
    sampling = max(float(axis.order) * k for (axis, _), k in zip(axes, wavenumbers, strict=True))
    return 8 * (solving + 2 * sampling + 3.0 * wavenumbers[0] * wavenumbers[1])


def _is_symmetric_square(grid: Grid, kernel: Kernel) -> bool:
    return kernel.radial and grid.x == grid.y


def _kronecker_sum(f: Array, g: Array, weights: Array) -> Array:
    """block[i, j, k, l] = Σ weights[a, b] f[i, a] f[k, a] g[j, b] g[l, b]."""
    rows, columns = len(f), len(g)
    inner = np.stack([(g * row) @ g.T for row in weights]).reshape(len(weights), -1)
    if columns == 1:
        return ((f * inner.T) @ f.T).reshape(rows, 1, rows, 1)
    block = np.empty((rows, columns, rows, columns))
    for part in chunks(rows, rows * max(columns**2, len(weights))):
        pairs = (f[part, None] * f).reshape(-1, len(weights))
        products = blas.dgemm(1.0, inner.T, pairs.T).T
        block[part] = products.reshape(-1, rows, columns, columns).swapaxes(1, 2)
    return block


def _swap_pairs(count: int, sign: int) -> tuple[Array, Array, Array]:
    """Pairs i ≤ j (i < j for sign -1), and the scale that normalises e_ij + sign·e_ji."""
    i, j = np.triu_indices(count, k=0 if sign > 0 else 1)
    return i, j, np.where(i == j, 0.5, np.sqrt(0.5))


def _swap_reduced(block: Array, sign: int) -> Array:
    i, j, scale = _swap_pairs(len(block), sign)
    rows = block[i, j]
    matrix = rows[:, i, j] + sign * rows[:, j, i]
    matrix *= 2 * scale[:, None]
    matrix *= scale
    return np.ascontiguousarray(matrix)


def _swap_expanded(vectors: Array, count: int, sign: int) -> Array:
    i, j, scale = _swap_pairs(count, sign)
    coefficients = np.zeros((count, count, vectors.shape[1]))
    coefficients[i, j] = vectors * scale[:, None]
    coefficients[j, i] += sign * coefficients[i, j]
    return coefficients
