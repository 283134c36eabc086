"""Step 2: the blocks of a sheet of time series, each with its rows, its dates and its named columns."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date, may_be_date, parse_time
from macrofin.readers.tabular.cell_numbers import is_number
from macrofin.readers.tabular.find_dates import (
    NO_HEADER,
    DateColumns,
    SplitDate,
    find_date_columns,
    further_dates,
    is_date_named,
    mostly,
)
from macrofin.readers.tabular.find_region import Region, check_no_spill, count_filled, without_footer
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.open_file import Sheet, check_finished

log = logging.getLogger(__name__)

_CLOCK_NAMES = ("time", "zeit", "uhrzeit")
_NAME_ROWS = 12  # above the header, in which a series may be named
_ERROR_ROWS = 4  # below the header, in which Datastream reports an unknown code
_Groups = dict[int, list[int]]  # the value columns of each block, by its date column


@dataclass(frozen=True)
class Layout:
    """Where one block has its dates and its values."""

    region: Region
    date_column: int  # that of the year, if the date is split
    split: SplitDate | None
    clock_column: int | None
    value_columns: list[int]


def _heading(sheet: Sheet, header: int, column: int) -> str:
    return "" if header == NO_HEADER else label(sheet.cells[header, column])


def _labels_carried_right(cells: np.ndarray, groups: _Groups) -> dict[int, str]:
    """The text of one row over each value column. An empty cell continues the one to its left in the block."""
    labels = {}
    for date_column, columns in groups.items():
        carried = label(cells[date_column]) if len(groups) > 1 else ""
        for column in columns:
            carried = label(cells[column]) or carried
            labels[column] = carried
    return labels


def _series_names(sheet: Sheet, header: int, groups: _Groups) -> dict[int, str]:
    """Names of the value columns. Where they are missing or repeat (PX_LAST), the rows above name the series."""
    columns = [column for group in groups.values() for column in group]
    names = {column: _heading(sheet, header, column) for column in columns}
    first_rows = sheet.cells[header + 1 : header + 1 + _ERROR_ROWS]
    for column in columns:
        if any(label(cell).startswith("$$ER") for cell in first_rows[:, column]):
            names[column] = f"#ERROR {column + 1}"
    given = [name for name in names.values() if name]
    if len(set(given)) == len(given) and 2 * len(given) > len(columns):
        return names
    if header > 0 and columns and not given and count_filled(sheet.cells[header - 1, columns]) == len(columns):
        return _series_names(sheet, header - 1, groups)  # pandas writes the date's heading on a row of its own
    one_field = len(set(names.values())) == 1
    for row in reversed(range(max(header - _NAME_ROWS, 0), header)):
        above = _labels_carried_right(sheet.cells[row], groups)
        joined = above
        if not one_field:
            joined = {column: f"{above[column]} {names[column]}".strip() for column in columns}
        all_differ = len(set(joined.values())) == len(columns)
        if all(above.values()) and all_differ and not any(map(is_date, above.values())):
            return joined
    return names


def _is_remark(text: str, set_apart: bool) -> bool:
    """Whether text in the date column is a note rather than a mistyped date."""
    has_word = re.search(r"[^\W\d]{3}", text)
    if not has_word:
        return False
    if not re.search(r"\d", text) or len(text.split()) > 4 or ":" in text:
        return True
    return set_apart and not text[0].isdigit()


def _check_same_table(sheet: Sheet, header: int, row: int, date_column: int, values: list[int]) -> None:
    """A header may be repeated among the data, but not with other names."""
    if name_key(sheet.cells[row, date_column]) != name_key(sheet.cells[header, date_column]):
        return
    above = [name_key(cell) for cell in sheet.cells[header, values]]
    here = [name_key(cell) for cell in sheet.cells[row, values]]
    if here != above and all(here) and not any(map(is_number, sheet.cells[row, values])):
        raise InputError(f"{sheet.place(row)}: a second table starts here. Give it a sheet or a file of its own.")


def _dated_rows(sheet: Sheet, header: int, date_column: int, values: list[int]) -> np.ndarray:
    """The rows of data. Anything with a value that is not plainly a note stays, to be read or refused."""
    rows = np.arange(header + 1, len(sheet.cells))
    dates = sheet.cells[rows, date_column]
    verdicts = {cell: may_be_date(cell) for cell in set(dates)}
    keep = np.array([verdicts[cell] for cell in dates], dtype=bool)
    dated = np.flatnonzero(keep)
    first = dated.min() if len(dated) else -1
    last = dated.max() if len(dated) else len(rows)
    for position in np.flatnonzero(~keep):
        row = rows[position]
        text = label(dates[position])
        inside = first < position < last
        if inside and text and header != NO_HEADER:
            _check_same_table(sheet, header, row, date_column, values)
        has_values = any(map(is_number, sheet.cells[row, values]))
        is_note = not inside and _is_remark(text, set_apart=bool(position > last + 1))
        is_heading = header == NO_HEADER and position < first and not text
        keep[position] = has_values and not is_note and not is_heading
        if text and not keep[position]:
            log.info("%s: skipped '%s', which is not a date", sheet.place(row), text[:60])
    return rows[keep]


def _groups(sheet: Sheet, dates: DateColumns, headings: dict[int, str]) -> _Groups:
    if dates.split:
        starts = [dates.split.year]
        named_date = [column for column, heading in headings.items() if name_key(heading) == "date"]
        taken = {*dates.split, *named_date}
    else:
        # A second date column opens a block only where values lie between it and the one before.
        starts = [column for column in dates.whole if column - 1 not in dates.whole]
        taken = set(dates.whole)
    groups: _Groups = {start: [] for start in starts}
    leftmost = starts[0]
    start = leftmost
    for column, heading in headings.items():
        if column in groups:
            start = column
        if column in taken:
            continue
        if heading or (column > leftmost and any(map(is_number, sheet.cells[dates.header + 1 :, column]))):
            groups[start].append(column)
    return groups


def _is_clock(region: Region, column: int) -> bool:
    return mostly(region.cells(column), lambda cell: parse_time(cell) is not None)


def find_layouts(source: Source, sheet: Sheet) -> Iterator[Layout]:
    """The blocks from left to right; none if the sheet holds no dated table.

    They come one at a time, so that a fault in the dates of one is reported before any fault of the next.
    """
    check_finished(sheet)
    dates = find_date_columns(source, sheet)
    if dates is None:
        return
    header = dates.header
    sheet = without_footer(sheet, header)
    if dates.whole and header != NO_HEADER and not is_date_named(source):
        dates = DateColumns(header, sorted(dates.whole + further_dates(sheet, header, dates.whole)))
    headings = {column: _heading(sheet, header, column) for column in range(sheet.width)}
    groups = _groups(sheet, dates, headings)
    names = headings | _series_names(sheet, header, groups)
    for date_column, columns in groups.items():
        if not columns and date_column != min(groups):
            continue
        region = Region(source, sheet, names, _dated_rows(sheet, header, date_column, columns))
        if len(groups) == 1 and any(names[column] for column in columns):
            check_no_spill(region)
        region = region.filtered()
        clocks = [column for column in columns if name_key(headings[column]) in _CLOCK_NAMES]
        clock_column = clocks[0] if clocks and _is_clock(region, clocks[0]) else None
        value_columns = [column for column in columns if column not in clocks]
        yield Layout(region, date_column, dates.split, clock_column, value_columns)
