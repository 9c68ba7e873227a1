"""A mixture of von Mises-Fisher clusters."""

import finufft
import numpy as np

import hmimo_lab as hl
from benchmarks._cases import MIXTURE, eigenvalue_gap, paper_grid, paper_order, weighted
from benchmarks._harness import Comparison, Table, comparisons, race
from hmimo_lab._arguments import Array

SIDE, TIMED_PAIRS = 4, 1000


def run() -> Table:
    return comparisons([_beside_the_nudft(), _beside_finufft(), _beside_eigh(12)])


def _waves() -> tuple[Array, Array, Array]:
    """The package's own rule over directions, so that all three ways are equally accurate."""
    waves = MIXTURE.plane_waves((SIDE, SIDE))
    kx = np.repeat(waves.kx, waves.ky.shape[1])
    return 2 * np.pi * kx, 2 * np.pi * waves.ky.ravel(), waves.power.ravel().astype(complex)


def _every_pair() -> tuple[Array, Array]:
    dx, dy = np.broadcast_arrays(*paper_grid(SIDE)[:2])
    return dx.ravel(), dy.ravel()


def _beside_the_nudft() -> Comparison:
    (kx, ky, power), (dx, dy) = _waves(), _every_pair()
    pairs = np.random.default_rng(0).choice(len(dx), TIMED_PAIRS, replace=False)
    matrix = weighted(MIXTURE(dx, dy), paper_grid(SIDE)[2])
    ours, summing, solving = race(
        lambda: hl.decompose(hl.Rectangle(SIDE, SIDE), MIXTURE).eigenvalues,
        lambda: [power @ np.exp(1j * (kx * dx[pair] + ky * dy[pair])) for pair in pairs],
        lambda: np.linalg.eigh(matrix).eigenvalues,
    )
    kernel_gap = np.abs(summing.result - MIXTURE(dx[pairs], dy[pairs])).max()
    gap = eigenvalue_gap(ours.result, solving.result)
    return Comparison(
        f"kernel and `decompose`, {SIDE}×{SIDE}",
        ours.seconds,
        f"NUDFT of {len(power):,} waves, {TIMED_PAIRS:,} of {len(dx):,} pairs timed; `eigh`",
        summing.seconds * len(dx) / TIMED_PAIRS + solving.seconds,
        500,
        f"entries differ by {kernel_gap:.0e}, eigenvalues by {gap:.0e}",
        kernel_gap <= 1e-12 and gap <= 1e-10,
    )


def _beside_finufft() -> Comparison:
    (dx, dy, _), waves, pairs = paper_grid(SIDE), _waves(), _every_pair()
    ours, *peers = race(
        lambda: MIXTURE(dx, dy),
        lambda: finufft.nufft2d3(*waves, *pairs, eps=1e-14, isign=1),
        lambda: finufft.nufft2d3(*waves, *pairs, eps=1e-14, isign=1, nthreads=1),
    )
    peer = min(peers, key=lambda timed: timed.seconds)
    gap = np.abs(ours.result.ravel() - peer.result).max()
    return Comparison(
        f"kernel matrix, {paper_order(SIDE)}² nodes",
        ours.seconds,
        "FINUFFT type 3 at 1e-14",
        peer.seconds,
        2,
        f"entries differ by {gap:.0e}",
        gap <= 1e-12,
    )


def _beside_eigh(side: int) -> Comparison:
    dx, dy, root_weights = paper_grid(side)
    matrix = weighted(MIXTURE(dx, dy), root_weights)
    ours, dense = race(
        lambda: hl.decompose(hl.Rectangle(side, side), MIXTURE).eigenvalues,
        lambda: np.linalg.eigh(matrix).eigenvalues,
    )
    gap = eigenvalue_gap(ours.result, dense.result)
    # The baseline's grid is too coarse for this mixture, and this tells its error from ours.
    on_its_grid = hl.decompose(hl.Rectangle(side, side), MIXTURE, paper_order(side)).eigenvalues
    same_grid_gap = eigenvalue_gap(on_its_grid, dense.result)
    return Comparison(
        f"kernel and `decompose`, {side}×{side}",
        ours.seconds,
        f"complex `eigh` alone, {paper_order(side)}² nodes",
        dense.seconds,
        5,
        f"eigenvalues differ by {gap:.0e}; by {same_grid_gap:.0e} on the baseline's coarser grid",
        same_grid_gap <= 1e-10,
    )
