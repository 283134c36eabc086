"""The benchmark forecasts. The series that the paper calls GJR has no leverage term, so both are made."""

from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from macrofin.models.mf2garch.garch import GARCH
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.estimation.window_dates import window_dates
from macrofin.studies.news.settings import Volatility


@accepts_mappings
def garch_forecasts(
    returns: pd.Series, settings: Volatility, progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    returns = returns.loc[settings.garch_first_return :]
    dates = window_dates(returns, settings)
    models = {"garch": GARCH(returns), "gjr": GARCH(returns, leverage=True)}
    return pd.DataFrame({name: model.expanding_window(dates, progress) for name, model in models.items()})
