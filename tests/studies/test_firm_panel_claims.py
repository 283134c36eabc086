import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats

from benchmarks.simulated_panel import simulated_panel
from macrofin import PanelVAR, Shock
from macrofin.exhibits.claims import claims_table, curves_table
from macrofin.exhibits.evidence import Published
from macrofin.models.panel_var.effects import mean_effects
from macrofin.provenance import SUBSTITUTE
from macrofin.readers.firms import read_firm_prices, read_firms
from macrofin.readers.series import read_joined
from macrofin.readers.source import Source
from macrofin.settings.mappings import from_mapping
from macrofin.studies.firm_panel.claims import CLAIMS
from macrofin.studies.firm_panel.data.panel import build_panel, by_month, macro_variables
from macrofin.studies.firm_panel.estimation import bootstrap_part, estimate_all, model_for
from macrofin.studies.firm_panel.evidence import gather
from macrofin.studies.firm_panel.names import INPUTS
from macrofin.studies.firm_panel.robustness import crash_dummies, specifications
from macrofin.studies.firm_panel.settings import FirmPanelSettings
from support import BUNDLED, ROOT, settings

ORIGINS = dict.fromkeys(INPUTS, SUBSTITUTE)
CHOSEN = settings("firm_panel", lags=2, common_lags=2, tests={"most_lags": 1, "most_common_lags": 1})


@pytest.fixture(scope="module")
def frames():
    return build_panel(
        read_firm_prices([Source(BUNDLED / "us_firms_daily.csv")]),
        read_firms(Source(BUNDLED / "us_firms.csv")),
        macro_variables(by_month(read_joined([Source(BUNDLED / "us_macro_monthly.csv")]))),
        CHOSEN,
    )


@pytest.fixture(scope="module")
def claims(frames):
    draws = bootstrap_part(frames, CHOSEN | {"draws": 5, "jobs": 1, "horizon": 1, "seed": 1}, 0)
    published = Published(ROOT / "data/published/firm_panel.csv")
    evidence = gather(frames | estimate_all(frames, CHOSEN) | draws, published)
    return claims_table(evidence.frame(), ORIGINS, [claim.id for claim in CLAIMS]).set_index(["claim", "test"])


def test_the_sum_of_lags_has_the_error_of_the_firms_sums(frames, claims):
    sums = model_for(frames, CHOSEN).fit().feedback_by_firm()["firm"][[1, 2]].sum(axis=1)
    expected = stats.norm.interval(0.9, sums.mean(), stats.sem(sums))
    assert_allclose(claims.loc[("F2", "Sum of lags 1-4"), ["low", "high"]].astype(float), expected)


def test_the_papers_numbers_pass_its_own_claims(claims):
    verdicts = claims.groupby("claim")["published_verdict"].first()
    assert set(verdicts.drop(["F2", "F8"])) == {"holds"}
    assert claims.at[("F2", "Sum of lags 1-4"), "published"] == pytest.approx(0.057)
    assert claims.at[("F1", "Market, lag 0"), "published_high"] == pytest.approx(
        -0.212 + 1.645 * 0.212 / 9.764, abs=1e-5
    )


def test_a_curve_passes_through_the_claim_and_keeps_a_lag_that_the_model_lacks(frames, claims):
    curves = curves_table(specifications(frames, from_mapping(FirmPanelSettings, CHOSEN), 2), ORIGINS)
    assert len(curves) == 8 * 6
    usual = curves.query("Volatility == 'levels' and Sectors == 'several' and `October 1987` == 'with'")
    usual = usual.set_index(["claim", "test"])
    assert_allclose(usual["low"], claims.loc[usual.index, "low"])
    assert usual.at[("F4", "Firm, lag 3"), "test_verdict"] == "not tested"


def test_without_the_crash_is_least_squares_on_the_other_rows():
    months = pd.date_range("1985-01", periods=60, freq="MS")
    y = pd.Series(np.random.default_rng(1).standard_normal(60), months)
    design = sm.add_constant(pd.DataFrame({"first": y.shift(1), "second": y.shift(2)}))
    with_dummies = sm.OLS(y, design.join(crash_dummies(months, 2, 2)).astype(float), missing="drop").fit()
    y["1987-10-01"] = np.nan
    design = sm.add_constant(pd.DataFrame({"first": y.shift(1), "second": y.shift(2)}))
    assert_allclose(with_dummies.params[:3], sm.OLS(y, design, missing="drop").fit().params)


def test_a_draws_effects_are_those_of_a_fit():
    fit = PanelVAR(**simulated_panel(7, 150, sectors=2, series=2), lags=1, common_lags=1, macro_lags=1).fit()
    means = mean_effects(fit.structure, fit.estimates)
    series = fit.structure.macro_names[0]
    assert means["volatility", "market", "lag 1"] == pytest.approx(fit.leverage().at[("market", 1), "mean"])
    assert means["return", series, "long run"] == pytest.approx(fit.long_run().at[("return", series), "mean"])
    draws = fit.bootstrap({"fall": Shock()}, 40, horizon=1, effects=True).effects["return", series, "long run"]
    assert draws.min() < means["return", series, "long run"] < draws.max()
