"""The tests of the claims. The paper's own numbers were not available."""

from collections.abc import Mapping
from statistics import NormalDist

import pandas as pd

from macrofin.errors import DataError
from macrofin.exhibits.evidence import MISSING, Estimate, Evidence, Finding, with_error
from macrofin.models.projections.model import LocalProjection
from macrofin.provenance import SIMULATED
from macrofin.studies.persistent_shocks.data.shock_series import SHOCKS
from macrofin.studies.persistent_shocks.estimation.cumulated import CumulatedResponses
from macrofin.studies.persistent_shocks.estimation.curves import LEADS, NO_LEADS, WITH, WITHOUT, select
from macrofin.studies.persistent_shocks.estimation.fiscal import tax_projection
from macrofin.studies.persistent_shocks.estimation.persistence import HEADLINE_LAGS
from macrofin.studies.persistent_shocks.settings import Taxes
from macrofin.verdicts import ABOVE, BELOW

SIZE = 0.05
CRITICAL_VALUE = NormalDist().inv_cdf(1 - SIZE / 2)
TOLERANCE = 0.02
QUARTERS = 8
OUTCOMES = {"y": "Output", "g": "Spending"}
REJECTIONS = f"Shocks that reject, of {len(SHOCKS)}"
WORST_GAP = "Largest gap over horizons"
DIFFERENCE = "With leads less without, per unit of news"
CUMULATED = "Cumulated response, per unit of news"
GAP_IN_ERRORS = "Largest gap, in standard errors"


def _rejections(label: str, test: str, tests: pd.DataFrame, origins: Mapping[str, str]) -> Finding:
    lacking = [name for name in SHOCKS if origins.get(name, SIMULATED) == SIMULATED]
    if lacking:
        note = f"{len(lacking)} of the {len(SHOCKS)} shocks are missing or simulated."
        return Finding(label, REJECTIONS, MISSING, MISSING, SHOCKS, note=note)
    rows = tests.xs((HEADLINE_LAGS, test), level=["lags", "test"])
    rejecting = [SHOCKS[name].measures for name in rows.index[rows["p"] < SIZE]]
    sample = f"{len(rows)} shocks within {rows['first'].min():.0f} to {rows['last'].max():.0f}"
    note = f"Rejects for: {'; '.join(rejecting)}." if rejecting else ""
    return Finding(label, REJECTIONS, Estimate(len(rejecting)), MISSING, SHOCKS, sample, note)


def add_serial_correlation(evidence: Evidence, tests: pd.DataFrame, origins: Mapping[str, str]) -> None:
    evidence.comparison("P1", _rejections("Ljung-Box rejections", "ljung_box", tests, origins), ABOVE, len(SHOCKS) / 2)
    evidence.beside("P1", _rejections("Robust test's rejections", "robust", tests, origins))


def add_simulation(evidence: Evidence, curves: pd.DataFrame, length: int) -> None:
    def worst_gap(label: str, method: str, truth: str) -> Finding:
        gaps = (select(curves, "y", method)["coef"] - select(curves, "y", truth)["coef"]).abs()
        sample = f"{length:,} simulated periods, horizons 0 to {gaps.index.max()}"
        note = f"Against the closed form {truth.removeprefix('true, ')}. Largest at horizon {gaps.idxmax()}."
        return Finding(label, WORST_GAP, Estimate(gaps.max(skipna=False)), MISSING, (), sample, note, design=True)

    evidence.comparison("P2", worst_gap("Error of projection with leads", LEADS, WITHOUT), BELOW, TOLERANCE)
    evidence.comparison("P2", worst_gap("Error of plain projection", NO_LEADS, WITH), BELOW, TOLERANCE)
    evidence.comparison("P2", worst_gap("Error of distributed lag", "distributed lag", WITHOUT), BELOW, TOLERANCE)


def add_military_news(evidence: Evidence, data: pd.DataFrame, lags: int) -> None:
    """`data` has the `spending_variables`; the regressions are those of Figure 3."""
    inputs = ("spending",)
    for outcome, name in OUTCOMES.items():
        label = f"{name}, effect of leads"
        try:
            sums = CumulatedResponses(LocalProjection(data, outcome, "x", ["x", "y", "g"], lags, QUARTERS - 1))
        except DataError as error:
            evidence.estimate("P3", Finding(label, DIFFERENCE, MISSING, MISSING, inputs, note=str(error)), BELOW)
            continue
        dates = data.dropna(subset=["x", "y", "g"]).index
        sample = f"{dates[0]} to {dates[-1]}, {sums.nobs} quarters in the regressions"
        plain = with_error(*sums.total(leads=False, bandwidth=QUARTERS))
        with_leads = with_error(*sums.total(leads=True, bandwidth=QUARTERS))
        # No lags, as in `test_leads`: if the shock cannot be predicted, the scores' difference is uncorrelated.
        difference = with_error(*sums.difference(bandwidth=0))
        note = f"{with_leads.value:.2f} with leads, {plain.value:.2f} without."
        evidence.estimate("P3", Finding(label, DIFFERENCE, difference, MISSING, inputs, sample, note), BELOW)
        with_lags = with_error(*sums.difference(bandwidth=QUARTERS))
        note = f"The same difference, with {QUARTERS} Newey-West lags in its error."
        evidence.beside(
            "P3", Finding(f"{name}, Newey-West error", DIFFERENCE, with_lags, MISSING, inputs, sample, note)
        )
        evidence.beside("P3", Finding(f"{name} without leads", CUMULATED, plain, MISSING, inputs, sample))
        evidence.beside("P3", Finding(f"{name} with leads", CUMULATED, with_leads, MISSING, inputs, sample))


def _gap_in_errors(label: str, curves: pd.DataFrame, variable: str, source: str) -> Finding:
    plain = select(curves, variable, NO_LEADS)
    gaps = (select(curves, variable, LEADS)["coef"] - plain["coef"]).abs() / plain["se"]
    sample = f"{plain['nobs'].max():.0f} quarters, horizons 0 to {gaps.index.max()}"
    note = f"In standard errors of the response without leads. Largest at horizon {gaps.idxmax()}."
    return Finding(label, GAP_IN_ERRORS, Estimate(gaps.max(skipna=False)), MISSING, (source,), sample, note)


def add_taxes(
    evidence: Evidence, data: pd.DataFrame | None, curves: Mapping[str, pd.DataFrame], settings: Taxes
) -> None:
    """`data` has the `tax_variables`, if the data set has them; `curves` has the responses by input."""
    label = "Taxes, effect of leads"
    if data is None:
        absent = Finding(
            label, GAP_IN_ERRORS, MISSING, MISSING, ("taxes",), note="This data set lacks the tax changes."
        )
        evidence.comparison("P4", absent, BELOW, CRITICAL_VALUE)
        return
    gap = _gap_in_errors(label, curves["taxes"], "level", "taxes")
    evidence.comparison("P4", gap, BELOW, CRITICAL_VALUE)
    # The band of one response is no test of a difference. These two show how much the rule can tell.
    evidence.beside("P4", _gap_in_errors("The same for military news", curves["spending"], "y", "spending"))
    p_value = tax_projection(data, settings, leads=True).fit().test_leads().joint["p"].item()
    note = "The joint test that the responses with and without leads are equal at all horizons."
    test = Finding("Taxes, test of no difference", "p-value", Estimate(p_value), MISSING, ("taxes",), gap.sample, note)
    evidence.beside("P4", test)
