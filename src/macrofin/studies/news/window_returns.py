"""Returns around the release times, in percent. A missing bar gives a missing return."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrofin.readers.bars import read_bars
from macrofin.readers.source import Source


def minute_of_day(slot: str) -> int:
    return 60 * int(slot[:2]) + int(slot[3:])


def _at(prices: pd.Series, minute: int) -> pd.Series:
    chosen = prices[60 * prices.index.hour + prices.index.minute == minute]
    return chosen.set_axis(chosen.index.normalize().rename("date"))


def _stacked(returns: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(returns, names=["slot"]).swaplevel().sort_index()


def minute_returns(sources: Sequence[Source], slots: Sequence[str], windows: Sequence[int]) -> pd.DataFrame:
    """By (date, slot): column `k` runs from the bar stamped k minutes before to the one k minutes after."""
    minutes = {minute_of_day(slot) + side * k for slot in slots for k in windows for side in (-1, 1)}
    logs = 100 * np.log(read_bars(sources, minutes)["close"])
    return _stacked(
        {
            slot: pd.DataFrame(
                {str(k): _at(logs, minute_of_day(slot) + k) - _at(logs, minute_of_day(slot) - k) for k in windows}
            )
            for slot in slots
        }
    )


def hourly_returns(sources: Sequence[Source], slots: Sequence[str], column: int) -> pd.DataFrame:
    """Open to close of the hourly bar, stamped at its start, that holds the release."""
    starts = {slot: minute_of_day(slot) // 60 * 60 for slot in slots}
    bars = read_bars(sources, set(starts.values()), ("open", "close"), "UTC")
    returns = 100 * np.log(bars["close"] / bars["open"])
    return _stacked({slot: _at(returns, start).to_frame(str(column)) for slot, start in starts.items()})
