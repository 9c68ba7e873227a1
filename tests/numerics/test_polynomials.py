import numpy as np
import pytest
from scipy.special import jv

import hmimo_lab as hl
from hmimo_lab.numerics import panels, polynomials
from hmimo_lab.numerics.quadrature import gauss_on


@pytest.mark.parametrize("accuracy", [1e-8, 1e-16])
@pytest.mark.parametrize("frequency", [1e-6, 0.3, 10, 300, 20_000])
def test_terms_for_wave_is_enough_and_not_wasteful(frequency, accuracy):
    terms = polynomials.terms_for_wave(frequency, accuracy)
    assert abs(jv(terms, frequency)) <= accuracy < abs(jv(int(0.9 * terms) - 1, frequency))


@pytest.mark.parametrize("half_angle", [1e-9, 0.05, np.pi / 2, np.pi])
@pytest.mark.parametrize(("frequency", "concentration"), [(0, 0), (300, 0), (0, 1e4), (60, 100)])
def test_gauss_order_on_arc_has_converged(half_angle, frequency, concentration):
    def mean(order):
        a, weights = gauss_on(-half_angle, half_angle, order)
        exponent = 1j * frequency * np.sin(a - 0.4) - 2 * concentration * np.sin(a / 2) ** 2
        return weights @ np.exp(exponent) / (2 * half_angle)

    order = polynomials.gauss_order_on_arc(half_angle, frequency, concentration)
    assert abs(mean(order) - mean(2 * order + 20)) < 1e-15 * (2 + frequency / 10)


def test_gauss_order_on_arc_does_not_overflow_at_the_largest_arguments():
    with np.errstate(all="raise"):
        assert 1e5 < polynomials.gauss_order_on_arc(np.pi, 1e5, 1e6) < 1e6


@pytest.mark.parametrize("count", [1, 6, 7])
def test_interpolation_reproduces_polynomials_also_on_the_nodes(count):
    polynomial = np.polynomial.Polynomial(np.arange(1, count + 1))
    for nodes, interpolation in [
        (polynomials.chebyshev_points(count), polynomials.chebyshev_interpolation),
        (hl.gauss_legendre(count)[0], polynomials.gauss_interpolation),
    ]:
        points = np.r_[-1, 0, 0.3, 1, nodes]
        found = interpolation(count, points) @ polynomial(nodes)
        np.testing.assert_allclose(found, polynomial(points), atol=1e-13)


@pytest.mark.parametrize("shape", [(3, 1), (4000, 5)])
def test_spreading_keeps_the_moments_also_from_the_nodes(shape):
    nodes, powers = polynomials.chebyshev_points(7), np.arange(7)
    points, amounts = np.random.default_rng(0).uniform(-1, 1, (2, *shape))
    points[:3, 0] = nodes[[0, 3, 4]]
    found = polynomials.chebyshev_spread(7, points, amounts) @ nodes[:, None] ** powers
    expected = (amounts[..., None] * points[..., None] ** powers).sum(axis=1)
    np.testing.assert_allclose(found, expected, atol=1e-14)


def test_panels_close_in_on_a_straight_jump_and_own_up_to_a_curved_one():
    edges = np.linspace(0, 1, 3)
    x_edges, y_edges, error = panels.resolve(lambda x, y: 1.0 * (x < 0.3), edges, edges)
    assert np.abs(x_edges - 0.3).min() < 1e-12
    assert np.array_equal(y_edges, edges)
    assert error < 1e-13
    assert panels.resolve(lambda x, y: 1.0 * (x < y), edges, edges)[2] > 1e-6
