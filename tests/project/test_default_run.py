"""Every rule of the default run, with fewer draws and refits: its report, its tables, and its reruns."""

import html
import os
import re
import shutil
import subprocess
from importlib.metadata import version

import pandas as pd
import pytest
import yaml

from macrofin.cli import main
from macrofin.files import sha256
from support import BUNDLED, ROOT, Project, edited, program

pytestmark = pytest.mark.slow
STUDIES = ("news", "persistent_shocks", "sv_midas", "firm_panel", "term_premia")
OWN_FILE = "mine.csv"
SHORT = {
    "news": {
        "sample": {"start": "2017-01-01"},
        "volatility": {"start": "2016-12-01", "m_min": 63, "m_max": 63, "jobs": 1},
        "toolbox": {"m_min": 62, "m_max": 64},
    },
    "persistent_shocks": {"simulation": {"length": 20_000, "draws": 20}},
    "sv_midas": {
        "drivers": {"CPI": {"transform": "growth"}},
        "sampler": {"draws": 160, "burn": 8, "most_draws": 160},
        "forecast": {"refit_every": 900, "draws": 64, "burn": 8, "most_draws": 64, "jobs": 1},
    },
    "firm_panel": {"bootstrap": {"draws": 40}},
    # So few currencies also leave Figure C.3 without a line.
    "term_premia": {"currencies": ["BRL", "HUF", "THB", "EUR"], "inflation_volatility": {"draws": 80}},
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    own = {"own": {"mf2garch": {"mine": {"prices": OWN_FILE, "m": 63}}}}
    made = Project(tmp_path_factory.mktemp("run") / "a folder", SHORT | own, own_code=True)
    prices = pd.read_csv(BUNDLED / "sp500_daily.csv", usecols=["date", "close"])
    prices.tail(3000).to_csv(made.folder / OWN_FILE, index=False)
    made.output = made.run(program="macrofin run")
    return made


@pytest.fixture(scope="module")
def page(project):
    return project.result("report.html").read_text(encoding="utf-8")


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in project.run()


def test_the_run_prints_plain_progress_and_ends_with_the_verdicts_and_the_report(project):
    lines = project.output.splitlines()
    progress = [line for line in lines if re.match(r"\d+/\d+ jobs", line)]
    last_words = [line for line in lines if line not in progress]
    assert any("left: " in line for line in progress)
    assert len(last_words) < 30
    assert len(set(re.findall(r"\b[NPSFT]\d\b", "\n".join(last_words)))) == 29
    assert last_words[-1] == "Report: results/bundled/report.html"


def test_the_archive_holds_the_run_and_not_the_users_file(project, tmp_path):
    main(["archive", str(project.folder), "--output", str(tmp_path / "run.zip")])
    shutil.unpack_archive(tmp_path / "run.zip", tmp_path / "run")
    files = {
        path.relative_to(tmp_path / "run").as_posix(): path for path in tmp_path.glob("run/**/*") if path.is_file()
    }
    sums = {name: digest for digest, name in map(str.split, files.pop("SHA256SUMS").read_text().splitlines())}
    assert sums == {name: sha256(path) for name, path in files.items()}
    assert {"src/macrofin/cli.py", "envs/requirements.lock", "archived-results/bundled/report.html"} <= set(files)
    assert yaml.safe_load(files["config.yaml"].read_bytes())["firm_panel"]["bootstrap"]["draws"] == 40

    own = sha256(project.folder / OWN_FILE)
    assert f"{own},private" in files["inputs.csv"].read_text(encoding="utf-8")
    assert own not in sums.values()
    assert "archived-results/bundled/own/tables/table_mf2garch_mine.csv" in files
    assert "archived-results/bundled/own/mf2garch_mine.csv" not in files
    readme = files["README.md"].read_text(encoding="utf-8")
    assert "`mine.csv` | No: licensed" in readme
    assert f"numba {version('numba')}" in readme
    assert str(project.folder) not in readme
    main(["verify", str(tmp_path / "run/archived-results"), str(project.result(""))])


@pytest.mark.parametrize("name", ["scripts/news/window.py", "results/bundled/news/tables/table_2.csv"])
def test_no_archive_is_made_once_the_code_or_a_result_has_changed(project, tmp_path, name):
    with edited(project.folder / name, "# edited\n"), pytest.raises(SystemExit, match="macrofin run"):
        main(["archive", str(project.folder), "--output", str(tmp_path / "run.zip")])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("study", STUDIES)
def test_the_report_accounts_for_every_published_number_and_exhibit(project, page, study):
    section = re.search(rf'<section id="{study}">(.*?)</section>', page, re.DOTALL)[1]
    listed = section.count('<tr class="number">') + sum(map(int, re.findall(r'data-absent="(\d+)"', section)))
    assert listed == len(pd.read_csv(ROOT / "data" / "published" / f"{study}.csv"))
    assert section.count("<img") == len(list(project.result(f"{study}/figures").glob("*.png")))
    assert section.count('.tex">') == len(list(project.result(study).glob("*/*.tex")))


def test_every_claim_has_its_verdict_on_the_first_screen(project, page):
    claims = pd.read_csv(project.result("claims.csv"))
    assert ",".join(claims) == "study,claim,test,published,value,low,high,data,test_verdict,verdict"
    verdicts = claims.groupby("claim", sort=False)["verdict"].first().to_dict()
    assert len(verdicts) == 29
    first_screen = page.partition("<section")[0]
    assert dict(re.findall(r'class="line" href="#(\w+)".*?class="tag[^>]*>([a-z ]+)<', first_screen)) == verdicts
    assert set(claims.loc[claims["data"] == "simulated", "test_verdict"]) == {"not tested"}
    assert re.search(r"make public.*N1, N2.*T5", first_screen)


def test_every_link_within_the_report_has_its_target(page):
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))


def test_the_scorecard_adds_up_to_the_comparisons(project, page):
    counts = [int(text.replace(",", "")) for text in re.findall(r'class="count[^"]*">([\d,]+)<', page)]
    verdicts = pd.concat(pd.read_csv(project.result(f"{study}/comparison.csv"))["verdict"] for study in STUDIES)
    expected = [(verdicts == word).sum() for word in ("matches", "consistent", "differs", "not comparable")]
    assert [sum(counts[column::4]) for column in range(4)] == expected


def test_the_report_is_offline_and_gives_its_provenance(project, page):
    assert not re.search(r'(src|href)="(https?:)?//', page)
    assert all(project.result(link).exists() for link in re.findall(r'href="([^#][^"]*)"', page))
    for text in (sha256(BUNDLED / "sp500_daily.csv"), f"numba {version('numba')}", "firm_panel.bootstrap.seed = 1"):
        assert text in page
    assert str(ROOT) not in page


@pytest.mark.parametrize("width", [375, 1280])
def test_the_report_fits_the_screen_with_everything_open(page, tmp_path, width):
    # In a frame, since headless Chromium has no window as narrow as a phone.
    measure = "document.title=this.contentDocument.documentElement.scrollWidth+' wide'"
    opened = html.escape(page.replace("<details", "<details open"))
    (tmp_path / "frame.html").write_text(
        f'<meta charset="utf-8"><iframe width="{width}" onload="{measure}" srcdoc="{opened}"></iframe>',
        encoding="utf-8",
    )
    options = ["--headless", "--disable-background-networking", f"--user-data-dir={tmp_path}/profile"]
    options += ["--no-sandbox"] * (os.geteuid() == 0)  # Chromium does not start as root with it on
    command = [program("chromium"), *options, "--dump-dom", (tmp_path / "frame.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=180).stdout
    assert int(re.search(r"<title>(\d+) wide", shown)[1]) <= width


@pytest.mark.parametrize("name", ["tables.tex", "figures.tex"])
def test_all_exhibits_compile_in_one_document_and_stay_on_the_page(project, tmp_path, name):
    command = [program("pdflatex"), "-interaction=nonstopmode", f"-output-directory={tmp_path}", name]
    run = subprocess.run(command, cwd=project.result(""), capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    assert not re.findall(r"Overfull.*|Float too large.*", run.stdout)


def test_snakemakes_own_report_has_categories_and_captions(project):
    project.run("--report", "workflow.html")
    text = (project.folder / "workflow.html").read_text(encoding="utf-8")
    assert "Dynamic effects of persistent shocks" in text and "Simulated data say nothing about the paper" in text


def test_the_curves_join_the_report_and_stay_there(project, page):
    assert "figure_curve_" not in page
    project.run("robustness")
    with_curves = project.result("report.html").read_text(encoding="utf-8")
    shown = set(re.findall(r'id="\w+-figure_curve_(\w+)"', with_curves))
    assert {"f1", "f4", "s1", "s3"} <= shown
    assert not {"n2", "t2"} & shown  # their inputs are simulated
    assert "figure_curve_f1.pdf" in project.result("figures.tex").read_text(encoding="utf-8")
    assert "Nothing to be done" in project.run()
