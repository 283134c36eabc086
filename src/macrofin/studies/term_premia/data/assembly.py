"""The public inputs that are put together from raw files."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.matlab_figures import read_dated_line
from macrofin.readers.r_files import read_r_table
from macrofin.readers.source import Source
from macrofin.readers.tabular.read import read_table
from macrofin.studies.term_premia.data.figure_series import FORECAST_LINES, PREMIUM_LINES, plotted_series

_TENORS = (1, 2, 5, 10)
_IMF_CODES = {
    "223": "BRL", "233": "COP", "944": "HUF", "536": "IDR", "436": "ILS",
    "542": "KRW", "273": "MXN", "548": "MYR", "293": "PEN", "566": "PHP",
    "964": "PLN", "922": "RUB", "578": "THB", "186": "TRY", "199": "ZAR",
}  # fmt: skip
_MACRO_NAMES = {"CCY": "fx_per_usd", "INF": "inflation_yoy", "UNE": "unemployment", "IP": "industrial_production_yoy"}


def cip_panel(paths: Sequence[Path]) -> pd.DataFrame:
    """Du, Im and Schreger's series, from figures named like rho_BRL_10y.fig that plot them as "DIS"."""
    lines: dict[str, dict[tuple[str, str], pd.Series]] = {"diff_y": {}, "rho": {}}
    for path in paths:
        stem, _, _ = path.name.partition(".")
        variable, currency, tenor = stem.rsplit("_", 2)
        series = read_dated_line(path, "DIS").dropna().sort_index()
        lines[variable][currency, tenor] = series["2000":].round(4)
    columns = {variable: pd.concat(found, names=["currency", "tenor"]) for variable, found in lines.items()}
    return pd.concat(columns, axis=1).sort_index().reset_index()


def _r_columns(path: Path, names: list[str]) -> pd.DataFrame:
    table = read_r_table(path)
    for name in names:
        if name not in table:
            raise InputError(f"{path}: the data frame has no column {name}.")
    return table[names].astype(float).dropna(how="all").reset_index()


def kim_wright_daily(paths: Sequence[Path]) -> pd.DataFrame:
    (path,) = paths
    return _r_columns(path, [f"THREEFY{tenor}" for tenor in _TENORS])


def kim_wright_monthly(paths: Sequence[Path]) -> pd.DataFrame:
    (path,) = paths
    yields = [f"THREEFY{tenor}" for tenor in _TENORS]
    premia = [f"THREEFYTP{tenor}" for tenor in _TENORS]
    return _r_columns(path, yields + premia)


def monthly_macro(paths: Sequence[Path]) -> pd.DataFrame:
    """From the author's Stata panel of 2019, whose countries are IMF codes."""
    (path,) = paths
    table = read_table(Source(path), dict.fromkeys(("DATE", "CODE", *_MACRO_NAMES), ()))
    codes = table.text(table.column("CODE"))
    for position, code in enumerate(codes):
        if code not in _IMF_CODES:
            raise table.error(position, table.column("CODE"), f"'{code}' is not one of the study's emerging markets")
    frame = pd.DataFrame({"currency": [_IMF_CODES[code] for code in codes], "date": table.dates(table.column("DATE"))})
    for theirs, ours in _MACRO_NAMES.items():
        frame[ours] = table.numbers(table.column(theirs))
    return frame


def figure_series(paths: Sequence[Path]) -> pd.DataFrame:
    forecasts, decomposition = paths
    parts = [
        plotted_series(forecasts, FORECAST_LINES, label_every=1),
        plotted_series(decomposition, PREMIUM_LINES, label_every=2),
    ]
    return pd.concat(parts, ignore_index=True)
