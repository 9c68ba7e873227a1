import numpy as np
import pytest
from channel.cases import MIXTURE, assert_close, kernel_matrix, points_on, real_and_complex

import hmimo_lab as hl

line_and_rectangle = pytest.mark.parametrize(
    "aperture", [hl.Line(3), hl.Rectangle(1, 0.7)], ids=str
)


@line_and_rectangle
@real_and_complex
@pytest.mark.parametrize("build", [hl.decompose, hl.FourierSeries])
def test_samples_are_circular_gaussian_with_the_model_covariance(build, aperture, kernel):
    model, points, size = build(aperture, kernel), points_on(aperture, 8), 20_000
    h = model.sample(points, size, rng=0)
    noise = 4.5 / np.sqrt(size)
    assert h.shape == (size, len(points))
    assert_close(h.T @ h.conj() / size, model.covariance(points), noise)
    assert_close(h.T @ h / size, 0, 1.5 * noise)
    assert_close(h.mean(axis=0), 0, noise)
    assert_close(np.mean(np.abs(h) ** 4, axis=0), 2, 5 * noise)


def test_sample_covariance_converges_to_the_kernel_and_not_to_its_conjugate():
    points = np.linspace(-1, 1, 12)
    h = hl.decompose(hl.Line(2), MIXTURE).sample(points, 100_000, rng=0)
    expected = kernel_matrix(MIXTURE, points)
    few, many = (np.abs(h[:n].T @ h[:n].conj() / n - expected).max() for n in (100, len(h)))
    assert many < min(0.012, few / 8)
    assert np.abs(expected - expected.conj()).max() > 0.5


@line_and_rectangle
@real_and_complex
def test_a_seed_names_one_continuous_channel(aperture, kernel):
    model, points = hl.decompose(aperture, kernel), points_on(aperture)
    many = model.sample(points, 300, rng=7)
    assert_close(model.sample(points[3:9], 2, np.random.default_rng(7)), many[:2, 3:9], 1e-12)
    assert np.abs(model.sample(points, 2, rng=8) - many[:2]).max() > 0.5


@real_and_complex
@pytest.mark.parametrize("count", [1, 30, 200])
def test_cross_covariance_is_the_series_over_the_modes(kernel, count):
    model = hl.decompose(hl.Rectangle(3, 2), kernel)
    points, others = points_on(model.aperture), points_on(model.aperture, count, seed=1)[4:]
    series = (
        model.eigenfunctions(points) * model.eigenvalues @ model.eigenfunctions(others).conj().T
    )
    assert_close(model.covariance(points, others), series, 1e-13)
    assert_close(series, kernel_matrix(kernel, points, others), 1e-10)


@line_and_rectangle
def test_no_points_give_empty_results(aperture):
    model, points = hl.decompose(aperture, MIXTURE), points_on(aperture)
    assert model.sample(points[:0], 3).shape == (3, 0)
    assert model.covariance(points[:0], points).shape == (0, len(points))
    assert model.eigenfunctions(points[:0]).shape == (0, len(model.eigenvalues))


def test_eigenvalues_cannot_be_overwritten():
    with pytest.raises(ValueError, match="read-only"):
        hl.decompose(hl.Line(1), hl.Clarke()).eigenvalues[0] = 0
