"""The model's identified parameters, and their unconstrained form for the optimiser."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit, logit

LOWEST_ROOT = -0.95
HIGHEST_ROOT = 0.5


def roots_from(free: np.ndarray) -> np.ndarray:
    return LOWEST_ROOT + (HIGHEST_ROOT - LOWEST_ROOT) * expit(free)


def free_roots(roots: np.ndarray) -> np.ndarray:
    return logit(np.clip((roots - LOWEST_ROOT) / (HIGHEST_ROOT - LOWEST_ROOT), 1e-6, 1 - 1e-6))


@dataclass(frozen=True)
class Parameters:
    """Under the risk-neutral measure: the roots ℓ and drift k. Under the physical one: X′ = mu + phi X + chol ε."""

    roots: np.ndarray
    drift: float
    chol: np.ndarray
    mu: np.ndarray
    phi: np.ndarray
    yield_error: float
    survey_error: float = np.nan

    @property
    def omega(self) -> np.ndarray:
        return self.chol @ self.chol.T

    def ordered(self) -> "Parameters":
        """With the largest root first. The drift belongs to the first, and k/ℓ₁ does not change."""
        roots = np.sort(self.roots)[::-1]
        return (
            self
            if roots[0] == self.roots[0] and (roots == self.roots).all()
            else replace(self, roots=roots, drift=self.drift * roots[0] / self.roots[0])
        )

    def to_vector(self, free_survey_error: bool) -> np.ndarray:
        errors = np.log([self.yield_error, *[self.survey_error] * free_survey_error])
        return np.concatenate(
            [
                free_roots(self.roots),
                [self.drift],
                self.chol[np.tri(len(self.mu), dtype=bool)],
                self.mu,
                self.phi.ravel(),
                errors,
            ]
        )

    def with_vector(self, vector: np.ndarray) -> "Parameters":
        """The inverse of `to_vector`; a survey error that is not in it stays as it is."""
        size = len(self.mu)
        first = size + 1 + size * (size + 1) // 2
        chol = np.zeros((size, size))
        last = first + size + size * size
        chol[np.tri(size, dtype=bool)] = vector[size + 1 : first]
        errors = [*np.exp(vector[last:]), self.survey_error][:2]
        return Parameters(
            roots_from(vector[:size]),
            vector[size],
            chol,
            vector[first : first + size],
            vector[first + size : last].reshape(size, size),
            *errors,
        )

    def scales(self, free_survey_error: bool) -> np.ndarray:
        """Generous sizes of the vector's entries."""
        size = len(self.mu)
        return np.repeat(
            [1, 0.01, 0.01, 0.1, 5, 2], [size, 1, size * (size + 1) // 2, size, size * size, 1 + free_survey_error]
        )
