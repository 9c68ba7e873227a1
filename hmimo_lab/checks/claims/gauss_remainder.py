"""The remainder of Gauss-Legendre quadrature: equations (40) and (49)."""

import itertools
from collections.abc import Iterator
from typing import Any

import sympy as sp
from flint import arb, fmpq, fmpq_poly
from sympy import E, Eq, Symbol, factorial

from hmimo_lab.checks import paper
from hmimo_lab.checks.claim import claim
from hmimo_lab.checks.evidence import certify, every, identity, proposed, same
from hmimo_lab.checks.outcome import Outcome, all_of
from hmimo_lab.checks.paper import M, error, t
from hmimo_lab.checks.quadrature_errors import rule_sum

degree, constant = Symbol(r"\mathrm{degree}"), Symbol(r"\int_{-1}^{1} \omega^{2}\, dt\, /\, (2M)!")
monomial_error, largest = Symbol("E_{M}(t^{2M})"), Symbol(r"\max_{[-1, 1]} |\omega|")


def _errors_on_powers(order: int) -> Iterator[fmpq]:
    """E_M(t^k) for k = 0, 1, ..., exactly: the rule integrates the remainder of t^k by P_M."""
    legendre, remainder = fmpq_poly.legendre_p(order), fmpq_poly([1])
    for k in itertools.count():
        antiderivative = remainder.integral()
        yield fmpq(0 if k % 2 else 2, k + 1) - (antiderivative(1) - antiderivative(-1))
        remainder = remainder.left_shift(1) % legendre


@claim(
    "gauss-exactness",
    "M nodes are exact up to degree 2M - 1, and no further",
    Eq(degree, 2 * M - 1),
    Eq(degree, 2 * M),
    "certified",
    equations=[6, 40],
)
def gauss_exactness(statement: Any, dps: int) -> Outcome:
    """M = 1 to 60, in rational arithmetic."""

    def last_exact(order: int) -> int:
        return next(k for k, miss in enumerate(_errors_on_powers(order)) if miss != 0) - 1

    return certify(statement, every({M: range(1, 61)}, {degree: last_exact}), dps)


@claim(
    "gauss-constant",
    "The constant of (40) is the integral of the squared nodal polynomial",
    Eq(constant, paper.GAUSS_CONSTANT),
    Eq(constant, paper.GAUSS_CONSTANT / 2),
    "symbolic",
    equations=[40],
)
def gauss_constant(statement: Any, dps: int) -> Outcome:
    """For all M. Rodrigues's formula and M integrations by parts leave a beta function. Those
    steps are on the theory page; SymPy checks the rest."""
    beta = sp.beta(M + 1, M + 1).rewrite(sp.gamma).rewrite(factorial)
    integral = factorial(M) ** 2 / factorial(2 * M) * 2 ** (2 * M + 1) * beta
    return identity(statement, {constant: integral / factorial(2 * M)})


@claim(
    "gauss-constant-attained",
    "No smaller constant would do in (40)",
    Eq(monomial_error, paper.GAUSS_CONSTANT * factorial(2 * M)),
    Eq(monomial_error, paper.GAUSS_CONSTANT * factorial(2 * M + 1)),
    "certified",
    equations=[40],
)
def gauss_constant_attained(statement: Any, dps: int) -> Outcome:
    """M = 1 to 60, in rational arithmetic."""

    def miss(order: int) -> fmpq:
        return next(itertools.islice(_errors_on_powers(order), 2 * order, None))

    return certify(statement, every({M: range(1, 61)}, {monomial_error: miss}), dps)


@claim(
    "gauss-error-bound",
    "The error is the constant of (40) times a value of the derivative of order 2M",
    (error <= E * paper.GAUSS_CONSTANT) & (error >= paper.GAUSS_CONSTANT / E),
    error <= paper.GAUSS_CONSTANT,
    "cited",
    equations=[40],
)
def gauss_error_bound(statement: Any, dps: int) -> Outcome:
    """Markov's remainder, tried for M = 1 to 40 on exp(t), whose derivatives lie in [1/e, e]."""
    derived = {error: lambda order: abs(2 * arb(1).sinh() - rule_sum(arb.exp, order))}
    return certify(statement, every({M: range(1, 41)}, derived), dps)


@claim(
    "nodal-polynomial",
    "The nodal polynomial is largest at the ends, with the value (49)",
    Eq(largest, paper.NODAL_MAXIMUM),
    Eq(largest, paper.NODAL_MAXIMUM / 2),
    "symbolic",
    equations=[49],
)
def nodal_polynomial(statement: Any, dps: int) -> Outcome:
    """For all M: the value at t = 1 by induction on Legendre's recurrence, and its being the
    largest from an envelope of ω² that grows with |t|."""
    value = sp.Lambda(M, proposed(statement, largest))
    starts = [same(value(k), sp.Poly(sp.legendre(k, t), t).monic().eval(1)) for k in (1, 2)]
    step = same(value(M + 2), value(M + 1) - (M + 1) ** 2 / (4 * (M + 1) ** 2 - 1) * value(M))

    w, slope = sp.symbols("omega slope", real=True)
    curvature = (2 * t * slope - M * (M + 1) * w) / (1 - t**2)  # Legendre's equation
    envelope = w**2 + (1 - t**2) * slope**2 / (M * (M + 1))
    growth = envelope.diff(t) + envelope.diff(w) * slope + envelope.diff(slope) * curvature
    return all_of(*starts, same(growth, 2 * t * slope**2 / (M * (M + 1))), step)
