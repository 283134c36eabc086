from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from models.convention import assert_follows_the_convention
from numpy.testing import assert_allclose
from scipy.io import loadmat
from scipy.optimize import minimize
from scipy.stats import multivariate_normal

from benchmarks.affine_reference import bound_smoother, with_parameters
from macrofin import AffineTermStructure
from macrofin.errors import ConstantSeriesError, ConvergenceError, DataError, InstabilityWarning, ShortSampleError
from macrofin.models.affine import climb
from macrofin.models.affine.jsz import JSZ, principal_weights
from macrofin.models.affine.pricing import rotated, yield_loadings
from macrofin.models.affine.result import AffineResult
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


def jordan_minimum(yields, months):
    """Minus the mean log-likelihood of two factors with one repeated root, written out in the textbook Jordan form."""
    weights = principal_weights(yields, 2)
    portfolios = yields @ weights.T
    shocks = sm.OLS(portfolios[1:], sm.add_constant(portfolios[:-1])).fit().resid

    def loadings(phi, mu, omega):
        rows = np.zeros((months[-1] + 1, 3))
        for month, (a, *b) in enumerate(rows[:-1], 1):
            rows[month] = a + mu @ b + b @ omega @ b / 2, *(b @ phi - 1 / 12)
        return -12 * rows[months] / months[:, None]

    def loss(vector):
        phi, chol = (1 + vector[0] / 100) * np.eye(2) + np.eye(2, k=1), np.array([[vector[1], 0], vector[2:]]) / 1000
        omega, unit = chol @ chol.T, loadings(phi, np.array([1.0, 0]), np.zeros((2, 2)))
        rotation = np.linalg.inv(weights @ unit[:, 1:])
        unpriced = np.eye(len(months)) - unit[:, 1:] @ rotation @ weights
        errors = (yields[1:] - loadings(phi, np.zeros(2), rotation @ omega @ rotation.T)[:, 0]) @ unpriced.T
        slope, free = unpriced @ unit[:, 0], len(months) - 2
        variance = np.sum((errors - slope * (errors.mean(axis=0) @ slope) / (slope @ slope)) ** 2, axis=1).mean() / free
        return free / 2 * (1 + np.log(2 * np.pi * variance)) - multivariate_normal(cov=omega).logpdf(shocks).mean()

    return minimize(loss, [-1, 5, 1, 2], method="Nelder-Mead", options={"fatol": 1e-10}).fun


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
    assert_allclose(-total / 215, jordan_minimum(yields, months), atol=1e-7, rtol=0)
    assert np.trunc(-total / 215 * 1e5) == -3535526  # the reference, −35.35526, has five decimals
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


def test_the_maximum_is_found_when_the_roots_change_places(monkeypatch):
    model = AffineTermStructure(*simulated(0)[:2])
    best, first = model.fit(), model.fit("jsz").parameters
    swapped = replace(first, roots=first.roots[[1, 0, 2]], drift=first.drift * first.roots[1] / first.roots[0])
    monkeypatch.setattr(JSZ, "fit", lambda self, seed: (0.0, swapped))
    again = model.fit()
    assert again.parameters.roots.argmax() == 0
    assert_allclose(again.loglikelihood, best.loglikelihood, atol=1e-3)


@pytest.mark.slow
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
    """A smoothed state also draws on surveys and other months, so a day's own yields give only its projection."""
    parts = fit.decomposition().drop(40).unstack()
    projection = sm.OLS(parts.to_numpy(), sm.add_constant(fit.yields.drop(40).to_numpy())).fit().fittedvalues
    assert_allclose(fit.decompose(fit.yields).unstack(), projection, atol=1e-9)
    # Without measurement error the yields reveal the state, and the two decompositions are one.
    exact = AffineResult(fit.yields, fit.space, replace(fit.parameters, yield_error=1e-6), None)
    assert_allclose(exact.decompose(fit.yields), exact.decomposition().drop(40), atol=1e-5)


def test_summary_and_plot(fit):
    assert f"{fit.loglikelihood:.2f}" in fit.summary()
    assert_allclose(fit.plot().axes[0].lines[2].get_ydata(), fit.decomposition([10])["term_premium"])


def test_the_result_follows_the_convention(fit):
    assert_follows_the_convention(fit)
    assert fit.std_errors([10]).equals(fit.decomposition_errors([10]))
    assert fit.std_errors(tenors=[10]).equals(fit.decomposition_errors([10]))
    assert type(2 * fit.std_errors) is pd.Series
    assert fit.tidy().assign(again=fit.std_errors).eval("again == std_error").all()


def test_the_errors_of_the_noise_sizes_match_their_closed_form(fit):
    """The standard deviation of n normal errors has the error σ/√(2n). Three factors absorb up to three yields."""
    relative = fit.std_errors / fit.params
    assert relative["survey_error"] == pytest.approx(1 / np.sqrt(2 * 99), rel=0.1)
    assert relative["yield_error"] == pytest.approx(1 / np.sqrt(2 * 300 * 5), rel=0.1)


def test_a_changed_argument_takes_effect_and_an_explosive_fit_warns():
    yields = simulated(0)[0][:80]
    model = AffineTermStructure(yields.add(1.04 ** np.arange(80), axis=0))
    model.factors = 2
    with pytest.warns(InstabilityWarning):
        fit = model.fit("jsz")
    assert fit.states.shape[1] == 2
    assert fit.std_errors.isna().all()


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
