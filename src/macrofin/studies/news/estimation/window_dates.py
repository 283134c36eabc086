"""The dates of the expanding windows."""

import pandas as pd

from macrofin.errors import ConfigError
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.settings import Volatility


@accepts_mappings
def window_dates(returns: pd.Series, settings: Volatility) -> pd.Index:
    dates = returns.loc[settings.start : settings.end].index
    if not len(dates):
        raise ConfigError(
            f"The prices run from {returns.index[0]:%Y-%m-%d} to {returns.index[-1]:%Y-%m-%d}, so no day lies between "
            "'news.volatility.start' and 'news.volatility.end'."
        )
    return dates
