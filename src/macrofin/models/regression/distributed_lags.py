"""Responses from distributed lags and from autoregressions, to set beside local projections."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrofin.errors import DataError
from macrofin.models.regression.least_squares import LinearFit, ols
from macrofin.models.regression.time_grid import TimeGrid, lead

# The order of a VAR's variables.
_SHOCK = 0
_OUTCOMES = slice(1, None)


def _on_lags(y: np.ndarray, x: np.ndarray, lags: range, name: str) -> tuple[LinearFit, np.ndarray]:
    """OLS of y_t on those lags of x and a constant, and which cells it used."""
    present = ~np.isnan(y)
    for lag in lags:
        present &= ~np.isnan(lead(x, -lag))
    design = np.ones((int(present.sum()), len(lags) + 1), order="F")
    for column, lag in enumerate(lags):
        design[:, column] = lead(x, -lag)[present]
    return ols(y[present], design, [*(f"lag {lag} of {name}" for lag in lags), "the constant"]), present


def innovations(data: pd.DataFrame, shock: str, order: int) -> pd.Series:
    """Residuals of an OLS autoregression with a constant."""
    grid = TimeGrid(data)
    fit, present = _on_lags(grid[shock], grid[shock], range(1, order + 1), shock)
    residuals = np.full(grid.shape, np.nan)
    residuals[present] = fit.residuals
    return grid.as_series(residuals)


def distributed_lag(
    data: pd.DataFrame,
    outcome: str,
    shock: str,
    lags: int,
    innovation_order: int | None = None,
    cumulative: bool = False,
) -> pd.DataFrame:
    """Regress y_t on x_t..x_{t−lags}: `coef` and classical `se` by horizon, without the shock's persistence.

    With `innovation_order`, x is first replaced by its AR innovation, which puts the persistence back.
    The last coefficient absorbs the omitted tail, so take `lags` well above the last horizon of interest.
    """
    if innovation_order is not None:
        data = data.assign(**{shock: innovations(data, shock, innovation_order)})
    grid = TimeGrid(data)
    fit, _ = _on_lags(grid[outcome], grid[shock], range(lags + 1), shock)
    weights = np.tri(lags + 1, lags + 2) if cumulative else np.eye(lags + 1, lags + 2)
    errors = np.sqrt(np.diag(weights @ fit.classical() @ weights.T))
    return pd.DataFrame({"coef": weights @ fit.params, "se": errors, "nobs": len(fit.residuals)}).rename_axis("horizon")


def _gapless(data: pd.DataFrame, names: Sequence[str]) -> np.ndarray:
    grid = TimeGrid(data)
    values = np.column_stack([grid[name][0] for name in names])
    rows = np.flatnonzero(~np.isnan(values).any(axis=1))
    if grid.is_panel or not len(rows) or rows[-1] - rows[0] + 1 != len(rows):
        raise DataError("A VAR needs one time series without gaps.")
    return values[rows]


def var_responses(data: pd.DataFrame, outcomes: Sequence[str], shock: str, lags: int, horizon: int) -> pd.DataFrame:
    """From a recursive VAR with the shock first, scaled to a unit impact on it. They include its persistence."""
    from statsmodels.tsa.vector_ar.var_model import VAR

    fit = VAR(_gapless(data, [shock, *outcomes])).fit(lags)
    responses = fit.orth_ma_rep(horizon)[:, :, _SHOCK]
    impact = responses[0, _SHOCK]
    return pd.DataFrame(responses[:, _OUTCOMES] / impact, columns=list(outcomes)).rename_axis("horizon")


def varx_responses(data: pd.DataFrame, outcomes: Sequence[str], shock: str, lags: int, horizon: int) -> pd.DataFrame:
    """Dynamic multipliers of a VAR in which x_t..x_{t−lags} are exogenous. They exclude the shock's persistence."""
    from statsmodels.tsa.ar_model import AutoReg
    from statsmodels.tsa.tsatools import lagmat
    from statsmodels.tsa.vector_ar.var_model import VAR, ma_rep

    values = _gapless(data, [shock, *outcomes])
    exogenous = lagmat(values[:, _SHOCK], lags, original="in")
    if len(outcomes) > 1:
        fit = VAR(values[:, _OUTCOMES], exogenous).fit(lags)
        dynamics = fit.coefs
        impacts = fit.coefs_exog[:, 1:]
    else:  # statsmodels' VAR needs two variables
        params = AutoReg(values[:, _OUTCOMES].ravel(), lags, exog=exogenous).fit().params
        dynamics = params[1 : lags + 1].reshape(lags, 1, 1)
        impacts = params[None, lags + 1 :]
    moving = ma_rep(dynamics, horizon)
    responses = []
    for h in range(horizon + 1):
        responses.append(sum(moving[h - j] @ impacts[:, j] for j in range(min(h, lags) + 1)))
    return pd.DataFrame(responses, columns=list(outcomes)).rename_axis("horizon")
