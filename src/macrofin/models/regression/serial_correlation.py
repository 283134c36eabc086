"""Tests for serial correlation in a series or a panel, with the conventions of Stata's actest.

u is the series less its overall mean and T the number of values. Column k of U is u lagged k periods within the
unit, with zeros where that lag is not observed, and r = U′u/u′u. Each statistic is χ²(m) under no correlation.
"""

import numpy as np
import pandas as pd
from scipy import special
from scipy.linalg import pinvh

from macrofin.errors import ConstantSeriesError, ShortSampleError
from macrofin.models.regression.least_squares import sum_by
from macrofin.models.regression.time_grid import TimeGrid, lead


def _lagged(series: pd.Series, lags: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """u, U and each row's unit."""
    values = TimeGrid(series.dropna().to_frame("series"))["series"]
    present = ~np.isnan(values)
    if present.sum() <= lags:
        raise ShortSampleError(f"'{series.name}' has {present.sum()} values, too few for {lags} lags.")
    if np.nanmin(values) == np.nanmax(values):
        raise ConstantSeriesError(f"'{series.name}' is constant.")
    centred = np.where(present, values - np.nanmean(values), 0.0)
    lagged = np.column_stack([lead(centred, -lag, 0.0)[present] for lag in range(1, lags + 1)])
    units, _ = np.nonzero(present)
    return centred[present], lagged, units


def correlogram(series: pd.Series, lags: int = 40) -> pd.DataFrame:
    """The `autocorrelation` by lag, and the `band` 1.96/√T."""
    u, lagged, _ = _lagged(series, lags)
    index = pd.RangeIndex(1, lags + 1, name="lag")
    return pd.DataFrame({"autocorrelation": u @ lagged / (u @ u), "band": 1.96 / np.sqrt(len(u))}, index)


def _tested(statistic: float, degrees: int) -> pd.Series:
    return pd.Series({"statistic": statistic, "degrees": degrees, "p": special.chdtrc(degrees, statistic)})


def box_pierce(series: pd.Series, lags: int) -> pd.Series:
    """T Σ r²_k."""
    u, lagged, _ = _lagged(series, lags)
    return _tested(len(u) * np.sum((u @ lagged / (u @ u)) ** 2), lags)


def ljung_box(series: pd.Series, lags: int) -> pd.Series:
    """T (T + 2) Σ r²_k/(T − k)."""
    u, lagged, _ = _lagged(series, lags)
    count = len(u)
    correlations = u @ lagged / (u @ u)
    pairs = count - np.arange(1, lags + 1)
    return _tested(count * (count + 2) * np.sum(correlations**2 / pairs), lags)


def _quadratic(moments: np.ndarray, root: np.ndarray) -> pd.Series:
    """Lags that the data cannot reach, as in a short panel, add no degree of freedom."""
    inverse, rank = pinvh(root.T @ root, return_rank=True)
    return _tested(moments @ inverse @ moments, rank)


def cumby_huizinga(series: pd.Series, lags: int, robust: bool = True) -> pd.Series:
    """u′U V⁻¹ U′u, with V = s² U′U or, robust to heteroskedasticity, Σ u²_t U_t U_t′."""
    u, lagged, _ = _lagged(series, lags)
    scale = u[:, None] if robust else np.sqrt(np.mean(u * u))
    return _quadratic(u @ lagged, lagged * scale)


def arellano_bond(series: pd.Series, lags: int) -> pd.Series:
    """As Cumby-Huizinga, with V = Σ_i c_i c_i′ and c_i = Σ_t u_it (U_it − Ū): clustered by unit."""
    u, lagged, units = _lagged(series, lags)
    count = units.max() + 1
    if count <= lags:  # the statistic would equal the number of units, whatever the data
        raise ShortSampleError(f"The Arellano-Bond test of {lags} lags needs more than {lags} units, not {count}.")
    return _quadratic(u @ lagged, sum_by(u[:, None] * (lagged - lagged.mean(axis=0)), units))
