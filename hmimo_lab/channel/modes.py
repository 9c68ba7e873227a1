"""What a solver hands to the channel model."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab._limits import chunks
from hmimo_lab.channel.grid import Grid

Field = Callable[[Array, Array], Array]


class Cost(NamedTuple):
    """What a solver expects to need."""

    peak_bytes: float
    seconds: float
    """On a laptop; good to a factor of about 3."""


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
        return in_chunks(self.at, np.repeat(x, len(y)), np.tile(y, len(x)), self.entries_per_point)

    def superpose(self, amplitudes: Array, x: Array, y: Array) -> Array:
        """Σ amplitudes[s, n] g_n at p points, shape (p, s)."""
        weights = np.ascontiguousarray(amplitudes.T)
        entries = max(self.entries_per_point, len(amplitudes))
        return in_chunks(lambda x, y: product(self.at(x, y), weights), x, y, entries)


def in_chunks(field: Field, x: Array, y: Array, entries_per_point: int) -> Array:
    """`field(x, y)`, a row for each point, without its temporary arrays growing with the points."""
    result = None
    for part in chunks(len(x), entries_per_point, "points"):
        values = field(x[part], y[part])
        if result is None:
            result = np.empty((len(x), values.shape[1]), dtype=values.dtype)
        result[part] = values
    return field(x, y) if result is None else result


def product(left: Array, right: Array) -> Array:
    """left @ right, at half the cost that NumPy takes when just one of them is complex."""
    if np.iscomplexobj(left) == np.iscomplexobj(right):
        return left @ right
    if np.iscomplexobj(right):
        return (left @ np.ascontiguousarray(right).view(float)).view(complex)
    return left.real.copy() @ right + 1j * (left.imag.copy() @ right)
