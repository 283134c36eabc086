"""What a cell in a column of months or quarters says, where the year has a column of its own."""

import re
from typing import Any

from macrofin.readers.tabular.cell_dates import MONTHS

WHOLE_YEAR = re.compile(r"m13|q0?5|s0?3|a0?1|annual( average| avg\.?)?|year", re.IGNORECASE)
_NUMBERED = re.compile(r"(?P<kind>m|q|qtr|quarter|s|h|half)? ?(?P<number>\d\d?)")
_ORDINAL = re.compile(r"(?P<number>\d)(?:st|nd|rd|th)? ?(?P<kind>q|qtr|quarter|half)")
_ROMAN = {"i": "q1", "ii": "q2", "iii": "q3", "iv": "q4"}
_MONTHS_IN = {"m": 1, "q": 3, "s": 6, "h": 6}  # by the first letter of the kind of period


def period_start(text: str, quarters: bool = False) -> int | None:
    """The first month of "March", "M03", "Q02", "2nd half" and the like. A bare number counts months or `quarters`."""
    text = text.lower().removesuffix(".")
    text = _ROMAN.get(text, text)
    if text in MONTHS:
        return MONTHS[text]
    if WHOLE_YEAR.fullmatch(text):
        return 1
    found = _NUMBERED.fullmatch(text) or _ORDINAL.fullmatch(text)
    if not found:
        return None
    kind = found["kind"] or ("q" if quarters else "m")
    month = _MONTHS_IN[kind[0]] * (int(found["number"]) - 1) + 1
    return month if 1 <= month <= 12 else None


def is_named_period(cell: Any) -> bool:
    """False for a bare number, which does not say what it counts."""
    return isinstance(cell, str) and not cell.isdigit() and period_start(cell) is not None


def period_heading(year: str, period: str) -> str:
    """A year and a named period as one cell that still shows the period's length."""
    month = period_start(period) or 1
    if WHOLE_YEAR.fullmatch(period):
        return year
    if period.lower().removesuffix(".") in MONTHS or period.lower().startswith("m"):
        return f"{year}M{month}"
    return f"{year}Q{(month + 2) // 3}"
