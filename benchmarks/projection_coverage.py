"""Coverage and size of the local projections' inference, on simulated data.

Run `python -m benchmarks.projection_coverage [draws]`. Every band is meant to cover 90%, and every test has size 10%.
"""

import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macrofin import LocalProjection
from macrofin.errors import WeakInstrumentWarning

LEVEL = 0.9
HORIZON = 8
WARM_UP = 100
UNITS = 10
KINDS = ("series", "panel", "state", "instrument")
OPTIONS: dict[str, dict[str, Any]] = {"state": {"state": "s"}, "instrument": {"instrument": "z"}}
Outcomes = dict[str, float]


def simulated(
    rng: np.random.Generator,
    kind: str = "series",
    periods: int = 240,
    root: float = 0.9,
    persistence: float = 0.0,
    strength: float = 1.0,
) -> pd.DataFrame:
    """y_t = root y_{t−1} + x_t + u_t, so that the response is root^h if the AR(1) x has no `persistence`.

    The variance of u rises with the size of x's innovation. With an instrument, that innovation is `strength` z plus a
    noise which has a correlation of 0.8 with u. A panel's units share x and half the variance of u.
    """
    z, other, noise, common = rng.standard_normal((4, periods + WARM_UP))
    innovation = strength * z + noise if kind == "instrument" else z
    x = lfilter([1], [1, -persistence], innovation)
    state = (np.arange(len(x)) // 20 % 2).astype(float)
    frames = {}
    for unit in range(UNITS if kind == "panel" else 1):
        error = (common + rng.standard_normal(len(x))) / np.sqrt(2)
        if kind == "instrument":
            error = 0.8 * noise + 0.6 * error
        y = lfilter([1], [1, -root], x + error * np.sqrt(0.5 + 0.5 * z**2))
        frames[unit] = pd.DataFrame({"y": y, "x": x, "z": z, "other": other, "s": state}).iloc[WARM_UP:]
    return pd.concat(frames) if kind == "panel" else frames[0]


def _covers(bands: pd.DataFrame, truth: np.ndarray) -> np.ndarray:
    """By horizon, for the first term."""
    own = bands.iloc[: len(truth)]
    return ((own["lower"] <= truth) & (truth <= own["upper"])).to_numpy()


def bands(rng: np.random.Generator, kind: str = "series", root: float = 0.9) -> Outcomes:
    data = simulated(rng, kind, root=root)
    truth = root ** np.arange(HORIZON + 1)
    found = {}
    for name, augmented in (("default", False), ("augmented", True)):
        model = LocalProjection(
            data, "y", "x", ["y", "x"], 1, HORIZON, lag_augmentation=augmented, **OPTIONS.get(kind, {})
        )
        fit = model.fit()
        pointwise = _covers(fit.bands(LEVEL), truth)
        found[f"{name}, last horizon"] = pointwise[HORIZON]
        found[f"{name}, path by pointwise"] = pointwise.all()
        found[f"{name}, path by sup-t"] = _covers(fit.bands(LEVEL, simultaneous=True), truth).all()
    return found


def bias(rng: np.random.Generator) -> Outcomes:
    model = LocalProjection(simulated(rng, periods=100, root=0.95), "y", "x", "y", 1, HORIZON)
    truth = 0.95 ** np.arange(HORIZON + 1)
    found = {}
    for name, corrected in (("OLS", False), ("corrected", True)):
        fit = model.fit("hc1", bias_correction=corrected)
        found[f"{name}, bias"] = fit.params[HORIZON] - truth[HORIZON]
        found[f"{name}, coverage"] = _covers(fit.bands(LEVEL), truth)[HORIZON]
    return found


def instruments(rng: np.random.Generator, strength: float, names: tuple[str, ...] = ("z",)) -> Outcomes:
    data = simulated(rng, "instrument", strength=strength)
    fit = LocalProjection(data, "y", "x", lags=0, horizon=0, instrument=names, lag_augmentation=True).fit()
    sets = fit.anderson_rubin(LEVEL)
    return {
        "usual": _covers(fit.bands(LEVEL), np.ones(1)).all(),
        "Anderson-Rubin": ((sets["lower"] <= 1) & (sets["upper"] >= 1)).any(),
        "bounded": (sets["shape"] == "bounded").all(),
        "called weak": fit.effective_f()["weak"].all(),
    }


def leads(rng: np.random.Generator, kind: str = "series", persistence: float = 0.0) -> Outcomes:
    data = simulated(rng, kind, persistence=persistence)
    model = LocalProjection(data, "y", "x", ["y", "x"], 1, HORIZON, **OPTIONS.get(kind, {}))
    test = model.fit().test_leads()
    rejects = test.by_horizon["p"].to_numpy()[:HORIZON] < 1 - LEVEL
    return {"first horizon": rejects[0], "last horizon": rejects[-1], "jointly": test.joint["p"].iloc[0] < 1 - LEVEL}


def mean_of(experiment: Callable[[np.random.Generator], Outcomes], draws: int) -> pd.Series:
    with warnings.catch_warnings(action="ignore", category=WeakInstrumentWarning):
        rows = [experiment(np.random.default_rng(seed)) for seed in range(draws)]
    return pd.DataFrame(rows, dtype=float).mean()


def main(draws: int) -> None:
    groups: dict[str, dict[str, Callable[[np.random.Generator], Outcomes]]] = {
        "Bands": {kind: partial(bands, kind=kind) for kind in KINDS} | {"unit root": partial(bands, root=1.0)},
        "Leads": {kind: partial(leads, kind=kind) for kind in KINDS} | {"power": partial(leads, persistence=0.2)},
        "Instruments": {f"strength {value}": partial(instruments, strength=value) for value in (0.02, 0.1, 1.0)},
        "Bias": {"100 periods": bias},
    }
    groups["Instruments"]["two, 0.1 and 0"] = partial(instruments, strength=0.1, names=("z", "other"))
    for title, experiments in groups.items():
        table = pd.DataFrame({name: mean_of(experiment, draws) for name, experiment in experiments.items()})
        print(f"\n{title}, {draws} simulated samples\n{table.round(3).to_string()}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 500)
