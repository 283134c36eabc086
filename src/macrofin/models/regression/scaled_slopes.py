"""Nonlinear least squares for slopes that move with state variables.

    y = Σ_k β_k x_k (1 + Σ_z γ_{z,g(k)} z) + error

Regressors of one group share their γ; those in no group are not scaled. Without state variables this is OLS.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import ConfigError, ConvergenceError, suggestion
from macrofin.models.regression.inference import coefficient_table
from macrofin.models.regression.least_squares import bartlett, inverse_gram, ols

MAX_ITERATIONS = 300
# Columns of a group's weights.
_CONSTANT = 0
_STATES = slice(1, None)


class Design:
    """Regressors, the group of each scaled one, and the state variables."""

    def __init__(self, regressors: pd.DataFrame, groups: Mapping[str, str], states: pd.DataFrame) -> None:
        self.x = regressors.to_numpy(float)
        self.z = np.column_stack([np.ones(len(regressors)), states.to_numpy(float)])
        self.groups = list(dict.fromkeys(groups.values())) if states.shape[1] else []
        self.member = np.zeros((regressors.shape[1], len(self.groups)))
        for row, name in enumerate(regressors):
            self.member[row] = [groups.get(name) == group for group in self.groups]
        self.regressors = list(regressors)
        self.names = list(regressors)
        for group in self.groups:
            self.names += [f"gamma:{state}:{group}" for state in states]

    def members(self, group: str) -> list[str]:
        """The regressors that share this group's γ."""
        belongs = self.member[:, self.groups.index(group)]
        return [name for name, is_member in zip(self.regressors, belongs, strict=True) if is_member]

    def expand(self, slopes: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Fitted values and their Jacobian when group g is scaled by z @ weights[g], the constant's weight free."""
        by_slope = self.x * (1 + (self.z @ weights.T - 1) @ self.member.T)
        by_weight = ((self.x * slopes) @ self.member)[:, :, None] * self.z[:, None]
        return by_slope @ slopes, np.hstack([by_slope, by_weight.reshape(len(self.x), -1)])

    def free(self, held: np.ndarray) -> np.ndarray:
        """The columns of that Jacobian that are left when weight held[g] of each group is fixed."""
        return np.append(np.ones(self.x.shape[1], bool), np.arange(self.z.shape[1]) != held[:, None])

    def evaluate(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Fitted values and their analytic Jacobian, at parameters in the order of `names`."""
        count = self.x.shape[1]
        gammas = params[count:].reshape(len(self.groups), self.z.shape[1] - 1)
        fitted, jacobian = self.expand(params[:count], np.column_stack([np.ones(len(gammas)), gammas]))
        return fitted, jacobian[:, self.free(np.full(len(gammas), _CONSTANT))]

    def predict(self, params: pd.Series, covariance: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        """Fitted values and their delta-method standard errors."""
        fitted, jacobian = self.evaluate(params[self.names].to_numpy())
        variance = np.einsum("ij,jk,ik->i", jacobian, covariance.loc[self.names, self.names].to_numpy(), jacobian)
        return fitted, np.sqrt(np.maximum(variance, 0))


@dataclass(frozen=True)
class ScaledSlopesResult:
    params: pd.Series
    covariance: pd.DataFrame
    nobs: int
    ssr: float
    r2: float

    @property
    def degrees(self) -> int:
        return self.nobs - len(self.params)

    @property
    def adjusted_r2(self) -> float:
        return 1 - (1 - self.r2) * (self.nobs - 1) / self.degrees

    @property
    def rmse(self) -> float:
        return float(np.sqrt(self.ssr / self.degrees))

    @property
    def coefficients(self) -> pd.DataFrame:
        return coefficient_table(self.params, self.covariance, self.degrees)

    def has_slopes(self, names: list[str]) -> bool:
        """Whether the Wald F test rejects at 5% that these coefficients are all zero."""
        rows = self.params.index.get_indexer(names)
        slopes = self.params.to_numpy()[rows]
        precision = np.linalg.pinv(self.covariance.to_numpy()[np.ix_(rows, rows)])
        statistic = slopes @ precision @ slopes / len(names)
        return bool(special.fdtrc(len(names), self.degrees, statistic) < 0.05)

    def test_equal(self, first: str, second: str) -> tuple[float, float]:
        """Test that two coefficients are equal.

        Parameters
        ----------
        first, second : str
            Their names in `params`.

        Returns
        -------
        tuple of float
            The Wald F(1, n − k) statistic and its p-value.
        """
        for name in (first, second):
            if name not in self.params:
                raise ConfigError(f"The fit has no coefficient '{name}'. {suggestion(name, self.params.index)}")
        contrast = (self.params.index == first).astype(float) - (self.params.index == second)
        statistic = (contrast @ self.params) ** 2 / (contrast @ self.covariance.to_numpy() @ contrast)
        return float(statistic), float(special.fdtrc(1, self.degrees, statistic))


def _minimise(y: np.ndarray, design: Design, slopes: np.ndarray) -> np.ndarray:
    """Damped Newton steps from γ = 0.

    A weak β makes γ pass through infinity on the way to the optimum. So the 1 in (1 + γz) is a free weight too,
    and each step holds whichever weight of a group is the largest.
    """
    count = len(slopes)
    sizes = np.sqrt(np.mean(design.z**2, axis=0))
    weights = np.zeros((len(design.groups), design.z.shape[1]))
    weights[:, _CONSTANT] = 1.0
    damping = 1e-3
    fitted, jacobian = design.expand(slopes, weights)
    for _ in range(MAX_ITERATIONS):
        errors = y - fitted
        free = design.free(np.argmax(np.abs(weights) * sizes, axis=1))
        hessian = jacobian.T @ jacobian
        scale = np.diag(np.diag(hessian)[free])
        second = design.member[:, :, None] * ((design.x * errors[:, None]).T @ design.z)[:, None]
        hessian[:count, count:] -= second.reshape(count, -1)
        hessian[count:, :count] = hessian[:count, count:].T
        gradient = (errors @ jacobian)[free]
        tolerance = 1e-22 * np.diag(scale) * (errors @ errors) + 1e-28 * np.diag(scale) * (y @ y)
        if np.all(gradient**2 <= tolerance):
            # Back to the form in which the constant's weight is one.
            betas = slopes * (1 + design.member @ (weights[:, _CONSTANT] - 1))
            gammas = weights[:, _STATES] / weights[:, _CONSTANT, None]
            return np.append(betas, gammas)
        step = np.zeros(len(free))
        damped = hessian[np.ix_(free, free)] + damping * scale
        if np.linalg.eigvalsh(damped).min() <= 0:  # a Newton step would head for a saddle
            damping = max(10 * damping, 1e-6)
            continue
        step[free] = np.linalg.solve(damped, gradient)
        new_slopes = slopes + step[:count]
        new_weights = weights + step[count:].reshape(weights.shape)
        new_fitted, new_jacobian = design.expand(new_slopes, new_weights)
        if np.sum((y - new_fitted) ** 2) <= (errors @ errors) * (1 + 1e-13):
            slopes = new_slopes
            weights = new_weights
            fitted = new_fitted
            jacobian = new_jacobian
            damping /= 10
        else:
            damping = max(10 * damping, 1e-6)
    raise ConvergenceError("Nonlinear least squares did not converge: the data say too little about γ.")


def fit_scaled_slopes(
    y: np.ndarray, design: Design, lags: int, periods: np.ndarray | None = None
) -> ScaledSlopesResult:
    """Newey-West errors with Stata's factor n/(n − k). `periods` numbers the rows of a sample with gaps."""
    params = ols(y, design.x, design.names).params
    if design.groups:
        _, jacobian = design.evaluate(np.append(params, np.zeros(len(design.names) - len(params))))
        inverse_gram(jacobian, design.names)  # raises if a γ is not identified
        params = _minimise(y, design, params)
    fitted, jacobian = design.evaluate(params)
    errors = y - fitted
    count = len(y)
    influence = jacobian @ inverse_gram(jacobian, design.names) * errors[:, None]
    covariance = bartlett(influence, lags, periods) * count / (count - len(params))
    return ScaledSlopesResult(
        pd.Series(params, design.names),
        pd.DataFrame(covariance, design.names, design.names),
        count,
        float(errors @ errors),
        float(1 - errors @ errors / np.sum((y - y.mean()) ** 2)),
    )
