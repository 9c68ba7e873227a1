"""Drawing channels."""

import numpy as np

import hmimo_lab as hl
from benchmarks._harness import Comparison, Table, comparisons, race
from hmimo_lab._arguments import Array

SIDE, ANTENNAS_A_SIDE, SAMPLES = 10, 64, 1000


def run() -> Table:
    along = np.linspace(-SIDE / 2, SIDE / 2, ANTENNAS_A_SIDE)
    lattice = np.stack(np.meshgrid(along, along), axis=-1).reshape(-1, 2)
    x, y = lattice.T
    covariance = np.sinc(2 * np.hypot(x[:, None] - x, y[:, None] - y))
    aperture = hl.Rectangle(SIDE, SIDE)
    ours, dense = race(
        lambda: hl.decompose(aperture, hl.Isotropic()).sample(lattice, SAMPLES, rng=0),
        lambda: _from_the_covariance(covariance),
    )
    ours_error, dense_error = (_sampling_error(timed.result, covariance) for timed in (ours, dense))
    row = Comparison(
        f"`decompose`, then {SAMPLES:,} samples at {ANTENNAS_A_SIDE}² points, {SIDE}×{SIDE}",
        ours.seconds,
        f"`eigh` of the {len(x)}² covariance, then a product",
        dense.seconds,
        10,
        f"sample covariance off by {ours_error:.4f} rms; the baseline's by {dense_error:.4f}",
        ours_error <= 1.1 / np.sqrt(SAMPLES),
    )
    return comparisons([row])


def _from_the_covariance(covariance: Array) -> Array:
    values, vectors = np.linalg.eigh(covariance)
    kept = values > 1e-14 * values[-1]
    noise = np.random.default_rng(0).standard_normal((2, SAMPLES, kept.sum()))
    real, imaginary = noise @ (vectors[:, kept] * np.sqrt(values[kept] / 2)).T
    return real + 1j * imaginary


def _sampling_error(samples: Array, covariance: Array) -> float:
    """Exact sampling gives about 1/√SAMPLES."""
    some = slice(None, None, 7)
    error = samples[:, some].T @ samples.conj() / len(samples) - covariance[some]
    return float(np.sqrt(np.mean(np.abs(error) ** 2)))
