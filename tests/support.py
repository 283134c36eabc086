"""Shared by the tests: the real public files, and a way to run the workflow in a scratch folder."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from pkgutil import resolve_name

import pandas as pd
import pytest
import yaml
from openpyxl import Workbook

from macrofin.pipeline.config import checked_config, load_schema
from macrofin.pipeline.plan import Plan
from public_files import MIRROR
from tools.fetch_test_data import listed_files

ROOT = Path(__file__).resolve().parents[1]
BUNDLED = ROOT / "data" / "bundled"
LISTED = {f"{remote.study}/{remote.file}": remote for remote in listed_files()}
SCHEMA = load_schema(ROOT / "workflow" / "schemas" / "config.yaml")


def unavailable(reason):
    """Skip, except in CI, where everything must run."""
    if os.environ.get("MACROFIN_REQUIRE_ALL"):
        pytest.fail(reason)
    pytest.skip(reason)


def public_file(name):
    """One of the files that `make test-data` downloads. A mirror may hold it gzipped."""
    assert name in LISTED, f"add {name} to tests/files.csv"
    for path in (MIRROR / name, MIRROR / f"{name}.gz"):
        if path.exists():
            return path
    return unavailable(f"needs the public file {name}: run make test-data")


def mirror_for(study):
    """The setting `mirror`, once it is sure that a run of the study will download nothing."""
    has_price_table = (MIRROR / "firm_panel" / "prices.parquet").exists()
    for name in LISTED:
        stood_for = has_price_table and name.startswith("firm_panel/prices/")
        if name.startswith(f"{study}/") and LISTED[name].sha256 and not stood_for:
            public_file(name)
    return str(MIRROR)


def assembled(study, name):
    """What the rule builds from the raw files of an input."""
    plan = Plan({"dataset": "public", "mirror": mirror_for(study)}, ROOT)
    assembly = plan.locator.assemblies[f"{study}_{name}"]
    return resolve_name(assembly.recipe)(assembly.raw.paths)


def bloomberg_export():
    """Vendor data that nobody may fetch for you, so its tests skip even in CI."""
    path = MIRROR / "news" / "vendor_samples" / "ECO_RELEASES.xlsx"
    if not path.exists():
        pytest.skip("needs a real Bloomberg export")
    return path


def program(name):
    return shutil.which(name) or unavailable(f"needs the program {name}")


def settings(study, **changes):
    return checked_config({study: changes}, SCHEMA)[study]


def published(study, exhibit):
    table = pd.read_csv(ROOT / "data" / "published" / f"{study}.csv", dtype=str, keep_default_na=False)
    return (
        table[table["exhibit"] == exhibit].set_index(["row", "column", "statistic"])["value"].astype(float).sort_index()
    )


def write_workbook(path, sheets):
    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.create_sheet("Notes").append(["A sheet without data."])
    book.save(path)


def compile_latex(folder, tables):
    """The log of a run on a plain article that holds the given .tex files."""
    body = "\n".join(Path(table).read_text() + "\\clearpage" for table in tables)
    (folder / "all.tex").write_text(
        "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n" + body + "\\end{document}"
    )
    run = subprocess.run([program("pdflatex"), "-interaction=nonstopmode", "all.tex"], cwd=folder, capture_output=True)
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0, log[-3000:]
    return log


@contextmanager
def edited(path, addition):
    """The edit is dated in the past, so that only the content can give it away."""
    content = path.read_bytes()
    before = path.stat()
    path.write_bytes(content + addition.encode())
    os.utime(path, (1e9, 1e9))
    try:
        yield
    finally:
        path.write_bytes(content)
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


class Project:
    """A working directory for the workflow. With `own_code` it has a copy of the code that a test may edit."""

    def __init__(self, folder, config, own_code=False):
        self.folder, self.root, self.config = folder, folder if own_code else ROOT, config
        folder.mkdir(parents=True, exist_ok=True)
        if own_code:
            for name in (
                "src",
                "workflow",
                "scripts",
                "profiles",
                "envs",
                "data/bundled",
                "data/manifests",
                "data/published",
            ):
                shutil.copytree(ROOT / name, folder / name)
            for name in ("Snakefile", "config.yaml", "data/sources.csv"):
                shutil.copy(ROOT / name, folder / name)

    def command(self, *arguments, program="snakemake"):
        (self.folder / "config.yaml").write_text(yaml.safe_dump(self.config, sort_keys=False))
        options = ["--snakefile", self.root / "Snakefile", "--cores", "2"]
        return [sys.executable, "-m", *program.split(), *options, *arguments]

    def run(self, *arguments, fails=False, program="snakemake"):
        environment = os.environ | {"PYTHONPATH": str(self.root / "src")}
        command = self.command(*arguments, program=program)
        run = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True)
        output = run.stdout + run.stderr
        assert (run.returncode != 0) == fails, output[-6000:]
        return output

    def pending(self, *targets):
        """The rules that a run would execute."""
        return set(re.findall(r"^(?:local)?rule (\w+):", self.run("--dry-run", *targets), re.MULTILINE))

    def result(self, name):
        return self.folder / "results" / self.config.get("dataset", "bundled") / name
