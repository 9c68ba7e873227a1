"""Eigenpairs of a positive semidefinite matrix that is far from full rank."""

import numpy as np
from scipy.linalg import blas, eigh, lapack, qr

from hmimo_lab._arguments import Array


def eigenvalues(matrix: Array, floor: float) -> Array:
    """The eigenvalues that stand above about `floor`, ascending. Overwrites `matrix`."""
    factor, _ = _pivoted_cholesky(matrix, floor)
    if factor.size == 0:
        return np.zeros(0)
    gram = blas.dsyrk(1.0, factor, trans=1, lower=1)
    return eigh(gram, eigvals_only=True, overwrite_a=True, check_finite=False, driver="evd")


def eigenpairs(matrix: Array, floor: float) -> tuple[Array, Array]:
    """Those eigenvalues and their orthonormal eigenvectors. Overwrites `matrix`."""
    factor, pivots = _pivoted_cholesky(matrix, floor)
    if factor.size == 0:
        return np.zeros(0), factor
    # Dividing factor @ rotation by √μ would be quicker than QR, but not orthonormal for small μ.
    q, r = qr(factor, mode="economic", overwrite_a=True, check_finite=False)
    values, rotation = eigh(
        blas.dsyrk(1.0, r, lower=1), overwrite_a=True, check_finite=False, driver="evd"
    )
    vectors = np.empty(q.shape)
    vectors[pivots] = blas.dgemm(1.0, rotation, q, trans_a=1, trans_b=1).T
    return values, vectors


def _pivoted_cholesky(matrix: Array, floor: float) -> tuple[Array, Array]:
    """L and p with matrix[p][:, p] ≈ L Lᵀ, stopping when no pivot exceeds `floor`."""
    if matrix.size == 0 or matrix.diagonal().max() <= floor:
        return np.zeros((len(matrix), 0)), np.arange(len(matrix))
    # The transpose of a symmetric C array is the Fortran array that LAPACK can work on in place.
    factor, pivots, rank, _ = lapack.dpstrf(matrix.T, tol=floor, lower=1, overwrite_a=1)
    for column in range(1, rank):
        factor[:column, column] = 0
    return factor[:, :rank], pivots - 1
