"""One country's affine model and the three parts of its yields."""

import logging
import warnings

import numpy as np
import pandas as pd

from macrofin.errors import BoundaryWarning, ConvergenceError, DataError, InstabilityWarning
from macrofin.models.affine.model import AffineTermStructure
from macrofin.models.affine.result import PARTS, AffineResult
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.data.currencies import CURRENCIES
from macrofin.studies.term_premia.data.panels import REJECTED, REPORTED, TENORS, Curves
from macrofin.studies.term_premia.settings import TermPremiaSettings

log = logging.getLogger(__name__)

OUTCOMES = {
    "nominal": "Nominal yield",
    "expected_short_rate": "Expected short rate",
    "term_premium": "Term premium",
    "credit_risk": "Credit risk",
}
_COLUMNS = ["nominal", "observed", *PARTS, "credit_risk", "credit_risk_unfloored"]
_ERRORS = ["credit_risk_se", "expected_short_rate_se", "term_premium_se"]  # credit risk has the fitted yield's error
WITH_SURVEYS = "surveys"
YIELDS_ONLY = "yields only"
FIRST_STEP = "first step"
FAILED = "FAILED"


def _with_observed(parts: pd.DataFrame, curves: Curves, code: str) -> pd.DataFrame:
    """Credit risk is the nominal yield less the fitted synthetic one; in an advanced economy, the CIP deviation."""

    def stacked(curve: str) -> pd.Series:
        return curves.balanced(curve, code).rename_axis(columns="tenor").stack(future_stack=True).reindex(parts.index)

    is_emerging = bool(CURRENCIES[code].region)
    parts = parts.assign(nominal=stacked("LCNOM"), observed=stacked("LCSYNT" if is_emerging else "LCNOM"))
    credit = parts["nominal"] - parts["fitted"] if is_emerging else stacked("CIPDEV")
    return parts.assign(credit_risk=credit.clip(lower=0), credit_risk_unfloored=credit)[_COLUMNS]


def emerging_model(curves: Curves, surveys: pd.DataFrame, code: str, survey_error: float | None) -> AffineTermStructure:
    """On the month-ends of the synthetic curve, with the surveys that fall in them, if any."""
    yields = curves.monthly(curves.balanced("LCSYNT", code))
    spans = pd.Index([(0, 5), (5, 10)], tupleize_cols=False)
    own = surveys.xs(code)[["s_5", "s_10"]].set_axis(spans, axis=1).reindex(yields.index).dropna(how="all")
    # The paper's package takes the month-ends that remain as successive months.
    return AffineTermStructure(yields, None if own.empty else own, survey_error=survey_error, consecutive=True)


def _fit(
    curves: Curves, surveys: pd.DataFrame, code: str, settings: TermPremiaSettings
) -> tuple[AffineResult, dict[str, object]]:
    seed = settings.seed
    if not CURRENCIES[code].region:
        yields = curves.monthly(curves.balanced("LCNOM", code))
        return AffineTermStructure(yields, consecutive=True).fit("jsz", seed), {"method": FIRST_STEP}
    model = emerging_model(curves, surveys, code, settings.survey_error)
    fit = model.fit(seed=seed, progress=iter)
    if model.surveys.empty:
        return fit, {"method": YIELDS_ONLY}
    facts = {"method": WITH_SURVEYS, "surveys": len(model.surveys.dropna(how="all"))}
    try:  # the paper's text also reports the survey error when it is estimated
        free = (
            fit
            if model.survey_error is None
            else emerging_model(curves, surveys, code, None).fit(seed=seed, progress=iter)
        )
        facts["free_survey_error"] = free.params["survey_error"]
    except ConvergenceError:
        log.info("The fit with a free survey error did not converge")
    return fit, facts


@accepts_mappings
def decompose_country(
    curves: Curves, surveys: pd.DataFrame, code: str, settings: TermPremiaSettings
) -> dict[str, pd.DataFrame]:
    """`monthly` and `daily` parts by (currency, date, tenor), and `facts`. A fit that fails leaves no parts, and its reason."""
    is_emerging = bool(CURRENCIES[code].region)
    daily = curves.balanced("LCSYNT" if is_emerging else "LCNOM", code)
    yields = curves.monthly(daily)
    facts: dict[str, object] = {
        "rmse": np.nan,
        "loglikelihood": np.nan,
        "persistence": np.nan,
        "state_error": np.nan,
        "free_survey_error": np.nan,
        "months": len(yields),
        "first": yields.index.min(),
        "last": yields.index.max(),
        "surveys": 0,
        "doubts": "",
        "rejected": " and ".join(f"{tenor:g}Y" for tenor in curves.get(REJECTED, code)),
    }
    try:
        with warnings.catch_warnings():  # the tables report these as doubts
            warnings.simplefilter("ignore", BoundaryWarning)
            warnings.simplefilter("ignore", InstabilityWarning)
            fit, more = _fit(curves, surveys, code, settings)
    except (ConvergenceError, DataError) as error:
        log.warning("%s is left out of all that needs its decomposition. %s", code, error)
        facts |= {"method": FAILED, "problem": str(error)}
        return {"monthly": pd.DataFrame(), "daily": pd.DataFrame(), "facts": pd.DataFrame([facts], [code])}
    monthly = _with_observed(fit.decomposition(TENORS), curves, code)
    monthly[_ERRORS] = fit.decomposition_errors(TENORS).to_numpy() if is_emerging else np.nan
    facts |= more | {
        "rmse": fit.rmse,
        "loglikelihood": fit.loglikelihood,
        "persistence": fit.params["persistence"],
        "problem": "",
        "doubts": ", ".join(fit.doubts),
    }
    facts["state_error"] = fit.state_errors(TENORS).mean().max()
    daily_parts = _with_observed(fit.decompose(daily, REPORTED, constant=is_emerging), curves, code)
    return {
        "monthly": pd.concat({code: monthly}, names=["currency"]),
        "daily": pd.concat({code: daily_parts}, names=["currency"]),
        "facts": pd.DataFrame([facts], [code]),
    }
