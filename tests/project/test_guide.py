"""The examples of docs/own_data.md, run as they are printed."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from models.test_affine import simulated
from studies.test_own_announcements import write_simulated_events

from macrofin import MF2GARCH, read_series
from macrofin.errors import InputError
from macrofin.models.base.result import Result
from macrofin.readers.source import Source
from macrofin.studies.own.data import read_input
from support import BUNDLED, ROOT, Project, settings


def examples(language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / "own_data.md").read_text(), re.DOTALL)


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(BUNDLED, tmp_path / "data" / "bundled")
    (tmp_path / "data" / "raw").mkdir()
    curve = simulated(1, 180)[0][[0.25, 1, 2, 5, 10]].set_axis(["3M", "1Y", "2Y", "5Y", "10Y"], axis=1)
    curve.set_axis(pd.date_range("2001-01-31", periods=180, freq="ME", name="date")).to_csv(
        tmp_path / "data/raw/curve.csv"
    )
    surveys = simulated(1, 180)[1].set_axis(["5Y", "5Y-10Y"], axis=1)
    surveys.set_axis(pd.date_range("2001-01-31", periods=30, freq="6ME", name="date")).to_csv(
        tmp_path / "data/raw/surveys.csv"
    )
    write_simulated_events(tmp_path / "data" / "raw")
    return tmp_path


@pytest.mark.slow
def test_the_settings_in_the_guide_run_and_are_not_scored(folder):
    config = {}
    for block in map(yaml.safe_load, examples("yaml")):
        for key, value in block.items():
            config.setdefault(key, {}).update(value)
    project = Project(folder, config)
    project.run("check_inputs")
    project.run("own", "firm_panel")
    fits = ["mf2garch_apple", "sv_midas_index", "projections_taxes", "affine_curve"]
    fits += ["announcements_daily", "announcements_intraday"]
    assert {path.stem for path in project.result("own/figures").glob("*.pdf")} == {f"figure_{name}" for name in fits}
    assert "own data" in project.result("own/tables/table_affine_curve.tex").read_text()
    assert "with surveys in 30 months" in project.result("own/tables/table_affine_curve.tex").read_text()
    assert "last value before" in project.result("own/tables/table_announcements_intraday.tex").read_text()
    assert set(pd.read_csv(project.result("firm_panel/comparison.csv"))["verdict"]) == {"not comparable"}
    returns = 100 * np.log(read_series(BUNDLED / "us_firms_daily.csv")["AAPL"]).diff().dropna()
    direct = MF2GARCH(returns, range(40, 81)).fit().components["variance"].iloc[-1]
    assert pd.read_csv(project.result("own/mf2garch_apple.csv"))["variance"].iloc[-1] == pytest.approx(direct)


@pytest.mark.slow
def test_the_python_in_the_guide_runs(folder, monkeypatch):
    monkeypatch.chdir(folder)
    names = {}
    exec(examples("python")[0], names)
    assert len(names["results"]) == 6
    assert all(result.summary() and result.plot().axes[0].lines for result in names["results"])


def read_curve(path, **fit):
    own = settings("own", affine={"a": {"yields": str(path), **fit}})
    return read_input("affine.a.yields", [Source(path)], own)


def test_a_daily_curve_becomes_month_ends_by_tenor_in_years(write):
    curve = read_curve(write("date,10Y,3M,0.5\n2020-01-30,3,1,2\n2020-01-31,3.5,1.5,2.5\n2020-02-28,4,2,3\n"))
    assert list(curve.columns) == [0.25, 0.5, 10]
    assert curve.to_numpy().tolist() == [[1.5, 2.5, 3.5], [2, 3, 4]]
    assert "each month's last yields" in curve.attrs["notes"][0]


def test_a_column_without_a_tenor_is_refused_until_it_is_mapped(write):
    path = write("date,short,long\n2020-01-31,1,3\n2020-02-28,2,4\n")
    with pytest.raises(InputError, match="'short' does not name a tenor"):
        read_curve(path)
    assert list(read_curve(path, tenors={"long": 10, "short": 1}).columns) == [1, 10]
    with pytest.raises(InputError, match="outside the start and end"):
        read_curve(path, tenors={"long": 10}, start="2021-01-01")


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [
        "library",
        "library/mf2garch",
        "library/sv_midas",
        "library/local_projections",
        "library/panel_var",
        "library/affine",
    ],
)
def test_the_python_of_the_librarys_pages_runs(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for block in re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"), re.DOTALL
    ):
        exec(block, names)
    assert any(isinstance(value, Result) for value in names.values())
