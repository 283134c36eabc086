"""The tests of all five claims, under the run's settings."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from macrofin.exhibits.evidence import MISSING, Estimate, Evidence, Finding, Published, with_error
from macrofin.models.regression.least_squares import bartlett, rule_of_thumb_lags
from macrofin.provenance import SIMULATED
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging
from macrofin.studies.term_premia.data.inputs import input_groups
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import OUTCOMES
from macrofin.studies.term_premia.estimation.regressions import FULL_SAMPLE
from macrofin.studies.term_premia.estimation.spillovers import Frames, exchange_rates
from macrofin.studies.term_premia.evidence.responses import (
    BAND_LEVEL,
    RESPONSE_CLAIMS,
    Design,
    add_response_tests,
    model_inputs,
    response_inputs,
)
from macrofin.verdicts import ABOVE

LEVEL = 0.95  # of the tests that are not read from 90% bands
PAPER_CREDIT_RISK = 0.826  # the mean of the 2,818 points of Figure B.4, from its vector coordinates
_PARTS = ["expected_short_rate", "term_premium", "credit_risk"]
_US_PREMIUM = "U.S. Term Premium"
# test -> the published table, its column, and its months
_DRIVER_TESTS = {
    "10-year premium, to Aug 2008": ("Table 4", "Term Premium", "Month-ends to 2008-08"),
    "10-year premium, full sample": (FULL_SAMPLE, "Term Premium", "All month-ends"),
    "2-year expected rate": ("Table 5", "E. Short Rate", "All month-ends"),
}
_UNPUBLISHED = "The paper's number is from the author's working table of October 2021; the paper does not print it."


def _why_untested(inputs: Iterable[str], origins: Mapping[str, str]) -> str:
    """Empty if the inputs can test a claim."""
    lacking = [name for name in inputs if name not in origins]
    if lacking:
        return f"The run lacks these inputs: {', '.join(dict.fromkeys(lacking))}."
    if any(origins[name] == SIMULATED for name in inputs):
        return "It rests on simulated data."
    return ""


def _emerging_rows(parts: pd.DataFrame) -> pd.DataFrame:
    return parts[parts.index.get_level_values("currency").isin(emerging(CURRENCIES))]


def pooled_mean(values: pd.Series) -> Estimate:
    """Of a panel with the level `date`, with the Driscoll-Kraay interval of a regression on a constant."""
    mean = values.mean()
    influence = (values - mean).groupby("date").sum().to_numpy() / len(values)
    periods = len(influence)
    variance = bartlett(influence[:, None], rule_of_thumb_lags(periods)).item() * periods / (periods - 1)
    reach = stdtrit(periods - 1, (1 + LEVEL) / 2) * np.sqrt(variance)
    return Estimate(mean, mean - reach, mean + reach)


def _add_credit_risk(evidence: Evidence, frames: Frames, published: Published, origins: Mapping[str, str]) -> None:
    inputs = model_inputs(origins)
    parts = _emerging_rows(frames["monthly"].xs(10.0, level="tenor"))
    credit = parts["credit_risk_unfloored"].dropna()
    dates = credit.index.get_level_values("date")
    problem = _why_untested(inputs, origins)
    if not problem and dates.nunique() < 2:
        problem = "No emerging market has a decomposition of its 10-year yield."
    ours = MISSING
    shares = pd.Series(np.nan, _PARTS)
    sample = ""
    if not problem:
        ours = pooled_mean(credit)
        means = parts[_PARTS].mean()
        shares = 100 * means / means.sum()
        countries = len(credit.index.unique("currency"))
        sample = f"{dates.min():%Y-%m} to {dates.max():%Y-%m}, {countries} countries, {len(credit):,} country-months"
    note = problem or "The paper's number is the mean of the lines in its Figure B.4, for which it gives no interval."
    paper = Estimate(PAPER_CREDIT_RISK)
    measure = "10-year credit risk, percentage points"
    evidence.estimate("T1", Finding("Mean credit risk", measure, ours, paper, inputs, sample, note), ABOVE)
    for part in _PARTS:
        words = OUTCOMES[part].lower()
        paper = Estimate(published("Text", "Share of the 10-year yield", words, "percent"))
        note = problem or "The shares take credit risk after the floor, as the paper's do."
        share = Estimate(shares[part])
        measure = "Share of the 10-year yield, %"
        evidence.beside("T1", Finding(f"Share: {words}", measure, share, paper, inputs, sample, note))


def _add_drivers(evidence: Evidence, frames: Frames, published: Published, origins: Mapping[str, str]) -> None:
    groups = input_groups(origins)
    inputs = [*model_inputs(origins), *groups["macro"], *groups["kim_wright"], *groups["world"]]
    problem = _why_untested(inputs, origins)
    for test, (exhibit, column, months) in _DRIVER_TESTS.items():
        slope = published(exhibit, _US_PREMIUM, column, "coef")
        error = published(exhibit, _US_PREMIUM, column, "se")
        paper = with_error(slope, error, LEVEL)
        ours = MISSING
        sample = ""
        if not problem:
            rows = frames["regressions"].query("exhibit == @exhibit and column == @column")
            found = rows.set_index(["row", "statistic"])["value"]
            ours = with_error(found[_US_PREMIUM, "coef"], found[_US_PREMIUM, "se"], LEVEL)
            sample = f"{months}, {found['model', 'n_groups']:.0f} countries, {found['model', 'n']:,.0f} country-months"
        note = problem or (_UNPUBLISHED if exhibit == FULL_SAMPLE else "")
        measure = "Slope on the US premium, bp per bp"
        evidence.estimate("T5", Finding(test, measure, ours, paper, inputs, sample, note), ABOVE)


def claim_evidence(frames: Frames, published: Published, origins: Mapping[str, str], lagged_change: bool) -> Evidence:
    evidence = Evidence(LEVEL)
    _add_credit_risk(evidence, frames, published, origins)
    _add_drivers(evidence, frames, published, origins)
    evidence.level = BAND_LEVEL
    inputs = response_inputs(origins)
    design = Design(Curves(frames["curves"]).days, frames["surprises"], exchange_rates(frames), lagged_change)
    problem = _why_untested(inputs, origins)
    if problem:
        add_response_tests(evidence, RESPONSE_CLAIMS, None, design, inputs, problem)
    else:
        add_response_tests(evidence, RESPONSE_CLAIMS, _emerging_rows(frames["daily"]), design, inputs)
    return evidence
