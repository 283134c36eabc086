"""What `macrofin run` shows."""

import os
import subprocess

import pytest

from macrofin.cli import main
from macrofin.terminal import progress
from macrofin.terminal.last_words import verdict_lines, warning_lines
from support import Project

RUN = "macrofin run"
RETURNS = "results/bundled/news/work/returns.parquet"


def test_the_time_left_follows_each_rules_own_jobs(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    run = progress.Progress({"slow": 5, "quick": 13})
    for job, (rule, seconds) in enumerate([("slow", 60), ("quick", 1), ("quick", 1), ("quick", 1)]):
        assert run.seconds_left() is None
        run.start(job, rule)
        clock[0] += seconds
        run.end(job)
    assert run.seconds_left() == 4 * 60 + 10
    run.start(4, "slow")
    assert run.status() == "4/18 jobs, about 4 min left: slow"


def test_the_verdicts_come_in_the_studies_order_and_from_best_to_worst(tmp_path):
    results = tmp_path / "bundled"
    claims = {"firm_panel": "F1,contradicted\nF2,holds\nF2,\nF3,holds\n", "news": "N1,not tested\n"}
    for study, rows in claims.items():
        (results / study).mkdir(parents=True)
        (results / study / "claims.csv").write_text(f"claim,verdict\n{rows}")
    lines = verdict_lines([results / study / "claims.csv" for study in claims], results)
    assert [" ".join(line.split()) for line in lines[1:-1]] == [
        "news not tested N1",
        "firm_panel holds F2 F3",
        "contradicted F1",
    ]
    assert "make public" in lines[-1]


def test_repeated_warnings_show_once_and_many_are_counted(tmp_path):
    assert warning_lines(["a", "b", "a"], tmp_path) == ["Warning: a", "Warning: b"]
    assert warning_lines(list("abcdefghijk"), tmp_path)[-1].startswith("3 more warnings")


@pytest.mark.parametrize(("arguments", "message"), [([], "is not a project"), (["--corse", "2"], "--corse")])
def test_a_wrong_folder_or_option_is_named(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=message):
        main(["run", *arguments])


@pytest.mark.slow
def test_a_failed_job_shows_its_cause_and_its_log(tmp_path):
    (tmp_path / "prices.csv").write_text("date,close\n2020-01-02,10\n2020-01-03,ten\n")
    project = Project(tmp_path, {"news": {"inputs": {"prices": "prices.csv"}}})
    _, cause, log, _ = project.run(RETURNS, fails=True, program=RUN).splitlines()[-4:]
    assert "prices.csv, row 3, column 'close': 'ten' is not a number" in cause
    assert "'ten'" in (tmp_path / log.removeprefix("  Log: ")).read_text()


def shown_in_a_terminal(project, size):
    ours, theirs = pytest.importorskip("pty").openpty()
    pytest.importorskip("termios").tcsetwinsize(theirs, size)
    subprocess.run(project.command(RETURNS, program=RUN), cwd=project.folder, stdout=theirs, stderr=theirs, check=True)
    shown = os.read(ours, 100_000).decode()
    os.close(ours)
    os.close(theirs)
    return shown


@pytest.mark.slow
def test_a_terminal_without_a_size_gets_plain_lines(tmp_path):
    assert shown_in_a_terminal(Project(tmp_path, {}), (0, 0)).startswith("0/1 jobs: news_import_returns")


@pytest.mark.slow
def test_a_terminal_gets_a_bar_and_snakemakes_output_is_one_flag_away(tmp_path):
    project = Project(tmp_path, {})
    shown = shown_in_a_terminal(project, (24, 80))
    assert "| 0/1 jobs: news_import_returns" in shown
    assert shown.count("\n") == 2
    assert "localrule news_import_returns" in project.run(RETURNS, "--force", "--snakemake-output", program=RUN)
