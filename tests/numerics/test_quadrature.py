import mpmath
import numpy as np
import pytest

import hmimo_lab as hl
from hmimo_lab.numerics.quadrature import gauss_on

# The last node and weight of each rule, from boost/math/quadrature/gauss.hpp in Boost.Math.
BOOST = {
    7: (
        "0.94910791234275852452618968404785126240077093767061778354876910391306333035484014081",
        "0.12948496616886969327061143267908201832858740225994666397720863872465523497204230872",
    ),
    30: (
        "0.99689348407464954027163005091869528334088203811775079010809429780238769521016374082",
        "7.9681924961666056154658834746736224504806965871517212294851633569200384329013332942e-3",
    ),
}


@pytest.mark.parametrize("order", BOOST)
def test_matches_boost(order):
    precise, rounded = hl.gauss_legendre(order, dps=80), hl.gauss_legendre(order)
    with mpmath.workdps(100):
        for ours, as_float, published in zip(precise, rounded, BOOST[order], strict=True):
            assert abs(ours[-1] / mpmath.mpf(published) - 1) < 1e-80
            assert as_float[-1] == float(published)


@pytest.mark.parametrize("order", [1, 2, 5, 64, 201])
def test_matches_numpy_and_is_symmetric(order):
    nodes, weights = hl.gauss_legendre(order)
    np.testing.assert_allclose(
        [nodes, weights], np.polynomial.legendre.leggauss(order), rtol=0, atol=2e-14
    )
    assert np.array_equal(nodes, -nodes[::-1])
    assert np.array_equal(weights, weights[::-1])


def test_exact_to_degree_2m_minus_1_and_no_further():
    order = 25
    nodes, weights = hl.gauss_legendre(order, dps=200)
    with mpmath.workdps(220):
        errors = [abs(weights @ nodes**k - mpmath.mpf(2) / (k + 1)) for k in range(0, 51, 2)]
    assert max(errors[:-1]) < 1e-200
    assert errors[-1] > 1e-20


def test_a_large_rule_integrates_a_fast_wave():
    nodes, weights = hl.gauss_legendre(5000)
    assert weights @ np.cos(9000 * nodes) == pytest.approx(2 * np.sin(9000) / 9000, abs=1e-13)


def test_writing_to_a_result_does_not_spoil_the_next():
    hl.gauss_legendre(4)[1][:] = 0
    assert hl.gauss_legendre(4)[1].sum() == pytest.approx(2)


def test_rule_on_several_intervals():
    nodes, weights = gauss_on([0, 1], [1, 3], 2)
    np.testing.assert_allclose((weights * nodes**3).sum(axis=1), [1 / 4, 20])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((0,), ValueError, "order must be at least 1, got 0"),
        ((2.5,), TypeError, "order must be an integer, got 2.5"),
        ((True,), TypeError, "order must be an integer, got True"),
        ((10**9,), ValueError, "order must be at most 100000, got 1000000000"),
        ((3, 0), ValueError, "dps must be at least 1, got 0"),
        ((3, 10**6), ValueError, "dps must be at most 10000, got 1000000"),
        ((90_000, 9000), ValueError, "order × dps must be at most 5000000, got 90000 × 9000"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        hl.gauss_legendre(*arguments)
