import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from benchmarks import plain_mf2garch as plain
from macrofin import MF2GARCH, read_series
from macrofin.errors import ConfigError, ConstantSeriesError, ConvergenceError, DataError, ShortSampleError
from macrofin.models.mf2garch.likelihood import make_objective
from macrofin.models.mf2garch.window import expanding_window
from macrofin.numerics import newton
from support import public_file, published

TRUE = np.array([0.03, 0.02, 0.12, 0.8, 0.05, 0.25, 0.7])
FORMS = {"constant": plain.CONSTANT, "long_term": plain.LONG_TERM, "variance": plain.VARIANCE}


@pytest.fixture(scope="module")
def simulated():
    return MF2GARCH.simulate(TRUE, 3000, m=21, seed=1)["returns"]


@pytest.fixture(scope="module")
def toolbox_fit():
    return MF2GARCH(read_series(public_file("news/authors/SP500_1971_2023_06_30_ret.xlsx")), range(55, 71)).fit()


def test_toolbox_estimates_to_the_printed_digits(toolbox_fit):
    printed = published("news", "MF2-GARCH toolbox")
    assert toolbox_fit.m == 63
    assert round(toolbox_fit.loglikelihood, 3) == -16678.611
    for name, value in toolbox_fit.params.items():
        assert float(f"{value:.5g}") == printed[name.replace("lambda", "lambda_"), "m=63", "coef"]
    for horizon in (1, 5, 21, 126, 252):
        ours = toolbox_fit.forecast().at[horizon, "annualised"]
        assert round(ours, 4) == printed[f"horizon {horizon}", "m=63", "annual_vol_forecast"]
    assert round(np.sqrt(252 * toolbox_fit.unconditional_variance), 3) == 16.043
    assert round(sum(toolbox_fit.stationarity_terms), 3) == 0.834


def test_standard_errors_equal_an_independent_stable_computation(toolbox_fit):
    assert_allclose(toolbox_fit.std_errors, [0.00706, 0.00653, 0.02055, 0.01784, 0.00897, 0.0543, 0.0617], rtol=1e-3)


@pytest.mark.parametrize("mean", FORMS)
def test_lanes_with_their_own_m_and_length_equal_the_plain_likelihood(simulated, mean):
    rng, y = np.random.default_rng(2), simulated.to_numpy(copy=True)
    windows, ends = rng.integers(1, 200, 11), rng.integers(700, 3000, 11)
    params = TRUE * rng.uniform(0.8, 1.05, (11, 7))
    values, _ = make_objective(y, ends, windows, mean, True, 504)(params, np.arange(11))
    for value, row, m, end in zip(values, params, windows, ends, strict=True):
        assert_allclose(value, plain.loglikelihood(row, y[:end], m, FORMS[mean], np.mean(y[:end] ** 2)), rtol=1e-12)


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("mean", FORMS)
def test_gradient_equals_differences_of_the_recursion(simulated, mean, shortcuts):
    model = MF2GARCH(simulated[:900], 30, mean, shortcuts, burn_in=30)
    objective = make_objective(
        simulated.to_numpy(copy=True), np.array([900, 2000]), np.array([30, 9]), mean, shortcuts, 30
    )
    _, gradients = objective(np.array([TRUE, TRUE]), np.arange(2))
    numerical = [
        (model.fix(TRUE + d).loglikelihood - model.fix(TRUE - d).loglikelihood) / 2e-6 for d in 1e-6 * np.eye(7)
    ]
    assert_allclose(gradients[0], numerical, rtol=1e-6, atol=1e-5)


def test_a_negative_variance_is_a_bad_value_not_an_exception(simulated):
    objective = make_objective(simulated.to_numpy(copy=True), np.array([3000]), np.array([21]), "constant", True, 504)
    assert objective(np.array([[0, 0, -0.5, 0.9, 0.1, 0.1, 0.8]]), np.zeros(1, int))[0][0] == -np.inf


@pytest.mark.parametrize("mean", FORMS)
def test_known_parameters_and_m_are_recovered(mean):
    returns = MF2GARCH.simulate(TRUE, 40_000, m=21, mean=mean, seed=3)["returns"]
    fit = MF2GARCH(returns, [5, 21, 120], mean, shortcuts=False).fit()
    assert fit.m == 21
    assert (abs(fit.params - TRUE) < 3 * fit.std_errors).all()
    assert (fit.std_errors < 0.07).all()


@pytest.mark.parametrize("mean", FORMS)
def test_percent_and_fractions_give_the_same_dynamics(sp500, mean):
    percent, fractions = (MF2GARCH(sp500["2000":] / scale, mean=mean).fit() for scale in (1, 100))
    assert_allclose(fractions.components * [1e4, 1e4, 1], percent.components, rtol=1e-6)
    assert_allclose(fractions.coefficients["t"], percent.coefficients["t"], rtol=1e-4, atol=1e-6)
    assert_allclose(100 * fractions.news_impact().to_numpy(), percent.news_impact(), rtol=1e-6)


def test_forecasts_equal_the_mean_of_simulated_paths(simulated):
    fit = MF2GARCH(simulated, 5, shortcuts=False).fix(TRUE)
    fit.kappa = 3.0
    mu, alpha, gamma, beta, lambda0, lambda1, lambda2 = TRUE
    rng, forecast = np.random.default_rng(4), fit.forecast(20)
    v = list(((simulated - mu) ** 2 / fit.components["h"]).iloc[-5:])
    h, tau = forecast.at[1, "h"], forecast.at[1, "tau"]
    for step in range(2, 21):
        z = rng.standard_normal(400_000)
        v.append(tau * z * z)
        h = 1 - alpha - gamma / 2 - beta + (alpha + gamma * (z < 0)) * h * z * z + beta * h
        tau = lambda0 + lambda1 * sum(v[-5:]) / 5 + lambda2 * tau
        assert abs(np.mean(h * tau) - forecast.at[step, "variance"]) < 4 * np.std(h * tau) / np.sqrt(len(z))


def test_far_forecasts_reach_the_unconditional_variance(simulated):
    fit = MF2GARCH(simulated, 21).fix(TRUE)
    assert_allclose(fit.forecast(4000)["variance"].iloc[-1], fit.unconditional_variance, rtol=1e-8)
    assert not MF2GARCH(simulated, 21).fix([0, 0.02, 0.12, 0.8, 0.05, 0.3, 0.7]).is_stationary


def test_news_impact_passes_through_the_forecast_and_leans_left(simulated):
    fit = MF2GARCH(simulated, 21).fix(TRUE)
    assert_allclose(fit.news_impact([simulated.iloc[-1]]), fit.forecast(1)["annualised"])
    assert fit.news_impact()[-3.0] > fit.news_impact()[3.0]


@pytest.mark.parametrize("search", ["local", "global"])
def test_window_equals_separate_fits_where_two_peaks_compete(sp500, search):
    returns, dates = sp500["1970-07-14":], sp500["2001-04-02":"2001-04-30"].index
    window = expanding_window(MF2GARCH(returns, range(66, 70), "long_term", search=search), dates)
    assert set(window["m"]) == ({67, 68} if search == "local" else {68})
    for date in dates[::3]:
        fit = MF2GARCH(returns[:date], range(66, 70), "long_term", search=search).fit()
        assert fit.m == window.at[date, "m"]
        assert_allclose(window.at[date, "variance"], fit.forecast(1).at[1, "variance"], rtol=1e-5)


def test_window_does_not_look_ahead(simulated):
    changed = simulated.where(simulated.index < 2010, 5 * simulated)
    first, second = (expanding_window(MF2GARCH(y, [20, 21]), range(2000, 2020)) for y in (simulated, changed))
    pd.testing.assert_frame_equal(first.loc[:2009], second.loc[:2009], check_exact=True)
    assert first.at[2010, "variance"] != second.at[2010, "variance"]


def test_too_little_is_a_named_error(simulated, monkeypatch):
    with pytest.raises(ShortSampleError, match=r"300 observations.*604"):
        MF2GARCH(simulated[:300])
    with pytest.raises(ConstantSeriesError):
        MF2GARCH(np.ones(1000))
    with pytest.raises(DataError, match="first at 700"):
        MF2GARCH(simulated.mask(simulated.index == 700))
    with pytest.raises(ConfigError, match="Did you mean 'constant'"):
        MF2GARCH(simulated, mean="const")
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 2)
    with pytest.raises(ConvergenceError, match="m = 63"):
        MF2GARCH(simulated).fit()


def test_summary_and_plot_show_the_fit(simulated):
    fit = MF2GARCH(simulated, 21).fit()
    assert f"{fit.loglikelihood:.3f}" in fit.summary()
    assert_allclose(fit.plot().axes[0].lines[1].get_ydata(), np.sqrt(252 * fit.components["tau"][504:]))
