"""One fit on a user's data. Each gives its `estimates`, the `series` to keep and the `notes` for its exhibits."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from macrofin.errors import BoundaryWarning, ConvergenceWarning, DataWarning, InstabilityWarning, WeakSlopesWarning
from macrofin.models.affine.model import AffineTermStructure
from macrofin.models.announcements.model import AnnouncementRegression
from macrofin.models.announcements.surprises import standardised_surprises
from macrofin.models.announcements.windows import event_returns
from macrofin.models.mf2garch.model import MF2GARCH
from macrofin.models.projections.model import LocalProjection
from macrofin.models.sv.model import SVMIDAS
from macrofin.settings.mappings import from_mapping
from macrofin.studies.own.data.notes import warnings_as_notes
from macrofin.studies.own.settings import (
    FIT_TYPES,
    AffineFit,
    AnnouncementFit,
    MF2GarchFit,
    OwnFit,
    ProjectionFit,
    SvMidasFit,
)

Fit = tuple[pd.DataFrame, pd.DataFrame, list[str]]
# The warnings for which a model's table has a note of its own.
_NOTED: dict[str, list[type[Warning]]] = {
    "mf2garch": [BoundaryWarning],
    "sv_midas": [ConvergenceWarning, DataWarning],
    "affine": [BoundaryWarning, InstabilityWarning],
    "announcements": [WeakSlopesWarning],
}


def _sample(index: pd.Index, unit: str) -> str:
    return f"{len(index):,} {unit}, {index[0]:%Y-%m-%d} to {index[-1]:%Y-%m-%d}."


def _mf2garch(settings: MF2GarchFit, prices: pd.Series) -> Fit:
    m = settings.m
    windows = m if isinstance(m, int) else range(min(m), max(m) + 1)
    result = MF2GARCH(prices, windows, settings.mean).fit()
    notes = [
        f"Log returns in percent, {_sample(prices.index, 'days')} The first {result.burn_in} start the recursion.",
        f"m = {result.m}; log-likelihood {result.loglikelihood:.3f}; Bollerslev-Wooldridge errors.",
    ]
    if result.at_boundary:
        notes.append(f"On a bound, where these errors do not hold: {', '.join(result.at_boundary)}.")
    return result.coefficients, result.components.iloc[result.burn_in :], notes


def _sv_midas(settings: SvMidasFit, prices: pd.Series, driver: pd.Series | None = None) -> Fit:
    model = SVMIDAS(prices, driver, settings.lags, settings.leverage)
    result = model.fit(settings.draws, settings.burn, settings.seed, settings.most_draws, progress=iter)
    notes = [
        f"Log returns in percent, {_sample(result.returns.index, 'days')}",
        f"{len(result.draws):,} draws; lower and upper bound the 95% interval.",
    ]
    if not result.converged:
        notes.append("THE CHAINS HAVE NOT CONVERGED: raise `draws` before you use these numbers.")
    return result.posterior, result.components, notes


def _projections(settings: ProjectionFit, data: pd.DataFrame) -> Fit:
    outcome = settings.outcome
    shock = settings.shock
    controls = [outcome, shock] if settings.controls is None else settings.controls
    curves: dict[str, pd.DataFrame] = {}
    variants = {"Without leads": False}
    if settings.leads:
        variants["With leads"] = True
    for label, leads in variants.items():
        result = LocalProjection(
            data,
            outcome,
            shock,
            controls,
            settings.lags,
            settings.horizon,
            leads,
            settings.instrument,
            state=settings.state,
            transform=settings.transform,
        ).fit()
        bands = result.bands(settings.level)
        if len(result.terms) > 1:
            curves |= {f"{label}, {term}": bands.loc[term] for term in result.terms}
        else:
            curves[label] = bands
    responses = pd.concat(curves, names=["specification", "horizon"])
    held = f"{settings.lags} lags of {', '.join(controls)}" if controls else "no controls"
    notes = [f"Response of {outcome} to {shock}, with {held}. {result.covariance.title()} errors."]
    return responses, responses, [*notes, f"Bands are pointwise, at {settings.level:.0%}."]


def _affine(settings: AffineFit, yields: pd.DataFrame, surveys: pd.DataFrame | None = None) -> Fit:
    model = AffineTermStructure(
        yields, surveys, settings.factors, settings.survey_error, fill_first_step=settings.fill_first_step
    )
    result = model.fit(seed=settings.seed, progress=iter)
    used = "without surveys"
    if surveys is not None:
        used = f"with surveys in {len(model.surveys.dropna(how='all'))} months"
    notes = [f"Yields in percent, {_sample(result.yields.index, 'months')} {settings.factors} factors, {used}."]
    empty_months = len(result.space.observed) - len(result.yields)
    if empty_months:
        notes.append(f"{empty_months} months between them have no yields; the parameters are monthly all the same.")
    if result.doubts:
        notes.append(f"Doubts about the fit: {', '.join(result.doubts)}.")
    return result.params.to_frame("estimate"), result.decomposition(), notes


def _announcements(
    settings: AnnouncementFit,
    calendar: pd.DataFrame,
    prices: pd.Series | None = None,
    bars: pd.Series | None = None,
    state: pd.DataFrame | None = None,
) -> Fit:
    releases = list(calendar["release"].unique())
    signs = {release: -1 for release in releases if release in settings.bad_if_high}
    groups = {release: group for release, group in settings.groups.items() if release in releases}
    surprises = standardised_surprises(calendar, signs, settings.winsorise_percent)
    if bars is None:
        returns = event_returns(prices, calendar.index, close=settings.close)
        window = "from the last close before each event to the first after it"
    else:
        reach = f"{settings.window}min"
        returns = event_returns(bars, calendar.index, reach, reach)
        window = f"from {settings.window} minutes before each event to {settings.window} after it"
    model = AnnouncementRegression(
        returns, surprises, state, settings.form, groups or None, settings.lags, settings.state_lag
    )
    result = model.fit()
    notes = [f"Log returns in percent, {window}; {_sample(model.event_states.index, 'events')}"]
    notes.append("Surprises are in standard deviations.")
    if signs:
        notes.append(f"Those of {', '.join(signs)} have their sign reversed.")
    notes += [*result._notes(), f"Bands are pointwise, at {settings.level:.0%}."]
    return result.coefficients, pd.concat(result.responses(level=settings.level), names=["news"]), notes


def fit(
    model: str, settings: OwnFit | Mapping[str, Any], data: Mapping[str, pd.DataFrame | pd.Series]
) -> dict[str, pd.DataFrame]:
    fitters: dict[str, Callable[..., Fit]] = {
        "mf2garch": _mf2garch,
        "sv_midas": _sv_midas,
        "projections": _projections,
        "affine": _affine,
        "announcements": _announcements,
    }
    if isinstance(settings, Mapping):
        settings = from_mapping(FIT_TYPES[model], settings)
    with warnings_as_notes() as warned:
        for category in _NOTED.get(model, []):
            warnings.simplefilter("ignore", category)
        estimates, series, notes = fitters[model](settings, **data)
    for values in data.values():
        notes += values.attrs.get("notes", [])
    notes += warned
    if isinstance(series.index, pd.DatetimeIndex):
        series = series.rename_axis("date")
    return {"estimates": estimates, "series": series, "notes": pd.DataFrame({"note": notes})}
