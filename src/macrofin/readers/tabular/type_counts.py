"""Step 3: a date column of bare numbers. What they count is decided on the whole column, or by `date_numbers`."""

import re
import time

import numpy as np
import pandas as pd

from macrofin.readers.tabular.cell_dates import unix_unit
from macrofin.readers.tabular.type_numbers import CellError

_HOUR = 3600
_DAY = 86_400
# The start of each count, and its step in seconds.
_COUNTS = {
    "excel": ("1899-12-30", _DAY),
    "stata_days": ("1960-01-01", _DAY),
    "stata_ms": ("1960-01-01", 0.001),
    "sas_seconds": ("1960-01-01", 1),
    "unix": ("1970-01-01", 1),
}
_MONTHS_IN_COUNT = {"stata_months": 1, "stata_quarters": 3}
_LAST_STATA_DAY = 25_568  # 2030 in Stata, 1970 in Excel
_FIRST_SERIAL = 61  # Excel counts a 29 February 1900
_LAST_SERIAL = 80_000
_QUARTER_HEADING = re.compile(r"yq|qtr|quart|^q", re.IGNORECASE)
_STAMP_FORMATS = {10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}  # by the number of digits
_SATURDAY = 5
_SUNDAY = 6


def _refuse_first(bad: np.ndarray, numbers: np.ndarray, cause: str) -> None:
    if bad.any():
        position = int(np.argmax(bad))
        raise CellError(position, f"'{numbers[position]:.15g}' {cause}")


def _unix_seconds(numbers: np.ndarray) -> np.ndarray:
    """Some exchanges change from milliseconds to microseconds within a file."""
    units = [unix_unit(number) for number in numbers]
    if None in units or len(set(units)) == 1 or (numbers / np.array(units)).min() < 3e8:
        return numbers / (unix_unit(np.abs(numbers).max()) or 1)
    return numbers / np.array(units)


def _from_months(months: np.ndarray) -> pd.DatetimeIndex:
    """Counted from January of the year 0."""
    since_1970 = (months - 12 * 1970).astype(int)
    return pd.DatetimeIndex(since_1970.astype("datetime64[M]").astype("datetime64[us]"))


def counted_dates(numbers: np.ndarray, kind: str) -> pd.DatetimeIndex:
    """`kind` is one of `DATE_NUMBERS`."""
    misfit = f"is no date under `date_numbers: {kind}`. Correct it"
    if kind == "yyyyq":
        years, quarters = np.divmod(numbers, 10)
        _refuse_first(~np.isin(quarters, (1, 2, 3, 4)) | (years < 1500) | (years >= 2200), numbers, misfit)
        return _from_months(12 * years + 3 * (quarters - 1))
    if kind in _MONTHS_IN_COUNT:
        months = _MONTHS_IN_COUNT[kind] * numbers
        _refuse_first((numbers % 1 != 0) | (np.abs(months) > 12 * 280), numbers, misfit)
        return _from_months(12 * 1960 + months)
    start, step = _COUNTS[kind]
    seconds = _unix_seconds(numbers) if kind == "unix" else step * numbers
    _refuse_first(np.abs(seconds) > 100_000 * _DAY, numbers, misfit)
    digits = 2 if step == _DAY else 6  # a share of a day is stored too coarsely for more
    microseconds = np.round(1e6 * np.round(seconds, digits)).astype("timedelta64[us]")
    return pd.DatetimeIndex(np.datetime64(start, "us") + microseconds)


def _follows_a_calendar(days: pd.DatetimeIndex) -> bool:
    """Whether these are working days, or all the first or all the last of their months."""
    weekdays = set(days.day_of_week)
    if len(days) >= 10 and weekdays in (set(range(_SATURDAY)), set(range(_SUNDAY))):
        return True
    return len(days) >= 3 and bool(days.is_month_start.all() or days.is_month_end.all())


def _excel_or_stata(numbers: np.ndarray) -> str:
    """The two counts start 60 years and one weekday apart."""
    if numbers.max() > _LAST_STATA_DAY or (numbers % 1).any():
        return "excel"
    distinct = np.unique(numbers)
    fits = [kind for kind in ("excel", "stata_days") if _follows_a_calendar(counted_dates(distinct, kind))]
    if len(fits) == 1:
        return fits[0]
    excel = counted_dates(numbers[:1], "excel")[0]
    stata = counted_dates(numbers[:1], "stata_days")[0]
    raise CellError(
        0,
        f"'{numbers[0]:.0f}' may be an Excel serial ({excel:%Y-%m-%d}) or a Stata or SAS count of days "
        f"({stata:%Y-%m-%d}). Set `date_numbers` to excel or stata_days, or to yyyyq for a year and a quarter",
    )


def _are_quarters(numbers: np.ndarray, heading: str) -> bool:
    years, quarters = np.divmod(numbers, 10)
    if not (np.isin(quarters, (1, 2, 3, 4)) & (years >= 1500) & (years < 2200)).all():
        return False
    counts = np.unique(4 * years + quarters)
    runs_on = len(set(years)) > 1 and len(counts) > 2 and np.median(np.diff(counts)) == 1
    return bool(runs_on or _QUARTER_HEADING.search(heading))


def _written_stamps(numbers: np.ndarray) -> pd.DatetimeIndex | None:
    """yyyymmddhh with or without minutes and seconds, which are as long as Unix times."""
    texts = [f"{number:.0f}" for number in numbers]
    form = _STAMP_FORMATS.get(len(texts[0]))
    if form is None or not all(text.startswith(("19", "20")) for text in texts):
        return None
    stamps = pd.to_datetime(texts, format=form, errors="coerce")
    return None if stamps.hasnans else stamps


def are_unix_times(numbers: np.ndarray) -> bool:
    """Near 1970 they are as short as other numbers, and only whole hours give them away."""
    usual = float(np.median(np.abs(numbers)))
    whole_hours = usual > _LAST_SERIAL and not (numbers % _HOUR).any()
    return (whole_hours or unix_unit(usual) is not None) and _written_stamps(numbers) is None


def _check_from_1970(numbers: np.ndarray) -> None:
    """Stata and SAS count from 1960, so their times read ten years late, and a weekday early, as Unix times."""
    seconds = _unix_seconds(numbers)
    cause = "may count from 1970 or 1960. Set `date_numbers` to unix, stata_ms or sas_seconds"
    _refuse_first(seconds > time.time() + 366 * _DAY, numbers, cause)
    if (seconds % _DAY).any() or _follows_a_calendar(counted_dates(seconds, "unix")):
        return
    if _follows_a_calendar(counted_dates(seconds, "sas_seconds")):
        raise CellError(0, f"'{numbers[0]:.15g}' {cause}")


def _kind(numbers: np.ndarray, heading: str) -> str | None:
    """None for years, yyyymm and yyyymmdd, and for a mixture, which are read cell by cell."""
    fractions = numbers % 1 != 0
    if fractions.sum() == 1 and len(numbers) > 3:
        _refuse_first(fractions & (np.abs(numbers) < 1500), numbers, "is not a date like the others. Correct it")
    if are_unix_times(numbers):
        _check_from_1970(numbers)
        return "unix"
    if _are_quarters(numbers, heading):
        return "yyyyq"
    if numbers.max() >= _LAST_SERIAL:
        return None
    years = (numbers >= 1500) & (numbers < 2200)
    if years.mean() > 0.5:
        # Stata's days of 1964 and 1965 look like years, but years do not pause for weekends.
        distinct = np.unique(numbers)
        dense = len(distinct) >= 15 and len(distinct) > 0.6 * np.ptp(distinct) and not (numbers % 1).any()
        if dense and set(counted_dates(distinct, "stata_days").day_of_week) == set(range(_SATURDAY)):
            return "stata_days"
        _refuse_first(
            ~years, numbers, "is not a date like the others, which are years. Correct it, or set `date_numbers`"
        )
        return None
    if np.abs(numbers).max() < 1500:
        raise CellError(
            0,
            f"'{numbers[0]:.15g}' is not a date, but may be a Stata count of months or quarters since 1960. "
            "If so, set `date_numbers` to stata_months, stata_quarters or stata_days",
        )
    kind = _excel_or_stata(numbers)
    if kind == "excel":
        _refuse_first(numbers < _FIRST_SERIAL, numbers, "is not a date like the others. Correct it")
    return kind


def _check_no_stray(dates: pd.DatetimeIndex, numbers: np.ndarray) -> None:
    """A few numbers that lie decades from all the others are no dates."""
    days = dates.to_numpy().astype("datetime64[D]").astype(int)
    distinct = np.unique(days)
    gaps = np.diff(distinct)
    if len(gaps) < 2:
        return
    widest = int(np.argmax(gaps))
    if gaps[widest] < max(3653, 20 * np.median(np.delete(gaps, widest))):
        return
    early = days <= distinct[widest]
    fewer = early if early.mean() < 0.5 else ~early
    if fewer.sum() <= max(1, len(days) // 10):
        _refuse_first(fewer, numbers, "is not a date like the others. Correct it or, if it is one, set `date_numbers`")


def dates_from_numbers(numbers: np.ndarray, heading: str) -> pd.DatetimeIndex | None:
    """None if the numbers are no count of time."""
    kind = _kind(numbers, heading)
    if kind is None:
        return _written_stamps(numbers)
    dates = counted_dates(numbers, kind)
    _check_no_stray(dates, numbers)
    return dates
