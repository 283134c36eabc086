"""Whole curves for the first step, from months in which some tenors are missing."""

import numpy as np

_ROUNDS = 500
_SETTLED = 1e-8  # the largest change of a yield, in decimals
_LEAST_NOISE = 1e-12  # a variance; smoothed curves can have next to none


def _factor_covariance(covariance: np.ndarray, factors: int) -> np.ndarray:
    """The likeliest covariance of `factors` components plus noise of one size (Tipping and Bishop, 1999)."""
    variances, vectors = np.linalg.eigh(covariance)
    variances[:-factors] = max(variances[:-factors].mean(), _LEAST_NOISE)
    return (vectors * variances) @ vectors.T


def filled_curves(yields: np.ndarray, months: np.ndarray, factors: int) -> np.ndarray:
    """Each missing yield as its expectation given the month's others, under normal factors fitted by EM."""
    missing = np.isnan(yields)
    filled = yields.copy()
    for curve, gaps in zip(filled, missing, strict=True):
        curve[gaps] = np.interp(months[gaps], months[~gaps], curve[~gaps])
    patterns = np.unique(missing[missing.any(axis=1)], axis=0)
    unexplained = np.zeros((len(months), len(months)))
    for _ in range(_ROUNDS):
        mean = filled.mean(axis=0)
        covariance = _factor_covariance(np.cov(filled.T, bias=True) + unexplained / len(filled), factors)
        before = filled.copy()
        unexplained[:] = 0
        for gaps in patterns:
            rows = (missing == gaps).all(axis=1)
            seen = ~gaps
            cross = covariance[np.ix_(seen, gaps)]
            slopes = np.linalg.solve(covariance[np.ix_(seen, seen)], cross)
            filled[np.ix_(rows, gaps)] = mean[gaps] + (yields[np.ix_(rows, seen)] - mean[seen]) @ slopes
            unexplained[np.ix_(gaps, gaps)] += rows.sum() * (covariance[np.ix_(gaps, gaps)] - cross.T @ slopes)
        if np.abs(filled - before).max() < _SETTLED:
            break
    return filled
