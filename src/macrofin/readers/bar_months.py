"""Months of bars that are missing, or that repeat others."""

import logging
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from macrofin.readers.source import Source

log = logging.getLogger(__name__)

_TELLING_PRICES = 20  # fewer distinct prices could recur by chance


def name_of(sources: Sequence[Source]) -> str:
    """A file's path, or the first of a set and how many follow."""
    more = f" and {len(sources) - 1} more" if len(sources) > 1 else ""
    return f"{sources[0].path}{more}"


def month_ranges(months: pd.PeriodIndex) -> str:
    """Such as "2007-01 to 2007-06, 2016-08"."""
    runs: list[list[pd.Period]] = []
    previous = None
    for month in months.sort_values():
        if previous is None or month != previous + 1:
            runs.append([])
        runs[-1].append(month)
        previous = month
    texts = []
    for run in runs:
        texts.append(str(run[0]) if len(run) == 1 else f"{run[0]} to {run[-1]}")
    return ", ".join(texts)


def report_repeated_files(sources: Sequence[Source], frames: Sequence[pd.DataFrame]) -> None:
    first_with: dict[bytes, Path] = {}
    for source, frame in zip(sources, frames, strict=True):
        content = frame.index.to_numpy().tobytes() + frame.to_numpy().tobytes()
        if content in first_with:
            months = month_ranges(frame.index.to_period("M").unique())
            log.warning(
                "%s repeats the bars of %s in %s. They count once.", source.path, months, first_with[content].name
            )
        first_with.setdefault(content, source.path)


def report_months(sources: Sequence[Source], closes: pd.Series) -> None:
    """Warn of gaps between the first month and the last, and of a month that has another's prices under new dates."""
    months = closes.index.to_period("M")
    missing = pd.period_range(months.min(), months.max()).difference(months)
    if len(missing):
        log.warning("%s: no bars in %s, so releases then have no return.", name_of(sources), month_ranges(missing))
    first_with: dict[bytes, pd.Period] = {}
    for month, prices in closes.groupby(months):
        content = prices.to_numpy().tobytes()
        if content in first_with and prices.nunique() >= _TELLING_PRICES:
            log.warning(
                "%s: the prices of %s repeat those of %s. Replace or remove that month.",
                name_of(sources),
                month,
                first_with[content],
            )
        first_with.setdefault(content, month)
