"""The WKB estimate and the certified bounds, against eigenvalues at 40 digits."""

import numpy as np
import pytest

import hmimo_lab as hl
from hmimo_lab.numerics import prolate, prolate_bounds, prolate_wkb


@pytest.mark.parametrize("c", [1e-9, 0.5, 2 * np.pi, 31.0, 100.0])
def test_bounds_are_above_the_true_values_and_close(c):
    count = int(2 * c / np.pi) + (12 if c < 1 else 40)
    true = hl.prolate_eigenvalues(c, count, dps=40)
    for bound, value in zip(prolate_bounds.upper_bounds(c, range(count)), true, strict=True):
        assert value <= bound <= value * (1 + 1e-5)


@pytest.mark.parametrize("spoil", [lambda chi: chi * (1 + 1e-6), lambda chi: np.roll(chi, 1)])
def test_a_wrong_eigenvalue_from_lapack_proves_nothing(spoil, monkeypatch):
    estimate = prolate.estimate_chi
    monkeypatch.setattr(prolate, "estimate_chi", lambda *given: spoil(estimate(*given)))
    assert prolate_bounds.upper_bounds(20.0, range(14, 22)).tolist() == [1.0] * 8


@pytest.mark.parametrize("c", [2 * np.pi, 50.0, 600.0])
def test_wkb_follows_the_plunge_and_the_tail(c):
    true = hl.prolate_eigenvalues(c, int(2 * c / np.pi) + 60)
    assert prolate_wkb.eigenvalue(np.arange(len(true)), c) == pytest.approx(true, rel=0.2, abs=0)


def test_wkb_count_inverts_the_wkb_eigenvalues():
    for c in (0.01, 3.0, 77.0):
        values = prolate_wkb.eigenvalue(np.arange(300), c)
        for eps in (0.9, 0.3, 1e-5, 1e-60):
            assert prolate_wkb.count_above(c, eps) == np.sum(values > eps)
