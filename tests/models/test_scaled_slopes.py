import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from macrofin.errors import CollinearityError, ShortSampleError
from macrofin.models.regression.least_squares import bartlett, ols
from macrofin.models.regression.scaled_slopes import Design, fit_scaled_slopes

GROUPS = {"a": "one", "b": "one", "c": "two"}
TRUE = np.array([0.1, 0.5, 0.3, 0.4, 1.5, -0.5, 0.8, 0.0])


def model(params, x, z):
    c, a, b, d, g1, g2, g3, g4 = params
    return c + (a * x.a + b * x.b) * (1 + g1 * z.u + g2 * z.v) + d * x.c * (1 + g3 * z.u + g4 * z.v)


def sample(seed, count=600, params=TRUE):
    rng = np.random.default_rng(seed)
    x = pd.DataFrame(rng.standard_normal((count, 4)), columns=["const", *"abc"]).assign(const=1.0)
    z = pd.DataFrame(0.4 * rng.standard_normal((count, 2)), columns=[*"uv"])
    shocks = rng.standard_t(8, count + 1)
    return (model(params, x, z) + 0.4 * (shocks[1:] + 0.4 * shocks[:-1]) * (1 + z.u.abs())).to_numpy(), x, z


@pytest.mark.parametrize("lags", [0, 3])
def test_without_states_it_is_statsmodels_ols(lags):
    y, x, z = sample(0)
    ours = fit_scaled_slopes(y, Design(x, GROUPS, z[[]]), lags)
    theirs = sm.OLS(y, x).fit(cov_type="HAC", cov_kwds={"maxlags": lags, "use_correction": True}, use_t=True)
    assert_allclose(ours.coefficients[["coef", "se", "p"]].T, [theirs.params, theirs.bse, theirs.pvalues], rtol=1e-8)
    assert_allclose([ours.r2, ours.adjusted_r2, ours.rmse**2], [theirs.rsquared, theirs.rsquared_adj, theirs.mse_resid])
    test = theirs.f_test("a = b")
    assert_allclose(ours.test_equal("a", "b"), [test.fvalue, test.pvalue], rtol=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_equals_scipys_optimum_and_its_numerical_sandwich(seed):
    y, x, z = sample(seed)
    ours = fit_scaled_slopes(y, Design(x, GROUPS, z), 0)
    theirs = least_squares(lambda p: model(p, x, z) - y, TRUE, "3-point", xtol=1e-14, ftol=1e-14, gtol=1e-14)
    assert_allclose(ours.params, theirs.x, atol=1e-7)
    linearised = sm.OLS(theirs.fun, theirs.jac).fit(cov_type="HC1")
    assert_allclose(ours.covariance, linearised.cov_params(), rtol=1e-5, atol=1e-9)


def test_a_slope_near_zero_gives_the_ratio_of_ols_coefficients():
    """With one regressor in a group, the model is a reparametrised OLS."""
    for seed in range(20):
        y, x, z = sample(seed, params=0 * TRUE)
        y = y + (x.a * z.u).to_numpy()
        fit = fit_scaled_slopes(y, Design(x[["const", "a"]], {"a": "g"}, z[["u"]]), 0)
        _, slope, interaction = np.linalg.lstsq(np.column_stack([x.const, x.a, x.a * z.u]), y)[0]
        assert_allclose(fit.params["gamma:u:g"], interaction / slope, rtol=1e-6)


@pytest.mark.slow
def test_intervals_and_bands_cover_nine_times_in_ten():
    point = pd.DataFrame({"const": [1.0], "a": 2.0, "b": 0.0, "c": 0.0}), pd.DataFrame({"u": [0.5], "v": 0.0})
    covered = []
    for seed in range(500):
        y, x, z = sample(seed, 1500)
        fit = fit_scaled_slopes(y, Design(x, GROUPS, z), 3)
        gamma = fit.coefficients.loc["gamma:u:one"]
        fitted, error = Design(point[0], GROUPS, point[1]).predict(fit.params, fit.covariance)
        covered.append(
            [abs(gamma["coef"] - 1.5) < 1.645 * gamma["se"], abs(fitted[0] - model(TRUE, *point)[0]) < 1.645 * error[0]]
        )
    assert_allclose(np.mean(covered, axis=0), 0.9, atol=3 * np.sqrt(0.09 / 500))


def test_lags_do_not_bridge_a_gap():
    scores = np.array([[1.0], [2.0], [3.0]])
    assert bartlett(scores, 1, np.array([10, 11, 13]))[0, 0] == 14 + 0.5 * 2 * 2


def test_ill_conditioned_regressors_keep_their_digits():
    years = np.linspace(1990, 2020, 200)
    x = np.column_stack([years**0, years, years**2])
    assert_allclose(ols(x @ [3.0, -2.0, 0.5], x, "abc").params, [3, -2, 0.5], rtol=1e-5)


def test_too_little_is_a_named_error():
    y, x, z = sample(0)
    with pytest.raises(CollinearityError, match="'c'"):
        fit_scaled_slopes(y, Design(x.assign(c=x.a - x.b), GROUPS, z), 3)
    with pytest.raises(CollinearityError, match="gamma:v:one"):
        fit_scaled_slopes(y, Design(x, GROUPS, z.assign(v=2 * z.u)), 3)
    with pytest.raises(ShortSampleError):
        fit_scaled_slopes(y[:6], Design(x[:6], GROUPS, z[:6]), 3)
