"""What a change reruns, on a copy of the project."""

import copy
import shutil

import pandas as pd
import pytest

from support import BUNDLED, Project, edited

pytestmark = pytest.mark.slow
CONFIG = {
    "news": {
        "inputs": {"prices": "data/raw/news/my prices.csv"},
        "volatility": {"start": "2021-12-01", "end": "2021-12-31", "m_min": 62, "m_max": 63, "jobs": 2},
    }
}
TARGETS = ("results/bundled/news/figures/figure_2.pdf",)
DRAWING = {"news_volatility_exhibits"}
WINDOW = {"news_window", "news_volatility"} | DRAWING


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("stale") / "with space", CONFIG, own_code=True)
    (project.folder / "data/raw/news").mkdir(parents=True)
    shutil.copy(BUNDLED / "sp500_daily.csv", project.folder / CONFIG["news"]["inputs"]["prices"])
    project.run(*TARGETS)
    return project


@pytest.fixture
def project(built):
    built.config = copy.deepcopy(CONFIG)
    return built


def test_a_second_run_does_nothing(project):
    assert project.pending(*TARGETS) == set()
    series = pd.read_csv(project.result("news/volatility.csv"))
    assert list(series) == ["date", "variance", "tau", "h", "m"]
    assert len(series) == 22


def test_a_setting_reruns_only_what_reads_it(project):
    project.config["news"]["volatility"]["mean"] = "variance"
    assert project.pending(*TARGETS) == WINDOW


@pytest.mark.parametrize(("module", "rules"), [("numerics/lanes.py", WINDOW), ("exhibits/style.py", DRAWING)])
def test_a_module_reruns_only_what_imports_it(project, module, rules):
    with edited(project.folder / "src/macrofin" / module, "\nEDITED = True\n"):
        assert project.pending(*TARGETS) == rules


def test_an_older_raw_file_reruns_what_reads_it(project):
    with edited(project.folder / CONFIG["news"]["inputs"]["prices"], "2022-12-29,,,3849.28\n"):
        assert project.pending(*TARGETS) == WINDOW | {"news_import_returns", "news_garch"}
