"""Joslin, Singleton and Zhu's estimator: some portfolios of yields are priced exactly, and their VAR is OLS."""

import numpy as np

from macrofin.errors import ConvergenceError
from macrofin.models.affine.climb import climb
from macrofin.models.affine.parameters import Parameters, free_roots, roots_from
from macrofin.models.affine.pricing import rotated
from macrofin.models.regression.least_squares import inverse_gram

_DRAWS = 50
_CLIMBS = 2


def principal_weights(yields: np.ndarray, factors: int) -> np.ndarray:
    vectors = np.linalg.eigh(np.cov(yields.T))[1][:, ::-1][:, :factors].T
    return vectors * np.sign(vectors[:, -1:])


class JSZ:
    """Conditional on the first month. The drift k and the variance of the pricing errors are concentrated out."""

    def __init__(self, yields: np.ndarray, months: np.ndarray, weights: np.ndarray) -> None:
        self.yields = yields[1:]
        self.months = months
        self.weights = weights
        portfolios = yields @ weights.T
        lagged = np.column_stack([np.ones(len(yields) - 1), portfolios[:-1]])
        names = ["constant", *(f"factor {k + 1} of the yields" for k in range(len(weights)))]
        self._var = portfolios[1:].T @ lagged @ inverse_gram(lagged, names)
        self._portfolios = portfolios[1:]
        self._innovations = portfolios[1:] - lagged @ self._var.T

    def evaluate(self, roots: np.ndarray, chol: np.ndarray) -> tuple[np.ndarray, Parameters]:
        """Each month's log-likelihood, and the full parameters."""
        base, unit = (
            rotated(roots, drift, chol @ chol.T, self.weights, self.months).loadings(self.months)
            for drift in (0.0, 1.0)
        )
        errors = self.yields - base[:, 0] - self._portfolios @ base[:, 1:].T
        slope = unit[:, 0] - base[:, 0]
        drift = errors.mean(axis=0) @ slope / (slope @ slope)
        squares = np.sum((errors - drift * slope) ** 2, axis=1)
        free = len(self.months) - len(roots)
        variance = squares.mean() / free
        shocks = self._innovations @ np.linalg.inv(chol).T
        pricing = free * np.log(2 * np.pi * variance) + squares / variance
        dynamics = np.log(2 * np.pi * np.diag(chol) ** 2).sum() + np.sum(shocks**2, axis=1)
        return -0.5 * (pricing + dynamics), Parameters(
            roots, drift, chol, self._var[:, 0].copy(), self._var[:, 1:].copy(), np.sqrt(variance)
        )

    def fit(self, seed: int) -> tuple[float, Parameters]:
        size = len(self.weights)
        lower = np.tri(len(self.weights), dtype=bool)
        ols_chol = np.linalg.cholesky(self._innovations.T @ self._innovations / len(self._innovations))

        def unpacked(vector: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            change = np.eye(size)
            change[lower] += vector[size:]
            return roots_from(vector[:size]), ols_chol @ change

        draws = -np.sort(np.exp(np.random.default_rng(seed).uniform(np.log(1e-3), np.log(0.5), (_DRAWS, size))))
        starts = sorted(draws, key=lambda roots: -self.evaluate(roots, ols_chol)[0].sum())[:_CLIMBS]
        vectors = [np.append(free_roots(roots), np.zeros(lower.sum())) for roots in starts]
        peaks = [
            climb(lambda vector: self.evaluate(*unpacked(vector))[0], vector, np.ones(len(vector)))
            for vector in vectors
        ]
        if not (peaks := [peak for peak in peaks if peak.converged]):
            raise ConvergenceError(
                "The first step of the affine model did not converge. Check the yields for data errors."
            )
        roots, chol = unpacked(max(peaks, key=lambda peak: peak.value).point)
        likelihoods, parameters = self.evaluate(np.sort(roots)[::-1], chol)
        return float(likelihoods.sum()), parameters
