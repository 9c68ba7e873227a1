"""The blocks of the Nyström matrix in a product of two axis bases.

With f and g the spectra of the basis functions along x and y, the entry that joins the products
(i, j) and (k, l) is Σ weights[a, b] f[i, a] f[k, a] g[j, b] g[l, b]. Only the upper triangle of a
block is filled in.
"""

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
    first, second, scale = _swap_pairs(len(f), sign)
    along_y = _sum_along_y(f, weights)
    matrix = np.zeros((len(scale), len(scale)))
    for i in np.unique(first):
        start, stop = np.searchsorted(first, [i, i + 1])
        entries = (f[i] * f[i:]) @ along_y[second[start] :, :, i:]
        k, m = first[start:] - i, second[start:] - i
        folded = entries[:, k, m] + sign * entries[:, m, k]
        matrix[start:stop, start:] = folded * np.outer(2 * scale[start:stop], scale[start:])
    return matrix


def unswap(vectors: Array, count: int, sign: int) -> Array:
    """Eigenvectors of `swap_block` as coefficients of the products, shape (count, count, modes)."""
    first, second, scale = _swap_pairs(count, sign)
    scaled = vectors * np.where(first == second, 1, scale)[:, None]
    coefficients = np.zeros((count, count, vectors.shape[1]))
    coefficients[first, second] = scaled
    coefficients[second, first] = sign * scaled
    return coefficients


def _swap_pairs(count: int, sign: int) -> tuple[Array, Array, Array]:
    """Pairs i ≤ j (i < j for sign -1), and the scale that normalises (i, j) + sign·(j, i)."""
    first, second = np.triu_indices(count, k=0 if sign > 0 else 1)
    return first, second, np.where(first == second, 0.5, np.sqrt(0.5))


def _sum_along_y(g: Array, weights: Array) -> Array:
    """Σ weights[a, b] g[j, b] g[l, b], indexed [j, a, l]."""
    return weights @ (g[:, :, None] * g.T)
