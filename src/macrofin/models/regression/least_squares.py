"""The least-squares core: OLS and two-stage least squares, and the covariances built on their scores."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack, solve_triangular

from macrofin.errors import CollinearityError, ShortSampleError

_COLLINEAR = 1e-9  # of a column's length, what must be left after the columns before it
_WELL_CONDITIONED = 1e-3  # the same share above which the normal equations lose no digit that matters


@dataclass(frozen=True)
class LinearFit:
    """`design` is X for OLS and its first-stage fit for 2SLS; `bread` is the inverse of design′design."""

    params: np.ndarray
    residuals: np.ndarray
    design: np.ndarray
    bread: np.ndarray

    def influence(self, columns: slice | Sequence[int] = slice(None)) -> np.ndarray:
        """Each observation's share of the estimation error; any sandwich covariance is a sum of their products."""
        return (self.design @ self.bread[:, columns]) * self.residuals[:, None]

    def classical(self) -> np.ndarray:
        """s² (X′X)⁻¹ with the divisor n − k."""
        return self.bread * (self.residuals @ self.residuals) / (len(self.residuals) - len(self.params))


def inverse_gram(x: np.ndarray, names: Sequence[str]) -> np.ndarray:
    """(X′X)⁻¹, or an error that names the first column which the others explain."""
    rows, columns = x.shape
    if rows <= columns:
        raise ShortSampleError(f"{rows} complete observations are too few for {columns} coefficients.")
    gram = x.T @ x
    lengths = np.sqrt(np.diag(gram))
    if not lengths.all():
        raise CollinearityError(f"'{names[int(np.argmin(lengths))]}' does not vary in the estimation sample.")
    factor, failed = lapack.dpotrf(gram / np.outer(lengths, lengths), clean=True)
    if failed or np.diag(factor).min() < _WELL_CONDITIONED:
        factor = np.linalg.qr(x / lengths, mode="r")
    weak = np.abs(np.diag(factor)) < _COLLINEAR
    if weak.any():
        raise CollinearityError(
            f"'{names[int(np.argmax(weak))]}' is constant or a combination of the other regressors."
        )
    root = solve_triangular(factor, np.eye(columns), check_finite=False) / lengths[:, None]
    return root @ root.T


def _coefficients(y: np.ndarray, x: np.ndarray, bread: np.ndarray) -> np.ndarray:
    first = bread @ (x.T @ y)
    return first + bread @ (x.T @ (y - x @ first))  # one refinement gives the accuracy of QR


def ols(y: np.ndarray, x: np.ndarray, names: Sequence[str]) -> LinearFit:
    bread = inverse_gram(x, names)
    params = _coefficients(y, x, bread)
    return LinearFit(params, y - x @ params, x, bread)


def two_stage(y: np.ndarray, x: np.ndarray, names: Sequence[str], z: np.ndarray, z_names: Sequence[str]) -> LinearFit:
    """`z` holds the excluded instruments and the exogenous columns of `x`."""
    design = z @ _coefficients(x, z, inverse_gram(z, z_names))
    bread = inverse_gram(design, names)
    params = _coefficients(y, design, bread)
    return LinearFit(params, y - x @ params, design, bread)


def sum_by(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Row g is the sum of the rows in group g, for g = 0..max."""
    return np.column_stack([np.bincount(groups, column) for column in values.T])


def bartlett(scores: np.ndarray, lags: int, periods: np.ndarray | None = None) -> np.ndarray:
    """Γ_0 + Σ_{j=1..L} (1 − j/(L+1)) (Γ_j + Γ_j′) with Γ_j = Σ_t g_t g′_{t−j}, and no divisor.

    With `periods`, rows of one period are added up first, and a period without rows counts as zero. That is
    Newey-West on a sample with gaps, Driscoll-Kraay on a panel and, with no lags, clustering.
    """
    if periods is not None:
        scores = sum_by(scores, periods - periods.min())
    total = scores.T @ scores
    for lag in range(1, min(lags, len(scores) - 1) + 1):
        cross = scores[lag:].T @ scores[:-lag]
        total += (1 - lag / (lags + 1)) * (cross + cross.T)
    return total


def rule_of_thumb_lags(periods: int) -> int:
    """floor(4 (T/100)^(2/9))."""
    return int(4 * (periods / 100) ** (2 / 9))


def automatic_lags(summed_scores: np.ndarray) -> int:
    """Newey and West's (1994) choice, with the pilot of Stata's ivreg2: floor(20 (T/100)^(2/9)) autocovariances."""
    count = len(summed_scores)
    pilot = min(int(20 * (count / 100) ** (2 / 9)), count - 1)
    lags = np.arange(1, pilot + 1)
    covariances = np.array([summed_scores[lag:] @ summed_scores[:-lag] for lag in lags])
    level = summed_scores @ summed_scores + 2 * covariances.sum()
    if level == 0:
        return 0
    return min(pilot, int(1.1447 * abs(2 * lags @ covariances / level) ** (2 / 3) * count ** (1 / 3)))
