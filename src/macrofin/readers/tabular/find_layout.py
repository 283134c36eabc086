"""Step 2: the blocks of a sheet of time series, each with its rows, its dates and its named columns."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import may_be_date, parse_time
from macrofin.readers.tabular.cell_numbers import is_formula_error, is_number
from macrofin.readers.tabular.find_counts import find_any_dates
from macrofin.readers.tabular.find_dates import (
    CLOCK_NAMES,
    NO_HEADER,
    DateColumns,
    SplitDate,
    further_dates,
    is_date_named,
    mostly,
)
from macrofin.readers.tabular.find_names import Groups, heading_at, series_names, with_headings_aligned
from macrofin.readers.tabular.find_notes import with_declared_codes, without_annual_rows
from macrofin.readers.tabular.find_region import Region, check_no_spill, without_footer
from macrofin.readers.tabular.find_tables import one_table
from macrofin.readers.tabular.find_wide import turned_sheet
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.open_file import Sheet, check_finished

log = logging.getLogger(__name__)

# Rows under the header that describe the series with numbers, as FRED-MD's "Transform:" does.
_DESCRIBES = re.compile(
    r".*:|transform|factors|t?code|multiplier|scale|units?|decimals|no\.? of obs\w*|obs", re.IGNORECASE
)


@dataclass(frozen=True)
class Layout:
    """Where one block has its dates and its values."""

    region: Region
    date_column: int  # that of the year, if the date is split
    split: SplitDate | None
    clock_column: int | None
    value_columns: list[int]


def _is_remark(text: str, set_apart: bool) -> bool:
    """Whether text in the date column is a note rather than a mistyped date."""
    has_word = re.search(r"[^\W\d]{3}", text)
    if not has_word or is_formula_error(text):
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


def _dated_rows(sheet: Sheet, header: int, date_column: int, values: list[int], counted: bool) -> np.ndarray:
    """The rows of data. Anything with a value that is not plainly a note stays, to be read or refused."""
    rows = np.arange(header + 1, len(sheet.cells))
    dates = sheet.cells[rows, date_column]
    verdicts = {cell: is_number(cell) if counted else may_be_date(cell) for cell in set(dates)}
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
        if has_values and not keep[position] and not (position < first and _DESCRIBES.fullmatch(text)):
            log.warning("%s: skipped a row with numbers, since '%s' is not a date", sheet.place(row), text[:60])
        elif text and not keep[position]:
            log.info("%s: skipped '%s', which is not a date", sheet.place(row), text[:60])
    return rows[keep]


def _groups(sheet: Sheet, dates: DateColumns, headings: dict[int, str]) -> Groups:
    if dates.split:
        starts = [dates.split.year]
        named_date = [column for column, heading in headings.items() if name_key(heading) == "date"]
        taken = {*dates.split, *named_date}
    else:
        # A second date column opens a block only where values lie between it and the one before.
        starts = [column for column in dates.whole if column - 1 not in dates.whole]
        taken = set(dates.whole)
    groups: Groups = {start: [] for start in starts}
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


def _first_row_of_numbers(sheet: Sheet) -> int:
    return next(row for row, cells in enumerate(sheet.cells) if any(map(is_number, cells)))


def find_layouts(source: Source, sheet: Sheet) -> Iterator[Layout]:
    """The blocks from left to right; none if the sheet holds no dated table.

    They come one at a time, so that a fault in the dates of one is reported before any fault of the next.
    """
    check_finished(sheet)
    turned = turned_sheet(source, sheet)
    if turned is not None:
        rows = np.arange(1, len(turned.cells))
        source = with_declared_codes(replace(source, where={}), sheet, _first_row_of_numbers(sheet))
        region = Region(source, turned, dict(enumerate(turned.cells[0])), rows)
        yield Layout(region, 0, None, None, list(range(1, turned.width)))
        return
    sheet = with_headings_aligned(sheet)
    dates = find_any_dates(source, sheet)
    if dates is None:
        return
    header = dates.header
    source = with_declared_codes(source, sheet, header)
    if len(dates.whole) == 1:
        sheet, header = one_table(source, sheet, header, dates.whole[0])
    sheet = without_footer(sheet, header)
    dates = dates._replace(header=header)
    if dates.whole and header != NO_HEADER and not is_date_named(source):
        dates = dates._replace(whole=sorted(dates.whole + further_dates(sheet, header, dates.whole)))
    headings = {column: heading_at(sheet, header, column) for column in range(sheet.width)}
    groups = _groups(sheet, dates, headings)
    names = headings | series_names(sheet, header, groups)
    for date_column, columns in groups.items():
        if not columns and date_column != min(groups):
            continue
        region = Region(source, sheet, names, _dated_rows(sheet, header, date_column, columns, dates.counted))
        if len(groups) == 1 and any(names[column] for column in columns):
            check_no_spill(region)
        region = region.filtered()
        if dates.split:
            region = without_annual_rows(region, dates.split.period)
        clocks = [column for column in columns if name_key(headings[column]) in CLOCK_NAMES]
        clock_column = clocks[0] if clocks and _is_clock(region, clocks[0]) else None
        for column in clocks:
            if column != clock_column and any(map(is_number, region.cells(column))):
                log.warning("%s: left out, since it holds no times such as 08:30", sheet.place(column=names[column]))
        value_columns = [column for column in columns if column not in clocks]
        yield Layout(region, date_column, dates.split, clock_column, value_columns)
