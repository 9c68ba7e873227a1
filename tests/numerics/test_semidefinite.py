import numpy as np
import pytest

from hmimo_lab.numerics import semidefinite


def with_spectrum(values, size):
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((size, len(values))))[0]
    return rotation * values @ rotation.T


def kahan_gram(size=70, angle=1.2):
    """Pivoting cannot tame this matrix: its scaled Cholesky factor is very ill-conditioned."""
    factor = np.eye(size) - np.cos(angle) * np.triu(np.ones((size, size)), 1)
    factor *= np.sin(angle) ** np.arange(size)[:, None] * (1 - 1e-6) ** np.arange(size)
    return factor.T @ factor / size


@pytest.mark.parametrize(
    "matrix",
    [
        with_spectrum(np.geomspace(1, 1e-13, 40), 150),
        with_spectrum(np.ones(30), 30),
        with_spectrum(np.ones(1), 1),
        kahan_gram(),
        kahan_gram(35),
    ],
    ids=["graded", "full rank", "one by one", "Kahan", "small Kahan"],
)
def test_eigenpairs_rebuild_the_matrix_from_orthonormal_vectors(matrix):
    values, vectors = semidefinite.eigenpairs(np.triu(matrix), 1e-16)
    expected = np.linalg.eigvalsh(matrix)[::-1]
    np.testing.assert_allclose(values, expected[: len(values)], atol=1e-14)
    np.testing.assert_allclose(vectors * values @ vectors.T, matrix, atol=1e-14)
    np.testing.assert_allclose(vectors.T @ vectors, np.eye(len(values)), atol=1e-11)
    np.testing.assert_allclose(semidefinite.eigenvalues(matrix.copy(), 1e-16), values, atol=1e-14)


def test_a_matrix_below_the_floor_has_no_eigenpairs():
    values, vectors = semidefinite.eigenpairs(1e-20 * np.eye(3), 1e-16)
    assert (values.shape, vectors.shape) == ((0,), (3, 0))
    assert semidefinite.eigenvalues(1e-20 * np.eye(3), 1e-16).shape == (0,)
