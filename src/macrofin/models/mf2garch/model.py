"""The MF2-GARCH model object."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, suggestion
from macrofin.models.checks import complete_returns, describe_label
from macrofin.models.mf2garch.likelihood import BURN_IN, NAMES, units
from macrofin.models.mf2garch.recursion import check_mean, mean_weights, run_recursion
from macrofin.models.mf2garch.result import MF2GARCHResult, bic
from macrofin.models.mf2garch.search import SEARCHES, Search

Params: TypeAlias = Mapping[str, float] | Sequence[float] | pd.Series | np.ndarray
MIN_SCORED_DAYS = 100


def as_windows(m: int | Iterable[int], burn_in: int) -> np.ndarray:
    """The candidate values of m, checked."""
    windows = np.array(sorted(set(m)) if isinstance(m, Iterable) else [m])
    if not len(windows) or windows.dtype.kind not in "iu" or windows[0] < 1:
        raise ConfigError(f"m must be a positive whole number of days or several of them, not {m!r}.")
    if windows[-1] > burn_in:
        raise ConfigError(f"m = {windows[-1]} is longer than the burn-in of {burn_in} days. Raise burn_in.")
    return windows


def _as_vector(params: Params) -> np.ndarray:
    if isinstance(params, Mapping | pd.Series):
        missing = [name for name in NAMES if name not in params]
        if missing:
            raise ConfigError(f"The parameters lack {', '.join(missing)}.")
        params = [params[name] for name in NAMES]
    vector = np.array(params, dtype=float)
    if vector.shape != (len(NAMES),) or not np.isfinite(vector).all():
        raise ConfigError(f"Give seven finite parameters: {', '.join(NAMES)}.")
    return vector


class MF2GARCH:
    """Conrad and Engle's multiplicative factor multi-frequency GARCH, by Gaussian quasi-maximum likelihood.

    Parameters
    ----------
    returns
        Daily returns, in percent or as fractions.
    m
        Days in the rolling mean that drives the long-term component τ. Given several, BIC picks one.
    mean
        "constant" (μ), "long_term" (μτ) or "variance" (μhτ).
    shortcuts
        Follow the reference toolbox in two small things: inside the likelihood's V the mean uses the sample's
        mean square for τ, and a forecast takes its leverage sign from the last return, not the residual.
    burn_in
        Leading days that start the recursion and stay out of the likelihood.
    search
        "local" climbs from the usual start values; "global" also tries the second peak, at λ2 = 0.
    """

    def __init__(
        self,
        returns: Any,
        m: int | Iterable[int] = 63,
        mean: str = "constant",
        shortcuts: bool = True,
        burn_in: int = BURN_IN,
        search: str = "global",
    ) -> None:
        check_mean(mean)
        if search not in SEARCHES:
            raise ConfigError(f"Unknown search '{search}'. {suggestion(search, SEARCHES)}")
        self.windows = as_windows(m, burn_in)
        self.returns = complete_returns(returns, burn_in + MIN_SCORED_DAYS, f"MF2-GARCH with {burn_in} days of burn-in")
        self.mean = mean
        self.shortcuts = shortcuts
        self.burn_in = burn_in
        self.search = search
        # From the first returns alone, so that it is the same however far the sample runs.
        first_moves = self.returns[self.returns != 0].iloc[: burn_in + MIN_SCORED_DAYS]
        self.scale = float(np.sqrt(np.mean(first_moves**2)))

    def scaled_search(self) -> Search:
        """The search on returns divided by `scale`."""

        def describe(end: int) -> str:
            return f"the returns through {describe_label(self.returns.index[end - 1])}"

        y = self.returns.to_numpy() / self.scale
        return Search(y, self.windows, self.mean, self.shortcuts, self.burn_in, self.search == "local", describe)

    def fit(self) -> MF2GARCHResult:
        """Maximise the likelihood for every candidate m and return the best."""
        values, params = self.scaled_search().profile()
        days = len(self.returns)
        values = values - (days - self.burn_in) * np.log(self.scale)
        profile = pd.DataFrame({"loglikelihood": values, "bic": bic(values, days)}, pd.Index(self.windows, name="m"))
        best = int(np.argmax(values))
        return self._result(params[best] * units(self.mean, self.scale), int(self.windows[best]), profile)

    def fix(self, params: Params) -> MF2GARCHResult:
        """The result at given parameters, without fitting."""
        if len(self.windows) > 1:
            raise ConfigError("fix() needs a model with a single m.")
        return self._result(_as_vector(params), int(self.windows[0]), None)

    def _result(self, params: np.ndarray, m: int, profile: pd.DataFrame | None) -> MF2GARCHResult:
        return MF2GARCHResult(self.returns, params, m, self.mean, self.shortcuts, self.burn_in, profile)

    @staticmethod
    def simulate(
        params: Params, days: int, m: int = 63, mean: str = "constant", seed: int | None = None, discard: int = 2000
    ) -> pd.DataFrame:
        """Simulated `returns`, `variance`, `tau` and `h` under normal shocks, after `discard` days of warm-up."""
        check_mean(mean)
        vector = _as_vector(params)
        _, alpha, gamma, beta, lambda0, lambda1, lambda2 = vector
        signs_hold = min(alpha, alpha + gamma, beta, lambda1, lambda2) >= 0 and lambda0 > 0
        if not signs_hold or max(alpha + gamma / 2 + beta, lambda1 + lambda2) >= 1:
            raise ConfigError("To simulate, α, α + γ, β, λ1, λ2 must be ≥ 0, λ0 > 0, α + γ/2 + β < 1 and λ1 + λ2 < 1.")
        level = lambda0 / (1 - lambda1 - lambda2)
        shocks = np.random.default_rng(seed).standard_normal(days + discard)
        windows = as_windows(m, discard + days)
        weights = mean_weights(mean, shortcuts=False, level=level)
        paths = run_recursion(shocks, vector, int(windows[0]), weights, level, simulate=True)
        h, tau, _, _, y = paths[:, discard:-1]
        return pd.DataFrame({"returns": y, "variance": h * tau, "tau": tau, "h": h})
