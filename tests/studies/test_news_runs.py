"""The news study end to end, on each data set."""

import shutil

import pandas as pd
import pyreadstat
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from macrofin.studies.news.estimation.specifications import ADVANCE_REPORT, AT_THEIR_TIME
from macrofin.studies.news.simulation.truth import TRUE_GAMMA, TRUE_SLOPES
from support import BUNDLED, Project, bloomberg_export, compile_latex, mirror_for, public_file, settings

pytestmark = pytest.mark.slow
QUICK = {
    "volatility": {"start": "2000-12-01", "m_min": 63, "m_max": 63, "jobs": 1},
    "toolbox": {"m_min": 63, "m_max": 63},
}


def estimates(project):
    return (
        pd.read_csv(project.result("news/estimates.csv"))
        .set_index(["exhibit", "column", "row", "statistic"])["value"]
        .sort_index()
    )


@pytest.fixture(scope="module")
def bundled(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("bundled"), {"news": QUICK})
    project.run("news")
    return project


def public_project(folder, **news):
    quick = QUICK | {"volatility_series": "authors"}
    return Project(folder, {"dataset": "public", "mirror": mirror_for("news"), "news": quick | news})


@pytest.fixture(scope="module")
def public(tmp_path_factory):
    project = public_project(tmp_path_factory.mktemp("public"))
    project.output = project.run("news", "results/public/news/robustness.csv")
    return project


def test_known_effects_come_back_through_the_vendor_files(bundled):
    found = estimates(bundled)["Table 2", 3].unstack()
    truth = pd.Series(
        [TRUE_GAMMA, *TRUE_SLOPES], ["gamma:sqrt_tau:all", *(f"beta:{code}" for code in settings("news")["releases"])]
    )
    assert ((found["coef"] - truth).dropna().abs() < 3 * found["se"][truth.index].sort_index()).all()
    assert found.at["gamma:sqrt_tau:all", "se"] < 0.25


def test_simulated_results_are_labelled_and_never_scored(bundled, tmp_path):
    comparison = pd.read_csv(bundled.result("news/comparison.csv"))
    assert set(comparison.loc[comparison["exhibit"] == "Table 2", "verdict"]) == {"not comparable"}
    assert set(comparison.loc[comparison["data"] == "not run", "exhibit"]) <= {"MF2-GARCH toolbox"}
    assert "SIMULATED" in bundled.result("news/tables/table_5.tex").read_text()
    assert pd.read_csv(bundled.result("news/skipped.csv"))["exhibit"].str.endswith("volatility_check").all()
    assert "too large" not in compile_latex(tmp_path, bundled.result("news/tables").glob("*.tex"))


def test_the_stata_file_has_labels_and_gives_the_ols_column(bundled):
    data, meta = pyreadstat.read_dta(str(bundled.result("news/stata/analysis.dta")))
    assert all(meta.column_labels) and "SIMULATED" in meta.file_label
    fit = sm.OLS(data["futures_5"], sm.add_constant(data.filter(regex="^s_"))).fit(
        cov_type="HAC", cov_kwds={"maxlags": 3, "use_correction": True}
    )
    ours = estimates(bundled)["Table 2", 1].unstack().loc[fit.params.index.str.replace("s_", "beta:")]
    assert_allclose(ours[["coef", "se"]].T, [fit.params, fit.bse], rtol=1e-8)


def test_public_predictors_and_correlations_match_the_log(public):
    comparison = pd.read_csv(public.result("news/comparison.csv"))
    from_source = comparison[comparison["data"] == "paper's source"]
    predictors = from_source.query("exhibit == 'Log predictors'")
    assert predictors["row"].nunique() == 12
    correlations = from_source[from_source["exhibit"].str.match("Table A.[34]")]
    assert len(correlations) == 56 + 42 + 30
    assert set(predictors["verdict"]) | set(correlations["verdict"]) == {"matches"}


def test_the_headline_on_minute_bars(public):
    found = estimates(public)
    assert found["Table 2", 3, "model", "n"] == 1945
    assert found["Table 2", 3, "gamma:sqrt_tau:all"][["coef", "se"]].round(3).tolist() == [1.829, 0.328]
    assert pd.read_csv(public.result("news/skipped.csv"))["label"].tolist() == ["Table A.11"]
    assert "no bars in 2016-08" in public.output
    assert "No release has a return in 2016-08" in public.result("news/tables/table_1.tex").read_text()


def test_what_a_table_lacks_is_on_its_face(public):
    table = public.result("news/tables/table_5.tex").read_text()
    assert "without TYVIX" in table and "without Eurodollar volatility" in table
    assert "hourly DAX" in public.result("news/tables/table_a13.tex").read_text()
    assert "final estimate" not in public.result("news/tables/table_repaired.tex").read_text()
    comparison = pd.read_csv(public.result("news/comparison.csv"))
    assert set(comparison.loc[comparison["exhibit"] == "Table 5 B", "verdict"]) == {"not comparable"}
    assert "consistent" in set(comparison.loc[comparison["exhibit"] == "Table 5 C1", "verdict"])


def test_simulated_data_test_no_claim(bundled):
    claims = pd.read_csv(bundled.result("news/claims.csv"))
    assert set(claims["verdict"]) == {"not tested"}
    assert claims["value"].isna().all() and claims["published"].notna().all()


def test_the_claims_rest_on_the_tables(public):
    claims = pd.read_csv(public.result("news/claims.csv"))
    verdicts = claims.groupby("claim")["verdict"].first()
    assert verdicts[verdicts != "holds"].to_dict() == {
        "N1": "partly holds",
        "N6": "partly holds",
        "N7": "not confirmed",
    }
    first = claims.groupby("claim")["value"].first()
    found = estimates(public)
    assert first["N3"] == pytest.approx(found["Table 2", 5, "gamma:sqrt_tau:all", "coef"])
    assert first["N6"] == pytest.approx(found["Table 5 A", 1, "gamma:sqrt_tau:nonCPI", "coef"])


def test_the_curves_include_the_claims_and_the_cross_check(public):
    claims = pd.read_csv(public.result("news/claims.csv")).query("claim in ['N2', 'N3']")
    curves = pd.read_csv(public.result("news/robustness.csv"))
    assert len(curves) == 36 * len(claims) and curves["value"].notna().all()
    curves = curves[curves["Clipping"] == "2.5%"]
    default = curves.query("Volatility == 'same day' and Window == '5 minutes' and Years == 'all'")
    assert_allclose(default[["value", "low", "high"]], claims[["value", "low", "high"]], rtol=1e-8)
    gamma = curves[curves["claim"] == "N2"].set_index(["Volatility", "Window", "Years"])["value"].round(3)
    assert gamma["day before", "5 minutes", "all"] == 1.815
    assert gamma["same day", "1 minute", "all"] == 1.713
    assert gamma["same day", "5 minutes", "without 2008-09"] == 0.990


def test_the_later_years(public):
    table = pd.read_csv(public.result("news/tables/table_later_years.csv"))
    gamma = table[(table["panel"] == "Slopes scaled by √τ") & (table["row"] == "γ")].set_index("statistic")
    assert round(float(gamma.at["coef", "Sample"]), 3) == 1.829
    # The cross-check has "about 2.2 (0.56)" on about 478 rows; this run holds m at 63.
    assert_allclose(gamma.loc[["coef", "se"], "Later years"].astype(float), [2.2, 0.56], atol=0.1)
    counts = table[table["row"] == "Observations"].iloc[0]
    assert (counts["Later years"], counts["All years"]) == ("478", str(1945 + 478))
    plotted = pd.read_csv(public.result("news/figures/figure_later_years.csv")).dropna(subset="gamma")
    assert plotted["date"].iloc[[0, -1]].tolist() == ["2011-12-31", "2025-10-31"]


def test_a_bloomberg_export_with_the_public_bars(tmp_path):
    project = public_project(tmp_path, inputs={"announcements": str(bloomberg_export())})
    project.run("results/public/news/tables/table_repaired.tex")
    found = estimates(project)
    assert found["Table 2", 3, "model", "n"] == 2371
    for column, state, expected in ((3, "sqrt_tau", [1.603, 0.238]), (2, "sigma", [0.411, 0.202])):
        assert found["Table 2", column, f"gamma:{state}:all"][["coef", "se"]].round(3).tolist() == expected
    slopes = found["Table 2", 3].xs("coef", level="statistic").round(3)
    assert slopes[["beta:INJCJC", "beta:NFPTCH", "beta:CPI"]].tolist() == [0.049, 0.207, 0.061]
    fits = [found["Table 2", column, "model", "adj_r2"].round(4) for column in (2, 3, 4)]
    assert fits == [0.2101, 0.2344, 0.1955]
    # A final estimate shares its row with factory orders; an advance report mostly has a row of its own.
    assert (
        found[f"Repaired {AT_THEIR_TIME}", 2, "model", "n"]
        < 2371
        < found[f"Repaired {ADVANCE_REPORT}", 2, "model", "n"]
    )
    assert "final estimates" in project.result("news/tables/table_repaired.tex").read_text()


def test_hourly_cross_check(tmp_path):
    project = public_project(tmp_path, public_bars="hourly")
    project.run("results/public/news/estimates.csv")
    found = estimates(project)
    assert found["Table 2", 3, "model", "n"] == 1136
    assert found["Table 2", 3, "gamma:sqrt_tau:all"][["coef", "se"]].round(3).tolist() == [1.128, 0.877]
    assert found["Table 2", 6, "gamma:sigma:all"][["coef", "se"]].round(3).tolist() == [4.325, 2.685]
    assert found["Table 2", 1, "beta:CPI"][["coef", "se"]].round(3).tolist() == [0.101, 0.029]
    assert round(found["Repaired Table 2, column 3", 2, "gamma:sqrt_tau_repaired:all", "coef"], 3) == 1.057


def test_hourly_cross_check_of_the_dax(tmp_path):
    # The cross-check keeps every DAX hour, whereas Table A.13 keeps those that also have a US return.
    dax = {"hourly_futures": str(public_file("news/standins/DEUIDXEUR_H1.csv"))}
    project = public_project(tmp_path, inputs=dax)
    project.run("results/public/news/estimates.csv")
    found = estimates(project)
    assert found["Table 2", 3, "model", "n"] == 1143
    assert found["Table 2", 3, "gamma:sqrt_tau:all"][["coef", "se"]].round(3).tolist() == [-0.189, 0.832]


def test_licensed_files_under_their_real_names(bundled, tmp_path):
    # The simulated futures close on the simulated holidays, which differ from the authors' public list.
    news = QUICK | {"inputs": {"holidays": str(bundled.result("news/simulated/boersenfeiertage.dta"))}}
    project = Project(tmp_path, {"dataset": "licensed", "mirror": mirror_for("news"), "news": news})
    missing = project.run("news", fails=True)
    raw = tmp_path / "data/raw/news"
    raw.mkdir(parents=True)
    for path in bundled.result("news/simulated").iterdir():
        name = path.name.replace("T10Y3M.xlsx", "T10Y3M.xls")
        if f"data/raw/news/{name} is missing" in missing:
            shutil.copy(path, raw / name)
    closes = pd.read_csv(BUNDLED / "sp500_daily.csv", index_col=0, parse_dates=True).loc["1969-08-15":, "close"]
    days = closes.index
    table = {
        "Date": days.strftime("%m/%d/%Y"),
        "Close": closes,
        "year": days.year,
        "month": days.month,
        "day": days.day,
    }
    pd.DataFrame(table).to_csv(raw / "SPdailyneu.csv", index=False)
    project.run("news")
    assert pd.read_csv(project.result("news/skipped.csv")).empty
    assert_allclose(estimates(project)["Table 5 B"], estimates(bundled)["Table 5 B"], rtol=1e-4)
    assert estimates(project)["Table 5 A", 1, "model", "n"] < estimates(project)["Table 2", 1, "model", "n"]


def test_a_release_a_predictor_and_a_longer_sample_need_only_settings(bundled, tmp_path):
    shutil.copytree(bundled.folder, tmp_path / "copy")
    added = {
        "sample": {"end": "2022-11-30"},
        "releases": settings("news")["releases"] | {"IP": {"label": "Production", "time": "09:15", "group": "real"}},
        "extra_predictors": {"oil": {"label": "Oil & gas", "timing": "previous_month"}},
        "inputs": {
            "oil": {"path": str(BUNDLED / "us_macro_monthly.csv"), "columns": {"oil": "OILPRICEx"}},
            "tyvix": None,
        },
        "panels": {"E": ["oil", "vix"]},
    }
    project = Project(tmp_path / "copy", {"news": QUICK | added})
    project.run("news")
    found = estimates(project)
    assert abs(found["Table 5 E", 1, "beta:IP", "coef"] - TRUE_SLOPES[0]) < 3 * found["Table 5 E", 1, "beta:IP", "se"]
    assert r"Oil \& gas" in project.result("news/tables/table_a5.tex").read_text()
    assert "2022-11" in project.result("news/tables/table_1.tex").read_text()
