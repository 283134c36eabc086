"""Losses of variance forecasts, and the Diebold-Mariano test."""

import numpy as np
from scipy import special

from macrofin.errors import ConstantSeriesError
from macrofin.models.regression.least_squares import bartlett


def squared_error(forecast: np.ndarray, proxy: np.ndarray) -> np.ndarray:
    return (forecast - proxy) ** 2


def qlike(forecast: np.ndarray, proxy: np.ndarray) -> np.ndarray:
    """ln f + proxy/f, which stays finite when the proxy is zero. Only differences between forecasts have a meaning."""
    return np.log(forecast) + proxy / forecast


def diebold_mariano(benchmark_loss: np.ndarray, loss: np.ndarray, lags: int) -> tuple[float, float]:
    """The statistic, positive when `loss` is smaller, with a Newey-West variance; and its two-sided normal p-value."""
    gains = np.asarray(benchmark_loss) - np.asarray(loss)
    if np.ptp(gains) == 0:
        raise ConstantSeriesError("The two forecasts differ in loss by a constant, so there is nothing to test.")
    variance = bartlett((gains - gains.mean())[:, None], lags).item()
    statistic = gains.sum() / np.sqrt(variance)
    return float(statistic), float(2 * special.ndtr(-abs(statistic)))
