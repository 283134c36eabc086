"""The posterior predictive distribution of the days after the sample: one simulated path for each draw."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import DataError
from macrofin.models.sv.driver import Driver, as_monthly, lag_weights, months_of

_RECENT_DAYS = 60


def _months_ahead(days: pd.Index, horizon: int) -> pd.PeriodIndex:
    """The month of each coming day, if the market opens on the weekdays that it did lately and has no holidays."""
    recent = days[-_RECENT_DAYS:]
    stamps = recent.to_timestamp() if isinstance(recent, pd.PeriodIndex) else recent.tz_localize(None)
    is_open = np.isin(np.arange(7), stamps.day_of_week)
    coming = np.busday_offset(stamps[-1].date(), np.arange(1, horizon + 1), weekmask=is_open)
    return pd.DatetimeIndex(coming).to_period("M")


def _autoregression(values: np.ndarray) -> tuple[float, float, float]:
    """The intercept, slope and residual standard deviation of an AR(1) by least squares. It may not explode."""
    before = values[:-1]
    after = values[1:]
    slope = np.clip(np.polyfit(before, after, 1)[0], -1, 1)
    changes = after - slope * before
    return changes.mean(), slope, changes.std(ddof=2)


def _driver_paths(
    driver: Driver, sample: pd.PeriodIndex, coming: pd.PeriodIndex, scenario: Any, count: int, rng: np.random.Generator
) -> pd.DataFrame:
    """`count` paths of the standardised driver, with a column for each month that the `coming` days need as a lag."""
    fitted_months = pd.period_range(sample[0] - driver.lags, sample[-1] - 1)
    # A month that had not ended with the sample would bring later news into the forecast.
    known = driver.series.loc[: coming[0] - 1]
    if scenario is not None:
        later = as_monthly(scenario).loc[sample[-1] :]
        if later.empty:
            raise DataError(f"The scenario for the driver has no value for {sample[-1]} or later.")
        known = later.combine_first(known)
    known = (known - driver.centre) / driver.spread
    intercept, slope, noise = _autoregression(known.loc[fitted_months].to_numpy())
    paths: dict[pd.Period, np.ndarray] = {}
    for month in pd.period_range(sample[-1] - driver.lags, coming[-1] - 1):
        if month not in known.index:
            paths[month] = intercept + slope * paths[month - 1] + noise * rng.standard_normal(count)
        elif np.isfinite(known[month]):
            paths[month] = np.full(count, known[month])
        else:
            raise DataError(f"The driver has no finite value for {month}, which the forecast needs as a lag.")
    return pd.DataFrame(paths)


def log_tau_ahead(
    draws: pd.DataFrame, driver: Driver | None, days: pd.Index, horizon: int, scenario: Any, rng: np.random.Generator
) -> list[np.ndarray]:
    """For each of `horizon` days after `days`, ln τ under each draw."""
    m = draws["m"].to_numpy()
    if driver is None:
        return [m] * horizon
    coming = _months_ahead(days, horizon)
    paths = _driver_paths(driver, months_of(days, "returns"), coming, scenario, len(draws), rng)
    weights = lag_weights(draws["omega"].to_numpy(), driver.lags)
    by_month = {}
    for month in coming.unique():
        lagged = paths[[month - lag for lag in range(1, driver.lags + 1)]].to_numpy()
        by_month[month] = m + draws["theta"].to_numpy() * (weights * lagged).sum(axis=1)
    return [by_month[month] for month in coming]


def predictive_table(
    draws: pd.DataFrame,
    next_states: np.ndarray,
    log_taus: list[np.ndarray],
    mean_return: float,
    level: float,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Run the model forwards from each draw's own parameters and h, and summarise each day over the draws."""
    phi = draws["phi"].to_numpy()
    sigma = draws["sigma"].to_numpy()
    rho = draws["rho"].to_numpy() if "rho" in draws else 0.0
    tails = [(1 - level) / 2, (1 + level) / 2]
    h = next_states
    rows = []
    for log_tau in log_taus:
        variance = np.exp(h + log_tau)
        shock, independent = rng.standard_normal((2, len(draws)))
        returns = mean_return + np.sqrt(variance) * shock
        rows.append([variance.mean(), *np.quantile(variance, tails), *np.quantile(returns, tails)])
        h = phi * h + sigma * (rho * shock + np.sqrt(1 - rho**2) * independent)
    columns = ["variance", "lower", "upper", "return_lower", "return_upper"]
    return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="horizon"), columns)
