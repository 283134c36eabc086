"""The public panel: the firms of the manifest, with Yahoo's prices and the S&P 500's sectors and weights of 2013."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.firms import read_firm_prices, read_firms
from macrofin.readers.source import Source

FIRST_DAY = "1972-12-01"
LAST_DAY = "2020-11-30"


def _listed(manifest: Path) -> pd.Series:
    """By ticker, the firm's symbol in 2013."""
    return pd.read_csv(manifest, index_col="ticker", keep_default_na=False)["symbol_2013"]


def prices(paths: Sequence[Path]) -> pd.DataFrame:
    """From the manifest and then a file for each firm, or else one table that holds them all."""
    manifest, *files = paths
    found = read_firm_prices([Source(file) for file in files])
    tickers = _listed(manifest).index
    lacking = tickers.difference(found.columns)
    if len(lacking):
        raise InputError(f"{files[0].parent}: there are no prices of {', '.join(lacking)}.")
    # Single precision, so that both routes give the same numbers.
    return found.loc[FIRST_DAY:LAST_DAY, list(tickers)].dropna(how="all").astype("float32").reset_index()


def firms(paths: Sequence[Path]) -> pd.DataFrame:
    manifest, constituents = paths
    symbols = _listed(manifest)
    table = read_firms(Source(constituents))
    lacking = symbols[~symbols.isin(table.index)]
    if len(lacking):
        raise InputError(f"{constituents}: there is no row for {', '.join(lacking)}.")
    return table.loc[symbols, ["industry", "weight"]].set_axis(symbols.index).reset_index()
