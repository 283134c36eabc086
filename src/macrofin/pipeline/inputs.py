"""Finding the files behind each input of a study."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from macrofin.errors import ConfigError, InputError
from macrofin.pipeline.file_sets import members
from macrofin.pipeline.hashes import FileHashes
from macrofin.pipeline.remote import DOWNLOADS as DOWNLOADS
from macrofin.pipeline.remote import Months, Remote, read_manifest
from macrofin.provenance import OWN, PAPER, SUBSTITUTE, weakest
from macrofin.studies.catalog import Bundled, Input, Licensed, Public, PublicSet, Simulated, file_names

RAW = Path("data/raw")


@dataclass(frozen=True)
class Located:
    """An input that the data set has. If it has `problems`, no job that needs it may start.

    `downloads` are those of its files that the project keeps in data/downloads/, whether or not they are there yet.
    """

    paths: tuple[Path, ...]
    origin: str
    credit: str
    hashes: tuple[str, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    problems: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    downloads: tuple[Remote, ...] = ()


def _joined(parts: Sequence[Located | None]) -> Located | None:
    """The files of one input, unless any is left out."""
    found = [part for part in parts if part]
    if not found or len(found) < len(parts):
        return None
    return Located(
        paths=tuple(path for part in found for path in part.paths),
        origin=weakest(part.origin for part in found),
        credit=max((part.credit for part in found), key=len),
        hashes=tuple(digest for part in found for digest in part.hashes),
        problems=tuple(problem for part in found for problem in part.problems),
        warnings=tuple(warning for part in found for warning in part.warnings),
        downloads=tuple(remote for part in found for remote in part.downloads),
    )


def read_sources(path: Path) -> dict[tuple[str, str], dict[str, str]]:
    """data/sources.csv by (study, file)."""
    with path.open(encoding="utf-8", newline="") as stream:
        return {(row["study"], row["file"]): row for row in csv.DictReader(stream)}


def _as_remote(row: Mapping[str, str]) -> Remote:
    size = int(row.get("bytes") or 0)
    return Remote(row["study"], row["file"], row["url"], row["sha256"], size, row.get("layout", ""))


def _first_names(paths: Sequence[Path]) -> str:
    names = ", ".join(path.name for path in paths[:3])
    return f"{names}, ..." if len(paths) > 3 else names


class Locator:
    """`root` holds the project's own data; data/raw and the results are under the working directory."""

    def __init__(self, root: Path, dataset: str, mirror: str | None, results: Path) -> None:
        self.root = root
        self.dataset = dataset
        self.results = results
        self.mirror = Path(mirror).expanduser() if mirror else None
        if self.mirror and not self.mirror.is_dir():
            raise ConfigError(f"The setting 'mirror' names {self.mirror}, which is not a folder.")
        self.sources = read_sources(root / "data" / "sources.csv")
        self.hash = FileHashes(Path(".snakemake/macrofin/hashes.json"))
        # What the rules can download: single files by their path, and sets by the input that they serve.
        self.single_downloads = {one.path: one for one in map(_as_remote, self.sources.values()) if one.url}
        self.set_downloads: dict[str, tuple[Remote, ...]] = {}

    def _present(self, path: Path, origin: str, credit: str, how: str) -> Located:
        if path.exists():
            return Located((path,), origin, credit, (self.hash(path),))
        return Located((path,), origin, credit, problems=(f"{path} is missing. {how}",))

    def _copy_in(self, folder: Path, remote: Remote) -> tuple[Path, str] | None:
        """A copy under `folder`, plain or gzipped, with the hash of its content."""
        path = folder / remote.study / remote.file
        if path.is_file():
            return path, self.hash(path)
        packed = path.with_name(f"{path.name}.gz")
        if packed.is_file():
            return packed, self.hash(packed, unpack=True)
        return None

    def _in_raw(self, remote: Remote, origin: str, credit: str) -> Located | None:
        """The user's own copy. Another version than the pinned one is used, but labelled."""
        without_folders = replace(remote, file=Path(remote.file).name)
        copy = self._copy_in(RAW, without_folders) or self._copy_in(RAW, remote)
        if copy is None:
            return None
        path, digest = copy
        if not remote.sha256 or digest == remote.sha256:
            return Located((path,), origin, credit, (digest,))
        warning = f"{path} is not the version that macrofin pins. It is used, and labelled a {SUBSTITUTE}."
        other = weakest([origin, SUBSTITUTE])
        return Located((path,), other, f"{credit}, not the pinned version", (digest,), warnings=(warning,))

    def _checked_copy(self, folder: Path, remote: Remote, origin: str, credit: str) -> Located | None:
        copy = self._copy_in(folder, remote)
        if copy is None:
            return None
        path, digest = copy
        if remote.sha256 and digest != remote.sha256:
            damaged = f"{path} does not have the SHA-256 of the pinned version. Delete or replace it."
            return Located((path,), origin, credit, (remote.sha256,), problems=(damaged,))
        return Located((path,), origin, credit, (digest,))

    def _at_hand(self, remote: Remote, origin: str, credit: str) -> Located | None:
        """A copy in data/raw/ or in the mirror."""
        found = self._in_raw(remote, origin, credit)
        if found is None and self.mirror:
            return self._checked_copy(self.mirror, remote, origin, credit)
        return found

    def _remote_file(self, remote: Remote, origin: str, credit: str) -> Located:
        if found := self._at_hand(remote, origin, credit):
            return found
        downloaded = self._checked_copy(DOWNLOADS, remote, origin, credit)
        problems = downloaded.problems if downloaded else ()
        return Located((remote.path,), origin, credit, (remote.sha256,), problems=problems, downloads=(remote,))

    def _public_file(self, study: str, file: str, supply: Public) -> Located | None:
        row = self.sources[study, file]
        remote = _as_remote(row)
        if remote.url and not supply.if_present:
            return self._remote_file(remote, supply.origin, supply.credit)
        found = self._at_hand(remote, supply.origin, supply.credit)
        found = found or self._checked_copy(DOWNLOADS, remote, supply.origin, supply.credit)
        if found or supply.if_present:
            return found
        return self._present(RAW / study / Path(file).name, supply.origin, supply.credit, row["how_to_get"])

    def _set(self, key: str, remotes: Sequence[Remote], origin: str, credit: str) -> Located | None:
        found = _joined([self._remote_file(remote, origin, credit) for remote in remotes])
        if found and found.downloads:
            self.set_downloads[key] = found.downloads
        return found

    def _licensed(self, study: str, supply: Licensed) -> Located | None:
        paths = []
        for file in file_names(supply):
            path = RAW / study / file
            # Where a package's README gives no suffix, any will do.
            paths.append(path if path.suffix else min(path.parent.glob(f"{path.name}.*"), default=path))
        if supply.if_present and not any(path.exists() for path in paths):
            return None
        return _joined([self._present(path, supply.origin, supply.credit, supply.how) for path in paths])

    def _supplied(self, study: str, name: str, declared: Input) -> Located | None:
        supply = getattr(declared, self.dataset)
        found = None
        if isinstance(supply, Bundled):
            path = self.root / "data" / "bundled" / supply.file
            found = self._present(path, supply.origin, supply.credit, "It comes with macrofin; restore it.")
        elif isinstance(supply, Public):
            found = _joined([self._public_file(study, file, supply) for file in file_names(supply)])
        elif isinstance(supply, PublicSet):
            manifest = self.root / "data" / "manifests" / study / f"{supply.folder}.csv"
            remotes = read_manifest(manifest, study, supply.folder, declared.months)
            found = self._set(f"{study}_{name}", remotes, supply.origin, supply.credit)
        elif isinstance(supply, Licensed):
            found = self._licensed(study, supply)
        elif isinstance(supply, Simulated):
            folder = self.results / study / "simulated"
            found = Located(tuple(folder / file for file in file_names(supply)), supply.origin, supply.credit)
        return found and replace(found, options=supply.options)

    def _own_files(self, files: str | list[str], declared: Input, origin: str, place: str) -> Located | None:
        how = f"The settings name it as '{place}'."
        given = [Path(file).expanduser() for file in ([files] if isinstance(files, str) else files)]
        credit = _first_names(given)
        parts = []
        for path in given:
            paths = [path] if declared.reads_folders and path.is_dir() else members(path)
            if not paths:
                parts.append(Located((path,), origin, credit, problems=(f"{path} holds or matches no file. {how}",)))
            parts += [self._present(member, origin, credit, how) for member in paths]
        return _joined(parts)

    def _own_manifest(self, study: str, name: str, path: Path, months: Months | None, origin: str) -> Located | None:
        try:
            remotes = read_manifest(path, study, f"own/{name}", months)
        except InputError as error:
            return Located((path,), origin, path.name, problems=(str(error),))
        if not remotes:
            return Located((path,), origin, path.name, problems=(f"{path}: it lists no file within the sample.",))
        return self._set(f"{study}_{name}", remotes, origin, f"the files of {path.name}")

    def locate(self, study: str, name: str, declared: Input, override: Any) -> Located | None:
        """None if the data set leaves the input out. `override` is the user's entry under `inputs`."""
        given = dict(override) if isinstance(override, Mapping) else {"path": override}
        options = {key: value for key, value in given.items() if value not in (None, {})}
        files = options.pop("path", None)
        manifest = options.pop("manifest", None)
        origin = PAPER if options.pop("paper_source", False) else OWN
        place = f"{study}.{name}" if "." in name else f"{study}.inputs.{name}"  # a user's own fit names it in place
        if files is not None and manifest is not None:
            raise ConfigError(f"'{place}' has both a path and a manifest. Keep one.")
        if files is not None:
            found = self._own_files(files, declared, origin, place)
        elif manifest is not None:
            found = self._own_manifest(study, name, Path(manifest).expanduser(), declared.months, origin)
        else:
            found = self._supplied(study, name, declared)
            if found and "columns" in options:
                options["columns"] = {**found.options.get("columns", {}), **options["columns"]}
        return found and replace(found, options={**found.options, **options})
