"""Series that date one month, quarter or year differently, such as at its first day and at its last."""

import numpy as np
import pandas as pd

from macrofin.errors import FrequencyError, TimeIndexError
from macrofin.models.time_index import as_stamps, in_time_order, is_dated

# The first and the last trading day of a month lie within these days.
_LAST_EARLY_DAY = 4
_FIRST_LATE_DAY = 25
_MOST_DATES_A_MONTH = 3
_TELLING_MONTHS = 6
_PERIODS = {1: "M", 3: "Q", 12: "Y"}  # by their months
_FREQUENCIES = {0: "more frequent than monthly", 1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}


def months_apart(index: pd.Index) -> int:
    """The shortest step between sorted dates or periods; zero if some month has several."""
    stamps = as_stamps(index)
    steps = np.diff(12 * stamps.year + stamps.month)
    return int(steps.min()) if len(steps) else 1


def frequency_name(months: int) -> str:
    return _FREQUENCIES.get(months, f"{months} months apart")


def shared_period(dates: pd.DatetimeIndex) -> str | None:
    """If these distinct dates mark periods in more than one way, as a merge leaves them: "M", "Q" or "Y"."""
    early = dates.day <= _LAST_EARLY_DAY
    late = dates.day >= _FIRST_LATE_DAY
    if not (early | late).all():
        return None
    months = len(np.unique(12 * dates.year + dates.month))
    if months < _TELLING_MONTHS or len(dates) > _MOST_DATES_A_MONTH * months:
        return None
    if early.all() or late.all():
        return "M" if months < len(dates) else None
    for length in (12, 3):
        starts_fit = (dates.month[early] % length == 1).all()
        ends_fit = (dates.month[late] % length == 0).all()
        if starts_fit and ends_fit:
            return _PERIODS[length]
    return "M"


def on_calendar(frame: pd.DataFrame, times: pd.Index, what: str) -> pd.DataFrame:
    """The rows of `frame` at the returns' `times`, which are sorted. Months, quarters and years match as periods."""
    if frame.index.equals(times):
        return frame.set_axis(times)
    frame = in_time_order(frame, what)
    if is_dated(frame.index) != is_dated(times):
        raise TimeIndexError(f"Of the returns and the {what}, only one is indexed by dates. Date both.")
    if not is_dated(times) or times.isin(frame.index).all():
        return frame.reindex(times)
    needed = months_apart(times)
    given = months_apart(frame.index)
    period = _PERIODS.get(needed, "M") if needed else "D"
    own = as_stamps(frame.index).to_period(period)
    if given > needed or own.has_duplicates:
        # A merge of series with different dates leaves several rows in a period, but one value in each column.
        by_period = frame.groupby(own)
        if given > needed or by_period.count().max(axis=None) > 1:
            raise FrequencyError(
                f"The returns are {frequency_name(needed)} and the {what} {frequency_name(given)}. "
                "Give both one value for each period."
            )
        frame = by_period.first()
        own = frame.index
    return frame.set_axis(own).reindex(as_stamps(times).to_period(period)).set_axis(times)
