"""MF2-GARCH refitted on an expanding window, with m chosen anew on every date."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConvergenceError
from macrofin.models.checks import describe_label
from macrofin.models.expanding import window_ends
from macrofin.models.mf2garch.likelihood import NAMES, REGION, STARTS, make_objective, units
from macrofin.models.mf2garch.model import MF2GARCH, MIN_SCORED_DAYS
from macrofin.models.mf2garch.recursion import mean_weights, run_recursion
from macrofin.models.mf2garch.result import next_day
from macrofin.models.newton import track


def expanding_window(
    model: MF2GARCH, dates: Iterable[Any], progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    """For each date, fit on the returns through that date and forecast the next trading day.

    Columns: the forecasts `variance`, `tau` and `h`, the winning `m`, its `loglikelihood` and its parameters.
    The first date starts cold; each later one starts from the optima of the date before.
    """
    ends = window_ends(model.returns, dates, model.burn_in + MIN_SCORED_DAYS)
    scale = float(np.sqrt(np.mean(model.returns.to_numpy()[: ends[0]] ** 2)))
    scaled = model.returns.to_numpy() / scale
    starts = [np.tile(start, (len(model.windows), 1)) for start in STARTS]
    optimum, rows = None, []
    for end in progress(ends):
        y = scaled[:end]
        objective = make_objective(y, model.windows, model.mean, model.shortcuts, model.burn_in)
        optimum = track(objective, optimum, starts, REGION)
        if not optimum.converged.all():
            raise ConvergenceError(
                f"MF2-GARCH with m = {model.windows[~optimum.converged][0]} did not converge on the returns through "
                f"{describe_label(model.returns.index[end - 1])}. Check them for data errors."
            )
        best = np.argmax(optimum.values)
        params, m, level = optimum.params[best], int(model.windows[best]), float(np.mean(y * y))
        paths = run_recursion(y, params, m, mean_weights(model.mean, model.shortcuts, level), level, False)
        h, tau = next_day(paths, params, model.shortcuts)
        loglikelihood = optimum.values[best] - (end - model.burn_in) * np.log(scale)
        rows.append([h * tau * scale**2, tau * scale**2, h, m, loglikelihood, *params * units(model.mean, scale)])
    columns = ["variance", "tau", "h", "m", "loglikelihood", *NAMES]
    return pd.DataFrame(rows, index=model.returns.index[ends - 1], columns=columns)
