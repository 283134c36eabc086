"""The plain MF2-GARCH: a scalar numba likelihood, SLSQP with numerical derivatives, cold starts.

It shares no code with the library, so it serves both as the speed baseline and as a reference in the tests.
"""

import numba
import numpy as np
from scipy.optimize import minimize

CONSTANT, LONG_TERM, VARIANCE = range(3)
BURN_IN = 504


@numba.njit(error_model="numpy")
def loglikelihood(params: np.ndarray, y: np.ndarray, m: int, form: int, s: float) -> float:
    """−½ Σ (ln 2πhτ + r²/(hτ)) after the burn-in (Conrad and Engle, 2025). Inside V the mean takes s for τ."""
    c, alpha, gamma, beta, lambda0, lambda1, lambda2 = params
    v = np.zeros(len(y))
    h = 1.0
    tau = s
    window = 0.0
    total = 0.0
    for t in range(len(y)):
        if h * tau <= 0:
            return -1e10
        if form == CONSTANT:
            mean = c
            inner_mean = c
        elif form == LONG_TERM:
            mean = c * tau
            inner_mean = c * s
        else:
            mean = c * (h * tau)
            inner_mean = c * (h * s)
        r = y[t] - mean
        if t >= BURN_IN:
            total -= 0.5 * (np.log(2 * np.pi * h * tau) + r * r / (h * tau))
        if t >= m:
            v[t] = (y[t] - inner_mean) ** 2 / h
            window += v[t] - v[t - m]
        h = 1 - alpha - gamma / 2 - beta + (alpha + gamma * (r < 0)) * r * r / tau + beta * h
        if t + 1 >= m:
            tau = lambda0 + lambda1 * window / m + lambda2 * tau
    return total if np.isfinite(total) else -1e10


def room_to_unit_roots(params: np.ndarray) -> list[float]:
    _, alpha, gamma, beta, _, lambda1, lambda2 = params
    return [1 - alpha - gamma / 2 - beta, 1 - lambda1 - lambda2]


def cold_fit(y: np.ndarray, m: int, form: int) -> tuple[float, np.ndarray]:
    """The log-likelihood and parameters, for returns in percent."""
    s = float(np.mean(y * y))
    fit = minimize(
        lambda params: -loglikelihood(params, y, m, form, s) / len(y),
        [0.02, 0.007, 0.14, 0.85, 0.02 * s, 0.07, 0.91],
        method="SLSQP",
        bounds=[(-1, 1), (0, 1), (-0.5, 0.5), (0, 1), (1e-6, 10), (0, 1), (0, 1)],
        constraints={"type": "ineq", "fun": room_to_unit_roots},
        options={"ftol": 1e-13, "maxiter": 500},
    )
    return -fit.fun * len(y), fit.x


def best_cold_fit(y: np.ndarray, windows: range, form: int) -> tuple[float, int]:
    """The highest log-likelihood over `windows`, and its m."""
    candidates = []
    for m in windows:
        value, _ = cold_fit(y, m, form)
        candidates.append((value, m))
    return max(candidates)
