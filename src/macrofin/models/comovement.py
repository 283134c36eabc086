"""How much series move together. Frames are dates × series."""

from itertools import combinations

import numpy as np
import pandas as pd

from macrofin.errors import ShortSampleError

_EXTRA_ROWS = 15


def rolling_mean_correlation(changes: pd.DataFrame, days: int = 365) -> pd.Series:
    """The mean over pairs of their correlation on common dates in [t − days, t], from one full window on."""
    pairs = [
        changes[a].rolling(f"{days}D", min_periods=3, closed="both").corr(changes[b])
        for a, b in combinations(changes, 2)
    ]
    means = pd.concat(pairs, axis=1).replace([np.inf, -np.inf], np.nan).mean(axis=1)
    return means[means.index >= means.index.min() + pd.Timedelta(days=days)]


def _window_vars(sums: np.ndarray, first: np.ndarray, last: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """VAR(1) slopes and residual cross products, from cumulated products of (1, lag, value)."""
    gram = sums[last] - sums[first]
    split = (sums.shape[1] + 1) // 2
    x = slice(split)  # the constant and the lags
    y = slice(split, None)
    params = np.linalg.pinv(gram[:, x, x], hermitian=True) @ gram[:, x, y]
    slopes = params[:, 1:].transpose(0, 2, 1)
    return slopes, gram[:, y, y] - gram[:, y, x] @ params


def connectedness(changes: pd.DataFrame, window: int = 150, horizon: int = 10) -> pd.Series:
    """Diebold and Yilmaz's index in percent, from a VAR(1) on each `window` of complete rows, dated at its last.

    θ_ij = Σ_h (F^h Σ)²_ij / Σ_jj with rows scaled to sum to one; the index is the mean share from the other series.
    An unstable VAR is refitted with 15 earlier rows. A window in which a series never moves has no index.
    """
    changes = changes.dropna()
    if len(changes) < window or changes.shape[1] < 2:
        raise ShortSampleError(
            f"Connectedness needs two series with {window} common dates, not {changes.shape[1]} with {len(changes)}."
        )
    values = (changes / changes.std().replace(0, 1)).to_numpy()
    rows = np.column_stack([np.ones(len(values) - 1), values[:-1], values[1:]])
    products = rows[:, :, None] * rows[:, None]
    sums = np.concatenate([np.zeros_like(products[:1]), np.cumsum(products, axis=0)])
    last = np.arange(window - 1, len(values))
    first = last - window + 1
    slopes, covariances = _window_vars(sums, first, last)
    unstable = np.abs(np.linalg.eigvals(slopes)).max(axis=1) >= 1
    if unstable.any():
        earlier = np.maximum(first[unstable] - _EXTRA_ROWS, 0)
        slopes[unstable], covariances[unstable] = _window_vars(sums, earlier, last[unstable])

    variances = np.diagonal(covariances, axis1=1, axis2=2)
    variances = np.where(variances > 1e-9, variances, np.nan)
    shares = np.zeros_like(covariances)
    impact = covariances
    for _ in range(horizon):
        shares = shares + impact**2 / variances[:, None]
        impact = slopes @ impact
    own_shares = np.diagonal(shares, axis1=1, axis2=2) / shares.sum(axis=2)
    return pd.Series(100 * (1 - np.mean(own_shares, axis=1)), changes.index[last])


def explained_share(series: pd.DataFrame, components: int) -> float:
    """The percent of variance in the first principal components of the complete rows."""
    complete = series.dropna()
    if len(complete) <= components:
        return np.nan
    variances = np.linalg.svd(complete - complete.mean(), compute_uv=False) ** 2
    return float(100 * variances[:components].sum() / variances.sum())
