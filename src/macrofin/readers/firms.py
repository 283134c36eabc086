"""Daily prices of many firms, and the table that describes the firms. Nothing is screened here."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import CLOSE
from macrofin.readers.series import read_dated
from macrofin.readers.sheets import read_sheets
from macrofin.readers.source import Source
from macrofin.readers.table import find_header, read_table

_TICKER = ("ticker", "symbol", "firm", "permno", "tic", "id")
_PRICE = (*CLOSE, "prc", "value")


def plain_ticker(name: str) -> str:
    """Without Datastream's market prefix and data type: U:GE(RI) is GE."""
    return re.sub(r"^(U:|@)|\([A-Z#~$]+\)(~\S+)?$", "", name.strip()).upper()


def _one_file(source: Source) -> pd.DataFrame:
    sheet = next(read_sheets(source.path, source.sheet, source.encoding))
    if not find_header(source, sheet, {"unit": _TICKER, "close": _PRICE})[1]:
        return read_panel(source, {"close": _PRICE}, _TICKER)["close"].unstack("unit")
    return read_dated(source)


def read_firm_prices(sources: Sequence[Source]) -> pd.DataFrame:
    """Dates × tickers, from wide or long tables, Datastream exports, or a folder with one file for each firm."""
    frames = []
    for source in sources:
        if not source.path.is_dir():
            frames.append(_one_file(source))
            continue
        files = [
            path for path in sorted(source.path.iterdir()) if path.is_file() and not path.name.startswith((".", "~"))
        ]
        if not files:
            raise InputError(f"{source.path}: the folder is empty.")
        for path in files:
            ticker = re.sub(
                r"(_yahoo|_yfinance)?(\.(csv|tsv|txt|xlsx?|parquet|dta|gz))+$", "", path.name, flags=re.IGNORECASE
            )
            frames.append(read_dated(replace(source, path=path), {"close": [*CLOSE, "*"]}).set_axis([ticker], axis=1))
    frames = [frame.set_axis(frame.index.normalize()).rename(columns=plain_ticker) for frame in frames]
    if any(frame.index.has_duplicates for frame in frames):
        raise InputError(f"{sources[0].path}: a day has several prices. Daily data are needed.")
    prices = pd.concat(frames, axis=1, sort=True).rename_axis(index="date", columns=None)
    if prices.columns.has_duplicates:
        raise InputError(
            f"{sources[0].path}: the firm {prices.columns[prices.columns.duplicated()][0]} occurs twice. Remove one."
        )
    return prices


def read_firms(source: Source) -> pd.DataFrame:
    """By ticker: industry, sector (empty if the file has none), weight (1 if it has none) and suspect."""
    groups = ("industry", "gics_sector", "gics sector", "sector")
    table = read_table(source, {"ticker": (*_TICKER, "code"), "industry": groups}, all_text=True)
    ticker, industry = table.column("ticker", (*_TICKER, "code")), table.column("industry", groups)
    table = table.keep([text != "" for text in table.text(ticker)])
    if "" in table.text(industry):
        raise table.error(table.text(industry).index(""), industry, "the firm has no industry. Fill it in")
    sector, suspect = table.position("sector", ["paper_sector", "sector"]), table.position("suspect")
    weight = table.position("weight", ["market cap", "market_cap_bn", "market value"])
    columns = {
        "industry": table.text(industry),
        "sector": "" if sector in (None, industry) else table.text(sector),
        "weight": np.ones(len(table)) if weight is None else table.numbers(weight),
        "suspect": "" if suspect is None else table.text(suspect),
    }
    return table.unique_rows(pd.DataFrame(columns, pd.Index(map(plain_ticker, table.text(ticker)), name="ticker")))
