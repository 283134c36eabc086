"""The `macrofin` command."""

import argparse
import contextlib
import io
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from macrofin import __version__
from macrofin.errors import ConfigError, MacrofinError
from macrofin.project_layout import PROJECT_PARTS as PROJECT_PARTS
from macrofin.project_layout import init, upgrade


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
    print(f"The project is in {folder.resolve()}. Edit config.yaml if you like, then run there: macrofin run")


def _upgrade(folder: Path) -> None:
    done = upgrade(folder)
    print(f"The project is up to date: {len(done.written)} files written and {len(done.removed)} removed.")
    if done.saved:
        print(f"You had edited these. Your versions are in {done.saved_in}; carry the changes over:")
        print(*(f"  {name}" for name in done.saved), sep="\n")
    if done.kept:
        print("You had edited these, and they stay, since this release does not change them:")
        print(*(f"  {name}" for name in done.kept), sep="\n")


def _archive(folder: Path, dataset: str | None, output: Path | None) -> None:
    from macrofin.deposit.archive import write_archive

    path = write_archive(folder, dataset, output)
    print(f"Wrote {path}, {path.stat().st_size / 1e6:.0f} MB. Its README.md says what it holds and what it leaves out.")


def _verify(first: Path, second: Path) -> None:
    from macrofin.deposit.verify import Verification

    verification = Verification(first, second)
    print(*verification.lines(), sep="\n")
    if not verification.agrees:
        sys.exit(1)


_COMMANDS: dict[str, tuple[Callable[..., None], str]] = {
    "init": (_init, "lay out a project"),
    "upgrade": (_upgrade, "bring a project's copy of the workflow up to the installed package"),
    "refresh": (refresh, "fetch anew a project's FRED series and other files that their publishers update"),
    "archive": (_archive, "write a finished run as one zip, for a data editor"),
}


_RUN_HELP = """usage: macrofin run [TARGET ...] [--snakemake-output] [Snakemake's options]

Builds the targets in the current project, by default everything and on all cores.

  macrofin run                             all five studies on the bundled data
  macrofin run news --cores 2              one study, or the path of any output
  macrofin run --config dataset=public     on real public data
  macrofin run --dry-run                   what would be built, and why
  macrofin run --snakemake-output          Snakemake's own output in place of the progress display

`snakemake --help` lists the other options."""


def _run(arguments: Sequence[str]) -> None:
    from macrofin.terminal.runner import run

    if {"-h", "--help"} & set(arguments):
        print(_RUN_HELP)
    elif status := run(arguments):
        sys.exit(status)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="macrofin", description="Replications of five macro-finance studies.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, dest="command")
    commands.add_parser("run", help="build the tables, figures and report")
    for name, (action, description) in _COMMANDS.items():
        command = commands.add_parser(name, help=description)
        command.add_argument("folder", nargs="?", type=Path, default=Path(), help="by default the current one")
        command.set_defaults(action=action)
    archive = commands.choices["archive"]
    archive.add_argument("--dataset", help="which run, if the project has several")
    archive.add_argument("--output", type=Path, help="by default macrofin-<dataset>.zip in the project")
    verify = commands.add_parser("verify", help="compare two folders of results; the exit status is 1 if they differ")
    verify.add_argument("first", type=Path, help="such as archived-results/public")
    verify.add_argument("second", type=Path, help="such as results/public")
    verify.set_defaults(action=_verify)
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a pipe on Windows has no Greek letters
        sys.stdout.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if words[:1] == ["run"]:  # the rest is Snakemake's to parse
            _run(words[1:])
        else:
            options = vars(_parser().parse_args(words))
            del options["command"]
            options.pop("action")(**options)
    except MacrofinError as error:
        sys.exit(str(error))
