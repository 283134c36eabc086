"""Yields that are not one row for every month, and tenors by name."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from macrofin import AffineTermStructure
from macrofin.errors import DataError, FrequencyError, MissingCodeError, TenorError
from macrofin.models.affine.pricing import yield_loadings
from macrofin.models.affine.tenors import as_months

TENORS = np.array([3, 12, 24, 60, 120])
PHI = np.diag([0.97, 0.92])
SD = np.array([0.002, 0.003])
MEAN = np.array([0.05, 0])


def simulated(count):
    rng = np.random.default_rng(3)
    states = np.tile(MEAN, (count, 1))
    for t in range(1, count):
        states[t] = MEAN + PHI @ (states[t - 1] - MEAN) + SD * rng.standard_normal(2)
    loadings = yield_loadings(
        np.array([2e-4, 0]), np.diag([0.997, 0.95]), np.diag(SD**2), np.array([0.0, 1, 1]), TENORS
    )
    yields = 100 * (loadings[:, 0] + states @ loadings[:, 1:].T) + 0.02 * rng.standard_normal((count, len(TENORS)))
    return pd.DataFrame(yields, pd.date_range("1801-01-31", periods=count, freq="ME"), TENORS / 12)


YIELDS = simulated(2400)
SHORT = YIELDS[:60]


@pytest.mark.parametrize("method", ["jsz", "ml"])
@pytest.mark.parametrize(
    "given", [YIELDS[2::3], YIELDS[11::12], YIELDS.sample(500, random_state=1)], ids=["quarters", "years", "gaps"]
)
def test_monthly_dynamics_are_recovered(given, method):
    fit = AffineTermStructure(given, factors=2).fit(method)
    assert_allclose(np.sort(np.abs(np.linalg.eigvals(fit.parameters.phi))), [0.92, 0.97], atol=0.025)
    short_rate = fit.space.risk_neutral(fit.parameters).rate[1:]
    assert_allclose(np.sqrt(short_rate @ fit.parameters.omega @ short_rate), np.hypot(*SD), rtol=0.15)
    assert fit.states.index.equals(given.index.sort_values())
    assert fit.rmse < 0.02


def test_consecutive_rows_ignore_their_dates():
    quarters = YIELDS[2:180:3]
    dated = AffineTermStructure(quarters, factors=2, consecutive=True).fit("jsz")
    numbered = AffineTermStructure(quarters.reset_index(drop=True), factors=2).fit("jsz")
    assert dated.loglikelihood == numbered.loglikelihood


@pytest.mark.parametrize("spelling", ["%Y-%m-01", "%Y%m", "%m/%d/%Y"])
def test_a_survey_between_two_quarters_keeps_its_month(spelling):
    quarters = YIELDS[2:180:3]
    surveys = pd.DataFrame({"5Y": [4.0, 5.0]}, YIELDS.index[[4, 20]].strftime(spelling))
    model = AffineTermStructure(quarters.set_axis(quarters.index.strftime(spelling))[::-1], surveys, factors=2)
    observed = model.state_space(np.eye(2, 5), (MEAN, PHI)).observed
    assert_array_equal(observed[::3, :5], quarters / 100)
    assert_array_equal(observed[[2, 18], 5], [0.04, 0.05])


def test_tenors_by_name():
    names = ["DGS1MO", "3M", "6 Mo", "1 Yr", "2-Year", "SVENY05", "DGS10", "20", 30.0]
    assert as_months(names).tolist() == [1, 3, 6, 12, 24, 60, 120, 240, 360]


def test_a_tenor_that_cannot_be_used_is_left_out_by_name(caplog):
    given = SHORT.assign(**{"1.5 Month": SHORT[0.25], "4 Mo": SHORT[0.25][-3:]})
    assert_array_equal(AffineTermStructure(given).yields, SHORT)
    assert "'1.5 Month' is left out" in caplog.text
    assert "'4 Mo' is left out: it has 3 values" in caplog.text


@pytest.mark.parametrize(
    ("yields", "surveys", "error", "message"),
    [
        (SHORT.assign(spread=1.0), None, TenorError, "'spread'"),
        (SHORT.set_axis(pd.bdate_range("2020-01-01", periods=60).astype(str)), None, FrequencyError, "2020-01"),
        (SHORT.mask(SHORT.max() == SHORT, -99.99), None, MissingCodeError, "yield"),
        (SHORT, SHORT[[5.0]].mask(SHORT.max() == SHORT, -999), MissingCodeError, "survey"),
        (SHORT, SHORT[[5.0]] / 100, DataError, "Surveys must be in percent"),
    ],
)
def test_faults_are_named(yields, surveys, error, message):
    with pytest.raises(error, match=message):
        AffineTermStructure(yields, surveys)
