"""Step 2: several tables under one another, as where annual figures follow the monthly ones."""

import logging
import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date, may_be_date, period_months
from macrofin.readers.tabular.cell_numbers import is_missing, is_number
from macrofin.readers.tabular.find_dates import NO_HEADER, may_head_dates
from macrofin.readers.tabular.find_region import count_filled
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.open_file import Sheet

log = logging.getLogger(__name__)

_LISTED_TABLES = 12


@dataclass
class _Run:
    """Dated rows with periods of one length."""

    months: int
    header: int | None = None  # its own row of headings
    title: str = ""
    rows: list[int] = field(default_factory=list)


def _is_heading_row(sheet: Sheet, row: int, header: int, date_column: int) -> bool:
    cells = sheet.cells[row]
    values = [cell for cell in np.delete(cells, date_column) if not is_missing(cell)]
    if header == NO_HEADER or not values:
        return False
    if list(cells) == list(sheet.cells[header]):
        return True
    if any(map(is_number, values)):
        return False
    caption = cells[date_column]
    if caption is None:  # right under a dated row, this is a remark on that row
        return not may_be_date(sheet.cells[row - 1, date_column])
    return name_key(caption) == name_key(sheet.cells[header, date_column]) or may_head_dates(caption)


def _months(cell: Any) -> int | None:
    """A number that looks like no date goes with the days: it is a count of time, or else it will be refused."""
    months = period_months(cell)
    return 0 if months is None and is_number(cell) else months


def _runs(sheet: Sheet, header: int, date_column: int) -> list[_Run]:
    """A new one starts after headings or a title, and where the periods change their length."""
    lengths = {cell: _months(cell) for cell in set(sheet.cells[header + 1 :, date_column])}
    runs: list[_Run] = []
    own_header = None
    title = ""
    for row in range(header + 1, len(sheet.cells)):
        cells = sheet.cells[row]
        months = lengths[cells[date_column]]
        if months is None:
            if _is_heading_row(sheet, row, header, date_column):
                own_header = row
            elif count_filled(cells) and not any(map(is_number, cells)):
                title = " ".join(label(cell) for cell in cells if cell is not None)
            continue
        if not runs or own_header is not None or title or months != runs[-1].months:
            runs.append(_Run(months, own_header if runs else None, title if runs else ""))
        runs[-1].rows.append(row)
        own_header = None
        title = ""
    return runs


def _years(sheet: Sheet, run: _Run, date_column: int) -> set[str]:
    """Those that its dates spell out, as counts of days do not."""
    cells = [cell for cell in sheet.cells[run.rows, date_column] if run.months or is_date(cell)]
    found = (re.search(r"(1[5-9]|2[01])\d\d", label(cell)) for cell in cells)
    return {year[0] for year in found if year}


def _continues(sheet: Sheet, table: _Run, run: _Run, date_column: int) -> bool:
    """Whether the run is more of the same table, as after a page break."""
    if run.header is not None and table.header is not None:
        headings = [name_key(cell) for cell in sheet.cells[run.header]]
        if headings != [name_key(cell) for cell in sheet.cells[table.header]]:
            return False
    set_apart = run.header is not None or bool(run.title)
    if run.months != table.months:
        has_values_between = any(is_number(cell) for cell in sheet.cells[table.rows[-1] + 1 : run.rows[0]].flat)
        if set_apart or (run.rows[0] > table.rows[-1] + 1 and not has_values_between):
            return False
        # A lone odd cell is a mistake, to be refused at its place, and 2020-01 may stand beside 2020-02-01.
        if len(run.rows) == 1 or len(table.rows) == 1 or max(run.months, table.months) < 3:
            return True
        return not _years(sheet, run, date_column) & _years(sheet, table, date_column)
    if not run.title:
        return True
    if "annual" in run.title.lower():
        return False
    earlier = {sheet.cells[row, date_column]: list(sheet.cells[row]) for row in table.rows}
    here = (list(sheet.cells[row]) for row in run.rows)
    return all(earlier.get(cells[date_column], cells) == cells for cells in here)


def _tables(sheet: Sheet, header: int, date_column: int) -> list[_Run]:
    tables: list[_Run] = []
    for run in _runs(sheet, header, date_column):
        has_values = any(is_number(cell) for row in run.rows for cell in np.delete(sheet.cells[row], date_column))
        if tables and (not has_values or _continues(sheet, tables[-1], run, date_column)):
            if has_values and len(run.rows) > len(tables[-1].rows):
                tables[-1].months = run.months
            tables[-1].rows += run.rows
            continue
        if run.header is None and header != NO_HEADER:
            run.header = header
        tables.append(run)
    return tables


def _start(table: _Run, header: int) -> int:
    if table.header is None or table.header == header:
        return table.rows[0]
    return table.header


def _choice(source: Source, sheet: Sheet, tables: list[_Run], header: int) -> int:
    """The user's table or else, if the others all have longer periods, the one with the shortest."""
    if source.table:
        if source.table > len(tables):
            raise InputError(f"{sheet.place()}: `table` is {source.table}, but the tables number {len(tables)}.")
        return source.table - 1
    entries = []
    for number, table in enumerate(tables[:_LISTED_TABLES], 1):
        title = f" ('{table.title[:60]}')" if table.title else ""
        entries.append(f"{number} at row {sheet.lines[_start(table, header)]}{title}")
    listed = ", ".join(entries)
    lengths = [table.months for table in tables]
    chosen = lengths.index(min(lengths))
    is_main = chosen == 0 or len(tables[chosen].rows) > len(tables[0].rows)
    if lengths.count(min(lengths)) > 1 or not is_main:
        place = sheet.place(_start(tables[1], header))
        raise InputError(f"{place}: a second table starts here. Choose one with `table`: {listed}.")
    log.warning("%s: read only table %d. Choose another with `table`: %s", sheet.place(), chosen + 1, listed)
    return chosen


def one_table(source: Source, sheet: Sheet, header: int, date_column: int) -> tuple[Sheet, int]:
    """The sheet with only the table to read, and the row of its header."""
    tables = _tables(sheet, header, date_column)
    if len(tables) < 2 and source.table in (None, 1):
        return sheet, header
    number = _choice(source, sheet, tables, header)
    table = tables[number]
    end = table.rows[-1] + 1
    # Rows that follow without a break belong to the table even if their dates are lost.
    while end < len(sheet.cells) and period_months(sheet.cells[end, date_column]) is None:
        if not any(map(is_number, sheet.cells[end])):
            break
        end += 1
    if number == 0:
        rows = list(range(end))
    elif table.header is None:
        rows = list(range(table.rows[0], end))
    else:
        first = table.rows[0] if table.header == header else table.header + 1
        rows = [table.header, *range(first, end)]
        header = 0
    return replace(sheet, cells=sheet.cells[rows], lines=sheet.lines[rows]), header
