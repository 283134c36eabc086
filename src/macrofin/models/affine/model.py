"""The affine term structure model object."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, ConstantSeriesError, ConvergenceError, DataError, ShortSampleError, suggestion
from macrofin.models.affine.climb import climb, covariance_root
from macrofin.models.affine.jsz import JSZ, principal_weights
from macrofin.models.affine.parameters import Parameters
from macrofin.models.affine.result import AffineResult, as_months
from macrofin.models.affine.state_space import StateSpace, initial_state

MIN_MONTHS = 36
_METHODS = ("ml", "jsz")
_SAME_PEAK = 0.01  # log points


def _span(survey: Any) -> np.ndarray:
    """The first and last month of a survey's column, which is named 5 or (5, 10), say."""
    years = survey if isinstance(survey, tuple) else (0, float(survey))
    return np.round(12 * np.array(years))


class AffineTermStructure:
    """Splits zero-coupon yields into the expected short rate and a term premium.

    Parameters
    ----------
    yields
        One row a month, one column for each tenor in years; continuously compounded, in percent. Successive rows count
        as successive months. Values may be missing; the first step then uses the complete rows.
    surveys
        Forecasts of the average short rate in percent, in any of the same months. A column 5 is the mean over the
        next five years, and (5, 10) that over the five years after them.
    survey_error
        The standard deviation of the surveys' errors in percentage points, or None to estimate it.
    """

    USUAL_SURVEY_ERROR = 0.75

    def __init__(
        self,
        yields: pd.DataFrame,
        surveys: pd.DataFrame | None = None,
        factors: int = 3,
        survey_error: float | None = USUAL_SURVEY_ERROR,
    ) -> None:
        order = np.argsort(as_months(yields.columns))
        self.yields = yields.iloc[:, order].dropna(how="all").sort_index().astype(float)
        self.months = as_months(self.yields.columns)
        self.factors = factors
        self.survey_error = survey_error
        self.yields.columns = pd.Index(self.months / 12, name="tenor")
        self._complete = self.yields.dropna().to_numpy() / 100
        self._check_yields()
        self.surveys = self._aligned(pd.DataFrame(index=self.yields.index) if surveys is None else surveys)

    def _check_yields(self) -> None:
        if isinstance(self.yields.index, pd.DatetimeIndex) and self.yields.index.to_period("M").has_duplicates:
            raise DataError(
                "The yields must have one row a month. Keep each month's last day; `decompose` handles daily data."
            )
        if not 1 <= self.factors < len(self.months):
            raise ShortSampleError(
                f"{self.factors} factors need at least {self.factors + 1} tenors, not {len(self.months)}."
            )
        if len(self._complete) < MIN_MONTHS:
            raise ShortSampleError(
                f"The yields have {len(self._complete)} complete months; the model needs {MIN_MONTHS}."
            )
        flat = self.yields.nunique() < 2
        if flat.any():
            raise ConstantSeriesError(f"The yield at {flat.idxmax():g} years is constant.")
        if not 0.003 < np.abs(self._complete).max() < 3:
            raise DataError(f"Yields must be in percent, but the largest is {100 * np.abs(self._complete).max():g}.")

    def _aligned(self, surveys: pd.DataFrame) -> pd.DataFrame:
        index: Any = self.yields.index
        if isinstance(index, pd.DatetimeIndex) and isinstance(surveys.index, pd.DatetimeIndex):
            surveys = surveys.groupby(surveys.index.to_period("M")).mean()
            index = index.to_period("M")
        aligned = surveys.reindex(index).astype(float).dropna(how="all", axis=1)
        if surveys.shape[1] and aligned.empty:
            raise DataError("No survey falls in a month that has yields.")
        return aligned

    def state_space(
        self, weights: np.ndarray, start: tuple[np.ndarray, np.ndarray], surveys: bool = True
    ) -> StateSpace:
        used = self.surveys if surveys else self.surveys.iloc[:, :0]
        spans = np.array([_span(name) for name in used], dtype=np.int64).reshape(-1, 2)
        observed = np.ascontiguousarray(np.hstack([self.yields, used]) / 100)
        return StateSpace(observed, self.months, spans, weights, start)

    def first_step(self, seed: int = 1, surveys: bool = True) -> tuple[Parameters, StateSpace]:
        """Joslin, Singleton and Zhu's estimates, and the state space that starts from their stationary state."""
        weights = principal_weights(self._complete, self.factors)
        _, first = JSZ(self._complete, self.months, weights).fit(seed)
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
