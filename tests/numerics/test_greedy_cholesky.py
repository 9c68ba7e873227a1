import numpy as np
import pytest

from hmimo_lab.numerics.greedy_cholesky import factorise


def run(matrix, floor, most):
    def entries(rows, columns):
        return matrix[rows] if columns is None else matrix[np.ix_(rows, columns)]

    return factorise(entries, matrix.diagonal().real, floor, most)


@pytest.fixture(scope="module")
def matrix():
    """Complex, of rank 250, and with more rows than a shortlist has."""
    factor = np.random.default_rng(0).standard_normal((700, 500)).view(complex)
    return factor @ factor.conj().T / 500


def test_finds_the_rank_and_rebuilds_the_matrix(matrix):
    factor, pivots = run(matrix, 1e-10, np.inf)
    assert len(set(pivots)) == len(factor) == 250
    assert np.abs(factor.conj().T @ factor - matrix).max() < 1e-12
    assert np.abs(np.tril(factor[:, pivots], -1)).max() < 1e-12


def test_stops_at_the_floor_or_at_the_count(matrix):
    factor, _ = run(matrix, 0.3, np.inf)
    assert 0.2 < np.abs(factor.conj().T @ factor - matrix).max() <= 0.3
    assert len(run(matrix, 0.0, 7)[1]) == 7


def test_rounding_does_not_decide_between_equal_pivots():
    tied = np.sinc(np.subtract.outer(*[np.linspace(-3, 3, 41)] * 2))
    noise = np.diag(np.random.default_rng(1).uniform(0, 1e-15, 41))
    assert run(tied, 1e-8, 41)[1].tolist() == run(tied + noise, 1e-8, 41)[1].tolist()
