"""Effective draws per second on the S&P 500, beside stochvol and a textbook Gibbs sampler."""

import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import BUNDLED, show, show_memory, timed
from macrofin.models.sv import mixture
from macrofin.models.sv.mcmc_diagnostics import effective_size
from macrofin.models.sv.model import SVMIDAS
from macrofin.readers.prices import read_high_low_close
from macrofin.readers.source import Source

STOCHVOL = {"SV": "svsample", "ASV": "svlsample"}
TEXTBOOK_SWEEPS = 4000
TEXTBOOK_BURN = 500


def draw_components(errors: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    heights = mixture.WEIGHTS / np.sqrt(mixture.VARIANCES)
    densities = heights * np.exp(-((errors[:, None] - mixture.MEANS) ** 2) / (2 * mixture.VARIANCES))
    odds = densities.cumsum(axis=1)
    return (odds < rng.random((len(errors), 1)) * odds[:, -1:]).sum(axis=1)


def draw_variance(h: np.ndarray, phi: float, rng: np.random.Generator) -> float:
    squares = np.sum((h[1:] - phi * h[:-1]) ** 2) + (1 - phi**2) * h[0] ** 2
    return (0.025 + squares / 2) / rng.gamma(2.5 + len(h) / 2)


def draw_phi(h: np.ndarray, phi: float, variance: float, rng: np.random.Generator) -> float:
    """Propose from the regression of h on its lag; accept by the prior and the density of the first h."""
    squares = h[:-1] @ h[:-1]
    proposal = rng.normal(h[1:] @ h[:-1] / squares, np.sqrt(variance / squares))
    if abs(proposal) >= 1:
        return phi
    pair = np.array([proposal, phi])
    new, old = 19.5 * np.log1p(pair) + np.log1p(-pair) - (1 - pair**2) * h[0] ** 2 / (2 * variance)
    return phi if np.log(rng.random()) > new - old else proposal


def draw_mean(level: np.ndarray, phi: float, variance: float, rng: np.random.Generator) -> float:
    precision = (1 - phi**2) + (len(level) - 1) * (1 - phi) ** 2
    total = (1 - phi**2) * level[0] + (1 - phi) * np.sum(level[1:] - phi * level[:-1])
    return rng.normal(total / precision, np.sqrt(variance / precision))


def textbook_gibbs(returns: np.ndarray) -> np.ndarray:
    """Kim, Shephard and Chib's mixture sampler: h by statsmodels' simulation smoother, each parameter given h."""
    from statsmodels.tsa.statespace.mlemodel import MLEModel

    rng = np.random.default_rng(1)
    y = np.log((returns - returns.mean()) ** 2)
    model = MLEModel(y, k_states=1, initialization="stationary")
    model["design"] = np.ones((1, 1))
    model["selection"] = np.ones((1, 1))
    model["obs_intercept"] = np.zeros((1, len(y)))
    model["obs_cov"] = np.ones((1, 1, len(y)))
    smoother = model.simulation_smoother()
    phi = 0.98
    variance = 0.03
    m = y.mean() + 1.27
    h = np.zeros(len(y))
    draws = []
    for _ in range(TEXTBOOK_SWEEPS):
        s = draw_components(y - m - h, rng)
        model["obs_intercept"] = (m + mixture.MEANS[s])[None]
        model["obs_cov"] = mixture.VARIANCES[s][None, None]
        model["transition"] = [[phi]]
        model["state_cov"] = [[variance]]
        smoother.simulate(rng=rng)
        h = smoother.simulated_state[0].copy()
        variance = draw_variance(h, phi, rng)
        phi = draw_phi(h, phi, variance, rng)
        level = h + m
        m = draw_mean(level, phi, variance, rng)
        h = level - m
        draws.append([phi, variance, m])
    return np.array(draws)[TEXTBOOK_BURN:]


def stochvol_rate(returns: pd.Series, function: str) -> float | None:
    """Effective draws per second of its slowest parameter, by our estimator. None without R and stochvol."""
    if not shutil.which("Rscript"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "returns.csv")
        draws = Path(folder, "draws.csv")
        returns.to_csv(data, index=False, header=False)
        command = ["Rscript", str(Path(__file__).with_name("stochvol.R")), str(data), str(draws), function]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            return None
        chains = pd.read_csv(draws).to_numpy().T
    return min(effective_size(chain[None]) for chain in chains) / float(done.stdout)


def main() -> None:
    prices = read_high_low_close(Source(BUNDLED / "sp500_daily.csv"), "1990")
    every_return = np.log(prices["close"]).diff()["1990":]
    returns = every_return["1994":"2015-06"]
    drivers = {
        "": None,
        "-MIDAS-RV": every_return**2,
        "-MIDAS-RG": np.log(prices["high"] / prices["low"])["1990":"2015"] ** 2,
    }
    SVMIDAS(returns).fit(1600, 100)  # compiles
    rates = {}
    for leverage in (False, True):
        for suffix, squares in drivers.items():
            name = ("ASV" if leverage else "SV") + suffix
            driver = None if squares is None else np.log(squares.resample("MS").sum())
            model = SVMIDAS(returns, driver, leverage=leverage)
            seconds, fit = timed(model.fit)
            effective = fit.posterior["ess"].min()
            rates[name] = effective / seconds
            show(
                f"{name}: draws per effective draw",
                f"{8000 / effective:.1f}",
                8000 / effective <= 20,
                "at most 20",
            )
            show(f"{name}: default fit, with all burn-in", f"{seconds:.1f} s, {rates[name]:.0f} effective draws/s")
    for name, function in STOCHVOL.items():
        theirs = stochvol_rate(returns, function)
        if theirs is None:
            show(f"{name}: against stochvol", "skipped: it needs Rscript with that package")
        else:
            ratio = rates[name] / theirs
            show(f"{name}: against stochvol, {theirs:.1f} effective draws/s", f"{ratio:.0f}x", ratio >= 100, "100x")
    short, _ = timed(partial(SVMIDAS(pd.Series(np.tile(returns, 1))).fit, 1600, 100))
    long, _ = timed(partial(SVMIDAS(pd.Series(np.tile(returns, 10))).fit, 1600, 100))
    show("time at ten times the days", f"{long / short:.1f} times as long")
    show_memory(500)
    seconds, draws = timed(lambda: textbook_gibbs(returns.to_numpy()))
    rate = min(effective_size(column[None]) for column in draws.T) / seconds
    show(f"SV: against textbook Gibbs, {rate:.2f} effective draws/s", f"{rates['SV'] / rate:.0f}x")


if __name__ == "__main__":
    main()
