"""Daily prices of many firms, and the table that describes the firms. Nothing is screened here."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.layout import find_blocks
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import CLOSE
from macrofin.readers.series import read_dated
from macrofin.readers.sheets import read_sheets
from macrofin.readers.source import Source
from macrofin.readers.table import Table, find_header, label, name_key, read_table

_TICKER = ("ticker", "symbol", "firm", "permno", "tic", "id")
_PRICE = (*CLOSE, "prc", "value")


def plain_ticker(name: str) -> str:
    """Without Datastream's market prefix and data type: U:GE(RI) is GE."""
    return re.sub(r"^(U:|@)|\([A-Z#~$]+\)(~\S+)?$", "", name.strip()).upper()


def _ticker_of(path: Path) -> str:
    return re.sub(r"(_yahoo|_yfinance)?(\.(csv|tsv|txt|xlsx?|parquet|dta|gz))+$", "", path.name, flags=re.IGNORECASE)


def _one_firm(source: Source) -> pd.DataFrame:
    return read_dated(source, {"close": [*CLOSE, "*"]}).set_axis([_ticker_of(source.path)], axis=1)


def _one_file(source: Source) -> pd.DataFrame:
    for sheet in read_sheets(source.path, source.sheet, source.encoding):
        if not find_header(source, sheet, {"unit": _TICKER, "close": _PRICE})[1]:
            return read_panel(source, {"close": _PRICE}, _TICKER)["close"].unstack("unit")
        if find_blocks(source, sheet):
            break
    wide = read_dated(source)
    headings = set(map(name_key, wide))
    if {"high", "low", "close"} <= headings or headings <= {"open", "volume", *map(name_key, CLOSE)}:
        return _one_firm(source)
    for field in ("Adj Close ", "Close "):  # yfinance heads each column with a field and a ticker
        if closes := {name: name.removeprefix(field) for name in wide if name.startswith(field)}:
            return wide[list(closes)].rename(columns=closes)
    if unnamed := [name for name in wide if re.fullmatch(r"column_\d+", name)]:
        raise InputError(f"{source.path}, {unnamed[0].replace('_', ' ')}: the prices have no heading. Add the ticker.")
    return wide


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
        frames += [_one_firm(replace(source, path=path)) for path in files]
    frames = [frame.set_axis(frame.index.normalize()).rename(columns=plain_ticker) for frame in frames]
    if any(frame.index.has_duplicates for frame in frames):
        raise InputError(f"{sources[0].path}: a day has several prices. Daily data are needed.")
    prices = pd.concat(frames, axis=1, sort=True).rename_axis(index="date", columns=None)
    if prices.columns.has_duplicates:
        raise InputError(
            f"{sources[0].path}: the firm {prices.columns[prices.columns.duplicated()][0]} occurs twice. Remove one."
        )
    return prices


def _with_bare_tickers(table: Table, ticker: int) -> Table:
    """A row with nothing but a ticker passes for a note, but is a firm."""
    if table.source.where:
        return table
    cells = table.sheet.cells[:, ticker]
    span = range(table.rows[0], min(table.rows[-1] + 2, len(cells)))
    alone = [row for row in span if sum(cell is not None for cell in table.sheet.cells[row]) == 1]
    bare = [row for row in alone if re.fullmatch(r"[A-Z][A-Z.-]{0,4}", label(cells[row]))]
    return replace(table, rows=np.union1d(table.rows, np.array(bare, dtype=int)))


def read_firms(source: Source) -> pd.DataFrame:
    """By ticker: industry, sector (empty if the file has none), weight (1 if it has none) and suspect."""
    groups = ("industry", "gics_sector", "gics sector", "sector")
    table = read_table(source, {"ticker": (*_TICKER, "code"), "industry": groups}, all_text=True)
    ticker, industry = table.column("ticker", (*_TICKER, "code")), table.column("industry", groups)
    table = _with_bare_tickers(table, ticker)
    if not any(table.text(ticker)):
        raise table.error(0, ticker, "no firm has a ticker. Fill them in")
    table = table.keep([text != "" for text in table.text(ticker)])
    if "" in table.text(industry):
        raise table.error(table.text(industry).index(""), industry, "the firm has no industry. Fill it in")
    sector, suspect = table.position("sector", ["paper_sector", "sector"]), table.position("suspect")
    weight = table.position("weight", ["market cap", "market_cap_bn", "market value"])
    weights = np.ones(len(table)) if weight is None else table.numbers(weight)
    if (weights < 0).any():
        raise table.error(int(np.argmax(weights < 0)), weight, "the weight is negative. Correct it")
    columns = {
        "industry": table.codes(industry, "industry"),
        "sector": "" if sector is None or sector == industry else table.text(sector),
        "weight": weights,
        "suspect": "" if suspect is None else table.text(suspect),
    }
    return table.unique_rows(pd.DataFrame(columns, pd.Index(map(plain_ticker, table.text(ticker)), name="ticker")))
