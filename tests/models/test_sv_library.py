"""SVMIDAS as a user of the library meets it."""

import sys
import warnings
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest
from models.convention import assert_follows_the_convention
from numpy.testing import assert_allclose
from scipy.stats import norm

from macrofin import SVMIDAS, Priors
from macrofin.errors import ConfigError, ConvergenceWarning, DataError, DataWarning
from macrofin.models.sv.grid_filter import grid_filter

TRUE = {"phi": 0.95, "sigma": 0.2, "m": 0.0, "theta": 0.5, "omega": 4.0, "rho": -0.5}
LAGS = 6
DAYS = 750
AHEAD = 60
HORIZONS = [1, 10, 60]


def log_tau(params, driver, days):
    """From the formula, for a driver that is standardised already."""
    lags = np.arange(1, LAGS + 1)
    weights = (1 - lags / (LAGS + 1)) ** (params["omega"] - 1)
    weighted = sum(weight * driver.shift(lag) for lag, weight in zip(lags, weights / weights.sum(), strict=True))
    return params["m"] + params["theta"] * weighted[days.to_period("M")].to_numpy()


def simulate(seed):
    """Simulated returns and variances at `TRUE`, and their AR(1) driver."""
    rng = np.random.default_rng(seed)
    days = pd.bdate_range("2001-01-01", periods=DAYS + AHEAD)
    months = pd.period_range("2000-01", days[-1], freq="M")
    values = [rng.standard_normal()]
    for _ in months[1:]:
        values.append(0.8 * values[-1] + 0.6 * rng.standard_normal())
    driver = pd.Series(values, months)
    phi, sigma, rho = TRUE["phi"], TRUE["sigma"], TRUE["rho"]
    h = sigma / np.sqrt(1 - phi**2) * rng.standard_normal()
    rows = []
    for level in log_tau(TRUE, driver, days):
        shock, other = rng.standard_normal(2)
        rows.append((np.exp((h + level) / 2) * shock, np.exp(h + level)))
        h = phi * h + sigma * (rho * shock + np.sqrt(1 - rho**2) * other)
    return pd.DataFrame(rows, days, ["returns", "variance"]), driver


@pytest.fixture(scope="module")
def midas():
    data, driver = simulate(0)
    return SVMIDAS(data["returns"][:DAYS], driver, LAGS, leverage=True).fit(8000, 200)


@pytest.fixture(scope="module")
def basic(sp500):
    """It ends on a fall of 4%, which moves the next day's h."""
    return SVMIDAS(sp500["2016":"2018-02-05"], leverage=True).fit(8000, 200)


def test_the_convention_with_quantiles_and_without_p_values(midas):
    assert_follows_the_convention(midas)
    assert_allclose(midas.conf_int(0.9), np.quantile(midas.draws, [0.05, 0.95], axis=0).T)
    assert midas.tidy()["p_value"].isna().all()


def test_a_changed_argument_takes_effect_or_raises(midas):
    model = SVMIDAS(midas.returns, midas.driver.series, LAGS)
    model.lags = 3
    assert model.driver.lags == 3
    with pytest.raises(FrozenInstanceError):
        Priors().phi = (1, 1)


def test_only_a_fit_that_did_not_converge_warns(sp500):
    model = SVMIDAS(sp500[-800:])
    with pytest.warns(ConvergenceWarning, match="Raise `draws`"):
        assert "NOT CONVERGED" in model.fit(64, 0)._repr_html_()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        extended = model.fit(400, 50, most_draws=20_000)
    assert extended.next_states.index.equals(extended.draws.index)


def test_days_without_lags_warn(midas, caplog):
    with pytest.warns(DataWarning, match="first 23 returns") as caught:
        SVMIDAS(midas.returns, midas.driver.series, lags=13)
    assert caught[0].filename == __file__ and "first 23 returns" in caplog.text


def integrated(returns, levels, phi, sigma, rho):
    """The likelihood by brute force, with the whole transition matrix on a fine and wide grid."""
    h, step = np.linspace(-6, 7, 401, retstep=True)
    mass = step * norm.pdf(h, 0, sigma / np.sqrt(1 - phi**2))
    noise = sigma * np.sqrt(1 - rho**2)
    total = 0.0
    for value, level in zip(returns, levels, strict=True):
        deviation = np.exp((h + level) / 2)
        joint = mass * np.exp(-0.5 * (value / deviation) ** 2) / (deviation * np.sqrt(2 * np.pi))
        total += np.log(joint.sum())
        distance = (h[:, None] - phi * h - rho * sigma * value / deviation) / noise
        mass = step * np.exp(-0.5 * distance**2) @ joint / (joint.sum() * noise * np.sqrt(2 * np.pi))
    return total


@pytest.mark.parametrize("rho", [0.0, -0.7])
@pytest.mark.parametrize("year", ["2008", "1987"])
def test_the_likelihood_equals_brute_force_integration(sp500, year, rho):
    returns = sp500[f"{year}-07" : f"{year}-12"]
    driver = pd.Series(np.sin(np.arange(12)), pd.period_range(f"{year}-01", periods=12, freq="M"))
    standardised = (driver - driver[:-1].mean()) / driver[:-1].std()
    params = TRUE | {"phi": 0.97, "m": 0.3, "rho": rho}
    expected = integrated(returns - returns.mean(), log_tau(params, standardised, returns.index), 0.97, 0.2, rho)
    assert_allclose(SVMIDAS(returns, driver, LAGS, leverage=True).loglikelihood(params), expected, 0, 1e-5)


def test_the_likelihood_with_a_constant_variance_is_the_normal_one(basic):
    value = SVMIDAS(basic.returns).loglikelihood({"phi": 0.5, "sigma": 1e-5, "m": -0.4})
    assert_allclose(value, norm.logpdf(basic.returns, basic.returns.mean(), np.exp(-0.2)).sum(), atol=1e-4)
    assert basic.loglikelihood == basic.model.loglikelihood(basic.params)


def test_bad_arguments_are_named_errors(basic, midas):
    for params in (basic.params.drop("rho"), TRUE, [0.9, 0.2, 0, 0], dict(basic.params) | {"phi": 1}):
        with pytest.raises(ConfigError):
            basic.model.loglikelihood(params)
    for arguments in ({"horizon": 0}, {"horizon": 2.5}, {"level": 95}, {"driver": midas.driver.series}):
        with pytest.raises(ConfigError):
            basic.forecast_ahead(**arguments)
    with pytest.raises(DataError, match="scenario"):
        midas.forecast_ahead(driver=midas.driver.series[:12])


def test_the_first_day_ahead_equals_the_exact_filter_over_the_draws(basic):
    centred = (basic.returns - basic.returns.mean()).to_numpy()[-200:]
    filtered = []
    for draw in basic.draws[::20].itertuples():
        expected, _ = grid_filter(centred / np.exp(draw.m / 2), draw.phi, draw.sigma, draw.rho)
        filtered.append(np.exp(draw.m) * expected[-1])
    assert_allclose(basic.forecast_ahead(1).loc[1, "variance"], np.mean(filtered), rtol=0.05)


def test_intervals_are_quantiles_of_the_mixture_of_normals_over_the_draws(basic):
    phi = basic.draws["phi"]
    centre = basic.draws["m"] + phi**39 * basic.next_states
    spread = basic.draws["sigma"] * np.sqrt((1 - phi**78) / (1 - phi**2))
    row = basic.forecast_ahead(40, 0.9).loc[40]
    shares = [norm.cdf(np.log(row[end]), centre, spread).mean() for end in ("lower", "upper")]
    assert_allclose(shares, [0.05, 0.95], atol=0.008)
    assert_allclose(row["variance"], np.exp(centre + spread**2 / 2).mean(), rtol=0.05)


def test_later_values_of_the_driver_count_only_as_a_scenario(midas):
    series = midas.driver.series
    cut = SVMIDAS(midas.returns, series[:"2003-10"], LAGS, leverage=True).fit(8000, 200)
    pd.testing.assert_frame_equal(cut.forecast_ahead(AHEAD), midas.forecast_ahead(AHEAD))
    low = midas.forecast_ahead(AHEAD, driver=series)["variance"]
    high = midas.forecast_ahead(AHEAD, driver=series + 2)["variance"]
    # The sample ends on Friday 14 November 2003, so the eleventh day ahead is the first of December.
    assert (low.loc[:10] == high.loc[:10]).all() and (low.loc[11:] < high.loc[11:]).all()


def coverage(samples, priors=None):
    """The share of simulated samples in which the 90% intervals hold the variance and the return."""
    hits = []
    for seed in range(samples):
        data, driver = simulate(seed)
        fit = SVMIDAS(data["returns"][:DAYS], driver, LAGS, leverage=True, priors=priors).fit(1600, 100, seed)
        ahead = fit.forecast_ahead(AHEAD, 0.9, seed=seed)
        later = data[DAYS:].set_axis(ahead.index)
        variance = later["variance"].between(ahead["lower"], ahead["upper"])
        returns = later["returns"].between(ahead["return_lower"], ahead["return_upper"])
        hits.append([variance[HORIZONS], returns[HORIZONS]])
    return pd.DataFrame(np.mean(hits, axis=0), ["variance", "return"], HORIZONS)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::macrofin.errors.ConvergenceWarning")
def test_forecast_intervals_cover():
    assert_allclose(coverage(100), 0.9, atol=0.09)  # three binomial standard errors


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_arviz_finds_the_same_diagnostics(midas):
    arviz = pytest.importorskip("arviz")
    data = midas.to_arviz()
    assert_allclose(data.posterior["phi"].sel(chain=3), midas.draws.loc[3, "phi"])
    for name, row in midas.posterior.iterrows():
        assert_allclose(arviz.rhat(data, var_names=name)[name], row["r_hat"], rtol=1e-8)
        assert_allclose(arviz.ess(data, var_names=name)[name], row["ess"], rtol=0.05)


def test_without_arviz_the_error_says_what_to_install(midas, monkeypatch):
    monkeypatch.setitem(sys.modules, "arviz", None)
    with pytest.raises(ImportError, match="pip install"):
        midas.to_arviz()
