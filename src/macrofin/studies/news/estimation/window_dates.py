"""The dates of the expanding windows."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from macrofin.errors import ConfigError


def window_dates(returns: pd.Series, settings: Mapping[str, Any]) -> pd.Index:
    dates = returns.loc[settings["start"] : settings["end"]].index
    if not len(dates):
        raise ConfigError(
            f"The prices run from {returns.index[0]:%Y-%m-%d} to {returns.index[-1]:%Y-%m-%d}, so no day lies between "
            "'news.volatility.start' and 'news.volatility.end'."
        )
    return dates
