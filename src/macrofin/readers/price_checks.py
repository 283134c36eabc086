"""Faults of a series of closes that its returns would hide: days filled in, a change of unit, and splits."""

import calendar
import logging

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.source import Source

log = logging.getLogger(__name__)

_CLOSED_SHARE = 0.95  # of a weekday's rows repeat the last close if the market is shut on that day
_FEWEST_OPEN_DAYS = 4  # in a week
_TELLING_WEEKENDS = 2
_TELLING_WEEKS = 8
_LONGEST_DAILY_STEP = pd.Timedelta(days=4)
_UNIT_RATIO = 50  # a hundredfold, less any true move
_IMPLAUSIBLE_RATIO = 5
_NEAR_A_SPLIT = 0.03
_LISTED_DAYS = 4


def _listed(days: pd.DatetimeIndex) -> str:
    text = ", ".join(days[:_LISTED_DAYS].strftime("%Y-%m-%d"))
    if len(days) > _LISTED_DAYS:
        text += f" and {len(days) - _LISTED_DAYS} more days"
    return text


def without_filled_days(prices: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Without the days of the week on which the close never moves. An asset that trades on weekends keeps them."""
    weekdays = prices.index.day_of_week
    repeats = prices["close"].diff() == 0
    by_weekday = repeats.groupby(weekdays).agg(["mean", "size"])
    needed = np.where(by_weekday.index >= calendar.SATURDAY, _TELLING_WEEKENDS, _TELLING_WEEKS)
    closed = by_weekday.index[(by_weekday["mean"] >= _CLOSED_SHARE) & (by_weekday["size"] >= needed)]
    open_days = (by_weekday["mean"] < 0.5).sum()
    if closed.empty or open_days < _FEWEST_OPEN_DAYS:
        return prices
    filled = repeats & weekdays.isin(closed)
    log.warning(
        "%s: %d %s only repeat the last close, so they are left out as filled weekends.",
        source.path,
        filled.sum(),
        " and ".join(f"{calendar.day_name[day]}s" for day in closed),
    )
    return prices[~filled]


def check_jumps(closes: pd.Series, source: Source) -> None:
    """A hundredfold jump there and back is no price. One jump may be a true collapse, so it gets a warning."""
    moves = np.log(closes).diff().iloc[1:]
    ratios = np.exp(moves.abs())
    huge = moves[ratios > _UNIT_RATIO]
    if (huge > 0).any() and (huge < 0).any():
        raise InputError(
            f"{source.path}: the close jumps a hundredfold or so, up and down, on {_listed(huge.index)}, as when "
            "pence and pounds are mixed. Write all prices in one unit, or empty those cells."
        )
    whole = ratios.round()
    like_split = (whole >= 2) & ((ratios / whole - 1).abs() < _NEAR_A_SPLIT)
    is_daily = closes.index.diff()[1:] <= _LONGEST_DAILY_STEP
    suspect = ratios[(ratios > _UNIT_RATIO) | (is_daily & (like_split | (ratios > _IMPLAUSIBLE_RATIO)))]
    if len(suspect):
        log.warning(
            "%s: the close jumps by a factor of up to %.3g on %s. If that is a split or a change of unit, adjust the "
            "prices: it counts as a return.",
            source.path,
            suspect.max(),
            _listed(suspect.index),
        )
