"""Step 3: a column of cells as dates.

Whatever one cell leaves open (day or month first, the century) is decided on the whole column.
A month, quarter or year is dated at its first day. A time-zone offset is dropped: the clock time is kept.
"""

import datetime as dt
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from macrofin.readers.tabular.cell_dates import (
    DATE_TYPES,
    DateParts,
    first_month,
    is_date,
    number_text,
    parse_time,
    parts_of_text,
    period_months,
)
from macrofin.readers.tabular.cell_numbers import is_formula_error
from macrofin.readers.tabular.type_counts import counted_dates, dates_from_numbers
from macrofin.readers.tabular.type_numbers import CellError

_EXCEL_EPOCH = dt.datetime(1899, 12, 30)


def _is_year(number: str | None) -> bool:
    return number is not None and 1500 <= float(number) < 2200


def _from_twelfths(texts: list[str], years: list[int], shares: np.ndarray) -> list[DateParts]:
    """Months that are written as a share of their year."""
    twelfths = 12 * shares
    for shift in (0.0, 0.5):  # dated at the month's start, or at its middle
        whole = np.round(twelfths - shift)
        if np.abs(twelfths - shift - whole).max() < 0.07:
            counts = 12 * np.array(years) + whole.astype(int)
            return [DateParts(count // 12, count % 12 + 1, 1) for count in counts]
    position = int(np.argmax(np.abs(twelfths - np.round(twelfths))))
    raise CellError(position, f"'{texts[position]}' is not the start of a month or quarter. Use yyyy-mm-dd")


def _year_fractions(texts: list[str]) -> list[DateParts]:
    """1999.25 is a second quarter, 1999.10 as text an October, and 1999.1 to 1999.4 are quarters."""
    years = []
    tails = []
    for text in texts:
        year, _, tail = text.partition(".")
        years.append(int(year))
        tails.append(tail)
    shares = np.array([float(f"0.{tail}") for tail in tails])
    distinct = set(tails)
    if not shares.any():
        months = [1] * len(texts)
    elif "4" in distinct and distinct <= {"1", "2", "3", "4"} and len(set(years)) > 1:
        months = [first_month(int(tail)) for tail in tails]
    elif any(tail.startswith("0") for tail in tails) and np.isin(np.round(100 * shares, 6), range(1, 13)).all():
        months = [round(100 * share) for share in shares]  # 1999.01 to 1999.12, where a number shows October as .1
    elif distinct <= set(map(str, range(1, 13))):
        if "10" not in distinct and distinct & {"11", "12"}:
            raise CellError(
                tails.index("1" if "1" in distinct else tails[0]),
                "year.month was stored as a number, so January (.1) and October (.10) look alike. Export it as text",
            )
        months = [int(tail) for tail in tails]
    else:
        return _from_twelfths(texts, years, shares)
    return [DateParts(year, month, 1) for year, month in zip(years, months, strict=True)]


def _from_number(text: str) -> DateParts | None:
    value = float(text)
    whole = int(value)
    if value == whole and 15_000_101 <= value < 22_000_000:  # yyyymmdd
        return DateParts(whole // 10_000, whole // 100 % 100, whole % 100)
    if value == whole and 150_001 <= value < 220_000:  # yyyymm
        return DateParts(whole // 100, whole % 100, 1)
    if 61 <= value < 80_000:  # an Excel serial
        day = _EXCEL_EPOCH + dt.timedelta(days=whole)
        return DateParts(day.year, day.month, day.day, round(86_400 * (value % 1), 2))
    return None


def _parts(cell: Any, number: str | None) -> DateParts | None:
    if isinstance(cell, DATE_TYPES):
        stamp = cell.start_time if isinstance(cell, pd.Period) else pd.Timestamp(cell)
        return DateParts(stamp.year, stamp.month, stamp.day, parse_time(stamp) or 0.0)
    if number is not None:
        return _from_number(number)
    return parts_of_text(cell) if isinstance(cell, str) else None


def _first_of_1900s(short: list[int]) -> int:
    """Of these sorted two-digit years, those from this one on are in the 1900s."""
    if not short or max(short) < 40:
        return 100
    gaps = [(high - low, high) for low, high in pairwise(short) if low < 40 and high - low > 1]
    if not gaps:
        return 0
    widest, year_after = max(gaps)
    return year_after if min(short) < 10 or widest > 10 else 0


def _settle_centuries(parts: list[DateParts]) -> None:
    """Two-digit years end in 2039 at the latest. Low and high ones together cross 2000 at their widest gap."""
    short = sorted({part.year for part in parts if part.year < 100})
    if len(short) == 100:
        raise CellError(0, "the two-digit years cover a whole century, so its start is open. Write four-digit years")
    pivot = _first_of_1900s(short)
    for part in parts:
        if part.year < 100:
            part.year += 1900 if part.year >= pivot else 2000


def _check_year_is_last(parts: list[DateParts], cells: np.ndarray) -> None:
    """Refuse 20-01-13, 20-01-14 and the like, which run more evenly with the year first."""
    if len(parts) < 2 or not all(part.mark and part.year < 100 for part in parts):
        return
    try:
        days = np.array([dt.date(2000 + part.month, part.day, part.year).toordinal() for part in parts])
    except ValueError:
        return
    steps = np.diff(days)
    years = [part.year for part in parts]
    one_way = (steps >= 0).all() or (steps <= 0).all()
    if one_way and np.ptp(days) < 365 * (max(years) - min(years)):
        cause = "may have the year first or last. Write four-digit years or, if the year is last, set `dayfirst`"
        raise CellError(0, f"'{cells[0]}' {cause}")


def _settle_quarters(parts: list[DateParts], cells: np.ndarray) -> None:
    """1990:1 to 1990:4 and then 1991:1, or 199004 and then 199101, count quarters, not months."""
    numbered = all(re.fullmatch(r"\d{4}(:0?|[-/]|0)[1-4]", number_text(cell) or str(cell)) for cell in cells)
    if numbered and any(part.month == 4 for part in parts) and len({part.year for part in parts}) > 1:
        for part in parts:
            part.month = first_month(part.month)


def proven_dayfirst(texts: Iterable[str]) -> bool | None:
    """What the dates with a number above 12 say, if there are some and they agree."""
    parts = [part for part in map(parts_of_text, texts) if part and part.mark]
    day_first = any(part.month > 12 for part in parts)
    month_first = any(part.day > 12 for part in parts)
    return None if day_first == month_first else day_first


def _is_day_first(parts: list[DateParts], cells: np.ndarray) -> bool:
    open_parts = {position: part for position, part in enumerate(parts) if part.mark}
    day_first = next((position for position, part in open_parts.items() if part.month > 12), None)
    month_first = next((position for position, part in open_parts.items() if part.day > 12), None)
    if day_first is not None and month_first is not None:
        raise CellError(
            max(day_first, month_first),
            f"'{cells[day_first]}' has the day first and '{cells[month_first]}' the month. Write all dates one way",
        )
    if day_first is not None or month_first is not None:
        return day_first is not None
    doubtful = [position for position, part in open_parts.items() if part.month != part.day]
    if not doubtful or all(part.mark == "." for part in open_parts.values()):
        return True
    firsts = {part.month for part in open_parts.values()}
    seconds = {part.day for part in open_parts.values()}
    years = {part.year for part in open_parts.values()}
    if len(years) > 1 and {1} in (firsts, seconds) and len(firsts | seconds) > 1:
        return firsts == {1}  # months or quarters, each dated at its first day
    raise CellError(
        doubtful[0], f"'{cells[doubtful[0]]}' may have the day or the month first. Set `dayfirst` to true or false"
    )


def _column_parts(cells: np.ndarray) -> list[DateParts]:
    numbers = [number_text(cell) for cell in cells]
    if len(cells) and all(map(_is_year, numbers)):
        return _year_fractions([text or "" for text in numbers])
    parts = []
    for position, (cell, number) in enumerate(zip(cells, numbers, strict=True)):
        if cell is None:
            raise CellError(position, "the date is missing. Fill it in, or remove the row")
        part = None if _is_year(number) else _parts(cell, number)
        if is_formula_error(cell):
            raise CellError(position, f"'{cell}' is not a date: the row has values, but its date is lost. Fill it in")
        if part is None:
            raise CellError(
                position, f"'{number or cell}' is not a date like the others. Correct it; yyyy-mm-dd always works"
            )
        parts.append(part)
    _settle_quarters(parts, cells)
    return parts


def bare_numbers(cells: np.ndarray) -> np.ndarray | None:
    """The cells as floats, if every one is a number without any decoration."""
    numbers = []
    for cell in cells:
        negative = isinstance(cell, str) and cell.startswith("-")
        text = number_text(cell[1:] if negative else cell)
        if text is None:
            return None
        numbers.append(-float(text) if negative else float(text))
    return np.array(numbers) if numbers else None


def _check_numbers_fit(dates: pd.DatetimeIndex, cells: np.ndarray) -> None:
    """Among surer dates, a bare number is one only if a chain of ordinary steps links it to them."""
    sure = np.array([is_date(cell) for cell in cells], dtype=bool)
    if not sure.any():
        sure = np.array([period_months(cell) == 1 for cell in cells], dtype=bool)
    if sure.all() or not sure.any():
        return
    days = dates.to_numpy().astype("datetime64[D]").astype(int)
    order = np.argsort(days)
    sure_steps = np.diff(np.unique(days[sure]))
    longest = max(370, 3 * np.median(sure_steps)) if len(sure_steps) else 370
    chains = np.zeros(len(days), dtype=int)
    chains[order[1:]] = np.cumsum(np.diff(days[order]) > longest)
    stray = ~np.isin(chains, chains[sure])
    if stray.any():
        position = int(np.argmax(stray))
        text = number_text(cells[position])
        raise CellError(position, f"'{text}' is not a date like the others. Correct it; yyyy-mm-dd always works")


def parse_dates(
    cells: np.ndarray, dayfirst: bool | None = None, date_numbers: str | None = None, heading: str = ""
) -> pd.DatetimeIndex:
    """A column of cells that must all be dates."""
    numbers = bare_numbers(cells)
    dates = None
    if numbers is not None and date_numbers:
        dates = counted_dates(numbers, date_numbers)
    elif numbers is not None:
        dates = dates_from_numbers(numbers, heading)
    if dates is None:
        dates = _written_dates(cells, dayfirst)
        _check_numbers_fit(dates, cells)
    return dates.rename("date").as_unit("us")


def _written_dates(cells: np.ndarray, dayfirst: bool | None) -> pd.DatetimeIndex:
    parts = _column_parts(cells)
    if dayfirst is None:
        _check_year_is_last(parts, cells)
    _settle_centuries(parts)
    if dayfirst is None and any(part.mark for part in parts):
        dayfirst = _is_day_first(parts, cells)
    stamps = []
    for position, part in enumerate(parts):
        swapped = dayfirst and part.mark
        month = part.day if swapped else part.month
        day = part.month if swapped else part.day
        try:
            stamps.append(dt.datetime(part.year, month, day) + dt.timedelta(seconds=part.seconds))
        except ValueError:
            raise CellError(position, f"'{cells[position]}' is not a day of the calendar. Correct it") from None
    return pd.DatetimeIndex(stamps, name="date").as_unit("us")
