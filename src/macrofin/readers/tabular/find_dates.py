"""Step 2: which row heads a sheet of time series, and which columns hold its dates."""

import logging
import re
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

import numpy as np

from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date, may_be_date
from macrofin.readers.tabular.cell_numbers import is_formula_error, is_missing, is_number, parse_number
from macrofin.readers.tabular.cell_periods import is_named_period
from macrofin.readers.tabular.find_region import count_filled
from macrofin.readers.tabular.headings import HEADER_SEARCH_ROWS, name_key, spellings
from macrofin.readers.tabular.open_file import Sheet

log = logging.getLogger(__name__)

# In order of preference.
DATE_NAMES = (
    *("date", "dates", "observation_date", "sasdate", "datum", "fecha", "日期", "trade_date", "datetime", "timestamp"),
    *("time period", "period", "time", "obs", "month", "quarter", "day", "year"),
)
_ALSO_SETTINGS = DATE_NAMES[DATE_NAMES.index("time period") :]
QUARTER_NAMES = ("quarter", "qtr", "quartal")
PERIOD_NAMES = ("period", "periode", "timeperiod")
_NEXT_DATES = re.compile(r"(dates?|datum|fecha|observationdate)\.?\d*|(unnamed:\d+)?")
CLOCK_NAMES = ("time", "zeit", "uhrzeit")
_YEAR_NAMES = ("year", "jahr", "var1")
_MONTH_NAMES = ("month", "monat", "var2")
_DAY_NAMES = ("day", "tag", "var3")
_TIME_KEYS = set(map(name_key, (*DATE_NAMES, *QUARTER_NAMES, *_YEAR_NAMES, *_MONTH_NAMES, *CLOCK_NAMES)))
_HEAD_ROWS = 2000  # within which the data must start
_SAMPLE_ROWS = 400
_SAMPLE_CELLS = 40
NO_HEADER = -1


class SplitDate(NamedTuple):
    """The columns of a date that is written in parts."""

    year: int
    period: int  # the month or the quarter
    day: int | None


class DateColumns(NamedTuple):
    """The header row, with either its columns of whole dates or the parts of one."""

    header: int
    whole: list[int]
    split: SplitDate | None = None
    counted: bool = False  # the dates are numbers that look like none, such as Unix times


def mostly(cells: np.ndarray, test: Callable[[Any], bool], titles: int = 3) -> bool:
    """Whether most of the first filled cells pass the test.

    A few `titles` above and any notes below do not count against the column; numbers below do.
    """
    filled = [cell for cell in cells[:_SAMPLE_ROWS] if not is_missing(cell)]
    filled = filled[:_SAMPLE_CELLS]
    hits = [index for index, cell in enumerate(filled) if test(cell)]
    if not hits or (len(hits) == 1 and len(filled) > 4):
        return False
    start = min(hits[0], titles)
    end = hits[-1] + 1
    numbers_below = sum(map(is_number, filled[end:]))
    return 2 * len(hits) > end - start + numbers_below


def is_date_named(source: Source) -> bool:
    """Whether the user has said which column holds the dates."""
    return len(spellings(source, "date", DATE_NAMES)) == 1


def _has_header_below(cells: np.ndarray, names: list[str]) -> bool:
    """Whether another date heading comes before the first date, as "Date" does under Bloomberg's "Period | D"."""
    keys = set(map(name_key, names))
    for cell in cells:
        if may_be_date(cell):
            return False
        if name_key(cell) in keys:
            return True
    return False


def _is_upper_heading(below: np.ndarray, column: int, key: str) -> bool:
    """Whether the same heading comes lower down and further left, as "Date" does beside "Date" over "Fraction"."""
    for row, cells in enumerate(below[:HEADER_SEARCH_ROWS]):
        if may_be_date(cells[column]):
            return False
        for left in range(column):
            if name_key(cells[left]) == key and mostly(below[row + 1 :, left], may_be_date):
                return True
    return False


def may_head_dates(heading: Any) -> bool:
    """Whether the cells under such a heading decide if they are values, or dates or times."""
    key = name_key(heading)
    return bool(_NEXT_DATES.fullmatch(key)) or key in _TIME_KEYS


def _first_column(keys: list[str], names: Collection[str]) -> int | None:
    for column, key in enumerate(keys):
        if key in names:
            return column
    return None


def _split_date(keys: list[str], below: np.ndarray) -> SplitDate | None:
    """The columns for the year, the month or quarter, and the day, if a row with these headings has them."""
    year = _first_column(keys, _YEAR_NAMES)
    period = _first_column(keys, _MONTH_NAMES)
    if period is None:
        period = _first_column(keys, QUARTER_NAMES)
    if year is None:
        return None
    if period is None:
        period = _first_column(keys, PERIOD_NAMES)
        if period is None or not mostly(below[:, period], is_named_period):
            return None
    if not mostly(below[:, year], may_be_date) or mostly(below[:, period], may_be_date):
        return None
    return SplitDate(year, period, _first_column(keys, _DAY_NAMES))


def named_dates(source: Source, sheet: Sheet) -> DateColumns | None:
    """Dates found by their headings."""
    names = spellings(source, "date", DATE_NAMES)
    for row, cells in enumerate(sheet.cells[:HEADER_SEARCH_ROWS]):
        keys = [name_key(cell) for cell in cells]
        below = sheet.cells[row + 1 :]
        split = None if is_date_named(source) else _split_date(keys, below)
        if split and split.day is not None:  # cannot be misread, unlike a date column beside them
            return DateColumns(row, [], split)
        for name in names:
            if split and name in ("month", "quarter", "year"):
                return DateColumns(row, [], split)
            wanted_key = name_key(name)
            columns = [column for column, key in enumerate(keys) if key == wanted_key]
            columns = [column for column in columns if mostly(below[:, column], may_be_date)]
            if columns and name in _ALSO_SETTINGS and _has_header_below(below[:, columns[0]], names):
                continue
            if columns and _is_upper_heading(below, columns[0], wanted_key):
                continue
            # "Date | 2024-01-31" in a title block is a fact about the file, not a header.
            if columns and not any(map(is_date, cells)):
                return DateColumns(row, columns)
    return None


def counts_time(cells: np.ndarray) -> bool:
    """Whether bare numbers move one way in small steps, as years and Excel serials do."""
    candidates = []
    for cell in cells[:_SAMPLE_ROWS]:
        if may_be_date(cell):
            candidates.append(cell)
        elif len(candidates) > 2 and not is_number(cell):  # another table may follow
            break
    values = np.array([parse_number(str(cell), ".") or np.nan for cell in candidates])
    steps = np.diff(values)
    regular = (values < 2200).all() or (values == np.round(values)).all()
    one_way = (steps >= 0).all() or (steps <= 0).all()
    return bool(len(values) > 2 and regular and one_way and np.abs(steps).max() <= 366)


def _has_lost_date(date: Any, values: np.ndarray) -> bool:
    """Whether a row above the first date is data too. Whole numbers alone may be headings, such as tenors."""
    numbers = np.array([parse_number(str(cell), ".") for cell in values if is_number(cell)], dtype=float)
    if is_formula_error(date):
        return len(numbers) > 0
    like_tenors = len(numbers) > 1 and (np.diff(numbers) > 0).all()
    has_fractions = bool((numbers % 1).any())
    return has_fractions and (is_number(date) or (date is None and not like_tenors))


def _first_data_row(dates: np.ndarray, values: np.ndarray, test: Callable[[Any], bool]) -> int:
    """The start of the first run of dates that has a number beside it."""
    dated = [row for row, cell in enumerate(dates) if test(cell)]
    first = dated[0]
    for row in dated:
        if any(map(is_number, values[row])):
            first = row
            break
    while first - 1 in dated or (first and _has_lost_date(dates[first - 1], values[first - 1])):
        first -= 1
    return first


def _header_row(captions: np.ndarray, values: np.ndarray, series: int) -> int:
    """Which of the rows above the data names the so many `series`. `captions` are their cells in the date column."""
    counts = [count_filled(cells) for cells in values]
    candidates = [row for row, count in enumerate(counts) if count and (2 * count > max(counts) or count == series > 1)]
    # Datastream labels the rows of its header; the last one, CURRENCY, names no series.
    by_caption = {name_key(captions[row]): row for row in candidates}
    for caption in ("code", "name"):
        if caption in by_caption:
            return by_caption[caption]
    for row in reversed(candidates):
        if not any(is_number(cell) or is_date(cell) for cell in values[row]):
            return row
    return max(candidates, default=NO_HEADER)


def _unnamed_dates(sheet: Sheet) -> DateColumns | None:
    """Dates found by the look of their cells."""
    filled = [column for column in range(sheet.width) if count_filled(sheet.cells[:_SAMPLE_ROWS, column])]
    if not filled:
        return None
    leftmost = filled[0]
    test: Callable[[Any], bool] = is_date
    columns = []
    for column in filled:
        titles = 12 if column == leftmost else 3
        if mostly(sheet.cells[:, column], is_date, titles):
            columns.append(column)
    if not columns:
        cells = sheet.cells[:, leftmost]
        if not (mostly(cells, may_be_date) and counts_time(cells)):
            return None
        columns = [leftmost]
        test = may_be_date
    others = [column for column in filled if column not in columns]
    dates = sheet.cells[:_HEAD_ROWS, columns[0]]
    values = sheet.cells[:_HEAD_ROWS, others]
    first = _first_data_row(dates, values, test)
    return DateColumns(_header_row(dates[:first], values[:first], count_filled(values[first])), columns)


def _has_data_above(sheet: Sheet, found: DateColumns) -> bool:
    """Whether the headings are those of a second table, under one whose dates have no heading."""
    column = found.split.year if found.split else found.whole[0]
    dated = [cells for cells in sheet.cells[: found.header] if may_be_date(cells[column])]
    return sum(any(map(is_number, np.delete(cells, column))) for cells in dated) > 1


def find_date_columns(source: Source, sheet: Sheet) -> DateColumns | None:
    """By their headings or else, unless the user has named one, by their cells."""
    found = named_dates(source, sheet)
    if not is_date_named(source) and (found is None or _has_data_above(sheet, found)):
        return _unnamed_dates(sheet) or found
    return found


def further_dates(sheet: Sheet, header: int, known: list[int]) -> list[int]:
    """Date columns of further blocks: those headed Date.1, Datum or not at all, and those of a failed request."""
    first = known[0]
    found = []
    for column in range(first + 1, sheet.width - 1):
        if column in known:
            continue
        key = name_key(sheet.cells[header, column])
        cells = sheet.cells[header + 1 :, column]
        has_heading = key and ":" not in key  # pandas writes "Unnamed: 2" for none
        if _NEXT_DATES.fullmatch(key) and mostly(cells, may_be_date if has_heading else is_date):
            found.append(column)
        elif key and key == name_key(sheet.cells[header, first]) and all(map(is_missing, cells)):
            log.warning("%s: this block has no data", sheet.place(header, column + 1))
            found.append(column)
    return found
