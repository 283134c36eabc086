"""Whether a cell is spelt like a date or a time, and what it says by itself."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macrofin.readers.tabular.cell_numbers import NUMERIC_TYPES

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


def _month_numbers() -> dict[str, int]:
    numbers = {}
    for number, names in enumerate(_MONTH_NAMES, 1):
        english_abbreviation = names[:3]
        for name in (english_abbreviation, *names.split()):
            numbers[name] = number
    return numbers


MONTHS = _month_numbers()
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
_TIME = re.compile(rf"(?:t|,? +){_CLOCK}\s*(?:z|utc|gmt|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?$")
_COMPACT_STAMP = re.compile(r"^(\d{8})[ t_](\d\d)(\d\d)(?:(\d\d)(\d{3})?)?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_PLAIN_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_YYYYMMDD = re.compile(r"(1[89]|2[01])\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\.0+)?")
_OFFSET = re.compile(r":\d\d(?:[.,]\d+)? ?(?:z|utc|gmt|(?:utc|gmt)?(?P<sign>[-+])(?P<hours>\d\d):?(?P<minutes>\d\d)?)$")
DATE_TYPES = (dt.date, np.datetime64, pd.Period)


@dataclass
class DateParts:
    """A date as it is written: the year may lack its century."""

    year: int
    month: int
    day: int
    seconds: float = 0.0
    mark: str | None = None  # set when month and day may have to change places
    months: int = 0  # the length of the period that is named; 0 for a day


def _seconds(hour: str, minute: str, second: str | None, half: str | None) -> float | None:
    hours = int(hour)
    if half:
        hours %= 12
        if half.startswith("p"):
            hours += 12
    minutes = int(minute)
    seconds = float((second or "0").replace(",", "."))
    if hours > 24 or minutes >= 60 or seconds >= 61:
        return None
    return 3600 * hours + 60 * minutes + seconds


def parse_time(cell: Any) -> float | None:
    """A time of day in seconds, or None."""
    if isinstance(cell, dt.time | dt.datetime):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
    if isinstance(cell, dt.timedelta):
        return cell.total_seconds()
    if not isinstance(cell, str):
        return None
    clock = re.fullmatch(_CLOCK, cell.strip().lower())
    return _seconds(*clock.groups()) if clock else None


def parse_clock(cell: Any) -> float | None:
    """As `parse_time`, for a column known to hold times: also 0830, 083000 and a spreadsheet's share of a day."""
    if isinstance(cell, str):
        digits = re.fullmatch(r"(\d\d)(\d\d)(\d\d)?", cell.strip())
        if digits:
            hour, minute, second = digits.groups()
            return _seconds(hour, minute, second, None)
    if isinstance(cell, float) and 0 <= cell < 1:
        return round(86_400 * cell, 3)
    return parse_time(cell)


def utc_offset(text: str) -> int | None:
    """The seconds by which a stamp says that it is ahead of UTC, if it says so."""
    found = _OFFSET.search(text.strip().lower())
    if not found:
        return None
    seconds = 3600 * int(found["hours"] or 0) + 60 * int(found["minutes"] or 0)
    return -seconds if found["sign"] == "-" else seconds


def first_month(quarter: int) -> int:
    return 3 * quarter - 2


def _month(found: dict[str, str]) -> int | None:
    """From the groups of one of the patterns. None for a word that names no month."""
    if "name" in found:
        return MONTHS.get(found["name"])
    if "month" in found:
        return int(found["month"])
    if "roman" in found:
        return first_month(_ROMAN[found["roman"]])
    return first_month(int(found["quarter"]))


def _length(found: dict[str, str]) -> int:
    if found.get("day"):
        return 0
    return 3 if "quarter" in found or "roman" in found else 1


def parts_of_text(text: str) -> DateParts | None:
    """None if the text is not spelt like a date."""
    text = _WEEKDAY.sub("", " ".join(text.lower().lstrip("'").split()))
    compact = _COMPACT_STAMP.match(text)
    if compact:
        day, hour, minute, second, milliseconds = compact.groups("0")
        text = f"{day} {hour}:{minute}:{second:0>2}.{milliseconds}"
    seconds: float | None = 0.0
    clock = _TIME.search(text) if ":" in text else None
    if clock:
        text = text[: clock.start()]
        seconds = _seconds(*clock.groups())
    if seconds is None:
        return None
    for pattern in _PATTERNS:
        match = pattern.fullmatch(text)
        if not match:
            continue
        found = match.groupdict()
        if "mark" in found:
            return DateParts(int(found["year"]), int(found["first"]), int(found["second"]), seconds, found["mark"])
        month = _month(found)
        if month is not None:
            return DateParts(int(found["year"]), month, int(found.get("day") or 1), seconds, months=_length(found))
    return None


def number_text(cell: Any) -> str | None:
    """The digits of a bare number, with a decimal point. None for any other cell."""
    if isinstance(cell, str):
        return cell.replace(",", ".") if _PLAIN_NUMBER.fullmatch(cell) else None
    if isinstance(cell, NUMERIC_TYPES) and cell == cell:  # NaN differs from itself
        return f"{float(cell):.15g}"
    return None


def is_date(cell: Any, numbers: bool = False) -> bool:
    """Whether the cell is spelt like a date; with `numbers`, also a year, yyyymm or an Excel serial."""
    if isinstance(cell, DATE_TYPES):
        return True
    text = number_text(cell)
    if text is None:
        return isinstance(cell, str) and parts_of_text(cell) is not None
    if _YYYYMMDD.fullmatch(text):
        return True
    if not numbers:
        return False
    is_year_or_serial = 1500 <= float(text) < 80_000
    is_yyyymm = 150_001 <= float(text) < 220_000
    return is_year_or_serial or is_yyyymm or len(text) == len("yyyymmdd")


def may_be_date(cell: Any) -> bool:
    """True also for the bare numbers that can stand for a date."""
    return is_date(cell, numbers=True)


def period_months(cell: Any) -> int | None:
    """The length of the period that a cell names: 12, 3 or 1, and 0 for a day. None if it cannot be a date."""
    if not may_be_date(cell):
        return None
    text = number_text(cell)
    if text is None:
        parts = parts_of_text(cell) if isinstance(cell, str) else None
        return parts.months if parts else 0
    if 1500 <= float(text) < 2200:
        return 12
    return 1 if 150_001 <= float(text) < 220_000 else 0


def unix_unit(number: float) -> int | None:
    """The counts in a second, if the number can be a Unix time from 1973 to 2096."""
    for unit in (1, 10**3, 10**6, 10**9):
        if 1e8 <= number / unit < 4e9:
            return unit
    return None
