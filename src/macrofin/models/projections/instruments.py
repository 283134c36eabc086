"""Weak instruments: the effective F statistic, and Anderson-Rubin confidence sets."""

import warnings
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import linalg, special

from macrofin.errors import ShortSampleError, WeakInstrumentWarning
from macrofin.models.projections.covariance import Covariance
from macrofin.models.projections.regression import Estimate, FirstStage, Regression
from macrofin.models.regression.least_squares import ols

Pieces = list[tuple[float, float]]
_RULE_OF_THUMB = 10
_CRITICAL_FOR_ONE = 23.1085  # what `effective_f` gives for one instrument
_ENDOGENOUS = 0  # its column among the regressors
_FAR = 1e12  # a root beyond it is a rounded infinity


def effective_f(stage: FirstStage | None, tolerance: float = 0.1, size: float = 0.05) -> tuple[float, float]:
    """The statistic and Patnaik's approximation to its critical value. No `stage` stands for a perfect fit."""
    if stage is None:
        return np.inf, np.nan
    root = np.linalg.cholesky(np.linalg.inv(stage.bread))
    variances = np.linalg.eigvalsh(root.T @ stage.covariance @ root)
    total = variances.sum()
    threshold = 1 / tolerance
    degrees = total**2 * (1 + 2 * threshold) / (variances @ variances + 2 * threshold * total * variances.max())
    critical = special.chndtrix(1 - size, degrees, threshold * degrees) / degrees
    return float(np.sum((stage.params @ root) ** 2) / total), float(critical)


def _is_weak(estimate: Estimate) -> bool:
    if estimate.first_stage is None:
        return bool(estimate.first_stage_f.min() < _RULE_OF_THUMB)
    if len(estimate.first_stage.params) == 1:  # the effective F is then the usual one
        return bool(estimate.first_stage_f.item() < _CRITICAL_FOR_ONE)
    statistic, critical = effective_f(estimate.first_stage)
    return statistic < critical


def warn_if_weak(estimates: list[Estimate]) -> None:
    weak = [horizon for horizon, estimate in enumerate(estimates) if _is_weak(estimate)]
    if not weak:
        return
    if any(estimates[horizon].first_stage is None for horizon in weak):
        advice = (
            f"A first-stage F is below {_RULE_OF_THUMB}. For sets that hold all the same, call `anderson_rubin()` on a "
            "fit with one endogenous regressor: one shock, `only_state`, and no leads of the shock."
        )
    else:
        advice = "See `effective_f()`, and report `anderson_rubin()` instead."
    warnings.warn(
        f"The instruments are weak at {len(weak)} of {len(estimates)} horizons, first at {weak[0]}, so the usual "
        f"bands may mislead. {advice}",
        WeakInstrumentWarning,
        stacklevel=3,
    )


@dataclass(frozen=True)
class _ReducedForm:
    """The instruments' coefficients for the outcome and for the shock, with the blocks of their covariance."""

    outcome: np.ndarray
    shock: np.ndarray
    of_outcome: np.ndarray
    across: np.ndarray  # both off-diagonal blocks, added
    of_shock: np.ndarray

    def wald(self, slope: float) -> float:
        gap = self.outcome - slope * self.shock
        variance = self.of_outcome - slope * self.across + slope**2 * self.of_shock
        return float(gap @ np.linalg.solve(variance, gap))

    def crossings(self, critical: float) -> list[float]:
        """Where `wald` equals c. There c × variance − gap gap′, which is quadratic in the slope, is singular."""
        mixed = np.outer(self.outcome, self.shock)
        constant = critical * self.of_outcome - np.outer(self.outcome, self.outcome)
        linear = mixed + mixed.T - critical * self.across
        square = critical * self.of_shock - np.outer(self.shock, self.shock)
        one = np.eye(len(constant))
        zero = np.zeros_like(one)
        roots = linalg.eigvals(np.block([[zero, one], [-constant, -linear]]), np.block([[one, zero], [zero, square]]))
        return sorted(roots[(roots.imag == 0) & (np.abs(roots) < _FAR)].real)


def _accepted(form: _ReducedForm, critical: float) -> Pieces:
    ends = form.crossings(critical)
    reach = 1 + 2 * max(map(abs, ends), default=0.0)
    pieces: Pieces = []
    for lower, upper in pairwise([-np.inf, *ends, np.inf]):
        inside = (max(lower, -reach) + min(upper, reach)) / 2
        if form.wald(inside) > critical:
            continue
        if pieces and pieces[-1][1] == lower:
            lower, _ = pieces.pop()
        pieces.append((lower, upper))
    return pieces


def anderson_rubin(regression: Regression, covariance: Covariance, lags: int, level: float) -> Pieces:
    """The intervals that make up the set, from left to right."""
    count = len(regression.equation.instruments)
    names = [""] * regression.z.shape[1]
    centre = regression.fit.params[_ENDOGENOUS]
    errors = regression.fit.residuals
    # Solved around the estimate and in units of the data's own size, so that no scale costs digits.
    z = regression.z / np.linalg.norm(regression.z, axis=0)
    on_errors = ols(errors, z, names)
    on_shock = ols(regression.x[:, _ENDOGENOUS], z, names)
    scores = np.hstack([on_errors.influence(slice(count)), on_shock.influence(slice(count))])
    variance, degrees = covariance(scores, replace(regression.sample, slopes=len(names)), lags)
    if degrees < count:
        raise ShortSampleError(f"The Anderson-Rubin set needs more clusters than its {count} instruments.")
    critical = special.chdtri(count, 1 - level) if np.isinf(degrees) else count * special.fdtri(count, degrees, level)
    first = on_shock.params[:count]
    of_shock = variance[count:, count:]
    if errors @ errors <= 1e-20 * (regression.y @ regression.y):  # every other slope has the first stage's statistic
        is_relevant = np.linalg.eigvalsh(critical * of_shock - np.outer(first, first)).min() < 0
        return [(centre, centre)] if is_relevant else [(-np.inf, np.inf)]
    of_errors = variance[:count, :count]
    if np.linalg.matrix_rank(of_errors, hermitian=True) < count:
        raise ShortSampleError(f"The Anderson-Rubin set needs more clusters than its {count} instruments.")
    error_size = np.sqrt(np.trace(of_errors))
    shock_size = np.sqrt(first @ first + np.trace(of_shock))
    form = _ReducedForm(
        outcome=on_errors.params[:count] / error_size,
        shock=first / shock_size,
        of_outcome=of_errors / error_size**2,
        across=(variance[:count, count:] + variance[count:, :count]) / (error_size * shock_size),
        of_shock=of_shock / shock_size**2,
    )
    unit = error_size / shock_size
    return [(centre + unit * lower, centre + unit * upper) for lower, upper in _accepted(form, critical)]


def shape_of(pieces: Pieces) -> str:
    if not pieces:
        return "empty"
    if len(pieces) > 1:
        return "split"
    return "bounded" if np.isfinite(pieces).all() else "unbounded"
