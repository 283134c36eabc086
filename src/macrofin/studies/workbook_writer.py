"""Workbooks for the simulated vendor files."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from macrofin.files import PathLike, atomic

Rows = Iterable[Sequence[Any]]

_EXCEL_EPOCH = dt.date(1899, 12, 30).toordinal()
_SHORT_DATE = 14  # Excel's built-in format
_CREATED = dt.datetime(2000, 1, 1)


def _fill_sheet(sheet: Any, rows: Rows, date_format: Any) -> None:
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            if value is None or value != value:  # NaN and NaT differ from themselves
                continue
            if isinstance(value, float | Real):
                refused = sheet.write_number(line, column, value)
            elif isinstance(value, dt.date):
                refused = sheet.write_number(line, column, value.toordinal() - _EXCEL_EPOCH, date_format)
            else:
                refused = sheet.write_string(line, column, value)  # unlike `write`, never as a formula or a link
            if refused:
                raise ValueError(f"Sheet '{sheet.name}', row {line + 1}, column {column + 1}: beyond Excel's limits.")


def write_workbook(path: PathLike, sheets: Mapping[str, Rows]) -> None:
    """Cells are text, numbers, days or None. A last sheet says that all is simulated. Equal content gives equal bytes."""
    from xlsxwriter import Workbook

    sheets = {**sheets, "SIMULATED": [["Every value in this workbook is simulated."]]}
    # Parts that are built in memory carry no file dates or permissions.
    with atomic(path) as temporary, Workbook(temporary, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        date_format = book.add_format({"num_format": _SHORT_DATE})
        for name, rows in sheets.items():
            _fill_sheet(book.add_worksheet(name), rows, date_format)
