"""Long tables, with one row for each unit and date."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.dates import is_date
from macrofin.readers.layout import DATE_NAMES, QUARTER_NAMES
from macrofin.readers.source import Source
from macrofin.readers.table import Table, Wanted, name_key, read_table


def _dates(table: Table) -> pd.DatetimeIndex:
    """From the date column, or else from the columns for the year, the month or quarter, and the day."""
    column = table.column("date", DATE_NAMES)
    if name_key(table.names[column]) in ("month", "quarter", "day", "year") and not table.source.date:
        year, month = table.position("year"), table.position("month")
        period = table.position("quarter", QUARTER_NAMES) if month is None else month
        if year is not None and period is not None and not is_date(table.cells(period)[0], numbers=True):
            return table.dates_from_parts(year, period, table.position("day"), quarters=month is None)
    return table.dates(column)


def read_panel(
    source: Source, wanted: Wanted, unit_names: Sequence[str] = (), optional: Sequence[str] = ()
) -> pd.DataFrame:
    """The `wanted` columns as floats, indexed by (unit, date)."""
    keys = {"unit": unit_names, "date": DATE_NAMES}
    table = read_table(source, {**keys, **{name: aliases for name, aliases in wanted.items() if name not in optional}})
    units = table.codes(table.column("unit", unit_names), "unit")
    index = pd.MultiIndex.from_arrays([units, _dates(table)], names=["unit", "date"])
    present = {
        name: column for name, aliases in wanted.items() if (column := table.position(name, aliases)) is not None
    }
    return table.unique_rows(pd.DataFrame({name: table.numbers(column) for name, column in present.items()}, index))
