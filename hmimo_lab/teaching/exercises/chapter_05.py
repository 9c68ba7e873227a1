"""Paley-Wiener and Bernstein."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import sympy as sp

from hmimo_lab.teaching.exercises import Exercise

_M = sp.Symbol("M", positive=True, integer=True)
_L, _THETA = sp.symbols("L theta", positive=True)
_BASE = sp.E * (2 * sp.pi * _L * sp.sin(_THETA)) / (4 * _M)


def _derivative(f: Callable[[Any], Any], t: float, tau: float, terms: int, sign: int = -1) -> Any:
    half = np.arange(terms) + 0.5
    weights, shifts = tau * sign ** np.arange(terms) / (np.pi * half) ** 2, np.pi * half / tau
    return weights @ f(t + shifts) - weights @ f(t - shifts)


EXERCISES = [
    Exercise(
        lambda: 7,
        mistakes=[
            (lambda: 5, "the sinc is squared, so its frequency counts twice."),
            (lambda: 12, "frequencies add in a product; a sum has the larger of the two."),
        ],
        advice="Add the frequencies of the three factors, and compare with the other term.",
    ),
    Exercise(
        lambda: _BASE,
        mistakes=[
            (lambda: _BASE / 2, "the product of kernel and eigenfunction doubles the frequency."),
            (lambda: _BASE * 2, "the change of variable turns k into kL/2."),
        ],
        advice="At θ = π/2 it must give the base of (17) back.",
    ),
    Exercise(
        _derivative,
        cases=[(np.sin, 0.3, 1.0, 1), (np.sin, 0.3, 2.0, 50), (np.sinc, 0.7, 4.0, 200)],
        mistakes=[
            (lambda *given: 2 * _derivative(*given), "each difference of f is divided by 2."),
            (functools.partial(_derivative, sign=1), "the signs of b_m alternate."),
        ],
        advice="The shifts are mπ/(2τ) for m = 1, 3, 5, ..., and the factor in front is 2τ/π.",
    ),
]
