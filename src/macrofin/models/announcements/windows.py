"""Returns in a window around each event."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError, FrequencyError, TimeIndexError
from macrofin.models.time_index import as_stamps, as_times, in_time_order, is_dated

_LONGEST_CLOSURE = pd.Timedelta(days=7)


def dated(times: Any, what: str) -> pd.DatetimeIndex:
    """Dates in any spelling as time stamps, which keep their zone."""
    index = as_times(pd.Index(times), what)
    if not is_dated(index):
        raise TimeIndexError(f"The {what} must be indexed by dates or times. Use set_index on their column of dates.")
    return index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index


def _has_clock(times: pd.DatetimeIndex) -> bool:
    return bool((times != times.normalize()).any())


def _duration(value: Any, argument: str) -> pd.Timedelta:
    problem = ConfigError(f"`{argument}` must be a length of time such as '5min', not {value!r}.")
    if isinstance(value, int | float | np.number) or str(value).isdigit():  # pandas would read nanoseconds
        raise problem
    try:
        length = pd.Timedelta(value)
    except ValueError:
        raise problem from None
    if not length >= pd.Timedelta(0):
        raise problem
    return length


def _intraday(
    logs: pd.Series, events: pd.DatetimeIndex, before: pd.Timedelta, after: pd.Timedelta, tolerance: pd.Timedelta
) -> np.ndarray:
    if (logs.index.tz is None) != (events.tz is None):
        raise TimeIndexError("Of the prices and the events, only one has a time zone. Give both one, with tz_localize.")
    if tolerance >= after:
        raise ConfigError("`after` must be longer than `tolerance`, or the window could end before the event.")
    if events.tz is not None:
        events = events.tz_convert(logs.index.tz)
    first = logs.reindex(events - before, method="ffill", tolerance=tolerance)
    last = logs.reindex(events + after, method="ffill", tolerance=tolerance)
    return last.to_numpy() - first.to_numpy()


def _first_close_days(events: pd.DatetimeIndex, close: str | None) -> pd.DatetimeIndex:
    """The first calendar day whose close can reflect each event."""
    events = as_stamps(events)
    if not _has_clock(events):
        return events
    if close is None:
        raise ConfigError(
            "The events have times and the prices are daily. Say when the market closes, on the events' clock, "
            "as in close='16:00', so that later events count towards the next day."
        )
    try:
        closing = pd.Timedelta(f"{close}:00")
    except ValueError:
        raise ConfigError(f"`close` must be a time such as '16:00', not {close!r}.") from None
    days = events.normalize()
    return days.where(events - days < closing, days + pd.Timedelta(days=1))


def _daily(logs: pd.Series, event_days: pd.DatetimeIndex, before: int, after: int) -> np.ndarray:
    if before < 1 or after < 0:
        raise ConfigError("A daily window needs `before` of at least 1 and `after` of at least 0.")
    days = as_stamps(logs.index).normalize()
    if days.has_duplicates:
        raise FrequencyError("The prices are intraday. Give `before` and `after` as lengths of time, such as '5min'.")
    steps = days[1:] - days[:-1]
    if steps.median() > _LONGEST_CLOSURE:
        raise FrequencyError(f"The prices are {steps.median().days} days apart. Daily or intraday ones are needed.")
    gaps_so_far = np.append(0, np.cumsum(steps > _LONGEST_CLOSURE))
    position = days.searchsorted(event_days)
    inside = (position >= before) & (position + after < len(days))
    first = position[inside] - before
    last = position[inside] + after
    moves = logs.to_numpy()[last] - logs.to_numpy()[first]
    returns = np.full(len(event_days), np.nan)
    returns[inside] = np.where(gaps_so_far[first] == gaps_so_far[last], moves, np.nan)
    return returns


def event_returns(
    prices: pd.Series,
    events: Any,
    before: int | str | pd.Timedelta = 1,
    after: int | str | pd.Timedelta = 0,
    close: str | None = None,
    tolerance: str | pd.Timedelta = "0min",
    log: bool = True,
) -> pd.Series:
    """The return of an asset in a window around each event, in percent.

    Parameters
    ----------
    prices : pandas.Series
        Daily closes, or intraday prices stamped with the time at which they held: a bar's close at the bar's end.
    events : dates or times
        Such as a calendar's index. Without time zones, they must be on the prices' clock.
    before, after : int, or a length of time such as "5min"
        Whole numbers count trading days from the first close after the event. The default is that day's return.
    close : str, optional
        The time of the daily close on the events' clock, such as "16:00". Needed if the events have times and the
        prices are daily. An event at or after the close, or on a closed day, belongs to the next trading day.
    tolerance : a length of time
        For intraday prices, how much older a price may be if the one at an end of the window is missing.
    log : bool
        False takes the plain change, as for a yield.

    Returns
    -------
    pandas.Series
        By the distinct times of the events. Missing where a price is, or where daily prices pause for over a week.

    Notes
    -----
    r = 100 ln P(t + after) − 100 ln P(t − before).

    Examples
    --------
    >>> from macrofin import read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> event_returns(closes, ["2008-09-14", "2008-12-16"]).round(1).tolist()  # a Sunday, and an FOMC day
    [-4.8, 5.0]
    """
    if not isinstance(prices, pd.Series):
        raise DataError("The prices must be one series. Select a column.")
    prices = in_time_order(prices.set_axis(dated(prices.index, "prices")), "prices").astype(float).dropna()
    if log and (prices <= 0).any():
        raise DataError("Some prices are zero or negative. Pass prices, not returns; for a yield, set log=False.")
    logs = 100 * np.log(prices) if log else prices
    times = dated(events, "events").unique().sort_values()
    if isinstance(before, int | np.integer) and isinstance(after, int | np.integer):
        returns = _daily(logs, _first_close_days(times, close), int(before), int(after))
    else:
        lengths = (_duration(before, "before"), _duration(after, "after"), _duration(tolerance, "tolerance"))
        if len(times) and not _has_clock(times):
            raise TimeIndexError("The events have no times of day. Add them, or count the window in trading days.")
        returns = _intraday(logs, times, *lengths)
    return pd.Series(returns, times, name="return")
