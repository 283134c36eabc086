"""The MF2-GARCH recursion, one day at a time, as it is written on paper.

With φ = α + γ/2 + β, r_t = y_t − mean_t and s the mean of y²:

    h_t = (1 − φ) + (α + γ 1[r_{t−1} < 0]) r²_{t−1}/τ_{t−1} + β h_{t−1},     h_1 = 1
    τ_t = λ0 + λ1 (V_{t−1} + … + V_{t−m})/m + λ2 τ_{t−1},  V_t = r²_t/h_t,   τ_t = s and V_t = 0 for t ≤ m
"""

import numpy as np

from macrofin.errors import ConfigError, suggestion
from macrofin.numerics.jit import kernel

# The mean is the first parameter times a combination of (1, τ, hτ).
MEANS = {"constant": (1.0, 0.0, 0.0), "long_term": (0.0, 1.0, 0.0), "variance": (0.0, 0.0, 1.0)}


def check_mean(mean: str) -> None:
    if mean not in MEANS:
        raise ConfigError(f"Unknown mean '{mean}'. {suggestion(mean, MEANS)}")


def mean_weights(mean: str, shortcuts: bool, level: float) -> np.ndarray:
    """Weights of the mean on (1, τ, hτ), then of the mean inside V on (1, τ, hτ, h).

    The shortcut puts s (`level`) for τ inside V.
    """
    one, tau, variance = MEANS[mean]
    inside = (one + tau * level, 0.0, 0.0, variance * level) if shortcuts else (one, tau, variance, 0.0)
    return np.array([one, tau, variance, *inside])


@kernel
def run_recursion(
    data: np.ndarray, params: np.ndarray, m: int, weights: np.ndarray, level: float, simulate: bool
) -> np.ndarray:
    """Rows (h, τ, r, V, y) for each day, and h and τ for the day after.

    `data` holds the returns, or with `simulate` the standardised shocks.
    """
    c, alpha, gamma, beta, lambda0, lambda1, lambda2 = params
    paths = np.zeros((5, len(data) + 1))
    h = 1.0
    tau = level
    total = 0.0
    for t in range(len(data)):
        mean = c * (weights[0] + weights[1] * tau + weights[2] * h * tau)
        y = mean + np.sqrt(h * tau) * data[t] if simulate else data[t]
        r = y - mean
        paths[0, t] = h
        paths[1, t] = tau
        paths[2, t] = r
        paths[4, t] = y
        if t >= m:
            inner = y - c * (weights[3] + weights[4] * tau + weights[5] * h * tau + weights[6] * h)
            paths[3, t] = inner * inner / h
            total += paths[3, t] - paths[3, t - m]
        h = 1 - alpha - gamma / 2 - beta + (alpha + gamma * (r < 0)) * r * r / tau + beta * h
        if t + 1 >= m:
            tau = lambda0 + lambda1 * total / m + lambda2 * tau
    paths[0, -1] = h
    paths[1, -1] = tau
    return paths
