"""A market's daily returns and variance proxy, and its monthly drivers."""

import logging
from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrofin.errors import DataError, ShortSampleError
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.sv_midas.settings import SvMidasSettings

log = logging.getLogger(__name__)


def macro_volatility(series: pd.Series, window: int, growth: bool) -> pd.Series:
    """The log of the rolling standard deviation of monthly log growth, or of first differences."""
    series = series.dropna()
    monthly = series.groupby(series.index.to_period("M")).last()
    monthly = monthly.reindex(pd.period_range(monthly.index[0], monthly.index[-1]))
    if growth and (monthly <= 0).any():
        raise DataError(
            f"'{series.name}' is not positive in {(monthly <= 0).idxmax()}, so it has no log growth. Use transform: difference."
        )
    levels = np.log(monthly) if growth else monthly
    spread = levels.diff().rolling(window).std()
    return np.log(spread.where(spread > 0))


def _macro_driver(series: pd.Series, transform: str, window: int) -> pd.Series:
    if transform == "level":
        return series.dropna().groupby(lambda date: date.to_period("M")).mean()
    return macro_volatility(series, window, transform == "growth")


@accepts_mappings
def prepare_market(
    prices: pd.DataFrame, macro: Mapping[str, pd.Series], transforms: Mapping[str, str], settings: SvMidasSettings
) -> dict[str, pd.DataFrame]:
    """`daily` (returns, proxy) from the first day on which every model has its lags, and the `monthly` drivers."""
    daily = pd.DataFrame(
        {
            "returns": np.log(prices["close"]).diff(),
            "proxy": np.log(prices["high"] / prices["low"]) ** 2 / (4 * np.log(2)),
        }
    )
    months = daily.index.to_period("M")
    sums = pd.DataFrame({"RG": daily["proxy"], "RV": daily["returns"] ** 2}).groupby(months).sum()
    sums["RG"] = sums["RG"].where(daily["proxy"].notna().groupby(months).all())
    monthly = np.log(sums.where(sums > 0)).iloc[1:]  # the first month is incomplete
    for name, series in macro.items():
        driver = _macro_driver(series, transforms[name], settings.macro_window)
        monthly = monthly.join(driver.rename(name), how="outer")
    sample = settings.sample
    lags = 12 * max(settings.lag_years)
    daily = daily.iloc[1:].loc[sample.start : sample.end]
    if daily.empty:
        raise ShortSampleError(f"There are no prices from {sample.start} to {sample.end} ('sv_midas.sample').")
    months = daily.index.to_period("M")
    monthly = monthly.reindex(pd.period_range(months[0] - lags, months[-1], name="month"))
    known = monthly.iloc[:-1].notna()
    first = known.all(axis=1).idxmax()
    if not known[first:].all(axis=None):
        month, driver = (~known[first:]).stack(future_stack=True).idxmax()
        raise DataError(
            f"The driver {driver} has no value for {month}. Fill the gap, or end 'sv_midas.sample' before it."
        )
    daily = daily[months >= first + lags]
    if daily["proxy"].isna().any():
        raise DataError(
            f"There is no high or low on {daily['proxy'].isna().idxmax():%Y-%m-%d}, which the variance proxy needs."
        )
    if first + lags > months[0]:
        log.warning("All models start in %s, the first month with %d lags of every driver.", first + lags, lags)
    return {"daily": daily, "monthly": monthly[first:].to_timestamp()}
