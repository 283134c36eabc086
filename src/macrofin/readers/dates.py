"""Cells to dates. Whatever one cell leaves open (day or month first, the century) is decided on the whole column.

A month, quarter or year is dated at its first day. A time-zone offset is dropped: the clock time is kept.
"""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from macrofin.readers.numbers import NUMERIC_TYPES, CellError

_MONTH_NAMES = (
    "january januar janvier enero ene janv",
    "february februar février febrero févr",
    "march märz mrz mär mars marzo",
    "april avril abril abr avr",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio juil",
    "august août agosto ago",
    "september sept septembre septiembre",
    "october oktober okt octobre octubre",
    "november novembre noviembre",
    "december dezember dez décembre déc diciembre dic",
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_YEAR = r"(?P<year>1[5-9]\d\d|2[01]\d\d)"
_ANY_YEAR = r"'?(?P<year>\d{4}|\d\d)"
_NAME = r"(?P<name>[^\W\d]{3,10})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_PATTERNS = [
    re.compile(pattern)
    for pattern in (
        _YEAR + r"(?:[-/.年]\s?| )(?P<month>\d\d?)(?:[-/.月]\s?| )(?P<day>\d\d?)[日.]?",
        r"(?P<first>\d\d?)(?P<mark>[-/. ])\s?(?P<second>\d\d?)(?P=mark)\s?" + _ANY_YEAR,
        _YEAR + r"(?P<month>\d\d)(?P<day>\d\d)",
        _YEAR + r"(?:[-/:年]|[- ]?m)(?P<month>\d\d?)月?",
        r"(?P<month>\d\d?)[-/]" + _YEAR,
        _YEAR + r"[-/:. ]*q(?P<quarter>\d)",
        r"q(?P<quarter>\d)[-/ ]*" + _ANY_YEAR,
        r"(?P<quarter>\d)q[-/ ]*" + _ANY_YEAR,
        _YEAR + r"\s*[-:. ]\s*(?P<roman>i{1,3}|iv)",
        _DAY + r"[-/ ]*" + _NAME + r"[-/, ]*" + _ANY_YEAR,
        _NAME + r"[-/ ]*" + _DAY + r"[-/, ]+" + _ANY_YEAR,
        _NAME + r"[-/, ]*" + _ANY_YEAR,
        _YEAR + r"[-/ ]*" + _NAME + r"(?:[-/ ]*(?P<day>\d\d?))?",
    )
]
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\.?)?"
_TIME = re.compile(rf"(?:t|,? +){_CLOCK}\s*(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_PLAIN_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_EXCEL_EPOCH = dt.datetime(1899, 12, 30)
DATE_TYPES = (dt.date, np.datetime64, pd.Period)


@dataclass
class _Parts:
    year: int
    month: int
    day: int
    seconds: float = 0.0
    mark: str | None = None  # set when month and day may have to change places


def _seconds(hour: str, minute: str, second: str | None, half: str | None) -> float | None:
    hours = int(hour) % 12 + 12 * half.startswith("p") if half else int(hour)
    seconds = float((second or "0").replace(",", "."))
    return 3600 * hours + 60 * int(minute) + seconds if hours <= 24 and int(minute) < 60 and seconds < 61 else None


def parse_time(cell: Any) -> float | None:
    """A time of day in seconds, or None."""
    if isinstance(cell, dt.time | dt.datetime):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
    if isinstance(cell, dt.timedelta):
        return cell.total_seconds()
    clock = re.fullmatch(_CLOCK, cell.strip().lower()) if isinstance(cell, str) else None
    return _seconds(*clock.groups()) if clock else None


def parse_clock(cell: Any) -> float | None:
    """As `parse_time`, for a column known to hold times: also 0830, 083000 and a spreadsheet's share of a day."""
    if isinstance(cell, str) and (digits := re.fullmatch(r"(\d\d)(\d\d)(\d\d)?", cell.strip())):
        return _seconds(digits[1], digits[2], digits[3], None)
    if isinstance(cell, float) and 0 <= cell < 1:
        return round(86_400 * cell, 3)
    return parse_time(cell)


def utc_offset(text: str) -> int | None:
    """The seconds by which a stamp says that it is ahead of UTC, if it says so."""
    found = re.search(r":\d\d(?:[.,]\d+)? ?(?:z|utc|gmt|([-+])(\d\d):?(\d\d)?)$", text.strip().lower())
    if not found:
        return None
    return (-1 if found[1] == "-" else 1) * (3600 * int(found[2] or 0) + 60 * int(found[3] or 0))


def _parse_text(text: str) -> _Parts | None:
    text = _WEEKDAY.sub("", " ".join(text.lower().lstrip("'").split()))
    seconds: float | None = 0.0
    if ":" in text and (clock := _TIME.search(text)):
        text, seconds = text[: clock.start()], _seconds(*clock.groups())
    for pattern in _PATTERNS:
        if seconds is None or not (match := pattern.fullmatch(text)):
            continue
        found = match.groupdict()
        if "mark" in found:
            return _Parts(int(found["year"]), int(found["first"]), int(found["second"]), seconds, found["mark"])
        if "name" in found:
            month = MONTHS.get(found["name"])
        elif "month" in found:
            month = int(found["month"])
        else:
            month = 3 * (_ROMAN[found["roman"]] if "roman" in found else int(found["quarter"])) - 2
        if month is not None:
            return _Parts(int(found["year"]), month, int(found.get("day") or 1), seconds)
    return None


def _number_text(cell: Any) -> str | None:
    if isinstance(cell, str):
        return cell.replace(",", ".") if _PLAIN_NUMBER.fullmatch(cell) else None
    return f"{float(cell):.15g}" if isinstance(cell, NUMERIC_TYPES) and cell == cell else None


def is_date(cell: Any, numbers: bool = False) -> bool:
    """Whether the cell is spelt like a date; with `numbers`, also a year, yyyymm or an Excel serial."""
    if isinstance(cell, DATE_TYPES):
        return True
    if (text := _number_text(cell)) is not None:
        if re.fullmatch(r"(1[89]|2[01])\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\.0+)?", text):
            return True
        return numbers and (1500 <= float(text) < 80_000 or 150_001 <= float(text) < 220_000 or len(text) == 8)
    return isinstance(cell, str) and _parse_text(cell) is not None


def _year_fractions(texts: list[str]) -> list[_Parts]:
    """1999.25 is a second quarter, 1999.10 as text an October, and 1999.1 to 1999.4 are quarters."""
    years = [int(text.partition(".")[0]) for text in texts]
    tails = [text.partition(".")[2] for text in texts]
    shares = np.array([float(f"0.{tail}") for tail in tails])
    distinct = set(tails)
    if not shares.any():
        months = [1] * len(texts)
    elif "4" in distinct and distinct <= {"1", "2", "3", "4"} and len(set(years)) > 1:
        months = [3 * int(tail) - 2 for tail in tails]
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
        twelfths = 12 * shares
        for shift in (0.0, 0.5):  # dated at the month's start, or at its middle
            if np.abs(twelfths - shift - np.round(twelfths - shift)).max() < 0.07:
                counts = 12 * np.array(years) + np.round(twelfths - shift).astype(int)
                return [_Parts(count // 12, count % 12 + 1, 1) for count in counts]
        position = int(np.argmax(np.abs(twelfths - np.round(twelfths))))
        raise CellError(position, f"'{texts[position]}' is not the start of a month or quarter. Use yyyy-mm-dd")
    return [_Parts(year, month, 1) for year, month in zip(years, months, strict=True)]


def _from_number(text: str) -> _Parts | None:
    value = float(text)
    if value == int(value) and 15_000_101 <= value < 22_000_000:
        return _Parts(int(value) // 10_000, int(value) // 100 % 100, int(value) % 100)
    if value == int(value) and 150_001 <= value < 220_000:
        return _Parts(int(value) // 100, int(value) % 100, 1)
    if 61 <= value < 80_000:
        day = _EXCEL_EPOCH + dt.timedelta(days=int(value))
        return _Parts(day.year, day.month, day.day, round(86_400 * (value % 1), 2))
    return None


def _parts(cell: Any, number: str | None) -> _Parts | None:
    if isinstance(cell, DATE_TYPES):
        stamp = cell.start_time if isinstance(cell, pd.Period) else pd.Timestamp(cell)
        return _Parts(stamp.year, stamp.month, stamp.day, parse_time(stamp) or 0.0)
    if number is not None:
        return _from_number(number)
    return _parse_text(cell) if isinstance(cell, str) else None


def _settle_centuries(parts: list[_Parts]) -> None:
    """Two-digit years end in 2039 at the latest. Low and high ones together cross 2000 at their widest gap."""
    short = sorted({part.year for part in parts if part.year < 100})
    if len(short) == 100:
        raise CellError(0, "the two-digit years cover a whole century, so its start is open. Write four-digit years")
    gaps = [(high - low, high) for low, high in pairwise(short) if low < 40 and high - low > 1]
    if not short or short[-1] < 40:
        pivot = 100
    elif gaps and (short[0] < 10 or max(gaps)[0] > 10):
        pivot = max(gaps)[1]
    else:
        pivot = 0
    for part in parts:
        if part.year < 100:
            part.year += 1900 if part.year >= pivot else 2000


def _check_year_is_last(parts: list[_Parts], cells: np.ndarray) -> None:
    """Refuse 20-01-13, 20-01-14 and the like, which run more evenly with the year first."""
    if len(parts) < 2 or not all(part.mark and part.year < 100 for part in parts):
        return
    try:
        days = np.array([dt.date(2000 + part.month, part.day, part.year).toordinal() for part in parts])
    except ValueError:
        return
    steps, years = np.diff(days), [part.year for part in parts]
    if ((steps >= 0).all() or (steps <= 0).all()) and np.ptp(days) < 365 * (max(years) - min(years)):
        cause = "may have the year first or last. Write four-digit years or, if the year is last, set `dayfirst`"
        raise CellError(0, f"'{cells[0]}' {cause}")


def _settle_quarters(parts: list[_Parts], cells: np.ndarray) -> None:
    """1990:1 to 1990:4 and then 1991:1 count quarters, not months."""
    numbered = all(isinstance(cell, str) and re.fullmatch(r"\d{4}(:0?|[-/])[1-4]", cell) for cell in cells)
    if numbered and any(part.month == 4 for part in parts) and len({part.year for part in parts}) > 1:
        for part in parts:
            part.month = 3 * part.month - 2


def proven_dayfirst(texts: Iterable[str]) -> bool | None:
    """What the dates with a number above 12 say, if there are some and they agree."""
    parts = [part for part in map(_parse_text, texts) if part and part.mark]
    day_first, month_first = any(part.month > 12 for part in parts), any(part.day > 12 for part in parts)
    return None if day_first == month_first else day_first


def _is_day_first(parts: list[_Parts], cells: np.ndarray) -> bool:
    open_parts = [(position, part) for position, part in enumerate(parts) if part.mark]
    day_first = next((position for position, part in open_parts if part.month > 12), None)
    month_first = next((position for position, part in open_parts if part.day > 12), None)
    if day_first is not None and month_first is not None:
        raise CellError(
            max(day_first, month_first),
            f"'{cells[day_first]}' has the day first and '{cells[month_first]}' the month. Write all dates one way",
        )
    if day_first is not None or month_first is not None:
        return day_first is not None
    doubtful = [position for position, part in open_parts if part.month != part.day]
    if not doubtful or all(part.mark == "." for _, part in open_parts):
        return True
    firsts, seconds = {part.month for _, part in open_parts}, {part.day for _, part in open_parts}
    if len({part.year for _, part in open_parts}) > 1 and {1} in (firsts, seconds) and len(firsts | seconds) > 1:
        return firsts == {1}  # months or quarters, each dated at its first day
    raise CellError(
        doubtful[0], f"'{cells[doubtful[0]]}' may have the day or the month first. Set `dayfirst` to true or false"
    )


def parse_dates(cells: np.ndarray, dayfirst: bool | None = None) -> pd.DatetimeIndex:
    """A column of cells that must all be dates."""
    numbers = [_number_text(cell) for cell in cells]
    if len(cells) and all(text is not None and 1500 <= float(text) < 2200 for text in numbers):
        parts = _year_fractions([text or "" for text in numbers])
    else:
        parts = []
        for position, (cell, number) in enumerate(zip(cells, numbers, strict=True)):
            if cell is None:
                raise CellError(position, "the date is missing. Fill it in, or remove the row")
            lone_year = number is not None and 1500 <= float(number) < 2200 and not all(numbers)
            if lone_year or (part := _parts(cell, number)) is None:
                raise CellError(
                    position, f"'{cell}' is not a date like the others. Correct it; yyyy-mm-dd always works"
                )
            parts.append(part)
        _settle_quarters(parts, cells)
    if dayfirst is None:
        _check_year_is_last(parts, cells)
    _settle_centuries(parts)
    swap = any(part.mark for part in parts) and (_is_day_first(parts, cells) if dayfirst is None else dayfirst)
    stamps = []
    for position, part in enumerate(parts):
        month, day = (part.day, part.month) if swap and part.mark else (part.month, part.day)
        try:
            stamps.append(dt.datetime(part.year, month, day) + dt.timedelta(seconds=part.seconds))
        except ValueError:
            raise CellError(position, f"'{cells[position]}' is not a day of the calendar. Correct it") from None
    return pd.DatetimeIndex(stamps, name="date").as_unit("us")
