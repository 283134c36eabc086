"""Forecasts and unconditional moments of the MF2-GARCH, in closed form.

Throughout, φ = α + γ/2 + β and φ_κ = (α + γ/2) κ + β, with κ the fourth moment of the standardised shock.
"""

import numpy as np

from macrofin.models.mf2garch.recursion import ALPHA, BETA, GAMMA, LAMBDA0, LAMBDA1, LAMBDA2


def _persistence(params: np.ndarray, kappa: float) -> tuple[float, float]:
    """φ and φ_κ."""
    arch = params[ALPHA] + params[GAMMA] / 2
    beta = params[BETA]
    return arch + beta, arch * kappa + beta


def stationarity_terms(params: np.ndarray, m: int, kappa: float) -> tuple[float, float]:
    """A = λ1 φ_κ/m + λ2 φ and B = (λ1 φ_κ/m) Σ_{j=2..m} φ^(j−1). The variance is finite if A + B < 1."""
    phi, phi_kappa = _persistence(params, kappa)
    feedback = params[LAMBDA1] * phi_kappa / m
    return feedback + params[LAMBDA2] * phi, feedback * float(np.sum(phi ** np.arange(1, m)))


def unconditional_variance(params: np.ndarray, m: int, kappa: float) -> float:
    """E[hτ]; infinite for a model that is not covariance stationary."""
    lambda0, lambda1, lambda2 = params[LAMBDA0:]
    phi, _ = _persistence(params, kappa)
    root = sum(stationarity_terms(params, m, kappa))
    if max(root, phi, lambda1 + lambda2) >= 1 - 1e-10:
        return np.inf
    mean_tau = lambda0 / (1 - lambda1 - lambda2)
    cross = lambda1 * phi / m * np.sum(1 - phi ** np.arange(1, m))
    return float((lambda0 + mean_tau * ((1 - phi) * (lambda1 + lambda2) + cross)) / (1 - root))


def forecast_paths(
    params: np.ndarray, kappa: float, next_h: float, next_tau: float, recent_v: np.ndarray, horizon: int
) -> np.ndarray:
    """Rows E[hτ], E[τ] and E[h] for steps 1..horizon. `recent_v` holds the last m values of V, oldest first."""
    m = len(recent_v)
    lambda0 = params[LAMBDA0]
    slope = params[LAMBDA1] / m
    lambda2 = params[LAMBDA2]
    phi, phi_kappa = _persistence(params, kappa)
    h = 1 + phi ** np.arange(horizon) * (next_h - 1)
    tau = np.full(horizon, next_tau)
    variance = np.full(horizon, next_h * next_tau)
    for k in range(1, horizon):
        observed = recent_v[k:].sum()
        lags = np.arange(2, min(k, m) + 1)
        tau[k] = lambda0 + (slope + lambda2) * tau[k - 1] + slope * (observed + tau[k - lags].sum())
        h_times_v = (
            h[k - 1] * observed
            + (1 - phi ** (lags - 1)) @ tau[k - lags]
            + phi_kappa * phi ** (lags - 2) @ variance[k - lags]
        )
        variance[k] = (
            (1 - phi) * tau[k]
            + lambda0 * phi * h[k - 1]
            + (slope * phi_kappa + lambda2 * phi) * variance[k - 1]
            + slope * phi * h_times_v
        )
    return np.array([variance, tau, h])
