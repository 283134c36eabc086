"""The paper's expanding-window MF2-GARCH."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError
from macrofin.models.mf2garch.model import MF2GARCH
from macrofin.models.mf2garch.window import expanding_window
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.estimation.window_dates import window_dates
from macrofin.studies.news.settings import Volatility


@accepts_mappings
def window_part(
    returns: pd.Series, settings: Volatility, part: int, progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    """The `part`-th of `jobs` runs of dates. The row of day d uses d's own return and forecasts the next day."""
    returns = returns.loc[settings.first_return :]
    dates = window_dates(returns, settings)
    if len(dates) < settings.jobs:
        raise ConfigError(f"'news.volatility.jobs' is {settings.jobs}, but the window has only {len(dates)} days.")
    windows = range(settings.m_min, settings.m_max + 1)
    model = MF2GARCH(returns, windows, settings.mean, settings.shortcuts, search=settings.search)
    shares = np.array_split(np.arange(len(dates)), settings.jobs)
    return expanding_window(model, dates[shares[part]], progress)
