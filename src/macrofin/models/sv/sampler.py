"""One Gibbs sampler for SV, ASV, SV-MIDAS and ASV-MIDAS, running eight chains side by side.

A sweep draws the mixture indicators given h; then φ, σ, ρ and ω by Metropolis-Hastings with h, m and θ integrated
out; then (m, θ) and h exactly. Every step targets the same mixture model.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from macrofin.models.sv.layout import (
    ATANH_PHI,
    ATANH_RHO,
    DAY_ROWS,
    LOG_DENSITY,
    LOG_OMEGA,
    LOG_SIGMA,
    NOISE,
    OMEGA_HIGH,
    OMEGA_LOW,
)
from macrofin.models.sv.mixture import COMPONENTS
from macrofin.models.sv.posterior import dynamics_at, log_posterior, weighted_lags
from macrofin.models.sv.state_space import add_variances, draw_indicators, draw_states
from macrofin.models.sv.tuning import Density, Proposals, newton_move, tuned
from macrofin.numerics.lane_random import fill_normal, fill_uniform, new_streams
from macrofin.numerics.lanes import WIDTH

CHAINS = WIDTH
PARAMETERS = ("phi", "sigma", "m", "theta", "omega", "rho")
# The Newton step proposes the far side of the conditional mode. That offsets the pull of the indicators.
OVERRELAXATION = -0.6
_OMEGA_CELLS = 10
_GRID_TRIES = 4
_START = np.array([[2.0], [-1.6], [-0.3]])  # atanh φ, log σ and atanh ρ
_MEAN_LOG_SQUARE = -1.27  # of a standard normal
_TUNING_SWEEPS = [2 * 4**power for power in range(8)]


class Sampler:
    """
    Parameters
    ----------
    log_squares, signs : of the returns, days × chains
    lagged : the driver's lags 1..P for each month; no columns for a model without MIDAS
    period : each day's row of `lagged`
    priors : from `Priors.as_vector`
    """

    _current: np.ndarray  # `log_posterior` at `point`, under this sweep's indicators

    def __init__(
        self,
        log_squares: np.ndarray,
        signs: np.ndarray,
        lagged: np.ndarray,
        period: np.ndarray,
        priors: np.ndarray,
        leverage: bool,
        rng: np.random.Generator,
    ) -> None:
        self.log_squares = log_squares
        self.signs = signs
        self.lagged = lagged
        self.period = period
        self.priors = priors
        self.rng = rng
        self._streams = new_streams(rng)
        last = ATANH_RHO if leverage else LOG_SIGMA
        self._others = slice(LOG_SIGMA, last + 1)
        self._omega_cells = _OMEGA_CELLS if lagged.shape[1] else 1
        self._lowest, self._highest = np.log(priors[[OMEGA_LOW, OMEGA_HIGH]])
        start = _START[self._others]
        self.proposals = Proposals(
            knots=np.array([1.0, 3.0]), heights=np.tile(start, 2), root=0.1 * np.eye(len(start)), shares=np.ones((1, 1))
        )
        # Starts are spread wider than a usual posterior, so that R-hat means something.
        scattered = _START + rng.uniform(-0.6, 0.6, (len(_START), CHAINS))
        log_omega = rng.uniform(self._lowest, self._highest, CHAINS)
        self.point = np.vstack([scattered, log_omega])
        if not leverage:
            self.point[ATANH_RHO] *= 0.0  # and no step moves it
        self.m = log_squares.mean(axis=0) - _MEAN_LOG_SQUARE
        self.theta = np.zeros(CHAINS)
        # Through the day after the sample, in an even number of rows.
        self.h = np.zeros((len(period) // 2 * 2 + 2, CHAINS))
        self.regressor = weighted_lags(lagged, np.exp(self.point[LOG_OMEGA]))
        self._days = np.empty((len(period), DAY_ROWS, CHAINS))
        self._work = np.empty((len(period), CHAINS))
        self.acceptance: dict[str, list[int]] = {}  # taken, proposed
        self.next_states: list[np.ndarray] = []  # h of the day after the sample, from each sweep that `run` kept

    @property
    def levels(self) -> np.ndarray:
        """ln τ, months × chains."""
        return self.m + self.theta * self.regressor

    def parameters(self) -> np.ndarray:
        """`PARAMETERS` × chains."""
        atanh_phi, log_sigma, atanh_rho, log_omega = self.point
        return np.array(
            [np.tanh(atanh_phi), np.exp(log_sigma), self.m, self.theta, np.exp(log_omega), np.tanh(atanh_rho)]
        )

    def _posterior(self, point: np.ndarray, regressor: np.ndarray) -> np.ndarray:
        return log_posterior(point, self._days, regressor, self.period, self.priors)

    def _density(self, log_omega: np.ndarray, regressor: np.ndarray) -> Density:
        def density(phi: np.ndarray | float, others: np.ndarray) -> np.ndarray:
            point = self.point.copy()
            point[ATANH_PHI] = phi
            point[self._others] = others
            point[LOG_OMEGA] = log_omega
            return self._posterior(point, regressor)[LOG_DENSITY]

        return density

    def _try(self, step: str, point: np.ndarray, correction: np.ndarray | float) -> None:
        """Accept or reject; `correction` is the log of the reverse proposal density over the forward one."""
        regressor = self.regressor if step == "newton" else weighted_lags(self.lagged, np.exp(point[LOG_OMEGA]))
        posterior = self._posterior(point, regressor)
        log_ratio = posterior[LOG_DENSITY] - self._current[LOG_DENSITY] + correction
        moves = log_ratio > -self.rng.standard_exponential(CHAINS)
        self.point = np.where(moves, point, self.point)
        self._current = np.where(moves, posterior, self._current)
        self.regressor = np.where(moves, regressor, self.regressor)
        taken, proposed = self.acceptance.get(step, [0, 0])
        self.acceptance[step] = [taken + int(np.count_nonzero(moves)), proposed + CHAINS]

    def _along_ridge(self, phi: np.ndarray, log_omega: np.ndarray) -> np.ndarray:
        point = self.point.copy()
        point[self._others] += self.proposals.ridge(phi) - self.proposals.ridge(point[ATANH_PHI])
        point[ATANH_PHI] = phi
        point[LOG_OMEGA] = log_omega
        return point

    def _grid_step(self) -> None:
        """Draw φ and ω afresh from the grid. A chain outside it waits for the walk to bring it back."""
        shares = self.proposals.shares
        knots = self.proposals.knots
        rows, columns = shares.shape
        corner = np.array([[knots[0]], [self._lowest]])
        far_corner = np.array([[knots[-1]], [self._highest]])
        widths = (far_corner - corner) / np.array([[rows], [columns]])

        for_cell, *within_cell = self.rng.random((3, CHAINS))
        new_cell = np.divmod(np.searchsorted(self.proposals.cumulated_shares, for_cell), columns)
        phi, log_omega = corner + widths * np.add(new_cell, within_cell)

        row, column = np.floor((self.point[[ATANH_PHI, LOG_OMEGA]] - corner) / widths).astype(int)
        inside = (row >= 0) & (row < rows)
        old_cell = (np.where(inside, row, 0), np.minimum(column, columns - 1))
        correction = np.log(shares[old_cell] / shares[new_cell])
        self._try("grid", self._along_ridge(phi, log_omega), np.where(inside, correction, -np.inf))

    def _walk_step(self) -> None:
        """Small and large random steps in everything, which keep a chain moving wherever the other proposals miss."""
        moves = self.rng.standard_normal(self.point.shape) * self.rng.uniform(0.3, 1.5, CHAINS)
        phi = self.point[ATANH_PHI] + 0.2 * moves[ATANH_PHI]
        log_omega = self.point[LOG_OMEGA]
        if self._omega_cells > 1:
            log_omega = log_omega + 0.3 * moves[LOG_OMEGA]
        point = self._along_ridge(phi, log_omega)
        point[self._others] += self.proposals.root @ moves[self._others]
        allowed = (self._lowest <= log_omega) & (log_omega <= self._highest)
        self._try("walk", point, np.where(allowed, 0.0, -np.inf))

    def _newton_step(self) -> None:
        """Propose σ and ρ around the mode that a Newton step from the ridge predicts, wherever they are now."""
        proposals = self.proposals
        point = self.point.copy()
        ridge = proposals.ridge(point[ATANH_PHI])
        density = self._density(point[LOG_OMEGA], self.regressor)
        mode = ridge + newton_move(density, point[ATANH_PHI], ridge, proposals.root)
        old = proposals.inverse_root @ (point[self._others] - mode)
        new = OVERRELAXATION * old + np.sqrt(1 - OVERRELAXATION**2) * self.rng.standard_normal(old.shape)
        point[self._others] = mode + proposals.root @ new
        self._try("newton", point, 0.5 * (new * new - old * old).sum(axis=0))

    def _draw_indicators(self) -> None:
        fill_uniform(self._streams, self._work)
        dynamics = dynamics_at(self.point)
        draw_indicators(
            self.log_squares, self.signs, self.levels, self.period, self.h, dynamics, COMPONENTS, self._work, self._days
        )

    def sweep(self) -> None:
        self._draw_indicators()
        self._current = self._posterior(self.point, self.regressor)
        self._walk_step()
        self._newton_step()
        for _ in range(_GRID_TRIES if self._omega_cells > 1 else 2):
            self._grid_step()
        _, l11, l21, l22, first, second = self._current
        self.theta = (second + self.rng.standard_normal(CHAINS)) / l22
        self.m = (first + self.rng.standard_normal(CHAINS) - l21 * self.theta) / l11
        dynamics = dynamics_at(self.point)
        fill_normal(self._streams, self.h)
        draw_states(self._days, self.levels, self.period, dynamics, dynamics[NOISE : NOISE + 1], self.h, self._work)

    def tune(self) -> None:
        edges_and_centres = np.linspace(self._lowest, self._highest, 2 * self._omega_cells + 1)
        centres = edges_and_centres[1::2]
        cells = np.repeat(centres[:, None], CHAINS, axis=1)
        by_omega = [self._density(cell, weighted_lags(self.lagged, np.exp(cell))) for cell in cells]
        here = self._density(self.point[LOG_OMEGA], self.regressor)
        self.proposals = tuned(self.proposals, here, self.point[ATANH_PHI], self.point[self._others], by_omega)

    def burn_in(self, sweeps: int, progress: Callable[[Any], Iterable[Any]] = iter) -> None:
        """Tuning happens only here: after sweeps 2, 8, 32, ... of the first half, and at the end."""
        for done in progress(range(1, sweeps + 1)):
            self.sweep()
            if done == sweeps or (2 * done < sweeps and done in _TUNING_SWEEPS):
                self.tune()
        self.acceptance = {}

    def run(self, sweeps: int, progress: Callable[[Any], Iterable[Any]] = iter) -> tuple[np.ndarray, np.ndarray]:
        """The draws (sweeps × `PARAMETERS` × chains) and the mean of exp(h)τ on each day; paths are not kept."""
        draws = np.empty((sweeps, len(PARAMETERS), CHAINS))
        totals = np.zeros((len(self.period), CHAINS))
        for sweep in progress(range(sweeps)):
            self.sweep()
            draws[sweep] = self.parameters()
            self.next_states.append(self.h[len(self.period)].copy())
            add_variances(self.levels, self.period, self.h, totals)
        return draws, totals.mean(axis=1) / sweeps
