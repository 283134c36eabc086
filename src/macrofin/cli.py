"""The `macrofin` command."""

import argparse
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from macrofin import __version__
from macrofin.errors import ConfigError, MacrofinError

# pyproject.toml puts the same parts into the wheel.
PROJECT_PARTS = (
    *("Snakefile", "config.yaml", "configs", "docs", "envs", "profiles", "scripts", "workflow"),
    *("data/bundled", "data/manifests", "data/published", "data/sources.csv"),
)


def _template() -> Path:
    package = Path(__file__).resolve().parent
    return package / "project" if (package / "project").is_dir() else package.parents[1]  # a wheel, or a checkout


def init(folder: Path) -> None:
    """Copy the workflow into `folder`. Nothing is overwritten, and a failure takes back what was copied."""
    if taken := [part for part in PROJECT_PARTS if (folder / part).exists()]:
        raise ConfigError(f"{folder} already holds {', '.join(taken)}. Choose an empty folder; nothing was changed.")
    try:
        (folder / "data" / "raw").mkdir(parents=True, exist_ok=True)
        for part in PROJECT_PARTS:
            if (source := _template() / part).is_dir():
                shutil.copytree(source, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
            else:
                shutil.copyfile(source, folder / part)
    except OSError as error:
        for part in PROJECT_PARTS:
            if (folder / part).is_file():
                (folder / part).unlink()
            shutil.rmtree(folder / part, ignore_errors=True)
        raise ConfigError(f"Could not lay out a project in {folder}: {error}") from error


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="macrofin", description="Replications of five macro-finance studies.")
    parser.add_argument("--version", action="version", version=__version__)
    command = parser.add_subparsers(required=True, dest="command").add_parser("init", help="lay out a project")
    command.add_argument("folder", nargs="?", type=Path, default=Path(), help="by default the current one")
    folder = parser.parse_args(arguments).folder
    try:
        init(folder)
    except MacrofinError as error:
        sys.exit(str(error))
    print(f"The project is in {folder.resolve()}. Edit config.yaml if you like, then run there: snakemake --cores all")
