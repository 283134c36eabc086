"""The same results on one core, after a kill, through Slurm, and from an installed package."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from macrofin.deposit.verify import BY_CHANCE, DIFFERENT, IDENTICAL, Verification
from support import BUNDLED, ROOT, Project, program, unavailable

pytestmark = pytest.mark.slow
CONFIG = {"firm_panel": {"bootstrap": {"draws": 40}}}
TABLE = "results/bundled/firm_panel/tables/table_4.csv"


def tables(project):
    folder = project.result("firm_panel")
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.suffix in (".csv", ".tex")}


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("local"), CONFIG)
    project.run("firm_panel")
    return project


def test_a_killed_run_on_one_core_resumes_to_the_same_tables(local, tmp_path):
    project = Project(tmp_path, CONFIG)
    first = subprocess.Popen(
        project.command("firm_panel"), cwd=tmp_path, start_new_session=True, stderr=subprocess.DEVNULL
    )
    while not list(project.result("firm_panel").glob("tables/*.tex")):
        assert first.poll() is None
        time.sleep(0.02)
    os.killpg(first.pid, signal.SIGKILL)
    first.wait()
    project.result("firm_panel/tables/.partial-0-table_4.tex").write_text("half")
    project.run("firm_panel", "--cores", "1")
    assert tables(project) == tables(local)
    assert not list(tmp_path.rglob(".partial-*"))


def test_jobs_that_start_their_own_python_give_the_same_tables(local, tmp_path, monkeypatch):
    monkeypatch.setenv("MACROFIN_COLD_JOBS", "1")
    project = Project(tmp_path, CONFIG)
    project.run("firm_panel")
    assert tables(project) == tables(local)


def test_another_seed_agrees_within_monte_carlo_error_and_another_model_does_not(local, tmp_path):
    project = Project(tmp_path, {"firm_panel": {"bootstrap": {"draws": 40, "seed": 2}}})
    project.run("firm_panel")
    found = {each.name: each.outcome for each in Verification(local.result(""), project.result("")).findings}
    assert found["firm_panel/figures/figure_2.csv"] == BY_CHANCE
    assert found["firm_panel/tables/table_4.csv"] == IDENTICAL
    project.config["firm_panel"]["lags"] = 2
    project.run(TABLE)
    found = {each.name: each.outcome for each in Verification(local.result(""), project.result("")).findings}
    assert found["firm_panel/tables/table_4.csv"] == DIFFERENT


def test_raw_files_are_only_read(tmp_path):
    raw = tmp_path / "data" / "raw"
    raw.mkdir(parents=True)
    shutil.copy(BUNDLED / "sp500_daily.csv", raw)
    project = Project(tmp_path, {"news": {"inputs": {"prices": "data/raw/sp500_daily.csv"}}})

    def state():  # root ignores permissions, so look for any change instead
        return [(path, path.stat().st_ctime_ns) for path in (raw, *raw.iterdir())]

    before = state()
    project.run("results/bundled/news/work/returns.parquet")
    assert state() == before


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_a_cluster_run_equals_a_local_one(local, tmp_path, profile):
    program("slurmctld")
    if os.geteuid() or subprocess.run(["unshare", "--net", "true"]).returncode:
        unavailable("needs root and a private network namespace")
    project = Project(tmp_path / "a folder", CONFIG)
    quick = ["--seconds-between-status-checks", "1", "--slurm-init-seconds-before-status-checks", "2"]
    command = project.command(TABLE, "--profile", ROOT / "profiles" / profile, *quick)
    run = subprocess.run(
        [ROOT / "tools" / "with_slurm.sh", "timeout", "400", *command],
        cwd=project.folder,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr[-4000:]
    assert "SLURM jobid" in run.stderr or "external jobid" in run.stderr
    assert "table_4.csv" in tables(project)
    assert tables(project).items() <= tables(local).items()


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_lays_out_a_project_that_runs(local, tmp_path, source):
    pip, site, folder = [sys.executable, "-m", "pip", "--quiet"], tmp_path / "site", tmp_path / "my project"
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    if source == "wheel":
        subprocess.run([*pip, "wheel", *offline, "--wheel-dir", tmp_path, ROOT], check=True)
    elif not (ROOT / ".git").exists():
        unavailable("needs a git checkout")
    package = next(tmp_path.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    subprocess.run([*pip, "install", *offline, "--target", site, package], check=True)
    folder.mkdir()
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(site)}, "check": True}
    subprocess.run([site / "bin" / "macrofin", "init"], **options)
    subprocess.run([sys.executable, "-m", "snakemake", "--dry-run", "--quiet"], **options)
    subprocess.run([site / "bin" / "macrofin", "run", TABLE], **options)
    assert (folder / TABLE).read_bytes() == (local.folder / TABLE).read_bytes()
    assert list(site.glob("macrofin/models/__pycache__/*")), "the installed copy did the work"
