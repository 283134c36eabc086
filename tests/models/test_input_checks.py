"""What the estimators make of an index, a frequency or values that are not what they need."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from macrofin import GARCH, MF2GARCH, SVMIDAS, LocalProjection, PanelVAR
from macrofin.errors import FrequencyError, MissingCodeError, PriceLevelError, TimeIndexError
from macrofin.models.regression.distributed_lags import distributed_lag

RNG = np.random.default_rng(5)
RETURNS = pd.Series(RNG.standard_normal(900), pd.bdate_range("1967-01-02", periods=900))
MONTHS = pd.date_range("2000-01-01", periods=96, freq="MS")
MONTH_ENDS = MONTHS + pd.offsets.MonthEnd()
MACRO = pd.DataFrame(RNG.standard_normal((96, 2)), MONTHS, ["y", "x"])
FIRMS = pd.DataFrame(RNG.standard_normal((96, 3)), MONTH_ENDS, list("ABC"))
VOLATILITY = pd.DataFrame(RNG.uniform(1, 2, (96, 3)), MONTH_ENDS, list("ABC"))
each_volatility_model = pytest.mark.parametrize("model", [MF2GARCH, GARCH, SVMIDAS])


def projected(data, **options):
    return LocalProjection(data, "y", "x", ["y", "x"], lags=2, horizon=3, **options).fit().bands().to_numpy()


def panel(returns=FIRMS, volatility=VOLATILITY, macro=MACRO):
    return PanelVAR(returns, volatility, dict.fromkeys("ABC", "all"), macro=macro)


@each_volatility_model
@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%m/%d/%Y", "%d.%m.%Y", "%m/%d/%y", "%d%b%Y", "%Y%m%d", int, "date"])
def test_returns_are_put_in_time_order(model, spelling):
    if spelling is int:
        labels = RETURNS.index.strftime("%Y%m%d").astype(int)
    elif spelling == "date":
        labels = RETURNS.index.date
    else:
        labels = RETURNS.index.strftime(spelling)
    found = model(RETURNS.set_axis(labels)[::-1]).returns
    assert_array_equal(found, RETURNS)
    assert_array_equal(found.index, RETURNS.index)


@each_volatility_model
@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        (RETURNS.set_axis([f"day {k}" for k in range(900)]), TimeIndexError, "index.*'day 0'"),
        (RETURNS.set_axis(range(20_000, 20_900))[::-1], TimeIndexError, "do not rise"),
        (pd.concat([RETURNS, RETURNS[-1:]]).rename(index=str), TimeIndexError, "more than one value"),
        (RETURNS.drop(RETURNS["1968-01":"1968-08"].index), TimeIndexError, "1967-12-29 and 1968-09-02"),
        (pd.concat([RETURNS[:200:10], RETURNS[200:]]), FrequencyError, "mix frequencies"),
        (100 * np.exp(RETURNS.cumsum() / 100), PriceLevelError, "price levels"),
        (RETURNS.cumsum() - RETURNS.cumsum().mean(), PriceLevelError, "price levels"),
        (1 + RETURNS / 100, PriceLevelError, "gross returns"),
        (RETURNS.mask(RETURNS.index == "1968-03-04", -99.99), MissingCodeError, "-99.99.*1968-03-04"),
        (RETURNS.mask(RETURNS.index == "1968-03-04", -99.99) / 100, MissingCodeError, "-0.9999"),
    ],
)
def test_what_is_not_a_series_of_returns_is_refused(model, given, error, message):
    with pytest.raises(error, match=message):
        model(given)


def test_only_the_plain_garch_takes_weeks():
    weekly = RETURNS.set_axis(pd.date_range("2000-01-07", periods=900, freq="W-FRI"))
    assert_array_equal(GARCH(weekly).returns, RETURNS)
    assert_array_equal(SVMIDAS(weekly).returns, RETURNS)
    for build in (lambda: MF2GARCH(weekly), lambda: SVMIDAS(weekly, MACRO["x"])):
        with pytest.raises(FrequencyError, match="7 days apart"):
            build()


def test_row_numbers_left_by_a_sort_keep_the_rows_order(caplog):
    sorted_by_date = RETURNS.set_axis(range(899, -1, -1))
    assert_array_equal(GARCH(sorted_by_date).returns, RETURNS)
    assert "first row is taken as the oldest" in caplog.text


def test_a_crash_and_a_closed_market_are_data(caplog):
    given = RETURNS.mask(RETURNS.index == "1968-03-04", -68.3).drop(RETURNS["1969-02":"1969-03"].index)
    assert_array_equal(GARCH(given).returns, given)
    assert "between 1969-01-31 and 1969-04-01" in caplog.text


def test_the_driver_is_checked():
    driver = MACRO["x"].set_axis(pd.date_range("1964-01-01", periods=96, freq="MS"))
    numbered = driver.set_axis(driver.index.strftime("%Y%m").astype(int))[::-1]
    assert SVMIDAS(RETURNS, numbered).driver.series.equals(SVMIDAS(RETURNS, driver).driver.series)
    with pytest.raises(FrequencyError, match="quarterly"):
        SVMIDAS(RETURNS, driver[::3])
    with pytest.raises(MissingCodeError, match="driver"):
        SVMIDAS(RETURNS, driver.mask(driver.index == "1966-01-01", -999))


@pytest.mark.parametrize(
    "labels",
    [
        MONTHS.strftime("%Y%m").astype(int),
        MONTH_ENDS.strftime("%Y%m%d").astype(int),
        MONTHS.strftime("%Y.%m").astype(float),
        MONTHS.strftime("%Y-%m"),
        MONTHS.strftime("%d/%m/%Y"),
        MONTHS.strftime("%YM%m"),
        [10 * year + quarter for year in range(1990, 2014) for quarter in range(1, 5)],
        [year + quarter / 10 for year in range(1990, 2014) for quarter in range(1, 5)],
        [f"{year} Q{quarter}" for year in range(1990, 2014) for quarter in range(1, 5)],
    ],
)
def test_a_new_year_is_no_gap(labels):
    given = MACRO.set_axis(labels)[::-1]
    assert_array_equal(projected(given), projected(MACRO))
    assert distributed_lag(given, "y", "x", 3).equals(distributed_lag(MACRO, "y", "x", 3))


@pytest.mark.parametrize(("start", "end"), [("MS", "ME"), ("MS", "BME"), ("QS", "QE"), ("YS", "YE")])
def test_the_first_and_last_day_of_a_period_are_joined(start, end):
    y = MACRO["y"].set_axis(pd.date_range("1920-01-01", periods=96, freq=start))
    x = MACRO["x"].set_axis(pd.date_range("1920-01-01", periods=96, freq=end))
    merged = pd.concat([y, x], axis=1, sort=True)
    assert_allclose(projected(merged), projected(MACRO))
    with pytest.raises(TimeIndexError, match="two values"):
        projected(merged.fillna(0))


def test_numbered_weeks_are_not_counted_with_a_gap_at_new_year():
    weeks = [100 * year + week for year in (2020, 2021) for week in range(1, 53)]
    with pytest.raises(TimeIndexError, match="202001"):
        projected(MACRO.set_axis(weeks[:96]))


def test_a_panel_may_have_its_text_dates_first():
    units = pd.concat({"a": MACRO, "b": MACRO**2})
    assert_array_equal(projected(units.rename(index=str, level=1).swaplevel()), projected(units))


def test_projections_refuse_codes_and_a_date_column_that_runs_backwards():
    with pytest.raises(MissingCodeError, match=r"-999 in 'y', first at 2001-01-01"):
        projected(MACRO.assign(y=MACRO["y"].mask(MONTHS == "2001-01-01", -999)))
    with pytest.raises(TimeIndexError, match="set_index"):
        projected(MACRO[::-1].reset_index(names="date"))


def test_minus_99_among_values_of_its_size_is_a_value():
    large = (40 * MACRO).clip(-95).mask(MACRO.min() == MACRO, -99)
    assert np.isfinite(projected(large)).all()


@pytest.mark.parametrize("labels", [MONTHS, MONTHS.to_period("M"), MONTHS.strftime("%Y%m").astype(int)])
def test_the_panel_var_joins_by_month(labels):
    model = panel(FIRMS.rename(index=str)[::-1], VOLATILITY.set_axis(labels), MACRO.set_axis(labels)[::-1])
    assert_array_equal(model.d, MACRO)
    assert_array_equal(model.x, np.stack([FIRMS, VOLATILITY], axis=2))


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"macro": MACRO[::3]}, FrequencyError, "monthly and the macro series quarterly"),
        ({"returns": FIRMS[2::3]}, FrequencyError, "quarterly and the macro series monthly"),
        ({"returns": FIRMS.drop(MONTH_ENDS[5])}, TimeIndexError, "2000-05-31 is followed by 2000-07-31"),
        ({"returns": 100 + FIRMS.cumsum()}, PriceLevelError, "'A'"),
        ({"returns": FIRMS.mask(FIRMS.max() == FIRMS, -99.99)}, MissingCodeError, "'A'"),
    ],
)
def test_the_panel_var_names_what_is_wrong(changes, error, message):
    with pytest.raises(error, match=message):
        panel(**changes)
