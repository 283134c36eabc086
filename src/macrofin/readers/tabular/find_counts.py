"""Step 2: a date column whose numbers look like no dates, such as Unix times and Stata's counts of months."""

import re
from itertools import takewhile
from typing import Any

import numpy as np

from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import may_be_date, number_text, unix_unit
from macrofin.readers.tabular.cell_numbers import is_number, parse_number
from macrofin.readers.tabular.find_dates import NO_HEADER, DateColumns, find_date_columns, is_date_named, mostly
from macrofin.readers.tabular.headings import HEADER_SEARCH_ROWS, name_key, spellings
from macrofin.readers.tabular.open_file import Sheet

_STATA_HEADING = re.compile(r"[dmq]?date[dmq]?|ym|y+q|tm|tq|month|quarter|time")
_UNIX_HEADING = re.compile(r"time|date|unix|epoch|^ts?$")
_SAMPLE_ROWS = 400


def _is_unix_time(cell: Any) -> bool:
    text = number_text(cell)
    return text is not None and unix_unit(float(text)) is not None


def _holds_counts(source: Source, key: str, cells: np.ndarray) -> bool:
    """Whether the heading and the numbers under it suggest a count of time that `may_be_date` does not know."""
    if is_date_named(source):
        return key == name_key(spellings(source, "date")[0]) and mostly(cells, is_number)
    if _UNIX_HEADING.search(key) and mostly(cells, _is_unix_time):
        return True
    if not _STATA_HEADING.fullmatch(key) or not mostly(cells, is_number):
        return False
    return bool(source.date_numbers) or _steps_evenly(cells)


def _steps_evenly(cells: np.ndarray) -> bool:
    """Whether whole numbers too large for months of the year mostly move by small steps, or by whole hours."""
    numbers = np.array([parse_number(str(cell), ".") for cell in cells[:_SAMPLE_ROWS]], dtype=float)
    numbers = numbers[~np.isnan(numbers)]
    if len(numbers) < 2 or np.median(numbers % 1) or np.abs(numbers).max() <= 12:
        return False
    steps = np.abs(np.diff(numbers))
    return bool(np.median(steps) <= 366 or np.median(steps % 3600) == 0)


def _counted_dates(source: Source, sheet: Sheet) -> DateColumns | None:
    for row, cells in enumerate(sheet.cells[:HEADER_SEARCH_ROWS]):
        if any(map(_is_unix_time, cells)):
            break
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and _holds_counts(source, name_key(cell), sheet.cells[row + 1 :, column]):
                return DateColumns(row, [column], counted=True)
    first = sheet.cells[:_SAMPLE_ROWS, :1].ravel()
    if is_date_named(source) or len(first) < 3 or not all(map(_is_unix_time, first[1:])):
        return None
    # Without a heading to say so, only whole minutes show that such numbers are times.
    if any(float(number_text(cell) or 1) % 60 for cell in first[1:]):
        return None
    return DateColumns(NO_HEADER if _is_unix_time(first[0]) else 0, [0], counted=True)


def find_any_dates(source: Source, sheet: Sheet) -> DateColumns | None:
    """Counts are sought where there are no other dates, or where many numbers stand above the first of them."""
    found = find_date_columns(source, sheet)
    if found is None:
        return _counted_dates(source, sheet)
    if found.split:
        return found
    above = takewhile(lambda cell: not may_be_date(cell), sheet.cells[:, found.whole[0]])
    if sum(map(is_number, above)) < 3:
        return found
    return _counted_dates(source, sheet) or found
