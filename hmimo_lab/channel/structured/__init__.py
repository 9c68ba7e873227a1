"""The eigenpairs of the Nyström matrix (9), without ever forming it.

1. The kernel is a short sum of plane waves on a tensor grid of wavenumbers (`kernels.waves`), so
   the matrix is a sum of Kronecker products of rank-one factors.
2. Along each axis those waves span only about 2L + 25 dimensions of the πL or more nodes. `basis`
   finds that space, as even and odd functions.
3. In that basis, with a factor j on the odd functions, the matrix is real even for a complex
   kernel. An even kernel does not couple the parities, which leaves four blocks; a radial one on
   a square makes two of them twins and splits the others again (`blocks`, `solver`).
4. Each block is positive semidefinite and far from full rank, so a pivoted Cholesky factorisation
   shrinks it before the eigensolver runs (`numerics.semidefinite`).
"""
