"""Zero-mean Gaussian GARCH(1,1) and GJR-GARCH(1,1), for one sample or an expanding window.

σ²_t = ω + (α + γ 1[y_{t−1} < 0]) y²_{t−1} + β σ²_{t−1},    σ²_1 = ω + (α + γ/2 + β) mean(y²)
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConvergenceError
from macrofin.models.checks import complete_returns, describe_label
from macrofin.models.mf2garch.expanding import window_ends
from macrofin.models.regression.inference import Summary, summarise
from macrofin.numerics.jit import kernel
from macrofin.numerics.newton import Objective, Optimum, Region, track

MIN_DAYS = 100
_NAMES = np.array(["omega", "alpha", "gamma", "beta"])
_VALUE = len(_NAMES)  # the log-likelihood's place after the gradient
_STARTS = (np.array([0.02, 0.04, 0.06, 0.9]), np.array([0.5, 0.1, 0.0, 0.4]))
_LOWER = np.array([1e-8, 0, -1, 0])
_UPPER = np.array([10, 1, 2, 1.0])
# α + γ/2 + β ≤ 1 and, with leverage, α + γ ≥ 0.
_ROWS = np.array([[0, 1, 0.5, 1], [0, -1, -1, 0]])
_LIMITS = np.array([1, 0.0])
_DAYS_PER_LOG = 16


@kernel
def _likelihood(y: np.ndarray, params: np.ndarray, level: float, variances: np.ndarray) -> np.ndarray:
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


@dataclass(frozen=True)
class GARCHResult:
    params: pd.Series
    loglikelihood: float
    variance: pd.Series
    next_variance: float

    def summary(self) -> Summary:
        facts = {"Days": len(self.variance), "Log-likelihood": f"{self.loglikelihood:.3f}"}
        return summarise("GJR-GARCH" if "gamma" in self.params else "GARCH", facts, self.params.to_frame("coef"))


class GARCH:
    """`leverage` adds γ, which makes it the GJR model."""

    def __init__(self, returns: Any, leverage: bool = False) -> None:
        self.returns = complete_returns(returns, MIN_DAYS, "a GARCH", daily=False)
        self._free = np.arange(len(_NAMES)) if leverage else np.flatnonzero(_NAMES != "gamma")
        rows = slice(None if leverage else 1)
        self._region = Region(_LOWER[self._free], _UPPER[self._free], _ROWS[rows, self._free], _LIMITS[rows])

    def _objective(self, y: np.ndarray, variances: np.ndarray) -> Objective:
        level = float(np.mean(y * y))

        def objective(params: np.ndarray, _: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            full = np.zeros((len(params), len(_NAMES)))
            full[:, self._free] = params
            results = np.array([_likelihood(y, row, level, variances) for row in full])
            valid = np.isfinite(results).all(axis=1)
            values = np.where(valid, results[:, _VALUE], -np.inf)
            gradients = np.where(valid[:, None], results[:, self._free], 0.0)
            return values, gradients

        return objective

    def _optimise(self, y: np.ndarray, previous: Optimum | None) -> tuple[Optimum, np.ndarray]:
        variances = np.empty(len(y) + 1)
        objective = self._objective(y, variances)
        optimum = track(objective, previous, [start[None, self._free] for start in _STARTS], self._region)
        if not optimum.converged[0]:
            last = describe_label(self.returns.index[len(y) - 1])
            raise ConvergenceError(f"The GARCH did not converge on the returns through {last}. Check for data errors.")
        objective(optimum.params, np.zeros(1, int))  # leaves the optimum's variances in the buffer
        return optimum, variances

    def fit(self) -> GARCHResult:
        level = float((self.returns**2).mean())
        optimum, variances = self._optimise(self.returns.to_numpy() / np.sqrt(level), None)
        params = pd.Series(optimum.params[0], index=_NAMES[self._free])
        params["omega"] *= level
        loglikelihood = float(optimum.values[0] - len(self.returns) * np.log(level) / 2)
        variance = pd.Series(variances[:-1] * level, index=self.returns.index)
        return GARCHResult(params, loglikelihood, variance, float(variances[-1] * level))

    def expanding_window(self, dates: Iterable[Any], progress: Callable[[Any], Iterable[Any]] = iter) -> pd.Series:
        """For each date, the next trading day's variance from a fit on the returns through that date."""
        ends = window_ends(self.returns, dates, MIN_DAYS)
        level = float((self.returns.iloc[: ends[0]] ** 2).mean())
        scaled = self.returns.to_numpy() / np.sqrt(level)
        optimum = None
        forecasts = []
        for end in progress(ends):
            optimum, variances = self._optimise(scaled[:end], optimum)
            forecasts.append(variances[-1] * level)
        return pd.Series(forecasts, index=self.returns.index[ends - 1], name="variance")
