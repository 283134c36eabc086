"""One Gibbs sampler for SV, ASV, SV-MIDAS and ASV-MIDAS, running eight chains side by side.

A sweep draws the mixture indicators given h; then (φ, σ, ρ) and ω by Metropolis-Hastings with h, m and θ integrated
out; then (m, θ) and h exactly. Every step targets the same mixture model.
"""

import numpy as np

from macrofin.models.lane_random import fill_normal, fill_uniform, new_streams
from macrofin.models.lanes import WIDTH
from macrofin.models.sv.mixture import COMPONENTS
from macrofin.models.sv.posterior import dynamics_at, log_posterior, weighted_lags
from macrofin.models.sv.state_space import add_variances, draw_indicators, draw_states
from macrofin.models.sv.tuning import Density, Proposals, newton_move, tuned

CHAINS = WIDTH
PARAMETERS = ("phi", "sigma", "m", "theta", "omega", "rho")
# The Newton step proposes the far side of the conditional mode. That offsets the pull of the indicators.
OVERRELAXATION = -0.6
_OMEGA_BINS, _OMEGA_TRIES = 12, 3
_START = np.array([[2.0], [-1.6], [-0.3]])


class Sampler:
    """
    Parameters
    ----------
    log_squares, signs : of the returns, days × chains
    lagged : the driver's lags 1..P for each month; no columns for a model without MIDAS
    period : each day's row of `lagged`
    priors : from `Priors.as_vector`
    """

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
        self.log_squares, self.signs, self.lagged, self.period = log_squares, signs, lagged, period
        self.priors, self.rng, self._streams = priors, rng, new_streams(rng)
        self._size, bins = 3 if leverage else 2, _OMEGA_BINS if lagged.shape[1] else 1
        self._bin_count = bins
        self._lowest, self._bin_width = np.log(priors[9]), np.log(priors[10] / priors[9]) / bins
        self.proposals = Proposals(
            np.tile(_START[: self._size], bins), np.full(bins, 1 / bins), 0.1 * np.eye(self._size)
        )
        # Starts are spread wider than a usual posterior, so that R-hat means something.
        self.point = np.vstack(
            [_START + rng.uniform(-0.6, 0.6, (3, CHAINS)), rng.uniform(*np.log(priors[9:11]), CHAINS)]
        )
        self.point[2] *= leverage
        self.m, self.theta = log_squares.mean(axis=0) + 1.27, np.zeros(CHAINS)
        self.h = np.zeros(
            (len(period) // 2 * 2 + 2, CHAINS)
        )  # through the day after the sample, in an even number of rows
        self.regressor = weighted_lags(lagged, np.exp(self.point[3]))
        self._days, self._work = np.empty((len(period), 3, CHAINS)), np.empty((len(period), CHAINS))
        self.acceptance: dict[str, list[int]] = {}  # taken, proposed

    @property
    def levels(self) -> np.ndarray:
        """ln τ, months × chains."""
        return self.m + self.theta * self.regressor

    def parameters(self) -> np.ndarray:
        """`PARAMETERS` × chains."""
        phi, sigma, rho, omega = self.point
        return np.array([np.tanh(phi), np.exp(sigma), self.m, self.theta, np.exp(omega), np.tanh(rho)])

    def _moved_to(self, coordinates: np.ndarray, log_omega: np.ndarray | None = None) -> np.ndarray:
        point = self.point.copy()
        point[: self._size] = coordinates
        if log_omega is not None:
            point[3] = log_omega
        return point

    def _posterior(self, point: np.ndarray, regressor: np.ndarray) -> np.ndarray:
        return log_posterior(point, self._days, regressor, self.period, self.priors)

    def _density_at(self, log_omega: np.ndarray, regressor: np.ndarray) -> Density:
        return lambda coordinates: self._posterior(self._moved_to(coordinates, log_omega), regressor)[0]

    def _bins(self) -> np.ndarray:
        return np.minimum(((self.point[3] - self._lowest) / self._bin_width).astype(int), self._bin_count - 1)

    def _try(self, step: str, point: np.ndarray, regressor: np.ndarray, correction: np.ndarray | float) -> np.ndarray:
        """Accept or reject; `correction` is the log of the reverse proposal density over the forward one."""
        posterior = self._posterior(point, regressor)
        moves = posterior[0] - self._current[0] + correction > -self.rng.standard_exponential(CHAINS)
        self.point, self._current = np.where(moves, point, self.point), np.where(moves, posterior, self._current)
        counts = self.acceptance.setdefault(step, [0, 0])
        counts[:] = counts[0] + int(np.count_nonzero(moves)), counts[1] + CHAINS
        return moves

    def _newton_step(self) -> None:
        """Propose around the mode that a Newton step from the anchor predicts, wherever the chain itself is."""
        anchors = self.proposals.anchors[:, self._bins()]
        mode = anchors + newton_move(self._density_at(self.point[3], self.regressor), anchors, self.proposals.root)[0]
        old = self.proposals.inverse_root @ (self.point[: self._size] - mode)
        new = OVERRELAXATION * old + np.sqrt(1 - OVERRELAXATION**2) * self.rng.standard_normal(old.shape)
        point = self._moved_to(mode + self.proposals.root @ new)
        self._try("newton", point, self.regressor, 0.5 * (new * new - old * old).sum(axis=0))

    def _walk_step(self) -> None:
        """Keeps the chain moving where the posterior is far from normal."""
        move = 1.5 * self.proposals.root @ self.rng.standard_normal((self._size, CHAINS))
        self._try("walk", self._moved_to(self.point[: self._size] + move), self.regressor, 0.0)

    def _omega_step(self) -> None:
        """Draw a new ω, and shift the other parameters by the distance between the two bins' anchors."""
        proposals, old = self.proposals, self._bins()
        choice, place = self.rng.random((2, CHAINS))
        new = np.searchsorted(proposals.cumulated_shares, choice)
        shifted = self.point[: self._size] + proposals.anchors[:, new] - proposals.anchors[:, old]
        point = self._moved_to(shifted, self._lowest + self._bin_width * (new + place))
        regressor = weighted_lags(self.lagged, np.exp(point[3]))
        moves = self._try("omega", point, regressor, np.log(proposals.shares[old] / proposals.shares[new]))
        self.regressor = np.where(moves, regressor, self.regressor)

    def _draw_indicators(self) -> None:
        fill_uniform(self._streams, self._work)
        dynamics = dynamics_at(self.point)
        draw_indicators(
            self.log_squares, self.signs, self.levels, self.period, self.h, dynamics, COMPONENTS, self._work, self._days
        )

    def sweep(self) -> None:
        self._draw_indicators()
        self._current = self._posterior(self.point, self.regressor)
        for _ in range(_OMEGA_TRIES if self.lagged.shape[1] else 0):
            self._omega_step()
        self._walk_step()
        self._newton_step()
        _, l11, l21, l22, first, second = self._current
        self.theta = (second + self.rng.standard_normal(CHAINS)) / l22
        self.m = (first + self.rng.standard_normal(CHAINS) - l21 * self.theta) / l11
        dynamics = dynamics_at(self.point)
        draw_states(
            self._days,
            self.levels,
            self.period,
            dynamics,
            dynamics[2:3],
            fill_normal(self._streams, self.h),
            self._work,
        )

    def tune(self) -> None:
        centres = [np.full(CHAINS, self._lowest + self._bin_width * (k + 0.5)) for k in range(self._bin_count)]
        densities = [self._density_at(centre, weighted_lags(self.lagged, np.exp(centre))) for centre in centres]
        self.proposals = tuned(self.proposals, densities)

    def burn_in(self, sweeps: int) -> None:
        """Tuning happens only here: after sweeps 1, 4, 16, ..., and at the end."""
        for done in range(1, sweeps + 1):
            self.sweep()
            if done == sweeps or done in (4**power for power in range(8)):
                self.tune()
        self.acceptance = {}

    def run(self, sweeps: int) -> tuple[np.ndarray, np.ndarray]:
        """The draws (sweeps × `PARAMETERS` × chains) and the mean of exp(h)τ on each day; paths are not kept."""
        draws, totals = np.empty((sweeps, len(PARAMETERS), CHAINS)), np.zeros((len(self.period), CHAINS))
        for sweep in range(sweeps):
            self.sweep()
            draws[sweep] = self.parameters()
            add_variances(self.levels, self.period, self.h, totals)
        return draws, totals.mean(axis=1) / sweeps
