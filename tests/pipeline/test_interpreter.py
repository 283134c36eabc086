import sys
from pathlib import Path

import pytest

from support import Project


@pytest.mark.slow
def test_jobs_run_from_an_environment_with_a_space_in_its_path(tmp_path, monkeypatch):
    (tmp_path / "my env").symlink_to(sys.prefix)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "my env" / Path(sys.executable).relative_to(sys.prefix)))
    project = Project(tmp_path / "project", {})
    project.run("results/bundled/news/work/returns.parquet")
    assert project.result("news/work/returns.parquet").exists()
