"""What a solver hands to the channel model."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab._limits import chunks
from hmimo_lab.channel.grid import Grid

Field = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class Modes(ABC):
    """n eigenpairs of the Nyström matrix on `grid`, and a way to evaluate them anywhere."""

    grid: Grid
    values: Array
    """Eigenvalues, descending."""

    @property
    @abstractmethod
    def entries_per_point(self) -> int:
        """Size of the temporary arrays in `at`, for callers that work in chunks."""

    @abstractmethod
    def leading(self, count: int) -> Self:
        """The first `count` modes."""

    @abstractmethod
    def at(self, x: Array, y: Array) -> Array:
        """Eigenfunctions at p points, shape (p, n)."""

    @abstractmethod
    def project(self, node_values: Array) -> Array:
        """Components (s, n) along the eigenvectors of s rows of values on the nodes."""

    def on_grid(self, x: Array, y: Array) -> Array:
        """Eigenfunctions on the tensor grid of x and y, with y running fastest."""
        x, y = np.repeat(x, len(y)), np.tile(y, len(x))
        parts = chunks(len(x), self.entries_per_point)
        return np.concatenate([self.at(x[part], y[part]) for part in parts])

    def superpose(self, amplitudes: Array) -> Field:
        """The function that gives Σ amplitudes[s, n] g_n at p points, shape (p, s)."""
        return lambda x, y: self.at(x, y) @ amplitudes.T
