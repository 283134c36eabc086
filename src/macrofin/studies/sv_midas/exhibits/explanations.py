"""Ways in which a comparison of forecasts could show large gains. Each changes Table 7's in one or two respects."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import optimize

from macrofin.models.sv.driver import Driver, as_monthly, lag_weights, months_of
from macrofin.models.sv.grid_filter import grid_filter
from macrofin.models.sv.likelihood import exact_loglikelihood
from macrofin.models.sv.multi_step import multi_step_forecasts
from macrofin.studies.sv_midas.exhibits.paper import Paper
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import ASV, SV, Market, Model

Parameters = Mapping[str, float]
_RUN_IN_DAYS = 300
# The paper does not say where its chains start. These are round values within the range of its estimates.
START = {"theta": 1.0, "omega": 5.0}
_BOUNDS = {"phi": (0.5, 0.998), "sigma": (0.05, 1.0), "m": (-np.inf, np.inf), "theta": (-5, 5), "omega": (1, 50)}
_STEPS = {"phi": 0.01, "sigma": 0.02, "m": 0.1, "theta": 0.1, "omega": 3.0}  # about a standard error each


class Forecaster:
    """One model's forecasts for the days of Table 7, at any parameters. With `lead` = 1 the driver is a month early."""

    def __init__(self, results: Results, market: Market, model: Model, lead: int = 0) -> None:
        self.model = model
        self.returns = results.daily(market)["returns"]
        self.rolling = results.forecasts(market, model)["variance"]
        self.days = self.rolling.index
        self.smoothed = results.fit(market, model, "paths")["variance"][self.days]
        self.means = results.fit(market, model)["mean"].to_dict()
        self.driver = None
        if model.driver:
            series = results.read(f"{market.name}/monthly")[model.driver].shift(-lead).ffill()
            months = months_of(self.returns.index, "returns")
            self.driver = Driver(as_monthly(series), 12 * model.years).standardised_for(months)

    def _tau(self, parameters: Parameters) -> pd.Series:
        log_tau = pd.Series(parameters["m"], self.returns.index)
        if self.driver:
            lagged, period = self.driver.lagged(months_of(self.returns.index, "returns"))
            weighted = lagged @ lag_weights(parameters["omega"], self.driver.lags)
            log_tau += parameters["theta"] * weighted[period]
        return np.exp(log_tau)

    def _scaled(self, parameters: Parameters) -> pd.Series:
        scaled = (self.returns - self.returns.mean()) / np.sqrt(self._tau(parameters))
        return scaled.iloc[-(len(self.days) + _RUN_IN_DAYS) :]

    def slow_part(self, parameters: Parameters) -> pd.Series:
        """τ alone, which is the variance at h = 0."""
        return self._tau(parameters)[self.days]

    def filtered(self, parameters: Parameters) -> pd.Series:
        scaled = self._scaled(parameters).to_numpy()
        expected, _ = grid_filter(scaled[:-1], parameters["phi"], parameters["sigma"], parameters.get("rho", 0.0))
        return self.slow_part(parameters) * expected[-len(self.days) :]

    def unconditional(self) -> pd.Series:
        variance_of_h = self.means["sigma"] ** 2 / (1 - self.means["phi"] ** 2)
        return self.slow_part(self.means) * np.exp(variance_of_h / 2)

    @cached_property
    def from_month_start(self) -> pd.Series:
        """Every day of a month is forecast from the returns before that month."""
        means = self.means
        scaled = self._scaled(means)
        first_days = ~months_of(scaled.index, "returns").duplicated()
        rho = means.get("rho", 0.0)
        expected = multi_step_forecasts(scaled.to_numpy(), first_days, means["phi"], means["sigma"], rho)
        return self.slow_part(means) * expected[-len(self.days) :]

    def maximised(self, start: Parameters, free: list[str]) -> Parameters:
        """A local maximum of the exact likelihood of the whole sample, over the `free` parameters."""
        steps = np.array([_STEPS[name] for name in free])

        def parameters_at(point: np.ndarray) -> Parameters:
            return dict(start) | dict(zip(free, point * steps, strict=True))

        def loss(point: np.ndarray) -> float:
            return -exact_loglikelihood(self.returns, self.driver, self.model.leverage, parameters_at(point))

        bounds = np.array([_BOUNDS[name] for name in free]) / steps[:, None]
        first = np.array([start[name] for name in free]) / steps
        options = {"eps": 1e-4, "gtol": 0.02}
        return parameters_at(optimize.minimize(loss, first, method="L-BFGS-B", bounds=bounds, options=options).x)


@dataclass(frozen=True)
class Contest:
    """Two forecasts and what they are scored against. The ratio of mean squared errors is raised to `power`."""

    midas: pd.Series
    benchmark: pd.Series
    target: pd.Series
    power: float = 0.5


class Pair:
    """A MIDAS model and its benchmark. Each public method is one explanation."""

    def __init__(self, results: Results, paper: Paper, market: Market, model: Model, benchmark: Forecaster) -> None:
        self._midas = Forecaster(results, market, model)
        self._early = Forecaster(results, market, model, lead=1)
        self._basic = benchmark
        self._proxy = results.daily(market)["proxy"][benchmark.days]
        self._published = paper.means(market.name, model)
        self._published_basic = benchmark.means if benchmark.model == ASV else paper.means(market.name, SV)

    def _against_filtered(self, midas: pd.Series) -> Contest:
        return Contest(midas, self._basic.filtered(self._basic.means), self._proxy)

    def as_in_table_7(self) -> Contest:
        return Contest(self._midas.rolling, self._basic.rolling, self._proxy)

    def unconditional_benchmark(self) -> Contest:
        return Contest(self._midas.rolling, self._basic.unconditional(), self._proxy)

    def monthly_benchmark(self) -> Contest:
        return Contest(self._midas.rolling, self._basic.from_month_start, self._proxy)

    def neither_filtered(self) -> Contest:
        midas = self._midas.slow_part(self._midas.means)
        return Contest(midas, self._basic.slow_part(self._basic.means), self._proxy)

    def held_at_start(self) -> Contest:
        start = self._midas.means | START | {"m": self._basic.means["m"]}
        return self._against_filtered(self._midas.filtered(self._midas.maximised(start, ["phi", "sigma"])))

    def published(self) -> Contest:
        return Contest(self._midas.filtered(self._published), self._basic.filtered(self._published_basic), self._proxy)

    def published_unfiltered(self) -> Contest:
        midas = self._midas.slow_part(self._published)
        return Contest(midas, self._basic.slow_part(self._published_basic), self._proxy)

    def whole_sample(self) -> Contest:
        return self._against_filtered(self._midas.filtered(self._midas.means))

    def same_month_driver(self) -> Contest:
        start = self._early.means | START
        return self._against_filtered(self._early.filtered(self._early.maximised(start, list(_BOUNDS))))

    def same_day_state(self) -> Contest:
        """The forecast for the next day, which has seen this day's return. The last day has none."""
        return Contest(self._midas.rolling.shift(-1).iloc[:-1], self._basic.rolling.iloc[:-1], self._proxy.iloc[:-1])

    def smoothed_state(self) -> Contest:
        return Contest(self._midas.smoothed, self._basic.rolling, self._proxy)

    def rescaled(self) -> Contest:
        """The line through the MIDAS forecasts that fits the proxy best: no change of level or scale does better."""
        line = np.polynomial.Polynomial.fit(self._midas.rolling, self._proxy, 1)
        return Contest(self._midas.rolling.map(line), self._basic.rolling, self._proxy)

    def squared_returns(self) -> Contest:
        return Contest(self._midas.rolling, self._basic.rolling, self._basic.returns[self._basic.days] ** 2)

    def standard_deviations(self) -> Contest:
        return Contest(np.sqrt(self._midas.rolling), np.sqrt(self._basic.rolling), np.sqrt(self._proxy))

    def logs(self) -> Contest:
        moved = self._proxy > 0
        return Contest(
            np.log(self._midas.rolling[moved]), np.log(self._basic.rolling[moved]), np.log(self._proxy[moved])
        )

    def no_root(self) -> Contest:
        return Contest(self._midas.rolling, self._basic.rolling, self._proxy, power=1.0)


EXPLANATIONS: dict[str, Callable[[Pair], Contest]] = {
    "As in Table 7": Pair.as_in_table_7,
    "Benchmark: unconditional": Pair.unconditional_benchmark,
    "Benchmark: updated monthly": Pair.monthly_benchmark,
    "Neither model filtered": Pair.neither_filtered,
    "m, θ, ω held at a start": Pair.held_at_start,
    "Published parameters": Pair.published,
    "Published, neither filtered": Pair.published_unfiltered,
    "Whole-sample parameters": Pair.whole_sample,
    "MIDAS: same-month driver": Pair.same_month_driver,
    "MIDAS: same-day state": Pair.same_day_state,
    "MIDAS: smoothed state": Pair.smoothed_state,
    "MIDAS: rescaled in hindsight": Pair.rescaled,
    "Proxy: squared return": Pair.squared_returns,
    "Scale: standard deviations": Pair.standard_deviations,
    "Scale: logs": Pair.logs,
    "Ratio of MSE, not RMSE": Pair.no_root,
}
NEED_PAPER_LAGS = (Pair.published, Pair.published_unfiltered)
