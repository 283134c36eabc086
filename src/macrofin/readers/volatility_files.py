"""The MF2-GARCH authors' spreadsheets of returns and forecasts."""

import pandas as pd

from macrofin.readers.prices import log_returns, read_closes
from macrofin.readers.series import has_column, read_dated, read_one
from macrofin.readers.source import Source


def read_mf2_forecasts(source: Source) -> pd.DataFrame:
    """Columns variance, tau, h and m, from the authors' layout or from our own volatility.csv."""
    return read_dated(source, {"variance": ["Matrix_1"], "tau": ["Matrix_2"], "h": ["Matrix_3"], "m": ["Matrix_5"]})


def read_garch_forecasts(source: Source) -> pd.Series:
    return read_one(source, "garch", ["Matrix"])


def read_percent_returns(source: Source) -> pd.Series:
    """The column RET_SPX or `returns` if there is one, else 100 × the log returns of the closes."""
    names = ["returns", "return", "RET_SPX"]
    if has_column(source, "returns", names):
        return read_one(source, "returns", names).dropna()
    return 100 * log_returns(read_closes(source))
