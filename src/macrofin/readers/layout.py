"""Where the dates, headings and values are in a sheet of time series."""

import logging
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.dates import is_date, parse_time
from macrofin.readers.numbers import is_missing, is_number, parse_number
from macrofin.readers.sheets import Sheet
from macrofin.readers.source import Source
from macrofin.readers.table import (
    HEADER_SEARCH_ROWS,
    Table,
    check_finished,
    check_no_spill,
    label,
    name_key,
    spellings,
    without_footer,
)

log = logging.getLogger(__name__)

# In order of preference.
DATE_NAMES = (
    *("date", "dates", "observation_date", "sasdate", "datum", "fecha", "日期", "trade_date", "datetime", "timestamp"),
    *("time period", "period", "time", "obs", "month", "quarter", "day", "year"),
)
_ALSO_SETTINGS = DATE_NAMES[DATE_NAMES.index("time period") :]
QUARTER_NAMES = ("quarter", "qtr", "quartal")
_NEXT_DATES = re.compile(r"(dates?|datum|fecha|observationdate)\.?\d*|(unnamed:\d+)?")
_YEAR_NAMES, _MONTH_NAMES, _DAY_NAMES = ("year", "jahr", "var1"), ("month", "monat", "var2"), ("day", "tag", "var3")


@dataclass(frozen=True)
class Block:
    """One date column and the columns that belong to it."""

    table: Table
    dates: pd.DatetimeIndex
    date_heading: str
    columns: list[int]


def _mostly(cells: np.ndarray, test: Any, titles: int = 3) -> bool:
    filled = [cell for cell in cells[:400] if not is_missing(cell)][:40]
    hits = [index for index, cell in enumerate(filled) if test(cell)]
    if not hits or (len(hits) == 1 and len(filled) > 4):
        return False
    # A few titles above and any notes below do not count against the column; numbers below do.
    return 2 * len(hits) > hits[-1] + 1 - min(hits[0], titles) + sum(map(is_number, filled[hits[-1] + 1 :]))


def _any_date(cell: Any) -> bool:
    return is_date(cell, numbers=True)


def _has_header_below(cells: np.ndarray, names: list[str]) -> bool:
    """Whether another date heading comes before the first date, as "Date" does under Bloomberg's "Period | D"."""
    keys = set(map(name_key, names))
    return any(name_key(cell) in keys for cell in takewhile(lambda cell: not _any_date(cell), cells))


def _named_dates(source: Source, sheet: Sheet) -> tuple[int, list[int], list[int]] | None:
    """The header row, with either its date columns or its year, month or quarter, and day columns."""
    names = spellings(source, "date", DATE_NAMES)
    for row, cells in enumerate(sheet.cells[:HEADER_SEARCH_ROWS]):
        keys = [name_key(cell) for cell in cells]
        year, period, day = (
            next((column for column, key in enumerate(keys) if key in options), None)
            for options in (_YEAR_NAMES, (*_MONTH_NAMES, *QUARTER_NAMES), _DAY_NAMES)
        )
        period = next((column for column, key in enumerate(keys) if key in _MONTH_NAMES), period)
        split = [column for column in (year, period, day) if column is not None]
        has_parts = len(names) > 1 and year is not None and period is not None
        has_parts = has_parts and _mostly(sheet.cells[row + 1 :, year], _any_date)
        has_parts = has_parts and not _mostly(sheet.cells[row + 1 :, period], _any_date)
        if has_parts and day is not None:  # cannot be misread, unlike a date column beside them
            return row, [], split
        for name in names:
            if has_parts and name in ("month", "quarter", "year"):
                return row, [], split
            columns = [column for column, key in enumerate(keys) if key == name_key(name)]
            columns = [column for column in columns if _mostly(sheet.cells[row + 1 :, column], _any_date)]
            if columns and name in _ALSO_SETTINGS and _has_header_below(sheet.cells[row + 1 :, columns[0]], names):
                continue
            # "Date | 2024-01-31" in a title block is a fact about the file, not a header.
            if columns and not any(is_date(cell) for cell in cells):
                return row, columns, []
    return None


def _counts_time(cells: np.ndarray) -> bool:
    """Whether bare numbers move one way in small steps, as years and Excel serials do."""
    values = np.array([parse_number(str(cell), ".") or np.nan for cell in cells[:400] if _any_date(cell)])
    steps = np.diff(values)
    regular = (values < 2200).all() or (values == np.round(values)).all()
    one_way = (steps >= 0).all() or (steps <= 0).all()
    return bool(len(values) > 2 and regular and one_way and np.abs(steps).max() <= 366)


def _unnamed_dates(sheet: Sheet) -> tuple[int, list[int], list[int]] | None:
    """As `_named_dates`, from the look of the cells. The header row is −1 if there is none."""
    filled = [c for c in range(sheet.cells.shape[1]) if any(cell is not None for cell in sheet.cells[:400, c])]
    test: Callable[[Any], bool]
    columns, test = [c for c in filled if _mostly(sheet.cells[:, c], is_date, 12 if c == filled[0] else 3)], is_date
    if (
        not columns
        and filled
        and _mostly(sheet.cells[:, filled[0]], _any_date)
        and _counts_time(sheet.cells[:, filled[0]])
    ):
        columns, test = filled[:1], _any_date
    if not columns:
        return None
    others = [column for column in filled if column not in columns]
    dated = [row for row, cell in enumerate(sheet.cells[:2000, columns[0]]) if test(cell)]
    first = next((row for row in dated if any(is_number(cell) for cell in sheet.cells[row, others])), dated[0])
    while first - 1 in dated:
        first -= 1
    counts = [sum(cell is not None for cell in sheet.cells[row, others]) for row in range(first)]
    headers = [row for row, count in enumerate(counts) if count and 2 * count > max(counts)]
    worded = [row for row in headers if not any(is_number(c) or is_date(c) for c in sheet.cells[row, others])]
    # Datastream labels the rows of its header; the last one, CURRENCY, names no series.
    captions = {name_key(sheet.cells[row, columns[0]]): row for row in headers}
    labelled = [captions[key] for key in ("name", "code") if key in captions]
    return (labelled or worded or headers or [-1])[-1], columns, []


def _further_dates(sheet: Sheet, header: int, known: list[int]) -> list[int]:
    """Date columns of further blocks: those headed Date.1, Datum or not at all, and those of a failed request."""
    found = []
    for column in range(known[0] + 1, sheet.cells.shape[1] - 1):
        key, cells = name_key(sheet.cells[header, column]), sheet.cells[header + 1 :, column]
        if column in known:
            continue
        if _NEXT_DATES.fullmatch(key) and _mostly(cells, _any_date if key and ":" not in key else is_date):
            found.append(column)
        elif key and key == name_key(sheet.cells[header, known[0]]) and all(map(is_missing, cells)):
            log.warning("%s: this block has no data", sheet.place(header, column + 1))
            found.append(column)
    return found


def check_one_calendar(block: Block, wanted: Iterable[int]) -> None:
    """Other dates between two series may start a block of their own, or be a fact about each row, as a vintage is."""
    table, last = block.table, max(wanted)
    if table.source.date:
        return
    for column in block.columns[1:]:
        cells = table.cells(column)
        filled = np.array([not is_missing(cell) for cell in cells])
        if column >= last or not _mostly(cells, is_date) or len(set(cells[filled])) < filled.sum():
            continue
        if not table.keep(filled).dates(column).equals(block.dates[filled]):
            raise InputError(
                f"{table.sheet.place(column=table.names[column])}: these dates differ from the first column's. If they "
                f"date the series to their right, head them 'Date'. If not, set `date: {block.date_heading}`."
            )


def _headings(sheet: Sheet, header: int, groups: list[list[int]], starts: list[int]) -> dict[int, str]:
    """Names of the value columns. Where they are missing or repeat (PX_LAST), the rows above name the series."""
    columns = [column for group in groups for column in group]
    names = {column: label(sheet.cells[header, column]) if header >= 0 else "" for column in columns}
    for column in columns:  # Datastream's column for a code that it does not know
        if any(label(cell).startswith("$$ER") for cell in sheet.cells[header + 1 : header + 5, column]):
            names[column] = f"#ERROR {column + 1}"
    given = [name for name in names.values() if name]
    if len(set(given)) == len(given) and 2 * len(given) > len(columns):
        return names
    if (
        header > 0
        and columns
        and not any(names.values())
        and all(sheet.cells[header - 1, c] is not None for c in columns)
    ):
        return _headings(sheet, header - 1, groups, starts)  # pandas writes the date's heading on a row of its own
    for row in range(header - 1, max(header - 13, -1), -1):
        above = {}
        for start, group in zip(starts, groups, strict=True):
            carried = label(sheet.cells[row, start]) if len(groups) > 1 else ""
            for column in group:
                carried = above[column] = label(sheet.cells[row, column]) or carried
        one_field = len(set(names.values())) == 1
        joined = {c: above[c] if one_field else f"{above[c]} {names[c]}".strip() for c in columns}
        if all(above.values()) and len(set(joined.values())) == len(columns) and not any(map(is_date, above.values())):
            return joined
    return names


def _is_remark(text: str, set_apart: bool) -> bool:
    """Whether text in the date column is a note rather than a mistyped date."""
    if not re.search(r"[^\W\d]{3}", text):
        return False
    return not re.search(r"\d", text) or len(text.split()) > 4 or ":" in text or (set_apart and not text[0].isdigit())


def _check_same_table(sheet: Sheet, header: int, row: int, date_column: int, values: list[int]) -> None:
    """A header may be repeated among the data, but not with other names."""
    above, here = ([name_key(cell) for cell in sheet.cells[at, [date_column, *values]]] for at in (header, row))
    if here[0] == above[0] and here != above and all(here[1:]) and not any(map(is_number, sheet.cells[row, values])):
        raise InputError(f"{sheet.place(row)}: a second table starts here. Give it a sheet or a file of its own.")


def _dated_rows(sheet: Sheet, header: int, date_column: int, values: list[int]) -> np.ndarray:
    """The rows of data. Anything with a value that is not plainly a note stays, to be read or refused."""
    rows = np.arange(header + 1, len(sheet.cells))
    verdicts = {cell: _any_date(cell) for cell in set(sheet.cells[rows, date_column])}
    keep = np.array([verdicts[cell] for cell in sheet.cells[rows, date_column]], dtype=bool)
    first, last = np.flatnonzero(keep)[[0, -1]] if keep.any() else (-1, len(rows))
    for position in np.flatnonzero(~keep):
        cells, text = sheet.cells[rows[position]], label(sheet.cells[rows[position], date_column])
        has_values, inside = any(is_number(cell) for cell in cells[values]), first < position < last
        if inside and text and header >= 0:
            _check_same_table(sheet, header, rows[position], date_column, values)
        keep[position] = has_values and (inside or not _is_remark(text, bool(position > last + 1)))
        if header < 0 and position < first:
            keep[position] &= bool(text)
        if text and not keep[position]:
            log.info("%s: skipped '%s', which is not a date", sheet.place(rows[position]), text[:60])
    return rows[keep]


def find_blocks(source: Source, sheet: Sheet) -> list[Block]:
    """Empty if the sheet holds no dated table."""
    check_finished(sheet)
    found = _named_dates(source, sheet)
    if found is None and len(spellings(source, "date", DATE_NAMES)) > 1:
        found = _unnamed_dates(sheet)
    if found is None:
        return []
    header, date_columns, parts = found
    sheet = without_footer(sheet, header)
    if date_columns and header >= 0 and len(spellings(source, "date", DATE_NAMES)) > 1:
        date_columns = sorted(date_columns + _further_dates(sheet, header, date_columns))
    width = sheet.cells.shape[1]
    own = {column: label(sheet.cells[header, column]) if header >= 0 else "" for column in range(width)}
    # A second date column opens a block only where values lie between it and the one before.
    starts = [c for k, c in enumerate(date_columns) if k == 0 or c > date_columns[k - 1] + 1] or parts[:1]
    used = [
        column
        for column in range(width)
        if column not in (*date_columns, *parts)
        and not (parts and name_key(own[column]) == "date")
        and (own[column] or (column > starts[0] and any(map(is_number, sheet.cells[header + 1 :, column]))))
    ]
    edges = zip([0, *starts[1:]], [*starts[1:], width], strict=True)
    groups = [[column for column in used if low <= column < high] for low, high in edges]
    headings = _headings(sheet, header, groups, starts)
    blocks: list[Block] = []
    for start, group in zip(starts, groups, strict=True):
        if not group and blocks:
            continue
        table = Table(source, sheet, own | headings, _dated_rows(sheet, header, start, group))
        if len(starts) == 1 and any(table.names[column] for column in group):
            check_no_spill(table)
        table = table.filtered()
        if parts:
            quarters = name_key(own[parts[1]]) in QUARTER_NAMES
            dates = table.dates_from_parts(parts[0], parts[1], parts[2] if len(parts) > 2 else None, quarters)
        else:
            dates = table.dates(start)
        clocks = [c for c in group if name_key(own[c]) in ("time", "zeit", "uhrzeit")]
        if clocks and _mostly(table.cells(clocks[0]), lambda cell: parse_time(cell) is not None):
            dates = (dates + table.times(clocks[0])).rename("date")
        blocks.append(Block(table, dates, own[start], [column for column in group if column not in clocks]))
    return blocks
