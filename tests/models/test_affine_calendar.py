"""Yields that are not one row for every month, and tenors by name."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from macrofin import AffineTermStructure
from macrofin.errors import DataError, DataWarning, FrequencyError, MissingCodeError, TenorError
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
@pytest.mark.slow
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


def test_a_tenor_that_cannot_be_used_is_left_out_by_name():
    given = SHORT.assign(**{"1.5 Month": SHORT[0.25], "4 Mo": SHORT[0.25][-3:]})
    with pytest.warns(DataWarning) as caught:
        assert_array_equal(AffineTermStructure(given).yields, SHORT)
    assert "'1.5 Month' is left out" in str(caught[0].message)
    assert "'4 Mo' is left out: it has 3 values" in str(caught[1].message)


@pytest.mark.parametrize("frequency", ["B", "W-FRI", "2W"])
def test_daily_and_weekly_yields_are_reduced_to_month_ends(frequency):
    dates = pd.date_range("2001-01-01", "2005-12-31", freq=frequency)
    frequent = YIELDS[: len(dates)].set_axis(dates)
    with pytest.warns(DataWarning, match="last of each of their 60 months"):
        model = AffineTermStructure(frequent[::-1])
    assert_array_equal(model.yields, frequent.resample("ME").last())


def never_complete():
    """The shortest tenor ends before the longest begins."""
    given = YIELDS[:300].copy()
    given.iloc[140:, 0] = np.nan
    given.iloc[:160, -1] = np.nan
    return given


@pytest.mark.parametrize("method", ["jsz", "ml"])
def test_curves_that_are_never_complete_give_the_missing_yields_and_the_true_roots(method):
    given = never_complete()
    fit = AffineTermStructure(given, factors=2).fit(method)
    whole = AffineTermStructure(YIELDS[:300], factors=2).fit(method)
    errors = (fit.decomposition()["fitted"].unstack() - YIELDS[:300]).to_numpy()[given.isna()]
    assert fit.nobs == 300
    assert np.sqrt(np.mean(errors**2)) < 0.04  # twice the noise
    assert_allclose(fit.params[["root_1", "root_2"]], [-0.003, -0.05], rtol=0.1)
    assert (fit.decomposition([10]) - whole.decomposition([10]))["term_premium"].abs().mean() < 0.1
    with pytest.raises(DataError, match="months with every tenor"):
        fit.decompose(YIELDS[:300])


def test_a_first_step_that_passes_over_months_says_so_and_can_use_them():
    given = YIELDS[:200].copy()
    given.iloc[:150, -1] = np.nan
    with pytest.warns(DataWarning, match="passes over 150 of 200 months"):
        few = AffineTermStructure(given, factors=2).fit("jsz")
    filled = AffineTermStructure(given, factors=2, fill_first_step=True).fit("jsz")
    whole = AffineTermStructure(YIELDS[:200], factors=2).fit("jsz")
    assert filled.params["persistence"] == pytest.approx(whole.params["persistence"], abs=0.002)
    assert filled.loglikelihood > few.loglikelihood


@pytest.mark.parametrize(
    ("yields", "surveys", "error", "message"),
    [
        (SHORT.assign(spread=1.0), None, TenorError, "'spread'"),
        (pd.concat([SHORT, SHORT[:1].shift(-9, freq="D")]), None, FrequencyError, "1801-01"),
        (SHORT, SHORT[[5.0]].set_axis(pd.Index([(10, 5)], tupleize_cols=False), axis=1), TenorError, "later year"),
        (SHORT.mask(SHORT.max() == SHORT, -99.99), None, MissingCodeError, "yield"),
        (SHORT, SHORT[[5.0]].mask(SHORT.max() == SHORT, -999), MissingCodeError, "survey"),
        (SHORT, SHORT[[5.0]] / 100, DataError, "Surveys must be in percent"),
    ],
)
def test_faults_are_named(yields, surveys, error, message):
    with pytest.raises(error, match=message):
        AffineTermStructure(yields, surveys)
