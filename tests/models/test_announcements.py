"""The announcement regression and its inputs, on simulated data."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from models.convention import assert_follows_the_convention
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from macrofin.errors import ConfigError, DataError, DataWarning, FrequencyError, TimeIndexError, WeakSlopesWarning
from macrofin.models.announcements.model import AnnouncementRegression
from macrofin.models.announcements.states import states_before
from macrofin.models.announcements.surprises import standardised_surprises
from macrofin.models.announcements.windows import event_returns

DAYS = pd.date_range("2001-01-01", periods=2900)
EVENTS = DAYS[7::7][:400]


def simulated(seed):
    """Slopes 0.5 and 0.3, both scaled by 1 + 0.4 z of the day before. The noise grows with |z|."""
    rng = np.random.default_rng(seed)
    state = pd.Series(rng.normal(size=len(DAYS)), DAYS, name="z")
    known = state.shift()[EVENTS]
    news = pd.DataFrame(rng.normal(size=(400, 2)), EVENTS, ["a", "b"])
    noise = 0.3 * (1 + 0.5 * known.abs()) * rng.normal(size=400)
    return (news @ [0.5, 0.3]) * (1 + 0.4 * known) + noise, news, state


RETURNS, NEWS, STATE = simulated(0)
KNOWN = STATE.shift()[EVENTS] - STATE.shift()[EVENTS].mean()


@pytest.mark.parametrize("states", [None, STATE], ids=["plain", "scaled"])
@pytest.mark.parametrize("form", ["linear", "piecewise", "quadratic"])
def test_the_result_follows_the_convention(states, form):
    assert_follows_the_convention(AnnouncementRegression(RETURNS, NEWS, states, form).fit())


@pytest.mark.parametrize(
    ("form", "terms"),
    [
        ("linear", lambda s: [s]),
        ("piecewise", lambda s: [s * (s > 0), s * (s < 0)]),
        ("quadratic", lambda s: [s, s**2]),
    ],
)
def test_against_scipy_and_statsmodels(form, terms):
    first = np.column_stack(terms(NEWS["a"]))
    second = np.column_stack(terms(NEWS["b"]))

    def errors(point):
        constant, *slopes, gamma_a, gamma_b = point
        beta_a, beta_b = np.split(np.array(slopes), 2)
        return constant + first @ beta_a * (1 + gamma_a * KNOWN) + second @ beta_b * (1 + gamma_b * KNOWN) - RETURNS

    start = np.full(3 + 2 * first.shape[1], 0.1)
    theirs = least_squares(errors, start, "3-point", xtol=1e-14, ftol=1e-14, gtol=1e-14)
    linearised = sm.OLS(-theirs.fun, theirs.jac).fit(cov_type="HAC", cov_kwds={"maxlags": 3, "use_correction": True})
    ours = AnnouncementRegression(RETURNS, NEWS, STATE, form, {"a": "one", "b": "two"}).fit()
    assert_allclose(ours.params, theirs.x, atol=1e-7)
    assert_allclose(ours.std_errors, linearised.bse, rtol=1e-6)


def test_interactions_and_their_response_against_statsmodels():
    columns = [np.ones(400), KNOWN, NEWS["a"], NEWS["a"] * KNOWN, NEWS["b"], NEWS["b"] * KNOWN]
    theirs = sm.OLS(RETURNS.to_numpy(), np.column_stack(columns)).fit(cov_type="HC1", use_t=True)
    ours = AnnouncementRegression(RETURNS, NEWS, STATE, lags=0, controls=STATE, interacted=True).fit()
    assert_allclose(ours.conf_int()[1:], theirs.conf_int()[1:])
    last = ours.response("b", 2).iloc[-1]
    contrast = theirs.t_test([0, 0, 0, 0, 2, 2 * KNOWN.quantile(0.95)])
    assert_allclose(last[["lower", "upper"]], contrast.conf_int()[0])


@pytest.mark.slow
def test_coverage_of_gamma():
    covered = []
    for seed in range(400):
        fit = AnnouncementRegression(*simulated(seed), centre=False).fit()
        lower, upper = fit.conf_int().loc["gamma:z:all"]
        covered.append(lower < 0.4 < upper)
    print(np.mean(covered))
    assert 0.915 < np.mean(covered) < 0.98


def test_no_value_of_the_events_own_day_is_used():
    changed = STATE.copy()
    changed[EVENTS] += 5
    model = AnnouncementRegression(RETURNS, NEWS, changed)
    before = model.fit()
    assert before.params.equals(AnnouncementRegression(RETURNS, NEWS, STATE).fit().params)
    model.state_lag = 0
    assert model.event_states["z"].equals(changed[EVENTS])
    assert before.model.state_lag == 1


@pytest.mark.parametrize(
    ("dates", "by_lag"),
    [
        (pd.bdate_range("2020-06-29", periods=9), [5, 4, 3]),
        (pd.date_range("2020-01-01", periods=9, freq="MS"), [6, 5, 4]),
        (pd.date_range("2020-01-01", periods=9, freq="ME"), [6, 5, 4]),
        (pd.period_range("2019Q4", periods=9, freq="Q"), [3, 2, 1]),
        (pd.period_range("2020-06-08", periods=9, freq="W"), [3, 3, 2]),
        (pd.bdate_range("2020-05-01", periods=9), [np.nan] * 3),
    ],
)
def test_the_value_that_a_monday_morning_knows(dates, by_lag):
    state = pd.Series(range(9), dates)
    assert_allclose([states_before(state, ["2020-07-06 08:30"], lag).iloc[0, 0] for lag in range(3)], by_lag)


def test_daily_windows():
    days = pd.bdate_range("2020-01-06", periods=10).append(pd.bdate_range("2020-03-02", periods=2))
    prices = pd.Series(np.exp(np.arange(12).cumsum() / 100), days)  # the return of day k is k
    events = ["2020-01-06 09:00", "2020-01-08 15:59", "2020-01-08 16:00", "2020-01-11 09:00", "2020-02-03 09:00"]
    assert_allclose(event_returns(prices, events, close="16:00"), [np.nan, 2, 3, 5, np.nan])
    assert_allclose(event_returns(prices, ["2020-01-09"], 2, 1), [2 + 3 + 4])
    with pytest.raises(ConfigError, match="when the market closes"):
        event_returns(prices, events)


def test_intraday_windows():
    stamps = pd.date_range("2020-07-06 12:20", periods=20, freq="min", tz="UTC")
    prices = pd.Series(np.arange(20.0) ** 2, stamps).drop(stamps[12])
    event = pd.DatetimeIndex(["2020-07-06 08:30"], tz="America/New_York")
    assert event_returns(prices, event, "1min", "5min", log=False).tolist() == [15**2 - 9**2]
    assert event_returns(prices, event, "2min", "2min", log=False).isna().all()
    assert event_returns(prices, event, "2min", "2min", tolerance="1min", log=False).tolist() == [11**2 - 8**2]
    with pytest.raises(TimeIndexError, match="only one has a time zone"):
        event_returns(prices + 1, event.tz_localize(None), "1min", "1min")
    with pytest.raises(FrequencyError, match="intraday"):
        event_returns(prices + 1, ["2020-07-06"], 5, 5)


def test_surprises_by_hand():
    calendar = pd.DataFrame({"release": "a", "actual": [*range(1, 10), 50], "forecast": 1}, EVENTS[:10])
    clipped = -np.array([0.5, 1, 2, 3, 4, 5, 6, 7, 8, 28.5])
    assert_allclose(standardised_surprises(calendar, {"a": -1}, 10)["surprise"], clipped / clipped.std(ddof=1))


def test_a_calendar_and_a_wide_table_give_one_fit():
    wide = NEWS.mask(NEWS.abs() < 0.2).dropna(how="all")
    calendar = wide.melt(var_name="release", value_name="surprise", ignore_index=False).dropna()
    long = AnnouncementRegression(RETURNS, calendar.sample(frac=1, random_state=1), STATE).fit()
    assert_allclose(long.params, AnnouncementRegression(RETURNS, wide.fillna(0), STATE).fit().params)


def test_trouble_is_named():
    with pytest.warns(DataWarning, match="3 have no return"):
        assert AnnouncementRegression(RETURNS[3:], NEWS, STATE).fit().nobs == 397
    with pytest.warns(WeakSlopesWarning, match="'noise'"):
        news = NEWS.assign(b=simulated(1)[1]["b"])
        AnnouncementRegression(RETURNS, news, STATE, groups={"a": "real", "b": "noise"}).fit()
    with pytest.raises(TimeIndexError, match="cannot be timed"):
        AnnouncementRegression(*(each.reset_index(drop=True) for each in (RETURNS, NEWS, KNOWN)))
    with pytest.raises(ConfigError, match="lacks the release 'b'"):
        AnnouncementRegression(RETURNS, NEWS, STATE, groups={"a": "real"})
    with pytest.raises(DataError, match="No event has a return"):
        AnnouncementRegression(RETURNS.shift(1, freq="h"), NEWS)
