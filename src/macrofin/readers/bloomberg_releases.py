"""A Bloomberg sheet with the history of one data release."""

import logging
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrofin.readers.tabular.cell_dates import is_date
from macrofin.readers.tabular.cell_numbers import is_missing, is_number
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.headings import name_key
from macrofin.readers.tabular.open_file import Sheet

log = logging.getLogger(__name__)

COLUMNS = {"date": ["ECO_RELEASE_DT"], "forecast": ["BN_SURVEY_MEDIAN"], "actual": ["ACTUAL_RELEASE"]}
_TICKERS = {"CPI": "CPI CHNG"}  # where the code of a release is not its ticker
_CODE_ROW = 3  # cell B4
_CODE_COLUMN = 1
_PERIOD_HEADINGS = ("", "date", "dates", "period", "ecoreleaseperiod", "observationperiod")


def code_of(sheet: Sheet, header: int, codes: Sequence[str]) -> str | None:
    """The release that the sheet names: in cell B4, or else as a ticker anywhere above its header."""
    above = sheet.cells[:header]
    keys = {name_key(_TICKERS[code]): code for code in codes if code in _TICKERS}
    keys |= {name_key(code): code for code in codes}
    if len(above) > _CODE_ROW and sheet.width > _CODE_COLUMN:
        named = name_key(above[_CODE_ROW, _CODE_COLUMN])
        if named in keys:
            return keys[named]
    for cell in above.flat:
        ticker = name_key(cell).removesuffix("index")
        if ticker in keys:
            return keys[ticker]
    return None


def _dated_rows(table: Table, header: int, columns: dict[str, int]) -> Table:
    """The authors' import discards the row under the header; in their export it is no release of the sample."""
    dates = table.cells(columns["date"])
    dated = [not is_missing(cell) for cell in dates]
    first = dates[0]
    first_row = table.sheet.cells[table.rows[0]]
    has_values = is_number(first_row[columns["actual"]]) and is_number(first_row[columns["forecast"]])
    mistyped = has_values and isinstance(first, str) and bool(re.search(r"\d", first))
    if table.rows[0] == header + 1 and not is_date(first, numbers=True) and not mistyped:
        dated[0] = False
    return table.keep(dated)


def _reference_periods(table: Table) -> pd.DatetimeIndex | None:
    """The month or week that each figure is about, if a column gives it."""
    for column, heading in table.names.items():
        if name_key(heading) in _PERIOD_HEADINGS and all(map(is_date, table.cells(column))):
            return table.dates(column)
    return None


def _is_latest(table: Table, dates: pd.DatetimeIndex) -> np.ndarray:
    """After a shutdown two months come out on one day. The later one is the news."""
    periods = _reference_periods(table) if dates.has_duplicates else None
    if periods is None:
        return np.ones(len(table), bool)
    by_date = pd.Series(periods, dates)
    latest = (by_date == by_date.groupby(level=0).transform("max")).to_numpy()
    for row in table.rows[~latest]:
        log.info("%s: left out, since a later period came out on the same day", table.sheet.place(row))
    return latest


def release_rows(table: Table, header: int, code: str) -> pd.DataFrame:
    """The complete rows by date, with the columns actual, forecast and release."""
    columns = {name: table.column(name, aliases) for name, aliases in COLUMNS.items()}
    table = _dated_rows(table, header, columns)
    values = {name: table.numbers(columns[name]) for name in ("actual", "forecast")}
    frame = pd.DataFrame(values, table.dates(columns["date"]))
    complete = frame.notna().all(axis=1).to_numpy()
    log.info(
        "%s: %s has %d complete and %d incomplete rows", table.sheet.place(), code, complete.sum(), (~complete).sum()
    )
    table = table.keep(complete)
    frame = frame[complete]
    latest = _is_latest(table, frame.index)
    return table.keep(latest).unique_rows(frame[latest]).assign(release=code)
