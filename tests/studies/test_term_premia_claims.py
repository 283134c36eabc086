"""The estimates behind the term premia study's claims."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats

from macrofin.exhibits.evidence import Evidence
from macrofin.studies.term_premia.evidence.claim_tests import pooled_mean
from macrofin.studies.term_premia.evidence.responses import Design, add_response_tests, mean_change, mean_response

DAYS = pd.bdate_range("2006-01-02", periods=1500, name="date")
CODES = ["BRL", "HUF", "MXN"]


@pytest.fixture(scope="module")
def world():
    """Random walks that move for good by 0.6 of a target surprise, 20 days later, and by −0.3 of guidance at once."""
    random = np.random.default_rng(7)
    surprises = pd.DataFrame(
        random.normal(0, 10, (20, 3)), DAYS[::75], ["target", "forward_guidance", "asset_purchase"]
    )
    surprises -= surprises.mean()  # in so few draws, a mean would act as a drift
    surprises.loc[:"2008-09", "asset_purchase"] = 0.0
    daily = surprises.reindex(DAYS, fill_value=0.0)
    common = 0.6 * daily["target"].shift(20, fill_value=0.0) - 0.3 * daily["forward_guidance"]
    changes = common.to_numpy()[:, None] + random.normal(0, 0.2, (len(DAYS), len(CODES)))
    yields = pd.DataFrame(changes.cumsum(axis=0) / 100, DAYS, pd.Index(CODES, name="currency"))
    return yields, surprises


def test_the_mean_response_is_that_to_an_easing_over_days_15_to_45(world):
    yields, surprises = world
    design = Design(DAYS, surprises, None, lagged_change=True)
    target, _ = mean_response(yields, design, "target", "full")
    guidance, _ = mean_response(yields, design, "forward_guidance", "full")
    assert target.value == pytest.approx(-0.6 * 26 / 31, abs=0.06)
    assert guidance.value == pytest.approx(0.3, abs=0.06)


@pytest.mark.parametrize("lagged_change", [True, False])
def test_the_mean_response_and_its_interval_against_statsmodels(world, lagged_change):
    yields, surprises = world
    by_country = {}
    for code in CODES:
        y = 100 * yields[code]
        ahead = sum(y.shift(-day) for day in range(15, 46)) / 31
        own = surprises.reindex(DAYS, fill_value=0.0).assign(y=ahead - y.shift(1), time=np.arange(len(DAYS)))
        by_country[code] = own.assign(change=y.diff().shift(1)).loc["2008-10":].dropna()
    data = pd.concat(by_country)
    slopes = [*surprises, "change"] if lagged_change else list(surprises)
    within = data - data.groupby(level=0).transform("mean")
    periods = data["time"].nunique()
    options = {"time": (data["time"] - data["time"].min()).to_numpy(), "maxlags": 6, "use_correction": False}
    fit = sm.OLS(within["y"], within[slopes]).fit(cov_type="hac-groupsum", cov_kwds=options)
    factor = periods / (periods - 1) * (len(data) - 1) / (len(data) - len(slopes) - 1)
    reach = stats.t.ppf(0.95, periods - 1) * fit.bse["asset_purchase"] * np.sqrt(factor)
    expected = -fit.params["asset_purchase"]

    found, sample = mean_response(yields, Design(DAYS, surprises, None, lagged_change), "asset_purchase", "post")
    assert_allclose([found.value, found.low, found.high], [expected, expected - reach, expected + reach], rtol=1e-8)
    assert sample.startswith("2008-10") and f"3 countries, {len(data):,} country-days" in sample


def test_a_window_needs_quotes_on_most_of_its_days():
    yields = pd.DataFrame({"most": np.arange(60.0), "few": np.arange(60.0)})
    yields.loc[16:30, "most"] = np.nan
    yields.loc[16:31, "few"] = np.nan
    found = mean_change(yields).loc[1]
    assert found["most"] == pytest.approx(np.mean(range(31, 47)))
    assert np.isnan(found["few"])


def test_a_response_that_cannot_be_estimated_stays_with_its_reason(world):
    yields, surprises = world
    parts = pd.concat({2.0: yields.loc["2009":].unstack()}, names=["tenor"]).to_frame("expected_short_rate")
    parts = parts.reorder_levels(["currency", "date", "tenor"])
    evidence = Evidence(0.9)
    add_response_tests(evidence, ["T2"], parts, Design(DAYS, surprises, None, lagged_change=True), ["cip"])
    found = evidence.frame()
    assert found["value"].isna().tolist() == [False, True, False]
    assert found.at[1, "note"] == "The sample has no surprise of this kind."


def test_the_pooled_mean_against_statsmodels(world):
    yields, _ = world
    values = yields.iloc[:200].unstack().iloc[40:]
    time = DAYS.get_indexer(values.index.get_level_values("date"))
    options = {"time": time, "maxlags": 4, "use_correction": False}
    fit = sm.OLS(values.to_numpy(), np.ones(len(values))).fit(cov_type="hac-groupsum", cov_kwds=options)
    reach = stats.t.ppf(0.975, 199) * fit.bse[0] * np.sqrt(200 / 199)
    found = pooled_mean(values)
    assert_allclose([found.low, found.high], [fit.params[0] - reach, fit.params[0] + reach])
