"""Long tables, with one row for each unit and date."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.layout import DATE_NAMES
from macrofin.readers.source import Source
from macrofin.readers.table import Wanted, read_table


def read_panel(
    source: Source, wanted: Wanted, unit_names: Sequence[str] = (), optional: Sequence[str] = ()
) -> pd.DataFrame:
    """The `wanted` columns as floats, indexed by (unit, date)."""
    keys = {"unit": unit_names, "date": DATE_NAMES}
    table = read_table(source, {**keys, **{name: aliases for name, aliases in wanted.items() if name not in optional}})
    unit = table.column("unit", unit_names)
    units = table.text(unit)
    if "" in units:
        raise table.error(units.index(""), unit, "the unit is missing. Fill it in")
    index = pd.MultiIndex.from_arrays([units, table.dates(table.column("date", DATE_NAMES))], names=["unit", "date"])
    present = {
        name: column for name, aliases in wanted.items() if (column := table.position(name, aliases)) is not None
    }
    return table.unique_rows(pd.DataFrame({name: table.numbers(column) for name, column in present.items()}, index))
