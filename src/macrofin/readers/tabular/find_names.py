"""Step 2: the names of the series, from a header of one row or several."""

from collections import Counter
from dataclasses import replace
from itertools import takewhile

import numpy as np

from macrofin.readers.tabular.cell_dates import is_date, may_be_date
from macrofin.readers.tabular.cell_numbers import is_missing, is_number
from macrofin.readers.tabular.find_dates import NO_HEADER, may_head_dates
from macrofin.readers.tabular.find_region import count_filled
from macrofin.readers.tabular.headings import label
from macrofin.readers.tabular.open_file import Sheet

_NAME_ROWS = 12  # above the header, in which a series may be named
_ERROR_ROWS = 4  # below the header, in which Datastream reports an unknown code
_ALIGNED_ROWS = 50  # below a header, which must all be one cell longer
Groups = dict[int, list[int]]  # the value columns of each block, by its date column


def with_headings_aligned(sheet: Sheet) -> Sheet:
    """Where spaces separate, headings over all but the dates have slid one column to the left."""
    if sheet.separator != " ":
        return sheet
    cells = sheet.cells.copy()
    for row in range(len(cells) - 1):
        first = cells[row, 0]
        if first is None or is_number(first) or not may_be_date(cells[row + 1, 0]):
            continue
        below = takewhile(lambda line: may_be_date(line[0]), cells[row + 1 : row + 1 + _ALIGNED_ROWS])
        one_short = {count_filled(line) for line in below} == {count_filled(cells[row]) + 1}
        if one_short and not is_date(first) and not may_head_dates(first):
            cells[row] = [None, *cells[row, :-1]]
    return replace(sheet, cells=cells)


def heading_at(sheet: Sheet, header: int, column: int) -> str:
    return "" if header == NO_HEADER else label(sheet.cells[header, column])


def _labels_carried_right(cells: np.ndarray, groups: Groups) -> dict[int, str]:
    """The text of one row over each value column. An empty cell continues the one to its left in the block."""
    labels = {}
    for date_column, columns in groups.items():
        carried = label(cells[date_column]) if len(groups) > 1 else ""
        for column in columns:
            carried = label(cells[column]) or carried
            labels[column] = carried
    return labels


def _are_distinct(names: dict[int, str]) -> bool:
    return all(names.values()) and len(set(names.values())) == len(names)


def _stacked_names(sheet: Sheet, header: int, groups: Groups, names: dict[int, str], carry: bool) -> dict[int, str]:
    """Each column's text in all the rows of the header. A symbol such as CPI needs no more than its own row."""
    stacked = dict(names)
    for row in reversed(range(max(header - _NAME_ROWS, 0), header)):
        above = {column: label(sheet.cells[row, column]) for column in names}
        if not any(above.values()) or any(map(is_date, above.values())):
            break
        if carry:
            above = _labels_carried_right(sheet.cells[row], groups)
        stacked = {column: f"{above[column]} {stacked[column]}".strip() for column in names}
    uses = Counter(names.values())
    return stacked | {column: name for column, name in names.items() if name.isupper() and uses[name] == 1}


def _has_lower_row(sheet: Sheet, header: int, groups: Groups, columns: list[int]) -> bool:
    """Whether the header goes on under the date's heading, as where that cell is merged downwards."""
    if header == NO_HEADER or header + 2 >= len(sheet.cells):
        return False
    below = sheet.cells[header + 1]
    all_text = not any(is_missing(cell) or is_number(cell) for cell in below[columns])
    return all_text and not count_filled(below[list(groups)])


def series_names(sheet: Sheet, header: int, groups: Groups) -> dict[int, str]:
    """Names of the value columns. Where they are missing or repeat (PX_LAST), the rows above name the series."""
    columns = [column for group in groups.values() for column in group]
    names = {column: heading_at(sheet, header, column) for column in columns}
    first_rows = sheet.cells[header + 1 : header + 1 + _ERROR_ROWS]
    for column in columns:
        if any(label(cell).startswith("$$ER") for cell in first_rows[:, column]):
            names[column] = f"#ERROR {column + 1}"
    given = [name for name in names.values() if name]
    if not _are_distinct(names) and _has_lower_row(sheet, header, groups, columns):
        lower = series_names(sheet, header + 1, groups)
        if _are_distinct(lower):
            return lower
    if len(set(given)) == len(given) and 2 * len(given) > len(columns):
        return names
    if header > 0 and columns and not given and count_filled(sheet.cells[header - 1, columns]) == len(columns):
        return series_names(sheet, header - 1, groups)  # pandas writes the date's heading on a row of its own
    # Where few names repeat, the rows above continue each heading. Where most do, they head groups of columns.
    stacked = _stacked_names(sheet, header, groups, names, carry=False)
    if 3 * len(set(given)) > 2 * len(columns) and _are_distinct(stacked):
        return stacked
    one_field = len(set(names.values())) == 1
    for row in reversed(range(max(header - _NAME_ROWS, 0), header)):
        above = _labels_carried_right(sheet.cells[row], groups)
        joined = above
        if not one_field:
            joined = {column: f"{above[column]} {names[column]}".strip() for column in columns}
        all_differ = len(set(joined.values())) == len(columns)
        if all(above.values()) and all_differ and not any(map(is_date, above.values())):
            return joined
    for joined in (_stacked_names(sheet, header, groups, names, carry=True), stacked):
        if _are_distinct(joined):
            return joined
    return names
