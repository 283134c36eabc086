import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from linearmodels import PanelOLS
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR
from statsmodels.tsa.filters.hp_filter import hpfilter

from macrofin.models.affine.yield_curves import nelson_siegel, par_to_zero, zero_to_par
from macrofin.models.comovement import connectedness, rolling_mean_correlation
from macrofin.models.regression.panel_regression import fixed_effects
from macrofin.models.sv.unobserved_components import trend_volatility
from macrofin.studies.term_premia.data.surveys import hodrick_prescott

TENORS = [0.25, 0.5, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0]


def test_a_flat_par_curve_is_a_flat_zero_curve_on_any_tenors():
    par = pd.DataFrame(6.0, range(2), TENORS[1:])
    par.iloc[1, [0, 3]] = np.nan
    assert_allclose(par_to_zero(par), par / 6 * 200 * np.log(1.03))


@given(st.integers(0, 1000))
def test_bootstrapped_rates_price_the_bonds_at_par(seed):
    par = pd.DataFrame(np.random.default_rng(seed).normal(0.2, 0.4, (1, 8)).cumsum(axis=1) + seed % 20, columns=TENORS)
    zeros, times = par_to_zero(par), np.arange(1, 15) / 2
    discounts = np.exp(-np.interp(times, TENORS, zeros.iloc[0]) * times / 100)
    assert_allclose(par.at[0, 7.0] / 200 * discounts.sum() + discounts[-1], 1)
    assert_allclose(zero_to_par(zeros), par, atol=1e-8)


def test_a_day_without_a_solution_takes_the_day_before():
    zeros = par_to_zero(pd.DataFrame([[5.0, 6], [5, 600]], columns=[0.5, 1]))
    assert_allclose(zeros.iloc[1], zeros.iloc[0])


@pytest.mark.parametrize(("known", "second_hump"), [(TENORS, 0), ([*TENORS, 15.0, 20.0, 30.0], 2)])
def test_nelson_siegel_returns_its_own_curve(known, second_hump):
    def curve(n):
        x, w = np.array(n) / 1.3, np.array(n) / 8
        return (
            6
            - 3 * (1 - np.exp(-x)) / x
            + 2 * ((1 - np.exp(-x)) / x - np.exp(-x))
            + second_hump * ((1 - np.exp(-w)) / w - np.exp(-w))
        )

    quotes = pd.DataFrame([curve(known)] * 2, columns=known)
    quotes.iloc[1, 7:] = np.nan
    fitted = nelson_siegel(quotes, [4, 9])
    assert_allclose(fitted.iloc[0], curve([4, 9]), atol=1e-3)
    assert fitted.iloc[1].notna().tolist() == [True, False]


def test_connectedness_and_correlation_equal_direct_computation():
    rng = np.random.default_rng(0)
    changes = (
        pd.DataFrame(rng.standard_normal((400, 3)) @ rng.standard_normal((3, 3)), pd.bdate_range("2001", periods=400))
        .rolling(2)
        .sum()
    )
    var = VAR(changes.iloc[-150:].to_numpy()).fit(1)
    moving, sigma = var.ma_rep(9), var.sigma_u
    shares = (
        np.sum((moving @ sigma) ** 2, axis=0)
        / np.diag(sigma)
        / np.sum([np.diag(m @ sigma @ m.T) for m in moving], axis=0)[:, None]
    )
    assert_allclose(
        connectedness(changes).iloc[-1], 100 * (1 - np.trace(shares / shares.sum(axis=1, keepdims=True)) / 3)
    )
    changes.iloc[350:360, 0] = np.nan
    year = changes[changes.index[-1] - pd.Timedelta(days=365) :].corr().to_numpy()
    assert_allclose(rolling_mean_correlation(changes).iloc[-1], year[np.triu_indices(3, 1)].mean())


def test_fixed_effects_equal_linearmodels_and_cd_its_formula():
    rng = np.random.default_rng(1)
    index = pd.MultiIndex.from_product([range(3), range(120)])
    data = pd.DataFrame(
        rng.standard_normal((360, 2)) + np.tile(rng.standard_normal((120, 2)), (3, 1)), index, [*"yx"]
    ).iloc[20:]
    ours = fixed_effects(data, "y", ["x"])
    theirs = PanelOLS(data["y"], data[["x"]], entity_effects=True).fit(
        cov_type="kernel", bandwidth=4, debiased=False, auto_df=False, count_effects=False
    )
    assert_allclose(
        ours.coefficients.loc["x", ["coef", "se"]],
        [theirs.params["x"], theirs.std_errors["x"] * np.sqrt(120 / 119 * 339 / 338)],
        rtol=1e-8,
    )
    pairs = theirs.resids.unstack(0).corr().to_numpy()[np.triu_indices(3, 1)]
    assert_allclose(
        ours.facts[["lags", "r2_within", "cd"]],
        [4, theirs.rsquared_within, np.sqrt([100, 100, 120]) @ pairs / np.sqrt(3)],
    )


def test_trend_volatility_follows_a_break():
    rng = np.random.default_rng(2)
    trend = np.cumsum(np.repeat([1.0, 0.2], 150) * rng.standard_normal(300))
    found = trend_volatility(pd.Series(trend + 0.3 * rng.standard_normal(300)), 2000)
    assert_allclose([found["permanent"][20:130].mean(), found["permanent"][170:].mean()], [1, 0.2], rtol=0.3)
    assert (found["trend"] - trend).std() < 0.3


def test_hodrick_prescott_equals_statsmodels():
    values = pd.Series(np.random.default_rng(3).standard_normal(40).cumsum())
    assert_allclose(hodrick_prescott(values, 1600), hpfilter(values, 1600)[1])
