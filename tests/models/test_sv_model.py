from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from macrofin import SVMIDAS, read_series
from macrofin.errors import ConstantSeriesError, DataError, ShortSampleError
from macrofin.models.regression.forecast_evaluation import diebold_mariano
from macrofin.models.sv.driver import lag_weights
from macrofin.models.sv.grid_filter import grid_filter
from macrofin.models.sv.priors import Priors
from macrofin.readers.source import Source
from macrofin.readers.tabular.read import read_table
from support import BUNDLED, public_file


@pytest.fixture(scope="module")
def returns(sp500):
    return sp500["1994":"2015-06"] / 100


@pytest.fixture(scope="module")
def drivers(returns):
    prices = read_series(BUNDLED / "sp500_daily.csv").loc[returns.index]
    return np.log(
        pd.DataFrame({"RV": returns**2, "RG": np.log(prices["high"] / prices["low"]) ** 2}).resample("MS").sum()
    )


def exact_loglikelihood(model, phi, sigma, m, theta=0.0, omega=1.0, rho=0.0):
    level = np.full(len(model.returns), m)
    if model.driver:
        lagged, period = model.driver.lagged(model.returns.index.to_period("M"))
        level += theta * (lagged @ lag_weights(omega, 24))[period]
    return (
        grid_filter((model.returns - model.returns.mean()).to_numpy() / np.exp(level / 2), phi, sigma, rho)[1]
        - level.sum() / 2
    )


@pytest.mark.parametrize(
    ("driver", "loglikelihood", "exact"),
    [
        (None, 17533.3, {"phi": (0.9860, 0.003), "sigma": (0.158, 0.013), "m": (-9.43, 0.15)}),
        (None, 17640.5, {"phi": (0.9775, 0.003), "sigma": (0.199, 0.013), "m": (-9.41, 0.08), "rho": (-0.738, 0.03)}),
        (
            "RG",
            15771.9,
            {
                "phi": (0.9306, 0.009),
                "sigma": (0.262, 0.017),
                "m": (-9.39, 0.04),
                "theta": (0.67, 0.05),
                "omega": (10.8, 2.7),
                "rho": (-0.805, 0.03),
            },
        ),
    ],
)
def test_posterior_means_are_near_exact_maximum_likelihood(returns, drivers, driver, loglikelihood, exact):
    model = SVMIDAS(returns, driver and drivers[driver], leverage="rho" in exact)
    fit = model.fit(burn=200)
    assert list(fit.draws) == list(exact) and len(fit.draws) == 8000
    for name, (value, error) in exact.items():
        assert abs(fit.params[name] - value) < error
    assert abs(exact_loglikelihood(model, **{name: value for name, (value, _) in exact.items()}) - loglikelihood) < 0.1
    assert fit.converged and 8000 / fit.posterior["ess"].min() < 20


@pytest.mark.slow
@pytest.mark.parametrize(
    ("driver", "exact"),
    [
        (
            "RG",
            {
                "phi": (0.9641, 0.009),
                "sigma": (0.194, 0.019),
                "m": (-9.37, 0.08),
                "theta": (0.64, 0.11),
                "omega": (4.3, 1.9),
            },
        ),
        (
            "RV",
            {
                "phi": (0.9675, 0.009),
                "sigma": (0.189, 0.019),
                "m": (-9.36, 0.09),
                "theta": (0.62, 0.13),
                "omega": (3.3, 1.4),
            },
        ),
    ],
)
def test_without_leverage_the_median_is_near_it_within_the_mode_of_positive_theta(returns, drivers, driver, exact):
    draws = SVMIDAS(returns, drivers[driver]).fit(24_000, 200).draws
    positive = draws[draws["theta"] > 0]
    assert 0.01 < len(positive) / len(draws) < 0.95
    for name, (value, error) in exact.items():
        assert abs(positive[name].median() - value) < error


def test_the_second_mode_is_in_the_exact_likelihood_too(returns, drivers):
    model = SVMIDAS(returns, drivers["RV"])
    assert (
        exact_loglikelihood(model, 0.992, 0.152, -9.3, -0.45, 25)
        > exact_loglikelihood(model, 0.9675, 0.189, -9.36, 0.62, 3.3) + 1
    )


def assert_within_monte_carlo_error(fit, published, their_effective_draws):
    for name, (value, rounding) in published.items():
        row = fit.posterior.loc[name]
        assert (
            abs(row["mean"] - value)
            < 3 * row["sd"] * np.sqrt(1 / row["ess"] + 1 / their_effective_draws[name]) + rounding
        )


def test_kim_shephard_and_chib_sterling():
    table = read_table(Source(public_file("sv_midas/ksc_xrates.xls")), {"USXUK": ()})
    fit = SVMIDAS(100 * np.diff(np.log(table.numbers(table.column("USXUK")))), priors=Priors(m=(0, 10**0.5))).fit(
        16_000, 200
    )
    assert_within_monte_carlo_error(fit, {"phi": (0.97779, 0), "sigma": (0.15850, 0)}, {"phi": 1e4, "sigma": 1e4})
    assert abs(np.exp(fit.draws["m"] / 2).median() - 0.64733) < 0.02


def test_stochvol_euro():
    # The ECB's reference rates, over the days of stochvol's own example.
    rates = pd.read_csv(files("currency_converter") / "eurofxref-hist.zip", index_col="Date", parse_dates=True)
    prices = rates["USD"].sort_index()["2000-01-03":"2012-04-04"]
    assert len(prices) == 3140
    fit = SVMIDAS(np.log(prices).diff(), priors=Priors((20, 1.1), (0.5, 5), True, (-10, 1))).fit(16_000, 200)
    assert_within_monte_carlo_error(
        fit, {"m": (-10.1366, 0), "phi": (0.9935, 5e-5), "sigma": (0.0656, 5e-5)}, {"m": 4552, "phi": 397, "sigma": 143}
    )


def test_units_do_not_matter_and_a_seed_repeats(returns):
    fractions, again, percent = (SVMIDAS(scale * returns[-800:]).fit(2000, 100) for scale in (1, 1, 100))
    pd.testing.assert_frame_equal(fractions.draws, again.draws, check_exact=True)
    assert (abs(percent.params - fractions.params - [0, 0, np.log(1e4)]) < 0.3 * fractions.posterior["sd"]).all()
    assert_allclose(fractions.variance.mean(), fractions.returns.var(), rtol=0.1)


def test_a_short_run_says_that_it_has_not_converged(returns):
    fit = SVMIDAS(returns).fit(64, 0)
    assert not fit.converged and "NOT CONVERGED" in fit.summary()
    assert_allclose(fit.plot().axes[0].lines[0].get_ydata(), np.sqrt(fit.variance))


def test_draws_are_added_until_the_chains_converge(returns):
    fit = SVMIDAS(returns[-800:]).fit(400, 50, most_draws=20_000)
    assert fit.converged and 400 < len(fit.draws) < 20_000


def test_too_little_is_a_named_error(returns, drivers):
    with pytest.raises(ShortSampleError, match="24 lags"):
        SVMIDAS(returns[:"1996-02"], drivers["RV"])
    with pytest.raises(ConstantSeriesError):
        SVMIDAS(returns, 0 * drivers["RV"] + 1)
    with pytest.raises(DataError, match="2001-05"):
        SVMIDAS(returns, drivers["RV"].drop("2001-05-01"))
    with pytest.raises(DataError, match="one a month"):
        SVMIDAS(returns, returns)


def test_diebold_mariano_is_a_newey_west_t_ratio():
    first, second = np.random.default_rng(0).chisquare(2, (2, 300))
    theirs = sm.OLS(first - second, np.ones(300)).fit(cov_type="HAC", cov_kwds={"maxlags": 5})
    assert_allclose(diebold_mariano(first, second, 5), [theirs.tvalues[0], theirs.pvalues[0]], rtol=1e-8)
