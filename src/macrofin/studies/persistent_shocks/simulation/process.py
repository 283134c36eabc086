"""Every estimator on a process whose responses are known.

y_t = ρ y_{t−1} + B0 x_t + B1 x_{t−1} + u_t,    x_t = γ x_{t−1} + ε_t
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macrofin.models.projections.model import LocalProjection
from macrofin.models.projections.regression import solve
from macrofin.models.regression.distributed_lags import distributed_lag, innovations, var_responses, varx_responses
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.persistent_shocks.estimation.curves import LEADS, NO_LEADS, WITH, WITHOUT, curve
from macrofin.studies.persistent_shocks.settings import Simulation


@accepts_mappings
def true_responses(settings: Simulation) -> dict[str, pd.Series]:
    """R* is B0, then ρ^(h−1) (ρ B0 + B1); R(h) = R*(h) + γ R(h−1)."""
    impulse = np.zeros(settings.horizon + 1)
    impulse[0] = 1.0
    without = lfilter([settings.b0, settings.b1], [1, -settings.rho], impulse)
    return {WITHOUT: pd.Series(without), WITH: pd.Series(lfilter([1], [1, -settings.gamma], without))}


@accepts_mappings
def outcome_from(x: np.ndarray, rng: np.random.Generator, settings: Simulation) -> pd.DataFrame:
    impulse = lfilter([settings.b0, settings.b1], [1], x) + rng.standard_normal(len(x))
    return pd.DataFrame({"x": x, "y": lfilter([1], [1, -settings.rho], impulse)})


def _shock(rng: np.random.Generator, gamma: float, settings: Simulation) -> np.ndarray:
    return lfilter([1], [1, -gamma], rng.standard_normal(settings.length))


def _projection(data: pd.DataFrame, settings: Simulation, shock: str = "x", leads: bool = False) -> pd.DataFrame:
    return LocalProjection(data, "y", shock, ["y", "x"], 1, settings.horizon, leads).fit().responses


def _coefficients(model: LocalProjection, leads: bool) -> list[float]:
    """The shock's at each horizon, without the inference that would take most of a draw's time."""
    equations = [model.equation(horizon, leads) for horizon in range(model.horizon + 1)]
    return [solve(equation, unit_effects=False, time_effects=False).fit.params[0] for equation in equations]


def _main_process(settings: Simulation) -> Iterator[tuple[str, pd.DataFrame | pd.Series]]:
    rng = np.random.default_rng([settings.seed, 0])
    horizon = settings.horizon
    lags = settings.distributed_lags
    white = outcome_from(_shock(rng, 0.0, settings), rng, settings)
    yield "projection, white noise", _projection(white, settings)
    yield "distributed lag, white noise", distributed_lag(white, "y", "x", lags).loc[:horizon]
    data = outcome_from(_shock(rng, settings.gamma, settings), rng, settings)
    yield NO_LEADS, _projection(data, settings)
    yield LEADS, _projection(data, settings, leads=True)
    with_innovation = data.assign(innovation=innovations(data, "x", 1))
    yield "projection on the innovation", _projection(with_innovation, settings, "innovation")
    yield "distributed lag", distributed_lag(data, "y", "x", lags).loc[:horizon]
    yield "distributed lag on the innovation", distributed_lag(data, "y", "x", lags, innovation_order=1).loc[:horizon]
    yield "VAR", var_responses(data, ["y"], "x", 1, horizon)["y"]
    yield "VAR-X", varx_responses(data, ["y"], "x", 1, horizon)["y"]
    yield from true_responses(settings).items()


def _instrumented(settings: Simulation) -> Iterator[tuple[str, pd.DataFrame | pd.Series]]:
    """y = βg + m + a, g = λx + (1 − λ)m, and the instrument is x plus noise."""
    rng = np.random.default_rng([settings.seed, 1])
    beta = settings.iv_beta
    share = settings.iv_lambda
    horizons = np.arange(6)
    x = _shock(rng, settings.gamma, settings)
    confounder, noise, error = rng.standard_normal((3, len(x)))
    g = share * x + (1 - share) * confounder
    data = pd.DataFrame({"g": g, "y": beta * g + confounder + noise, "z": x + error})
    variants: dict[str, bool | str] = {NO_LEADS: False, "leads of the instrument": "instrument", LEADS: True}
    for method, leads in variants.items():
        model = LocalProjection(data, "y", "g", horizon=horizons.max(), leads=leads, instrument="z")
        yield method, model.fit().responses
    yield WITH, pd.Series(beta * settings.gamma**horizons)
    yield WITHOUT, pd.Series(beta * (horizons == 0))


@accepts_mappings
def simulated_curves(settings: Simulation) -> pd.DataFrame:
    curves = [curve(values, "y", method) for method, values in _main_process(settings)]
    curves += [curve(values, "iv", method) for method, values in _instrumented(settings)]
    return pd.concat(curves, ignore_index=True)


@accepts_mappings
def real_shock_curves(
    shock: pd.Series, settings: Simulation, progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    """Mean projections over draws of y, with x held at a real series scaled to unit variance."""
    rng = np.random.default_rng([settings.seed, 2])
    x = (shock / shock.std()).dropna().to_numpy()
    draws = []
    for _ in progress(range(settings.draws)):
        model = LocalProjection(outcome_from(x, rng, settings), "y", "x", ["y", "x"], 1, settings.horizon)
        draws.append([_coefficients(model, leads) for leads in (False, True)])
    plain, with_leads = np.mean(draws, axis=0)
    found = {NO_LEADS: pd.Series(plain), LEADS: pd.Series(with_leads), WITHOUT: true_responses(settings)[WITHOUT]}
    return pd.concat([curve(values, "y", method) for method, values in found.items()], ignore_index=True)
