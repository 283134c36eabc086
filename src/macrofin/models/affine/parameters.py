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
        if (roots == self.roots).all():
            return self
        return replace(self, roots=roots, drift=self.drift * roots[0] / self.roots[0])

    def to_vector(self, free_survey_error: bool) -> np.ndarray:
        """The free roots, the drift, the lower triangle of chol, mu, phi, and the logs of the errors."""
        errors = [self.yield_error]
        if free_survey_error:
            errors.append(self.survey_error)
        triangle = self.chol[np.tri(len(self.mu), dtype=bool)]
        return np.concatenate(
            [free_roots(self.roots), [self.drift], triangle, self.mu, self.phi.ravel(), np.log(errors)]
        )

    def with_vector(self, vector: np.ndarray) -> "Parameters":
        """The inverse of `to_vector`; a survey error that is not in it stays as it is."""
        size = len(self.mu)
        chol_start = size + 1
        mu_start = chol_start + size * (size + 1) // 2
        phi_start = mu_start + size
        errors_start = phi_start + size * size
        chol = np.zeros((size, size))
        chol[np.tri(size, dtype=bool)] = vector[chol_start:mu_start]
        yield_error, *survey_errors = np.exp(vector[errors_start:])
        return Parameters(
            roots=roots_from(vector[:size]),
            drift=vector[size],
            chol=chol,
            mu=vector[mu_start:phi_start],
            phi=vector[phi_start:errors_start].reshape(size, size),
            yield_error=yield_error,
            survey_error=survey_errors[0] if survey_errors else self.survey_error,
        )

    def scales(self, free_survey_error: bool) -> np.ndarray:
        """Generous sizes of the vector's entries."""
        size = len(self.mu)
        return np.concatenate(
            [
                np.full(size, 1.0),  # roots
                [0.01],  # drift
                np.full(size * (size + 1) // 2, 0.01),  # chol
                np.full(size, 0.1),  # mu
                np.full(size * size, 5.0),  # phi
                np.full(2 if free_survey_error else 1, 2.0),  # errors
            ]
        )
