"""MF2-GARCH refitted on an expanding window, with m chosen anew on every date."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from macrofin.models.expanding import window_ends
from macrofin.models.mf2garch.likelihood import NAMES, units
from macrofin.models.mf2garch.model import MF2GARCH, MIN_SCORED_DAYS
from macrofin.models.mf2garch.recursion import mean_weights, run_recursion
from macrofin.models.mf2garch.result import next_day


def expanding_window(
    model: MF2GARCH, dates: Iterable[Any], progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    """For each date, fit on the returns through that date and forecast the next trading day.

    Columns: the forecasts `variance`, `tau` and `h`, the winning `m`, its `loglikelihood` and its parameters.
    The first date starts cold; each later one starts from the optima of the date before.
    """
    ends = window_ends(model.returns, dates, model.burn_in + MIN_SCORED_DAYS)
    search, scale, rows = model.scaled_search(), model.scale, []
    for end, winner in zip(ends, search.winners(ends, progress), strict=True):
        y, m, params = search.y[:end], int(winner[0]), winner[2:]
        level = y @ y / end
        paths = run_recursion(y, params, m, mean_weights(model.mean, model.shortcuts, level), level, False)
        h, tau, _ = next_day(paths, params, m, model.shortcuts)
        loglikelihood = winner[1] - (end - model.burn_in) * np.log(scale)
        rows.append([h * tau * scale**2, tau * scale**2, h, m, loglikelihood, *params * units(model.mean, scale)])
    columns = ["variance", "tau", "h", "m", "loglikelihood", *NAMES]
    return pd.DataFrame(rows, index=model.returns.index[ends - 1], columns=columns)
