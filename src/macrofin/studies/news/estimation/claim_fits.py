"""A combination of one regression's coefficients, as we find it and as the paper prints it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import ConvergenceError, DataError
from macrofin.exhibits.evidence import MISSING, Estimate, Published, with_error
from macrofin.models.regression.scaled_slopes import ScaledSlopesResult
from macrofin.provenance import SIMULATED
from macrofin.studies.news.data.variables import REPAIRED
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.regressions import estimate
from macrofin.studies.news.estimation.specifications import Spec

LEVEL = 0.95


@dataclass(frozen=True)
class Fit:
    """One of our regressions. Without a `result`, the `note` says why there is none."""

    result: ScaledSlopesResult | None
    inputs: tuple[str, ...]
    sample: str = ""
    note: str = ""

    def combination(self, weights: Mapping[str, float]) -> Estimate:
        """A weighted sum of coefficients, with the interval of the tables' t test."""
        if self.result is None:
            return MISSING
        # The day before's volatility stands under the name of the same day's.
        names = [name.replace(REPAIRED, "") for name in self.result.params.index]
        if not set(weights) <= set(names):
            return MISSING
        contrast = np.array([weights.get(name, 0.0) for name in names])
        value = contrast @ self.result.params.to_numpy()
        error = np.sqrt(contrast @ self.result.covariance.to_numpy() @ contrast)
        reach = special.stdtrit(self.result.degrees, (1 + LEVEL) / 2) * error
        return Estimate(value, value - reach, value + reach)


class Fits:
    """Runs the paper's regressions on the rows of `data`, each once. With `day_before`, on that day's volatility."""

    def __init__(self, data: pd.DataFrame, context: Context, day_before: bool = False) -> None:
        self.data = data
        self.context = context
        self.day_before = day_before
        self._done: dict[Spec, Fit] = {}

    def spec(self, exhibit: str, column: int) -> Spec | None:
        for spec in self.context.all_specs:
            if spec.exhibit == exhibit and spec.column == column:
                return spec
        return None

    def __call__(self, exhibit: str, column: int) -> Fit:
        spec = self.spec(exhibit, column)
        if spec is None:
            return Fit(None, ("announcements",), note="The settings leave this regression out.")
        if spec not in self._done:
            self._done[spec] = self._fit(spec)
        return self._done[spec]

    def _fit(self, spec: Spec) -> Fit:
        context = self.context
        inputs = context.inputs(spec)
        absent = [name for name in inputs if not context.has(name)]
        if absent:
            return Fit(None, inputs, note=f"This data set lacks the inputs {', '.join(absent)}.")
        if any(context.origins[name] == SIMULATED for name in inputs):
            return Fit(None, inputs, note="Some of its inputs are simulated.")
        outcome = f"{spec.market}_{context.settings.window}"
        if outcome not in self.data:
            return Fit(None, inputs, note=f"Add {context.settings.window} to 'news.other_windows'.")
        if self.day_before:
            spec = replace(spec, states=tuple(name + REPAIRED for name in spec.states))
        try:
            result = estimate(spec, self.data, context)
        except (DataError, ConvergenceError) as error:
            return Fit(None, inputs, note=str(error))
        rows = self.data.dropna(subset=[outcome, *spec.states])
        if spec.sample:
            rows = rows[rows[spec.sample]]
        sample = f"{rows['date'].min():%Y-%m} to {rows['date'].max():%Y-%m}, {result.nobs:,} release times"
        note = "Returns over the release's clock hour." if context.is_hourly(spec.market) else ""
        return Fit(result, inputs, sample, note)


def printed(published: Published, exhibit: str, column: int, row: str) -> Estimate:
    """The paper's coefficient. With over 2,000 rows, its t interval is the normal one to three digits."""
    value = published(exhibit, row, str(column), "coef")
    error = published(exhibit, row, str(column), "se")
    return with_error(value, error, LEVEL)
