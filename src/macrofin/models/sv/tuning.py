"""Proposals for the Metropolis steps, measured during burn-in and fixed afterwards.

The posterior of ω can have two modes with different φ and σ. So its range is cut into bins, each with the mode of the
other parameters (its anchor) and its share of the posterior.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.special import softmax

Density = Callable[[np.ndarray], np.ndarray]  # of (atanh φ, log σ[, atanh ρ]), for each chain's indicators

GRADIENT_STEP, _HESSIAN_STEP = 1e-4, 0.02
_CLIMBS, _SETTLED, _LONGEST_MOVE = 5, 0.03, 0.5


@dataclass(frozen=True)
class Proposals:
    anchors: np.ndarray  # coordinates × bins
    shares: np.ndarray
    root: np.ndarray  # of the conditional covariance

    @cached_property
    def inverse_root(self) -> np.ndarray:
        return np.linalg.inv(self.root)

    @cached_property
    def cumulated_shares(self) -> np.ndarray:
        return np.cumsum(self.shares)[:-1]


def newton_move(density: Density, start: np.ndarray, root: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each chain, the step from `start` to the mode of a quadratic with this covariance; and the density there."""
    values = np.array([density(start + GRADIENT_STEP * shift[:, None]) for shift in np.eye(len(start) + 1, len(start))])
    return root @ (root.T @ (values[:-1] - values[-1])) / GRADIENT_STEP, values[-1]


def _covariance_root(density: Density, at: np.ndarray) -> np.ndarray:
    steps, centre = _HESSIAN_STEP * np.eye(len(at))[:, :, None], density(at).mean()

    def bend(shift: np.ndarray) -> float:
        return float(2 * centre - density(at + shift).mean() - density(at - shift).mean()) / _HESSIAN_STEP**2

    curvature = np.diag([bend(step) for step in steps])
    for i, j in combinations(range(len(at)), 2):
        curvature[i, j] = curvature[j, i] = (bend(steps[i] + steps[j]) - curvature[i, i] - curvature[j, j]) / 2
    roots, vectors = np.linalg.eigh(curvature)
    return vectors / np.sqrt(np.maximum(np.abs(roots), 0.5))


def _scaled(density: Density, start: np.ndarray, move: np.ndarray, height: float) -> np.ndarray:
    """`move`, halved until it climbs and doubled while that climbs further: the curvature is that of another anchor."""
    move = move / max(1.0, np.abs(move).max() / _LONGEST_MOVE)
    while (reached := density((start + move)[:, None]).mean()) < height and np.abs(move).max() > 1e-3:
        move = move / 2
    while np.abs(move).max() < _LONGEST_MOVE and (further := density((start + 2 * move)[:, None]).mean()) > reached:
        move, reached = 2 * move, further
    return move


def tuned(previous: Proposals, densities: list[Density]) -> Proposals:
    """Move each anchor towards the mode of its density, averaged over the chains."""
    main = int(np.argmax(previous.shares))
    root, anchors, heights = _covariance_root(densities[main], previous.anchors[:, [main]]), previous.anchors.copy(), []
    for index, density in enumerate(densities):
        for _ in range(_CLIMBS):
            move, height = newton_move(density, anchors[:, [index]], root)
            move = _scaled(density, anchors[:, index], move.mean(axis=1), height.mean())
            anchors[:, index] += move
            if np.abs(move).max() < _SETTLED:
                break
        heights.append(height)
    # A third of the proposals ignore the estimate, which rests on the indicators of one sweep.
    shares = 2 / 3 * softmax(heights, axis=0).mean(axis=1) + 1 / (3 * len(densities))
    return Proposals(anchors, shares, root)
