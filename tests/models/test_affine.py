import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.io import loadmat

from benchmarks.affine_reference import bound_smoother, with_parameters
from macrofin import AffineTermStructure
from macrofin.errors import ConstantSeriesError, ConvergenceError, DataError, ShortSampleError
from macrofin.models.affine import climb
from macrofin.models.affine.jsz import JSZ, principal_weights
from macrofin.models.affine.pricing import rotated, yield_loadings
from support import public_file

MONTHS = np.array([3, 6, 12, 24, 36, 60, 84, 120])
PHI, PHI_Q, SD, MEAN = (
    np.diag([0.95, 0.9, 0.8]),
    np.diag([0.997, 0.96, 0.8]),
    np.array([0.002, 0.003, 0.003]),
    np.array([0.04, 0, 0]),
)


def simulated(seed, count=300):
    """Yields, surveys and the true ten-year premium."""
    rng, states = np.random.default_rng(seed), np.tile(MEAN, (count, 1))
    for t in range(1, count):
        states[t] = MEAN + PHI @ (states[t - 1] - MEAN) + SD * rng.standard_normal(3)

    def rates(mu, phi, sd):
        loadings = yield_loadings(mu, phi, np.diag(sd**2), np.array([0.0, 1, 1, 1]), MONTHS)
        return pd.DataFrame(100 * (loadings[:, 0] + states @ loadings[:, 1:].T), columns=MONTHS / 12)

    fitted, expected, plain = (
        rates(np.array([3e-4, 0, 0]), PHI_Q, SD),
        rates(MEAN - PHI @ MEAN, PHI, SD),
        rates(MEAN - PHI @ MEAN, PHI, 0 * SD),
    )
    surveys = pd.DataFrame({5: plain[5], (5, 10): 2 * plain[10] - plain[5]})[::6]
    return (
        fitted + 0.03 * rng.standard_normal(fitted.shape),
        surveys + 0.3 * rng.standard_normal(surveys.shape),
        fitted[10] - expected[10],
    )


@pytest.fixture(scope="module")
def fit():
    yields, surveys, _ = simulated(0)
    yields.iloc[40, 2] = surveys.iloc[3, 0] = np.nan
    return AffineTermStructure(yields, surveys, survey_error=None).fit()


def test_jsz_known_answer():
    yields, stored = (
        loadmat(public_file("term_premia/jsz/sample_zeros.mat"))["yields"],
        loadmat(public_file("term_premia/jsz/sample_RY_model_jsz.mat")),
    )
    months = np.array([6, 12, 24, 36, 60, 84, 120])
    model = JSZ(yields, months, stored["W"].astype(float))
    likelihoods, parameters = model.evaluate(np.diag(stored["K1Q_X"]), np.linalg.cholesky(stored["Sigma_cP"]))
    assert round(-likelihoods.mean(), 6) == -38.186283
    assert_allclose([parameters.drift, parameters.yield_error], [1.83966e-4, 7.2017e-4], rtol=1e-5)
    total, parameters = model.fit(seed=1)
    assert round(-total / 215, 6) == -38.186283
    assert_allclose(parameters.roots, [-0.001962, -0.04044, -0.08967], rtol=1e-3)
    total, parameters = JSZ(yields, months, principal_weights(yields, 2)).fit(seed=1)
    assert round(-total / 215, 5) == -35.35526
    assert_allclose(parameters.roots, -0.0159, atol=1e-4)


def test_one_factor_yields_have_vasiceks_closed_form():
    mu, phi, variance, months = 1e-4, 0.98, 4e-6, 60
    slopes = (1 - phi ** np.arange(months + 1)) / (1 - phi) / 12
    expected = 12 / months * np.array([np.sum(mu * slopes[:-1] - variance * slopes[:-1] ** 2 / 2), slopes[-1]])
    assert_allclose(
        yield_loadings(
            np.array([mu]), np.array([[phi]]), np.array([[variance]]), np.array([0.0, 1]), np.array([months])
        )[0],
        expected,
    )


def test_the_rotation_prices_its_portfolios_exactly_even_at_a_repeated_root():
    weights = np.random.default_rng(0).standard_normal((3, 8))
    loadings = rotated(np.array([-0.01, -0.05, -0.05]), 2e-4, 1e-5 * np.eye(3), weights, MONTHS).loadings(MONTHS)
    assert_allclose(weights @ loadings, np.eye(3, 4, 1), atol=1e-10)


def test_likelihood_and_smoother_equal_statsmodels(fit):
    theirs = with_parameters(bound_smoother(fit.space), fit.space, fit.parameters).smooth()
    assert_allclose(fit.loglikelihood, theirs.llf, rtol=1e-10)
    assert_allclose(fit.states, theirs.smoothed_state.T, rtol=1e-8, atol=1e-11)
    slopes = fit.space.components(fit.parameters, np.array([120]))[2, 0, 1:]
    assert_allclose(
        fit.state_errors([10])["term_premium"],
        100 * np.sqrt(np.einsum("i,ijt,j->t", slopes, theirs.smoothed_state_cov, slopes)),
        rtol=1e-6,
    )


def test_known_parameters_are_recovered(fit):
    assert len(fit.parameters.to_vector(False)) == 23
    assert_allclose(fit.params[["root_1", "root_2", "root_3"]], np.diag(PHI_Q) - 1, rtol=0.25)
    assert_allclose(fit.params[["yield_error", "survey_error"]], [0.03, 0.3], rtol=0.15)


def test_bands_have_the_size_of_the_errors():
    ratios = []
    for seed in range(1, 13):
        yields, surveys, premium = simulated(seed)
        fit = AffineTermStructure(yields, surveys, survey_error=0.3).fit()
        ratios.append(
            (fit.decomposition([10])["term_premium"] - premium.to_numpy()) / fit.std_errors([10])["term_premium"]
        )
    assert 0.7 < np.sqrt(np.mean(np.square(ratios))) < 1.5


def test_the_hessian_does_not_depend_on_its_step(fit):
    def likelihoods(vector):
        return fit.space.filter(fit.parameters.with_vector(vector))[0]

    peak = climb.climb(likelihoods, fit.parameters.to_vector(True), fit.parameters.scales(True))
    small, large = (np.linalg.norm(climb.covariance_root(likelihoods, peak, step), axis=1) for step in (1e-3, 2e-2))
    assert_allclose(small, large, rtol=0.02)


def test_other_dates_are_decomposed_like_the_months(fit):
    assert_allclose(fit.decompose(fit.yields), fit.decomposition().drop(40), atol=0.03)
    assert f"{fit.loglikelihood:.2f}" in fit.summary()
    assert_allclose(fit.plot().axes[0].lines[2].get_ydata(), fit.decomposition([10])["term_premium"])


def test_too_little_is_a_named_error(monkeypatch):
    yields = simulated(0)[0]
    for error, given in (
        (ShortSampleError, yields[:20]),
        (ShortSampleError, yields.iloc[:, :3]),
        (ConstantSeriesError, 0 * yields + 1),
        (DataError, yields / 100),
    ):
        with pytest.raises(error):
            AffineTermStructure(given)
    monkeypatch.setattr(climb, "ROUNDS", 1)
    with pytest.raises(ConvergenceError):
        AffineTermStructure(yields).fit()
