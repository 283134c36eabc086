"""Public interest-rate, survey and uncertainty files, each in its publisher's layout."""

import re
from collections.abc import Sequence

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.panels import read_panel
from macrofin.readers.series import read_dated, read_joined
from macrofin.readers.source import Source
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.read import read_table

_BIS_COUNTRY = slice(2, 4)  # the BR of M:BR


def _currencies(table: Table) -> list[str]:
    return [code.upper() for code in table.codes(table.column("currency"), "currency")]


def read_treasury_curve(zero_curve: Source, bills: Source) -> pd.DataFrame:
    """Three and six months from H.15, on days that have both; one to ten years from Gürkaynak, Sack and Wright."""
    short = read_dated(bills, {"0.25": ["RIFLGFCM03_N.B", "DGS3MO"], "0.5": ["RIFLGFCM06_N.B", "DGS6MO"]}).dropna()
    long = read_dated(zero_curve, {str(years): [f"SVENY{years:02}"] for years in range(1, 11)})
    return short.join(long, how="outer").rename(columns=float).dropna(how="all")


def _as_in_fred(name: str) -> str:
    """The Board's own file calls THREEFYTP10 THREEFYTP1000.B."""
    return re.sub(r"^(THREEFY(?:TP)?)0?(\d+)00\.B$", r"\1\2", name.upper())


def read_kim_wright(sources: Sequence[Source]) -> pd.DataFrame:
    """By (date, tenor): the expected short rate and the term premium."""
    raw = read_joined(sources).rename(columns=_as_in_fred)
    raw = raw.loc[:, ~raw.columns.duplicated()]
    parts = {}
    for tenor in range(1, 11):
        if f"THREEFY{tenor}" not in raw or f"THREEFYTP{tenor}" not in raw:
            continue
        fitted = raw[f"THREEFY{tenor}"]
        premium = raw[f"THREEFYTP{tenor}"].dropna()
        if premium.index.is_month_start.all():  # monthly averages
            premium = premium.to_period("M").reindex(raw.index.to_period("M")).set_axis(raw.index)
        parts[float(tenor)] = pd.DataFrame({"expected_short_rate": fitted - premium, "term_premium": premium}).dropna()
    absent = sorted({1, 2, 5, 10} - parts.keys())
    if absent:
        raise InputError(
            f"{sources[0].path}: the Kim-Wright files lack THREEFY{absent[0]} or THREEFYTP{absent[0]}. Add it from FRED."
        )
    return pd.concat(parts, names=["tenor"]).swaplevel().sort_index()


def read_policy_surprises(source: Source) -> pd.DataFrame:
    return read_dated(source, dict.fromkeys(("MP1", "ED8", "ONRUN10"), ()))


def read_cip(source: Source) -> pd.DataFrame:
    """Du, Im and Schreger's `rho` and `diff_y`, by (currency, tenor, date)."""
    table = read_table(source, dict.fromkeys(("currency", "tenor", "date", "rho", "diff_y"), ()))
    column = table.column("tenor")
    texts = table.text(column)
    years = {}
    for text in set(texts):
        match = re.fullmatch(r"(?P<count>\d+) ?(?P<unit>[my])", text.lower())
        if not match:
            raise table.error(texts.index(text), column, f"'{text}' is not a tenor such as 3m or 10y")
        per_year = 12 if match["unit"] == "m" else 1
        years[text] = int(match["count"]) / per_year
    keys = [_currencies(table), [years[text] for text in texts], table.dates(table.column("date"))]
    index = pd.MultiIndex.from_arrays(keys, names=["currency", "tenor", "date"])
    values = {name: table.numbers(table.column(name)) for name in ("rho", "diff_y")}
    return table.unique_rows(pd.DataFrame(values, index))


def read_consensus(source: Source) -> pd.DataFrame:
    """Inflation forecasts by (currency, date): column 5 for the fifth year ahead, 10 for years six to ten."""
    raw = read_dated(source, sheet="ALL")
    found = {}
    for name in raw:
        match = re.fullmatch(r"(?P<currency>\w{3})_CPI_(?P<years>05|10)Y", name.upper())
        if match:
            found[match["currency"], match["years"].lstrip("0")] = raw[name]
    if not found:
        raise InputError(f"{source.path}: no column is named like BRL_CPI_05Y or BRL_CPI_10Y.")
    wide = pd.concat(found, axis=1, names=["currency", None])
    return wide.stack("currency", future_stack=True).swaplevel().dropna(how="all").sort_index()


def read_spf(sources: Sequence[Source]) -> pd.DataFrame:
    raw = read_joined(sources).rename(columns=str.upper)
    names = ["TBILLD", "CPI5YR", "BILL10", "CPI10"]
    absent = [name for name in names if name not in raw]
    if absent:
        raise InputError(
            f"{sources[0].path}: the SPF files lack {', '.join(absent)}. Add the Philadelphia Fed's mean level file."
        )
    return raw[names]


def read_policy_rates(source: Source) -> pd.DataFrame:
    """The BIS's monthly rates, by two-letter country code."""
    raw = read_dated(source)
    codes = {name: name[_BIS_COUNTRY].upper() for name in raw if name.upper().startswith("M:")}
    if not codes:
        raise InputError(f"{source.path}: no column is named like M:BR.")
    return raw[list(codes)].rename(columns=codes)


def read_last_series(source: Source) -> pd.Series:
    """The uncertainty and production indexes are each their file's last numeric column."""
    return read_dated(source).dropna(how="all", axis=1).iloc[:, -1]


def read_monthly_macro(source: Source) -> pd.DataFrame:
    names = {"CCY": ["fx_per_usd"], "INF": ["inflation_yoy"], "UNE": ["unemployment"], "GDP": ["gdp_yoy"]}
    panel = read_panel(source, names, ["currency"], optional=["GDP"])
    return panel.rename(index=str.upper, level="unit").rename_axis(["currency", "date"]).sort_index()


def read_figure_series(source: Source) -> pd.DataFrame:
    """Series read from the paper's figures, by (currency, date); where two figures show one, the first counts."""
    table = read_table(source, dict.fromkeys(("currency", "series", "month", "value"), ()))
    keys = [
        _currencies(table),
        table.dates(table.column("month")),
        table.codes(table.column("series"), "series"),
    ]
    index = pd.MultiIndex.from_arrays(keys, names=["currency", "date", None])
    values = pd.Series(table.numbers(table.column("value")), index)
    return values[~values.index.duplicated()].unstack()
