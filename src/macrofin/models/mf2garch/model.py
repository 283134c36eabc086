"""The MF2-GARCH model object."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, InstabilityWarning, suggestion
from macrofin.models.base.model import Model
from macrofin.models.base.progress import show_progress
from macrofin.models.checks import complete_returns, describe_label
from macrofin.models.mf2garch.expanding import MIN_SCORED_DAYS
from macrofin.models.mf2garch.likelihood import BURN_IN, NAMES, units
from macrofin.models.mf2garch.parameters import Params, as_vector, check_days, warn_of_boundary
from macrofin.models.mf2garch.recursion import check_mean, mean_weights, run_recursion
from macrofin.models.mf2garch.result import MF2GARCHResult, bic
from macrofin.models.mf2garch.search import SEARCHES, Search
from macrofin.models.mf2garch.window import expanding_window


def as_windows(m: int | Iterable[int], burn_in: int) -> np.ndarray:
    """The candidate values of m, checked."""
    windows = np.array(sorted(set(m)) if isinstance(m, Iterable) else [m])
    if not len(windows) or windows.dtype.kind not in "iu" or windows[0] < 1:
        raise ConfigError(f"m must be a positive whole number of days or several of them, not {m!r}.")
    if windows[-1] > burn_in:
        raise ConfigError(f"m = {windows[-1]} is longer than the burn-in of {burn_in} days. Raise burn_in.")
    return windows


class MF2GARCH(Model):
    """Conrad and Engle's multiplicative factor multi-frequency GARCH, by Gaussian quasi-maximum likelihood.

    The residual r_t, the return less its mean, has the variance h_t τ_t::

        h_t = (1 − α − γ/2 − β) + (α + γ 1[r_{t−1} < 0]) r²_{t−1}/τ_{t−1} + β h_{t−1}
        τ_t = λ0 + λ1 (V_{t−1} + … + V_{t−m})/m + λ2 τ_{t−1},    V_t = r²_t/h_t

    Parameters
    ----------
    returns : pandas.Series or array
        Daily returns, in percent or as fractions.
    m : int or iterable of int
        Days in the rolling mean that drives the long-term component τ. Given several, BIC picks one.
    mean : {"constant", "long_term", "variance"}
        μ, μτ or μhτ.
    shortcuts : bool
        **On by default**, so that results equal those of the authors' code. False gives the equations above
        exactly. See the notes.
    burn_in : int
        Leading days that start the recursion and stay out of the likelihood.
    search : {"global", "local"}
        "local" climbs from the usual start values; "global" also tries the second peak, at λ2 = 0.

    Notes
    -----
    The shortcuts are two. The sizes are for the S&P 500 of 1971-2019, with m = 63.

    1. With the means μτ and μhτ, the residual inside V takes the sample's mean square for τ. That moves the estimates
       by up to 0.2 standard errors, and the daily variance by 0.2% at the median and 1.7% at most. With the
       constant mean, the fit is the same either way.
    2. A forecast takes the sign for γ from the last return, not the last residual. They differ on 2% of days. The
       next day's variance then moves by less than 0.1%, or by up to 1.3% with the mean μhτ.

    References
    ----------
    Conrad, C. and Engle, R. F. (2025). Modelling volatility cycles: the MF2-GARCH model. Journal of Applied
    Econometrics.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import MF2GARCH, read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> returns = 100 * np.log(closes["1971":"2019"]).diff().dropna()
    >>> fit = MF2GARCH(returns, m=63).fit()
    >>> fit.params[["gamma", "lambda1"]].round(1).to_dict()
    {'gamma': 0.2, 'lambda1': 0.1}
    >>> list(fit.forecast(horizon=22))
    ['variance', 'tau', 'h', 'annualised']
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
        self.m = m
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
        """Maximise the likelihood for every candidate m and return the best.

        Returns
        -------
        MF2GARCHResult

        Raises
        ------
        ConvergenceError
            If a climb fails from all start values.

        Warns
        -----
        BoundaryWarning
            If an estimate lies on a bound.
        InstabilityWarning
            If the estimates imply an infinite unconditional variance.
        """
        values, params = self.scaled_search().profile()
        days = len(self.returns)
        values = values - (days - self.burn_in) * np.log(self.scale)
        profile = pd.DataFrame({"loglikelihood": values, "bic": bic(values, days)}, pd.Index(self.windows, name="m"))
        best = int(np.argmax(values))
        result = self._result(params[best] * units(self.mean, self.scale), int(self.windows[best]), profile)
        warn_of_boundary(result.at_boundary)
        if not result.is_stationary:
            warnings.warn(
                "The fit is not covariance stationary, so its forecasts approach no finite level. "
                "Use only short horizons, and check the returns for errors and breaks.",
                InstabilityWarning,
                stacklevel=2,
            )
        return result

    def fix(self, params: Params) -> MF2GARCHResult:
        """The result at given parameters, without fitting.

        Parameters
        ----------
        params : mapping or sequence
            mu, alpha, gamma, beta, lambda0, lambda1 and lambda2, by name or in this order, in the returns' units.

        Returns
        -------
        MF2GARCHResult
            With the likelihood, components and forecasts at `params`.
        """
        if len(self.windows) > 1:
            raise ConfigError("fix() needs a model with a single m. Set one, as in `model.m = 63`.")
        return self._result(as_vector(params, NAMES), int(self.windows[0]), None)

    def expanding_window(
        self, dates: Iterable[Any], progress: Callable[[Any], Iterable[Any]] = show_progress
    ) -> pd.DataFrame:
        """For each date, fit on the returns through that date and forecast the next trading day.

        Parameters
        ----------
        dates : iterable
            Labels of the returns, such as `returns["2019":].index`.
        progress : callable
            Wraps the loop over the dates. `iter` shows nothing.

        Returns
        -------
        pandas.DataFrame
            The forecasts `variance`, `tau` and `h`, the winning `m`, its `loglikelihood` and its parameters.
            A row uses its own date's return, so shift it by a day to set it beside the return that it forecasts.
        """
        return expanding_window(self, dates, progress)

    def _result(self, params: np.ndarray, m: int, profile: pd.DataFrame | None) -> MF2GARCHResult:
        model = self._snapshot()
        return MF2GARCHResult(self.returns, params, m, self.mean, self.shortcuts, self.burn_in, profile, model)

    @staticmethod
    def simulate(
        params: Params, days: int, m: int = 63, mean: str = "constant", seed: int | None = None, discard: int = 2000
    ) -> pd.DataFrame:
        """Simulate the model under normal shocks, without the shortcuts.

        This is a static method: it takes `m` and `mean` from its arguments, even when called on a model.

        Parameters
        ----------
        params : mapping or sequence
            As for `fix`.
        days : int
            The days to return.
        m : int
            Days in the rolling mean.
        mean : {"constant", "long_term", "variance"}
            μ, μτ or μhτ.
        seed : int, optional
            For the shocks.
        discard : int
            Days of warm-up, which start from h = 1 and τ = λ0/(1 − λ1 − λ2).

        Returns
        -------
        pandas.DataFrame
            The simulated `returns`, `variance`, `tau` and `h`.
        """
        check_mean(mean)
        check_days(days, discard)
        vector = as_vector(params, NAMES)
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
