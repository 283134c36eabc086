"""Workbooks of quotes whose columns are described, by position, in a separate table of tickers."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.series import read_dated
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_numbers import is_missing, is_number
from macrofin.readers.tabular.check_table import Block, Table
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.open_file import read_sheets, sheet_names
from macrofin.readers.tabular.read import find_blocks, read_table

log = logging.getLogger(__name__)

# The sheet CONV has no header.
_CURRENCY_COLUMN = 1  # B, which starts with the currency's code
_QUOTATION_COLUMN = 7  # H
_DIVISOR_COLUMN = 13  # N
_CODE_LENGTH = 3


@dataclass(frozen=True)
class Quotes:
    """Column k of `values` is row k of `tickers`."""

    tickers: pd.DataFrame
    values: pd.DataFrame


def _has_sheet(source: Source, sheet: str) -> bool:
    return sheet.casefold() in (name.strip().casefold() for name in sheet_names(source.path))


def _read_tickers(source: Source, sheet: str, names: Sequence[str]) -> pd.DataFrame:
    if not _has_sheet(source, sheet):
        raise InputError(
            f"{source.path}: there is no sheet '{sheet}'. Add one with the columns {', '.join(names)}, "
            "and a row for each column of data."
        )
    table = read_table(replace(source, sheet=None), dict.fromkeys(names, ()), sheet, all_text=True)
    columns: dict[str, np.ndarray | list[str]] = {}
    for name in names:
        column = table.column(name)
        columns[name] = table.numbers(column) if name == "tenor" else table.text(column)
    tickers = pd.DataFrame(columns)
    return tickers.assign(currency=tickers["currency"].str.upper())


def _block_values(block: Block) -> pd.DataFrame:
    """Vendors write many kinds of error text into cells; all but an unfinished export count as missing."""
    table = block.table
    blanked = 0
    for column in block.columns:
        texts = {cell for cell in table.cells(column) if type(cell) is str}
        for text in texts:
            if is_number(text) or is_missing(text):
                continue
            rows = table.rows[table.cells(column) == text]
            table.sheet.cells[rows, column] = None
            blanked += len(rows)
    if blanked:
        log.warning("%s: %d cells hold text and count as missing.", table.sheet.place(), blanked)
    return table.unique_rows(pd.DataFrame({column: table.numbers(column) for column in block.columns}, block.dates))


def _read_values(source: Source, sheet: str, tickers: pd.DataFrame) -> pd.DataFrame:
    grid = next(read_sheets(source.path, source.sheet or sheet, source.encoding))
    blocks = find_blocks(source, grid)
    if not blocks:
        raise InputError(f"{grid.place()}: found no column of dates. Give its heading as `date`.")
    names = [block.table.names[column] for block in blocks for column in block.columns]
    if len(names) != len(tickers):
        raise InputError(
            f"{grid.place()}: {len(names)} columns of data, but {len(tickers)} tickers describe them. "
            "List one ticker for each column."
        )
    headings = [name_key(name) for name in names]
    keys = [name_key(ticker) for ticker in tickers["ticker"]]
    if headings != keys and sorted(headings) == sorted(keys):
        name = next(name for name, key in zip(names, keys, strict=True) if name_key(name) != key)
        raise InputError(f"{grid.place(column=name)}: the tickers are listed in another order. Sort them alike.")
    return pd.concat(map(_block_values, blocks), axis=1, ignore_index=True, sort=True)


def read_quotes(sources: Sequence[Source]) -> Quotes:
    """Workbooks with the sheets Data and Identifiers, joined by date."""
    names = ("currency", "type", "ticker", "tenor", "floating leg", "source")
    tickers = [_read_tickers(source, "Identifiers", names) for source in sources]
    values = [_read_values(source, "Data", own) for source, own in zip(sources, tickers, strict=True)]
    return Quotes(pd.concat(tickers, ignore_index=True), pd.concat(values, axis=1, ignore_index=True, sort=True))


def read_macro_book(sources: Sequence[Source]) -> pd.DataFrame:
    """By (currency, date), a column for each type of series. Of several tickers of one type, the first counts."""
    ticker_book = None
    data = None
    for source in sources:
        if _has_sheet(source, "Tickers"):
            ticker_book = source
        else:
            data = source
    if ticker_book is None:
        raise InputError(
            f"{sources[0].path}: the macro input needs a workbook with the sheet Tickers, beside the one with All."
        )
    data = data or ticker_book
    tickers = _read_tickers(ticker_book, "Tickers", ("currency", "type", "ticker"))
    values = _read_values(data, "All", tickers)
    series = {}
    for row in tickers.drop_duplicates(["currency", "type"]).itertuples():
        series[row.currency, row.type] = values[row.Index]
    if _has_sheet(data, "MYR"):
        malaysia = read_dated(replace(data, sheet=None), {"Latest": (), "Survey": ()}, "MYR")
        series["MYR", "GDP"] = malaysia["Latest"].fillna(malaysia["Survey"])
    wide = pd.concat(series, axis=1, sort=True, names=["currency", None])
    return wide.stack("currency", future_stack=True).swaplevel().dropna(how="all").sort_index()


def _describes_points(cells: np.ndarray) -> bool:
    if len(cells) <= _DIVISOR_COLUMN:
        return False
    return is_number(cells[_DIVISOR_COLUMN]) and "Points" in label(cells[_QUOTATION_COLUMN])


def read_conventions(source: Source) -> pd.DataFrame:
    """By currency, from the author's workbook of tickers: `inverted`, the `divisor` of forward points and the `cutoff`."""
    sheet = next(read_sheets(source.path, "CONV"))
    rows = [row for row, cells in enumerate(sheet.cells) if _describes_points(cells)]
    if not rows:
        raise InputError(f"{sheet.place()}: no row describes forward points in column H with a divisor in column N.")
    divisors = Table(source, sheet, {}, np.array(rows)).numbers(_DIVISOR_COLUMN)
    found = {}
    for cells, divisor in zip(sheet.cells[rows], divisors, strict=True):
        currency = label(cells[_CURRENCY_COLUMN])[:_CODE_LENGTH]
        inverted = not label(cells[_QUOTATION_COLUMN]).startswith("USD")
        found[currency] = {"inverted": inverted, "divisor": float(divisor)}
    table = read_table(source, {"currency": (), "cut-off date": ()}, "FWD PRM")
    column = table.column("cut-off date")
    table = table.keep([not is_missing(cell) for cell in table.cells(column)])
    cutoffs = pd.Series(table.dates(column), table.text(table.column("currency")))
    return pd.DataFrame(found).T.assign(cutoff=cutoffs)
