"""Choose grids and ranks for the pivoted solver by measuring, where no band limit predicts them."""

from dataclasses import replace

import numpy as np

from hmimo_lab._arguments import Array
from hmimo_lab._limits import chunks
from hmimo_lab.channel import pivoted
from hmimo_lab.channel.apertures import Aperture
from hmimo_lab.channel.grid import Axis, Grid
from hmimo_lab.channel.kernels.base import Kernel
from hmimo_lab.channel.nonstationary import NonStationary, as_covariance
from hmimo_lab.channel.pivoted import PivotedModes
from hmimo_lab.numerics.polynomials import terms_for_wave

FINEST = 1e-13
"""Rounding alone can move eigenvalues and variances nearly this far, relative to the largest."""
_GROWTH = 1.25
_MOST_NODES, _MOST_NODES_A_SIDE, _MOST_WORK = 400_000, 12_000, 2e10


def on_every_node(grid: Grid, covariance: NonStationary) -> PivotedModes:
    """The eigenpairs of matrix (9) that stand above rounding level."""
    return pivoted.solve(grid, covariance, 0.0, grid.size)


def refine(grid: Grid, covariance: NonStationary, tol: float) -> tuple[PivotedModes, float]:
    """Grow the grid until its modes settle, or it gets too dear; also, how far they last moved."""
    # Two coarse grids may agree by luck, so ask for more than is needed.
    target, modes = max(tol / 100, FINEST), on_every_node(grid, covariance)
    while True:
        coarse, modes = modes.values, on_every_node(_grown(modes.grid, _GROWTH), covariance)
        count = max(len(coarse), len(modes.values))
        before, after = (np.pad(v, (0, count - len(v))) for v in (coarse, modes.values))
        change = float(np.abs(after - before).max() / after[0])
        settled = change <= target and variance_error(modes) <= max(tol / 4, FINEST)
        if settled or _too_dear(_grown(modes.grid, _GROWTH), modes):
            return modes, change


def on_few_nodes(
    grid: Grid, kernel: Kernel | NonStationary, aperture: Aperture, tol: float, most: float
) -> PivotedModes:
    """Modes from at most `most` points, picked from a grid that resolves the covariance."""
    # A line's pivots lie so close together that its own grid would leave them little choice.
    candidates = grid if grid.y.length or grid.size > _MOST_NODES_A_SIDE else _grown(grid, 4)
    # Preparing a kernel is itself slow on an aperture that is far too large.
    if isinstance(kernel, Kernel):
        pivoted.require_room(candidates, most)
    # The other half of tol is left for the points between the candidates.
    return pivoted.solve(candidates, as_covariance(kernel, aperture), tol / 2, most)


def truncate(modes: PivotedModes, tol: float) -> PivotedModes:
    """Drop the modes that together carry less than half of `tol` at every probe."""
    x, y = _probes(modes.grid)
    dropped = np.zeros(len(modes.values))
    for part in chunks(len(x), modes.entries_per_point):
        shares = np.abs(modes.at(x[part], y[part])) ** 2 * modes.values
        dropped = np.maximum(dropped, np.cumsum(shares[:, ::-1], axis=1).max(axis=0))
    level = tol / 2 * modes.covariance.variance(x, y).max()
    return modes.leading(max(1, int(np.sum(dropped > level))))


def variance_error(modes: PivotedModes) -> float:
    """The largest variance that the modes miss at the probes, relative to the largest there is."""
    x, y = _probes(modes.grid)
    variance = modes.covariance.variance(x, y)
    kept = [
        np.abs(modes.at(x[part], y[part])) ** 2 @ modes.values
        for part in chunks(len(x), modes.entries_per_point, "probes")
    ]
    return float(np.abs(variance - np.concatenate(kept)).max() / variance.max())


def _probes(grid: Grid) -> tuple[Array, Array]:
    """The points furthest from the nodes: midway between them, and on the edges."""
    lines = []
    for axis in (grid.x, grid.y):
        nodes = axis.rule()[0]
        lines.append(np.union1d((nodes[1:] + nodes[:-1]) / 2, [-axis.length / 2, axis.length / 2]))
    x, y = np.meshgrid(*lines)
    return x.ravel(), y.ravel()


def _grown(grid: Grid, factor: float) -> Grid:
    def grow(axis: Axis) -> Axis:
        return replace(axis, order=int(factor * axis.order) + 1) if axis.length else axis

    return Grid(grow(grid.x), grow(grid.y))


def _too_dear(grid: Grid, last: PivotedModes) -> bool:
    # Plane waves alone may need this many nodes, whatever that costs.
    if all(
        axis.order <= terms_for_wave(np.pi * axis.length) for axis in (last.grid.x, last.grid.y)
    ):
        return False
    return (
        grid.size > _MOST_NODES
        or max(grid.x.order, grid.y.order) > _MOST_NODES_A_SIDE
        or grid.size * len(last.pivots) * last.entries_per_point > _MOST_WORK
    )
