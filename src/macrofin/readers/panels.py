"""Long tables, with one row for each unit and date."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date
from macrofin.readers.tabular.cell_periods import is_named_period
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.find_dates import DATE_NAMES, PERIOD_NAMES, QUARTER_NAMES, mostly
from macrofin.readers.tabular.find_notes import without_annual_rows
from macrofin.readers.tabular.headings import Wanted, name_key
from macrofin.readers.tabular.read import read_table


def _period_column(table: Table) -> int | None:
    """That of cells such as M01 or Q02, where they and a column of years are all that dates a row."""
    column = table.column("date", DATE_NAMES)
    if table.source.date or table.position("year") is None or not mostly(table.cells(column), is_named_period):
        return None
    return column if name_key(table.names[column]) in PERIOD_NAMES else None


def _dates(table: Table) -> pd.DatetimeIndex:
    """From the date column, or else from the columns for the year, the month or quarter, and the day."""
    column = table.column("date", DATE_NAMES)
    if name_key(table.names[column]) in ("month", "quarter", "day", "year") and not table.source.date:
        year = table.position("year")
        month = table.position("month")
        period = table.position("quarter", QUARTER_NAMES) if month is None else month
        if year is not None and period is not None:
            first_period = table.sheet.cells[table.rows[0], period]
            if not is_date(first_period, numbers=True):
                return table.dates_from_parts(year, period, table.position("day"), quarters=month is None)
    return table.dates(column)


def read_panel(
    source: Source, wanted: Wanted, unit_names: Sequence[str] = (), optional: Sequence[str] = ()
) -> pd.DataFrame:
    """The `wanted` columns as floats, indexed by (unit, date)."""
    keys = {"unit": unit_names, "date": DATE_NAMES}
    required = {name: aliases for name, aliases in wanted.items() if name not in optional}
    table = read_table(source, {**keys, **required})
    period = _period_column(table)
    if period is None:
        dates = _dates(table)
    else:
        table = Table.of(without_annual_rows(table, period))
        dates = table.dates_from_parts(table.column("year"), period)
    units = table.codes(table.column("unit", unit_names), "unit")
    index = pd.MultiIndex.from_arrays([units, dates], names=["unit", "date"])
    positions = {name: table.position(name, aliases) for name, aliases in wanted.items()}
    values = {name: table.numbers(column) for name, column in positions.items() if column is not None}
    return table.unique_rows(pd.DataFrame(values, index))
