"""Daily prices of many firms, and the table that describes the firms. Nothing is screened here."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.crsp import crsp_prices, crsp_table
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import CLOSE, unchecked_closes
from macrofin.readers.series import read_dated
from macrofin.readers.source import Source
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.find_region import count_filled, find_header
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.open_file import read_sheets
from macrofin.readers.tabular.read import find_blocks, read_table

_TICKER = ("ticker", "symbol", "firm", "permno", "tic", "id")
_PRICE = (*CLOSE, "prc", "value")
_FILE_ENDING = re.compile(
    r"(_yahoo|_yfinance)?(\.(csv|tsv|txt|xlsx?|parquet|dta|sas7bdat|xpt|z?sav|por|gz))+$", re.IGNORECASE
)
# yfinance and quantmod head each column with a field and a ticker, in either order.
_CLOSE_FIELDS = ("adj[ ._]?close", "adjusted(?:[ ._]close)?", "close", "px_last")  # the best first
_OTHER_FIELDS = "open|high|low|volume"


def plain_ticker(name: str) -> str:
    """Without Datastream's market prefix and data type: U:GE(RI) is GE."""
    return re.sub(r"^(U:|@)|\([A-Z#~$]+\)(~\S+)?$", "", name.strip()).upper()


def _ticker_of(path: Path) -> str:
    return _FILE_ENDING.sub("", path.name)


def _one_firm(source: Source) -> pd.DataFrame:
    return unchecked_closes(source).set_axis([_ticker_of(source.path)], axis=1)


def _ticker_beside(field: str, heading: str) -> str | None:
    for pattern in (f"(?:{field})[ ._](?P<ticker>.+)", f"(?P<ticker>.+?)[ ._](?:{field})"):
        match = re.fullmatch(pattern, heading, re.IGNORECASE)
        if match:
            return match["ticker"]
    return None


def _closes_by_ticker(wide: pd.DataFrame) -> pd.DataFrame:
    """Each ticker's best close that has values. Empty if the headings do not join fields and tickers."""
    closes: dict[str, pd.Series] = {}
    unclaimed = list(wide)
    for field in _CLOSE_FIELDS:
        for heading in list(unclaimed):
            ticker = _ticker_beside(field, heading)
            if ticker is None:
                continue
            unclaimed.remove(heading)
            if ticker not in closes or closes[ticker].isna().all():
                closes[ticker] = wide[heading]
    has_other_fields = any(_ticker_beside(_OTHER_FIELDS, heading) for heading in unclaimed)
    if len(unclaimed) > len(closes) and not has_other_fields:  # one firm is named like Close Brothers
        return pd.DataFrame()
    return pd.DataFrame(closes)


def _one_file(source: Source) -> pd.DataFrame:
    for sheet in read_sheets(source.path, source.sheet, source.encoding):
        crsp = crsp_table(source, sheet, CLOSE)
        if crsp is not None:
            return crsp_prices(crsp).rename(columns={"": _ticker_of(source.path)})
        if not find_header(source, sheet, {"unit": _TICKER, "close": _PRICE}).lacking:
            return read_panel(source, {"close": _PRICE}, _TICKER)["close"].unstack("unit")
        if find_blocks(source, sheet):
            break
    wide = read_dated(source)
    headings = set(map(name_key, wide))
    if {"high", "low", "close"} <= headings or headings <= {"open", "volume", *map(name_key, CLOSE)}:
        return _one_firm(source)
    closes = _closes_by_ticker(wide)
    if not closes.empty:
        return closes
    if all(_ticker_beside(_OTHER_FIELDS, heading) for heading in wide):
        raise InputError(f"{source.path}: no column holds closes (the first is '{wide.columns[0]}'). Export them too.")
    unnamed = [name for name in wide if re.fullmatch(r"column_\d+", name)]
    if unnamed:
        raise InputError(f"{source.path}, {unnamed[0].replace('_', ' ')}: the prices have no heading. Add the ticker.")
    return wide


def read_firm_prices(sources: Sequence[Source]) -> pd.DataFrame:
    """Dates × tickers, from wide or long tables, Datastream exports, or a folder with one file for each firm."""
    frames = []
    for source in sources:
        if not source.path.is_dir():
            frames.append(_one_file(source))
            continue
        visible = [path for path in source.path.iterdir() if not path.name.startswith((".", "~"))]
        files = sorted(path for path in visible if path.is_file())
        if not files:
            raise InputError(f"{source.path}: the folder is empty.")
        frames += [_one_firm(replace(source, path=path)) for path in files]
    frames = [frame.set_axis(frame.index.normalize()).rename(columns=plain_ticker) for frame in frames]
    if any(frame.index.has_duplicates for frame in frames):
        raise InputError(f"{sources[0].path}: a day has several prices. Daily data are needed.")
    prices = pd.concat(frames, axis=1, sort=True).rename_axis(index="date", columns=None)
    twice = prices.columns[prices.columns.duplicated()]
    if len(twice):
        raise InputError(f"{sources[0].path}: the firm {twice[0]} occurs twice. Remove one.")
    return prices


def _with_bare_tickers(table: Table, ticker: int) -> Table:
    """A row with nothing but a ticker passes for a note, but is a firm."""
    if table.source.where:
        return table
    cells = table.sheet.cells[:, ticker]
    span = range(table.rows[0], min(table.rows[-1] + 2, len(cells)))
    alone = [row for row in span if count_filled(table.sheet.cells[row]) == 1]
    bare = [row for row in alone if re.fullmatch(r"[A-Z][A-Z.-]{0,4}", label(cells[row]))]
    return replace(table, rows=np.union1d(table.rows, np.array(bare, dtype=int)))


def read_firms(source: Source) -> pd.DataFrame:
    """By ticker: industry, sector (empty if the file has none), weight (1 if it has none) and suspect."""
    groups = ("industry", "gics_sector", "gics sector", "sector")
    table = read_table(source, {"ticker": (*_TICKER, "code"), "industry": groups}, all_text=True)
    ticker = table.column("ticker", (*_TICKER, "code"))
    industry = table.column("industry", groups)
    table = _with_bare_tickers(table, ticker)
    if not any(table.text(ticker)):
        raise table.error(0, ticker, "no firm has a ticker. Fill them in")
    table = table.keep([text != "" for text in table.text(ticker)])
    if "" in table.text(industry):
        raise table.error(table.text(industry).index(""), industry, "the firm has no industry. Fill it in")
    sector = table.position("sector", ["paper_sector", "sector"])
    suspect = table.position("suspect")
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
    tickers = pd.Index(map(plain_ticker, table.text(ticker)), name="ticker")
    return table.unique_rows(pd.DataFrame(columns, tickers))
