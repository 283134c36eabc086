"""A fitted MF2-GARCH: its components, standard errors, forecasts and news impact curve."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError
from macrofin.models.base.result import Result
from macrofin.models.mf2garch import moments
from macrofin.models.mf2garch.likelihood import NAMES, REGION, make_objective, units
from macrofin.models.mf2garch.parameters import GIVEN_NOTE, boundary_notes, on_boundary
from macrofin.models.mf2garch.recursion import GAMMA, LAMBDA0, LAMBDA1, LAMBDA2, H, mean_weights, run_recursion
from macrofin.models.regression.inference import Summary, coefficient_table, sandwich, summarise
from macrofin.numerics.newton import hessians

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from macrofin.models.mf2garch.model import MF2GARCH

TRADING_DAYS = 252


def annualised(variance: Any) -> Any:
    """√(252 σ²), in the units of the returns."""
    return np.sqrt(TRADING_DAYS * variance)


def bic(loglikelihood: Any, days: int) -> Any:
    """(−2ℓ + 7 ln T)/T, with the burn-in counted in T."""
    return (-2 * loglikelihood + len(NAMES) * np.log(days)) / days


def next_day(paths: np.ndarray, params: np.ndarray, m: int, shortcuts: bool) -> tuple[float, float, np.ndarray]:
    """h and τ for the day after the sample, and the last m values of V.

    V comes from the residuals themselves, with or without the shortcut inside the likelihood, as in the
    authors' published forecasts. The shortcut here takes the leverage sign from the return.
    """
    h, tau, r, _, y = paths[:, -1 - m : -1]
    recent_v = r * r / h
    next_h = paths[H, -1]
    if shortcuts:
        next_h += params[GAMMA] * (float(y[-1] < 0) - float(r[-1] < 0)) * r[-1] ** 2 / tau[-1]
    next_tau = params[LAMBDA0] + params[LAMBDA1] * recent_v.mean() + params[LAMBDA2] * tau[-1]
    return next_h, next_tau, recent_v


class MF2GARCHResult(Result):
    """What `MF2GARCH.fit` and `MF2GARCH.fix` return.

    Attributes
    ----------
    params : pandas.Series
        mu, alpha, gamma, beta, lambda0, lambda1 and lambda2.
    m : int
        The days in the rolling mean.
    components : pandas.DataFrame
        `variance`, `tau` and `h` of each day, given the days before it.
    standardized_residuals : pandas.Series
        Z = r/√(hτ), after the burn-in.
    loglikelihood, bic : float
        ℓ = −½ Σ (ln 2πhτ + Z²) over the `nobs` days after the burn-in, and (−2ℓ + 7 ln T)/T with T all days.
    profile : pandas.DataFrame or None
        `loglikelihood` and `bic` for each m that was tried. None at given parameters.
    kappa : float
        1 + mean((Z² − 1)²), the fourth moment of Z.
    unconditional_variance : float
        E[hτ]; infinite unless `is_stationary`.
    converged : bool
        Always true, since a fit that fails raises an error.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import MF2GARCH, read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> returns = 100 * np.log(closes["1971":"2019"]).diff().dropna()
    >>> result = MF2GARCH(returns).fix([0.03, 0.0, 0.16, 0.84, 0.02, 0.11, 0.87])
    >>> result.nobs, result.is_stationary
    (11854, True)
    """

    params: pd.Series
    nobs: int
    model: "MF2GARCH | None"
    converged: bool = True

    def __init__(
        self,
        returns: pd.Series,
        params: np.ndarray,
        m: int,
        mean: str,
        shortcuts: bool,
        burn_in: int,
        profile: pd.DataFrame | None,
        model: "MF2GARCH | None" = None,
    ) -> None:
        self.model = model
        self.returns = returns
        self.m = m
        self.mean = mean
        self.shortcuts = shortcuts
        self.burn_in = burn_in
        self.params = pd.Series(params, index=NAMES)
        self.profile = profile
        self._vector = params
        self._y = returns.to_numpy(copy=True)
        self._level = float(np.mean(self._y**2))
        self._paths = self._run(self._y, params)
        h, tau, r, _, _ = self._paths[:, :-1]
        if not (np.minimum(h, tau) > 0).all():
            raise DataError("At these parameters the variance is not positive on every day.")
        self.components = pd.DataFrame({"variance": h * tau, "tau": tau, "h": h}, index=returns.index)
        self.standardized_residuals = pd.Series(r / np.sqrt(h * tau), index=returns.index).iloc[burn_in:]
        self.nobs = len(self.standardized_residuals)
        self.loglikelihood = float(self._daily_loglikelihood(params).sum())
        self.bic = float(bic(self.loglikelihood, len(returns)))
        self.kappa = float(1 + ((self.standardized_residuals**2 - 1) ** 2).mean())
        self.stationarity_terms = moments.stationarity_terms(params, m, self.kappa)
        self.unconditional_variance = moments.unconditional_variance(params, m, self.kappa)
        self.is_stationary = bool(np.isfinite(self.unconditional_variance))

    def _run(self, y: np.ndarray, params: np.ndarray) -> np.ndarray:
        weights = mean_weights(self.mean, self.shortcuts, self._level)
        return run_recursion(y, params, self.m, weights, self._level, simulate=False)

    def _daily_loglikelihood(self, params: np.ndarray) -> np.ndarray:
        h, tau, r, _, _ = self._run(self._y, params)[:, self.burn_in : -1]
        return -0.5 * (np.log(2 * np.pi * h * tau) + r * r / (h * tau))

    @cached_property
    def covariance(self) -> pd.DataFrame:
        """Bollerslev-Wooldridge. The Hessian differences the analytic gradient, so rounding does not swamp it."""
        scale = np.sqrt(self._level)
        step = 1e-6
        unit = units(self.mean, scale)
        ends = np.array([len(self._y)])
        windows = np.array([self.m])
        objective = make_objective(self._y / scale, ends, windows, self.mean, self.shortcuts, self.burn_in)
        (hessian,) = hessians(objective, (self._vector / unit)[None], np.zeros(1, int), step)
        differences = [
            self._daily_loglikelihood(self._vector + shift) - self._daily_loglikelihood(self._vector - shift)
            for shift in step / 2 * np.diag(unit)
        ]
        covariance = sandwich(hessian, np.array(differences).T / step) * np.outer(unit, unit)
        return pd.DataFrame(covariance, index=NAMES, columns=NAMES)

    @property
    def coefficients(self) -> pd.DataFrame:
        """coef, se, t and normal p-values."""
        return coefficient_table(self.params, self.covariance)

    @property
    def std_errors(self) -> pd.Series:
        """Bollerslev-Wooldridge: the roots of the diagonal of H⁻¹ (Σ g_t g_t′) H⁻¹."""
        return self.coefficients["se"]

    @property
    def pvalues(self) -> pd.Series:
        """Two-sided, from the normal distribution."""
        return self.coefficients["p"]

    @property
    def at_boundary(self) -> list[str]:
        """Parameters on a bound or in a binding constraint; normal inference does not hold for them."""
        scaled = self._vector / units(self.mean, np.sqrt(self._level))
        return list(self.params.index[on_boundary(REGION, scaled)])

    def forecast(self, horizon: int = TRADING_DAYS) -> pd.DataFrame:
        """Forecasts from the end of the sample, in closed form.

        Parameters
        ----------
        horizon : int
            Trading days ahead.

        Returns
        -------
        pandas.DataFrame
            The expected `variance`, `tau` and `h` of each single day, and the `annualised` volatility √(252 variance).
        """
        if horizon < 1:
            raise ConfigError(f"The horizon must be at least 1, not {horizon}.")
        h, tau, recent_v = next_day(self._paths, self._vector, self.m, self.shortcuts)
        paths = moments.forecast_paths(self._vector, self.kappa, h, tau, recent_v, horizon)
        frame = pd.DataFrame(paths.T, pd.RangeIndex(1, horizon + 1, name="horizon"), ["variance", "tau", "h"])
        return frame.assign(annualised=annualised(frame["variance"]))

    def news_impact(self, returns: Any = None) -> pd.Series:
        """Tomorrow's annualised volatility had the last return been each of `returns`.

        Parameters
        ----------
        returns : array, optional
            By default −5%, −4.9%, …, 5%. The sample counts as fractions if its root mean square is under 0.1.

        Returns
        -------
        pandas.Series
            √(252 h τ) of the next day, by the return.
        """
        if returns is None:
            returns = np.arange(-50, 51) / (10 if self._level >= 0.01 else 1000)
        variances = []
        for last in returns:
            paths = self._run(np.append(self._y[:-1], last), self._vector)
            h, tau, _ = next_day(paths, self._vector, self.m, self.shortcuts)
            variances.append(h * tau)
        return pd.Series(annualised(np.array(variances)), pd.Index(returns, name="return"), name="annualised")

    def _title(self) -> str:
        return f"MF2-GARCH, m = {self.m}, {self.mean} mean"

    def _inference_notes(self) -> list[str]:
        return ["Bollerslev-Wooldridge standard errors.", *boundary_notes(self.at_boundary)]

    def _notes(self) -> list[str]:
        notes = self._inference_notes()
        if self.profile is None:
            notes.append(GIVEN_NOTE)
        return notes

    def summary(self) -> Summary:
        """The fit in words and numbers.

        Returns
        -------
        Summary
            A string, which a notebook shows as a table.
        """
        facts = {
            "Days in the likelihood": self.nobs,
            "Log-likelihood": f"{self.loglikelihood:.3f}",
            "BIC": f"{self.bic:.4f}",
            "Fourth moment": f"{self.kappa:.3f}",
            "Stationarity, A + B < 1": f"{sum(self.stationarity_terms):.3f}",
            "Unconditional volatility": f"{annualised(self.unconditional_variance):.5g} a year",
        }
        return self._as_summary(summarise(self._title(), facts, self.coefficients, *self._inference_notes()))

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the annualised conditional and long-term volatility.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from macrofin.exhibits.charts import line_chart

        shown = annualised(self.components.iloc[self.burn_in :][["variance", "tau"]])
        return line_chart(shown.set_axis(["Conditional", "Long-term"], axis=1), "Annualised volatility", ax=ax)
