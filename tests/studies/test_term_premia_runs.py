"""The term premia study end to end."""

import shutil

import numpy as np
import pandas as pd
import pytest

from macrofin.studies.term_premia import simulated_world as world
from macrofin.studies.term_premia.currencies import CURRENCIES
from support import Project, compile_latex, public_file

pytestmark = pytest.mark.slow
FEW = {
    "currencies": ["BRL", "HUF", "MXN", "THB", "EUR"],
    "projections": {"horizon": 2},
    "inflation_volatility": {"draws": 80},
}


@pytest.fixture(scope="module")
def bundled(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("bundled"), {"term_premia": FEW})
    project.run("results/bundled/term_premia/decompositions.csv")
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


def test_public_surprises_and_responses(tmp_path):
    project = Project(tmp_path, {"dataset": "public", "mirror": str(public_file("term_premia").parent)})
    project.run("results/public/term_premia/comparison.csv")
    comparison = pd.read_csv(project.result("term_premia/comparison.csv"))
    assert comparison[comparison["row"].str.startswith("Target")]["verdict"].tolist() == ["matches"] * 15
    assert "FAILED" not in project.result("term_premia/tables/table_fits.csv").read_text()
    published = pd.read_csv(public_file("term_premia/author_figures/local_projections.csv")).rename(
        columns={"tenor_years": "tenor"}
    )
    both = published.merge(
        pd.read_csv(project.result("term_premia/responses.csv")),
        on=["group", "sample", "tenor", "outcome", "surprise", "horizon"],
    )
    us = both.query("group == 'USD' and outcome == 'nominal' and sample == 'full'")
    assert len(us) == 6 * 46 and (us["response_x"] - us["response_y"]).abs().max() < 0.03
    for _, own in both.query("outcome == 'forward_premium'").groupby("tenor"):
        assert np.corrcoef(own["response_x"], own["response_y"])[0, 1] >= 0.95
