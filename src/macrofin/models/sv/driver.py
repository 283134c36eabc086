"""The monthly series behind the long-term component."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConstantSeriesError, DataError, FrequencyError, ShortSampleError, TimeIndexError
from macrofin.models.checks import check_no_codes
from macrofin.models.periods import frequency_name, months_apart
from macrofin.models.time_index import as_times


def lag_weights(omega: Any, lags: int) -> np.ndarray:
    """w_p ∝ (1 − p/(P + 1))^(ω − 1) for p = 1..P, along the last axis."""
    weights = (np.arange(lags, 0, -1) / lags) ** (np.asarray(omega)[..., None] - 1)
    return weights / weights.sum(axis=-1, keepdims=True)


def months_of(index: pd.Index, what: str) -> pd.PeriodIndex:
    if isinstance(index, pd.PeriodIndex):
        return index.asfreq("M")
    if isinstance(index, pd.DatetimeIndex):
        return index.tz_localize(None).to_period("M")
    raise TimeIndexError(f"With a driver, the {what} must be indexed by dates.")


def as_monthly(driver: Any) -> pd.Series:
    series = driver
    if isinstance(driver, pd.DataFrame) and driver.shape[1] == 1:
        series = driver.iloc[:, 0]
    if not isinstance(series, pd.Series):
        raise DataError("The driver must be one series, indexed by month.")
    series = series.dropna().astype(float)
    series = series.set_axis(months_of(as_times(series.index, "driver"), "driver")).sort_index()
    if series.index.has_duplicates:
        repeated = series.index[series.index.duplicated()]
        raise FrequencyError(f"The driver has several values in {repeated[0]}. Give one a month.")
    if series.empty:
        raise ShortSampleError("The driver has no values.")
    step = months_apart(series.index)
    if step > 1:
        raise FrequencyError(f"The driver's values are {frequency_name(step)}. Give one a month.")
    check_no_codes(series.to_numpy(), series.index, "the driver")
    return series


@dataclass(frozen=True)
class Driver:
    """A monthly series with the centre and spread that standardise it."""

    series: pd.Series
    lags: int
    centre: float = 0.0
    spread: float = 1.0

    def _needed(self, months: pd.PeriodIndex) -> pd.Series:
        values = self.series.reindex(pd.period_range(months[0] - self.lags, months[-1] - 1))
        finite = np.isfinite(values)
        if not finite.all():
            raise DataError(f"The driver has no finite value for {finite.idxmin()}, which the returns need as a lag.")
        return values

    def standardised_for(self, months: pd.PeriodIndex) -> "Driver":
        """Over the months that enter as lags, so that nothing later has any effect."""
        values = self._needed(months)
        if not values.std() > 1e-12 * values.abs().max():
            raise ConstantSeriesError("The driver is constant.")
        return Driver(self.series, self.lags, values.mean(), values.std())

    def lagged(self, months: pd.PeriodIndex) -> tuple[np.ndarray, np.ndarray]:
        """Lags 1..P for every month from the first of `months` to the last, and the row of each of `months`."""
        values = (self._needed(months).to_numpy() - self.centre) / self.spread
        windows = np.lib.stride_tricks.sliding_window_view(values, self.lags)[:, ::-1]
        return windows.copy(), months.asi8 - months.asi8[0]
