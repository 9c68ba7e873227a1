"""The Nyström method as the paper states it, equations (7) to (10).

This is the method that the course teaches, and the oracle for the structured solver.
"""

from dataclasses import dataclass, replace

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab.channel.grid import Grid
from hmimo_lab.channel.kernels.base import Kernel
from hmimo_lab.channel.modes import Cost, Modes


def kernel_between(
    kernel: Kernel, rows: tuple[Array, Array], columns: tuple[Array, Array]
) -> Array:
    """K(r - s) for r and s on two tensor grids, each given by its x and y; y runs fastest."""
    dx, dy = map(np.subtract.outer, rows, columns)
    return kernel(dx[:, None, :, None], dy[None, :, None, :]).reshape(len(dx) * len(dy), -1)


def nystrom_matrix(grid: Grid, kernel: Kernel) -> Array:
    """The Hermitian matrix W^½ K W^½ of equation (9)."""
    nodes, root_weights = (grid.x.rule()[0], grid.y.rule()[0]), grid.root_weights()
    return root_weights[:, None] * kernel_between(kernel, nodes, nodes) * root_weights


def solve_values(grid: Grid, kernel: Kernel) -> Array:
    return np.linalg.eigvalsh(nystrom_matrix(grid, kernel))[::-1]


def solve(grid: Grid, kernel: Kernel) -> "NystromModes":
    values, vectors = np.linalg.eigh(nystrom_matrix(grid, kernel))
    return NystromModes(grid, values[::-1], kernel, vectors[:, ::-1])


def cost(grid: Grid, kernel: Kernel, vectors: bool) -> Cost:
    matrices, entry_bytes = 5.0 if vectors else 3.0, 8 if kernel.even else 16
    return Cost(matrices * grid.size**2 * entry_bytes, 1e-12 * entry_bytes**2 * grid.size**3)


@dataclass(frozen=True)
class NystromModes(Modes):
    """Modes extended from the nodes to any point by equation (10)."""

    kernel: Kernel
    vectors: Array
    """Orthonormal eigenvectors of matrix (9), as columns."""

    @property
    def entries_per_point(self) -> int:
        return self.grid.size

    def leading(self, count: int) -> "NystromModes":
        vectors = np.asfortranarray(self.vectors[:, :count])
        return replace(self, values=self.values[:count], vectors=vectors)

    def at(self, x: Array, y: Array) -> Array:
        dx = np.subtract.outer(x, self.grid.x.rule()[0])
        dy = np.subtract.outer(y, self.grid.y.rule()[0])
        correlations = self.kernel(dx[:, :, None], dy[:, None, :]).reshape(len(x), self.grid.size)
        return (correlations * self.grid.root_weights()) @ self.vectors / self.values

    def project(self, node_values: Array) -> Array:
        return node_values @ self.vectors.conj()
