"""The stored regressions and data, as the tables and figures look them up."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrofin.provenance import SIMULATED, SUBSTITUTE
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.regressions import design_for
from macrofin.studies.news.estimation.specifications import ADVANCE_REPORT, AT_THEIR_TIME, Spec, durable_goods_specs
from macrofin.studies.news.simulation.truth import TRUE_GAMMA

_MARKETS = {"futures": "S&P 500 futures", "cash": "S&P 500 index", "euro": "Euro Stoxx 50"}


class Results:
    def __init__(self, frames: Mapping[str, pd.DataFrame], context: Context) -> None:
        self.context = context
        self.labels = context.variables.labels
        self.data = frames["data"]
        self.daily = frames["daily"]
        self.surprises = frames["surprises"]
        self._estimates = dict(iter(frames["estimates"].groupby(["exhibit", "column"])))
        self._covariances = frames["covariances"]["value"]

    def estimates(self, spec: Spec) -> pd.Series:
        """By (row, statistic)."""
        return self._estimates[spec.exhibit, spec.column].set_index(["row", "statistic"])["value"]

    def predict(
        self, spec: Spec, settings: Mapping[str, object], intercept: bool = True
    ) -> tuple[np.ndarray, np.ndarray]:
        """Fitted returns and their standard errors, with every variable that is not in `settings` at zero."""
        surprises = [f"s_{code}" for code in self.context.releases]
        names = ["tau", *spec.states, *surprises]
        points = pd.DataFrame({**dict.fromkeys(names, 0.0), **settings})
        design = design_for(spec, points, self.context.releases)
        if not intercept:
            regressors = design.names[: design.x.shape[1]]
            design.x = design.x * [name != "const" for name in regressors]
        coefficients = self.estimates(spec).xs("coef", level="statistic")
        return design.predict(coefficients, self._covariances[spec.key].unstack())

    def release_rows(self, code: str, whole_days: bool = False) -> pd.DataFrame:
        """With `whole_days`, also the other release time of the same dates."""
        rows = self.data[self.data[f"has_{code}"]]
        return self.data[self.data["date"].isin(rows["date"])] if whole_days else rows

    def centre(self, name: str) -> float:
        """The mean that the regressions take off a predictor."""
        return self.daily.loc[self.context.span.start : self.context.span.end, name].mean()

    def annualised(self, sqrt_tau: pd.Series | np.ndarray | float) -> np.ndarray:
        """From the demeaned daily √τ to percent a year."""
        return np.sqrt(252) * (np.asarray(sqrt_tau) + self.centre("sqrt_tau"))

    def durable_goods_repairs(self) -> list[Spec]:
        specs = [*durable_goods_specs(AT_THEIR_TIME), *durable_goods_specs(ADVANCE_REPORT)]
        return [spec for spec in specs if (spec.exhibit, spec.column) in self._estimates]

    def months_without_returns(self) -> pd.PeriodIndex:
        """Those that have releases."""
        released = pd.PeriodIndex(self.surprises["date"], freq="M").unique()
        return released.difference(pd.PeriodIndex(self.data["date"], freq="M"))

    def return_notes(self, market: str = "futures", several_windows: bool = False) -> list[str]:
        origin = self.context.origins.get(market)
        if self.context.is_hourly(market):
            index = "DAX" if market == "euro" else "S&P 500"
            hourly = f"The return is that of the {index} over the release's clock hour, in percent"
            return [f"{hourly}; the paper has ten minutes of the {_MARKETS[market]}."]
        asset = "SPY fund" if origin == SUBSTITUTE else _MARKETS[market]
        minutes = "the stated minutes" if several_windows else f"{self.context.settings.window} minutes"
        notes = [f"The return is that of the {asset} from {minutes} before to as long after the release, in percent."]
        if origin == SIMULATED:
            notes.append(
                f"The simulation scales every slope by 1 + {TRUE_GAMMA} √τ, with √τ demeaned, and by nothing else."
            )
        return notes
