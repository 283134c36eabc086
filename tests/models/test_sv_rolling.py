import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.special import softmax

from macrofin import SVMIDAS
from macrofin.errors import DataError
from macrofin.models.sv.grid_filter import filter_backwards, grid_filter
from macrofin.models.sv.rolling import days_gained

pytestmark = pytest.mark.filterwarnings("ignore::macrofin.errors.ConvergenceWarning")
DAYS = 600


@pytest.fixture(scope="module")
def returns(sp500):
    return sp500["2005":"2008"]


@pytest.fixture(scope="module")
def fit(sp500, returns):
    driver = np.log((sp500**2).resample("MS").sum())
    return SVMIDAS(returns[:DAYS], driver, lags=12, leverage=True).fit(64, 20)


@pytest.mark.parametrize("rho", [0.0, -0.75])
def test_filtering_backwards_gives_the_likelihood_of_every_later_start(sp500, rho):
    scaled = sp500["1987-06":"1988-03"].to_numpy(copy=True)
    from_each_start = np.cumsum(filter_backwards(scaled, 0.97, 0.22, rho)[::-1])[::-1]
    for start in (0, 60, 97, 150):
        assert from_each_start[start] == pytest.approx(grid_filter(scaled[start:], 0.97, 0.22, rho)[1], abs=2e-3)


def test_the_weights_are_the_ratio_of_the_two_windows_whole_likelihoods(fit, returns):
    centred = returns - fit.returns.mean()
    moved = 200
    _, before = days_gained(fit.draws, fit.driver, centred[: DAYS + 1])
    variances, after = days_gained(fit.draws, fit.driver, centred[moved : DAYS + moved + 1])
    weights = softmax(after.sum(axis=1) - before.sum(axis=1))
    last = fit.forecast_rolling(returns[DAYS : DAYS + moved + 1]).iloc[-1]
    assert last["variance"] == pytest.approx(weights @ variances[:, -1], rel=1e-3)
    assert last["effective_draws"] == pytest.approx(1 / (weights @ weights), rel=1e-2)
    assert last["effective_draws"] < 0.8 * len(weights)


def test_no_forecast_sees_its_own_day_or_a_later_one(fit, returns):
    later = returns[DAYS : DAYS + 40]
    changed = later.where(np.arange(40) < 25, 3 * later)
    pd.testing.assert_frame_equal(fit.forecast_rolling(later)[:26], fit.forecast_rolling(changed)[:26])
    assert fit.forecast_rolling(later)["variance"].iloc[26] != fit.forecast_rolling(changed)["variance"].iloc[26]


def test_between_refits_the_weights_stay(fit, returns):
    later = returns[DAYS : DAYS + 21]
    daily = fit.forecast_rolling(later)
    rarely = fit.forecast_rolling(later, refit_every=10)
    assert_allclose(rarely[::10], daily[::10])
    assert_allclose(rarely["effective_draws"], np.repeat(daily["effective_draws"][::10], 10)[:21])


def test_a_window_cannot_leave_its_fit_behind(fit, returns):
    with pytest.raises(DataError, match="moved by 300 at most"):
        fit.forecast_rolling(returns[DAYS:])
