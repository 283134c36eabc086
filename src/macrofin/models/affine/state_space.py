"""Yields and surveys as noisy measurements of the state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import solve_discrete_lyapunov

from macrofin.models.affine.kalman import kalman_filter
from macrofin.models.affine.parameters import Parameters
from macrofin.models.affine.pricing import RiskNeutral, rotated, yield_loadings


def initial_state(parameters: Parameters) -> tuple[np.ndarray, np.ndarray]:
    """The stationary mean and covariance or, if there are none, zero and the identity."""
    size = len(parameters.mu)
    if np.abs(np.linalg.eigvals(parameters.phi)).max() >= 1:
        return np.zeros(size), np.eye(size)
    mean = np.linalg.solve(np.eye(size) - parameters.phi, parameters.mu)
    covariance = solve_discrete_lyapunov(parameters.phi, parameters.omega).copy()
    return mean, covariance


@dataclass(frozen=True)
class StateSpace:
    observed: np.ndarray  # months × (yields, surveys)
    months: np.ndarray
    spans: np.ndarray  # of each survey, the first and last month over which it averages the short rate
    weights: np.ndarray
    start: tuple[np.ndarray, np.ndarray]
    rows: np.ndarray | None = None  # the months that have yields, if not all do

    def risk_neutral(self, parameters: Parameters) -> RiskNeutral:
        return rotated(parameters.roots, parameters.drift, parameters.omega, self.weights, self.months)

    @cached_property
    def _span_weights(self) -> np.ndarray:
        """From yields at the spans' ends to the forward rates between them."""
        shares = self.spans * [-1, 1] / np.diff(self.spans)
        return (np.eye(len(shares))[:, :, None] * shares).reshape(len(shares), self.spans.size)

    def survey_loadings(self, mu: np.ndarray, phi: np.ndarray, rate: np.ndarray) -> np.ndarray:
        """A row for each survey. Surveys expect short rates, so they have no convexity term."""
        if not len(self.spans):
            return np.empty((0, len(rate)))
        return self._span_weights @ yield_loadings(mu, phi, np.zeros_like(phi), rate, self.spans.ravel())

    def measurement(self, parameters: Parameters) -> tuple[np.ndarray, np.ndarray]:
        """Loadings and error variances."""
        pricing = self.risk_neutral(parameters)
        surveys = self.survey_loadings(parameters.mu, parameters.phi, pricing.rate)
        loadings = np.vstack([pricing.loadings(self.months), surveys])
        variances = np.repeat(
            [parameters.yield_error**2, parameters.survey_error**2], [len(self.months), len(self.spans)]
        )
        return loadings, variances

    def filter(self, parameters: Parameters) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        loadings, variances = self.measurement(parameters)
        return kalman_filter(
            self.observed, loadings, variances, parameters.mu, parameters.phi, parameters.omega, *self.start
        )

    def components(self, parameters: Parameters, months: np.ndarray) -> np.ndarray:
        """Loadings of the fitted yield, the expected short rate (with its convexity term) and their difference."""
        pricing = self.risk_neutral(parameters)
        fitted = pricing.loadings(months)
        expected = yield_loadings(parameters.mu, parameters.phi, pricing.omega, pricing.rate, months)
        return np.array([fitted, expected, fitted - expected])
