"""Claims T2 to T4: the mean response to a US easing over days 15 to 45."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from macrofin.errors import DataError
from macrofin.exhibits.evidence import MISSING, Estimate, Evidence, Finding
from macrofin.models.projections.model import LocalProjection
from macrofin.studies.term_premia.data.inputs import input_groups
from macrofin.studies.term_premia.data.policy_surprises import SURPRISES
from macrofin.studies.term_premia.estimation.spillovers import projection_panel
from macrofin.verdicts import ABOVE, BELOW

BAND_LEVEL = 0.9
FIRST_DAY = 15
LAST_DAY = 45
DAYS = LAST_DAY - FIRST_DAY + 1


class ResponseTest(NamedTuple):
    """`paper_mean` and `paper_days` are read from the vector coordinates of the paper's `figure`, for days 15 to 45."""

    label: str
    surprise: str
    sample: str
    figure: str
    paper_mean: float
    paper_days: int  # on which its 90% band lies on the expected side of zero


class ResponseClaim(NamedTuple):
    outcome: str
    tenor: float
    expected: str
    measure: str
    tests: tuple[ResponseTest, ...]


RESPONSE_CLAIMS = {
    "T2": ResponseClaim(
        "expected_short_rate",
        2.0,
        BELOW,
        "2-year expected rate, bp per bp of easing",
        (
            ResponseTest("Target", "target", "full", "Figure 2b", -0.597, 10),
            ResponseTest("Guidance, before Oct 2008", "forward_guidance", "pre", "Figure 3b", -0.473, 6),
            ResponseTest("Asset purchases", "asset_purchase", "full", "Figure 5b", -0.510, 12),
        ),
    ),
    "T3": ResponseClaim(
        "term_premium",
        10.0,
        BELOW,
        "10-year premium, bp per bp of easing",
        (
            ResponseTest("Guidance, from Oct 2008", "forward_guidance", "post", "Figure 4a", -0.383, 15),
            ResponseTest("Asset purchases", "asset_purchase", "full", "Figure 5a", -0.640, 2),
        ),
    ),
    "T4": ResponseClaim(
        "credit_risk",
        10.0,
        ABOVE,
        "10-year credit risk, bp per bp of easing",
        (
            ResponseTest("Target", "target", "full", "Figure 2a", 0.395, 15),
            ResponseTest("Guidance, from Oct 2008", "forward_guidance", "post", "Figure 4a", 0.527, 28),
        ),
    ),
}


@dataclass(frozen=True)
class Design:
    """What the regressions take besides the parts of yields. `days` is the whole calendar."""

    days: pd.DatetimeIndex
    surprises: pd.DataFrame
    fx: pd.DataFrame | None
    lagged_change: bool


def model_inputs(origins: Mapping[str, str]) -> list[str]:
    """Those behind the decomposition, which does without surveys if it must."""
    groups = input_groups(origins)
    return [*groups["curves"], *(name for name in groups["surveys"] if name in origins)]


def response_inputs(origins: Mapping[str, str]) -> list[str]:
    exchange_rates = ["macro"] if "macro" in origins else []
    return [*model_inputs(origins), "surprises", *exchange_rates]


def mean_change(yields: pd.DataFrame) -> pd.DataFrame:
    """The mean of y_{t+h} − y_{t−1} over the days of the window that have a quote, if most do."""
    means = yields.rolling(DAYS, min_periods=DAYS // 2 + 1).mean()
    return means.shift(-LAST_DAY) - yields.shift(1)


def mean_response(yields: pd.DataFrame, design: Design, surprise: str, sample: str) -> tuple[Estimate, str]:
    """To an easing of one basis point, and the sample in words. `yields` is days × countries, in percent."""
    if yields.columns.empty:
        raise DataError("No emerging market is left.")
    yields = yields.reindex(design.days)
    surprises = design.surprises[list(SURPRISES)]
    data, shocks, controls = projection_panel(yields, surprises, design.fx, sample, design.lagged_change)
    if surprise not in shocks:
        raise DataError("The sample has no surprise of this kind.")
    data["mean_change"] = 100 * mean_change(yields).unstack()
    model = LocalProjection(data, "mean_change", shocks, controls, lags=1, horizon=0, sample="used")
    bands = model.fit("driscoll-kraay", "rule", small_sample=True).bands(BAND_LEVEL)
    row = bands.iloc[shocks.index(surprise)]
    easing = Estimate(-row["coef"], -row["upper"], -row["lower"])  # a positive surprise is a tightening
    used = data.index[data["used"] & data["mean_change"].notna()]
    countries = used.get_level_values(0).nunique()
    days = used.get_level_values("date")
    return easing, f"{days.min():%Y-%m} to {days.max():%Y-%m}, {countries} countries, {row['nobs']:,.0f} country-days"


def _paper_note(test: ResponseTest) -> str:
    return (
        f"The paper gives no interval for the mean. Its band in {test.figure} "
        f"is on the expected side of zero on {test.paper_days} of these {DAYS} days."
    )


def add_response_tests(
    evidence: Evidence,
    claims: Iterable[str],
    daily: pd.DataFrame | None,
    design: Design,
    inputs: Iterable[str],
    note: str | None = None,
) -> None:
    """`daily` has the emerging markets' parts by (currency, date, tenor). If it is None, `note` says why."""
    for name in claims:
        claim = RESPONSE_CLAIMS[name]
        for test in claim.tests:
            ours = MISSING
            sample = ""
            remark = _paper_note(test) if note is None else note
            if daily is not None:
                at_tenor = daily.loc[daily.index.get_level_values("tenor") == claim.tenor, claim.outcome]
                yields = at_tenor.droplevel("tenor").unstack("currency")
                try:
                    ours, sample = mean_response(yields, design, test.surprise, test.sample)
                except DataError as error:
                    remark = str(error)
            finding = Finding(test.label, claim.measure, ours, Estimate(test.paper_mean), inputs, sample, remark)
            evidence.estimate(name, finding, claim.expected)
