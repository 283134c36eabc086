"""The predictors on every calendar day of the sample, as the authors build them."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import pandas as pd

from macrofin.errors import ConstantSeriesError, DataError
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.calendar_days import calendar_days, carried_forward
from macrofin.studies.news.data.rate_volatility import rate_volatilities
from macrofin.studies.news.data.surprises import percentile
from macrofin.studies.news.data.variables import REPAIRED, VOLATILITY
from macrofin.studies.news.estimation.specifications import BEFORE_PANDEMIC
from macrofin.studies.news.settings import NewsSettings

Days: TypeAlias = pd.DatetimeIndex
DAY = pd.Timedelta(days=1)
SATURDAY = 5
UNLAGGED = "_unlagged"  # suffix of the series as Table A.3 takes it
INDICATORS = ("sentiment_known", "no_policy_meeting", "before_pandemic")


def by_period(series: pd.Series, frequency: str) -> pd.Series:
    """Means by month or quarter, on a full range of periods."""
    series = series.dropna()
    means = series.groupby(series.index.to_period(frequency)).mean()
    return means.reindex(pd.period_range(means.index[0], means.index[-1]))


def previous_period(periods: pd.Series, days: Days) -> pd.Series:
    return periods.reindex(days.to_period(periods.index.freq) - 1).set_axis(days)


def latest_before(series: pd.Series, days: Days, nearest: int = 1, farthest: int = 7) -> pd.Series:
    """The last value dated from `nearest` to `farthest` days before each day."""
    found = series.dropna().reindex(days - nearest * DAY, method="ffill", tolerance=(farthest - nearest) * DAY)
    return found.set_axis(days)


def _without_first_day(series: pd.Series) -> pd.Series:
    """The authors lag some series after cutting the sample, which empties its first day."""
    return series.mask(series.index == series.index[0])


def _volatility(series: pd.DataFrame, days: Days) -> dict[str, pd.Series]:
    columns = {
        "sqrt_tau": np.sqrt(series["tau"]),
        "sigma": np.sqrt(series["variance"]),
        "sqrt_h": np.sqrt(series["h"]),
        "tau": series["tau"],
    }
    found = {name: carried_forward(values, days) for name, values in columns.items()}
    if found["tau"].isna().any():
        known = series["tau"].dropna().index
        raise DataError(
            f"The volatility series runs from {known[0]:%Y-%m-%d} to {known[-1]:%Y-%m-%d} and lacks "
            f"{found['tau'].isna().idxmax():%Y-%m-%d}. Shorten 'news.sample', or supply longer prices and set "
            "'news.volatility_series' to estimated."
        )
    found |= {name + REPAIRED: latest_before(values, days) for name, values in columns.items()}
    found["gjr" + REPAIRED] = latest_before(np.sqrt(series["gjr"]), days)
    found["gjr"] = _without_first_day(carried_forward(np.sqrt(series["garch"]), days))
    return found


def _inflation(deflator: pd.Series, days: Days) -> dict[str, pd.Series]:
    logs = 100 * np.log(by_period(deflator, "Q"))
    return {"infl_yoy": previous_period(logs.diff(4), days), "infl_qoq": previous_period(logs.diff(), days)}


def _sentiment(meetings: pd.Series, days: Days) -> dict[str, pd.Series]:
    inside = meetings[days[0] :]
    values = inside.reindex(days - DAY, method="ffill").set_axis(days).bfill(limit=60)
    return {"sentiment": values, "sentiment_known": pd.Series(days.year <= meetings.index[-1].year, days)}


def _vix(closes: pd.Series, days: Days) -> dict[str, pd.Series]:
    closes = closes[closes > 0]
    lagged = latest_before(closes, days)
    # A closed day repeats the close before it, but not across a weekend.
    same_day = closes.reindex(days).groupby(days.to_period("W")).ffill().where(days.day_of_week < SATURDAY)
    saturdays = latest_before(closes, days, 2, 8)
    return {
        "vix": lagged.where(days.day_of_week != SATURDAY, saturdays),
        "vix" + REPAIRED: lagged,
        "vix" + UNLAGGED: same_day,
    }


def _risk(index: pd.Series, days: Days) -> dict[str, pd.Series]:
    # After a weekend or holiday the authors' value is two trading days old.
    assigned = index.shift(freq="D").reindex(index.index)
    return {"risk": _without_first_day(carried_forward(assigned, days)), "risk" + REPAIRED: latest_before(index, days)}


def _term(spread: pd.Series, days: Days) -> dict[str, pd.Series]:
    # FRED's holiday zeros stay in, as in the paper.
    weekdays = spread.reindex(pd.bdate_range(spread.index[0], spread.index[-1], unit="us"), fill_value=0.0)
    known = weekdays.index.isin(spread.index).mean()
    if known < 0.8:
        raise DataError(
            f"The term spread has values on {known:.0%} of weekdays, and the others would count as zero. "
            "Supply the daily series as 'news.inputs.term'."
        )
    return {"term": _without_first_day(latest_before(weekdays, days, 1, 3)), "term" + UNLAGGED: weekdays.reindex(days)}


def _credit(spread: pd.Series, days: Days) -> dict[str, pd.Series]:
    is_open = days.isin(spread.index)
    lagged = latest_before(spread, days, 1, 5).where(is_open, latest_before(spread, days, 2, 5))
    return {"credit": _without_first_day(lagged), "credit" + UNLAGGED: spread.reindex(days)}


def _move(index: pd.Series, days: Days) -> dict[str, pd.Series]:
    return {"move": latest_before(index, days, 1, 5), "move" + UNLAGGED: index.reindex(days)}


def _tyvix(index: pd.Series, days: Days) -> dict[str, pd.Series]:
    daily = latest_before(index, days).bfill(limit=2).where(days <= index.index[-1]) / np.sqrt(365)
    capped = daily.clip(upper=percentile(daily, 99)) if daily.notna().any() else daily
    return {"tyvix": capped, "tyvix" + UNLAGGED: index.reindex(days)}


def _timed(name: str, timing: str) -> Callable[[pd.Series, Days], dict[str, pd.Series]]:
    def build(series: pd.Series, days: Days) -> dict[str, pd.Series]:
        if timing == "previous_day":
            return {name: latest_before(series, days)}
        frequency = "M" if timing == "previous_month" else "Q"
        return {name: previous_period(by_period(series, frequency), days)}

    return build


_RECIPES = {
    "gap": _timed("gap", "previous_quarter"),
    "rate_change": _timed("rate_exp", "previous_quarter"),
    "deflator": _inflation,
    "sentiment": _sentiment,
    "mpu": _timed("mpu", "previous_month"),
    "macro_unc": _timed("macro_unc", "previous_month"),
    "vix": _vix,
    "risk": _risk,
    "term": _term,
    "credit": _credit,
    "move": _move,
    "tyvix": _tyvix,
}


@accepts_mappings
def daily_predictors(raw: pd.DataFrame, volatility: pd.DataFrame, settings: NewsSettings) -> pd.DataFrame:
    """Before standardising. `raw` has the imported series; `volatility` has variance, tau, h, garch and gjr."""
    days = calendar_days(settings.sample)
    found = _volatility(volatility, days)
    if "next_quarter" in raw:
        raw = raw.assign(rate_change=raw["next_quarter"] - raw["this_quarter"])
    added = {name: _timed(name, entry.timing) for name, entry in settings.extra_predictors.items()}
    for name, recipe in (_RECIPES | added).items():
        if name in raw:
            found |= recipe(raw[name].dropna(), days)
    found |= {name: series.reindex(days) for name, series in rate_volatilities(raw).items()}
    if "fomc" in raw and "ecb" in raw:
        found["no_policy_meeting"] = ~(raw[["fomc", "ecb"]].reindex(days) == 1).any(axis=1)
    found["before_pandemic"] = pd.Series(days <= BEFORE_PANDEMIC, days)
    return pd.DataFrame(found).rename_axis("date")


def centred_predictors(daily: pd.DataFrame) -> pd.DataFrame:
    """Over calendar days, the volatility components are demeaned and all others standardised."""
    centred = daily[[name for name in daily if not name.endswith(UNLAGGED)]].copy()
    for name in centred.columns.difference(INDICATORS):
        values = daily[name]
        if values.nunique() < 2:
            raise ConstantSeriesError(f"The predictor '{name}' is missing or constant throughout 'news.sample'.")
        scale = 1 if name.removesuffix(REPAIRED) in VOLATILITY else values.std()
        centred[name] = (values - values.mean()) / scale
    if "rv_ed" in daily:
        centred["rv_ed_raw"] = daily["rv_ed"]
    return centred
