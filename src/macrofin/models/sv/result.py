"""A fitted SV model: its draws, diagnostics, components and forecasts."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError
from macrofin.models.checks import check_no_codes, check_some_losses
from macrofin.models.regression.inference import Summary, summarise
from macrofin.models.sv.driver import Driver, as_monthly, lag_weights, months_of
from macrofin.models.sv.grid_filter import grid_filter
from macrofin.models.sv.mcmc_diagnostics import effective_size, r_hat
from macrofin.models.time_index import as_times

MAX_R_HAT = 1.05
MIN_EFFECTIVE_DRAWS = 100
_FILTER_DAYS = 300  # the filter has long forgotten its start by then


@dataclass
class SVResult:
    """
    Attributes
    ----------
    draws : phi, sigma, m and, as they apply, theta, omega and rho; indexed by (chain, draw)
    variance : the posterior mean of exp(h)τ on each day
    acceptance : the share of proposals taken, for each Metropolis step
    """

    returns: pd.Series
    driver: Driver | None
    draws: pd.DataFrame
    variance: pd.Series
    acceptance: pd.Series

    @property
    def params(self) -> pd.Series:
        return self.draws.mean()

    @property
    def _chain_count(self) -> int:
        chains, _ = self.draws.index.levels
        return len(chains)

    @cached_property
    def posterior(self) -> pd.DataFrame:
        """mean, median, sd, the 95% interval, r_hat and ess of each parameter."""
        chains = {name: self.draws[name].to_numpy().reshape(self._chain_count, -1) for name in self.draws}
        columns = {
            "mean": self.params,
            "median": self.draws.median(),
            "sd": self.draws.std(),
            "lower": self.draws.quantile(0.025),
            "upper": self.draws.quantile(0.975),
        }
        table = pd.DataFrame(columns)
        table["r_hat"] = [r_hat(values) for values in chains.values()]
        table["ess"] = [effective_size(values) for values in chains.values()]
        return table

    @property
    def converged(self) -> bool:
        return bool(self.posterior["r_hat"].max() <= MAX_R_HAT and self.posterior["ess"].min() >= MIN_EFFECTIVE_DRAWS)

    def lag_weights(self) -> pd.DataFrame:
        """The mean and 95% band of each month's weight."""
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
        return pd.DataFrame({"variance": self.variance, "tau": self._tau(self.returns.index, self.driver)})

    def forecast(self, later_returns: pd.Series, driver: Any = None) -> pd.Series:
        """Each later day's variance given the days before it, filtered exactly at the posterior means.

        The mean and the standardisation stay those of the fit. `driver` extends the monthly series if needed.
        """
        later_returns = later_returns.set_axis(as_times(later_returns.index, "later returns"))
        if not later_returns.index.is_monotonic_increasing or later_returns.index[0] <= self.returns.index[-1]:
            raise DataError("The later returns must follow the fitted sample, in time order.")
        if not np.isfinite(later_returns.iloc[:-1]).all():
            raise DataError("Only the last of the later returns may be missing.")
        check_no_codes(later_returns.to_numpy(float), later_returns.index, "the later returns")
        check_some_losses(later_returns.dropna().to_numpy(float), "later returns")
        returns = pd.concat([self.returns.iloc[-_FILTER_DAYS:], later_returns]) - self.returns.mean()
        extended = self.driver
        if self.driver and driver is not None:
            extended = replace(self.driver, series=as_monthly(driver))
        tau = self._tau(returns.index, extended)
        params = self.params
        scaled = returns.to_numpy() / np.sqrt(tau)
        expected, _ = grid_filter(scaled[:-1], params["phi"], params["sigma"], params.get("rho", 0.0))
        return pd.Series(tau * expected, returns.index, name="variance").iloc[-len(later_returns) :]

    def summary(self) -> Summary:
        name = "ASV" if "rho" in self.draws else "SV"
        if self.driver:
            name += "-MIDAS"
        facts: dict[str, object] = {
            "Days": len(self.returns),
            "Draws": f"{len(self.draws)} from {self._chain_count} chains",
        }
        notes = []
        if not self.converged:
            notes.append(
                f"NOT CONVERGED: R-hat must be at most {MAX_R_HAT} and ess at least {MIN_EFFECTIVE_DRAWS}. Raise draws."
            )
        return summarise(name, facts, self.posterior, *notes)

    def plot(self) -> Any:
        """Daily conditional and long-term volatility. Returns the matplotlib figure."""
        from macrofin.exhibits.charts import line_chart

        return line_chart(np.sqrt(self.components).set_axis(["Conditional", "Long-term"], axis=1), "Daily volatility")
