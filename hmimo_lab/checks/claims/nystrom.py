"""Karhunen-Loève and Nyström: equations (4) to (11), (14) and (15)."""

from typing import Any

import numpy as np
import sympy as sp
from sympy import Eq, Symbol, pi

import hmimo_lab as hl
from hmimo_lab.checks import paper, sinc_nystrom
from hmimo_lab.checks.claim import claim
from hmimo_lab.checks.evidence import every, identity, measure, same
from hmimo_lab.checks.outcome import Outcome
from hmimo_lab.checks.paper import L, c, mu, n, s, t

series = Symbol(r"\sum_{n} \mu_{n} g_{n}(s) g_{n}(t)")
discrete, continuous = Symbol(r"\tilde{\mu}_{n}"), Symbol(r"\mu_{n}")
extended, exact = Symbol(r"|\hat{g}_{n}(t)|"), Symbol("|g_{n}(t)|")
root, K, g, v = (Symbol(name, commutative=False) for name in ("{W^{1/2}}", "K", "g", "v"))
own, cross = Symbol(r"\mathrm{E}\,|a_{n} \sqrt{\mu}|^{2}"), Symbol(r"\mathrm{E}\, a_{n} a_{m}^{*}")
physical, standard = Symbol("E_{M}(f_{x})"), Symbol("E_{M}(f)")


@claim(
    "mercer",
    "A kernel is the sum of its modes",
    Eq(series, paper.PROLATE_KERNEL),
    Eq(series, paper.PROLATE_KERNEL * pi / c),
    "cited",
    equations=[4, 5],
)
def mercer(statement: Any, dps: int) -> Outcome:
    """Mercer's theorem, tried on the kernel of (22) with 25 prolate functions as its modes."""

    def total(band: float, first: float, second: float) -> float:
        values = hl.prolate_eigenvalues(band, 25)
        return float(
            values @ [hl.prolate_function(k, band, [first, second]).prod() for k in range(25)]
        )

    return measure(statement, every({c: (2, 9), s: (-1, 0.3), t: (0.9,)}, {series: total}), 1e-12)


@claim(
    "nystrom-eigenvalues",
    "The eigenvalues of KW approach those of the operator",
    Eq(discrete, continuous),
    Eq(discrete, sp.sqrt(continuous)),
    "numerical",
    equations=[6, 7, 8],
)
def nystrom_eigenvalues(statement: Any, dps: int) -> Outcome:
    """The kernel of (22) on 30 nodes, against its differential equation."""
    nodes, weights = hl.gauss_legendre(30)

    def from_matrix(band: float, index: int) -> float:
        matrix = sinc_nystrom.kernel(band, nodes, nodes) * weights
        return float(np.sort(np.linalg.eigvals(matrix).real)[-index])

    derived = {discrete: from_matrix, continuous: lambda b, k: hl.prolate_eigenvalues(b, k)[-1]}
    return measure(statement, every({c: (2, 12), n: range(1, 13)}, derived), 1e-12)


@claim(
    "nystrom-symmetric",
    "The symmetric matrix (9) has the eigenvalues of KW",
    Eq(root * K * root * v, mu * v, evaluate=False),
    Eq(K * root**2 * v, mu * v, evaluate=False),
    "symbolic",
    equations=[8, 9],
)
def nystrom_symmetric(statement: Any, dps: int) -> Outcome:
    """For matrices of any size, where KWg = μg and v = √W g."""
    sides = (side.subs(v, root * g).subs(K * root**2 * g, mu * g) for side in statement.args)
    return same(*sides)


@claim(
    "nystrom-extension",
    "Equation (10) recovers the eigenfunctions between the nodes",
    Eq(extended, exact),
    Eq(extended, exact / sp.sqrt(2)),
    "numerical",
    equations=[10],
)
def nystrom_extension(statement: Any, dps: int) -> Outcome:
    """The kernel of (22) with c = 12 on 30 nodes, against the prolate functions."""
    derived = {
        extended: lambda k, x: abs(sinc_nystrom.eigenpairs(12, 30, np.array([x]))[1][0, k - 1]),
        exact: lambda k, x: abs(float(hl.prolate_function(k - 1, 12, x))),
    }
    return measure(statement, every({n: (8, 9, 10, 11), t: (-1, 0.123, 0.9)}, derived), 1e-10)


@claim(
    "channel-covariance",
    "The series (11) has the covariance (4)",
    Eq(own, mu) & Eq(cross, 0),
    Eq(own, mu**2) & Eq(cross, 0),
    "symbolic",
    equations=[11],
)
def channel_covariance(statement: Any, dps: int) -> Outcome:
    """Each term has variance μ, and two terms are uncorrelated: independent aₙ from CN(0, 1)."""
    size, phase = sp.symbols("size phase", positive=True)

    def mean(f: Any) -> Any:
        weighted = f * sp.exp(-(size**2)) / pi * size
        return sp.integrate(weighted, (phase, 0, 2 * pi), (size, 0, sp.oo))

    derived = {
        own: mean(size**2 * paper.MODE_AMPLITUDE**2),
        cross: abs(mean(size * sp.exp(sp.I * phase))) ** 2,
    }
    return identity(statement, derived)


@claim(
    "interval-scaling",
    "Moving the rule from [-1, 1] to [0, L] scales its error by L/2",
    Eq(physical, L / 2 * standard),
    Eq(physical, L * standard),
    "symbolic",
    equations=[14, 15],
)
def interval_scaling(statement: Any, dps: int) -> Outcome:
    """For every power of x and every node and weight, so by linearity for every polynomial."""
    x, shifted, node, weight = sp.symbols("x u u_m w_m", positive=True)
    # With u = t + 1 the map is x = Lu/2, and every base is positive.
    f = (L * shifted / 2) ** n
    sample = weight * f.subs(shifted, node)
    derived = {
        physical: sp.integrate(x**n, (x, 0, L)) - L / 2 * sample,
        standard: sp.integrate(sp.expand_power_base(f), (shifted, 0, 2)) - sample,
    }
    return identity(statement, derived)
