"""Fixed effects with Driscoll-Kraay errors, as in Stata's xtscc, and Pesaran's test of cross-sectional dependence."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrofin.models.projections.covariance import Covariance
from macrofin.models.projections.regression import Equation, estimate
from macrofin.models.regression.inference import coefficient_table, p_values
from macrofin.models.regression.time_grid import TimeGrid


def pesaran_cd(residuals: pd.DataFrame) -> pd.Series:
    """From dates × units: CD = Σ_{i<j} √T_ij r_ij / √(pairs), its two-sided `p`, and the mean |r_ij|."""
    present = residuals.notna().to_numpy(float)
    pairs = np.triu_indices(residuals.shape[1], 1)
    correlations = residuals.corr(min_periods=3).to_numpy()[pairs]
    usable = ~np.isnan(correlations)
    if not usable.any():
        return pd.Series(np.nan, ["cd", "cd_p", "mean_correlation"])
    common_dates = (present.T @ present)[pairs]
    statistic = np.sum((np.sqrt(common_dates) * correlations)[usable]) / np.sqrt(usable.sum())
    return pd.Series(
        {"cd": statistic, "cd_p": p_values(statistic), "mean_correlation": np.abs(correlations[usable]).mean()}
    )


@dataclass(frozen=True)
class PanelRegression:
    coefficients: pd.DataFrame
    facts: pd.Series  # lags, n_groups, n, r2_within and Pesaran's test


def fixed_effects(data: pd.DataFrame, outcome: str, regressors: Sequence[str]) -> PanelRegression:
    """`data` is indexed by (unit, time). Incomplete rows are dropped."""
    grid = TimeGrid(data)
    equation = Equation(grid[outcome], {name: grid[name] for name in regressors}, len(regressors), {})
    covariance = Covariance("driscoll-kraay", "rule", small_sample=True)
    fit = estimate(equation, unit_effects=True, time_effects=False, covariance=covariance)
    residuals = pd.Series(fit.residuals, [fit.sample.periods, fit.sample.units]).unstack()
    facts = pd.Series({"lags": fit.lags, "n_groups": residuals.shape[1], "n": len(fit.residuals), "r2_within": fit.r2})
    table = coefficient_table(pd.Series(fit.params, regressors), pd.DataFrame(fit.covariance), fit.degrees)
    return PanelRegression(table, pd.concat([facts, pesaran_cd(residuals)]))
