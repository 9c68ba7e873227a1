"""The blocks of the Nyström matrix in a product of two axis bases.

With f and g the spectra of the basis functions along x and y, the entry that joins the products
(i, j) and (k, l) is Σ weights[a, b] f[i, a] f[k, a] g[j, b] g[l, b]. Only the upper triangle of a
block is filled in.
"""

import itertools

import numpy as np

from hmimo_lab._arguments import Array


def block(f: Array, g: Array, weights: Array) -> Array:
    """The matrix over all products (i, j), with j running fastest."""
    if len(g) == 1:
        return (f * (weights @ g[0] ** 2)) @ f.T
    along_y = _sum_along_y(g, weights)
    entries = np.zeros((len(f), len(g), len(f), len(g)))
    for i in range(len(f)):
        np.matmul(f[i] * f[i:], along_y, out=entries[i, :, i:])
    return entries.reshape(len(f) * len(g), -1)


def swap_block(f: Array, weights: Array, sign: int) -> Array:
    """The matrix over the normalised sums (i, j) + sign·(j, i), where both axes share a basis."""
    first, second = _swap_pairs(len(f), sign)
    along_y = _sum_along_y(f, weights)
    matrix = np.zeros((len(first), len(first)))
    fold = np.add if sign > 0 else np.subtract
    starts = np.searchsorted(first, np.arange(first[-1] + 2))
    for i, (start, stop) in enumerate(itertools.pairwise(starts.tolist())):
        entries = (f[i] * f[i:]) @ along_y[second[start] :, :, i:]
        folded = fold(entries, entries.swapaxes(1, 2)).reshape(stop - start, -1)
        wanted = (first[start:] - i) * (len(f) - i) + second[start:] - i
        matrix[start:stop, start:] = folded.take(wanted, axis=1)
    if sign > 0:
        # (i, i) + (i, i) has a norm of 2, where the other sums have √2.
        twice_the_same = np.flatnonzero(first == second)
        matrix[twice_the_same] *= np.sqrt(0.5)
        matrix[:, twice_the_same] *= np.sqrt(0.5)
    return matrix


def unswap(vectors: Array, count: int, sign: int) -> Array:
    """Eigenvectors of `swap_block` as coefficients of the products, shape (count, count, modes)."""
    first, second = _swap_pairs(count, sign)
    scaled = vectors * np.where(first == second, 1, np.sqrt(0.5))[:, None]
    coefficients = np.zeros((count, count, vectors.shape[1]))
    coefficients[first, second] = scaled
    coefficients[second, first] = sign * scaled
    return coefficients


def _swap_pairs(count: int, sign: int) -> tuple[Array, Array]:
    """Pairs i ≤ j, or i < j for sign -1."""
    return np.triu_indices(count, k=0 if sign > 0 else 1)


def _sum_along_y(g: Array, weights: Array) -> Array:
    """Σ weights[a, b] g[j, b] g[l, b], indexed [j, a, l]."""
    return weights @ (g[:, :, None] * g.T)
