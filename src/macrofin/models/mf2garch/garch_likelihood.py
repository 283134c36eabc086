"""The likelihood of a zero-mean Gaussian GARCH(1,1) or GJR-GARCH(1,1), and its bounds.

σ²_t = ω + (α + γ 1[y_{t−1} < 0]) y²_{t−1} + β σ²_{t−1},    σ²_1 = ω + (α + γ/2 + β) mean(y²)
"""

import numpy as np

from macrofin.numerics.jit import kernel
from macrofin.numerics.newton import Objective, Region

NAMES = np.array(["omega", "alpha", "gamma", "beta"])
VALUE = len(NAMES)  # the log-likelihood's place after the gradient
_LOWER = np.array([1e-8, 0, -1, 0])
_UPPER = np.array([10, 1, 2, 1.0])
# α + γ/2 + β ≤ 1 and, with leverage, α + γ ≥ 0.
_ROWS = np.array([[0, 1, 0.5, 1], [0, -1, -1, 0]])
_LIMITS = np.array([1, 0.0])
_DAYS_PER_LOG = 16


@kernel
def likelihood(y: np.ndarray, params: np.ndarray, level: float, variances: np.ndarray) -> np.ndarray:
    """The gradient, then the log-likelihood. Fills `variances`, which has one more day than `y`.

    ℓ = −½ Σ (ln 2πσ²_t + y²_t/σ²_t) for the model of Glosten, Jagannathan and Runkle (1993), which at γ = 0 is
    Bollerslev's (1986). The `d_` values are derivatives of σ²_t, and the `g_` values those of ℓ.
    """
    omega, alpha, gamma, beta = params
    variance = omega + (alpha + gamma / 2 + beta) * level
    d_omega = 1.0
    d_alpha = level
    d_gamma = level / 2
    d_beta = level
    g_omega = 0.0
    g_alpha = 0.0
    g_gamma = 0.0
    g_beta = 0.0
    total = 0.0
    product = 1.0
    for t in range(len(y)):
        variances[t] = variance
        square = y[t] * y[t]
        precision = 1 / variance
        negative = min(y[t], 0.0) ** 2
        product *= variance if variance > 0 else np.nan
        if t % _DAYS_PER_LOG == 0:
            total = total + np.log(product)
            product = 1.0
        total += square * precision
        pull = 0.5 * precision * (square * precision - 1)
        g_omega = g_omega + pull * d_omega
        g_alpha = g_alpha + pull * d_alpha
        g_gamma = g_gamma + pull * d_gamma
        g_beta = g_beta + pull * d_beta
        d_omega = 1 + beta * d_omega
        d_alpha = square + beta * d_alpha
        d_gamma = negative + beta * d_gamma
        d_beta = variance + beta * d_beta
        variance = omega + alpha * square + gamma * negative + beta * variance
    variances[len(y)] = variance
    value = -0.5 * (total + np.log(product) + len(y) * np.log(2 * np.pi))
    return np.array([g_omega, g_alpha, g_gamma, g_beta, value])


def free_positions(leverage: bool) -> np.ndarray:
    """Those of `NAMES` that the model has."""
    return np.arange(len(NAMES)) if leverage else np.flatnonzero(NAMES != "gamma")


def make_region(leverage: bool) -> Region:
    """For returns scaled to a mean square near one."""
    free = free_positions(leverage)
    rows = slice(None if leverage else 1)
    return Region(_LOWER[free], _UPPER[free], _ROWS[rows, free], _LIMITS[rows])


def make_objective(y: np.ndarray, free: np.ndarray, variances: np.ndarray) -> Objective:
    """The likelihood in the `free` parameters. Each call leaves the variances of its last row in `variances`."""
    level = float(np.mean(y * y))

    def objective(params: np.ndarray, _: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        full = np.zeros((len(params), len(NAMES)))
        full[:, free] = params
        results = np.array([likelihood(y, row, level, variances) for row in full])
        valid = np.isfinite(results).all(axis=1)
        values = np.where(valid, results[:, VALUE], -np.inf)
        gradients = np.where(valid[:, None], results[:, free], 0.0)
        return values, gradients

    return objective
