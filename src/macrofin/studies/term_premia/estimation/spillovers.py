"""Daily responses of yields and their parts to US policy surprises."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import pandas as pd

from macrofin.models.projections.model import LocalProjection
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.data.currencies import CURRENCIES, PAPER_STARTS, REGIONS, advanced, emerging
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.data.policy_surprises import PURCHASES_BEGIN, SURPRISES
from macrofin.studies.term_premia.estimation.decomposition import OUTCOMES
from macrofin.studies.term_premia.exhibits.response_layouts import FORWARD_SAMPLES
from macrofin.studies.term_premia.settings import Projections

Frames = Mapping[str, pd.DataFrame]
SAMPLES = ("full", "pre", "post")
KEYS = ["group", "sample", "tenor", "outcome", "surprise"]
Case = tuple[str, str, float, str]


def _cases(family: str) -> list[Case]:
    if family == "us":
        return [
            ("USD", sample, tenor, outcome)
            for sample in SAMPLES
            for tenor in (10.0, 2.0)
            for outcome in list(OUTCOMES)[:3]
        ]
    if family == "regions":
        return [(region, "full", 10.0, outcome) for region in REGIONS for outcome in OUTCOMES]
    if family == "unpublished":
        groups = [("AE", 10.0), *((group, 2.0) for group in ("AE", *REGIONS))]
        return [(group, "full", tenor, outcome) for group, tenor in groups for outcome in OUTCOMES]
    parts = [("EM", sample, tenor, outcome) for sample in SAMPLES for tenor in (10.0, 2.0) for outcome in OUTCOMES]
    return parts + [("EM", "full", tenor, outcome) for outcome in FORWARD_SAMPLES for tenor in (10.0, 2.0)]


def _observed(curves: Curves, outcome: str, code: str) -> pd.DataFrame:
    if outcome == "nominal":
        return curves.balanced("LCNOM", code)
    if outcome == "forward_premium":
        return curves.balanced("RHO", code)
    quoted = curves.unbalanced("RHO", code)
    return quoted.loc[PAPER_STARTS[code] :] if outcome == "forward_premium_paper_months" else quoted


def _yields(frames: Frames, curves: Curves, case: Case) -> pd.DataFrame:
    """Days × countries, in percent."""
    group, _, tenor, outcome = case
    if group == "USD":
        series = (
            curves.get("LCNOM", "USD")[tenor]
            if outcome == "nominal"
            else frames["kim_wright"][outcome].xs(tenor, level="tenor")
        )
        return series.to_frame("USD")
    codes = (
        advanced(curves.codes)
        if group == "AE"
        else [code for code in emerging(curves.codes) if group in ("EM", CURRENCIES[code].region)]
    )
    if outcome == "nominal" or outcome in FORWARD_SAMPLES:
        panels = {code: _observed(curves, outcome, code) for code in codes}
        return pd.DataFrame({code: panel[tenor] for code, panel in panels.items() if tenor in panel})
    return frames["daily"][outcome].xs(tenor, level="tenor").unstack("currency").filter(codes)


@accepts_mappings
def responses_to_easing(
    yields: pd.DataFrame, surprises: pd.DataFrame, fx: pd.DataFrame | None, sample: str, settings: Projections
) -> pd.DataFrame:
    """y_{t+h} − y_{t−1} on the surprises, the day before's change and exchange rate. `yields` has every day of the calendar."""
    days, columns = yields.index, {"y": 100 * yields, "change": 100 * yields.diff()}
    if fx is not None and yields.columns.isin(fx.columns).all():
        columns["fx"] = fx.reindex(days)[yields.columns]
    used = pd.Series({"full": True, "pre": days < PURCHASES_BEGIN, "post": days >= PURCHASES_BEGIN}[sample], days)
    shocks = surprises.reindex(days, fill_value=0.0)
    shocks = shocks.loc[:, (shocks[used & yields.notna().any(axis=1)] != 0).any()]
    data = pd.concat(
        {code: shocks.assign(used=used, **{name: frame[code] for name, frame in columns.items()}) for code in yields}
    )
    controls = [name for name in columns if name == "fx" or (name == "change" and settings.lagged_change)]
    model = LocalProjection(data, "y", list(shocks), controls, 1, settings.horizon, transform="change", sample="used")
    fit = model.fit("hc1") if list(yields) == ["USD"] else model.fit("driscoll-kraay", "rule", small_sample=True)
    bands = fit.bands(0.9) if shocks.shape[1] > 1 else pd.concat({shocks.columns[0]: fit.bands(0.9)})
    easing = {"response": -bands["coef"], "lower90": -bands["upper"], "upper90": -bands["lower"]}
    return bands[["p", "nobs", "bandwidth"]].assign(**easing).rename_axis(["surprise", "horizon"])


@accepts_mappings
def project_family(
    frames: Frames, family: str, settings: Projections, progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    """A group without countries, or a sample without announcements, has no rows."""
    curves, found = Curves(frames["curves"]), {}
    fx = frames["macro"]["CCY"].unstack("currency").dropna(how="all", axis=1) if "macro" in frames else None
    surprises = frames["surprises"][list(SURPRISES)]
    for case in progress(_cases(family)):
        yields, late = _yields(frames, curves, case).reindex(curves.days), surprises.index >= PURCHASES_BEGIN
        dates = surprises.index[{"full": slice(None), "pre": ~late, "post": late}[case[1]]]
        if yields.reindex(dates).notna().any(axis=1).sum() > len(SURPRISES):
            found[case] = responses_to_easing(yields, surprises, fx, case[1], settings)
    return pd.concat(found, names=KEYS[:4]) if found else pd.DataFrame()
