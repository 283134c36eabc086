"""MF2-GARCH refitted on an expanding window, with m chosen anew on every date."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrofin.models.base.progress import show_progress
from macrofin.models.mf2garch.expanding import MIN_SCORED_DAYS, window_ends
from macrofin.models.mf2garch.likelihood import NAMES, units
from macrofin.models.mf2garch.recursion import mean_weights, run_recursion
from macrofin.models.mf2garch.result import next_day

if TYPE_CHECKING:
    from macrofin.models.mf2garch.model import MF2GARCH

_COLUMNS = ["variance", "tau", "h", "m", "loglikelihood", *NAMES]


def _forecast_row(model: "MF2GARCH", y: np.ndarray, m: int, value: float, params: np.ndarray) -> list[float]:
    """The `_COLUMNS` of a fit on the scaled returns `y`, in the units of the returns themselves."""
    scale = model.scale
    level = y @ y / len(y)
    weights = mean_weights(model.mean, model.shortcuts, level)
    paths = run_recursion(y, params, m, weights, level, simulate=False)
    h, tau, _ = next_day(paths, params, m, model.shortcuts)
    loglikelihood = value - (len(y) - model.burn_in) * np.log(scale)
    return [h * tau * scale**2, tau * scale**2, h, m, loglikelihood, *params * units(model.mean, scale)]


def expanding_window(
    model: "MF2GARCH", dates: Iterable[Any], progress: Callable[[Any], Iterable[Any]] = show_progress
) -> pd.DataFrame:
    """For each date, fit on the returns through that date and forecast the next trading day.

    Columns: the forecasts `variance`, `tau` and `h`, the winning `m`, its `loglikelihood` and its parameters.
    The first date starts cold; each later one starts from the optima of the date before.
    """
    ends = window_ends(model.returns, dates, model.burn_in + MIN_SCORED_DAYS)
    search = model.scaled_search()
    rows = []
    for end, (m, value, *params) in zip(ends, search.winners(ends, progress), strict=True):
        rows.append(_forecast_row(model, search.y[:end], int(m), value, np.array(params)))
    return pd.DataFrame(rows, index=model.returns.index[ends - 1], columns=_COLUMNS)


def both_peaks(model: "MF2GARCH", windows: pd.Series) -> pd.DataFrame:
    """For each date of `windows`, the fits at its m with λ2 "free" and "held" at zero.

    The columns are those of `expanding_window`, each with these two below it.
    """
    windows = windows.sort_index().astype(int)
    ends = window_ends(model.returns, windows.index, model.burn_in + MIN_SCORED_DAYS)
    search = model.scaled_search()
    peaks = {}
    for name in ("free", "held"):
        optimum = search.peak(ends, windows.to_numpy(copy=True), held=name == "held")
        fits = zip(ends, windows, optimum.values, optimum.params, strict=True)
        rows = [_forecast_row(model, search.y[:end], m, value, params) for end, m, value, params in fits]
        peaks[name] = pd.DataFrame(rows, index=windows.index, columns=_COLUMNS)
    return pd.concat(peaks, axis=1).swaplevel(axis=1)
