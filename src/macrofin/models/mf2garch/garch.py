"""Zero-mean Gaussian GARCH(1,1) and GJR-GARCH(1,1), for one sample or an expanding window."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, ConvergenceError
from macrofin.models.base.model import Model
from macrofin.models.base.progress import show_progress
from macrofin.models.checks import complete_returns, describe_label
from macrofin.models.mf2garch.expanding import window_ends
from macrofin.models.mf2garch.garch_likelihood import (
    NAMES,
    VALUE,
    free_positions,
    likelihood,
    make_objective,
    make_region,
)
from macrofin.models.mf2garch.garch_result import GARCHResult
from macrofin.models.mf2garch.parameters import Params, as_vector, check_days, warn_of_boundary
from macrofin.numerics.newton import Optimum, track

MIN_DAYS = 100
_STARTS = (np.array([0.02, 0.04, 0.06, 0.9]), np.array([0.5, 0.1, 0.0, 0.4]))


def _has_gamma(params: Params) -> bool:
    if isinstance(params, Mapping | pd.Series):
        return "gamma" in params
    return len(params) == len(NAMES)


def _all_four(params: Params, leverage: bool) -> np.ndarray:
    """ω, α, γ and β, checked so that the variance stays positive."""
    free = free_positions(leverage)
    vector = np.zeros(len(NAMES))
    vector[free] = as_vector(params, NAMES[free].tolist())
    omega, alpha, gamma, beta = vector
    if omega <= 0 or min(alpha, alpha + gamma, beta) < -1e-12:  # an estimate on a bound may be off by rounding
        raise ConfigError("ω must be positive, and α, α + γ and β must be ≥ 0.")
    return vector


class GARCH(Model):
    """GARCH(1,1) or GJR-GARCH(1,1) with a zero mean, by Gaussian quasi-maximum likelihood.

    The return y_t has the variance::

        σ²_t = ω + (α + γ 1[y_{t−1} < 0]) y²_{t−1} + β σ²_{t−1},    σ²_1 = ω + (α + γ/2 + β) mean(y²)

    Parameters
    ----------
    returns : pandas.Series or array
        In percent or as fractions. They are not demeaned.
    leverage : bool
        Adds γ, which makes it the GJR model.

    References
    ----------
    Bollerslev, T. (1986). Generalized autoregressive conditional heteroskedasticity. Journal of Econometrics 31.

    Glosten, L. R., Jagannathan, R. and Runkle, D. E. (1993). On the relation between the expected value and the
    volatility of the nominal excess return on stocks. Journal of Finance 48.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import GARCH, read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> returns = 100 * np.log(closes["2000":"2019"]).diff().dropna()
    >>> GARCH(returns).fit().params.round(1).to_dict()
    {'omega': 0.0, 'alpha': 0.1, 'beta': 0.9}
    """

    def __init__(self, returns: Any, leverage: bool = False) -> None:
        self.returns = complete_returns(returns, MIN_DAYS, "a GARCH", daily=False)
        self.leverage = leverage
        self._free = free_positions(leverage)
        self._region = make_region(leverage)

    def _optimise(self, y: np.ndarray, previous: Optimum | None) -> tuple[Optimum, np.ndarray]:
        variances = np.empty(len(y) + 1)
        objective = make_objective(y, self._free, variances)
        optimum = track(objective, previous, [start[None, self._free] for start in _STARTS], self._region)
        if not optimum.converged[0]:
            last = describe_label(self.returns.index[len(y) - 1])
            raise ConvergenceError(f"The GARCH did not converge on the returns through {last}. Check for data errors.")
        objective(optimum.params, np.zeros(1, int))  # leaves the optimum's variances in the buffer
        return optimum, variances

    def fit(self) -> GARCHResult:
        """Maximise the likelihood, subject to α + γ/2 + β ≤ 1.

        Returns
        -------
        GARCHResult

        Raises
        ------
        ConvergenceError
            If the climb fails from all start values.

        Warns
        -----
        BoundaryWarning
            If an estimate lies on a bound.
        """
        level = float((self.returns**2).mean())
        optimum, variances = self._optimise(self.returns.to_numpy() / np.sqrt(level), None)
        params = pd.Series(optimum.params[0], index=NAMES[self._free])
        params["omega"] *= level
        loglikelihood = float(optimum.values[0] - len(self.returns) * np.log(level) / 2)
        variance = pd.Series(variances[:-1] * level, index=self.returns.index)
        result = GARCHResult(params, loglikelihood, variance, float(variances[-1] * level), self._snapshot())
        warn_of_boundary(result.at_boundary)
        return result

    def fix(self, params: Params) -> GARCHResult:
        """The result at given parameters, without fitting.

        Parameters
        ----------
        params : mapping or sequence
            omega, alpha, with leverage gamma, and beta, by name or in this order, in the returns' units.

        Returns
        -------
        GARCHResult
            With the likelihood, variances and forecasts at `params`.
        """
        if _has_gamma(params) and not self.leverage:
            raise ConfigError("These parameters have a gamma, so the model needs `leverage=True`.")
        vector = _all_four(params, self.leverage)
        level = float((self.returns**2).mean())
        y = self.returns.to_numpy() / np.sqrt(level)
        variances = np.empty(len(y) + 1)
        scaled = vector / np.where(NAMES == "omega", level, 1.0)
        value = likelihood(y, scaled, 1.0, variances)[VALUE]
        return GARCHResult(
            params=pd.Series(vector[self._free], index=NAMES[self._free]),
            loglikelihood=float(value - len(y) * np.log(level) / 2),
            variance=pd.Series(variances[:-1] * level, index=self.returns.index),
            next_variance=float(variances[-1] * level),
            model=self._snapshot(),
            estimated=False,
        )

    @staticmethod
    def simulate(params: Params, days: int, seed: int | None = None, discard: int = 2000) -> pd.DataFrame:
        """Simulate the model under normal shocks.

        Parameters
        ----------
        params : mapping or sequence
            As for `fix`. With a gamma, or four numbers, it is the GJR model.
        days : int
            The days to return.
        seed : int, optional
            For the shocks.
        discard : int
            Days of warm-up, which start from the unconditional variance.

        Returns
        -------
        pandas.DataFrame
            The simulated `returns` and `variance`.
        """
        check_days(days, discard)
        omega, alpha, gamma, beta = _all_four(params, _has_gamma(params)).tolist()
        persistence = alpha + gamma / 2 + beta
        if persistence >= 1:
            raise ConfigError(f"To simulate, α + γ/2 + β must be below 1, not {persistence:.4g}.")
        variance = omega / (1 - persistence)
        rows = []
        for shock in np.random.default_rng(seed).standard_normal(discard + days).tolist():
            y = variance**0.5 * shock
            rows.append((y, variance))
            slope = alpha + gamma if y < 0 else alpha
            variance = omega + slope * y * y + beta * variance
        return pd.DataFrame(rows[discard:], columns=["returns", "variance"])

    def expanding_window(
        self, dates: Iterable[Any], progress: Callable[[Any], Iterable[Any]] = show_progress
    ) -> pd.Series:
        """For each date, the next trading day's variance from a fit on the returns through that date.

        Parameters
        ----------
        dates : iterable
            Labels of the returns, such as `returns["2019":].index`.
        progress : callable
            Wraps the loop over the dates. `iter` shows nothing.

        Returns
        -------
        pandas.Series
            The forecasts, under the dates on which they are made.
        """
        ends = window_ends(self.returns, dates, MIN_DAYS)
        level = float((self.returns.iloc[: ends[0]] ** 2).mean())
        scaled = self.returns.to_numpy() / np.sqrt(level)
        optimum = None
        forecasts = []
        for end in progress(ends):
            optimum, variances = self._optimise(scaled[:end], optimum)
            forecasts.append(variances[-1] * level)
        return pd.Series(forecasts, index=self.returns.index[ends - 1], name="variance")
