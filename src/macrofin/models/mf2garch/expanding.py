"""Which days of an expanding window to estimate."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import DataError, ShortSampleError
from macrofin.models.time_index import as_times, describe_label, is_dated

MIN_SCORED_DAYS = 100  # of an MF2-GARCH, after its burn-in


def window_ends(returns: pd.Series, dates: Iterable[Any], minimum: int) -> np.ndarray:
    """For each of `dates`, the number of returns up to and including it."""
    wanted = pd.Index(dates)
    if is_dated(returns.index):
        wanted = as_times(wanted, "window's dates")
    wanted = wanted.sort_values()
    ends = returns.index.get_indexer(wanted) + 1
    if not len(ends):
        raise DataError("The expanding window has no dates.")
    if not ends.all():
        raise DataError(f"There is no return on {describe_label(wanted[np.argmin(ends)])}.")
    if ends[0] < minimum:
        raise ShortSampleError(
            f"The first window, through {describe_label(wanted[0])}, has {ends[0]} returns and needs {minimum}. "
            "Start the window later."
        )
    return ends
