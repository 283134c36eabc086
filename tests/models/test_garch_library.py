"""GARCH and MF2GARCH as a user of the library meets them."""

import warnings

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from models.convention import assert_follows_the_convention
from numpy.testing import assert_allclose

from macrofin import GARCH, MF2GARCH
from macrofin.errors import BoundaryWarning, ConfigError, InstabilityWarning
from macrofin.models.mf2garch.garch import GARCHResult

GJR = {"omega": 0.03, "alpha": 0.04, "gamma": 0.1, "beta": 0.88}
PLAIN = {"omega": 0.03, "alpha": 0.09, "beta": 0.88}
MF2 = {"mu": 0.03, "alpha": 0.03, "gamma": 0.12, "beta": 0.82, "lambda0": 0.02, "lambda1": 0.1, "lambda2": 0.88}


@pytest.fixture(scope="module")
def returns(sp500):
    return sp500["1971":"2019"]


def arch_twin(returns, leverage):
    return arch_model(returns, mean="Zero", o=int(leverage))


@pytest.mark.parametrize("estimator", [GARCH, MF2GARCH])
def test_a_sound_fit_follows_the_convention_and_is_silent(returns, estimator):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        fit = estimator(returns).fit()
    assert_follows_the_convention(fit)
    fixed = fit.model.fix(fit.params)
    assert_allclose(fixed.loglikelihood, fit.loglikelihood, rtol=1e-12)
    assert "not estimated" in fixed.to_latex() and "not estimated" not in fit.to_latex()


def test_a_changed_argument_takes_effect_and_spares_earlier_results(returns):
    model = MF2GARCH(returns)
    before = model.fit()
    model.m = 21
    assert (model.fit().m, before.model.m) == (21, 63)
    with pytest.raises(AttributeError):
        model.windows = [5]
    garch = GARCH(returns)
    garch.leverage = True
    assert "gamma" in garch.fit().params


@pytest.mark.parametrize("leverage", [False, True])
def test_garch_standard_errors_equal_arch_in_any_units(returns, leverage):
    theirs = arch_twin(returns, leverage).fit(disp="off", backcast=np.mean(returns**2), tol=1e-12)
    ours = GARCH(returns / 100, leverage).fit().std_errors
    ours["omega"] *= 1e4
    assert_allclose(ours, theirs.std_err, rtol=5e-3)


@pytest.mark.parametrize("params", [PLAIN, GJR])
def test_garch_at_given_parameters_equals_arch(returns, params):
    twin = arch_twin(returns, "gamma" in params)
    twin.volatility.backcast = lambda residuals: np.mean(residuals**2)
    theirs = twin.fix(list(params.values()))
    ours = GARCH(returns, "gamma" in params).fix(params)
    assert_allclose(ours.loglikelihood, theirs.loglikelihood, rtol=1e-10)
    assert_allclose(ours.variance, theirs.conditional_volatility**2, rtol=1e-10)
    assert_allclose(ours.forecast(30)["variance"], theirs.forecast(horizon=30).variance.iloc[-1], rtol=1e-10)


@pytest.mark.parametrize("params", [PLAIN, GJR])
def test_garch_simulation_equals_arch_on_the_same_shocks(returns, params):
    process = arch_twin(returns, "gamma" in params).volatility
    shocks = np.random.default_rng(3).standard_normal
    data, variance = process.simulate(np.array(list(params.values())), 500, shocks, burn=10)
    ours = GARCH.simulate(list(params.values()), 500, seed=3, discard=10)
    assert_allclose(ours, np.column_stack([data, variance]), rtol=1e-10)


def test_garch_refuses_parameters_that_do_not_fit_it(returns):
    with pytest.raises(ConfigError, match="leverage=True"):
        GARCH(returns).fix(GJR)
    with pytest.raises(ConfigError, match="lack gamma"):
        GARCH(returns, leverage=True).fix(PLAIN)
    with pytest.raises(ConfigError, match="positive"):
        GARCH(returns).fix(PLAIN | {"omega": 0})
    with pytest.raises(ConfigError, match="below 1"):
        GARCH.simulate(PLAIN | {"beta": 0.95}, 10)
    with pytest.raises(ConfigError, match="days"):
        MF2GARCH.simulate(MF2, 0)


def test_a_garch_result_without_its_model_still_has_a_summary():
    assert "beta" in GARCHResult(pd.Series(PLAIN), -1.0, pd.Series([1.0]), 1.0).summary()


@pytest.mark.parametrize("mean", ["constant", "long_term", "variance"])
def test_mf2garch_at_the_true_parameters_finds_the_simulated_variance(mean):
    simulated = MF2GARCH.simulate(MF2, 6000, 21, mean, seed=1)
    fixed = MF2GARCH(simulated["returns"], 21, mean, shortcuts=False).fix(MF2)
    assert_allclose(fixed.components[-500:], simulated[["variance", "tau", "h"]][-500:], rtol=1e-8)


def test_the_expanding_window_equals_separate_fits(returns):
    dates = returns.index[-3:]
    window = MF2GARCH(returns, [42, 63]).expanding_window(dates)
    for date in dates:
        fit = MF2GARCH(returns[:date], [42, 63]).fit()
        assert_allclose(window.loc[date, "variance"], fit.forecast(1).loc[1, "variance"], rtol=1e-4)


@pytest.mark.parametrize(("mean", "largest"), [("constant", 0.0), ("long_term", 0.017), ("variance", 0.015)])
def test_the_shortcuts_change_what_the_docstring_says(returns, mean, largest):
    default = MF2GARCH(returns, mean=mean).fit()
    exact = MF2GARCH(returns, mean=mean, shortcuts=False).fit()
    gaps = (default.components["variance"] / exact.components["variance"] - 1)[504:].abs()
    assert_allclose(gaps.max(), largest, atol=5e-4)
    assert ((default.params - exact.params).abs() < 0.2 * exact.std_errors).all()


@pytest.mark.parametrize("model", [lambda y: GARCH(y, leverage=True), MF2GARCH])
def test_an_estimate_on_a_bound_warns(sp500, model):
    with pytest.warns(BoundaryWarning, match="alpha") as caught:
        fit = model(sp500["2000":"2012"]).fit()
    assert "alpha" in fit.at_boundary and caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore::macrofin.errors.BoundaryWarning")
def test_a_fit_without_a_finite_variance_warns():
    growing = np.exp(np.linspace(0, 5, 3000)) * np.random.default_rng(0).standard_normal(3000)
    with pytest.warns(InstabilityWarning):
        assert not MF2GARCH(growing).fit().is_stationary
