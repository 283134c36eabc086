"""Maximum likelihood with numerical derivatives, in coordinates in which every direction has a standard error near one.

The raw parameters differ in scale by many orders and are strongly correlated. After this change of coordinates one
step size suits them all, so gradients and the Hessian are stable.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import OptimizeResult, minimize

Likelihoods = Callable[[np.ndarray], np.ndarray]  # one for each month

GRADIENT_STEP = 1e-4
HESSIAN_STEP = 5e-3
ROUNDS = 12
_SETTLED = 1e-4
_FLATTEST = 1e-3
_IMPOSSIBLE = -1e12  # stands for a likelihood that cannot be computed


@dataclass(frozen=True)
class Peak:
    point: np.ndarray
    value: float
    axes: np.ndarray  # columns of about one standard error
    converged: bool


def _total(likelihoods: Likelihoods, point: np.ndarray) -> float:
    with np.errstate(all="ignore"):
        try:
            value = float(likelihoods(point).sum())
        except np.linalg.LinAlgError:
            return _IMPOSSIBLE
    return value if np.isfinite(value) else _IMPOSSIBLE


def differences(
    function: Callable[[np.ndarray], np.ndarray | float], point: np.ndarray, axes: np.ndarray
) -> np.ndarray:
    """Central differences along each axis, stacked in a last dimension."""
    steps = GRADIENT_STEP * axes.T
    changes = [np.subtract(function(point + step), function(point - step)) for step in steps]
    return np.stack(changes, axis=-1) / (2 * GRADIENT_STEP)


def _whitened(likelihoods: Likelihoods, point: np.ndarray, axes: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """By the outer product of the scores. No axis is longer than `scales`, since a flat direction has no scale of its own."""
    scores = differences(likelihoods, point, axes)
    relative = axes / scales[:, None]
    return axes @ np.linalg.inv(np.linalg.cholesky(scores.T @ scores + relative.T @ relative)).T


def _bfgs(likelihoods: Likelihoods, origin: np.ndarray, axes: np.ndarray) -> OptimizeResult:
    def loss(z: np.ndarray) -> float:
        return -_total(likelihoods, origin + axes @ z)

    def gradient(z: np.ndarray) -> np.ndarray:
        return differences(loss, z, np.eye(len(z)))

    return minimize(loss, 0 * origin, jac=gradient, method="BFGS", options={"gtol": 1e-3, "maxiter": 60})


def climb(likelihoods: Likelihoods, start: np.ndarray, scales: np.ndarray) -> Peak:
    """BFGS, restarted in fresh coordinates until a restart gains nothing. `scales` are generous sizes of the parameters."""
    point = start
    axes = np.diag(scales / 100)
    value = _total(likelihoods, start)
    for _ in range(ROUNDS):
        try:
            with np.errstate(all="ignore"):
                axes = _whitened(likelihoods, point, axes, scales)
        except np.linalg.LinAlgError:
            break
        found = _bfgs(likelihoods, point, axes)
        gain = -found.fun - value
        point = point + axes @ found.x
        value = -found.fun
        if gain < _SETTLED:
            level = bool(np.abs(found.jac).max() < 0.05)
            return Peak(point, value, axes, converged=level and value > _IMPOSSIBLE)
    return Peak(point, value, axes, converged=False)


def covariance_root(likelihoods: Likelihoods, peak: Peak, step: float = HESSIAN_STEP) -> np.ndarray | None:
    """R such that RR′ is minus the inverse Hessian; None if the peak is a saddle."""
    steps = step * peak.axes.T

    def bend(shift: np.ndarray) -> float:
        ahead = _total(likelihoods, peak.point + shift)
        behind = _total(likelihoods, peak.point - shift)
        return (2 * peak.value - ahead - behind) / step**2

    curvature = np.diag([bend(shift) for shift in steps])
    for i, j in zip(*np.tril_indices(len(steps), -1), strict=True):
        curvature[i, j] = (bend(steps[i] + steps[j]) - curvature[i, i] - curvature[j, j]) / 2
        curvature[j, i] = curvature[i, j]
    roots, vectors = np.linalg.eigh(curvature)
    # A root on its bound leaves a flat direction, along which no result moves either.
    if roots.min() > -20 * _FLATTEST:
        return peak.axes @ vectors / np.sqrt(np.maximum(roots, _FLATTEST))
    return None
