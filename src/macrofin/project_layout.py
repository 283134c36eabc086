"""A project's copy of the workflow: laying it out, and bringing it up to the installed package."""

import csv
import datetime as dt
import shutil
from dataclasses import dataclass, field
from pathlib import Path

from macrofin.errors import ConfigError
from macrofin.files import atomic, sha256, write_text

PACKAGE = Path(__file__).resolve().parent
# pyproject.toml puts the same parts into the wheel.
PROJECT_PARTS = (
    "Snakefile",
    "config.yaml",
    "configs",
    "docs",
    "envs",
    "profiles",
    "scripts",
    "workflow",
    "data/bundled",
    "data/manifests",
    "data/published",
    "data/sources.csv",
)
# The wheel also carries these, so that an archive made from it can be installed.
PACKAGING_FILES = ("pyproject.toml", "LICENSE", "CITATION.cff")
# Raise it, here and in its file, with each release whose package needs other rules or scripts.
LAYOUT_VERSION = 2
VERSION_FILE = "workflow/layout_version.txt"
RECORD = ".macrofin-files.csv"  # the hashes of the files as they were copied
SAVED = "saved-by-upgrade"
_RECORD_OF_VERSION_1 = PACKAGE / "layout_1_files.csv"  # such a project has no record of its own


def _template() -> Path:
    in_the_wheel = PACKAGE / "project"
    return in_the_wheel if in_the_wheel.is_dir() else PACKAGE.parents[1]


def packaging_files() -> dict[str, Path]:
    return {name: _template() / name for name in PACKAGING_FILES}


def _template_files() -> dict[str, Path]:
    """By their path in a project."""
    template = _template()
    files = []
    for part in PROJECT_PARTS:
        files += [template / part, *sorted((template / part).rglob("*"))]
    copied = [path for path in files if path.is_file() and "__pycache__" not in path.relative_to(template).parts]
    return {path.relative_to(template).as_posix(): path for path in copied}


def layout_version(folder: Path) -> int:
    path = folder / VERSION_FILE
    if not path.exists():
        return 1
    text = path.read_text(encoding="utf-8").strip()
    if not text.isdigit():
        raise ConfigError(f"{path} must hold a whole number, not '{text}'. Delete it and run `macrofin upgrade`.")
    return int(text)


def _refuse_a_newer_project(folder: Path) -> None:
    if layout_version(folder) > LAYOUT_VERSION:
        raise ConfigError(f"The project in {folder} is from a newer macrofin than the installed one. Install that.")


def check_layout(folder: Path) -> None:
    _refuse_a_newer_project(folder)
    if layout_version(folder) < LAYOUT_VERSION:
        raise ConfigError(f"The project in {folder} is from an earlier macrofin. Run `macrofin upgrade` there.")


def _write_record(folder: Path, files: dict[str, Path]) -> None:
    rows = [f"{name},{sha256(source)}\n" for name, source in files.items()]
    write_text(folder / RECORD, "file,sha256\n" + "".join(rows))


def _read_record(folder: Path) -> dict[str, str]:
    path = folder / RECORD if (folder / RECORD).exists() else _RECORD_OF_VERSION_1
    with path.open(encoding="utf-8", newline="") as stream:
        recorded = {row.get("file") or "": row.get("sha256") or "" for row in csv.DictReader(stream)}
    return {name: digest for name, digest in recorded.items() if _is_in_a_part(name)}


def _is_in_a_part(name: str) -> bool:
    path = Path(name)
    return ".." not in path.parts and any(path.is_relative_to(part) for part in PROJECT_PARTS)


def _copy(source: Path, target: Path) -> None:
    with atomic(target) as temporary:
        shutil.copyfile(source, temporary)


def init(folder: Path) -> None:
    """Copy the workflow into `folder`. Nothing is overwritten, and a failure takes back what was copied."""
    taken = [part for part in PROJECT_PARTS if (folder / part).exists()]
    if taken:
        raise ConfigError(f"{folder} already holds {', '.join(taken)}. Choose an empty folder; nothing was changed.")
    files = _template_files()
    try:
        (folder / "data" / "raw").mkdir(parents=True, exist_ok=True)
        for name, source in files.items():
            _copy(source, folder / name)
        _write_record(folder, files)
    except OSError as error:
        for part in PROJECT_PARTS:
            if (folder / part).is_file():
                (folder / part).unlink()
            shutil.rmtree(folder / part, ignore_errors=True)
        raise ConfigError(f"Could not lay out a project in {folder}: {error}") from error


@dataclass
class Upgrade:
    """The files that an upgrade touches, by their path in the project."""

    saved_in: Path
    written: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    saved: list[str] = field(default_factory=list)  # edited by the user, and now replaced or removed
    kept: list[str] = field(default_factory=list)  # edited by the user, and not changed by this release


def _plan_upgrade(folder: Path, files: dict[str, Path]) -> Upgrade:
    recorded = _read_record(folder)
    plan = Upgrade(folder / SAVED / dt.datetime.now().strftime("%Y-%m-%d_%H%M%S"))
    for name in sorted(files.keys() | recorded.keys()):
        present = sha256(folder / name) if (folder / name).is_file() else None
        wanted = sha256(files[name]) if name in files else None
        if present == wanted or (name == "config.yaml" and present):
            continue
        edited = present is not None and present != recorded.get(name)
        if edited and wanted == recorded.get(name):
            plan.kept.append(name)
            continue
        if edited:
            plan.saved.append(name)
        if wanted:
            plan.written.append(name)
        else:
            plan.removed.append(name)
    return plan


def upgrade(folder: Path) -> Upgrade:
    """Refresh what `init` copied. config.yaml, the results and every file that the user added stay as they are."""
    if not (folder / "Snakefile").is_file() or not (folder / "workflow").is_dir():
        raise ConfigError(f"{folder} is not a project: it lacks the Snakefile or workflow/. Nothing was changed.")
    if (folder / "src" / "macrofin").is_dir():
        raise ConfigError(f"{folder} is a checkout of macrofin, which git updates. Nothing was changed.")
    _refuse_a_newer_project(folder)
    files = _template_files()
    try:
        plan = _plan_upgrade(folder, files)
        for name in plan.saved:
            _copy(folder / name, plan.saved_in / name)
        for name in plan.removed:
            (folder / name).unlink()
        # The version comes last, so that a project which is half upgraded refuses to run.
        for name in sorted(plan.written, key=lambda name: name == VERSION_FILE):
            _copy(files[name], folder / name)
        _write_record(folder, files)
    except OSError as error:
        raise ConfigError(f"Could not upgrade {folder}: {error}. Nothing is lost; run the command again.") from error
    return plan
