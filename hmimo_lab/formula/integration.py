"""Definite integrals over a finite interval, enclosed by flint's rigorous quadrature.

flint asks for the integrand in two ways. On the path it wants any enclosure, which the real
evaluator gives. To bound the error of a Gauss rule it wants the analytic continuation on a complex
ball, and must get a ball that is not finite if a pole, a branch cut or a kink may lie there.
"""

import functools
import math
from collections.abc import Callable, Mapping
from typing import TypeAlias

from flint import acb, arb, ctx, fmpq

from hmimo_lab.formula.reals import Real, apply, is_exact, is_finite
from hmimo_lab.formula.tree import BINDING, ITERATED, Node, variables

_Value: TypeAlias = Callable[[Node, Mapping[str, Real]], Real]

_UNKNOWN = acb(arb.nan(), arb.nan())
_EVALUATIONS_PER_BIT = 100
MAX_TERMS_IN_AN_INTEGRAL = 1_000
# At a pole these give a ball that is not finite.
_MEROMORPHIC = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch erf erfc Si gamma"
# Regions that avoid the branch cuts, and whose real points are all in the real function's domain.
_ANALYTIC_WHERE: dict[str, Callable[[acb], bool]] = {
    **dict.fromkeys(_MEROMORPHIC.split(), lambda z: True),
    **dict.fromkeys(("log", "sqrt", "Ci"), lambda z: z.real > 0),
    **dict.fromkeys(("asin", "acos", "atanh"), lambda z: abs(z.real) < 1),
    **dict.fromkeys(("atan", "asinh"), lambda z: abs(z.imag) < 1 or not z.real.contains(0)),
    "acosh": lambda z: z.real > 1,
}


def integrate(node: Node, values: Mapping[str, Real], value: _Value, most_calls: int) -> Real:
    """The ball is not finite unless the integrand is defined and bounded, ends included."""
    body, variable, *limits = node.args
    low, high = (value(limit, values) for limit in limits)
    if not (is_finite(low) and is_finite(high)):
        return arb.nan()
    continuation = _Continuation(variable.text, value)
    failures: list[BaseException] = []

    def on_path(t: arb) -> acb:
        # Rounding must not carry [0, h] below zero, where roots are undefined.
        t = t.nonnegative_part() if low >= 0 and high >= 0 else t
        return acb(value(body, {**values, variable.text: t}))

    def integrand(z: acb, analytic: bool) -> acb:
        if failures:
            return acb(0)
        try:
            off_path = analytic or not z.imag.is_zero()
            found = continuation.at(body, z, values) if off_path else on_path(z.real)
        except BaseException as error:  # It cannot pass through flint's C code.
            failures.append(error)
            return acb(0)
        return found if found.is_finite() else _UNKNOWN

    # The result cannot be sharper than the parameters are.
    tolerance = arb(2) ** -ctx.prec
    for name in variables(node):
        if not is_exact(values[name]) and is_finite(values[name]):
            tolerance = tolerance.max(values[name].rad() / 1024)
    total = acb.integral(
        integrand,
        acb(low),
        acb(high),
        abs_tol=tolerance,
        eval_limit=min(most_calls, _EVALUATIONS_PER_BIT * ctx.prec),
    )
    if failures:
        raise failures[0]
    return total.real if total.is_finite() else arb.nan()


@functools.lru_cache(maxsize=4096)
def _mentions(node: Node, name: str) -> bool:
    return name in variables(node)


class _Continuation:
    """The analytic function that agrees with a formula at the real points of a complex ball."""

    def __init__(self, name: str, value: _Value) -> None:
        self._name, self._value = name, value

    def at(self, node: Node, z: acb, values: Mapping[str, Real]) -> acb:
        if not _mentions(node, self._name):
            return acb(self._value(node, values))
        if node.head == "Symbol":
            return z
        if node.head in BINDING:
            return self._iterated(node, z, values)
        arguments = [self.at(argument, z, values) for argument in node.args]
        if not all(argument.is_finite() for argument in arguments):
            return _UNKNOWN
        fixed = [not _mentions(argument, self._name) for argument in node.args]
        return _continued(node.head, arguments, fixed)

    def _iterated(self, node: Node, z: acb, values: Mapping[str, Real]) -> acb:
        term, index, *ends = node.args
        if node.head not in ITERATED or any(_mentions(end, self._name) for end in ends):
            return _UNKNOWN
        first, last = (self._value(end, values) for end in ends)
        whole = all(is_exact(end) and end.q == 1 for end in (first, last))
        if not (whole and -1 <= last - first < MAX_TERMS_IN_AN_INTEGRAL):
            return _UNKNOWN
        indices = map(fmpq, range(int(first.p), int(last.p) + 1))
        terms = [self.at(term, z, {**values, index.text: k}) for k in indices]
        if not all(each.is_finite() for each in terms):
            return _UNKNOWN
        return _continued("Add" if node.head == "Sum" else "Mul", terms, [])


def _continued(head: str, arguments: list[acb], fixed: list[bool]) -> acb:
    """`fixed` says which arguments are real numbers that do not vary along the path."""
    match head, arguments:
        case "Add", _:
            return sum(arguments, acb(0))
        case "Mul", _:
            return math.prod(arguments, start=acb(1))
        case "Negative", [z]:
            return -z
        case "Reciprocal", [z]:
            return 1 / z
        case "Pow", [z, n] if fixed[1] and n.real.is_integer():
            return z ** n.real.unique_fmpz()
        case "Pow", [z, w] if z.real > 0:
            return (w * z.log()).exp()
        case "log", [z, base] if z.real > 0 and base.real > 0:
            return z.log() / base.log()
        case "factorial", [z]:
            return (z + 1).gamma()
        case "Abs", [z] if not z.real.contains(0):
            return z if z.real > 0 else -z
        case (("sign" | "floor" | "ceiling"), [z]) if is_exact(level := apply(head, z.real)):
            return acb(level)
        case (("Min" | "Max"), _):
            sign = 1 if head == "Max" else -1
            for z in arguments:
                if all(other is z or sign * (z - other).real > 0 for other in arguments):
                    return z
        case (("besselj" | "besseli"), [n, z]) if fixed[0] and (n.real.is_integer() or z.real > 0):
            return z.bessel_j(n) if head == "besselj" else z.bessel_i(n)
        case "legendre", [n, z] if fixed[0] and n.real.is_integer():
            return z.legendre_p(n)
        case _, [z] if head in _ANALYTIC_WHERE and _ANALYTIC_WHERE[head](z):
            found: acb = getattr(z, head.lower())()
            return found
    return _UNKNOWN
