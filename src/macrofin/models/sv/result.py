"""A fitted SV model: its draws, diagnostics, components and forecasts."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError
from macrofin.models.base.result import check_level
from macrofin.models.checks import check_count, check_no_codes, check_some_losses
from macrofin.models.regression.inference import Summary, summarise
from macrofin.models.sv.draws import MAX_R_HAT, MIN_EFFECTIVE_DRAWS, PosteriorResult
from macrofin.models.sv.driver import Driver, as_monthly, lag_weights, months_of
from macrofin.models.sv.grid_filter import grid_filter
from macrofin.models.sv.likelihood import exact_loglikelihood
from macrofin.models.sv.predictive import log_tau_ahead, predictive_table
from macrofin.models.sv.rolling import reweighted_forecasts
from macrofin.models.time_index import as_times

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from macrofin.models.sv.model import SVMIDAS

_FILTER_DAYS = 300  # the filter has long forgotten its start by then


@dataclass
class SVResult(PosteriorResult):
    """What `SVMIDAS.fit` returns.

    Attributes
    ----------
    draws : pandas.DataFrame
        phi, sigma, m and, as they apply, theta, omega and rho; indexed by (chain, draw).
    variance : pandas.Series
        The posterior mean of exp(h)τ on each day, given the whole sample.
    acceptance : pandas.Series
        The share of proposals taken, for each Metropolis step; missing for one that was not needed.
    next_states : pandas.Series
        h of the day after the sample, drawn jointly with each row of `draws`.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import SVMIDAS, read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> returns = 100 * np.log(closes["2017":"2019"]).diff().dropna()
    >>> fit = SVMIDAS(returns).fit(draws=4000, burn=200)
    >>> ahead = fit.forecast_ahead(horizon=22, level=0.9)
    >>> list(ahead)
    ['variance', 'lower', 'upper', 'return_lower', 'return_upper']
    >>> bool(ahead["upper"][22] > ahead["upper"][1])
    True
    """

    returns: pd.Series
    driver: Driver | None
    draws: pd.DataFrame
    variance: pd.Series
    acceptance: pd.Series
    model: "SVMIDAS | None" = field(default=None, repr=False, compare=False)
    next_states: pd.Series | None = field(default=None, repr=False, compare=False)

    @property
    def nobs(self) -> int:
        """The days in the fit."""
        return len(self.returns)

    @cached_property
    def loglikelihood(self) -> float:
        """The exact log-likelihood at the posterior means, which is not its maximum. See `SVMIDAS.loglikelihood`."""
        return exact_loglikelihood(self.returns, self.driver, "rho" in self.draws, self.params)

    def lag_weights(self) -> pd.DataFrame:
        """The weight of each lag of the driver, w_p ∝ (1 − p/(P + 1))^(ω − 1).

        Returns
        -------
        pandas.DataFrame
            The posterior `mean`, and the 95% band from `lower` to `upper`.
        """
        if self.driver is None:
            raise ConfigError("A model without a driver has no lag weights.")
        weights = lag_weights(self.draws["omega"].to_numpy(), self.driver.lags)
        columns = {
            "mean": weights.mean(axis=0),
            "lower": np.quantile(weights, 0.025, axis=0),
            "upper": np.quantile(weights, 0.975, axis=0),
        }
        return pd.DataFrame(columns, pd.RangeIndex(1, self.driver.lags + 1, name="lag"))

    def _tau(self, days: pd.Index, driver: Driver | None) -> np.ndarray:
        """The exponential of the posterior mean of ln τ."""
        if driver is None:
            return np.full(len(days), np.exp(self.params["m"]))
        weights = lag_weights(self.draws["omega"].to_numpy(), driver.lags)
        slopes = self.draws["theta"].to_numpy() @ weights / len(self.draws)
        lagged, period = driver.lagged(months_of(days, "returns"))
        return np.exp(self.params["m"] + lagged @ slopes)[period]

    @property
    def components(self) -> pd.DataFrame:
        """Each day's `variance`, and `tau`, the exponential of the posterior mean of ln τ."""
        return pd.DataFrame({"variance": self.variance, "tau": self._tau(self.returns.index, self.driver)})

    def _checked(self, later_returns: pd.Series) -> pd.Series:
        later_returns = later_returns.set_axis(as_times(later_returns.index, "later returns"))
        if later_returns.empty:
            raise DataError("There are no later returns.")
        if not later_returns.index.is_monotonic_increasing or later_returns.index[0] <= self.returns.index[-1]:
            raise DataError("The later returns must follow the fitted sample, in time order.")
        if not np.isfinite(later_returns.iloc[:-1]).all():
            raise DataError("Only the last of the later returns may be missing.")
        check_no_codes(later_returns.to_numpy(float), later_returns.index, "the later returns")
        check_some_losses(later_returns.dropna().to_numpy(float), "later returns")
        return later_returns

    def _extended(self, driver: Any) -> Driver | None:
        if self.driver and driver is not None:
            return replace(self.driver, series=as_monthly(driver))
        return self.driver

    def forecast(self, later_returns: pd.Series, driver: Any = None) -> pd.Series:
        """Each later day's variance given the days before it, filtered exactly at the posterior means.

        The mean and the standardisation stay those of the fit. For days not yet seen, use `forecast_ahead`.

        Parameters
        ----------
        later_returns : pandas.Series
            The returns that follow the sample. The last may be missing.
        driver : pandas.Series, optional
            The monthly series again, if these days need more months than the fit had.

        Returns
        -------
        pandas.Series
            The one-day forecasts, under the days that they are for.
        """
        later_returns = self._checked(later_returns)
        returns = pd.concat([self.returns.iloc[-_FILTER_DAYS:], later_returns]) - self.returns.mean()
        tau = self._tau(returns.index, self._extended(driver))
        params = self.params
        scaled = returns.to_numpy() / np.sqrt(tau)
        expected, _ = grid_filter(scaled[:-1], params["phi"], params["sigma"], params.get("rho", 0.0))
        return pd.Series(tau * expected, returns.index, name="variance").iloc[-len(later_returns) :]

    def forecast_rolling(
        self, later_returns: pd.Series, driver: Any = None, draws: int = 400, refit_every: int = 1
    ) -> pd.DataFrame:
        """One-day forecasts as if the model were fitted anew each day, on a window of the same length.

        Each is the posterior mean of the day's variance, so it averages over the parameters and over their modes.
        The later posteriors come from reweighting this fit's draws by their exact likelihood. The mean and the
        standardisation stay those of the fit.

        Parameters
        ----------
        later_returns, driver
            As in `forecast`. The window may move by at most half its length.
        draws : int
            How many of the fit's are used, evenly spaced.
        refit_every : int
            Days between moves of the window. The state is filtered daily in between.

        Returns
        -------
        pandas.DataFrame
            By the day that it is for: the `variance`; its Monte Carlo `error`, if the draws used are independent;
            `effective_draws`, 1/Σ weight²; and with a driver `theta_positive`, the probability of θ > 0. Fit again
            where few effective draws are left.
        """
        check_count(draws, "draws", 1)
        check_count(refit_every, "refit_every", 1)
        later_returns = self._checked(later_returns)
        if (len(later_returns) - 1) // refit_every * refit_every > self.nobs // 2:
            raise DataError(f"A window of {self.nobs} days can be moved by {self.nobs // 2} at most. Fit again there.")
        count = min(draws, len(self.draws))
        used = self.draws.iloc[np.arange(count) * len(self.draws) // count]
        mean = self.returns.mean()
        return reweighted_forecasts(
            used, self._extended(driver), self.returns - mean, later_returns - mean, refit_every
        )

    def forecast_ahead(self, horizon: int = 22, level: float = 0.95, driver: Any = None, seed: int = 1) -> pd.DataFrame:
        """Forecasts from the end of the sample, with intervals that include the uncertainty of the parameters.

        Each draw of the parameters and of h starts one simulated path of the model.

        Parameters
        ----------
        horizon : int
            Trading days ahead.
        level : float
            The probability of the equal-tailed intervals.
        driver : pandas.Series, optional
            A scenario: values of the driver from the sample's last month on, in its own units, taken as certain.
        seed : int
            For the paths.

        Returns
        -------
        pandas.DataFrame
            For each single day ahead: `variance`, the predictive mean of exp(h)τ; its interval from `lower` to
            `upper`; and that of the day's return, from `return_lower` to `return_upper`.

        Notes
        -----
        The driver counts as known through the last month that ended with the sample, even if the model was given
        later values. Beyond that, months without a scenario follow a Gaussian AR(1), fitted by least squares to the
        months of the fit. Its shocks are independent of the returns', and its coefficients count as known.
        Coming days are placed in months by counting weekdays, without holidays.
        """
        check_level(level)
        if not isinstance(horizon, int | np.integer) or horizon < 1:
            raise ConfigError(f"The horizon must be a whole number of days, at least 1, not {horizon!r}.")
        if driver is not None and self.driver is None:
            raise ConfigError("The model was fitted without a driver, so it takes no scenario for one.")
        if self.next_states is None:
            raise ConfigError("This result has no draws of h. Fit the model again.")
        rng = np.random.default_rng(seed)
        log_taus = log_tau_ahead(self.draws, self.driver, self.returns.index, horizon, driver, rng)
        return predictive_table(self.draws, self.next_states.to_numpy(), log_taus, self.returns.mean(), level, rng)

    def _title(self) -> str:
        name = "ASV" if "rho" in self.draws else "SV"
        return f"{name}-MIDAS" if self.driver else name

    def _notes(self) -> list[str]:
        return ["Posterior means and standard deviations; intervals are quantiles of the draws."]

    def summary(self) -> Summary:
        """The fit in words and numbers.

        Returns
        -------
        Summary
            A string, which a notebook shows as a table.
        """
        facts: dict[str, object] = {
            "Days": self.nobs,
            "Draws": f"{len(self.draws)} from {self._chain_count} chains",
        }
        doubts = []
        if not self.converged:
            doubts.append(
                f"NOT CONVERGED: R-hat must be at most {MAX_R_HAT} and ess at least {MIN_EFFECTIVE_DRAWS}. Raise draws."
            )
        text = summarise(self._title(), facts, self.posterior, *doubts)
        # A notebook must show the diagnostics too, which `tidy` lacks.
        notes = [f"{self.nobs:,} observations.", *self._notes(), *doubts]
        return text.with_table(self._title(), self.posterior, notes)

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the daily conditional and long-term volatility.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from macrofin.exhibits.charts import line_chart

        shown = np.sqrt(self.components).set_axis(["Conditional", "Long-term"], axis=1)
        return line_chart(shown, "Daily volatility", ax=ax)
