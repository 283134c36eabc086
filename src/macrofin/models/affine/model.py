"""The affine term structure model object."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, ConstantSeriesError, ConvergenceError, DataError, ShortSampleError, suggestion
from macrofin.models.affine.climb import climb, covariance_root
from macrofin.models.affine.jsz import JSZ, principal_weights
from macrofin.models.affine.monthly_grid import monthly_grid, surveys_on_grid
from macrofin.models.affine.parameters import Parameters
from macrofin.models.affine.result import AffineResult
from macrofin.models.affine.state_space import StateSpace, initial_state
from macrofin.models.affine.tenors import MIN_MONTHS, as_months, tenor_years, usable_tenors
from macrofin.models.checks import check_no_codes_in
from macrofin.models.time_index import in_time_order, is_dated

_METHODS = ("ml", "jsz")
_SAME_PEAK = 0.01  # log points


def _span(survey: Any) -> np.ndarray:
    """The first and last month of a survey's column, which is named 5 or (5, 10), say."""
    years = survey if isinstance(survey, tuple) else (0, tenor_years(survey))
    return np.round(12 * np.array(years))


class AffineTermStructure:
    """Splits zero-coupon yields into the expected short rate and a term premium.

    Parameters
    ----------
    yields
        At most one row a month, and a column for each tenor, in years or named like 3M; continuously compounded, in
        percent. Dated rows stand at their true distance, so quarters and gaps are fine; the parameters stay monthly.
        Values may be missing; the first step then uses the complete rows.
    surveys
        Forecasts of the average short rate in percent, in any months of the sample. A column 5 is the mean over the
        next five years, and (5, 10) that over the five years after them.
    survey_error
        The standard deviation of the surveys' errors in percentage points, or None to estimate it.
    consecutive
        Count successive rows as successive months, whatever their dates.
    """

    USUAL_SURVEY_ERROR = 0.75

    def __init__(
        self,
        yields: pd.DataFrame,
        surveys: pd.DataFrame | None = None,
        factors: int = 3,
        survey_error: float | None = USUAL_SURVEY_ERROR,
        consecutive: bool = False,
    ) -> None:
        yields = usable_tenors(yields, [tenor_years(name) for name in yields.columns])
        order = np.argsort(as_months(yields.columns))
        self.yields = in_time_order(yields.iloc[:, order].dropna(how="all"), "yields").astype(float)
        check_no_codes_in(self.yields, "yield")
        self.months = as_months(self.yields.columns)
        self.factors = factors
        self.survey_error = survey_error
        self.yields.columns = pd.Index(self.months / 12, name="tenor")
        self._complete = self.yields.dropna().to_numpy() / 100
        self._check_yields()
        grid, self._rows = monthly_grid(self.yields.index, consecutive)
        self.surveys = surveys_on_grid(surveys, grid)
        self._check_surveys()
        self._has_gaps = len(grid) > len(self.yields)
        self._steps = None  # months between the complete rows, where the index tells
        if self._has_gaps or (is_dated(grid) and not consecutive):
            self._steps = np.diff(self._rows[self.yields.notna().all(axis=1)])

    def _check_yields(self) -> None:
        if not 1 <= self.factors < len(self.months):
            raise ShortSampleError(
                f"{self.factors} factors need at least {self.factors + 1} tenors, not {len(self.months)}."
            )
        if len(self._complete) < MIN_MONTHS:
            message = f"The yields have {len(self._complete)} complete months; the model needs {MIN_MONTHS}."
            counts = self.yields.count()
            if counts.min() < len(self.yields):
                message += f" The yield at {counts.idxmin():g} years has the fewest values, {counts.min()}."
            raise ShortSampleError(message)
        flat = self.yields.nunique() < 2
        if flat.any():
            raise ConstantSeriesError(f"The yield at {flat.idxmax():g} years is constant.")
        if not 0.003 < np.abs(self._complete).max() < 3:
            raise DataError(f"Yields must be in percent, but the largest is {100 * np.abs(self._complete).max():g}.")

    def _check_surveys(self) -> None:
        if self.surveys.empty:
            return
        largest = self.surveys.abs().max(axis=None)
        if largest < 0.3 and largest < 100 * np.median(self._complete) / 20:
            raise DataError(f"Surveys must be in percent like the yields, but the largest is {largest:g}.")

    def state_space(
        self, weights: np.ndarray, start: tuple[np.ndarray, np.ndarray], surveys: bool = True
    ) -> StateSpace:
        used = self.surveys if surveys else self.surveys.iloc[:, :0]
        spans = np.array([_span(name) for name in used], dtype=np.int64).reshape(-1, 2)
        yields = np.full((len(used), len(self.months)), np.nan)
        yields[self._rows] = self.yields
        observed = np.ascontiguousarray(np.hstack([yields, used]) / 100)
        return StateSpace(observed, self.months, spans, weights, start, self._rows if self._has_gaps else None)

    def first_step(self, seed: int = 1, surveys: bool = True) -> tuple[Parameters, StateSpace]:
        """Joslin, Singleton and Zhu's estimates, and the state space that starts from their stationary state."""
        weights = principal_weights(self._complete, self.factors)
        _, first = JSZ(self._complete, self.months, weights, self._steps).fit(seed)
        return first, self.state_space(weights, initial_state(first), surveys)

    def _starts(self, first: Parameters, space: StateSpace) -> list[Parameters]:
        """The first step, and two stationary VARs around the sample mean. An explosive start can lead to a lower peak."""
        mean = (self._complete @ space.weights.T).mean(axis=0)
        leading = (0.98, 0.9)[: self.factors]
        falling = np.full(self.factors, 0.8)
        falling[: len(leading)] = leading
        starts = [first]
        for phi in (np.diag(falling), 0.95 * np.eye(self.factors)):
            starts.append(replace(first, phi=phi, mu=mean - phi @ mean))
        return starts

    def _maximum_likelihood(self, first: Parameters, space: StateSpace) -> AffineResult:
        free = self.survey_error is None and len(space.spans) > 0
        first = replace(first, survey_error=(self.survey_error or self.USUAL_SURVEY_ERROR) / 100)

        def likelihoods(vector: np.ndarray) -> np.ndarray:
            by_month, _, _ = space.filter(first.with_vector(vector))
            return by_month

        peaks = []
        for start in self._starts(first, space):
            peak = climb(likelihoods, start.to_vector(free), first.scales(free))
            reached = first.with_vector(peak.point)
            if reached.roots.argmax() > 0:
                # The drift belongs to the first root. With it on a faster one, the slowest root cannot cross zero.
                peak = climb(likelihoods, reached.ordered().to_vector(free), first.scales(free))
            if peak.converged:
                peaks.append(peak)
        while peaks:
            highest = max(peak.value for peak in peaks)
            # Of several climbs to one peak the first counts, so that rounding does not choose.
            position = next(k for k, peak in enumerate(peaks) if peak.value > highest - _SAME_PEAK)
            peak = peaks.pop(position)
            root = covariance_root(likelihoods, peak)
            if root is not None:
                return AffineResult(self.yields, space, first.with_vector(peak.point), (peak.point, root))
        raise ConvergenceError(
            "The affine model did not reach a maximum of its likelihood. Check the data, or use method='jsz'."
        )

    def fit(self, method: str = "ml", seed: int = 1) -> AffineResult:
        """Joslin, Singleton and Zhu's estimates, and with "ml" maximum likelihood, with all errors free.

        "jsz" ignores surveys, gives no standard errors and uses the filtered state. "ml" climbs from three starts,
        keeps the highest peak and uses the smoothed state.
        """
        if method not in _METHODS:
            raise ConfigError(f"Unknown method '{method}'. {suggestion(method, _METHODS)}")
        first, space = self.first_step(seed, surveys=method == "ml")
        if method == "jsz":
            return AffineResult(self.yields, space, first, None)
        return self._maximum_likelihood(first, space)
