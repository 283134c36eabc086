"""Finding the files behind each input of a study."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from macrofin.errors import ConfigError, InputError
from macrofin.pipeline.copies import RAW as RAW
from macrofin.pipeline.copies import Copies
from macrofin.pipeline.file_sets import members
from macrofin.pipeline.hashes import FileHashes
from macrofin.pipeline.located import Assembly, Located, joined
from macrofin.pipeline.remote import DOWNLOADS as DOWNLOADS
from macrofin.pipeline.remote import Months, Remote, fred_series, read_manifest
from macrofin.provenance import OWN, PAPER
from macrofin.studies.catalog import (
    Assembled,
    Bundled,
    Input,
    Licensed,
    Manifest,
    Public,
    PublicSet,
    Simulated,
    file_names,
)

_RESTORE = "It comes with macrofin; restore it."


def read_sources(path: Path) -> dict[tuple[str, str], dict[str, str]]:
    """data/sources.csv by (study, file)."""
    with path.open(encoding="utf-8", newline="") as stream:
        return {(row["study"], row["file"]): row for row in csv.DictReader(stream)}


def as_remote(row: Mapping[str, str]) -> Remote:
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
        self.single_downloads = {one.path: one for one in map(as_remote, self.sources.values()) if one.url}
        self.set_downloads: dict[str, tuple[Remote, ...]] = {}
        self.assemblies: dict[str, Assembly] = {}
        self.copies = Copies(self.mirror, self.hash)

    def _present(self, path: Path, origin: str, credit: str, how: str) -> Located:
        if path.exists():
            return Located((path,), origin, credit, (self.hash(path),))
        return Located((path,), origin, credit, problems=(f"{path} is missing. {how}",))

    def _public_file(self, study: str, file: str, supply: Public | Assembled) -> Located | None:
        row = self.sources[study, file]
        remote = as_remote(row)
        if remote.url and not supply.if_present:
            return self.copies.or_download(remote, supply.origin, supply.credit)
        found = self.copies.at_hand(remote, supply.origin, supply.credit)
        found = found or self.copies.checked_in(DOWNLOADS, remote, supply.origin, supply.credit)
        if found or supply.if_present:
            return found
        return self._present(RAW / study / Path(file).name, supply.origin, supply.credit, row["how_to_get"])

    def _manifest(self, study: str, folder: str) -> Path:
        return self.root / "data" / "manifests" / study / f"{folder}.csv"

    def _set(self, key: str, remotes: Sequence[Remote], origin: str, credit: str) -> Located | None:
        found = joined([self.copies.or_download(remote, origin, credit) for remote in remotes])
        if found and found.downloads:
            self.set_downloads[key] = found.downloads
        return found

    def _public_set(self, study: str, name: str, supply: PublicSet, months: Months | None) -> Located | None:
        remotes = read_manifest(self._manifest(study, supply.folder), study, supply.folder, months)
        return self._set(f"{study}_{name}", remotes, supply.origin, supply.credit)

    def _part(self, study: str, name: str, part: str | PublicSet | Manifest, supply: Assembled) -> Located | None:
        if isinstance(part, Manifest):
            return self._present(self._manifest(study, part.folder), supply.origin, supply.credit, _RESTORE)
        if isinstance(part, PublicSet):
            return self._public_set(study, name, part, None)
        return self._public_file(study, part, supply)

    def _by_rule(self, study: str, name: str, file: str, recipe: str, raw: Located) -> Located:
        path = self.results / study / "assembled" / file
        self.assemblies[f"{study}_{name}"] = Assembly(study, path, recipe, raw)
        return replace(raw, paths=(path,), assembled_from=raw.paths)

    def _assembled(self, study: str, name: str, supply: Assembled) -> Located | None:
        row = self.sources.get((study, supply.file))
        finished = as_remote(row) if row else Remote(study, supply.file, "")
        if own := self.copies.in_raw(finished, supply.origin, supply.credit):
            return own
        parts = [self._part(study, name, part, supply) for part in supply.parts]
        raw = joined(parts)
        if (raw is None or raw.downloads) and finished.sha256:
            mirrored = self.copies.at_hand(finished, supply.origin, supply.credit)
            if mirrored and not supply.recut:
                return mirrored
            if mirrored:
                kinds = zip(supply.parts, parts, strict=True)
                raw = joined([mirrored if isinstance(kind, PublicSet) else part for kind, part in kinds])
        return raw and self._by_rule(study, name, Path(supply.file).name, supply.recipe, raw)

    def _fred(self, study: str, name: str, codes: str | list[str], origin: str) -> Located | None:
        codes = [codes] if isinstance(codes, str) else codes
        remotes = [fred_series(study, code) for code in codes]
        self.single_downloads |= {remote.path: remote for remote in remotes}
        credit = f"FRED {', '.join(codes)}"
        raw = joined([self.copies.or_download(remote, origin, credit) for remote in remotes])
        if raw is None or len(remotes) == 1:
            return raw
        return self._by_rule(study, name, f"{name}.parquet", "macrofin.pipeline.joining:side_by_side", raw)

    def _licensed(self, study: str, supply: Licensed) -> Located | None:
        paths = []
        for file in file_names(supply):
            path = RAW / study / file
            # Where a package's README gives no suffix, any will do.
            paths.append(path if path.suffix else min(path.parent.glob(f"{path.name}.*"), default=path))
        if supply.if_present and not any(path.exists() for path in paths):
            return None
        return joined([self._present(path, supply.origin, supply.credit, supply.how) for path in paths])

    def _supplied(self, study: str, name: str, declared: Input) -> Located | None:
        supply = getattr(declared, self.dataset)
        found = None
        if isinstance(supply, Bundled):
            path = self.root / "data" / "bundled" / supply.file
            found = self._present(path, supply.origin, supply.credit, _RESTORE)
        elif isinstance(supply, Public):
            found = joined([self._public_file(study, file, supply) for file in file_names(supply)])
        elif isinstance(supply, PublicSet):
            found = self._public_set(study, name, supply, declared.months)
        elif isinstance(supply, Assembled):
            beside = [self._public_file(study, file, supply) for file in supply.beside]
            found = joined([*beside, self._assembled(study, name, supply)])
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
        return joined(parts)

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
        codes = options.pop("fred", None)
        origin = PAPER if options.pop("paper_source", False) else OWN
        place = f"{study}.{name}" if "." in name else f"{study}.inputs.{name}"  # a user's own fit names it in place
        if sum(entry is not None for entry in (files, manifest, codes)) > 1:
            raise ConfigError(f"'{place}' takes only one of path, manifest and fred.")
        if files is not None:
            found = self._own_files(files, declared, origin, place)
        elif manifest is not None:
            found = self._own_manifest(study, name, Path(manifest).expanduser(), declared.months, origin)
        elif codes is not None:
            found = self._fred(study, name, codes, origin)
        else:
            found = self._supplied(study, name, declared)
            if found and "columns" in options:
                options["columns"] = {**found.options.get("columns", {}), **options["columns"]}
        return found and replace(found, options={**found.options, **options})
