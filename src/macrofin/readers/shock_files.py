"""The published shock series and the outcomes that come with them."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.panels import read_panel
from macrofin.readers.series import has_column, read_dated, read_one
from macrofin.readers.source import Source

_COUNTRY = ("ifscode", "wdicode", "country")
_SINGLE_SERIES = {
    "uk_taxes": ["cloyne"],
    "uk_monetary": ["cloyne_hurtgen"],
    "us_surprises": ["gertler_karadi", "ff4_tc"],
    "us_monetary": ["romer_romer_2004", "RESID"],
}


def _read_spending(source: Source) -> pd.DataFrame:
    names = ("news", "ngov", "pgdp", "rgdp", "rgdp_pott6", "unemp", "zlb_dummy")
    return read_dated(source, dict.fromkeys(names, ()), optional=["zlb_dummy"])


def _read_taxes(source: Source) -> pd.DataFrame:
    """`gdp` and the `shock` in percent of GDP. Romer and Romer's workbook has them on different sheets."""

    def column(name: str, aliases: Sequence[str] = ()) -> pd.Series:
        return read_dated(source, {name: aliases})[name]

    ratio = ("rr_exog", "EXOGENRRATIO")
    if has_column(source, "shock", ratio):
        shock = column("shock", ratio)
    else:
        shock = 100 * (column("defic", ["DEFICNR"]) + column("longr", ["LONGRNR"])) / column("nomgdp")
    return pd.concat({"shock": shock, "gdp": column("gdp")}, axis=1, sort=True)


def read_shock_file(name: str, source: Source) -> pd.DataFrame:
    if name == "spending":
        return _read_spending(source)
    if name == "taxes":
        return _read_taxes(source)
    if name == "consolidations":
        return read_panel(source, {"shock": ["size"], "growth": ["g"], "balance": ["AA_dcapb"]}, _COUNTRY)
    if name == "discoveries":
        return read_panel(source, {"shock": ["sizerealistic"]}, _COUNTRY)
    return read_one(source, "shock", _SINGLE_SERIES[name]).to_frame()
