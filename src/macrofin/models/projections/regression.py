"""One regression on a grid of units × periods: its sample, fixed effects, fit and inference."""

from dataclasses import dataclass, field

import numpy as np

from macrofin.errors import CollinearityError, ShortSampleError
from macrofin.models.projections.covariance import Covariance, Sample
from macrofin.models.regression.least_squares import LinearFit, ols, two_stage
from macrofin.models.regression.time_grid import remove_effects

Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class Equation:
    """The first `reported` regressors are of interest. With `instruments`, all of `regressors` are endogenous."""

    outcome: np.ndarray
    regressors: Columns
    reported: int
    controls: Columns
    instruments: Columns = field(default_factory=dict)


@dataclass(frozen=True)
class Regression:
    """A solved equation. `z` holds the instruments and then the controls; without instruments it is `x`."""

    equation: Equation
    y: np.ndarray
    x: np.ndarray
    z: np.ndarray
    fit: LinearFit
    sample: Sample


@dataclass(frozen=True)
class FirstStage:
    """The excluded instruments' part in it. `bread` inverts their cross products net of the controls."""

    params: np.ndarray
    covariance: np.ndarray
    bread: np.ndarray


@dataclass(frozen=True)
class Estimate:
    params: np.ndarray
    covariance: np.ndarray
    degrees: float
    lags: int
    first_stage_f: np.ndarray
    r2: float  # within, when there are fixed effects
    sample: Sample
    residuals: np.ndarray
    first_stage: FirstStage | None = None  # only with one endogenous regressor


def _prepared(equation: Equation, unit_effects: bool, time_effects: bool) -> tuple[np.ndarray, Sample]:
    """Complete rows of the outcome, regressors, instruments and controls, free of fixed effects or with a constant."""
    arrays = [
        equation.outcome,
        *equation.regressors.values(),
        *equation.instruments.values(),
        *equation.controls.values(),
    ]
    names = ["the outcome", *equation.regressors, *equation.instruments, *equation.controls]
    absorbs = unit_effects or time_effects
    if not absorbs:
        arrays.append(np.ones_like(equation.outcome))
    values = np.stack(arrays)
    present = ~np.isnan(values).any(axis=0)
    rows = np.flatnonzero(present)
    effects = 0
    slopes = len(equation.regressors) + len(equation.controls)
    if not absorbs:
        slopes += 1  # the constant
    if absorbs and len(rows):
        values[:, ~present] = 0.0
        sizes = np.einsum("kij,kij->k", values, values)
        values, effects = remove_effects(values, present, unit_effects, time_effects)
        gone = np.einsum("kij,kij->k", values, values) <= 1e-20 * sizes
        if len(rows) > slopes + effects and gone.any():
            raise CollinearityError(f"'{names[np.argmax(gone)]}' does not vary once the fixed effects are removed.")
    if len(rows) <= slopes + effects:
        raise ShortSampleError(f"{len(rows)} complete observations are too few for {slopes + effects} coefficients.")
    units, periods = np.divmod(rows, present.shape[1])
    flat = values.reshape(len(values), -1)
    has_no_gap = rows[-1] - rows[0] + 1 == len(rows)
    complete = flat[:, rows[0] : rows[-1] + 1] if has_no_gap else flat.take(rows, axis=1)  # a slice copies nothing
    return complete.T, Sample(units, periods, slopes, effects)


def _first_stages(regression: Regression, covariance: Covariance, lags: int) -> tuple[np.ndarray, FirstStage | None]:
    """Sanderson and Windmeijer's F, under the fit's own covariance; the usual F when one regressor is endogenous."""
    equation = regression.equation
    bread = regression.fit.bread
    excluded = len(equation.instruments)
    statistics = []
    stage = None
    for column in range(equation.reported):
        own = regression.x @ bread[:, column] / bread[column, column]  # what the other regressors leave of it
        first = ols(own, regression.z, [""] * regression.z.shape[1])
        if first.residuals @ first.residuals <= 1e-20 * (own @ own):
            statistics.append(np.inf)
            continue
        variance, _ = covariance(first.influence(slice(excluded)), regression.sample, lags)
        wald = first.params[:excluded] @ np.linalg.pinv(variance, hermitian=True) @ first.params[:excluded]
        statistics.append(wald / (excluded - len(equation.regressors) + 1))
        if len(equation.regressors) == 1:
            stage = FirstStage(first.params[:excluded], variance, first.bread[:excluded, :excluded])
    return np.array(statistics), stage


def solve(equation: Equation, unit_effects: bool, time_effects: bool) -> Regression:
    data, sample = _prepared(equation, unit_effects, time_effects)
    y = data[:, 0]
    instruments_start = 1 + len(equation.regressors)
    controls_start = instruments_start + len(equation.instruments)
    controls = [*equation.controls, "the constant"]
    if equation.instruments:
        x = np.hstack([data[:, 1:instruments_start], data[:, controls_start:]])
        z = data[:, instruments_start:]
        fit = two_stage(y, x, [*equation.regressors, *controls], z, [*equation.instruments, *controls])
    else:
        x = data[:, 1:]
        z = x
        fit = ols(y, x, [*equation.regressors, *controls])
    return Regression(equation, y, x, z, fit, sample)


def estimate(
    equation: Equation, unit_effects: bool, time_effects: bool, covariance: Covariance, horizon: int = 0
) -> Estimate:
    regression = solve(equation, unit_effects, time_effects)
    y = regression.y
    z = regression.z
    fit = regression.fit
    sample = regression.sample
    summed = None
    if covariance.bandwidth == "auto":
        without_constant = z if sample.effects else z[:, :-1]
        summed = fit.residuals * without_constant.sum(axis=1)
    lags = covariance.lags(sample, horizon, summed)
    variance, degrees = covariance(fit.influence(slice(equation.reported)), sample, lags)
    strength = np.empty(0)
    stage = None
    if equation.instruments:
        strength, stage = _first_stages(regression, covariance, lags)
    spread = np.sum((y - y.mean()) ** 2)
    r2 = 1 - fit.residuals @ fit.residuals / spread if spread else np.nan
    params = fit.params[: equation.reported]
    return Estimate(params, variance, degrees, lags, strength, r2, sample, fit.residuals, stage)
