import numpy as np
import pytest
from channel.cases import MIXTURE, assert_close, every_kernel
from scipy.integrate import dblquad

import hmimo_lab as hl


@every_kernel
@pytest.mark.parametrize("aperture", [hl.Line(4), hl.Rectangle(3, 2.5)], ids=str)
def test_the_cells_hold_all_the_power(aperture, kernel):
    assert hl.FourierSeries(aperture, kernel).variances.sum() == pytest.approx(kernel.power, 1e-9)


def test_isotropic_power_is_uniform_along_a_line():
    assert_close(hl.FourierSeries(hl.Line(10), hl.Isotropic()).variances, np.full(20, 0.05), 1e-10)


def test_clarke_power_follows_the_arcsine_law():
    expected = np.diff(np.arcsin(np.linspace(-1, 1, 9))) / np.pi
    assert_close(hl.FourierSeries(hl.Line(4), hl.Clarke()).variances, expected, 1e-14)


@pytest.mark.parametrize("corner", [(0.25, 1 / 3), (-1.0, -2 / 3), (-0.75, -2 / 3)])
def test_a_cell_against_adaptive_quadrature(corner):
    """With ky = √(1 - kx²) sin b the solid angle is dkx db, with no singularity at the rim."""

    def density(b, kx):
        chord = np.sqrt(1 - kx**2)
        return MIXTURE.density(np.arccos(chord * np.cos(b)), np.arctan2(chord * np.sin(b), kx))

    def edge(ky):
        return lambda kx: np.arcsin(np.clip(ky / np.sqrt(1 - kx**2), -1, 1))

    x, y = corner
    expected = dblquad(density, x, x + 1 / 4, edge(y), edge(y + 1 / 3), epsabs=1e-10, epsrel=0)[0]
    model = hl.FourierSeries(hl.Rectangle(4, 3), MIXTURE)
    (found,) = model.variances[np.isclose(model.wavenumbers, corner).all(axis=1)]
    assert expected > 0.01
    assert found == pytest.approx(expected, abs=1e-9)


def test_every_cell_that_meets_the_disk_is_kept():
    nearest = np.minimum(np.abs(np.arange(-10, 10)), np.abs(np.arange(-9, 11)))
    expected = np.sum(nearest[:, None] ** 2 + nearest**2 < 100)
    assert len(hl.FourierSeries(hl.Rectangle(10, 10), hl.Isotropic()).variances) == expected


def test_the_model_is_periodic_where_the_channel_is_not():
    x = np.linspace(-5, 5, 2001)
    series = hl.FourierSeries(hl.Line(10), hl.Isotropic()).covariance(x, [-5.0])[:, 0]
    lag = x[1:-1] + 5
    dirichlet = np.exp(-0.1j * np.pi * lag) * np.sin(2 * np.pi * lag) / np.sin(0.1 * np.pi * lag)
    assert_close(series[1:-1], dirichlet / 20, 1e-9)
    assert series[-1] == pytest.approx(1)
