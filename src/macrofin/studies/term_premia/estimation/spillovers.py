"""Daily responses of yields and their parts to US policy surprises."""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrofin.models.projections.model import LocalProjection
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.data.currencies import CURRENCIES, PAPER_STARTS, REGIONS, advanced, emerging
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.data.policy_surprises import PURCHASES_BEGIN, SURPRISES
from macrofin.studies.term_premia.estimation.decomposition import OUTCOMES
from macrofin.studies.term_premia.exhibits.response_layouts import FORWARD_SAMPLES, US_OUTCOMES
from macrofin.studies.term_premia.settings import Projections

Frames = Mapping[str, pd.DataFrame]
SAMPLES = ("full", "pre", "post")
KEYS = ["group", "sample", "tenor", "outcome", "surprise"]
_TENORS = (10.0, 2.0)


class Case(NamedTuple):
    group: str
    sample: str
    tenor: float
    outcome: str


def _grid(
    groups: Iterable[str], samples: Iterable[str], tenors: Iterable[float], outcomes: Iterable[str]
) -> list[Case]:
    return [Case(*values) for values in product(groups, samples, tenors, outcomes)]


def _cases(family: str) -> list[Case]:
    if family == "us":
        return _grid(["USD"], SAMPLES, _TENORS, US_OUTCOMES)
    if family == "regions":
        return _grid(REGIONS, ["full"], [10.0], OUTCOMES)
    if family == "unpublished":
        return _grid(["AE"], ["full"], _TENORS, OUTCOMES) + _grid(REGIONS, ["full"], [2.0], OUTCOMES)
    cases = _grid(["EM"], SAMPLES, _TENORS, OUTCOMES)
    for outcome in FORWARD_SAMPLES:
        cases += _grid(["EM"], ["full"], _TENORS, [outcome])
    return cases


def _in_sample(days: pd.DatetimeIndex, sample: str) -> np.ndarray:
    masks = {"full": np.full(len(days), True), "pre": days < PURCHASES_BEGIN, "post": days >= PURCHASES_BEGIN}
    return masks[sample]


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
    if group == "USD" and outcome == "nominal":
        return curves.get("LCNOM", "USD")[tenor].to_frame("USD")
    if group == "USD":
        return frames["kim_wright"][outcome].xs(tenor, level="tenor").to_frame("USD")
    if group == "AE":
        codes = advanced(curves.codes)
    else:
        codes = [code for code in emerging(curves.codes) if group in ("EM", CURRENCIES[code].region)]
    if outcome == "nominal" or outcome in FORWARD_SAMPLES:
        panels = {code: _observed(curves, outcome, code) for code in codes}
        return pd.DataFrame({code: panel[tenor] for code, panel in panels.items() if tenor in panel})
    return frames["daily"][outcome].xs(tenor, level="tenor").unstack("currency").filter(codes)


def exchange_rates(frames: Frames) -> pd.DataFrame | None:
    """Days × countries, if the data have them."""
    return frames["macro"]["CCY"].unstack("currency").dropna(how="all", axis=1) if "macro" in frames else None


def projection_panel(
    yields: pd.DataFrame, surprises: pd.DataFrame, fx: pd.DataFrame | None, sample: str, lagged_change: bool
) -> tuple[pd.DataFrame, list[str], list[str]]:
    """The data by (country, day), with `y` in basis points and `used`, and the names of its shocks and controls."""
    days = yields.index
    columns = {"y": 100 * yields, "change": 100 * yields.diff()}
    if fx is not None and yields.columns.isin(fx.columns).all():
        columns["fx"] = fx.reindex(days)[yields.columns]
    used = pd.Series(_in_sample(days, sample), days)
    shocks = surprises.reindex(days, fill_value=0.0)
    occurs = (shocks[used & yields.notna().any(axis=1)] != 0).any()
    shocks = shocks.loc[:, occurs]
    by_country = {}
    for code in yields:
        own = {name: frame[code] for name, frame in columns.items()}
        by_country[code] = shocks.assign(used=used, **own)
    data = pd.concat(by_country)
    controls = []
    if lagged_change:
        controls.append("change")
    if "fx" in columns:
        controls.append("fx")
    return data, list(shocks), controls


@accepts_mappings
def responses_to_easing(
    yields: pd.DataFrame, surprises: pd.DataFrame, fx: pd.DataFrame | None, sample: str, settings: Projections
) -> pd.DataFrame:
    """y_{t+h} − y_{t−1} on the surprises, the day before's change and exchange rate. `yields` has every day of the calendar."""
    data, shocks, controls = projection_panel(yields, surprises, fx, sample, settings.lagged_change)
    model = LocalProjection(data, "y", shocks, controls, 1, settings.horizon, transform="change", sample="used")
    fit = model.fit("hc1") if list(yields) == ["USD"] else model.fit("driscoll-kraay", "rule", small_sample=True)
    bands = fit.bands(0.9)
    if len(shocks) == 1:
        (only,) = shocks
        bands = pd.concat({only: bands})
    easing = {"response": -bands["coef"], "lower90": -bands["upper"], "upper90": -bands["lower"]}
    return bands[["p", "nobs", "bandwidth"]].assign(**easing).rename_axis(["surprise", "horizon"])


@accepts_mappings
def project_family(
    frames: Frames, family: str, settings: Projections, progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    """A group without countries, or a sample without announcements, has no rows."""
    curves = Curves(frames["curves"])
    found = {}
    fx = exchange_rates(frames)
    surprises = frames["surprises"][list(SURPRISES)]
    for case in progress(_cases(family)):
        yields = _yields(frames, curves, case).reindex(curves.days)
        dates = surprises.index[_in_sample(surprises.index, case.sample)]
        if yields.reindex(dates).notna().any(axis=1).sum() > len(SURPRISES):
            found[case] = responses_to_easing(yields, surprises, fx, case.sample, settings)
    return pd.concat(found, names=list(Case._fields)) if found else pd.DataFrame()
