"""The term premia study end to end."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm

from macrofin import AffineTermStructure
from macrofin.exhibits.evidence import Evidence
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import emerging_model
from macrofin.studies.term_premia.estimation.package_search import (
    Dynamics,
    PackageSearch,
    package_premia,
    prepared_search,
)
from macrofin.studies.term_premia.evidence.responses import RESPONSE_CLAIMS, Design, add_response_tests
from macrofin.studies.term_premia.evidence.specifications import searched_parts, specification_evidence
from macrofin.studies.term_premia.settings import TermPremiaSettings
from macrofin.studies.term_premia.simulation import world
from support import Project, assembled, compile_latex, mirror_for, public_file

pytestmark = pytest.mark.slow
FEW = {
    "currencies": ["BRL", "HUF", "MXN", "THB", "EUR"],
    "projections": {"horizon": 2},
    "inflation_volatility": {"draws": 80},
}


@pytest.fixture(scope="module")
def bundled(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("bundled"), {"term_premia": FEW})
    project.run("results/bundled/term_premia/decompositions.csv", "results/bundled/term_premia/claims.csv")
    return project


def test_simulated_quotes_and_surveys_return_the_true_premia(bundled):
    parts = pd.read_csv(bundled.result("term_premia/decompositions.csv"), parse_dates=["date"]).query("tenor == 10")
    assert set(parts["data"]) == {"simulated"}
    for code, own in parts.set_index("date").groupby("currency"):
        if CURRENCIES[code].region:
            economy = world.simulated_economy(code, 1)
            gaps = own["term_premium"] - (economy.fitted() - economy.expected())[10.0][own.index]
            assert abs(gaps.mean()) < 0.1
            assert (gaps.abs() < 2 * own["term_premium_se"]).mean() > 0.8


def test_simulated_data_test_no_claim(bundled):
    claims = pd.read_csv(bundled.result("term_premia/claims.csv"))
    assert claims.query("kind != 'shown'").groupby("claim").size().tolist() == [1, 3, 2, 2, 3]
    assert set(claims["verdict"]) == {"not tested"}
    assert claims["value"].isna().all() and claims["published"].notna().all()


def test_licensed_files_under_their_real_names(bundled, tmp_path):
    raw = tmp_path / "data/raw/term_premia"
    shutil.copytree(bundled.result("term_premia/simulated"), raw)
    (raw / "Asset_Prices_ID_Data.xlsx").rename(raw / "Asset_Prices_ID_Data.xls")
    shutil.copy(public_file("term_premia/author_layouts/AE_EM_Curves_Tickers.xlsx"), raw)
    project = Project(tmp_path, {"dataset": "licensed", "term_premia": FEW})
    project.run("results/licensed/term_premia/comparison.csv")
    assert pd.read_csv(project.result("term_premia/skipped.csv"))["exhibit"].tolist() == ["table_premium_check"]
    impact = pd.read_csv(project.result("term_premia/responses.csv")).query(
        "group == 'EM' and sample == 'full' and horizon == 0"
    )
    row = impact.query("tenor == 2 and outcome == 'nominal' and surprise == 'target'").iloc[0]
    loading = (1 - 0.96**24) / (1 - 0.96) / 24
    assert row["lower90"] - 0.05 < -world.PASS_THROUGH * loading < row["upper90"] + 0.05
    assert "too large" not in compile_latex(tmp_path, project.result("term_premia/tables").glob("*.tex"))


@pytest.fixture(scope="module")
def public(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("public"), {"dataset": "public", "mirror": mirror_for("term_premia")})
    project.run("results/public/term_premia/comparison.csv", "results/public/term_premia/claims.csv")
    return project


def public_model(project, code):
    work = project.result("term_premia/work")
    curves = pd.read_parquet(next(work.rglob("curves.parquet")))
    surveys = pd.read_parquet(next(work.rglob("surveys.parquet")))
    return emerging_model(Curves(curves), surveys, code, 0.75)


def test_public_surprises_and_responses(public):
    comparison = pd.read_csv(public.result("term_premia/comparison.csv"))
    assert comparison[comparison["row"].str.startswith("Target")]["verdict"].tolist() == ["matches"] * 15
    responses = pd.read_csv(public.result("term_premia/responses.csv"))
    us = responses.query("group == 'USD' and outcome == 'nominal' and sample == 'full' and horizon == 45")
    us = us.set_index(["surprise", "tenor"])["response"]
    # Read from the paper's figures of US yields.
    published = {
        ("asset_purchase", 10): -0.24,
        ("asset_purchase", 2): -0.15,
        ("forward_guidance", 10): 0.12,
        ("forward_guidance", 2): -0.05,
        ("target", 10): -0.24,
        ("target", 2): -0.94,
    }
    assert_allclose(us[list(published)], list(published.values()), atol=0.03)


def test_public_claims_agree_with_the_exhibits(public):
    claims = pd.read_csv(public.result("term_premia/claims.csv"))
    assert claims["value"].notna().all()
    responses = pd.read_csv(public.result("term_premia/responses.csv")).query("group == 'EM' and horizon >= 15")
    path_means = responses.groupby(["outcome", "tenor", "surprise", "sample"])["response"].mean()
    ours = claims.set_index(["claim", "test"])["value"]
    for name, claim in RESPONSE_CLAIMS.items():
        for test in claim.tests:
            # Each horizon of a path has its own rows, so the two are only close.
            path_mean = path_means[claim.outcome, claim.tenor, test.surprise, test.sample]
            assert ours[name, test.label] == pytest.approx(path_mean, abs=0.07)
    parts = pd.read_csv(public.result("term_premia/decompositions.csv")).query("tenor == 10")
    credit = parts.loc[parts["currency"].isin(emerging(CURRENCIES)), "credit_risk_unfloored"]
    assert ours["T1", "Mean credit risk"] == pytest.approx(credit.mean(), abs=1e-5)


def test_specifications_under_the_defaults_give_the_claims_numbers(public):
    names = ("curves", "surveys", "surprises", "daily")
    frames = {name: pd.read_parquet(public.result(f"term_premia/work/data/{name}.parquet")) for name in names}
    daily = frames.pop("daily")
    frames["curves"] = frames["curves"].query("currency in ['USD', 'COP', 'MXN']")
    found = specification_evidence(frames, "likelihood", "fixed", TermPremiaSettings(), {})
    choices = pd.DataFrame(found["choices"].map(json.loads).tolist())
    assert len(choices.drop_duplicates()) == 10
    assert found["value"].isna().equals(choices["Left out"] == "Latin America")
    evidence = Evidence(0.9)
    design = Design(Curves(frames["curves"]).days, frames["surprises"], None, lagged_change=True)
    add_response_tests(evidence, ["T2", "T3"], daily.loc[["COP", "MXN"]], design, [])
    default = found[(choices["Left out"] == "none") & (choices["Lagged change"] == "with")]
    assert_allclose(default[["value", "low", "high"]], evidence.frame()[["value", "low", "high"]], rtol=1e-6)


def test_doubtful_fits_are_flagged(public):
    fits = pd.read_csv(public.result("term_premia/tables/table_fits.csv"), index_col="row", keep_default_na=False)
    assert "FAILED" not in fits.to_csv()
    doubts = fits.loc[[currency.name for currency in CURRENCIES.values() if currency.region], "Doubts"]
    assert set(doubts.index[doubts.str.contains("bound")]) == {"Brazil", "Malaysia", "Philippines", "Thailand"}
    assert set(doubts.index[doubts.str.contains("explosive")]) == {"Israel", "Thailand"}


def test_further_starts_find_a_peak_that_the_first_misses(public, monkeypatch):
    israel = public_model(public, "ILS")
    model = AffineTermStructure(israel.yields, israel.surveys.iloc[:, 1:].to_timestamp(), consecutive=True)
    best = model.fit().loglikelihood
    monkeypatch.setattr(AffineTermStructure, "_starts", lambda self, first, space: [first])
    assert best > model.fit().loglikelihood + 3


def test_the_packages_objective_is_the_likelihood_less_its_charge(public):
    model = public_model(public, "PEN")
    fit = model.fit()
    search = PackageSearch(fit.space, 0.75)
    vector = search.vector_of(fit.parameters)
    assert search.loglikelihood(vector) == pytest.approx(fit.loglikelihood, abs=1e-5)
    assert_allclose(search.ten_year_premium(vector), fit.decomposition([10])["term_premium"], atol=1e-6)
    assert search.loss(vector) > -fit.loglikelihood + 1
    daily = model.yields + 0.5
    parts = searched_parts(model, vector, daily, seed=1)
    assert_allclose(parts, fit.decompose(daily, [2, 10])[list(parts)], atol=1e-6)


def test_an_estimated_survey_error_is_charged_as_surveys_of_zero(public):
    search, origin = prepared_search(public_model(public, "PEN"), seed=1)
    model = Dynamics.at(origin)
    intercepts = search.space.survey_loadings(model.mu, model.phi, model.rate)[:, 0]

    def objective(error):
        fixed = PackageSearch(search.space, 100 * error)
        return fixed.loglikelihood(origin) + search.empty_months @ norm.logpdf(0, intercepts, error)

    gain = search.loss(origin) - search.loss(np.append(origin, 0.004))
    assert gain == pytest.approx(objective(0.004) - objective(0.0075))


def test_the_packages_search_moves_russia_to_the_papers_premium(public):
    premia = package_premia(public_model(public, "RUB"), starts=1, seed=1, rounds=1)
    paper = assembled("term_premia", "figure_series").query("currency == 'RUB' and series == 'term_premium_10y'")
    paper = paper.set_index(pd.PeriodIndex(paper["month"], freq="M"))["value"]
    ours = public_model(public, "RUB").fit()
    assert premia["term_premium"].xs(0).to_period("M").corr(paper) > 0.7
    assert ours.decomposition([10])["term_premium"].droplevel("tenor").to_period("M").corr(paper) < 0.5
    assert premia["loglikelihood"].iloc[0] < ours.loglikelihood
