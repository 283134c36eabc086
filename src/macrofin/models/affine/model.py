"""The affine term structure model object."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import (
    BoundaryWarning,
    ConfigError,
    ConstantSeriesError,
    ConvergenceError,
    DataError,
    DataWarning,
    InstabilityWarning,
    ShortSampleError,
    TenorError,
    suggestion,
)
from macrofin.models.affine.climb import climb, covariance_root
from macrofin.models.affine.incomplete import filled_curves
from macrofin.models.affine.jsz import JSZ, principal_weights
from macrofin.models.affine.monthly_grid import month_ends, monthly_grid, surveys_on_grid
from macrofin.models.affine.parameters import Parameters
from macrofin.models.affine.result import EXPLOSIVE, ON_BOUND, AffineResult
from macrofin.models.affine.state_space import StateSpace, initial_state
from macrofin.models.affine.tenors import MIN_MONTHS, as_months, tenor_years, usable_tenors
from macrofin.models.base.model import Model
from macrofin.models.base.progress import show_progress
from macrofin.models.checks import check_no_codes_in
from macrofin.models.time_index import in_time_order, is_dated

_METHODS = ("ml", "jsz")
_SAME_PEAK = 0.01  # log points

Progress = Callable[[Any], Iterable[Any]]


def _span(survey: Any) -> np.ndarray:
    """The first and last month of a survey's column, which is named 5 or (5, 10), say."""
    years = survey if isinstance(survey, tuple) else (0, tenor_years(survey))
    months = np.round(12 * np.array(years))
    if len(months) != 2 or not 0 <= months[0] < months[1]:
        raise TenorError(f"The survey {survey!r} must name a horizon such as 5, or a first and a later year: (5, 10).")
    return months


class AffineTermStructure(Model):
    """Splits zero-coupon yields into the expected short rate and a term premium.

    Parameters
    ----------
    yields : pandas.DataFrame
        A column for each tenor, in years or named like 3M; continuously compounded, in percent. Daily and weekly rows
        are reduced to each month's last, with a warning. Quarters, years and gaps stand at their true distance; the
        parameters stay monthly. Values may be missing.
    surveys : pandas.DataFrame, optional
        Forecasts of the average short rate in percent, in any months of the sample. A column 5 is the mean over the
        next five years, and (5, 10) that over the five years after them.
    factors : int
        Pricing factors; fewer than the tenors.
    survey_error : float or None
        The standard deviation of the surveys' errors in percentage points, or None to estimate it.
    consecutive : bool
        Count successive rows as successive months, whatever their dates.
    fill_first_step : bool, optional
        The first step needs whole curves. True fills those that have at least `factors` yields from the month's other
        tenors, and False passes over them. By default they are filled if fewer than 36 months are complete. The
        likelihood of "ml" takes every observed yield and no filled one in either case.

    Notes
    -----
    The factors follow X′ = μ + ΦX + ε with Var(ε) = Ω, and the short rate is affine in them. Without arbitrage so is
    the yield of n months, y = a_n + b_n′X, which is observed with an independent error. The term premium is the fitted
    yield less the yield that the same recursion gives under μ and Φ.

    References
    ----------
    Joslin, Singleton and Zhu (2011), A new perspective on Gaussian dynamic term structure models, Review of Financial
    Studies.

    Kim and Orphanides (2012), Term structure estimation with survey data on interest rate forecasts, Journal of
    Financial and Quantitative Analysis.

    Examples
    --------
    The bundled yields are monthly means of par yields and of bills' discount rates, not zero-coupon yields. They show
    the calls; do not quote the premium that they give.

    >>> from macrofin import read_series
    >>> par_yields = read_series("data/bundled/us_treasury_par_yields.csv")["1990":"2007"]
    >>> result = AffineTermStructure(par_yields, factors=2).fit()
    >>> result.nobs, result.converged
    (216, True)
    >>> parts = result.decomposition(["10Y"])
    >>> list(parts)
    ['fitted', 'expected_short_rate', 'term_premium']
    >>> print(f"{parts['fitted'].mean():.0f}")
    6
    """

    USUAL_SURVEY_ERROR = 0.75

    def __init__(
        self,
        yields: pd.DataFrame,
        surveys: pd.DataFrame | None = None,
        factors: int = 3,
        survey_error: float | None = USUAL_SURVEY_ERROR,
        consecutive: bool = False,
        fill_first_step: bool | None = None,
    ) -> None:
        if survey_error is not None and survey_error < 0:
            raise ConfigError(f"`survey_error` is a standard deviation, so it cannot be {survey_error}.")
        years = [tenor_years(name) for name in yields.columns]
        monthly = month_ends(in_time_order(yields.dropna(how="all"), "yields"))
        yields = usable_tenors(monthly, years)
        order = np.argsort(as_months(yields.columns))
        self.yields = yields.iloc[:, order].dropna(how="all").astype(float)
        check_no_codes_in(self.yields, "yield")
        self.months = as_months(self.yields.columns)
        self.factors = factors
        self.survey_error = survey_error
        self.consecutive = consecutive
        self.fill_first_step = fill_first_step
        self.yields.columns = pd.Index(self.months / 12, name="tenor")
        self._choose_first_step_months()
        self._complete = self.yields[self._in_first_step].to_numpy() / 100
        self._check_yields()
        if self._fills:
            self._complete = filled_curves(self._complete, self.months, factors)
        grid, self._rows = monthly_grid(self.yields.index, consecutive)
        self.surveys = surveys_on_grid(surveys, grid)
        self._check_surveys()
        self._has_gaps = len(grid) > len(self.yields)
        self._steps = None  # months between the complete rows, where the index tells
        if self._has_gaps or self._fills or (is_dated(grid) and not consecutive):
            self._steps = np.diff(self._rows[self._in_first_step])

    def _choose_first_step_months(self) -> None:
        counts = self.yields.count(axis=1).to_numpy()
        complete = counts == len(self.months)
        wanted = complete.sum() < MIN_MONTHS if self.fill_first_step is None else self.fill_first_step
        self._fills = bool(wanted and not complete.all())
        self._in_first_step = counts >= self.factors if self._fills else complete

    def _check_yields(self) -> None:
        if not 1 <= self.factors < len(self.months):
            raise ShortSampleError(
                f"{self.factors} factors need at least {self.factors + 1} tenors, not {len(self.months)}."
            )
        if len(self._complete) < MIN_MONTHS:
            kind = f"months with at least {self.factors} tenors" if self._fills else "complete months"
            message = f"The yields have {len(self._complete)} {kind}; the model needs {MIN_MONTHS}."
            counts = self.yields.count()
            if counts.min() < len(self.yields):
                message += f" The yield at {counts.idxmin():g} years has the fewest values, {counts.min()}."
            raise ShortSampleError(message)
        flat = self.yields.nunique() < 2
        if flat.any():
            raise ConstantSeriesError(f"The yield at {flat.idxmax():g} years is constant.")
        if not 0.003 < np.nanmax(np.abs(self._complete)) < 3:
            raise DataError(
                f"Yields must be in percent, but the largest is {100 * np.nanmax(np.abs(self._complete)):g}."
            )

    def _check_surveys(self) -> None:
        if self.surveys.empty:
            return
        for name in self.surveys:
            _span(name)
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

    def _maximum_likelihood(self, first: Parameters, space: StateSpace, progress: Progress) -> AffineResult:
        free = self.survey_error is None and len(space.spans) > 0
        first = replace(first, survey_error=(self.survey_error or self.USUAL_SURVEY_ERROR) / 100)

        def likelihoods(vector: np.ndarray) -> np.ndarray:
            by_month, _, _ = space.filter(first.with_vector(vector))
            return by_month

        peaks = []
        for start in progress(self._starts(first, space)):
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
                found = first.with_vector(peak.point)
                return AffineResult(self.yields, space, found, (peak.point, root), self._snapshot())
        raise ConvergenceError(
            "The affine model did not reach a maximum of its likelihood. Check the data, or use method='jsz'."
        )

    def _warn(self, result: AffineResult, method: str) -> None:
        passed_over = (~self._in_first_step).sum()
        # Under "ml" the first step gives only the start, and the distribution of the state before the sample.
        matters = passed_over > (0 if method == "jsz" else len(self.yields) / 2)
        if matters and self.fill_first_step is not False:
            remedy = "Use method='ml' or fewer factors" if self._fills else "Set fill_first_step=True to use them"
            message = f"The first step passes over {passed_over} of {len(self.yields)} months that lack some tenors."
            warnings.warn(f"{message} {remedy}.", DataWarning, stacklevel=3)
        if ON_BOUND in result.doubts:
            message = "A risk-neutral root lies on its bound, where standard errors do not hold. Try fewer factors."
            warnings.warn(message, BoundaryWarning, stacklevel=3)
        if EXPLOSIVE in result.doubts:
            message = "The factors are explosive, so distant expected rates are unreliable. Add surveys or more years."
            warnings.warn(message, InstabilityWarning, stacklevel=3)

    def fit(self, method: str = "ml", seed: int = 1, progress: Progress | None = None) -> AffineResult:
        """Estimate the model.

        Parameters
        ----------
        method : {"ml", "jsz"}
            "jsz" is Joslin, Singleton and Zhu's estimator. It ignores surveys, gives no standard errors and uses the
            filtered state. "ml" goes on to maximum likelihood with all errors free: it climbs from three starts, keeps
            the highest peak and uses the smoothed state.
        seed : int
            For the first step's starting values.
        progress : callable, optional
            Wraps the loop over the starts. By default a slow fit shows a bar.

        Returns
        -------
        AffineResult

        Raises
        ------
        ConvergenceError
            If no climb reaches a maximum.
        """
        if method not in _METHODS:
            raise ConfigError(f"Unknown method '{method}'. {suggestion(method, _METHODS)}")
        first, space = self.first_step(seed, surveys=method == "ml")
        if method == "jsz":
            result = AffineResult(self.yields, space, first, None, self._snapshot())
        else:
            result = self._maximum_likelihood(first, space, progress or show_progress)
        self._warn(result, method)
        return result
