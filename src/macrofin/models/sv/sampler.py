"""One Gibbs sampler for SV, ASV, SV-MIDAS and ASV-MIDAS, running eight chains side by side.

A sweep jumps to new parameters with the mixture indicators summed out (see `guide`), and draws the indicators given h.
Given them it moves φ, σ, ρ and ω by Metropolis-Hastings with h, m and θ integrated out, and draws (m, θ) and h exactly.
Every step targets the same mixture model.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from macrofin.models.sv.guide import Guide, PathMoments, carry_states, guide_around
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
from macrofin.models.sv.posterior import draw_level, dynamics_at, level_weight, log_posterior, log_prior, weighted_lags
from macrofin.models.sv.state_space import add_variances, draw_indicators, draw_states, take_lanes
from macrofin.models.sv.tuning import FOR_THE_GUIDE, GIVEN_INDICATORS, Density, Mesh, Proposals, newton_move, tuned
from macrofin.numerics.lane_random import fill_normal, fill_uniform, new_streams
from macrofin.numerics.lanes import WIDTH

CHAINS = WIDTH
PARAMETERS = ("phi", "sigma", "m", "theta", "omega", "rho")
STEPS = ("walk", "newton", "grid", "jump")
# The Newton step proposes the far side of the conditional mode. That offsets the pull of the indicators.
OVERRELAXATION = -0.6
_OMEGA_CELLS = 10
_GRID_TRIES = 4
_WIDER = 1.15  # a jump's spread of σ and ρ over the guide's, so that no chain sticks in a tail
_ENOUGH_JUMPS = 0.2
_SWEEPS_BEFORE_A_GUIDE = 8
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
        self._uniforms = np.empty_like(self._work)
        self._no_drift = np.zeros_like(self._work)
        self._guide: Guide | None = None
        self._jumps = self.proposals
        self._jumps_suffice = False
        self._paths = PathMoments(len(period))
        self._carried = np.empty_like(self.h)
        self._other_days = np.empty_like(self._days)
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

    def _posterior(self, point: np.ndarray, regressor: np.ndarray, guide: Guide | None = None) -> np.ndarray:
        """Under the guide, or else given the indicators."""
        if guide is None:
            return log_posterior(point, self._days, regressor, self.period, self.priors, self._no_drift)
        return log_posterior(point, guide.days, regressor, self.period, self.priors, guide.drift)

    def _density(self, log_omega: np.ndarray, regressor: np.ndarray, guide: Guide | None = None) -> Density:
        def density(phi: np.ndarray | float, others: np.ndarray) -> np.ndarray:
            point = self.point.copy()
            point[ATANH_PHI] = phi
            point[self._others] = others
            point[LOG_OMEGA] = log_omega
            return self._posterior(point, regressor, guide)[LOG_DENSITY]

        return density

    def _accepts(self, step: str, log_ratio: np.ndarray) -> np.ndarray:
        moves = log_ratio > -self.rng.standard_exponential(CHAINS)
        taken, proposed = self.acceptance.get(step, [0, 0])
        self.acceptance[step] = [taken + int(np.count_nonzero(moves)), proposed + CHAINS]
        return moves

    def _try(self, step: str, point: np.ndarray, correction: np.ndarray | float) -> None:
        """Accept or reject; `correction` is the log of the reverse proposal density over the forward one."""
        regressor = self.regressor if step == "newton" else weighted_lags(self.lagged, np.exp(point[LOG_OMEGA]))
        posterior = self._posterior(point, regressor)
        moves = self._accepts(step, posterior[LOG_DENSITY] - self._current[LOG_DENSITY] + correction)
        self.point = np.where(moves, point, self.point)
        self._current = np.where(moves, posterior, self._current)
        self.regressor = np.where(moves, regressor, self.regressor)

    def _from_grid(self, proposals: Proposals) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        omega_ends = np.array([self._lowest, self._highest])
        present = self.point[[ATANH_PHI, LOG_OMEGA]]
        (phi, log_omega), correction = proposals.from_grid(present, omega_ends, self.rng.random((3, CHAINS)))
        if self._omega_cells == 1:  # there is no driver
            log_omega = self.point[LOG_OMEGA]
        return phi, log_omega, correction

    def _along_ridge(self, phi: np.ndarray, log_omega: np.ndarray) -> np.ndarray:
        point = self.point.copy()
        point[self._others] += self.proposals.ridge(phi) - self.proposals.ridge(point[ATANH_PHI])
        point[ATANH_PHI] = phi
        point[LOG_OMEGA] = log_omega
        return point

    def _grid_step(self) -> None:
        """Draw φ and ω afresh from the grid."""
        phi, log_omega, correction = self._from_grid(self.proposals)
        self._try("grid", self._along_ridge(phi, log_omega), correction)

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

    def _draw_indicators(self, point: np.ndarray, levels: np.ndarray, h: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Returns the log density of the data, h and the point."""
        dynamics = dynamics_at(point)
        density = draw_indicators(
            self.log_squares, self.signs, levels, self.period, h, dynamics, COMPONENTS, self._uniforms, days
        )
        return density + log_prior(point, self.priors)

    def _jump_proposal(self) -> tuple[np.ndarray, np.ndarray]:
        """A point that is independent of the present one, and the log of the reverse density over the forward one."""
        proposals = self._jumps
        phi, log_omega, correction = self._from_grid(proposals)
        offsets = self.point[self._others] - proposals.ridge(self.point[ATANH_PHI])
        old = proposals.inverse_root @ offsets / _WIDER
        new = self.rng.standard_normal(old.shape)
        point = self.point.copy()
        point[ATANH_PHI] = phi
        point[LOG_OMEGA] = log_omega
        point[self._others] = proposals.ridge(phi) + _WIDER * proposals.root @ new
        return point, correction + 0.5 * (new * new - old * old).sum(axis=0)

    def _jump(self, guide: Guide, density: np.ndarray) -> None:
        """Move all parameters and h at once. `density` is the present state's; a chain that moves gets new indicators."""
        point, correction = self._jump_proposal()
        regressor = weighted_lags(self.lagged, np.exp(point[LOG_OMEGA]))
        before = self._posterior(self.point, self.regressor, guide)
        after = self._posterior(point, regressor, guide)
        m, theta = draw_level(after, self.rng.standard_normal((2, CHAINS)))
        correction += level_weight(after, m, theta, self.priors) - level_weight(before, self.m, self.theta, self.priors)
        levels = m + theta * regressor
        old = (self.levels, dynamics_at(self.point), self.h)
        new = (levels, dynamics_at(point), self._carried)
        correction += carry_states(guide.days, guide.drift, self.period, *old, *new, self._work)
        proposed = self._draw_indicators(point, levels, self._carried, self._other_days)
        moves = self._accepts("jump", proposed - density + correction)
        self.point = np.where(moves, point, self.point)
        self.regressor = np.where(moves, regressor, self.regressor)
        take_lanes(self._days, self._other_days, moves.astype(float))  # m, θ and h are drawn anew from these

    def sweep(self) -> None:
        fill_uniform(self._streams, self._uniforms)
        density = self._draw_indicators(self.point, self.levels, self.h, self._days)
        if self._guide is not None:
            self._jump(self._guide, density)
        self._current = self._posterior(self.point, self.regressor)
        self._walk_step()
        if not self._jumps_suffice:
            self._newton_step()
            for _ in range(_GRID_TRIES if self._omega_cells > 1 else 2):
                self._grid_step()
        self.m, self.theta = draw_level(self._current, self.rng.standard_normal((2, CHAINS)))
        dynamics = dynamics_at(self.point)
        fill_normal(self._streams, self.h)
        draw_states(self._days, self.levels, self.period, dynamics, dynamics[NOISE : NOISE + 1], self.h, self._work)

    def _tuned(self, mesh: Mesh, omega_cells: int, guide: Guide | None = None) -> Proposals:
        edges_and_centres = np.linspace(self._lowest, self._highest, 2 * omega_cells + 1)
        centres = edges_and_centres[1::2]
        cells = np.repeat(centres[:, None], CHAINS, axis=1)
        by_omega = [self._density(cell, weighted_lags(self.lagged, np.exp(cell)), guide) for cell in cells]
        here = self._density(self.point[LOG_OMEGA], self.regressor, guide)
        return tuned(self.proposals, here, self.point[ATANH_PHI], self.point[self._others], by_omega, mesh)

    def _note_paths(self) -> None:
        self._paths.add(self.levels[self.period] + self.h[: len(self.period)])

    def tune(self, with_guide: bool = True) -> None:
        """Fit the proposals to the sweeps since the last time. Where few jumps were taken, more steps stand in."""
        taken, proposed = self.acceptance.pop("jump", (0, 1))
        self._jumps_suffice = taken / proposed > _ENOUGH_JUMPS
        self.proposals = self._tuned(GIVEN_INDICATORS, 1 if self._jumps_suffice else self._omega_cells)
        if not with_guide:
            return
        self._note_paths()
        self._guide = guide_around(self.log_squares, self.signs, self._paths.mean, self._paths.variance)
        self._jumps = self._tuned(FOR_THE_GUIDE, self._omega_cells, self._guide)
        self._paths = PathMoments(len(self.period))

    def burn_in(self, sweeps: int, progress: Callable[[Any], Iterable[Any]] = iter) -> None:
        """Tuning happens only here: after sweeps 2, 8, 32, ... of the first half, and at the end."""
        for done in progress(range(1, sweeps + 1)):
            self.sweep()
            if done == sweeps or (2 * done < sweeps and done in _TUNING_SWEEPS):
                self.tune(with_guide=done >= _SWEEPS_BEFORE_A_GUIDE)
            else:
                self._note_paths()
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
