"""The stored regressions and data, as the tables and figures look them up."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrofin.provenance import SIMULATED
from macrofin.studies.news.context import Context
from macrofin.studies.news.regressions import design_for
from macrofin.studies.news.specifications import Spec
from macrofin.studies.news.truth import TRUE_GAMMA

_MARKETS = {"futures": "S&P 500 futures", "cash": "S&P 500 index", "euro": "Euro Stoxx 50"}


class Results:
    def __init__(self, frames: Mapping[str, pd.DataFrame], context: Context) -> None:
        self.context, self.labels = context, context.variables.labels
        self.data, self.daily, self.surprises = frames["data"], frames["daily"], frames["surprises"]
        self._estimates = dict(iter(frames["estimates"].groupby(["exhibit", "column"])))
        self._covariances = frames["covariances"]["value"]

    def estimates(self, spec: Spec) -> pd.Series:
        """By (row, statistic)."""
        return self._estimates[spec.exhibit, spec.column].set_index(["row", "statistic"])["value"]

    def predict(
        self, spec: Spec, settings: Mapping[str, object], intercept: bool = True
    ) -> tuple[np.ndarray, np.ndarray]:
        """Fitted returns and their standard errors, with every variable that is not in `settings` at zero."""
        names = ["tau", *spec.states, *(f"s_{code}" for code in self.context.releases)]
        points = pd.DataFrame({**dict.fromkeys(names, 0.0), **settings})
        design = design_for(spec, points, self.context.releases)
        design.x = design.x * [intercept or name != "const" for name in design.names[: design.x.shape[1]]]
        return design.predict(self.estimates(spec).xs("coef", level=1), self._covariances[spec.key].unstack())

    def release_rows(self, code: str, whole_days: bool = False) -> pd.DataFrame:
        """With `whole_days`, also the other release time of the same dates."""
        rows = self.data[self.data[f"has_{code}"]]
        return self.data[self.data["date"].isin(rows["date"])] if whole_days else rows

    def annualised(self, sqrt_tau: pd.Series | np.ndarray | float) -> np.ndarray:
        """From the demeaned daily √τ to percent a year."""
        return np.sqrt(252) * (np.asarray(sqrt_tau) + self.daily["sqrt_tau"].mean())

    def return_notes(self, market: str = "futures", several_windows: bool = False) -> list[str]:
        minutes = "the stated minutes" if several_windows else f"{self.context.settings['window']} minutes"
        text = f"The return is that of the {_MARKETS[market]} from {minutes} before to as long after the release, in percent."
        if self.context.is_hourly(market):
            index = "DAX" if market == "euro" else "S&P 500"
            text = f"The return is that of the {index} over the release's clock hour, in percent; the paper has ten minutes."
        known = f"The simulation scales every slope by 1 + {TRUE_GAMMA} √τ, with √τ demeaned, and by nothing else."
        return [text, *[known] * (self.context.origins.get(market) == SIMULATED)]
