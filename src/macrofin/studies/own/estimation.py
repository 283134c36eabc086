"""One fit on a user's data. Each gives its `estimates`, the `series` to keep and the `notes` for its exhibits."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from macrofin.models.affine.model import AffineTermStructure
from macrofin.models.mf2garch.model import MF2GARCH
from macrofin.models.projections.model import LocalProjection
from macrofin.models.sv.model import SVMIDAS
from macrofin.settings.mappings import from_mapping
from macrofin.studies.logged_notes import logged_warnings
from macrofin.studies.own.settings import FIT_TYPES, AffineFit, MF2GarchFit, OwnFit, ProjectionFit, SvMidasFit

Fit = tuple[pd.DataFrame, pd.DataFrame, list[str]]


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
    result = model.fit(settings.draws, settings.burn, settings.seed, settings.most_draws)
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


def _affine(settings: AffineFit, yields: pd.DataFrame) -> Fit:
    result = AffineTermStructure(yields, factors=settings.factors).fit(seed=settings.seed)
    notes = [
        f"Yields in percent, {_sample(result.yields.index, 'months')} {settings.factors} factors, without surveys."
    ]
    empty_months = len(result.space.observed) - len(result.yields)
    if empty_months:
        notes.append(f"{empty_months} months between them have no yields; the parameters are monthly all the same.")
    if result.doubts:
        notes.append(f"Doubts about the fit: {', '.join(result.doubts)}.")
    return result.params.to_frame("estimate"), result.decomposition(), notes


def fit(
    model: str, settings: OwnFit | Mapping[str, Any], data: Mapping[str, pd.DataFrame | pd.Series]
) -> dict[str, pd.DataFrame]:
    fitters: dict[str, Callable[..., Fit]] = {
        "mf2garch": _mf2garch,
        "sv_midas": _sv_midas,
        "projections": _projections,
        "affine": _affine,
    }
    if isinstance(settings, Mapping):
        settings = from_mapping(FIT_TYPES[model], settings)
    with logged_warnings() as warnings:
        estimates, series, notes = fitters[model](settings, **data)
    for values in data.values():
        notes += values.attrs.get("notes", [])
    notes += warnings
    if isinstance(series.index, pd.DatetimeIndex):
        series = series.rename_axis("date")
    return {"estimates": estimates, "series": series, "notes": pd.DataFrame({"note": notes})}
