"""The public data set from an empty folder, with a host on loopback in place of the real ones."""

import html

import pandas as pd
import pytest

from loopback import Host
from macrofin.files import sha256
from support import LISTED, Project, public_file

pytestmark = pytest.mark.slow

GITHUB = "https://raw.githubusercontent.com"
RAW_PRICES = {"AA": "AA_yahoo.csv", "GPC": "GPC_yfinance.csv", "SEE": "SEE_yahoo.csv"}
OTHER_STUDIES = ("news", "persistent_shocks", "sv_midas", "term_premia")
SHORT = {
    "dataset": "public",
    "news": {
        "sample": {"start": "2017-01-01"},
        "volatility": {"start": "2016-12-01", "m_min": 63, "m_max": 63, "jobs": 1},
        "toolbox": {"m_min": 63, "m_max": 63},
        "later": {"end": None},
    },
    "persistent_shocks": {"simulation": {"length": 5000, "draws": 2}},
    "sv_midas": {
        "lag_years": [2],
        "sampler": {"draws": 64, "burn": 1, "most_draws": 0},
        "forecast": {"refit_every": 900, "draws": 64, "burn": 1, "most_draws": 0, "jobs": 1},
    },
    "term_premia": {
        "currencies": ["BRL", "HUF", "MXN", "THB", "EUR"],
        "projections": {"horizon": 2},
        "inflation_volatility": {"draws": 80},
    },
}


@pytest.fixture(scope="module")
def github():
    """It has every raw file but 147 of the firms' prices."""
    with Host() as running:
        for name, remote in LISTED.items():
            if remote.sha256 and not name.startswith("firm_panel/prices/"):
                running.files[remote.url.removeprefix(GITHUB)] = public_file(name)
        yield running


@pytest.fixture(scope="module")
def project(github, tmp_path_factory):
    folder = tmp_path_factory.mktemp("public")
    downloads = {"hosts": {GITHUB: github.url}, "cache": str(folder / "cache")}
    made = Project(folder / "empty", SHORT | {"downloads": downloads}, own_code=True)
    made.output = made.run(fails=True)
    return made


def test_the_size_is_given_before_any_job(project):
    before_jobs = project.output.partition("localrule")[0]
    assert "Downloading " in before_jobs
    assert " MB" in before_jobs


@pytest.mark.parametrize("study", OTHER_STUDIES)
def test_a_study_that_has_its_files_finishes(project, study):
    comparison = pd.read_csv(project.result(f"{study}/comparison.csv"))
    assert "simulated" not in set(comparison["data"])
    assert comparison["value"].notna().any()
    assert f'<section id="{study}">' in project.result("report.html").read_text(encoding="utf-8")


def test_the_report_and_the_terminal_say_what_is_missing_and_how_to_supply_it(project):
    page = html.unescape(project.result("report.html").read_text(encoding="utf-8"))
    assert '<section id="firm_panel">' not in page
    assert "148 of its" in page
    for text in (page, project.output[-1500:]):
        assert "404" in text
        assert "Save it as data/raw/firm_panel/prices/" in text
    assert "Traceback" not in project.output


def test_prices_from_the_raw_files_of_three_firms(project, github):
    rows = []
    for ticker, name in RAW_PRICES.items():
        remote = LISTED[f"firm_panel/raw_samples/{name}"]
        rows.append([f"{ticker}.csv", ticker, ticker, remote.sha256, remote.url])
    manifest = pd.DataFrame(rows, columns=["file", "ticker", "symbol_2013", "sha256", "url"])
    manifest.to_csv(project.folder / "data/manifests/firm_panel/prices.csv", index=False)
    github.requests.clear()
    targets = [f"results/public/firm_panel/assembled/{name}" for name in ("prices.parquet", "firms.csv")]
    project.run(*targets)
    assert len(github.requests) == 1  # the first run left the other two in the cache
    assert sha256(project.folder / "data/downloads/firm_panel/prices/AA.csv") == manifest.at[0, "sha256"]
    prices = pd.read_parquet(project.folder / targets[0]).set_index("date")
    assert prices.loc["2007-04-30", ["AA", "GPC"]].tolist() == pytest.approx([73.428696, 28.504698], abs=1e-6)
    assert (str(prices.index[0].date()), str(prices.index[-1].date())) == ("1972-12-01", "2020-11-30")
    assert pd.read_csv(project.folder / targets[1])["ticker"].tolist() == list(RAW_PRICES)
