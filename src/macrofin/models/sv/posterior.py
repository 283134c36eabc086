"""The posterior of (φ, σ, ρ, ω) given the mixture indicators, with h, m and θ integrated out.

A point has the rows atanh φ, log σ, atanh ρ and log ω, for each of eight chains.
"""

import numpy as np

from macrofin.models.sv import layout
from macrofin.models.sv.layout import ATANH_PHI, ATANH_RHO, LOG_OMEGA, LOG_SIGMA
from macrofin.models.sv.state_space import filter_moments
from macrofin.numerics.jit import kernel
from macrofin.numerics.lane_math import exp
from macrofin.numerics.lanes import WIDTH, load, spread, store


@kernel
def dynamics_at(point: np.ndarray) -> np.ndarray:
    """Rows φ, ρσ, σ²(1 − ρ²) and the stationary variance of h, σ²/(1 − φ²).

    1 − tanh² is taken as 1/cosh², which keeps its digits when φ or ρ is near ±1.
    """
    dynamics = np.empty((layout.DYNAMICS_ROWS, WIDTH))
    for k in range(WIDTH):
        sigma = np.exp(point[LOG_SIGMA, k])
        dynamics[layout.PHI, k] = np.tanh(point[ATANH_PHI, k])
        dynamics[layout.PULL, k] = np.tanh(point[ATANH_RHO, k]) * sigma
        dynamics[layout.NOISE, k] = (sigma / np.cosh(point[ATANH_RHO, k])) ** 2
        dynamics[layout.FIRST_VARIANCE, k] = (sigma * np.cosh(point[ATANH_PHI, k])) ** 2
    return dynamics


@kernel
def weighted_lags(lagged: np.ndarray, omega: np.ndarray) -> np.ndarray:
    """Σ_p w_p X_{t−p} for each month and chain, with w_p ∝ (1 − p/(P + 1))^(ω − 1).

    These are the MIDAS weights of Shang and Zheng (2021), in the form that decays with the lag.
    """
    months, lags = lagged.shape
    power = load(omega, 0) - 1.0  # `omega` is a single row
    weights = np.empty((lags, WIDTH))
    result = np.zeros((months, WIDTH))
    total = spread(0.0)
    for p in range(lags):
        store(weights, p, exp(power * np.log((lags - p) / lags)))
        total += load(weights, p)
    if lags == 0:
        return result
    for month in range(months):
        value = spread(0.0)
        for p in range(lags):
            value += load(weights, p) * lagged[month, p]
        store(result, month, value / total)
    return result


@kernel
def _log_logistic(x: float) -> float:
    """ln(1/(1 + exp(−x))) = min(x, 0) − ln(1 + exp(−|x|)), which cannot overflow."""
    return min(x, 0.0) - np.log1p(np.exp(-abs(x)))


@kernel
def log_prior(point: np.ndarray, priors: np.ndarray) -> np.ndarray:
    """Of each chain's point, up to a constant. Each prior comes with the Jacobian of its transformation."""
    result = np.empty(WIDTH)
    for k in range(WIDTH):
        log_above = _log_logistic(2 * point[ATANH_PHI, k])  # of (1 + φ)/2
        log_below = _log_logistic(-2 * point[ATANH_PHI, k])  # of (1 − φ)/2
        value = priors[layout.PHI_A] * log_above + priors[layout.PHI_B] * log_below
        variance = np.exp(2 * point[LOG_SIGMA, k])
        log_power = 2 * priors[layout.SIGMA_A] * point[LOG_SIGMA, k]
        value += log_power - priors[layout.SIGMA_B] / variance - priors[layout.SIGMA_C] * variance
        value += _log_logistic(2 * point[ATANH_RHO, k]) + _log_logistic(-2 * point[ATANH_RHO, k])
        result[k] = value + point[LOG_OMEGA, k]
    return result


@kernel
def log_posterior(
    point: np.ndarray,
    days: np.ndarray,
    regressor: np.ndarray,
    period: np.ndarray,
    priors: np.ndarray,
    drift: np.ndarray | None = None,
) -> np.ndarray:
    """The log density of each chain's point, up to a constant, and the normal posterior of β = (m, θ).

    With the filter's moments S for the regressors X = (1, x), and the prior β ~ N(b, P⁻¹):

        LL′ = S_XX + P,    w = L⁻¹(S_Xy + Pb),    log density = −(Σ ln F + S_yy − w′w)/2 − ln|L| + log priors

    The rows are the log density, L11, L21, L22 and w, which is L′ times the posterior mean of β.
    """
    moments = filter_moments(days, regressor, period, dynamics_at(point), drift)
    result = np.empty((layout.POSTERIOR_ROWS, WIDTH))
    prior = log_prior(point, priors)
    m_precision = 1 / priors[layout.M_SD] ** 2
    theta_precision = 1 / priors[layout.THETA_SD] ** 2
    for k in range(WIDTH):
        l11 = np.sqrt(moments[layout.ONE_ONE, k] + m_precision)
        l21 = moments[layout.ONE_X, k] / l11
        l22 = np.sqrt(moments[layout.X_X, k] + theta_precision - l21 * l21)
        first = (moments[layout.Y_ONE, k] + m_precision * priors[layout.M_MEAN]) / l11
        second = (moments[layout.Y_X, k] + theta_precision * priors[layout.THETA_MEAN] - l21 * first) / l22
        deviance = moments[layout.LOG_DETERMINANT, k] + moments[layout.Y_Y, k] - first * first - second * second
        value = -0.5 * deviance - np.log(l11 * l22)
        value += prior[k]

        result[layout.LOG_DENSITY, k] = value if np.isfinite(value) else -1e300
        result[layout.L11, k] = l11
        result[layout.L21, k] = l21
        result[layout.L22, k] = l22
        result[layout.WHITENED_M, k] = first
        result[layout.WHITENED_THETA, k] = second
    return result


def draw_level(posterior: np.ndarray, normals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """m and θ from two rows of standard normals, under the normal law in a `log_posterior`."""
    for_m, for_theta = normals
    theta = (posterior[layout.WHITENED_THETA] + for_theta) / posterior[layout.L22]
    m = (posterior[layout.WHITENED_M] + for_m - posterior[layout.L21] * theta) / posterior[layout.L11]
    return m, theta


def level_weight(posterior: np.ndarray, m: np.ndarray, theta: np.ndarray, priors: np.ndarray) -> np.ndarray:
    """The log of the prior density of (m, θ) over their density in `draw_level`, up to a constant."""
    for_m = posterior[layout.L11] * m + posterior[layout.L21] * theta - posterior[layout.WHITENED_M]
    for_theta = posterior[layout.L22] * theta - posterior[layout.WHITENED_THETA]
    drawn = np.log(posterior[layout.L11] * posterior[layout.L22]) - 0.5 * (for_m**2 + for_theta**2)
    m_score = (m - priors[layout.M_MEAN]) / priors[layout.M_SD]
    theta_score = (theta - priors[layout.THETA_MEAN]) / priors[layout.THETA_SD]
    return -0.5 * (m_score**2 + theta_score**2) - drawn
