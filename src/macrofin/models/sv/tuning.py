"""Proposals for the Metropolis steps, measured during burn-in and fixed afterwards.

Given φ, the posterior of σ and ρ is close to normal, and its mode traces a ridge as φ moves. The posterior of φ and ω
can have two modes: a persistent h with θ < 0, and a less persistent one with θ > 0. So it is tabulated on a grid.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import softmax

# (atanh φ, the rows log σ and perhaps atanh ρ) -> the log density under each chain's indicators
Density = Callable[[np.ndarray | float, np.ndarray], np.ndarray]

GRADIENT_STEP = 1e-4
_HESSIAN_STEP = 0.02
_CLIMBS = 2
_UNIFORM_SHARE = 0.05


@dataclass(frozen=True)
class Mesh:
    reach: float  # of the grid beyond the chains, in atanh φ
    knots: int
    cells: int
    temper: float  # a power below one flattens the grid


# One sweep's indicators say little about the next one's. The guide stays as it is, so it repays a finer grid.
GIVEN_INDICATORS = Mesh(reach=0.5, knots=5, cells=22, temper=0.6)
FOR_THE_GUIDE = Mesh(reach=0.9, knots=9, cells=48, temper=0.9)


@dataclass(frozen=True)
class Proposals:
    knots: np.ndarray  # values of atanh φ; the grid spans them
    heights: np.ndarray  # of the ridge at the knots
    root: np.ndarray  # of the covariance of (log σ, atanh ρ) given φ
    shares: np.ndarray  # cells of atanh φ × cells of log ω

    def ridge(self, phi: np.ndarray | float) -> np.ndarray:
        return np.array([np.interp(np.atleast_1d(phi), self.knots, row) for row in self.heights])

    @cached_property
    def inverse_root(self) -> np.ndarray:
        return np.linalg.inv(self.root)

    @cached_property
    def cumulated_shares(self) -> np.ndarray:
        return np.cumsum(self.shares)[:-1]

    def from_grid(
        self, present: np.ndarray, omega_ends: np.ndarray, uniforms: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """New rows (atanh φ, log ω) from three of uniforms, and the log of the `present` ones' density over theirs.

        That is −∞ for a chain outside the grid, which waits for the walk to bring it back.
        """
        lowest, highest = omega_ends
        rows, columns = self.shares.shape
        corner = np.array([[self.knots[0]], [lowest]])
        widths = np.array([[np.ptp(self.knots) / rows], [(highest - lowest) / columns]])
        for_cell, *within_cell = uniforms
        new_cell = np.divmod(np.searchsorted(self.cumulated_shares, for_cell), columns)
        row, column = np.floor((present - corner) / widths).astype(int)
        inside = (row >= 0) & (row < rows)
        old_cell = (np.where(inside, row, 0), np.minimum(column, columns - 1))
        correction = np.log(self.shares[old_cell] / self.shares[new_cell])
        return corner + widths * np.add(new_cell, within_cell), np.where(inside, correction, -np.inf)


def newton_move(density: Density, phi: np.ndarray | float, start: np.ndarray, root: np.ndarray) -> np.ndarray:
    """For each chain, the step from `start` to the mode of a quadratic with this covariance."""
    ahead = np.array([density(phi, start + GRADIENT_STEP * shift[:, None]) for shift in np.eye(len(start))])
    return root @ (root.T @ (ahead - density(phi, start))) / GRADIENT_STEP


def _covariance_root(density: Density, phi: np.ndarray, at: np.ndarray) -> np.ndarray:
    steps = _HESSIAN_STEP * np.eye(len(at))[:, :, None]
    centre = density(phi, at).mean()

    def bend(shift: np.ndarray) -> float:
        return float(2 * centre - density(phi, at + shift).mean() - density(phi, at - shift).mean()) / _HESSIAN_STEP**2

    curvature = np.diag([bend(step) for step in steps])
    if len(at) > 1:
        along_sigma, along_rho = steps
        cross = (bend(along_sigma + along_rho) - np.trace(curvature)) / 2
        curvature[~np.eye(len(at), dtype=bool)] = cross
    roots, vectors = np.linalg.eigh(curvature)
    return vectors / np.sqrt(np.maximum(np.abs(roots), 0.5))


def tuned(
    previous: Proposals,
    density: Density,
    phi: np.ndarray,
    others: np.ndarray,
    by_omega: list[Density],
    mesh: Mesh = GIVEN_INDICATORS,
) -> Proposals:
    """New proposals around the chains' present `phi` and `others`. `by_omega` has the density in each cell of ω."""
    root = _covariance_root(density, phi, others)
    # With a driver, the grid reaches the persistent mode even if no chain is there.
    last_knot = phi.max() + mesh.reach
    if len(by_omega) > 1:
        last_knot = max(last_knot, 3.6)
    knots = np.linspace(phi.min() - mesh.reach, last_knot, mesh.knots)
    heights = previous.ridge(knots) + (others - previous.ridge(phi)).mean(axis=1, keepdims=True)
    for index, knot in enumerate(knots):
        for _ in range(_CLIMBS):
            move = newton_move(density, knot, heights[:, [index]], root).mean(axis=1)
            heights[:, index] += np.clip(move, -0.3, 0.3)
    fitted = replace(previous, knots=knots, heights=heights, root=root)
    centres = knots[0] + (np.arange(mesh.cells) + 0.5) * np.ptp(knots) / mesh.cells
    offsets = others - fitted.ridge(phi)
    grid = []
    for centre in centres:
        on_ridge = fitted.ridge(centre) + offsets
        grid.append([cell(centre, on_ridge) for cell in by_omega])
    shares = softmax(np.array(grid), axis=(0, 1)).mean(axis=2) ** mesh.temper
    return replace(fitted, shares=(1 - _UNIFORM_SHARE) * shares / shares.sum() + _UNIFORM_SHARE / shares.size)
