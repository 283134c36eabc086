"""The `macrofin` command."""

import argparse
import contextlib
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


def refresh(folder: Path) -> None:
    """Fetch anew each file of the project that its publisher updates in place."""
    from macrofin.pipeline.refresh import refresh_downloads

    if not (folder / "config.yaml").is_file():
        raise ConfigError(f"{folder} is not a project: it has no config.yaml.")
    with contextlib.chdir(folder):
        for line in refresh_downloads():
            print(line)


def _init(folder: Path) -> None:
    init(folder)
    print(f"The project is in {folder.resolve()}. Edit config.yaml if you like, then run there: snakemake --cores all")


_COMMANDS = {
    "init": (_init, "lay out a project"),
    "refresh": (refresh, "fetch anew a project's FRED series and other files that their publishers update"),
}


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="macrofin", description="Replications of five macro-finance studies.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, dest="command")
    for name, (action, description) in _COMMANDS.items():
        command = commands.add_parser(name, help=description)
        command.add_argument("folder", nargs="?", type=Path, default=Path(), help="by default the current one")
        command.set_defaults(action=action)
    chosen = parser.parse_args(arguments)
    try:
        chosen.action(chosen.folder)
    except MacrofinError as error:
        sys.exit(str(error))
