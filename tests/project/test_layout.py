"""The shape of the code base."""

import re
import subprocess
import sys
import tomllib

import pytest
import yaml

from macrofin.cli import PROJECT_PARTS, main
from macrofin.pipeline.config import checked_config
from macrofin.project_layout import PACKAGING_FILES
from macrofin.source_graph import direct_imports
from support import ROOT, SCHEMA

PACKAGE = ROOT / "src" / "macrofin"
# Models reach exhibits only for `plot()` and `to_latex()`.
MAY_IMPORT = {
    "numerics": set(),
    "settings": set(),
    "readers": set(),
    "exhibits": set(),
    "models": {"numerics", "exhibits/charts.py", "exhibits/caption.py", "exhibits/latex.py", "exhibits/table.py"},
    "studies": {"settings", "readers", "models", "exhibits"},
    "pipeline": {"settings", "readers", "exhibits", "studies"},
    "terminal": {"exhibits", "pipeline", "studies"},
    "deposit": {"exhibits", "pipeline", "studies"},
}


def test_imports_point_one_way():
    wrong = []
    for path in PACKAGE.glob("*/**/*.py"):
        here = path.relative_to(PACKAGE).parts
        for target in direct_imports(path):
            there = target.relative_to(PACKAGE).parts
            allowed = len(there) == 1 or {there[0], "/".join(there)} & (MAY_IMPORT[here[0]] | {here[0]})
            across_studies = here[0] == there[0] == "studies" and len(there) > 2 and here[1] != there[1]
            if not allowed or across_studies:
                wrong.append(f"{'/'.join(here)} imports {'/'.join(there)}")
    assert not wrong


def test_snakemake_finds_nothing_to_lint(tmp_path):
    main(["init", str(tmp_path)])
    run = subprocess.run([sys.executable, "-m", "snakemake", "--lint"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_wheel_carries_what_init_copies():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    assert set(build["targets"]["wheel"]["force-include"]) == {*PROJECT_PARTS, *PACKAGING_FILES}


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "config.yaml").write_text("mine")
    with pytest.raises(SystemExit, match=r"already holds config\.yaml"):
        main(["init", str(tmp_path)])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_heavy_settings_are_valid():
    heavy = checked_config(yaml.safe_load((ROOT / "configs" / "heavy.yaml").read_text()), SCHEMA)
    assert heavy["sv_midas"]["forecast"]["refit_every"] == 1


def test_links_in_the_docs_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())]
    assert links
    assert not [(page.name, link) for page, link in links if not (page.parent / link).exists()]


def test_every_study_has_the_same_stages():
    allowed = {
        "__init__",
        "__pycache__",
        "study",
        "claims",
        "settings",
        "specifications",
        "names",
        "evidence",
        "robustness",
        "data",
        "estimation",
        "exhibits",
        "simulation",
    }
    for declared in PACKAGE.glob("studies/*/study.py"):
        assert {path.stem for path in declared.parent.iterdir()} <= allowed
