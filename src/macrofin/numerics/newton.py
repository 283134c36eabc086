"""Maximise many likelihoods side by side under linear constraints.

A quasi-Newton method whose curvature can be carried from one call to the next. When the data grow by a day, the
old optimum and curvature put the new optimum within a step or two.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrofin.numerics.quadratic import constrained_steps

# (parameters [k, p], which problems [k]) -> (values [k], gradients [k, p]); the value is -inf outside the domain
Objective = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]

MAX_ITERATIONS = 300
REFRESH_EVERY = 12
ROUNDING = 1e-9  # a likelihood of some 1e4 cannot show a smaller change


@dataclass(frozen=True)
class Region:
    """lower <= x <= upper and rows @ x <= limits. The bounds may have one row per problem."""

    lower: np.ndarray
    upper: np.ndarray
    rows: np.ndarray
    limits: np.ndarray

    @cached_property
    def all_rows(self) -> np.ndarray:
        """`rows` and the bounds as one system of inequalities."""
        identity = np.eye(self.rows.shape[1])
        return np.vstack([self.rows, identity, -identity])

    def slack(self, params: np.ndarray) -> np.ndarray:
        """The room left in each of `all_rows`."""
        to_limits = np.maximum(self.limits - params @ self.rows.T, 0)
        return np.hstack([to_limits, self.upper - params, params - self.lower])


@dataclass
class Optimum:
    params: np.ndarray
    values: np.ndarray
    converged: np.ndarray
    curvature: np.ndarray  # minus the Hessian, kept positive definite
    next_start: np.ndarray  # params plus the step that was too small to be worth checking


def hessians(objective: Objective, params: np.ndarray, problems: np.ndarray, step: float = 1e-6) -> np.ndarray:
    """Central differences of the analytic gradient; one-sided where the domain ends."""
    count, size = params.shape
    shifts = step * np.vstack([np.eye(size), -np.eye(size), np.zeros(size)])
    up = slice(size)
    down = slice(size, 2 * size)
    centre = slice(2 * size, None)
    points = (params[:, None] + shifts).reshape(-1, size)
    values, gradients = objective(points, np.repeat(problems, len(shifts)))
    inside = np.isfinite(values).reshape(count, -1, 1)
    gradients = gradients.reshape(count, -1, size)
    gradients = np.where(inside, gradients, gradients[:, centre])
    sides = np.maximum(inside[:, up].astype(int) + inside[:, down], 1)
    result = (gradients[:, up] - gradients[:, down]) / (step * sides)
    return (result + result.transpose(0, 2, 1)) / 2


def _fresh_curvature(objective: Objective, params: np.ndarray, problems: np.ndarray) -> np.ndarray:
    """Minus the Hessian, with its eigenvalues made positive."""
    roots, vectors = np.linalg.eigh(-hessians(objective, params, problems))
    roots = np.maximum(np.abs(roots), 1e-10 * np.abs(roots).max(axis=1, keepdims=True) + 1e-6)
    return (vectors * roots[:, None]) @ vectors.transpose(0, 2, 1)


def _bfgs(curvature: np.ndarray, steps: np.ndarray, gradient_falls: np.ndarray) -> np.ndarray:
    """The BFGS update, with Powell's damping to keep it positive definite."""
    expected = np.einsum("kij,kj->ki", curvature, steps)
    model = np.einsum("ki,ki->k", steps, expected)
    seen = np.einsum("ki,ki->k", steps, gradient_falls)
    trust = np.where(seen < 0.2 * model, 0.8 * model / np.maximum(model - seen, 0.8 * model), 1.0)[:, None]
    falls = trust * gradient_falls + (1 - trust) * expected
    added = falls[:, :, None] * falls[:, None] / np.einsum("ki,ki->k", steps, falls)[:, None, None]
    removed = expected[:, :, None] * expected[:, None] / model[:, None, None]
    return curvature + added - removed


def maximise(
    objective: Objective,
    start: np.ndarray,
    region: Region,
    curvature: np.ndarray | None = None,
    tolerance: float = 1e-11,
    leaders: np.ndarray | None = None,
) -> Optimum:
    """Climb from each row of `start` until a Newton step promises less than `tolerance`.

    Given `leaders`, a mask, a problem may stop sooner: when the step promises under 0.01, and ten times that
    promise plus 0.001 would still leave it behind the best of the leaders.
    """
    problems = np.arange(len(start))
    params = np.clip(start, region.lower, region.upper)
    values, gradients = objective(params, problems)
    alive = np.isfinite(values)
    curvature = _fresh_curvature(objective, params, problems) if curvature is None else curvature.copy()
    reach = np.ones(len(start))  # the share of its step that a problem tries
    steps = np.zeros_like(params)
    moving = problems
    for iteration in range(1, MAX_ITERATIONS + 1):
        slack = np.maximum(region.slack(params)[moving], 0.0)
        steps[moving] = constrained_steps(curvature[moving], gradients[moving], region.all_rows, slack)
        steps = np.clip(params + steps, region.lower, region.upper) - params
        slope = np.einsum("ki,ki->k", gradients, steps)
        promise = np.abs(slope - 0.5 * np.einsum("ki,kij,kj->k", steps, curvature, steps))
        done = promise < tolerance
        if leaders is not None:
            done |= (promise < 0.01) & (values + 10 * promise + 0.001 < values[leaders].max())
        moving = np.flatnonzero(alive & ~done)
        if not len(moving) or iteration == MAX_ITERATIONS:
            break
        moves = reach[moving, None] * steps[moving]
        new_values, new_gradients = objective(params[moving] + moves, moving)
        # Armijo's condition: the gain must be a share of what the slope predicts.
        better = new_values >= values[moving] + 1e-4 * reach[moving] * slope[moving] - ROUNDING
        moved = moving[better]
        curvature[moved] = _bfgs(curvature[moved], moves[better], gradients[moved] - new_gradients[better])
        params[moved] += moves[better]
        values[moved] = new_values[better]
        gradients[moved] = new_gradients[better]
        reach[moving] = np.where(better, np.minimum(4 * reach[moving], 1.0), reach[moving] / 4)
        alive &= reach > 1e-10
        if iteration % REFRESH_EVERY == 0:
            curvature[moving] = _fresh_curvature(objective, params[moving], moving)
    converged = done & np.isfinite(values)
    next_start = np.where(converged[:, None], params + steps, params)
    return Optimum(params, values, converged, curvature, next_start)


def maximise_from_cold(objective: Objective, starts: list[np.ndarray], region: Region) -> Optimum:
    """`maximise` from the first of `starts`; a problem that fails moves on to the next."""
    first, *fallbacks = starts
    optimum = maximise(objective, first, region)
    for start in fallbacks:
        if optimum.converged.all():
            break
        retry = np.where(optimum.converged[:, None], optimum.params, start)
        optimum = maximise(objective, retry, region)
    return optimum


def track(
    objective: Objective,
    previous: Optimum | None,
    starts: list[np.ndarray],
    region: Region,
    leaders: np.ndarray | None = None,
) -> Optimum:
    """Follow the optima after a small change in the data."""
    if previous is None:
        return maximise_from_cold(objective, starts, region)
    optimum = maximise(objective, previous.next_start, region, previous.curvature, tolerance=1e-9, leaders=leaders)
    if optimum.converged.all():
        return optimum
    first, *fallbacks = starts
    retry = np.where(optimum.converged[:, None], optimum.params, first)
    return maximise_from_cold(objective, [retry, *fallbacks], region)
