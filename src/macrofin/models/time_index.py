"""The labels of a user's rows as times. Dates may come as text, or as numbers such as 200001 and 20000131."""

from itertools import product
from typing import TypeVar

import numpy as np
import pandas as pd

from macrofin.errors import TimeIndexError

Labelled = TypeVar("Labelled", pd.Series, pd.DataFrame)

_LAST_SHORT_YEAR = 2039  # the latest that a year of two digits can be
# Tried after every mark between the parts of a date has become one space.
_DAY_FORMATS = (
    *("%Y %m %d", "%m %d %Y", "%d %m %Y", "%m %d %y", "%d %m %y", "%y %m %d"),
    *("%d%b%Y", "%d %b %Y", "%d %B %Y", "%d %b %y", "%b %d %Y", "%B %d %Y"),
    *("%Y %m", "%Ym%m", "%m %Y", "%b %Y", "%B %Y", "%b %y", "%Y %b"),
)
_CLOCK_FORMATS = ("", " %H:%M", " %H:%M:%S")
_UTC_OFFSET = r"(:\d\d(?:\.\d+)?) ?(?:Z|[-+]\d\d:?\d\d)$"
_QUARTER = r"^(\d{4})[-:. ]?[Qq]([1-4])$"


def is_dated(index: pd.Index) -> bool:
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)


def as_stamps(index: pd.Index) -> pd.DatetimeIndex:
    """Dates or periods as plain dates, on their own clock."""
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    return index.tz_localize(None)


def _from_parts(years: np.ndarray, parts: np.ndarray) -> pd.DatetimeIndex | None:
    """Years with their months or, if several years count to four and no further, their quarters."""
    if parts.min() < 1 or parts.max() > 12:
        return None
    months = parts
    if parts.max() == 4 and years.min() < years.max():
        months = 3 * parts - 2
    since_1970 = 12 * (years - 1970) + months - 1
    return pd.DatetimeIndex(since_1970.astype("datetime64[M]").astype("datetime64[us]"))


def _from_numbers(numbers: np.ndarray) -> pd.DatetimeIndex | None:
    """None unless all are yyyymmdd, yyyymm, yyyyq, yyyy.mm or yyyy.q."""

    def are_years(values: np.ndarray) -> bool:
        return bool(values.min() >= 1500 and values.max() < 2200)

    def are_whole(values: np.ndarray) -> bool:
        return bool(np.abs(values - np.round(values)).max() < 1e-6)

    if are_years(numbers / 10_000) and are_whole(numbers):
        dates = pd.to_datetime(numbers.astype(np.int64).astype(str), format="%Y%m%d", errors="coerce")
        return None if dates.hasnans else dates
    for yyyyq in (numbers, 10 * numbers):
        if are_years(yyyyq / 10) and are_whole(yyyyq):
            years, quarters = np.divmod(np.round(yyyyq).astype(np.int64), 10)
            if set(quarters) == {1, 2, 3, 4} and years.min() < years.max():
                return _from_parts(years, quarters)
    for yyyymm in (numbers, 100 * numbers):
        if are_years(yyyymm / 100) and are_whole(yyyymm):
            years, months = np.divmod(np.round(yyyymm).astype(np.int64), 100)
            return _from_parts(years, months)
    return None


def _are_broken_dates(numbers: np.ndarray) -> bool:
    """Such as weeks (202052, 202101) or a thirteenth month. As counts, they would have a gap at every new year."""
    for unit, last_part in ((100, 53), (10_000, 1231)):
        years, parts = np.divmod(numbers, unit)
        if 1500 <= years.min() < years.max() < 2200 and parts.max() <= last_part:
            return True
    return False


def _dates_or_counts(numbers: pd.Index) -> pd.Index | None:
    values = numbers.to_numpy(float)
    dates = _from_numbers(values)
    if dates is not None:
        return dates
    return None if _are_broken_dates(values) else numbers


def _readings(texts: pd.Index) -> list[pd.DatetimeIndex]:
    """Every distinct way in which all the texts are dates."""
    spaced = texts.str.replace(r"[-/., ]+", " ", regex=True)
    found: list[pd.DatetimeIndex] = []
    for day, clock in product(_DAY_FORMATS, _CLOCK_FORMATS):
        if pd.isna(pd.to_datetime(spaced[0], format=day + clock, errors="coerce")):
            continue
        dates = pd.to_datetime(spaced, format=day + clock, errors="coerce")
        if "%y" in day:
            dates = dates.where(dates.year <= _LAST_SHORT_YEAR, dates - pd.DateOffset(years=100))
        if not dates.hasnans and not any(dates.equals(other) for other in found):
            found.append(dates)
    return found


def _from_text(texts: pd.Index) -> pd.Index | None:
    """None unless there is exactly one sensible reading."""
    if texts.str.fullmatch(r"\d{4}([-/:.]\d\d?)").all() and not texts.str.fullmatch(r"\d{4}\.(0|25|50?|75)").all():
        parts = texts.str.extract(r"(?P<year>\d{4}).(?P<part>\d+)").astype(int)
        return _from_parts(parts["year"].to_numpy(), parts["part"].to_numpy())
    if texts.str.fullmatch(r"\d+(\.\d+)?").all():
        return _dates_or_counts(pd.to_numeric(texts))
    if texts.str.match(_QUARTER).all():
        return pd.PeriodIndex(texts.str.replace(_QUARTER, r"\1Q\2", regex=True), freq="Q").to_timestamp()
    if texts.str.match(r"\d{4}-\d\d-\d\d").all():
        local = texts.str.replace(_UTC_OFFSET, r"\1", regex=True)
        dates = pd.to_datetime(local, format="ISO8601", errors="coerce")
        return None if dates.hasnans else dates
    readings = _readings(texts)
    if len(readings) > 1:
        readings = [dates for dates in readings if dates.is_monotonic_increasing or dates.is_monotonic_decreasing]
    if len(readings) > 1:
        readings = [dates for dates in readings if dates.is_month_start.all()]
    return readings[0] if len(readings) == 1 else None


def read_times(labels: pd.Index) -> pd.Index | None:
    """Distinct labels as dates, periods or plain numbers. None if they are none of these."""
    labels = pd.Index(labels.to_numpy()).infer_objects() if labels.dtype.kind == "O" else labels
    if is_dated(labels) or labels.dtype.kind == "m":
        return labels
    if labels.dtype.kind in "iuf":
        return _dates_or_counts(labels)
    return _from_text(labels.astype(str).str.strip())


def as_times(index: pd.Index, what: str) -> pd.Index:
    """`index` as dates or periods if it holds them in any spelling, and otherwise as plain numbers."""
    if isinstance(index, pd.MultiIndex):
        raise TimeIndexError(f"The index of the {what} has {index.nlevels} levels. Keep only the dates.")
    if index.hasnans:
        raise TimeIndexError(f"The index of the {what} has no time in row {np.argmax(index.isna()) + 1}.")
    if is_dated(index) or not len(index):
        return index
    codes, labels = pd.factorize(index)
    times = read_times(labels)
    if times is None:
        raise TimeIndexError(
            f"The index of the {what}, from '{index[0]}' to '{index[-1]}', cannot be ordered in time: its labels are "
            "not all dates, or leave day and month open. Convert it with pandas.to_datetime, or use read_series."
        )
    return index if times is labels else times[codes].rename(index.name)


def describe_label(label: object) -> str:
    """An index label as it should appear in a message."""
    return f"{label:%Y-%m-%d}" if isinstance(label, pd.Timestamp) else str(label)


def in_time_order(data: Labelled, what: str) -> Labelled:
    """`data` indexed by its times, each once and the oldest first."""
    times = as_times(data.index, what)
    if times.has_duplicates:
        repeated = describe_label(times[times.duplicated()][0])
        raise TimeIndexError(f"The index of the {what} has more than one value on {repeated}. Keep one row.")
    if times is not data.index:
        data = data.set_axis(times)
    return data.sort_index()


def check_against_date_column(data: pd.DataFrame, what: str) -> None:
    """Row numbers stand for time only if a column of dates beside them runs the same way."""
    for name, column in data.items():
        if column.dtype.kind != "M" and str(name).lower() not in ("date", "observation_date", "yyyymm"):
            continue
        labels = pd.Index(column.sort_index().dropna().unique())
        times = read_times(labels) if len(labels) > 1 else None
        if times is not None and times.is_monotonic_decreasing:
            raise TimeIndexError(
                f"The index of the {what} numbers the rows, but the column '{name}' runs the other way. "
                f"Make it the index, with set_index('{name}')."
            )
