"""Build the blocks of the Nyström matrix in the axis bases, and solve each."""

import itertools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab._progress import progress
from hmimo_lab.channel.grid import Grid
from hmimo_lab.channel.kernels.base import Kernel
from hmimo_lab.channel.structured import blocks, cost
from hmimo_lab.channel.structured.basis import axis_basis
from hmimo_lab.channel.structured.modes import BasisModes, Block
from hmimo_lab.numerics import semidefinite

T = TypeVar("T")

_WORTH_A_THREAD = 2e-3
"""Seconds."""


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
        self.square = cost.is_symmetric_square(grid, kernel)
        self.x = axis_basis(grid.x, kernel.band[0], self.waves.kx, cutoff)
        self.y = (
            self.x if self.square else axis_basis(grid.y, kernel.band[1], self.waves.ky, cutoff)
        )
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

    def matrix(self, part: _Part) -> Array:
        f, g = self.x.spectra[part.rows], self.y.spectra[part.columns]
        if part.swap_sign:
            return blocks.swap_block(f, self.waves.weights, part.swap_sign)
        return blocks.block(f, g, self.waves.weights)

    def values(self, part: _Part) -> list[Array]:
        return [semidefinite.eigenvalues(self.matrix(part), self.floor)] * (1 + part.has_twin)

    def modes(self, part: _Part) -> list[Block]:
        values, vectors = semidefinite.eigenpairs(self.matrix(part), self.floor)
        if part.swap_sign:
            coefficients = blocks.unswap(vectors, self.shape(part)[0], part.swap_sign)
        else:
            coefficients = vectors.reshape(*self.shape(part), len(values))
        found = [Block(part.rows, part.columns, values, coefficients)]
        if part.has_twin:
            found.append(Block(part.columns, part.rows, values, coefficients.swapaxes(0, 1).copy()))
        return found

    def solve_parts(
        self, solve: Callable[[_Part], list[T]], vectors: bool, threads: int
    ) -> list[T]:
        parts = self.parts()
        sizes = [np.prod(self.shape(part)) / (2 if part.swap_sign else 1) for part in parts]
        seconds = [cost.block_seconds(size, vectors) for size in sizes]
        if threads > 1 and sum(seconds[1:]) > _WORTH_A_THREAD:
            # On a square the first part outlasts all the others, so more threads would only idle.
            with ThreadPoolExecutor(2) as pool:
                results = list(pool.map(solve, parts))
        else:
            # The largest comes last, so that a bar can tell early how long it will take.
            results = [solve(part) for part in progress(parts[::-1], "modes", seconds[::-1])][::-1]
        return list(itertools.chain.from_iterable(results))


def solve_values(grid: Grid, kernel: Kernel, cutoff: float, threads: int) -> Array:
    """The eigenvalues above rounding level, descending."""
    problem = _Problem(grid, kernel, cutoff)
    return np.sort(np.concatenate(problem.solve_parts(problem.values, False, threads)))[::-1]


def solve(grid: Grid, kernel: Kernel, cutoff: float, threads: int) -> BasisModes:
    problem = _Problem(grid, kernel, cutoff)
    solved = problem.solve_parts(problem.modes, True, threads)
    values = np.concatenate([block.values for block in solved])
    order = np.argsort(-values, kind="stable")
    ends = np.cumsum([len(block.values) for block in solved])
    positions = np.split(np.argsort(order), ends[:-1])
    return BasisModes(grid, values[order], problem.x, problem.y, kernel.even, solved, positions)
