import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macrofin import SVMIDAS, read_series
from macrofin.exhibits.claims import claims_table, curves_table
from macrofin.exhibits.evidence import Published, with_error
from macrofin.models.sv.grid_filter import grid_filter
from macrofin.models.sv.multi_step import multi_step_forecasts
from macrofin.provenance import SIMULATED, SUBSTITUTE
from macrofin.studies.sv_midas.claims import CLAIMS, added_fits, added_forecasts
from macrofin.studies.sv_midas.data.market_data import prepare_market
from macrofin.studies.sv_midas.exhibits.evidence import claims_evidence, curve_evidence, independent_difference
from macrofin.studies.sv_midas.exhibits.explanations import Forecaster
from macrofin.studies.sv_midas.exhibits.forecast_gains import reproduces
from macrofin.studies.sv_midas.exhibits.paper import Paper
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import SV, Market, Model
from support import BUNDLED, ROOT, settings

SETTINGS = settings("sv_midas", sample={"start": "2010-01-04", "end": "2012-06-29"})
PAPER = Paper(Published(ROOT / "data" / "published" / "sv_midas.csv"))
MARKET = Market("SP500", "S&P 500", ("CPI",), (1, 2))
ORIGINS = {"SP500_prices": SUBSTITUTE, "SP500_CPI": SUBSTITUTE}
MEANS = {"phi": 0.95, "sigma": 0.2, "m": -9.3, "theta": 0.4, "omega": 5.0, "rho": -0.6}
RG = Model(False, "RG", 2)


def means_of(model):
    names = ["phi", "sigma", "m"] + ["theta", "omega"] * bool(model.driver) + ["rho"] * model.leverage
    return pd.Series(MEANS)[names]


@pytest.fixture(scope="module")
def stored():
    """Real data with made-up results, in which a MIDAS model's errors are about half those of its benchmark."""
    cpi = read_series(BUNDLED / "us_macro_monthly.csv")["CPIAUCSL"]
    frames = prepare_market(read_series(BUNDLED / "sp500_daily.csv"), {"CPI": cpi}, {"CPI": "growth"}, SETTINGS)
    proxy = frames["daily"]["proxy"]
    rng = np.random.default_rng(0)
    forecasts = []
    for name, model in (MARKET.models | added_fits(MARKET) | added_forecasts(MARKET)).items():
        means = means_of(model)
        posterior = pd.DataFrame({"mean": means, "lower": means - 0.1, "upper": means + 0.1, "converged": True})
        variance = proxy + (1e-5 if model.driver else 2e-5) * rng.uniform(0.5, 1.5, len(proxy))
        frames[f"{name}/posterior"] = posterior
        frames[f"{name}/paths"] = variance.to_frame("variance")
        forecasts.append(variance["2012":].to_frame("variance").assign(model=name))
    frames["forecasts"] = pd.concat(forecasts)
    return frames


def results_of(stored, origins=ORIGINS, **changes):
    return Results(lambda name: stored[name.removeprefix("SP500/")], SETTINGS | changes, origins)


def judged(stored, origins=ORIGINS):
    evidence = claims_evidence(results_of(stored, origins), PAPER)
    return claims_table(evidence.frame(), origins, [claim.id for claim in CLAIMS]).set_index(["claim", "test"])


def test_every_test_is_listed_and_those_without_data_say_why(stored):
    table = judged(stored)
    tests = table[table["kind"] != "shown"]
    assert tests.groupby("claim").size().tolist() == [6, 10, 8, 4, 3]
    assert tests.groupby("claim")["verdict"].first().tolist() == [*["partly holds"] * 3, "not tested", "partly holds"]
    assert tests.loc[tests["value"].isna(), "note"].str.contains("The run has no").all()
    assert set(judged(stored, dict.fromkeys(ORIGINS, SIMULATED))["verdict"]) == {"not tested"}


def test_the_papers_numbers_meet_the_rules_but_for_one_fit(stored):
    table = judged(stored)
    assert table.index[table["published_test_verdict"] == "contradicted"].tolist() == [("S2", "S&P 500, M1")]
    assert table.at[("S3", "Shanghai, RG: rRMSE"), "published"] == 0.5102
    assert table.at[("S5", "Shanghai less S&P 500"), "published"] == pytest.approx(0.7259 - 0.2183)


def test_diebold_mariano_is_statsmodels_t_ratio_of_the_mean_gain(stored):
    errors = (
        stored["forecasts"].pivot(columns="model", values="variance").sub(stored["daily"]["proxy"], axis=0).dropna()
    )
    gains = 1e10 * (errors["sv"] ** 2 - errors[RG.name] ** 2).to_numpy()
    fit = sm.OLS(gains, np.ones(len(gains))).fit(cov_type="HAC", cov_kwds={"maxlags": 4, "use_correction": False})
    assert judged(stored).at[("S3", "S&P 500, RG"), "value"] == pytest.approx(fit.tvalues[0])


def test_the_gains_in_likelihood_and_bic_are_those_of_the_library(stored):
    returns = stored["daily"]["returns"]
    midas = SVMIDAS(returns, stored["monthly"]["RG"]).loglikelihood(means_of(RG))
    basic = SVMIDAS(returns).loglikelihood(means_of(SV))
    bic_gain = (3 * np.log(len(returns)) - 2 * basic) - (5 * np.log(len(returns)) - 2 * midas)
    values = judged(stored).loc["S2", "value"]
    assert values["S&P 500, RG: log-likelihood"] == pytest.approx(midas - basic)
    assert values["S&P 500, RG: BIC"] == pytest.approx(bic_gain)


def test_the_curves_contain_the_claims_and_drop_nothing(stored):
    curves = curves_table(curve_evidence(results_of(stored), PAPER), ORIGINS)
    default = curves.query("Lags == 'two years' and Leverage == 'without' and Loss != 'QLIKE'")
    values = default.set_index(["claim", "test"])["value"]
    pd.testing.assert_series_equal(values, judged(stored)["value"][values.index])
    short = curves_table(curve_evidence(results_of(stored, lag_years=[1]), PAPER), ORIGINS)
    assert short.groupby("claim")["specification"].nunique().tolist() == [4, 8]
    assert set(short.query("Lags == 'two years'")["verdict"]) == {"not tested"}


def test_errors_of_independent_estimates_add_in_squares():
    difference = independent_difference(with_error(1, 0.3), with_error(-2, 0.4))
    assert (difference.low, difference.high) == pytest.approx((3 - 0.98, 3 + 0.98), abs=1e-4)


@pytest.mark.parametrize(("lead", "first_changed"), [(0, "2012-04-02"), (1, "2012-03-01")])
def test_only_the_early_driver_moves_the_forecasts_of_its_own_month(stored, lead, first_changed):
    monthly = stored["monthly"].copy()
    swapped = pd.to_datetime(["2012-03-01", "2012-05-01"])  # a swap keeps the standardisation
    monthly.loc[swapped, "RG"] = monthly.loc[swapped[::-1], "RG"].to_numpy()
    before = Forecaster(results_of(stored), MARKET, RG, lead).filtered(means_of(RG))
    after = Forecaster(results_of(stored | {"monthly": monthly}), MARKET, RG, lead).filtered(means_of(RG))
    assert ((after / before - 1).abs() > 1e-9).idxmax() == pd.Timestamp(first_changed)


@pytest.mark.parametrize("rho", [0.0, -0.6])
def test_multi_step_forecasts_with_daily_updates_are_the_grid_filters(rho):
    scaled = np.random.default_rng(1).standard_t(6, 60)
    expected, _ = grid_filter(scaled[:-1], 0.97, 0.2, rho)
    assert multi_step_forecasts(scaled, np.full(60, True), 0.97, 0.2, rho) == pytest.approx(expected, rel=1e-4)


def test_multi_step_forecasts_match_weighted_simulations():
    rng = np.random.default_rng(2)
    phi, sigma, rho, first = 0.9, 0.3, -0.6, -3.0
    h = rng.normal(0, sigma / np.sqrt(1 - phi**2), 400_000)
    weights = np.exp(-h / 2 - first**2 * np.exp(-h) / 2)
    h = phi * h + rho * sigma * first * np.exp(-h / 2) + rng.normal(0, sigma * np.sqrt(1 - rho**2), len(h))
    expected = [np.exp(sigma**2 / (1 - phi**2) / 2)]
    for _ in range(5):
        expected.append(np.average(np.exp(h), weights=weights))
        h = phi * h + rng.normal(0, sigma, len(h))
    scaled = np.array([first, 5, 5, 5, 5, 5])  # the later returns must not count
    assert multi_step_forecasts(scaled, np.arange(6) == 1, phi, sigma, rho) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("ratios", "expected"), [([0.55, 0.75, 1.25], "yes"), ([0.55, 0.75, 0.6], "in size"), ([0.9, 0.75, 1.2], "no")]
)
def test_what_counts_as_reproducing_the_gains(ratios, expected):
    rows = pd.DataFrame({"ratio": ratios, "published_ratio": [0.5, 0.7, 1.2], "published_statistic": [5, 3, -3]})
    assert reproduces(rows.assign(statistic=1 - rows["ratio"])) == expected
