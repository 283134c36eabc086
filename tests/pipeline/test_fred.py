"""FRED codes as inputs, from a host on loopback that serves simulated series."""

import hashlib

import numpy as np
import pandas as pd
import pytest

from macrofin.cli import main
from support import Project

TABLE = "results/bundled/own/tables/table_projections_a.csv"


def address(code):
    return f"/graph/fredgraph.csv?id={code}"


def series(code, seed):
    dates = pd.date_range("1990", periods=200, freq="MS", name="observation_date")
    return pd.Series(np.random.default_rng(seed).standard_normal(200), dates, name=code).to_csv().encode()


@pytest.fixture
def project(host, tmp_path):
    host.files = {address("AAA"): series("AAA", 1), address("BBB"): series("BBB", 2)}
    fit = {"data": {"fred": ["AAA", "BBB"]}, "outcome": "AAA", "shock": "BBB", "horizon": 2}
    downloads = {"hosts": {"https://fred.stlouisfed.org": host.url}, "cache": str(tmp_path / "cache")}
    return Project(tmp_path / "project", {"downloads": downloads, "own": {"projections": {"a": fit}}})


@pytest.mark.slow
def test_series_are_kept_until_the_user_asks_for_new_ones(project, host, capsys):
    project.run(TABLE)
    first = (project.folder / TABLE).read_text()
    record = (project.folder / "data/downloads/own/fred/AAA.csv.fetched.json").read_text()
    assert hashlib.sha256(series("AAA", 1)).hexdigest() in record
    host.files[address("AAA")] = series("AAA", 3)
    assert project.pending(TABLE) == set()
    main(["refresh", str(project.folder)])
    said = capsys.readouterr().out
    assert "AAA.csv: replaces the copy of" in said
    assert "BBB.csv: unchanged since" in said
    project.run(TABLE)
    assert (project.folder / TABLE).read_text() != first


@pytest.mark.slow
def test_one_code_serves_a_study_and_an_unknown_one_is_named(project, host):
    host.files[address("SP500")] = b"observation_date,SP500\n2020-01-02,100\n2020-01-03,\n2020-01-06,110\n"
    target = "results/bundled/news/work/returns.parquet"
    project.config["news"] = {"inputs": {"prices": {"fred": "SP5000"}}}
    assert "id=SP5000 (1 of 4 tries): HTTP Error 404" in project.run(target, fails=True)[-1500:]
    project.config["news"] = {"inputs": {"prices": {"fred": "sp500"}}}
    project.run(target)
    assert pd.read_parquet(project.folder / target).iloc[0, 0] == pytest.approx(100 * np.log(1.1))
