"""Tensor-product rules and sectors: equations (26) to (34) and (53) to (55)."""

import functools
import math
from typing import Any

import sympy as sp
from flint import arb
from sympy import Abs, Eq, I, Rational, Symbol, cos, exp, pi, sin

from hmimo_lab.checks import paper
from hmimo_lab.checks.claim import claim
from hmimo_lab.checks.evidence import certify, every, identity, power_of_ten, same
from hmimo_lab.checks.outcome import Outcome, all_of
from hmimo_lab.checks.paper import L, Lx, Ly, M, Mx, My, phi, phi_max, theta, theta_max
from hmimo_lab.checks.quadrature_errors import rule, wave_integral_and_sum

Iu, Iv, Qu, Qv, Eu, Ev = sp.symbols("I_u I_v Q_u Q_v E_u E_v", commutative=False)
lightest, total = Symbol(r"\min_{m} w_{m}"), Symbol(r"\sum_{m} w_{m}")
along_u, along_v = Symbol(r"|\partial_{u}^{2M_{x}} f|"), Symbol(r"|\partial_{v}^{2M_{y}} f|")
bound, error, b = Symbol(r"\mathrm{bound}"), Symbol("|E_{M_{x}, M_{y}}|"), Symbol("b")
efficiency, onset = Symbol(r"\mathrm{DoF}/\mathrm{cDoF}"), Symbol(r"\mathrm{cDoF}_{L=4}")
widest = Symbol(r"\max k_{x}/\kappa"), Symbol(r"\max k_{y}/\kappa")
onsets = Symbol(r"\mathrm{cDoF}_{x}"), Symbol(r"\mathrm{cDoF}_{y}")


def _both(symbols: tuple[Any, Any], values: Any) -> Any:
    return sp.And(*map(Eq, symbols, values))


@claim(
    "error-split",
    "The error on a square splits into two errors on lines",
    Eq(Iu * Iv - Qu * Qv, Eu * Iv + Qu * Ev, evaluate=False),
    Eq(Iu * Iv - Qu * Qv, Eu * Iv + Iu * Ev, evaluate=False),
    "symbolic",
    equations=[26],
)
def error_split(statement: Any, dps: int) -> Outcome:
    """For any linear operators, with E = I - Q along each axis."""
    return identity(statement, {Eu: Iu - Qu, Ev: Iv - Qv})


@claim(
    "weights-positive",
    "The weights are positive and add up to 2, as (27) and (55) need",
    (lightest > 0) & (Abs(total - 2) < power_of_ten(-25)),
    (lightest > 0) & (Abs(total - 1) < power_of_ten(-25)),
    "certified",
    equations=[27, 55],
)
def weights_positive(statement: Any, dps: int) -> Outcome:
    """M = 1 to 100."""
    derived = {
        lightest: lambda order: functools.reduce(arb.min, rule(order)[1]),
        total: lambda order: sum(rule(order)[1]),
    }
    return certify(statement, every({M: range(1, 101)}, derived), dps)


def _factors(first: Any, second: Any) -> list[Any]:
    return [paper.BERNSTEIN_FACTOR.subs({M: m, L: side}) for m, side in ((Mx, first), (My, second))]


@claim(
    "partial-derivatives",
    "Each axis has its own highest frequency, set by its own side",
    _both((along_u, along_v), _factors(Lx, Ly)),
    _both((along_u, along_v), _factors(Ly, Lx)),
    "cited",
    equations=[28, 29],
    covers=["Lemma 1"],
)
def partial_derivatives(statement: Any, dps: int) -> Outcome:
    """Bernstein's inequality along each axis, tried on its case of equality: the product of two
    waves from the corner of the box that holds the disk."""
    u, v = sp.symbols("u v", real=True)
    f = exp(2 * pi * I * (Lx * u + Ly * v) / 2) ** 2
    derived = {along_u: abs(f.diff(u, 2) / f) ** Mx, along_v: abs(f.diff(v, 2) / f) ** My}
    return identity(statement, derived)


@claim(
    "theorem-2-assembled",
    "Theorem 2 follows, with twice the prefactor of Theorem 1",
    Eq(bound, paper.THEOREM_2),
    Eq(bound, paper.THEOREM_2 / 2),
    "symbolic",
    equations=[30, 53, 54, 55],
    covers=["Theorem 2"],
)
def theorem_2_assembled(statement: Any, dps: int) -> Outcome:
    """For all sides and orders, with sup |f| = 1: (41) and (47) along each axis, integrated or
    summed across the other."""
    line = sp.integrate(paper.ROBBINS_CONSTANT * paper.BERNSTEIN_FACTOR, (paper.t, -1, 1))
    return identity(statement, {bound: line.subs({M: Mx, L: Lx}) + line.subs({M: My, L: Ly})})


def _product_error(across: int, along: int, width: Any, height: Any, share: int) -> arb:
    (integral_u, sum_u), (integral_v, sum_v) = (
        wave_integral_and_sum(width, across),
        wave_integral_and_sum(share * height, along),
    )
    return abs(integral_u * integral_v - sum_u * sum_v)


@claim(
    "theorem-2-waves",
    "The bound (30) holds, with the factor 2 of (54) and (55)",
    error < paper.THEOREM_2,
    error < paper.THEOREM_2 * Rational(3, 4),
    "certified",
    equations=[30],
    covers=["Theorem 2"],
)
def theorem_2_waves(statement: Any, dps: int) -> Outcome:
    """f = cos(2π Lx u) cos(2π b Ly v) for b = 0 and 1, on sides up to 13/4 and orders up to 40."""
    orders = (10, 15, 20, 40)
    ranges = {
        Mx: orders,
        My: orders[::-1],
        Lx: (1, Rational(13, 4)),
        Ly: (Rational(5, 4),),
        b: (0, 1),
    }
    return certify(statement, every(ranges, {error: _product_error}), dps)


same_prefactor = theorem_2_waves.mends(
    "theorem-2-same-prefactor",
    "The bound (30) holds when its prefactor is read as that of Theorem 1",
    error < paper.THEOREM_2 / 2,
)


@claim(
    "onset-each-side",
    "Nodes along one side cannot make up for too few along the other",
    error > Rational(2, 5),
    error < Rational(1, 100),
    "certified",
    equations=[31],
    covers=["Theorem 2"],
)
def onset_each_side(statement: Any, dps: int) -> Outcome:
    """f = cos(2πLₓu) with ⌈πLₓ⌉ nodes along u, and up to 100 along v."""
    derived = {error: lambda side, m: _product_error(math.ceil(math.pi * side), m, side, 0, 0)}
    return certify(statement, every({Lx: (2, 5, 10, 20), My: (1, 10, 100)}, derived), dps)


def _efficiency() -> Any:
    return paper.VOLUME_TERM / (paper.ONSET.subs(L, Lx) * paper.ONSET.subs(L, Ly))


@claim(
    "grid-efficiency",
    "The tensor grid has efficiency 1/π: (2/π)² from the rule, and π/4 from the corners",
    Eq(efficiency, 1 / pi),
    Eq(efficiency, 4 / pi**2),
    "symbolic",
    equations=[31],
    covers=["Remark 2", "1/π"],
)
def grid_efficiency(statement: Any, dps: int) -> Outcome:
    """For all sides."""
    causes = same(_efficiency(), (2 * L / paper.ONSET) ** 2 * sp.Circle((0, 0), 1).area / 4)
    return all_of(causes, identity(statement, {efficiency: _efficiency()}))


def _rounded(percent: int) -> Any:
    half = Rational(1, 2)
    return (Abs(100 * onset - 1257) < half) & (Abs(100 * (1 - efficiency) - percent) < half)


@claim(
    "quoted-roundings",
    "The quoted 12.57, 32% and 68% are correctly rounded",
    _rounded(68),
    _rounded(69),
    "certified",
    covers=["12.57", "32%", "68%"],
)
def quoted_roundings(statement: Any, dps: int) -> Outcome:
    """The cDoF of a line of 4 wavelengths, and the efficiency of the tensor grid."""
    return certify(
        statement, every({}, {onset: lambda: paper.ONSET.subs(L, 4), efficiency: _efficiency}), dps
    )


@claim(
    "sector-box",
    "The tightest box around a sector is (32) and (33)",
    _both(widest, paper.SECTOR_BOX),
    _both(widest, (sin(theta_max) * cos(phi_max), paper.SECTOR_BOX[1])),
    "symbolic",
    equations=[32, 33],
    covers=["Fig. 4"],
)
def sector_box(statement: Any, dps: int) -> Outcome:
    """For both half-angles in [0, π/2], where the sine rises and the cosine falls. By symmetry one
    quadrant is enough."""
    quadrant = sp.Interval(0, pi / 2)
    rising = same(sp.minimum(sin(theta).diff(theta), theta, quadrant), 0)
    falling = same(sp.maximum(cos(phi).diff(phi), phi, quadrant), 0)
    x, y = sin(theta) * cos(phi), sin(theta) * sin(phi)
    extremes = x.subs({theta: theta_max, phi: 0}), y.subs({theta: theta_max, phi: phi_max})
    return all_of(rising, falling, identity(statement, dict(zip(widest, extremes, strict=True))))


@claim(
    "sector-onset",
    "A narrower band lowers each threshold in proportion",
    _both(onsets, paper.SECTOR_ONSET),
    _both(onsets, (paper.SECTOR_ONSET[0], pi * Ly * sin(phi_max))),
    "symbolic",
    equations=[34],
)
def sector_onset(statement: Any, dps: int) -> Outcome:
    """Only the product of side and band enters (16)."""
    sides = zip(onsets, (Lx, Ly), paper.SECTOR_BOX, strict=True)
    return identity(statement, {name: paper.ONSET.subs(L, side * k) for name, side, k in sides})
