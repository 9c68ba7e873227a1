"""Eigenpairs of a positive semidefinite matrix that is far from full rank.

A pivoted Cholesky factorisation, matrix ≈ L Lᵀ, leaves an eigenproblem only as large as the rank.
Both functions read the upper triangle of `matrix`, and overwrite it.
"""

import numpy as np
from scipy.linalg import blas, eigh, lapack

from hmimo_lab._arguments import Array

_ORTHOGONALITY = 1e-12


def eigenvalues(matrix: Array, floor: float) -> Array:
    """The eigenvalues that stand above about `floor`, descending."""
    factor, _ = _pivoted_cholesky(matrix, floor)
    if factor.size == 0:
        return np.zeros(0)
    gram = (factor.T @ factor).T
    return eigh(gram, eigvals_only=True, overwrite_a=True, check_finite=False, driver="evd")[::-1]


def eigenpairs(matrix: Array, floor: float) -> tuple[Array, Array]:
    """Those eigenvalues, and their orthonormal eigenvectors as columns.

    With L = QR they are the eigenvalues of R Rᵀ, and Q times its eigenvectors. Using LᵀL instead
    would save the QR, but the eigenvectors of small eigenvalues would not be orthonormal.
    """
    factor, pivots = _pivoted_cholesky(matrix, floor)
    if factor.size == 0:
        return np.zeros(0), factor
    values, pivoted = _by_cholesky_qr(factor) or _by_householder_qr(factor)
    vectors = np.empty(pivoted.shape)
    vectors[pivots] = pivoted[:, ::-1]
    return values[::-1], vectors


def _by_cholesky_qr(factor: Array) -> tuple[Array, Array] | None:
    """Several times quicker than Householder's QR, or None where it is not accurate.

    It squares the condition number, but only that of `factor` with its columns scaled to unit
    length, which pivoting keeps near 30 on all but contrived matrices.
    """
    r, failed = lapack.dpotrf((factor.T @ factor).T, overwrite_a=1)
    if failed:
        return None
    # NumPy's routines, unlike SciPy's, let other threads run meanwhile.
    values, rotation = np.linalg.eigh(lapack.dlauum(r)[0].T)
    vectors = factor @ blas.dtrsm(1.0, r, rotation.T, side=1, trans_a=1, overwrite_b=1).T
    probe = np.cos(np.arange(len(values)) ** 2)
    if np.abs(vectors @ probe @ vectors - probe).max() > _ORTHOGONALITY:
        return None
    return values, vectors


def _by_householder_qr(factor: Array) -> tuple[Array, Array]:
    q, r = np.linalg.qr(factor)
    values, rotation = np.linalg.eigh(r @ r.T)
    return values, q @ rotation


def _pivoted_cholesky(matrix: Array, floor: float) -> tuple[Array, Array]:
    """L and p with matrix[p][:, p] ≈ L Lᵀ, stopping when no pivot exceeds `floor`."""
    if matrix.size == 0 or matrix.diagonal().max() <= floor:
        return np.zeros((len(matrix), 0)), np.arange(len(matrix))
    # The transpose of a C array is the Fortran array that LAPACK can work on in place.
    factor, pivots, rank, _ = lapack.dpstrf(matrix.T, tol=floor, lower=1, overwrite_a=1)
    for column in range(1, rank):
        factor[:column, column] = 0
    return factor[:, :rank], pivots - 1
