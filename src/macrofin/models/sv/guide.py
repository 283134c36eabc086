"""A linear Gaussian stand-in for the SV model, which lets the parameters jump and take h along.

The mixture indicators hold much information on φ, σ and ρ, so steps that are conditional on them stay short, and
seldom cross between two modes. The guide needs no indicators. With x = ln τ + h, its posterior mean x̂ and δ = x − x̂,
it expands a day's log density to second order, and the return's shock ε to first:

    ln p(r | x) ≈ (p − ½) δ − p δ²/2,    p = r² E[exp(−x)]/2
    ε ≈ ε̂ (1 − δ/2),                     ε̂ = r E[exp(−x/2)]

A jump keeps the standardised residuals of h under the guide, so the error of the expansion nearly cancels from the
Metropolis-Hastings ratio. That ratio has the model's own density: a poor guide costs acceptance, never correctness.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from macrofin.models.sv import layout
from macrofin.models.sv.layout import DAY_ROWS, OBSERVATION, OBSERVATION_VARIANCE, PUSH
from macrofin.models.sv.state_space import DAYS_PER_LOG, add_logs
from macrofin.numerics.jit import kernel
from macrofin.numerics.lanes import WIDTH, load, spread, square_root, store

_LEAST_PRECISION = 0.002  # a return of zero has none


class PathMoments:
    """The running mean and variance of x on each day, over sweeps and chains."""

    def __init__(self, days: int) -> None:
        self.count = 0
        self._sums = np.zeros(days)
        self._squares = np.zeros(days)

    def add(self, paths: np.ndarray) -> None:
        self.count += paths.shape[1]
        self._sums += paths @ np.ones(paths.shape[1])
        self._squares += np.einsum("tk,tk->t", paths, paths)

    @property
    def mean(self) -> np.ndarray:
        return self._sums / self.count

    @property
    def variance(self) -> np.ndarray:
        return np.maximum(self._squares / self.count - self.mean**2, 0.0)


@dataclass(frozen=True)
class Guide:
    """In the form that `state_space.filter_moments` takes."""

    days: np.ndarray
    drift: np.ndarray


def guide_around(log_squares: np.ndarray, signs: np.ndarray, mean: np.ndarray, variance: np.ndarray) -> Guide:
    """`mean` and `variance` are those of x on each day."""
    excess = log_squares - mean[:, None]
    half_square = 0.5 * np.exp(excess + variance[:, None] / 2)
    precision = np.maximum(half_square, _LEAST_PRECISION)
    distance = (half_square - 0.5) / precision  # of the peak from x̂
    shock = signs * np.exp(excess / 2 + variance[:, None] / 8)
    days = np.empty((len(excess), DAY_ROWS, WIDTH))
    days[:, OBSERVATION] = mean[:, None] + distance
    days[:, OBSERVATION_VARIANCE] = 1 / precision
    days[:, PUSH] = shock
    return Guide(days, -0.5 * shock * distance)


@kernel
def _filter_day(state: Any, variance: Any, y: Any, observed: Any, shock: Any, drift: Any, dynamics: np.ndarray) -> Any:
    """The next prediction and its variance; then the intercept, slope and variance of h_t given h_{t+1}."""
    pull = load(dynamics, layout.PULL)
    noise = load(dynamics, layout.NOISE)
    carried = load(dynamics, layout.PHI) - 0.5 * pull * shock
    gain = variance / (variance + observed)
    filtered = state + gain * (y - state)
    uncertainty = gain * observed
    state = carried * filtered + pull * (shock * (1.0 + 0.5 * y) + drift)
    variance = carried * carried * uncertainty + noise
    share = uncertainty / variance
    slope = carried * share
    return state, variance, filtered - slope * state, slope, share * noise


@kernel
def carry_states(
    days: np.ndarray,
    drift: np.ndarray,
    period: np.ndarray,
    old_levels: np.ndarray,
    old_dynamics: np.ndarray,
    h: np.ndarray,
    new_levels: np.ndarray,
    new_dynamics: np.ndarray,
    carried: np.ndarray,
    work: np.ndarray,
) -> np.ndarray:
    """Fill `carried` with the path that has the residuals of `h` under the new parameters. Returns the log Jacobian.

    The residuals are the standard normals that `state_space.draw_states` would turn into the path.
    """
    old_state = spread(0.0)
    new_state = spread(0.0)
    old_variance = load(old_dynamics, layout.FIRST_VARIANCE)
    new_variance = load(new_dynamics, layout.FIRST_VARIANCE)
    log_jacobian = np.zeros(WIDTH)
    product = spread(1.0)
    last = len(period)
    for t in range(last):
        y = load(days, DAY_ROWS * t + OBSERVATION)
        observed = load(days, DAY_ROWS * t + OBSERVATION_VARIANCE)
        shock = load(days, DAY_ROWS * t + PUSH)
        old_y = y - load(old_levels, period[t])
        new_y = y - load(new_levels, period[t])
        old_state, old_variance, old_intercept, old_slope, old_spread = _filter_day(
            old_state, old_variance, old_y, observed, shock, load(drift, t), old_dynamics
        )
        new_state, new_variance, new_intercept, new_slope, new_spread = _filter_day(
            new_state, new_variance, new_y, observed, shock, load(drift, t), new_dynamics
        )
        stretch = square_root(new_spread / old_spread)
        residual = load(h, t) - old_intercept - old_slope * load(h, t + 1)
        store(carried, t, new_intercept + stretch * residual)
        store(work, t, new_slope)
        product *= stretch
        if t % DAYS_PER_LOG == 0:
            add_logs(log_jacobian, product)
            product = spread(1.0)
    stretch = square_root(new_variance / old_variance)
    add_logs(log_jacobian, product * stretch)
    following: Any = new_state + stretch * (load(h, last) - old_state)
    store(carried, last, following)
    for t in range(last - 1, -1, -1):
        following = load(carried, t) + load(work, t) * following
        store(carried, t, following)
    return log_jacobian
