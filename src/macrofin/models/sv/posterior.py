"""The posterior of (φ, σ, ρ, ω) given the mixture indicators, with h, m and θ integrated out.

A point has the rows atanh φ, log σ, atanh ρ and log ω, for each of eight chains.
"""

import numpy as np

from macrofin.models.sv.state_space import filter_moments
from macrofin.numerics.jit import kernel
from macrofin.numerics.lane_math import exp
from macrofin.numerics.lanes import WIDTH, load, spread, store


@kernel
def dynamics_at(point: np.ndarray) -> np.ndarray:
    """Rows φ, ρσ, σ²(1 − ρ²) and the stationary variance of h."""
    dynamics = np.empty((4, WIDTH))
    for k in range(WIDTH):
        sigma = np.exp(point[1, k])
        dynamics[0, k] = np.tanh(point[0, k])
        dynamics[1, k] = np.tanh(point[2, k]) * sigma
        dynamics[2, k] = (sigma / np.cosh(point[2, k])) ** 2
        dynamics[3, k] = (sigma * np.cosh(point[0, k])) ** 2
    return dynamics


@kernel
def weighted_lags(lagged: np.ndarray, omega: np.ndarray) -> np.ndarray:
    """Σ_p w_p X_{t−p} for each month and chain, with w_p ∝ (1 − p/(P + 1))^(ω − 1)."""
    months, lags = lagged.shape
    weights = np.empty((lags, WIDTH))
    result = np.zeros((months, WIDTH))
    total = spread(0.0)
    for p in range(lags):
        store(weights, p, exp((load(omega, 0) - 1.0) * np.log((lags - p) / lags)))
        total += load(weights, p)
    for month in range(months if lags else 0):
        value = spread(0.0)
        for p in range(lags):
            value += load(weights, p) * lagged[month, p]
        store(result, month, value / total)
    return result


@kernel
def _log_logistic(x: float) -> float:
    return min(x, 0.0) - np.log1p(np.exp(-abs(x)))


@kernel
def log_posterior(
    point: np.ndarray, days: np.ndarray, regressor: np.ndarray, period: np.ndarray, priors: np.ndarray
) -> np.ndarray:
    """Row 0 is the log density, up to a constant. Rows 1-5 describe the normal posterior of (m, θ): with L the
    Cholesky factor of its precision, they are L11, L21, L22 and L′ times its mean."""
    moments = filter_moments(days, regressor, period, dynamics_at(point))
    result = np.empty((6, WIDTH))
    m_precision = 1 / priors[6] ** 2
    theta_precision = 1 / priors[8] ** 2
    for k in range(WIDTH):
        l11 = np.sqrt(moments[4, k] + m_precision)
        l21 = moments[5, k] / l11
        l22 = np.sqrt(moments[6, k] + theta_precision - l21 * l21)
        first = (moments[2, k] + m_precision * priors[5]) / l11
        second = (moments[3, k] + theta_precision * priors[7] - l21 * first) / l22
        value = -0.5 * (moments[0, k] + moments[1, k] - first * first - second * second) - np.log(l11 * l22)
        # Each prior comes with the Jacobian of its transformation.
        value += priors[0] * _log_logistic(2 * point[0, k]) + priors[1] * _log_logistic(-2 * point[0, k])
        variance = np.exp(2 * point[1, k])
        value += 2 * priors[2] * point[1, k] - priors[3] / variance - priors[4] * variance
        value += _log_logistic(2 * point[2, k]) + _log_logistic(-2 * point[2, k])
        value += point[3, k]
        result[0, k] = value if np.isfinite(value) else -1e300
        result[1, k] = l11
        result[2, k] = l21
        result[3, k] = l22
        result[4, k] = first
        result[5, k] = second
    return result
