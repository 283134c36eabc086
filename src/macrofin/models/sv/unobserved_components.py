"""Stock and Watson's model of inflation: a random-walk trend plus noise, each with stochastic volatility."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrofin.models.checks import complete_series
from macrofin.models.sv.layout import DAY_ROWS, FIRST_VARIANCE, NOISE, OBSERVATION, OBSERVATION_VARIANCE, PUSH
from macrofin.models.sv.mixture import component_table
from macrofin.models.sv.state_space import draw_indicators, draw_states
from macrofin.numerics.lanes import WIDTH

_COMPONENTS = component_table(np.array([0.086, 0.914]), np.array([-7.472, -0.698]), np.full(2, 1.411))
_FLOORS = {"permanent": 0.01, "transitory": 0.02}
_FIRST_VARIANCE = 1000.0
_BASE_PERIODS = 4


def trend_volatility(
    inflation: pd.Series, draws: int = 5000, burn: int = 100, step: float = 0.2, seed: int | Sequence[int] = 1
) -> pd.DataFrame:
    """Posterior medians of the `trend` and of the standard deviations of the `permanent` and `transitory` shocks.

    Both log variances are random walks whose shocks have the standard deviation `step`. Eight chains share the draws.
    """
    inflation = complete_series(inflation, "inflation rates", 12, "the unobserved-components model")
    rng = np.random.default_rng(seed)
    base = inflation.iloc[:_BASE_PERIODS].mean()
    count = len(inflation)
    y = np.repeat(inflation.to_numpy()[:, None] - base, WIDTH, axis=1)
    days = np.zeros((count, DAY_ROWS, WIDTH))
    work = np.empty_like(y)
    level = np.zeros((1, WIDTH))
    period = np.zeros(count, np.int64)
    signs = np.ones_like(y)  # without leverage they have no effect
    # The dynamics of a random walk: φ = 1 and ρ = 0.
    walk = np.repeat([[1.0], [0.0], [step**2], [_FIRST_VARIANCE]], WIDTH, axis=1)
    logs = {name: np.full((count + 1, WIDTH), np.log(inflation.diff().var() / 3 + 1e-8)) for name in _FLOORS}

    def variance(name: str) -> np.ndarray:
        return np.maximum(np.exp(logs[name]), _FLOORS[name])

    kept = []
    for _ in range(burn + math.ceil(draws / WIDTH)):
        days[:, OBSERVATION] = y
        days[:, OBSERVATION_VARIANCE] = variance("transitory")[:-1]
        days[:, PUSH] = 0.0
        permanent = variance("permanent")
        trend = rng.standard_normal((count + 1, WIDTH))
        trend_walk = walk.copy()
        trend_walk[FIRST_VARIANCE] = permanent[0]
        draw_states(days, level, period, trend_walk, permanent[1:], trend, work)
        shocks = {"permanent": np.diff(trend[:-1], axis=0, prepend=0), "transitory": y - trend[:-1]}
        for name, values in shocks.items():
            log_squares = np.log(values**2 + 1e-12)
            uniforms = rng.random(y.shape)
            draw_indicators(log_squares, signs, level, period, logs[name], walk, _COMPONENTS, uniforms, days)
            logs[name] = rng.standard_normal((count + 1, WIDTH))
            draw_states(days, level, period, walk, walk[NOISE : NOISE + 1], logs[name], work)
        kept.append([trend + base, *(np.sqrt(variance(name)) for name in _FLOORS)])
    medians = np.median(kept[burn:], axis=(0, 3))  # over sweeps and chains
    return pd.DataFrame(medians.T[:-1], inflation.index, ["trend", *_FLOORS])
