from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import hmimo_lab as hl

# Slepian and Pollak, Bell System Technical Journal 40 (1961), Table I: c, n, λ_n.
SLEPIAN_POLLAK = [
    (0.5, 0, "3.0969e-01"),
    (0.5, 5, "4.6378e-14"),
    (0.5, 8, "1.6183e-24"),
    (1, 7, "2.1544e-16"),
    (2, 8, "2.7768e-14"),
    (4, 2, "5.1905e-01"),
    (8, 1, "9.9988e-01"),
    (8, 8, "4.1825e-04"),
]
# Osipov, arXiv:1206.4541. Table 1: n and λ_n. Table 2: the first n with |μ_n| < e^-50 and e^-100.
OSIPOV = {
    10: (6, 0.44015, 32, 50),
    100: (63, 0.54997, 107, 138),
    1000: (636, 0.52877, 700, 753),
    10_000: (6366, 0.44088, 6450, 6526),
}
# Trefethen, Chebfun example "Prolate spheroidal wave functions" (2021): |μ_n| at c = 10π.
TREFETHEN = {0: 0.447213595499959, 20: 0.254897726238098, 30: 0.000006310567002, 40: 2.165e-12}
# Chebfun's tests/misc/test_pswf.m, where the squared norm is 2/(2n + 1): n, c, x, value.
CHEBFUN = [
    (4, np.pi, 0.5, -0.335179227182412994),
    (100, 1, 0.0, 0.079588252262137702),
    (33, 33, 0.9, -0.005959162025821166),
    (1, 20, -1.0, -0.000000509171971545),
]


@pytest.mark.parametrize("dps", [None, 20])
@pytest.mark.parametrize(("c", "n", "printed"), SLEPIAN_POLLAK)
def test_slepian_and_pollak(c, n, printed, dps):
    assert f"{float(hl.prolate_eigenvalues(c, 9, dps)[n]):.4e}" == printed


@pytest.mark.parametrize(
    "c", [pytest.param(c, marks=pytest.mark.slow) if c >= 10_000 else c for c in OSIPOV]
)
def test_osipov_and_the_trace(c):
    n, printed, below_50, below_100 = OSIPOV[c]
    values = hl.prolate_eigenvalues(c, below_100 + 1)
    log_mu = np.log(2 * np.pi * values / c) / 2
    assert round(values[n], 5) == printed
    assert (np.sum(log_mu >= -50), np.sum(log_mu >= -100)) == (below_50, below_100)
    assert values.sum() == pytest.approx(2 * c / np.pi, rel=1e-15 * below_100)


def test_trefethen():
    mu = np.sqrt(hl.prolate_eigenvalues(10 * np.pi, 41) / 5)
    np.testing.assert_allclose(mu[list(TREFETHEN)], list(TREFETHEN.values()), rtol=0, atol=5e-15)


@pytest.mark.parametrize(("n", "c", "x", "value"), CHEBFUN)
def test_chebfun(n, c, x, value):
    scaled = hl.prolate_function(n, c, x) * np.sqrt(2 / (2 * n + 1))
    assert scaled == pytest.approx(value, rel=0, abs=1e-14)


def test_forty_digits_against_the_integral_equation():
    order = 36
    nodes, weights = hl.gauss_legendre(order, dps=80)
    with mpmath.workdps(80):
        c, roots = mpmath.pi, [mpmath.sqrt(weight) for weight in weights]
        matrix = mpmath.matrix(order)
        for i, j in np.ndindex(order, order):
            matrix[i, j] = roots[i] * roots[j] * mpmath.sinc(c * (nodes[i] - nodes[j]))
        expected = sorted(mpmath.eigsy(matrix, eigvals_only=True), reverse=True)[:14]
        found = hl.prolate_eigenvalues(sympy.pi, 14, dps=40)
        assert max(abs(found / expected - 1)) < 1e-40


@pytest.mark.parametrize(("c", "count"), [(1e-3, 20), (1, 60), (31.4, 100), (200, 200)])
def test_float64_keeps_its_documented_relative_accuracy(c, count):
    precise = hl.prolate_eigenvalues(c, count, dps=20).astype(float)
    np.testing.assert_allclose(hl.prolate_eigenvalues(c, count), precise, 1e-15 * max(c, count))


def test_bandwidth_is_taken_as_exact():
    with mpmath.workdps(60):
        tenths = Fraction(1, 10), sympy.Rational(1, 10), mpmath.mpf("0.1"), 0.1
        first, *same, rounded = (hl.prolate_eigenvalues(c, 1, dps=40)[0] for c in tenths)
        assert max(abs(value / first - 1) for value in same) < 1e-40
        assert 1e-18 < abs(rounded / first - 1) < 1e-15


def test_underflow_warns_and_dps_reaches_below_it():
    with pytest.warns(hl.AccuracyWarning, match="too small for float64"):
        hl.prolate_eigenvalues(1, 100)
    assert 0 < hl.prolate_eigenvalues(1, 100, dps=10)[-1] < mpmath.mpf("1e-400")


@pytest.mark.parametrize("c", [0.5, 4 * np.pi, 100])
def test_functions_are_orthonormal_and_solve_the_integral_equation(c):
    count = int(2 * c / np.pi) + 6
    nodes, weights = hl.gauss_legendre(int(c) + 40)
    points = np.array([-1, -0.3, 0.77, 1])
    on_nodes, at_points = (
        np.column_stack([hl.prolate_function(n, c, x) for n in range(count)])
        for x in (nodes, points)
    )
    kernel = c / np.pi * np.sinc(c / np.pi * np.subtract.outer(points, nodes))
    np.testing.assert_allclose(on_nodes.T * weights @ on_nodes, np.eye(count), atol=1e-12)
    np.testing.assert_allclose(
        kernel * weights @ on_nodes, at_points * hl.prolate_eigenvalues(c, count), atol=1e-12
    )


@pytest.mark.parametrize("n", range(8))
def test_function_has_n_zeros_and_ends_positive(n):
    values = hl.prolate_function(n, 4 * np.pi, np.linspace(-1, 1, 400))
    assert np.count_nonzero(np.diff(np.sign(values))) == n
    assert values[-1] > 0


def test_function_keeps_the_shape_of_its_points():
    assert hl.prolate_function(2, 3, np.zeros((2, 5))).shape == (2, 5)


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        (hl.prolate_eigenvalues, (0, 3), "c must be greater than 0, got 0"),
        (hl.prolate_eigenvalues, (np.nan, 3), "c must be finite, got nan"),
        (hl.prolate_eigenvalues, (1e9, 3), "c must be at most 20000, got 1e.09"),
        (hl.prolate_eigenvalues, (1, 0), "count must be at least 1, got 0"),
        (hl.prolate_eigenvalues, (1e4, 7000, 50), "dps must be at most 1e.09, got 5.97e.09"),
        (hl.prolate_function, (-1, 1, 0), "n must be at least 0, got -1"),
        (hl.prolate_function, (0, 1, [0, 1.5]), r"x must lie in \[-1, 1\], got 1.5"),
    ],
)
def test_bad_arguments(call, arguments, message):
    with pytest.raises(ValueError, match=message):
        call(*arguments)
