"""Programs and projects of the first release, against that release as git holds it."""

import ast
import inspect
import io
import json
import os
import re
import subprocess
import sys
import tarfile
from collections.abc import Mapping
from functools import cached_property
from importlib import import_module
from typing import get_origin

import pytest
import yaml

from macrofin.cli import main
from macrofin.files import sha256
from macrofin.pipeline.config import checked_config
from macrofin.project_layout import LAYOUT_VERSION, SAVED, layout_version
from macrofin.settings.annotations import alternatives, block_type
from support import ROOT

RELEASE = "d554263"
TABLE = "results/bundled/firm_panel/tables/table_4.csv"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("needs a clone with its history")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as members:
        members.extractall(folder)
    return folder


def python(package_root, *arguments, cwd=None, fails=False):
    environment = os.environ | {"PYTHONPATH": str(package_root / "src")}
    run = subprocess.run([sys.executable, *arguments], cwd=cwd, env=environment, capture_output=True, text=True)
    assert (run.returncode != 0) == fails, (run.stdout + run.stderr)[-3000:]
    return run.stdout + run.stderr


def argument_changes(old, new):
    """New arguments must come last and have defaults."""
    before = [argument.arg for argument in [*old.args.posonlyargs, *old.args.args, *old.args.kwonlyargs]]
    variable = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    now = [each for each in inspect.signature(new).parameters.values() if each.kind not in variable]
    if inspect.ismethod(new):
        before = before[1:]
    needed = len(before) - len(old.args.defaults) - len(old.args.kwonlyargs)
    same = [each.name for each in now[: len(before)]] == before
    return not same or any(each.default is each.empty for each in now[needed:])


def refuses_mappings(function):
    for parameter in inspect.signature(function).parameters.values():
        kinds = [get_origin(kind) for kind in alternatives(parameter.annotation)]
        if block_type(parameter.annotation) and Mapping not in kinds:
            return not hasattr(function, "__wrapped__")
    return False


def broken_names(body, owner, place):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names = [node.name]
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = [part.id for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)]
        else:
            continue
        for name in names:
            if name == "log" or (name.startswith("_") and name != "__init__"):
                continue
            if name in getattr(owner, "__dataclass_fields__", {}):
                continue
            if not hasattr(owner, name):
                yield f"{place}.{name} is gone"
            elif isinstance(node, ast.ClassDef):
                yield from broken_names(node.body, getattr(owner, name), f"{place}.{name}")
            elif isinstance(node, ast.FunctionDef):
                function = getattr(getattr(owner, name), "py_func", getattr(owner, name))
                is_called = inspect.isroutine(function) and not isinstance(function, cached_property)
                if is_called and argument_changes(node, function):
                    yield f"{place}.{name} has other arguments"
                if is_called and refuses_mappings(function):
                    yield f"{place}.{name} needs @accepts_mappings"


def test_every_module_name_and_argument_is_still_there(release):
    broken = []
    for path in (release / "src" / "macrofin").rglob("*.py"):
        name = ".".join(path.relative_to(release / "src").with_suffix("").parts).removesuffix(".__init__")
        broken += broken_names(ast.parse(path.read_bytes()).body, import_module(name), name)
    assert not broken


def test_an_old_path_gives_the_very_module():
    assert import_module("macrofin.models.jit") is import_module("macrofin.numerics.jit")
    with pytest.raises(ModuleNotFoundError):
        import_module("macrofin.models.never_there")


def within(old, new):
    if isinstance(old, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    return old == new


def test_its_config_reads_to_the_same_settings(release):
    program = (
        "import json, pathlib, yaml; from macrofin.pipeline import config as c;"
        "schema = c.load_schema(pathlib.Path('workflow/schemas/config.yaml'));"
        "print(json.dumps(c.checked_config(yaml.safe_load(open('config.yaml', 'rb')), schema)))"
    )
    then = json.loads(python(release, "-c", program, cwd=release))
    assert within(then, checked_config(yaml.safe_load((release / "config.yaml").read_bytes())))


def planned(root, folder):
    """The rules, and the files of the default run apart from those that one step hands to the next."""
    snakemake = ["-m", "snakemake", "--snakefile", root / "Snakefile"]
    (folder / "config.yaml").write_text("{}")
    rules = set(re.findall(r"^(\w+)", python(root, *snakemake, "--list-rules", cwd=folder), re.MULTILINE))
    files = set(re.findall(r"results/bundled/[\w./]+", python(root, *snakemake, "--dry-run", cwd=folder)))
    return rules, {file for file in files if "/work/" not in file}


@pytest.mark.slow
def test_every_rule_and_output_path_is_still_there(release, tmp_path):
    old_rules, old_files = planned(release, tmp_path)
    rules, files = planned(ROOT, tmp_path)
    assert len(old_files) > 400
    assert not old_rules - rules
    assert not old_files - files


def hashes(folder, *parts):
    return {path: sha256(path) for part in parts for path in (folder / part).rglob("*") if path.is_file()}


@pytest.mark.slow
def test_its_project_asks_for_an_upgrade_and_then_runs(release, tmp_path, capsys):
    folder = tmp_path / "my project"
    python(release, "-c", "import sys; from macrofin.cli import main; main(sys.argv[1:])", "init", folder)
    config = (folder / "config.yaml").read_text(encoding="utf-8").replace("  macro_lags: 4", "  macro_lags: 2")
    (folder / "config.yaml").write_text(config, encoding="utf-8")
    (folder / "data/raw/mine.csv").write_text("mine")
    (folder / "scripts/mine.py").write_text("mine")
    snakemake = ["-m", "snakemake", "--cores", "2", TABLE]
    python(release, *snakemake, cwd=folder)
    table = (folder / TABLE).read_bytes()
    edited = ("workflow/rules/own.smk", "workflow/schemas/pair.yaml", "profiles/slurm/config.yaml")
    for name in edited:
        with (folder / name).open("a") as stream:
            stream.write("# mine\n")
    theirs = hashes(folder, "results", "data/raw", "profiles/slurm")

    (line,) = [line for line in python(ROOT, *snakemake, cwd=folder, fails=True).splitlines() if "macrofin" in line]
    assert "`macrofin upgrade`" in line

    main(["upgrade", str(folder)])
    said = capsys.readouterr().out
    assert all(name in said for name in edited)
    assert hashes(folder, "results", "data/raw", "profiles/slurm") == theirs
    assert (folder / "config.yaml").read_text(encoding="utf-8") == config
    assert (folder / "scripts/mine.py").exists()
    assert not (folder / "workflow/schemas/news.yaml").exists()
    saved = hashes(folder, SAVED)
    assert sorted(path.name for path in saved) == ["own.smk", "pair.yaml"]
    assert all(path.read_text(encoding="utf-8").endswith("# mine\n") for path in saved)

    python(ROOT, *snakemake, cwd=folder)
    assert (folder / TABLE).read_bytes() == table
    main(["upgrade", str(folder)])
    assert "0 files written and 0 removed" in capsys.readouterr().out


def test_upgrade_leaves_alone_what_is_not_an_older_project(tmp_path):
    assert layout_version(ROOT) == LAYOUT_VERSION
    for folder, message in ((tmp_path, "is not a project"), (ROOT, "is a checkout")):
        with pytest.raises(SystemExit, match=message):
            main(["upgrade", str(folder)])
    main(["init", str(tmp_path)])
    (tmp_path / "workflow/layout_version.txt").write_text(str(LAYOUT_VERSION + 1))
    with pytest.raises(SystemExit, match="from a newer macrofin"):
        main(["upgrade", str(tmp_path)])
