"""Finding the file behind each input of a study."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from macrofin.errors import ConfigError
from macrofin.pipeline.hashes import FileHashes
from macrofin.provenance import OWN, PAPER, SUBSTITUTE, weakest
from macrofin.studies.catalog import Bundled, Input, Licensed, Public, Simulated, file_names

RAW = Path("data/raw")
DOWNLOADS = Path("data/downloads")


@dataclass(frozen=True)
class Located:
    """An input that the data set has. If it has `problems`, no job that needs it may start."""

    paths: tuple[Path, ...]
    origin: str
    credit: str
    hashes: tuple[str, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    problems: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def _joined(parts: list[Located | None]) -> Located | None:
    """The files of one input, unless any is left out."""
    found = [part for part in parts if part]
    if len(found) < len(parts):
        return None
    return Located(
        tuple(path for part in found for path in part.paths),
        weakest(part.origin for part in found),
        max((part.credit for part in found), key=len),
        tuple(digest for part in found for digest in part.hashes),
        problems=tuple(problem for part in found for problem in part.problems),
        warnings=tuple(warning for part in found for warning in part.warnings),
    )


def read_sources(path: Path) -> dict[tuple[str, str], dict[str, str]]:
    """data/sources.csv by (study, file)."""
    with path.open(encoding="utf-8", newline="") as stream:
        return {(row["study"], row["file"]): row for row in csv.DictReader(stream)}


class Locator:
    """`root` holds the project's own data; data/raw and the results are under the working directory."""

    def __init__(self, root: Path, dataset: str, mirror: str | None, results: Path) -> None:
        self.root, self.dataset, self.results = root, dataset, results
        self.mirror = Path(mirror).expanduser() if mirror else None
        if self.mirror and not self.mirror.is_dir():
            raise ConfigError(f"The setting 'mirror' names {self.mirror}, which is not a folder.")
        self.sources = read_sources(root / "data" / "sources.csv")
        self.hash = FileHashes(Path(".snakemake/macrofin/hashes.json"))

    def _present(self, path: Path, origin: str, credit: str, how: str) -> Located:
        if path.exists():
            return Located((path,), origin, credit, (self.hash(path),))
        return Located((path,), origin, credit, problems=(f"{path} is missing. {how}",))

    def _public_file(self, study: str, file: str, supply: Public) -> Located | None:
        row = self.sources[study, file]
        pinned = Located((), supply.origin, supply.credit, (row["sha256"],))
        in_raw = next((p for p in (RAW / study / Path(file).name, RAW / study / file) if p.is_file()), None)
        if in_raw and self.hash(in_raw) != row["sha256"]:
            warning = f"{in_raw} is not the version in data/sources.csv. It is used, and labelled a {SUBSTITUTE}."
            credit = f"{supply.credit}, not the pinned version"
            return Located((in_raw,), SUBSTITUTE, credit, (self.hash(in_raw),), warnings=(warning,))
        if in_raw:
            return replace(pinned, paths=(in_raw,))
        copies = [folder / study / file for folder in (self.mirror, DOWNLOADS) if folder]
        if copy := next((path for path in copies if path.is_file()), None):
            damaged = f"{copy} does not have the SHA-256 in data/sources.csv. Delete or replace it."
            return replace(pinned, paths=(copy,), problems=() if self.hash(copy) == row["sha256"] else (damaged,))
        if supply.if_present:
            return None
        if row["url"]:
            return replace(pinned, paths=(DOWNLOADS / study / file,))
        return self._present(RAW / study / Path(file).name, supply.origin, supply.credit, row["how_to_get"])

    def _supplied(self, study: str, declared: Input) -> Located | None:
        supply = getattr(declared, self.dataset)
        found = None
        if isinstance(supply, Bundled):
            path = self.root / "data" / "bundled" / supply.file
            found = self._present(path, supply.origin, supply.credit, "It comes with macrofin; restore it.")
        elif isinstance(supply, Public):
            found = _joined([self._public_file(study, file, supply) for file in file_names(supply)])
        elif isinstance(supply, Licensed):
            paths = [RAW / study / file for file in file_names(supply)]
            # Where a package's README gives no suffix, any will do.
            paths = [path if path.suffix else min(path.parent.glob(f"{path.name}.*"), default=path) for path in paths]
            if not supply.if_present or any(path.exists() for path in paths):
                found = _joined([self._present(path, supply.origin, supply.credit, supply.how) for path in paths])
        elif isinstance(supply, Simulated):
            folder = self.results / study / "simulated"
            found = Located(tuple(folder / file for file in file_names(supply)), supply.origin, supply.credit)
        return found and replace(found, options=supply.options)

    def locate(self, study: str, name: str, declared: Input, override: Any) -> Located | None:
        """None if the data set leaves the input out. `override` is the user's entry under `inputs`."""
        options = dict(override) if isinstance(override, Mapping) else {"path": override}
        files, is_papers = options.pop("path", None), options.pop("paper_source", False)
        options = {key: value for key, value in options.items() if value not in (None, {})}
        if files is None:
            found = self._supplied(study, declared)
            if found and "columns" in options:
                options["columns"] = {**found.options.get("columns", {}), **options["columns"]}
            return found and replace(found, options={**found.options, **options})
        paths = [Path(file).expanduser() for file in ([files] if isinstance(files, str) else files)]
        place = f"{study}.{name}" if "." in name else f"{study}.inputs.{name}"  # a user's own fit names it in place
        origin, how = PAPER if is_papers else OWN, f"The settings name it as '{place}'."
        credit = ", ".join(path.name for path in paths[:3]) + (", ..." if len(paths) > 3 else "")
        found = _joined([self._present(path, origin, credit, how) for path in paths])
        return found and replace(found, options=options)
