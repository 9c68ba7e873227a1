"""Band limits, Bernstein's inequality and Theorem 1: equations (17) and (42) to (47)."""

from typing import Any

import numpy as np
import sympy as sp
from flint import arb
from sympy import Eq, I, Rational, Symbol, exp, oo, pi

import hmimo_lab as hl
from hmimo_lab.checks import paper, sinc_nystrom
from hmimo_lab.checks.claim import claim
from hmimo_lab.checks.evidence import certify, every, identity, measure
from hmimo_lab.checks.outcome import Outcome
from hmimo_lab.checks.paper import L, M, c, error, kx, n, s, t
from hmimo_lab.checks.quadrature_errors import rule_sum, wave_error

edge, kind, wave = Symbol(r"\omega_{\max}"), Symbol(r"\tau"), Symbol("e^{j k_{x} (x - x')}")
mode = Symbol("g_{n}(s)")
superposition = Symbol(r"\int_{-c}^{c} C(\omega) e^{-j \omega s} d\omega")
size, y = Symbol("|e^{j k_{x} (t + j y)}|"), Symbol("y", real=True)
norms = {p: Symbol(rf"\int S^{{{p}}}\, dk") for p in (1, 2, 3)}
growth = Symbol(r"\sup|f^{(2M)}|\, /\, \sup|f|")
bound, relative_error = Symbol(r"\mathrm{bound}"), Symbol(r"|E_{M}|\, /\, \max|f|")

_WITHOUT_DOUBLING = paper.THEOREM_1.subs(L, L / 2)


def _frequency(f: Any) -> Any:
    return sp.simplify(f.diff(t) / (I * f))


@claim(
    "kernel-band",
    "On [-1, 1] the kernel holds frequencies up to πL",
    Eq(edge, paper.BAND_EDGE),
    Eq(edge, 2 * paper.BAND_EDGE),
    "symbolic",
    equations=[42, 43],
    covers=["Lemma 2"],
)
def kernel_band(statement: Any, dps: int) -> Outcome:
    """The frequency in t of the wave in (42) is proportional to k, and k is at most 2π."""
    return identity(statement, {edge: _frequency(paper.KERNEL_WAVE).subs(kx, 2 * pi)})


@claim(
    "sign-convention",
    "The spectrum in (42) is that of (39) mirrored, which changes no band limit",
    Eq(wave, paper.KERNEL_WAVE.subs(kx, -kx)),
    Eq(wave, paper.KERNEL_WAVE.subs(kx, -2 * kx)),
    "symbolic",
    equations=[39, 42],
)
def sign_convention(statement: Any, dps: int) -> Outcome:
    """The wave of (39), with x = L(s + 1)/2 and x' = L(t + 1)/2."""
    return identity(statement, {wave: exp(I * kx * (L * (s + 1) / 2 - L * (t + 1) / 2))})


same_sign = sign_convention.mends(
    "sign-convention-printed",
    "Equations (39) and (42) use the same wave",
    Eq(wave, paper.KERNEL_WAVE),
)


@claim(
    "eigenfunction-band",
    "An eigenfunction is made of the kernel's frequencies",
    Eq(mode, superposition),
    Eq(mode, superposition / 2),
    "numerical",
    equations=[44, 45],
    covers=["Lemma 2"],
)
def eigenfunction_band(statement: Any, dps: int) -> Outcome:
    """Prolate functions, with C from their finite Fourier transform as in (45)."""
    nodes, weights = hl.gauss_legendre(50)

    def rebuilt(band: float, index: int, point: float) -> complex:
        samples = weights * hl.prolate_function(index - 1, band, nodes)
        transform = np.exp(1j * band * np.outer(nodes, nodes)) @ samples
        density = transform / (2 * np.pi * hl.prolate_eigenvalues(band, index)[-1])
        return complex(band * weights @ (density * np.exp(-1j * band * nodes * point)))

    derived = {
        mode: lambda b, k, x: float(hl.prolate_function(k - 1, b, x)),
        superposition: rebuilt,
    }
    return measure(statement, every({c: (5, 12), n: (1, 4), s: (0.3, 1)}, derived), 1e-11)


@claim(
    "wave-growth",
    "Off the real axis a wave grows no faster than its frequency allows",
    Eq(size, exp(-kx * y)),
    Eq(size, exp(-2 * kx * y)),
    "symbolic",
    equations=[46],
    covers=["Lemma 3"],
)
def wave_growth(statement: Any, dps: int) -> Outcome:
    """For all real k, t and y. Summed against a spectrum of finite power, this bounds (46)."""
    return identity(statement, {size: abs(exp(sp.expand(I * kx * (t + I * y))))})


@claim(
    "finite-power",
    "Clarke's spectrum has finite power, which is all that Lemma 3 needs",
    norms[1] < oo,
    norms[3] < oo,
    "symbolic",
    equations=[46],
    covers=["Lemma 3"],
)
def finite_power(statement: Any, dps: int) -> Outcome:
    """S = 1/(π√(1 - k²)) on (-1, 1), the spectrum of the kernel J₀."""
    (power,) = (p for p, symbol in norms.items() if statement.has(symbol))
    angle, end = sp.symbols("a b", positive=True)
    # With k = cos(a), over half of the band.
    half = sp.integrate((pi * sp.sin(angle)) ** -power * sp.sin(angle), angle)
    value = 2 * sp.limit(half.subs(angle, pi / 2) - half.subs(angle, end), end, 0, "+")
    value = sp.re(value)
    holds = statement.subs(norms[power], value)
    return Outcome("holds" if holds else "refuted", "exact", f"for J₀ the integral is {value}")


square_integrable = finite_power.mends(
    "square-integrable-printed",
    "Every channel's spectrum is square-integrable, as the proof of Lemma 3 assumes",
    norms[2] < oo,
)


@claim(
    "frequency-doubling",
    "The integrand holds frequencies up to 2πL",
    Eq(kind, paper.EXPONENTIAL_TYPE),
    Eq(kind, paper.BAND_EDGE),
    "symbolic",
    covers=["Lemma 3"],
)
def frequency_doubling(statement: Any, dps: int) -> Outcome:
    """The fastest wave of the kernel, times the fastest wave of an eigenfunction."""
    product = paper.KERNEL_WAVE.subs(kx, 2 * pi) * exp(I * paper.BAND_EDGE * t)
    return identity(statement, {kind: _frequency(product)})


@claim(
    "bernstein",
    "A derivative gains at most the highest frequency",
    growth <= paper.BERNSTEIN_FACTOR,
    growth <= paper.BERNSTEIN_FACTOR.subs(L, L / 2),
    "cited",
    equations=[47],
)
def bernstein(statement: Any, dps: int) -> Outcome:
    """Bernstein's inequality, tried on sums of 9 random waves with frequencies up to 2πL. The
    suprema are maxima over a fine grid of one period, and n is the seed."""
    harmonics = np.arange(-4, 5)
    waves = np.exp(1j * np.outer(np.linspace(0, 2 * np.pi, 1000), harmonics))

    def ratio(length: float, order: int, seed: int) -> float:
        amplitudes = np.random.default_rng(seed).normal(size=(9, 2)) @ [1, 1j]
        gain = (2 * np.pi * length * harmonics / 4) ** (2 * order)
        return float(abs(waves @ (gain * amplitudes)).max() / abs(waves @ amplitudes).max())

    return measure(statement, every({L: (1, 3), M: (1, 2, 8), n: range(1, 6)}, {growth: ratio}))


@claim(
    "bernstein-extremal",
    "The wave cos(2πLt) attains Bernstein's bound",
    Eq(growth, paper.BERNSTEIN_FACTOR),
    Eq(growth, paper.EXPONENTIAL_TYPE**M),
    "symbolic",
    equations=[47],
)
def bernstein_extremal(statement: Any, dps: int) -> Outcome:
    """For all M and L: two derivatives multiply this f by a constant."""
    f = sp.cos(2 * pi * L * t)
    return identity(statement, {growth: abs(f.diff(t, 2) / f) ** M})


@claim(
    "theorem-1-assembled",
    "Equations (41) and (47) give the bound (17)",
    Eq(bound, paper.THEOREM_1),
    Eq(bound, _WITHOUT_DOUBLING),
    "symbolic",
    equations=[17],
    covers=["Theorem 1"],
)
def theorem_1_assembled(statement: Any, dps: int) -> Outcome:
    """For all M and L, with sup |f| = 1: the constant of (41) times the factor of (47)."""
    return identity(statement, {bound: paper.ROBBINS_CONSTANT * paper.BERNSTEIN_FACTOR})


@claim(
    "theorem-1-end-fire",
    "The bound (17) holds for the end-fire integrand",
    error < paper.THEOREM_1,
    error < paper.THEOREM_1 * Rational(9, 10),
    "certified",
    equations=[17],
    covers=["Theorem 1", "Fig. 2"],
)
def theorem_1_end_fire(statement: Any, dps: int) -> Outcome:
    """f = cos(2πLt), for M = 1 to 200 and L = 1, 5/2, 10 and 20. At every s, the integrand (21)
    has at most half of this error, and a supremum of at least 1/2."""
    ranges = {M: range(1, 201), L: (1, Rational(5, 2), 10, 20)}
    return certify(statement, every(ranges, {error: wave_error}), dps)


@claim(
    "theorem-1-sharp",
    "The end-fire error comes within a factor 1 - π²L²/M of the bound (17)",
    error > (1 - pi**2 * L**2 / M) * paper.THEOREM_1,
    error > (1 - pi**2 * L**2 / (4 * M)) * paper.THEOREM_1,
    "certified",
    equations=[17],
    covers=["Theorem 1"],
)
def theorem_1_sharp(statement: Any, dps: int) -> Outcome:
    """f = cos(2πLt), for M = 10 to 80 and L = 1/2 and 1."""
    ranges = {M: range(10, 81), L: (Rational(1, 2), 1)}
    return certify(statement, every(ranges, {error: wave_error}), dps)


@claim(
    "theorem-1-sinc-squared",
    "The bound (17) holds for a product of two sinc kernels",
    error < paper.THEOREM_1,
    error < _WITHOUT_DOUBLING,
    "certified",
    equations=[17],
    covers=["Theorem 1"],
)
def theorem_1_sinc_squared(statement: Any, dps: int) -> Outcome:
    """f = (sin(πLt)/(πLt))², for M = 1 to 60 and L = 1, 4 and 10."""

    def miss(order: int, length: int) -> arb:
        band = arb.pi() * length
        integral = 2 * ((2 * band).si() - band.sin() ** 2 / band) / band
        return abs(integral - rule_sum(lambda x: (band * x).sinc() ** 2, order))

    return certify(statement, every({M: range(1, 61), L: (1, 4, 10)}, {error: miss}), dps)


@claim(
    "theorem-1-prolate",
    "The bound (17) holds for the sinc kernel times its own eigenfunctions",
    relative_error < paper.THEOREM_1,
    relative_error < _WITHOUT_DOUBLING,
    "numerical",
    equations=[17],
    covers=["Theorem 1"],
)
def theorem_1_prolate(statement: Any, dps: int) -> Outcome:
    """The integrand of (22) for L = 2, while the bound is above rounding error. The maximum is
    taken on [-1, 1] only, which makes the test stricter."""

    def miss(length: int, order: int, index: int, point: float) -> float:
        band, (nodes, weights) = np.pi * length, hl.gauss_legendre(order)
        x = np.r_[point, nodes, np.linspace(-1, 1, 101)]
        mode = hl.prolate_function(index - 1, band, x)
        f = sinc_nystrom.kernel(band, x[:1], x)[0] * mode
        integral = hl.prolate_eigenvalues(band, index)[-1] * mode[0]
        return float(abs(integral - weights @ f[1 : order + 1]) / abs(f).max())

    ranges = {L: (2,), M: (9, 12, 15), n: (1, 4, 5), s: (-1, 0.3)}
    return measure(statement, every(ranges, {relative_error: miss}))
