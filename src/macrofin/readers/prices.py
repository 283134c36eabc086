"""Daily prices of one asset."""

import logging

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.crsp import crsp_prices, crsp_table
from macrofin.readers.price_checks import check_jumps, without_filled_days
from macrofin.readers.series import read_dated
from macrofin.readers.source import Source
from macrofin.readers.tabular.open_file import read_sheets

log = logging.getLogger(__name__)

_ADJUSTED = ("adj close", "adjusted close", "adj close**")
_TRADED = ("close", "close*", "close/last", "px_last", "last price", "letzter kurs", "schlusskurs", "收盘价", "price")
CLOSE = (*_ADJUSTED, *_TRADED)
HIGH = ("px_high", "hoch", "最高价")
LOW = ("px_low", "tief", "最低价")


def _refuse(source: Source, bad: pd.Series, cause: str) -> None:
    if bad.any():
        dates = ", ".join(f"{date:%Y-%m-%d}" for date in bad.index[bad][:3])
        more = f" and {bad.sum() - 3} more days" if bad.sum() > 3 else ""
        raise InputError(f"{source.path}: {cause} on {dates}{more}. Correct or empty those cells.")


def _checked(prices: pd.DataFrame, source: Source) -> pd.DataFrame:
    gaps = int(prices["close"].isna().sum())
    if gaps:
        log.info("%s: %d days without a close are passed over; the move across them is kept", source.path, gaps)
    prices = prices.dropna(subset="close")
    if prices.empty:
        raise InputError(f"{source.path}: the column of closes is empty. Name another as `columns: {{close: ...}}`.")
    for name in prices:
        _refuse(source, prices[name] <= 0, f"the {name} is zero or negative (prices are needed, not returns)")
    prices.index = prices.index.normalize()
    _refuse(source, prices.index.to_series().duplicated(), "there is more than one price (daily data are needed)")
    return without_filled_days(prices, source)


def unchecked_closes(source: Source, sheet: str | None = None) -> pd.DataFrame:
    """One asset's column `close`, adjusted where the file allows it."""
    first_sheet = next(read_sheets(source.path, source.sheet or sheet, source.encoding), None)
    table = None if first_sheet is None else crsp_table(source, first_sheet, CLOSE)
    if table is None:
        return read_dated(source, {"close": [*CLOSE, "*"]}, sheet)
    stocks = crsp_prices(table)
    if stocks.shape[1] > 1:
        raise InputError(
            f"{source.path}: holds {stocks.shape[1]} securities, such as {stocks.columns[0]}. "
            "Select one with `where`, by its TICKER or PERMNO."
        )
    return stocks.set_axis(["close"], axis=1)


def read_closes(source: Source, sheet: str | None = None) -> pd.Series:
    """Positive closes, adjusted where the file has both kinds. Days without one are left out."""
    closes = _checked(unchecked_closes(source, sheet), source)["close"]
    check_jumps(closes, source)
    return closes


def read_high_low_close(source: Source, start: str | None = None) -> pd.DataFrame:
    """Columns high, low and close. Rows from `start` on that only repeat the last close get a warning."""
    prices = _checked(read_dated(source, {"high": HIGH, "low": LOW, "close": _TRADED + _ADJUSTED}), source)
    _refuse(source, prices["high"] < prices["low"], "the high is below the low")
    recent = slice(start, None)
    check_jumps(prices["close"][recent], source)
    above = prices["close"] > 1.01 * prices["high"]
    below = prices["close"] < 0.99 * prices["low"]
    outside = (above | below)[recent]
    if outside.any():
        log.warning(
            "%s: on %d days, first on %s, the close is outside the day's range. It may be adjusted and the range not.",
            source.path,
            outside.sum(),
            f"{outside.idxmax():%Y-%m-%d}",
        )
    no_range = prices["high"] == prices["low"]
    repeats_close = prices["close"] == prices["close"].shift()
    stale = (no_range & repeats_close)[recent]
    if stale.any():
        days = stale.index[stale]
        log.warning(
            "%s: %d rows from %s to %s have no range and repeat the last close. The market may have been shut.",
            source.path,
            len(days),
            f"{days.min():%Y-%m-%d}",
            f"{days.max():%Y-%m-%d}",
        )
    return prices


def log_returns(closes: pd.Series) -> pd.Series:
    """As fractions."""
    return np.log(closes).diff().iloc[1:].rename("returns")
