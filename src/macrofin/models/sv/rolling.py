"""The posteriors of later rolling windows, by reweighting the draws of an earlier one.

k days after the fit, the window has gained k days and dropped k. A draw's log weight is the exact log-likelihood of the
gained days given the earlier ones, less that of the dropped days given the later ones.
"""

import numpy as np
import pandas as pd
from scipy.special import softmax

from macrofin.models.sv.driver import Driver, lag_weights, months_of
from macrofin.models.sv.grid_filter import filter_backwards, filter_forwards

RUN_IN = 120  # days in which a filter forgets where it started


def _log_taus(draws: pd.DataFrame, driver: Driver | None, days: pd.Index) -> np.ndarray:
    """Draws × days."""
    m = draws["m"].to_numpy()[:, None]
    if driver is None:
        return np.repeat(m, len(days), axis=1)
    lagged, period = driver.lagged(months_of(days, "returns"))
    weighted = lag_weights(draws["omega"].to_numpy(), driver.lags) @ lagged.T
    return (m + draws["theta"].to_numpy()[:, None] * weighted)[:, period]


def _dynamics(draws: pd.DataFrame) -> np.ndarray:
    return draws.reindex(columns=["phi", "sigma", "rho"], fill_value=0.0).to_numpy()


def days_gained(draws: pd.DataFrame, driver: Driver | None, returns: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """Draws × days: each day's variance given the days before, and the log density of all returns but the last."""
    log_taus = _log_taus(draws, driver, returns.index)
    scaled = np.ascontiguousarray(returns.to_numpy() * np.exp(-log_taus / 2))
    variances = np.exp(log_taus)
    log_densities = -log_taus[:, :-1] / 2
    for row, (phi, sigma, rho) in enumerate(_dynamics(draws)):
        expected, log_density = filter_forwards(scaled[row, :-1], phi, sigma, rho)
        variances[row] *= expected
        log_densities[row] += log_density
    return variances, log_densities


def days_dropped(draws: pd.DataFrame, driver: Driver | None, returns: pd.Series) -> np.ndarray:
    """Draws × days: the log density of each return given the later ones."""
    log_taus = _log_taus(draws, driver, returns.index)
    scaled = np.ascontiguousarray(returns.to_numpy() * np.exp(-log_taus / 2))
    log_densities = -log_taus / 2
    for row, (phi, sigma, rho) in enumerate(_dynamics(draws)):
        log_densities[row] += filter_backwards(scaled[row], phi, sigma, rho)
    return log_densities


def reweighted_forecasts(
    draws: pd.DataFrame, driver: Driver | None, window: pd.Series, later: pd.Series, refit_every: int
) -> pd.DataFrame:
    """`draws` are from the posterior of `window`. Both series have that window's mean taken out."""
    run_in = window.iloc[-RUN_IN:]
    variances, gained = days_gained(draws, driver, pd.concat([run_in, later]))
    last_move = (len(later) - 1) // refit_every * refit_every
    log_weights = np.zeros((len(draws), last_move + 1))
    if last_move:
        dropped = days_dropped(draws, driver, window.iloc[: last_move + RUN_IN])
        log_weights[:, 1:] = np.cumsum(gained[:, len(run_in) :][:, :last_move] - dropped[:, :last_move], axis=1)
    moved = np.arange(len(later)) // refit_every * refit_every
    weights = softmax(log_weights[:, moved], axis=0)
    by_draw = variances[:, len(run_in) :]
    forecasts = (weights * by_draw).sum(axis=0)
    columns = {
        "variance": forecasts,
        "error": np.sqrt(((weights * (by_draw - forecasts)) ** 2).sum(axis=0)),
        "effective_draws": 1 / (weights**2).sum(axis=0),
    }
    if "theta" in draws:
        columns["theta_positive"] = (draws["theta"].to_numpy() > 0) @ weights
    return pd.DataFrame(columns, later.index)
