"""Returns around the release times, in percent. A missing bar gives a missing return."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from macrofin.models.announcements.windows import event_returns
from macrofin.readers.bar_months import report_months
from macrofin.readers.bar_timing import check_timing, minutes_to_check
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
    """By (date, slot): column `k` runs from the price k minutes before the release to the one k minutes after."""
    releases = {slot: minute_of_day(slot) for slot in slots}
    ends = set()
    for release in releases.values():
        for k in windows:
            ends |= {release - k, release + k}
    closes = read_bars(sources, ends | minutes_to_check(releases.values()))["close"]
    check_timing(sources, closes, releases.values())
    report_months(sources, closes)
    minutes = 60 * closes.index.hour + closes.index.minute
    returns = {}
    for slot, release in releases.items():
        near = closes[np.isin(np.abs(minutes - release), windows)]
        days = near.index.normalize().unique().rename("date")
        events = days + pd.Timedelta(minutes=release)
        by_window = {str(k): event_returns(near, events, f"{k}min", f"{k}min").to_numpy() for k in windows}
        returns[slot] = pd.DataFrame(by_window, days)
    return _stacked(returns)


def hourly_returns(sources: Sequence[Source], slots: Sequence[str], column: int) -> pd.DataFrame:
    """Open to close of the hourly bar that holds the release. Stamps mark the start, unless `stamp` is end."""
    after_start = 60 if sources[0].stamp == "end" else 0
    stamps = {slot: minute_of_day(slot) // 60 * 60 + after_start for slot in slots}
    as_stamped = [replace(source, stamp=None) for source in sources]
    bars = read_bars(as_stamped, set(stamps.values()), ("open", "close"), "UTC")
    report_months(sources, bars["close"])
    returns = 100 * np.log(bars["close"] / bars["open"])
    return _stacked({slot: _at(returns, stamp).to_frame(str(column)) for slot, stamp in stamps.items()})
