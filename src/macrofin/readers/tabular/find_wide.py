"""Step 2: a table with its dates across the top and a series in each row, turned so that the dates run down."""

import logging
import re
from dataclasses import replace
from typing import Any

import numpy as np

from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date, may_be_date, number_text, period_months
from macrofin.readers.tabular.cell_numbers import is_missing, is_number, without_flag
from macrofin.readers.tabular.cell_periods import is_named_period, period_heading
from macrofin.readers.tabular.find_dates import counts_time, is_date_named, mostly, named_dates
from macrofin.readers.tabular.find_region import Region, check_no_spill, count_filled
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.open_file import Sheet

log = logging.getLogger(__name__)

_TITLE_ROWS = 40
# The headings whose cells name a series best come first.
_NAMING = (
    *("refarea", "geo", "countryname", "country", "referencearea", "name"),
    *("indicatorname", "seriesname", "indicator", "subjectdescriptor", "description"),
)
# The World Bank's "2017 [YR2017]", and the letters that R, Stata and others put before a heading that is a number.
_DRESSED_DATE = re.compile(r"(?:yr?|x|f|_)?(\d{4}[-.\w]*)(?: \[\w+\])?", re.IGNORECASE)
_Dates = dict[int, Any]  # the cell that dates each column


def _heading_date(cell: Any) -> Any:
    """The heading as a cell of a date column, or None."""
    if isinstance(cell, str):
        cell = without_flag(cell)
        dressed = _DRESSED_DATE.fullmatch(cell)
        cell = dressed[1] if dressed else cell
    if is_date(cell):
        return cell
    digits = number_text(cell) or ""
    is_period = re.fullmatch(r"(1[5-9]|2[01])\d\d(0[1-9]|1[0-2])?", digits)
    return digits if is_period else None


def _are_in_order(dates: _Dates) -> bool:
    """Bare numbers could be values, so they must run like years or months."""
    bare = [cell for cell in dates.values() if not is_date(cell)]
    if len(bare) < len(dates):
        return len(set(dates.values())) > 1
    steps = np.diff(np.array(bare, dtype=int))
    return bool(((steps > 0).all() or (steps < 0).all()) and np.median(np.abs(steps)) <= 10)


def _with_years_and_periods_joined(sheet: Sheet) -> Sheet:
    """The BEA heads its columns with a row of years, each written once or repeated, over a row of Q1 or JAN."""
    for row in range(1, min(len(sheet.cells), _TITLE_ROWS)):
        if sum(map(is_named_period, sheet.cells[row])) < 2:
            if sum(map(is_number, sheet.cells[row - 1])) > 2:  # the values have begun
                break
            continue
        headings = sheet.cells[row - 1].copy()
        year = None
        joined = 0
        for column, period in enumerate(sheet.cells[row]):
            if headings[column] is not None:
                year = label(headings[column]) if period_months(headings[column]) == 12 else None
            if year and is_named_period(period):
                headings[column] = period_heading(year, period)
                joined += 1
            elif headings[column] is None:
                headings[column] = period
        if joined > 1:
            cells = np.delete(sheet.cells, row - 1, axis=0)
            cells[row - 1] = headings
            return replace(sheet, cells=cells, lines=np.delete(sheet.lines, row - 1))
    return sheet


def _dates_across(sheet: Sheet) -> tuple[int, _Dates] | None:
    """The first row that dates its columns, if it comes before any row of values."""
    for row, cells in enumerate(sheet.cells[:_TITLE_ROWS]):
        found = {column: _heading_date(cell) for column, cell in enumerate(cells)}
        dates = {column: date for column, date in found.items() if date is not None}
        numbers = sum(is_number(cell) for column, cell in enumerate(cells) if column not in dates)
        if numbers > max(1, len(dates) // 4):
            return None
        if len(dates) > 1 and _are_in_order(dates) and _heads_values(sheet, row, dates):
            return row, dates
    return None


def _heads_values(sheet: Sheet, header: int, dates: _Dates) -> bool:
    """Whether numbers come under these dates before other headings do, and no dates run down beside them."""
    below = sheet.cells[header + 1 :]
    first = min(dates)
    for column in range(first + 1):
        if mostly(below[:, column], is_date):
            return False
    start = below[:, 0]
    unnamed = first == 0 or not any(isinstance(cell, str) and not is_number(cell) for cell in below[:3, :first].flat)
    if mostly(start, may_be_date) and counts_time(start) and (unnamed or first == 1):
        return False
    for cells in below[:, list(dates)]:
        if any(map(is_number, cells)):
            return True
        if len({_heading_date(cell) for cell in cells} - {None}) > 1:
            return False
    return False


def _with_key_split(sheet: Sheet, header: int) -> Sheet:
    """Eurostat packs its labels into the first column, under a heading such as `freq,unit,geo\\TIME_PERIOD`."""
    heading, backslash, _ = label(sheet.cells[header, 0]).partition("\\")
    if not backslash:
        return sheet
    names = heading.split(",")
    parts = np.full((len(sheet.cells), len(names)), None, dtype=object)
    for row, cell in enumerate(sheet.cells[:, 0]):
        found = label(cell).split(",", len(names) - 1)
        parts[row, : len(found)] = [part or None for part in found]
    parts[header] = names
    return replace(sheet, cells=np.hstack([sheet.cells, parts]))


def _series_rows(sheet: Sheet, header: int, dated: list[int], labels: list[int]) -> np.ndarray:
    """Those with a number, and the empty ones that are labelled as fully as a series is."""
    rows = []
    for row in range(header + 1, len(sheet.cells)):
        values = sheet.cells[row, dated]
        if list(values) == list(sheet.cells[header, dated]):
            continue
        labelled = count_filled(sheet.cells[row, labels]) > max(1, len(labels) // 2)
        empty = all(map(is_missing, values))
        if any(map(is_number, values)) or (empty and (labelled or count_filled(values))):
            rows.append(row)
        elif not empty and (labelled or 2 * count_filled(values) > len(dated)):
            log.warning("%s: left out, since it holds text under the dates", sheet.place(row))
    return np.array(rows, dtype=int)


def _row_names(table: Region, labels: list[int]) -> list[str]:
    """From as few of the labelling columns as tell the rows apart."""

    def rank(column: int) -> tuple[int, bool]:
        key = name_key(table.names[column])
        return _NAMING.index(key) if key in _NAMING else len(_NAMING), all(map(is_number, table.cells(column)))

    ranked = sorted(labels, key=rank)
    names = [""] * len(table)
    for column in ranked:
        longer = [f"{name} {text}".strip() for name, text in zip(names, table.text(column), strict=True)]
        if len(set(longer)) > len(set(names)):
            names = longer
    if ranked and not any(names):
        names = table.text(ranked[0])
    return [name or f"row_{table.sheet.lines[row]}" for name, row in zip(names, table.rows, strict=True)]


def _one_frequency(table: Region, dates: _Dates) -> list[int]:
    """Where years or quarters stand between the months, the shortest periods that have values, or the `table`th."""
    by_length: dict[int, list[int]] = {}
    for column, date in dates.items():
        by_length.setdefault(period_months(date) or 0, []).append(column)
    groups = [by_length[length] for length in sorted(by_length)]
    filled = [group for group in groups if any(any(map(is_number, table.cells(column))) for column in group)]
    filled = filled or groups
    number = table.source.table
    if number and number > len(filled):
        raise table.error(0, None, f"`table` is {number}, but the dates above have {len(filled)} frequencies")
    if len(filled) > 1 and not number:
        other = table.sheet.place(column=table.names[filled[1][0]])
        log.warning("%s: left out, like all the longer periods. Set `table: 2` to read them instead", other)
    return filled[(number or 1) - 1]


def _warn_of_undated(table: Region, dates: _Dates) -> None:
    for column in range(min(dates), table.sheet.width):
        numbers = [cell for cell in table.cells(column) if is_number(cell)] if column not in dates else []
        if not all(map(_heading_date, numbers)):  # years, as under "Estimates Start After", describe the series
            place = table.sheet.place(column=table.names[column] or column + 1)
            log.warning("%s: left out, since its heading is not a date", place)


def turned_sheet(source: Source, sheet: Sheet) -> Sheet | None:
    """The rows that `where` asks for, as columns beside a column of dates. None unless the dates run across."""
    if is_date_named(source):
        return None
    sheet = _with_years_and_periods_joined(sheet)
    found = _dates_across(sheet)
    if found is None or named_dates(source, sheet):
        return None
    header, dates = found
    width = sheet.width
    labels = list(range(min(dates)))
    if not labels:
        labels = [column for column in range(width) if column not in dates and sheet.cells[header, column]]
    rows = _series_rows(sheet, header, list(dates), labels)
    check_no_spill(Region(source, sheet, dict(enumerate(map(label, sheet.cells[header]))), rows))
    sheet = _with_key_split(sheet, header)
    if sheet.width > width:
        labels = [*labels[1:], *range(width, sheet.width)]
    table = Region(source, sheet, dict(enumerate(map(label, sheet.cells[header]))), rows).filtered()
    _warn_of_undated(table, dates)
    columns = _one_frequency(table, dates)
    cells = np.empty((len(columns) + 1, len(table) + 1), dtype=object)
    cells[0] = ["date", *_row_names(table, labels)]
    cells[1:, 0] = [dates[column] for column in columns]
    cells[1:, 1:] = sheet.cells[table.rows][:, columns].T
    return replace(sheet, cells=cells, lines=np.array([0, *columns]) + 1, turned=True)
