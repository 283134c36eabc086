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
# Positions in a vector of parameters.
MU, ALPHA, GAMMA, BETA, LAMBDA0, LAMBDA1, LAMBDA2 = range(7)
# Rows of the paths that `run_recursion` returns.
H, TAU, RESIDUAL, V, RETURN = range(5)


def check_mean(mean: str) -> None:
    if mean not in MEANS:
        raise ConfigError(f"Unknown mean '{mean}'. {suggestion(mean, MEANS)}")


def mean_weights(mean: str, shortcuts: bool, level: float) -> np.ndarray:
    """Weights of the mean on (1, τ, hτ), then of the mean inside V on (1, τ, hτ, h).

    The shortcut puts s (`level`) for τ inside V.
    """
    one, tau, variance = MEANS[mean]
    if shortcuts:
        return np.array([one, tau, variance, one + tau * level, 0.0, 0.0, variance * level])
    return np.array([one, tau, variance, one, tau, variance, 0.0])


@kernel
def run_recursion(
    data: np.ndarray, params: np.ndarray, m: int, weights: np.ndarray, level: float, simulate: bool
) -> np.ndarray:
    """Rows (h, τ, r, V, y) for each day, and h and τ for the day after.

    The formulas are at the top of this module (Conrad and Engle, 2025). `data` holds the returns, or with `simulate`
    the standardised shocks.
    """
    c, alpha, gamma, beta, lambda0, lambda1, lambda2 = params
    on_one, on_tau, on_variance, inner_on_one, inner_on_tau, inner_on_variance, inner_on_h = weights
    paths = np.zeros((5, len(data) + 1))
    h = 1.0
    tau = level
    total = 0.0
    for t in range(len(data)):
        mean = c * (on_one + on_tau * tau + on_variance * h * tau)
        y = mean + np.sqrt(h * tau) * data[t] if simulate else data[t]
        r = y - mean
        paths[H, t] = h
        paths[TAU, t] = tau
        paths[RESIDUAL, t] = r
        paths[RETURN, t] = y
        if t >= m:
            inner = y - c * (inner_on_one + inner_on_tau * tau + inner_on_variance * h * tau + inner_on_h * h)
            paths[V, t] = inner * inner / h
            total += paths[V, t] - paths[V, t - m]
        h = 1 - alpha - gamma / 2 - beta + (alpha + gamma * (r < 0)) * r * r / tau + beta * h
        if t + 1 >= m:
            tau = lambda0 + lambda1 * total / m + lambda2 * tau
    paths[H, -1] = h
    paths[TAU, -1] = tau
    return paths
