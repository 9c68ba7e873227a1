"""Modes stored by their coefficients in a product of two axis bases."""

from dataclasses import dataclass, replace

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab.channel.modes import Field, Modes
from hmimo_lab.channel.structured.basis import AxisBasis


@dataclass(frozen=True)
class Block:
    """The modes that use the basis functions `rows` along x and `columns` along y."""

    rows: slice
    columns: slice
    values: Array
    """Eigenvalues, descending."""
    coefficients: Array
    """(rows, columns, modes), real."""


@dataclass(frozen=True)
class BasisModes(Modes):
    """Exactly orthonormal, and evaluated without dividing by an eigenvalue as (10) does."""

    x_basis: AxisBasis
    y_basis: AxisBasis
    is_real: bool
    blocks: list[Block]
    positions: list[Array]
    """Where each block's modes stand in `values`."""

    @property
    def entries_per_point(self) -> int:
        functions = len(self.x_basis.spectra) * len(self.y_basis.spectra)
        return max(functions, self.grid.x.order, self.grid.y.order)

    def leading(self, count: int) -> "BasisModes":
        kept = [places[places < count] for places in self.positions]
        blocks = [
            replace(b, values=b.values[: len(k)], coefficients=b.coefficients[:, :, : len(k)])
            for b, k in zip(self.blocks, kept, strict=True)
        ]
        return replace(self, values=self.values[:count], blocks=blocks, positions=kept)

    def at(self, x: Array, y: Array) -> Array:
        along_x, along_y = self._phased(self.x_basis.at(x), self.y_basis.at(y))
        result = np.empty((len(self.values), len(x)), dtype=along_x.dtype)
        for block, places in zip(self.blocks, self.positions, strict=True):
            products = along_x.T[block.rows, None] * along_y.T[None, block.columns]
            result[places] = _times(_flat(block.coefficients).T, _flat(products))
        return result.T

    def on_grid(self, x: Array, y: Array) -> Array:
        return self._on_tensor(self.x_basis.at(x), self.y_basis.at(y))

    def node_vectors(self) -> Array:
        """The eigenvectors of matrix (9), as columns."""
        return self._on_tensor(self.x_basis.vectors, self.y_basis.vectors)

    def _on_tensor(self, along_x: Array, along_y: Array) -> Array:
        along_x, along_y = self._phased(along_x, along_y)
        result = np.empty((len(self.values), len(along_x) * len(along_y)), dtype=along_x.dtype)
        for block, places in zip(self.blocks, self.positions, strict=True):
            partial = np.tensordot(along_x[:, block.rows], block.coefficients, axes=1)
            result[places] = _flat(along_y[:, block.columns] @ partial).T
        return result.T

    def project(self, node_values: Array) -> Array:
        along_x, along_y = self._phased(self.x_basis.vectors, self.y_basis.vectors)
        on_nodes = np.ascontiguousarray(node_values.T).reshape(len(along_x), -1)
        partial = _times(along_x.conj().T, on_nodes)
        partial = partial.reshape(len(partial), len(along_y), len(node_values))
        components = _times(along_y.conj().T, partial)
        result = np.empty((len(self.values), len(node_values)), dtype=complex)
        for block, places in zip(self.blocks, self.positions, strict=True):
            own = _flat(components[block.rows, block.columns])
            result[places] = _times(_flat(block.coefficients).T, own)
        return result.T

    def superpose(self, amplitudes: Array) -> Field:
        if len(amplitudes) > len(self.values) // 4:
            weights = np.ascontiguousarray(amplitudes.T)
            return lambda x, y: _times(self.at(x, y), weights)

        # For a few fields it is far cheaper to add up the coefficients first.
        shape = (len(self.x_basis.spectra), len(self.y_basis.spectra), len(amplitudes))
        summed = np.zeros(shape, dtype=amplitudes.dtype)
        for block, places in zip(self.blocks, self.positions, strict=True):
            summed[block.rows, block.columns] += _times(block.coefficients, amplitudes.T[places])

        def field(x: Array, y: Array) -> Array:
            along_x, along_y = self._phased(self.x_basis.at(x), self.y_basis.at(y))
            if len(amplitudes) <= shape[0]:
                partial = _times(along_x, summed.reshape(shape[0], -1)).reshape(len(x), *shape[1:])
                return np.einsum("pj,pjs->ps", along_y, partial)
            products = (along_x[:, :, None] * along_y[:, None, :]).reshape(len(x), -1)
            return _times(products, _flat(summed))

        return field

    def _phased(self, along_x: Array, along_y: Array) -> tuple[Array, Array]:
        if self.is_real:
            return along_x, along_y
        return along_x * self.x_basis.phases, along_y * self.y_basis.phases


def _flat(array: Array) -> Array:
    return array.reshape(array.shape[0] * array.shape[1], array.shape[2])


def _times(left: Array, right: Array) -> Array:
    """left @ right, at half the cost that NumPy takes when only `right` is complex."""
    if np.iscomplexobj(right) and not np.iscomplexobj(left):
        return (left @ np.ascontiguousarray(right).view(float)).view(complex)
    return left @ right
