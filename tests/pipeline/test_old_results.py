"""Results that must not pass for current ones: after a kill, in a copy, and under other settings."""

import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pandas as pd
import pytest

from macrofin.pipeline.recovery import recover
from support import BUNDLED, ROOT, Project

pytestmark = pytest.mark.slow
SERIES = "results/bundled/own/projections_a.csv"
RETURNS = "results/bundled/news/work/returns.parquet"


def fits(*names, horizon=2):
    fit = {"data": "data/bundled/romer_romer_2010.csv", "outcome": "gdp", "shock": "rr_exog", "horizon": horizon}
    return {"own": {"projections": dict.fromkeys(names, fit)}}


def last_horizon(project):
    return pd.read_csv(project.folder / SERIES)["horizon"].max()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("built"), fits("a"), own_code=True)
    project.run("own", RETURNS)
    return project


@pytest.fixture
def copy(built, tmp_path):
    """Without .snakemake/, and with the results copied first and backwards, so that every date misleads."""
    files = [path for path in built.folder.rglob("*") if path.is_file() and ".snakemake" not in path.parts]
    files.sort(key=lambda path: (not path.is_relative_to(built.folder / "results"), -path.stat().st_mtime))
    for number, path in enumerate(files):
        target = tmp_path / path.relative_to(built.folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
        os.utime(target, (1e9 + number, 1e9 + number))
    project = Project(tmp_path, fits("a"))
    project.root = tmp_path
    return project


def test_a_copy_has_nothing_to_do_until_a_setting_changes(copy):
    assert copy.pending("own", RETURNS) == set()
    copy.config = fits("a", horizon=3)
    assert "own_fit_projections_a" in copy.pending("own")


def test_results_without_their_records_are_built_again(copy):
    shutil.rmtree(copy.folder / "results" / ".records")
    assert copy.pending(SERIES) == {"own_fit_projections_a"}


def test_what_is_no_longer_built_is_set_aside_and_the_users_files_stay(copy):
    copy.result("own/tables/mine.tex").write_text("mine")
    copy.config = fits("b")
    assert "moved to results/bundled/outdated/" in copy.run("results/bundled/own/projections_b.csv")
    assert not [path for path in copy.result("own").rglob("*projections_a.*") if "work" not in path.parts]
    assert len(list(copy.result("outdated/own").rglob("*projections_a.*"))) == 7
    assert copy.result("own/tables/mine.tex").exists()


def test_a_job_that_outlives_its_run_does_not_overwrite_the_next_result(copy):
    script = copy.folder / "scripts/own/fit.py"
    gate = """
    import atexit, os, time
    if os.path.exists("hold"):
        atexit.register(os.mkdir, "ended")
        os.rename("hold", "held")
        while os.path.exists("held"):
            time.sleep(0.05)
    job.write_all("""
    script.write_text(script.read_text().replace("\n    job.write_all(", gate))
    (copy.folder / "hold").touch()
    environment = os.environ | {"PYTHONPATH": str(copy.root / "src")}
    first = subprocess.Popen(copy.command(SERIES), cwd=copy.folder, env=environment, stderr=subprocess.DEVNULL)
    try:
        wait_for((copy.folder / "held").exists)
        first.send_signal(signal.SIGKILL)
        first.wait()
        copy.config = fits("a", horizon=5)
        copy.run(SERIES)
    finally:
        (copy.folder / "held").unlink(missing_ok=True)
    wait_for((copy.folder / "ended").exists)
    assert last_horizon(copy) == 5


def test_the_lock_of_another_host_outlasts_our_recovery_and_our_run(copy, monkeypatch):
    monkeypatch.chdir(copy.folder)
    Path(".snakemake/locks").mkdir(parents=True)
    Path(".snakemake/macrofin/runs").mkdir(parents=True)
    for number, host in enumerate(("elsewhere", os.uname().nodename)):
        lock = Path(f".snakemake/locks/{number}.output.lock")
        lock.write_text("results/public/report.html\n")
        identity = f"{lock.stat().st_ino} {lock.stat().st_mtime_ns}"
        note = {"host": host, "locks": {lock.name: identity}}
        Path(f".snakemake/macrofin/runs/{number}.json").write_text(json.dumps(note))
    recover(Path("results"))
    assert [path.name for path in Path(".snakemake/locks").iterdir()] == ["0.output.lock"]
    copy.run("--forcerun", "news_import_returns", "--", RETURNS)
    assert [path.name for path in Path(".snakemake/locks").iterdir()] == ["0.output.lock"]


def test_snakemakes_directory_flag(built, tmp_path):
    built.run(RETURNS, "--directory", tmp_path / "elsewhere")
    assert (tmp_path / "elsewhere" / RETURNS).exists()


@pytest.mark.parametrize("name", ["{prices}.csv", "a{0}} <results>.csv"])
def test_braces_in_the_name_of_a_file(tmp_path, name):
    project = Project(tmp_path, {"news": {"inputs": {"prices": name}}})
    shutil.copy(BUNDLED / "sp500_daily.csv", project.folder / name)
    project.run(RETURNS)
    assert len(pd.read_parquet(project.folder / RETURNS)) > 18_000
    assert project.pending(RETURNS) == set()
    with (project.folder / name).open("a") as stream:
        stream.write("2022-12-29,,,3849.28\n")
    assert project.pending(RETURNS) == {"news_import_returns"}


def test_braces_in_the_projects_own_path_are_named(tmp_path):
    assert "braces in its path" in Project(tmp_path / "{a}", {}, own_code=True).run(fails=True)


def test_the_script_for_conda_finds_its_files_from_any_folder(tmp_path):
    # This python records pip's arguments and names a folder for packages.
    stand_in = tmp_path / "python"
    stand_in.write_text(f'#!/bin/sh\nif [ "$1" = -m ]; then printf "%s\\n" "$@" > asked; else echo "{tmp_path}"; fi\n')
    stand_in.chmod(0o755)
    shutil.copy(ROOT / "envs" / "jobs.post-deploy.sh", tmp_path / "copy.sh")
    variables = {"MACROFIN_LOCK": "a lock", "MACROFIN_PACKAGE": str(ROOT / "src" / "macrofin")}
    variables["PATH"] = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["bash", "copy.sh"], cwd=tmp_path, env=variables, check=True)
    assert (tmp_path / "asked").read_text().endswith("--require-hashes\n-r\na lock\n")
    assert (tmp_path / "macrofin" / "cli.py").exists()
