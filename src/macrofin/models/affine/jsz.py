"""Joslin, Singleton and Zhu's estimator: some portfolios of yields are priced exactly, and their VAR is OLS."""

import numpy as np

from macrofin.errors import ConvergenceError
from macrofin.models.affine.climb import climb
from macrofin.models.affine.parameters import Parameters, free_roots, roots_from
from macrofin.models.affine.pricing import INTERCEPT, SLOPES, rotated
from macrofin.models.affine.spaced_var import SpacedVAR
from macrofin.models.regression.least_squares import inverse_gram

_DRAWS = 50
_CLIMBS = 2


def principal_weights(yields: np.ndarray, factors: int) -> np.ndarray:
    """The leading eigenvectors of the yields' covariance as rows, signed to load positively on the last tenor."""
    vectors = np.linalg.eigh(np.cov(yields.T)).eigenvectors
    vectors = vectors[:, ::-1][:, :factors].T
    return vectors * np.sign(vectors[:, -1:])


class JSZ:
    """Conditional on the first month. The drift k and the variance of the pricing errors are concentrated out.

    `steps` are the months from each row to the next. If some exceed one, the VAR is by maximum likelihood.
    """

    def __init__(
        self, yields: np.ndarray, months: np.ndarray, weights: np.ndarray, steps: np.ndarray | None = None
    ) -> None:
        self.yields = yields[1:]
        self.months = months
        self.weights = weights
        portfolios = yields @ weights.T
        lagged = np.column_stack([np.ones(len(yields) - 1), portfolios[:-1]])
        names = ["constant", *(f"factor {k + 1} of the yields" for k in range(len(weights)))]
        self._var = portfolios[1:].T @ lagged @ inverse_gram(lagged, names)
        self._portfolios = portfolios[1:]
        self._innovations = portfolios[1:] - lagged @ self._var.T
        self._spaced = None
        if steps is not None and steps.max() > 1:
            self._spaced = SpacedVAR(portfolios, steps)
            mu, phi, self._first_chol = self._spaced.fit()
            self._var = np.column_stack([mu, phi])
        else:
            self._first_chol = np.linalg.cholesky(self._innovations.T @ self._innovations / len(self._innovations))

    def _dynamics(self, mu: np.ndarray, phi: np.ndarray, chol: np.ndarray) -> np.ndarray:
        """Minus twice the log density of each month's portfolios."""
        if self._spaced is not None:
            return -2 * self._spaced.likelihoods(mu, phi, chol)
        shocks = self._innovations @ np.linalg.inv(chol).T
        return np.log(2 * np.pi * np.diag(chol) ** 2).sum() + np.sum(shocks**2, axis=1)

    def evaluate(self, roots: np.ndarray, chol: np.ndarray) -> tuple[np.ndarray, Parameters]:
        """Each month's log-likelihood, and the full parameters."""
        omega = chol @ chol.T
        # The intercepts are linear in k, so the loadings at k = 0 and k = 1 give its least-squares value.
        base = rotated(roots, 0.0, omega, self.weights, self.months).loadings(self.months)
        unit = rotated(roots, 1.0, omega, self.weights, self.months).loadings(self.months)
        errors = self.yields - base[:, INTERCEPT] - self._portfolios @ base[:, SLOPES].T
        slope = unit[:, INTERCEPT] - base[:, INTERCEPT]
        drift = errors.mean(axis=0) @ slope / (slope @ slope)

        squares = np.sum((errors - drift * slope) ** 2, axis=1)
        free = len(self.months) - len(roots)
        variance = squares.mean() / free
        pricing = free * np.log(2 * np.pi * variance) + squares / variance

        mu = self._var[:, INTERCEPT].copy()
        phi = self._var[:, SLOPES].copy()
        dynamics = self._dynamics(mu, phi, chol)
        return -0.5 * (pricing + dynamics), Parameters(roots, drift, chol, mu, phi, np.sqrt(variance))

    def fit(self, seed: int) -> tuple[float, Parameters]:
        """The highest log-likelihood and its parameters, from climbs that start at the best of some random roots."""
        size = len(self.weights)
        lower = np.tri(len(self.weights), dtype=bool)

        def unpacked(vector: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            change = np.eye(size)
            change[lower] += vector[size:]
            return roots_from(vector[:size]), self._first_chol @ change

        def by_month(vector: np.ndarray) -> np.ndarray:
            values, _ = self.evaluate(*unpacked(vector))
            return values

        def loss_at_start(roots: np.ndarray) -> float:
            values, _ = self.evaluate(roots, self._first_chol)
            return -values.sum()

        log_sizes = np.random.default_rng(seed).uniform(np.log(1e-3), np.log(0.5), (_DRAWS, size))
        draws = -np.sort(np.exp(log_sizes))
        peaks = []
        for roots in sorted(draws, key=loss_at_start)[:_CLIMBS]:
            start = np.append(free_roots(roots), np.zeros(lower.sum()))
            peak = climb(by_month, start, np.ones(len(start)))
            if peak.converged:
                peaks.append(peak)
        if not peaks:
            raise ConvergenceError(
                "The first step of the affine model did not converge. Check the yields for data errors."
            )
        roots, chol = unpacked(max(peaks, key=lambda peak: peak.value).point)
        likelihoods, parameters = self.evaluate(np.sort(roots)[::-1], chol)
        return float(likelihoods.sum()), parameters
