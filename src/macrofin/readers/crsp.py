"""Prices from CRSP and Compustat, which are not adjusted for splits and write a bid-ask midpoint as negative."""

import logging

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.find_region import find_header
from macrofin.readers.tabular.headings import name_key
from macrofin.readers.tabular.open_file import Sheet
from macrofin.readers.tabular.read import table_at

log = logging.getLogger(__name__)

# Each in CRSP's older layout, its newer one, and Compustat's.
_DATE = ("date", "caldt", "dlycaldt", "mthcaldt", "datadate")
_PRICE = ("prc", "dlyprc", "mthprc", "prccd")
_FACTOR = ("cfacpr", "dlycumfacpr", "mthcumfacpr", "ajexdi")
_RETURN = ("ret", "dlyret", "mthret", "retx", "dlyretx", "mthretx")
_SECURITY = ("permno", "lpermno")
_TICKER = ("ticker", "symbol", "tic", "tsymbol")
_COMPANIONS = (*_FACTOR, *_RETURN, *_SECURITY, *_TICKER, "firm", "id", "gvkey", "cusip", "vol", "shrout")
_ROUNDING = 1e-5  # returns have six decimals


def crsp_table(source: Source, sheet: Sheet, other_closes: tuple[str, ...]) -> Table | None:
    """The sheet's table if it is such a file, unless a column of `other_closes`, or the user's, holds the prices."""
    chosen = source.columns.get("close")
    if chosen and name_key(chosen) not in _PRICE:
        return None
    for wanted in ({"prc": _PRICE}, {"ret": _RETURN, "permno": _SECURITY}):
        header = find_header(source, sheet, {"date": _DATE, **wanted})
        if header.lacking:
            continue
        headings = set(map(name_key, sheet.cells[header.row]))
        has_other_close = not headings.isdisjoint(map(name_key, other_closes))
        # In a table with a column for each firm, PRC is a ticker.
        is_wide = len(headings) > 2 and headings.isdisjoint(_COMPANIONS) and "unit" not in source.columns
        if chosen or not (has_other_close or is_wide):
            return table_at(source, sheet, header.row)
    return None


def _numbers(table: Table, names: tuple[str, ...]) -> np.ndarray:
    """NaN where the table lacks the column, or a letter says why there is no value."""
    values = np.full(len(table), np.nan)
    column = table.position(names[0], names)
    if column is not None:
        is_value = np.array([not (len(text.lstrip(".")) == 1 and text[-1].isalpha()) for text in table.text(column)])
        values[is_value] = table.keep(is_value).numbers(column)
    return values


def _compounded(prices: pd.Series, returns: pd.Series) -> pd.Series:
    """A return runs from the last day that has a price. Where there is none, the prices give it."""
    if prices.isna().all():
        growth = (1 + returns).cumprod()
        if pd.isna(returns.iloc[0]):
            growth.iloc[0] = 1.0  # the day of listing
        return 100 * growth
    prices = prices.dropna()
    ratios = prices / prices.shift()
    gross = (1 + returns[prices.index]).fillna(ratios)
    if not ((gross - ratios).abs() > _ROUNDING).any():
        return prices
    gross.iloc[0] = 1.0
    return prices.iloc[0] * gross.cumprod()


def _adjusted(stock: pd.DataFrame) -> pd.Series:
    factors = stock["factor"].dropna()
    if len(factors):
        return stock["price"] / (stock["factor"] / factors.iloc[-1])
    return _compounded(stock["price"], stock["return"]).reindex(stock.index)


def _securities(table: Table) -> tuple[list[str], list[str]]:
    """For each row, what identifies its security and what names it. A ticker may change, but a PERMNO does not."""
    if "unit" in table.source.columns:
        units = table.codes(table.column("unit"), "unit")
        return units, units
    ticker = table.position("ticker", _TICKER)
    security = table.position("permno", _SECURITY)
    if security is None:
        security = table.position("ticker", (*_TICKER, "firm", "id", "gvkey", "cusip"))
    keys = [""] * len(table) if security is None else table.codes(security, "security")
    return keys, keys if ticker is None else table.text(ticker)


def crsp_prices(table: Table) -> pd.DataFrame:
    """Dates × securities, each named by its last ticker: |PRC|/CFACPR or, without that factor, compounded RET."""
    keys, names = _securities(table)
    index = pd.MultiIndex.from_arrays([keys, table.dates(table.column("date", _DATE))], names=["unit", "date"])
    prices = np.abs(_numbers(table, _PRICE))
    factors = _numbers(table, _FACTOR)
    returns = _numbers(table, _RETURN)
    # A price or a factor of zero, and the returns -66 to -99, stand for no value.
    columns = {
        "price": np.where(prices > 0, prices, np.nan),
        "factor": np.where(factors > 0, factors, np.nan),
        "return": np.where(returns >= -1, returns, np.nan),
    }
    rows = table.unique_rows(pd.DataFrame(columns, index))
    if rows[["factor", "return"]].isna().all(axis=None):
        log.warning("%s: without CFACPR or RET the prices are not adjusted for splits.", table.sheet.place())
    tickers = pd.Series(names, index).sort_index()
    last_tickers = tickers[tickers != ""].groupby("unit").last()
    stocks = {key: _adjusted(stock.droplevel("unit")) for key, stock in rows.groupby("unit")}
    frame = pd.concat(stocks, axis=1, sort=True).rename(columns=last_tickers.to_dict())
    if frame.columns.has_duplicates:
        raise InputError(
            f"{table.sheet.place()}: several securities have the ticker {frame.columns[frame.columns.duplicated()][0]}. "
            "Select one with `where: {PERMNO: ...}`, or name them by number with `columns: {unit: PERMNO}`."
        )
    return frame.sort_index(axis=1)
