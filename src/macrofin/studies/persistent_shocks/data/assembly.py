"""Cloyne's (2013) quarterly UK tax shocks, from his list of measures."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.readers.series import read_dated
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.read import read_table

QUARTERS = pd.period_range("1948Q1", "2009Q4", freq="Q")
_HALF_A_QUARTER = pd.Timedelta(days=45)  # a measure in a quarter's second half counts in the next
_COLUMNS = ("Major", "Excluded", "AnnouncementDate", "ImplementationDate", "TaxData")


def _dates_where_given(table: Table, name: str) -> pd.Series:
    """Some cells hold a remark instead."""
    column = table.column(name)
    given = np.array([is_date(cell) for cell in table.cells(column)])
    return pd.Series(table.keep(given).dates(column), table.rows[given]).reindex(table.rows)


def _exogenous_changes(source: Source) -> pd.Series:
    """In millions of pounds a year, by the day on which each takes effect."""
    table = read_table(replace(source, where={"Major": "X", "Excluded": "0"}), dict.fromkeys(_COLUMNS, ()), "TaxData")
    table = table.keep(_dates_where_given(table, "ImplementationDate").notna())
    table = table.keep([text != "*" for text in table.text(table.column("TaxData"))])  # negligible amounts
    dates = pd.concat([_dates_where_given(table, name) for name in ("AnnouncementDate", "ImplementationDate")], axis=1)
    # A retroactive measure acts from its announcement.
    return pd.Series(table.numbers(table.column("TaxData")), pd.DatetimeIndex(dates.max(axis=1)))


def uk_taxes(paths: Sequence[Path]) -> pd.DataFrame:
    """Columns date and cloyne, in percent of GDP."""
    (path,) = paths
    changes = _exogenous_changes(Source(path))
    quarter = (changes.index + _HALF_A_QUARTER).to_period("Q")
    totals = changes.groupby(quarter).sum().reindex(QUARTERS, fill_value=0)
    gdp = read_dated(Source(path), {"NominalGDP": ()}, "Nominal GDP")["NominalGDP"]
    gdp = gdp.to_period("Q").reindex(QUARTERS)
    return pd.DataFrame({"date": QUARTERS.to_timestamp(), "cloyne": 100 * (totals / gdp).to_numpy()})
