"""Claims T2 and T3 under every combination of choices."""

import logging
import warnings
from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from macrofin.errors import BoundaryWarning, ConvergenceError, DataError, InstabilityWarning
from macrofin.exhibits.evidence import Evidence
from macrofin.models.affine.model import AffineTermStructure
from macrofin.models.affine.pricing import INTERCEPT, SLOPES
from macrofin.models.affine.tenors import as_months
from macrofin.studies.term_premia.data.currencies import CURRENCIES, REGIONS, emerging
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import emerging_model
from macrofin.studies.term_premia.estimation.package_search import Dynamics, prepared_search
from macrofin.studies.term_premia.estimation.spillovers import Frames, exchange_rates
from macrofin.studies.term_premia.evidence.responses import BAND_LEVEL, Design, add_response_tests, response_inputs
from macrofin.studies.term_premia.settings import TermPremiaSettings

log = logging.getLogger(__name__)

CURVE_CLAIMS = ("T2", "T3")
METHODS = {"likelihood": "maximum likelihood", "search": "package's search"}
_LAGGED_CHANGE = {True: "with", False: "without"}
_LEFT_OUT = {"": "none"} | REGIONS
_TENORS = (2.0, 10.0)


def searched_parts(model: AffineTermStructure, vector: np.ndarray, daily: pd.DataFrame, seed: int) -> pd.DataFrame:
    """By (date, tenor), at a point of the package's search. The state is carried to days as in `AffineResult.decompose`."""
    search, _ = prepared_search(model, seed)
    month_ends = model.yields.assign(one=1.0)
    slopes, *_ = np.linalg.lstsq(month_ends.to_numpy(), search.states(vector))
    states = daily.assign(one=1.0)[month_ends.columns].to_numpy() @ slopes
    dynamics = Dynamics.at(vector)
    months = as_months(_TENORS)
    expected = dynamics.expected(months)
    parts = {}
    for name, loadings in (("expected_short_rate", expected), ("term_premium", dynamics.fitted(months) - expected)):
        values = 100 * (loadings[:, INTERCEPT] + states @ loadings[:, SLOPES].T)
        parts[name] = pd.DataFrame(values, daily.index, pd.Index(_TENORS, name="tenor")).stack(future_stack=True)
    return pd.DataFrame(parts)


def _country_parts(
    frames: Frames, curves: Curves, code: str, method: str, survey_error: float | None, seed: int
) -> pd.DataFrame:
    if "daily" in frames:
        if code not in frames["daily"].index:
            raise ConvergenceError("The run has no fit for it.")
        return frames["daily"].loc[code]
    model = emerging_model(curves, frames["surveys"], code, survey_error)
    daily = curves.balanced("LCSYNT", code)
    if method == "search":
        if code not in frames["ends"].index:
            raise ConvergenceError("The package's search could not start.")
        (vector,) = frames["ends"].loc[code, "vector"]
        return searched_parts(model, np.array(vector), daily, seed)
    with warnings.catch_warnings():  # doubtful fits stay in, as in the study's other results
        warnings.simplefilter("ignore", BoundaryWarning)
        warnings.simplefilter("ignore", InstabilityWarning)
        return model.fit(seed=seed, progress=iter).decompose(daily, _TENORS)


def _fit_note(failed: list[str], ends: pd.DataFrame | None) -> str:
    notes = []
    if failed:
        notes.append(f"The fit failed, so left out: {', '.join(failed)}.")
    if ends is not None and len(ends) and not ends["converged"].all():
        unfinished = ends[~ends["converged"]].index.unique("currency")
        notes.append(f"The search used up its rounds for {', '.join(unfinished)}.")
    return " ".join(notes)


def specification_evidence(
    frames: Frames, method: str, error: str, settings: TermPremiaSettings, origins: Mapping[str, str]
) -> pd.DataFrame:
    """For one of `METHODS` and a survey error that is "fixed" or "estimated", under all the other choices.

    `frames` has the search's `ends` for that method, and the `daily` parts if the run has already made this fit.
    """
    curves = Curves(frames["curves"])
    fixed_error = settings.survey_error or AffineTermStructure.USUAL_SURVEY_ERROR
    survey_error = fixed_error if error == "fixed" else None
    parts = {}
    failed = []
    for code in emerging(curves.codes):
        try:
            parts[code] = _country_parts(frames, curves, code, method, survey_error, settings.seed)
        except (ConvergenceError, DataError) as problem:
            log.warning("%s is left out. %s", code, problem)
            failed.append(code)
    note = _fit_note(failed, frames.get("ends"))
    fx = exchange_rates(frames)
    inputs = response_inputs(origins)
    found = []
    for lagged_change, region in product(_LAGGED_CHANGE, _LEFT_OUT):
        choices = {
            "Fit": METHODS[method],
            "Survey error": error,
            "Lagged change": _LAGGED_CHANGE[lagged_change],
            "Left out": _LEFT_OUT[region],
        }
        evidence = Evidence(BAND_LEVEL, choices)
        design = Design(curves.days, frames["surprises"], fx, lagged_change)
        kept = {code: own for code, own in parts.items() if CURRENCIES[code].region != region}
        if kept:
            add_response_tests(evidence, CURVE_CLAIMS, pd.concat(kept, names=["currency"]), design, inputs, note)
        else:
            add_response_tests(evidence, CURVE_CLAIMS, None, design, inputs, "No emerging market is left.")
        found.append(evidence.frame())
    return pd.concat(found, ignore_index=True)
