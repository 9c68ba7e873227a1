import numpy as np
import pytest

import hmimo_lab as hl
from hmimo_lab.numerics.prolate_quadrature import order_for


def worst_error(rule, c):
    frequencies = np.linspace(0, c, int(30 * c) + 100)
    sums = np.exp(1j * np.outer(frequencies, rule[0])) @ rule[1]
    return np.abs(sums - 2 * np.sinc(frequencies / np.pi)).max()


def test_115_nodes_do_the_work_of_185_on_50_wavelengths():
    c = 100 * np.pi
    assert worst_error(hl.gauss_prolate(115, c), c) < 1e-10
    assert worst_error(hl.gauss_legendre(184), c) > 1e-10


@pytest.mark.parametrize("c", [1e-3, 2.0, 31.4, 150.0])
@pytest.mark.parametrize("accuracy", [1e-2, 1e-7, 1e-13])
def test_the_suggested_order_is_enough_and_not_wasteful(c, accuracy):
    order = order_for(c, accuracy)
    assert worst_error(hl.gauss_prolate(order, c), c) < accuracy
    if order - 3 > c / np.pi:
        assert worst_error(hl.gauss_prolate(order - 3, c), c) > accuracy


@pytest.mark.parametrize("order", [5, 8])
def test_it_is_exact_for_twice_as_many_prolate_functions_and_no_more(order):
    def integral(rule, n):
        return rule[1] @ hl.prolate_function(n, 12, rule[0])

    rule, fine = hl.gauss_prolate(order, 12), hl.gauss_legendre(60)
    errors = [abs(integral(rule, n) - integral(fine, n)) for n in range(2 * order + 1)]
    assert max(errors[:-1]) < 1e-14 < 0.1 < errors[-1]


@pytest.mark.parametrize("order", [1, 2, 3, 16, 41])
@pytest.mark.parametrize("load", [0.01, 0.7, 1.0])
def test_nodes_ascend_inside_the_interval_and_weights_are_positive(order, load):
    nodes, weights = hl.gauss_prolate(order, load * np.pi * order)
    assert nodes.shape == weights.shape == (order,)
    assert np.all(np.diff([-1, *nodes, 1]) > 0)
    assert np.all(weights > 0)


def test_a_narrow_band_gives_gauss_legendre():
    assert np.allclose(hl.gauss_prolate(9, 1e-7), hl.gauss_legendre(9), rtol=0, atol=1e-14)


def test_changing_a_result_does_not_change_the_next():
    hl.gauss_prolate(4, 3)[1][:] = 0
    assert hl.gauss_prolate(4, 3)[1].sum() == pytest.approx(2, abs=1e-3)


@pytest.mark.parametrize(
    ("order", "c", "message"),
    [(0, 1, "at least 1"), (2001, 1, "at most 2000"), (5, 0, "c must be"), (5, 16, "c/π = 5.09")],
)
def test_bad_arguments(order, c, message):
    with pytest.raises(ValueError, match=message):
        hl.gauss_prolate(order, c)
