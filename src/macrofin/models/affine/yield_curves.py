"""Zero curves from quotes. Frames are dates × tenors in years; yields are in percent."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np
import pandas as pd

_NEWTON_STEPS = 12
_REFINEMENTS = 12


def _by_pattern(quotes: pd.DataFrame) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Days that have the same tenors, and those tenors."""
    patterns, which = np.unique(quotes.notna().to_numpy(), axis=0, return_inverse=True)
    for index, pattern in enumerate(patterns):
        if pattern.any():
            yield np.flatnonzero(which == index), np.flatnonzero(pattern)


def _coupon_dates(tenors: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """For a bond of the last tenor: payment times, the weights that interpolate zero rates there, and the accrued time."""
    times = np.arange(tenors[-1], 1e-9, -0.5)
    weights = np.array([np.interp(times, tenors, row) for row in np.eye(len(tenors))])
    accrued = 0.5 - times[-1]
    return times, weights, accrued


def zero_to_par(zeros: pd.DataFrame) -> pd.DataFrame:
    """Coupon rates, paid half-yearly, of bonds at par. Zero rates are continuous, and linear between tenors."""
    tenors = zeros.columns.to_numpy(float)
    par = {}
    for count, tenor in enumerate(zeros, 1):
        times, weights, accrued = _coupon_dates(tenors[:count])
        discounts = np.exp(-zeros.to_numpy()[:, :count] @ weights * times / 100)
        at_maturity = discounts[:, 0]  # the payment times run backwards
        par[tenor] = 100 * (1 - at_maturity) / (discounts.sum(axis=1) / 2 - accrued)
    return pd.DataFrame(par, zeros.index)


def par_to_zero(par: pd.DataFrame) -> pd.DataFrame:
    """The inverse of `zero_to_par`, day by day on the tenors present. A day without a solution takes one of the two before."""
    zeros = np.full(par.shape, np.nan)
    for days, present in _by_pattern(par):
        coupons = par.to_numpy()[np.ix_(days, present)] / 100
        rates = coupons.copy()
        for count in range(1, len(present) + 1):
            times, weights, accrued = _coupon_dates(par.columns.to_numpy(float)[present[:count]])
            principal = times == times[0]
            flows = coupons[:, [count - 1]] / 2 + principal
            with np.errstate(all="ignore"):
                for _ in range(_NEWTON_STEPS):
                    values = flows * np.exp(-rates[:, :count] @ weights * times)
                    gap = values.sum(axis=1) - 1 - accrued * coupons[:, count - 1]
                    rates[:, count - 1] += gap / (values @ (times * weights[-1]))
            rates[~(np.abs(gap) < 1e-10)] = np.nan
        zeros[np.ix_(days, present)] = 100 * rates
    frame = pd.DataFrame(zeros, par.index, par.columns)
    failed = frame.isna().all(axis=1) & par.notna().any(axis=1)
    return frame.mask(failed, frame.ffill(limit=2), axis=0)


def _curve_basis(tenors: np.ndarray, log_scales: np.ndarray) -> np.ndarray:
    """Level, slope, and a hump for each scale τ; the leading axes are those of `log_scales`."""
    x = tenors[:, None] / np.exp(log_scales)[..., None, :]
    slopes = -np.expm1(-x) / x
    return np.concatenate([np.ones_like(x[..., :1]), slopes[..., :1], slopes - np.exp(-x)], axis=-1)


def _best_scales(tenors: np.ndarray, zeros: np.ndarray) -> np.ndarray:
    """Given τ the fit is linear, so τ is searched on a grid and then on ever finer ones around each day's best."""
    humps = 2 if tenors[-1] > 10 and len(tenors) > 6 else 1
    step = 0.25
    axis = np.arange(np.log(0.1), np.log(30), step)
    grid = np.array(list(permutations(axis, humps)))
    basis = np.linalg.qr(_curve_basis(tenors, grid)).Q
    best = grid[np.argmax([np.sum((zeros @ each) ** 2, axis=1) for each in basis], axis=0)]
    around = np.stack(np.meshgrid(*[[0, -1, 1]] * humps), axis=-1).reshape(-1, humps)
    for _ in range(_REFINEMENTS):
        step /= 2
        candidates = best[:, None] + step * around
        basis = np.linalg.qr(_curve_basis(tenors, candidates)).Q
        explained = np.sum((zeros[:, None, None] @ basis) ** 2, axis=(2, 3))
        best = candidates[np.arange(len(best)), explained.argmax(axis=1)]
    return best


def nelson_siegel(zeros: pd.DataFrame, tenors: Sequence[float]) -> pd.DataFrame:
    """Least-squares curves at `tenors`, with Svensson's second hump on days that have quotes beyond ten years.

    A day needs four quotes, and seven for the second hump. If its longest is under nine years, the curve is not
    extrapolated.
    """
    wanted = np.array(tenors, dtype=float)
    fitted = np.full((len(zeros), len(tenors)), np.nan)
    for days, present in _by_pattern(zeros):
        known = zeros.columns.to_numpy(float)[present]
        values = zeros.to_numpy()[np.ix_(days, present)]
        if len(known) >= 4:
            scales = _best_scales(known, values)
            projection = _curve_basis(wanted, scales) @ np.linalg.pinv(_curve_basis(known, scales))
            curves = (projection @ values[:, :, None]).squeeze(axis=-1)
            fitted[days] = np.where((known[-1] >= 9) | (wanted <= known[-1]), curves, np.nan)
    return pd.DataFrame(fitted, zeros.index, wanted)
