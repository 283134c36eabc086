"""What is known of an input once it has been looked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from macrofin.pipeline.remote import Remote
from macrofin.provenance import weakest


@dataclass(frozen=True)
class Located:
    """An input that the data set has. If it has `problems`, no job that needs it may start.

    Attributes
    ----------
    paths : what its reader opens
    hashes, raw_paths : of the raw files behind them. A file that its publisher updates has an empty hash
    downloads : the raw files that the project keeps in data/downloads/, whether or not they are there yet
    """

    paths: tuple[Path, ...]
    origin: str
    credit: str
    hashes: tuple[str, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    problems: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    downloads: tuple[Remote, ...] = ()
    assembled_from: tuple[Path, ...] = ()

    @property
    def raw_paths(self) -> tuple[Path, ...]:
        return self.assembled_from or self.paths


@dataclass(frozen=True)
class Assembly:
    """The job that makes an assembled file."""

    study: str
    path: Path
    recipe: str
    raw: Located


def joined(parts: Sequence[Located | None]) -> Located | None:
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
        assembled_from=tuple(path for part in found for path in part.raw_paths),
    )
