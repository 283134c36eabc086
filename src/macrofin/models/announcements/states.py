"""The value of a state variable that was known before each event."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import FrequencyError, ShortSampleError
from macrofin.models.announcements.windows import dated
from macrofin.models.checks import check_count
from macrofin.models.periods import months_apart
from macrofin.models.time_index import as_stamps, in_time_order

_PERIODS = {1: "month", 3: "quarter", 6: "half-year", 12: "year"}  # by their months
_LONGEST_CLOSURE = pd.Timedelta(days=7)


def _by_period(values: pd.Series, days: pd.DatetimeIndex, lag: int, months: int) -> np.ndarray:
    """A month's value may be dated at its first day, but it is not known before the month is over."""

    def periods(dates: pd.DatetimeIndex) -> pd.Index:
        return (12 * dates.year + dates.month - 1) // months

    return values.set_axis(periods(values.index)).reindex(periods(days) - lag).to_numpy()


def _by_day(values: pd.Series, days: pd.DatetimeIndex, lag: int) -> np.ndarray:
    dates = values.index
    oldest = max(_LONGEST_CLOSURE, (dates[1:] - dates[:-1]).median())
    if lag == 0:
        return values.reindex(days, method="ffill", tolerance=oldest).to_numpy()
    day_before = days - pd.Timedelta(days=1)
    return values.shift(lag - 1).reindex(day_before, method="ffill", tolerance=oldest).to_numpy()


def known_values(state: pd.Series, events: pd.DatetimeIndex, lag: int) -> tuple[np.ndarray, str]:
    """One state at the events, and the rule in words."""
    values = state.dropna().astype(float)
    if len(values) < 2:
        raise ShortSampleError(f"The state '{state.name}' has {len(values)} values.")
    if isinstance(values.index, pd.PeriodIndex):  # a week is known at its end
        values = values.to_timestamp(how="end")
    dates = as_stamps(dated(values.index, "states")).normalize()
    if dates.has_duplicates:
        raise FrequencyError(f"The state '{state.name}' has several values in a day. Keep each day's last.")
    values = in_time_order(values.set_axis(dates), "states")
    days = as_stamps(events).normalize()
    months = months_apart(values.index)
    if months == 0:
        rules = {0: "the value of the event's own day, or else the last", 1: "the last value before the event's day"}
        return _by_day(values, days, lag), rules.get(lag, f"the value {lag} observations before the event's day")
    if months not in _PERIODS:
        months = 1
    period = _PERIODS[months]
    rules = {0: f"the value of the event's own {period}", 1: f"the value of the {period} before the event's"}
    return _by_period(values, days, lag, months), rules.get(lag, f"the value {lag} {period}s before the event's")


def as_frame(states: pd.DataFrame | pd.Series, name: str) -> pd.DataFrame:
    return states.to_frame(states.name or name) if isinstance(states, pd.Series) else states


def states_before(states: pd.DataFrame | pd.Series, events: Any, lag: int = 1) -> pd.DataFrame:
    """State variables as they stood before each event.

    Parameters
    ----------
    states : pandas.DataFrame or pandas.Series
        Dated values. Each column may have a frequency of its own.
    events : dates or times
        An event's day is the one on its own clock.
    lag : int
        With 1, a daily or weekly state takes its last value dated before the event's day. A monthly, quarterly or
        annual one takes that of the period before the event's, whichever day dates it. Raise it for a series that is
        published late. 0 takes the event's own day or period, and suits only values that are known in advance.

    Returns
    -------
    pandas.DataFrame
        By the events. Missing where the period has no value, or the last daily one is over a week older than wanted.

    Examples
    --------
    FRED dates November's mean yield on 1 November. An event in December gets that, and not December's 2.42.

    >>> from macrofin import read_series
    >>> rate = read_series("data/bundled/us_macro_monthly.csv")["GS10"]
    >>> states_before(rate, ["2008-12-16"])["GS10"].tolist()
    [3.53]
    """
    check_count(lag, "lag")
    times = dated(events, "events")
    found = {}
    for name, state in as_frame(states, "state").items():
        found[name], _ = known_values(state, times, lag)
    return pd.DataFrame(found, times)
