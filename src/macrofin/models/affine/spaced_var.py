"""A monthly VAR that is seen only in some months. Over k months, x′ = μ + Φx + ε gives

x_{t+k} = Σ_{j<k} Φ^j μ + Φ^k x_t + u,    Var(u) = Σ_{j<k} Φ^j Ω Φ^j′
"""

import numpy as np

from macrofin.errors import ConvergenceError
from macrofin.models.affine.climb import climb


class SpacedVAR:
    """`steps` are the months from each row of `states` to the next."""

    def __init__(self, states: np.ndarray, steps: np.ndarray) -> None:
        self.before = states[:-1]
        self.after = states[1:]
        self.steps = steps

    def likelihoods(self, mu: np.ndarray, phi: np.ndarray, chol: np.ndarray) -> np.ndarray:
        """The log density of each row, given the one before."""
        omega = chol @ chol.T
        drift = np.zeros_like(mu)
        power = np.eye(len(mu))
        covariance = np.zeros_like(omega)
        values = np.empty(len(self.steps))
        for months in range(1, self.steps.max() + 1):
            drift = mu + phi @ drift
            power = phi @ power
            covariance = omega + phi @ covariance @ phi.T
            rows = self.steps == months
            if rows.any():
                root = np.linalg.cholesky(covariance)
                errors = self.after[rows] - drift - self.before[rows] @ power.T
                shocks = np.linalg.solve(root, errors.T)
                values[rows] = -0.5 * (np.log(2 * np.pi * np.diag(root) ** 2).sum() + np.sum(shocks**2, axis=0))
        return values

    def fit(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """μ, Φ and the Cholesky factor of Ω by maximum likelihood, from a start near a random walk."""
        size = self.before.shape[1]
        mean = self.before.mean(axis=0)
        spread = self.before.std(axis=0)
        changes = (self.after - self.before) / np.sqrt(self.steps)[:, None]
        first_chol = np.linalg.cholesky(changes.T @ changes / len(changes))
        lower = np.tri(size, dtype=bool)

        def unpacked(vector: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            """The vector holds departures from the start, in units of each state's spread."""
            shift, slopes, triangle = np.split(vector, [size, size + size * size])
            phi = 0.95 * np.eye(size) + slopes.reshape(size, size) * np.outer(spread, 1 / spread)
            change = np.eye(size)
            change[lower] += triangle
            return mean - phi @ mean + spread * shift, phi, first_chol @ change

        def by_row(vector: np.ndarray) -> np.ndarray:
            return self.likelihoods(*unpacked(vector))

        count = size + size * size + lower.sum()
        peak = climb(by_row, np.zeros(count), np.full(count, 0.1))
        if not peak.converged:
            raise ConvergenceError(
                "The yields are too far apart to show their monthly dynamics. Use fewer factors, or more dates."
            )
        return unpacked(peak.point)
