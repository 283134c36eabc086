"""Where the copy of a public file is: in data/raw/, in the mirror, or among the downloads."""

from dataclasses import replace
from pathlib import Path

from macrofin.pipeline.hashes import FileHashes
from macrofin.pipeline.located import Located
from macrofin.pipeline.remote import DOWNLOADS, Remote
from macrofin.provenance import SUBSTITUTE, weakest

RAW = Path("data/raw")


class Copies:
    def __init__(self, mirror: Path | None, hashes: FileHashes) -> None:
        self.mirror = mirror
        self.hash = hashes

    def _copy_in(self, folder: Path, remote: Remote) -> tuple[Path, str] | None:
        """A copy under `folder`, plain or gzipped, with the hash of its content."""
        path = folder / remote.study / remote.file
        if path.is_file():
            return path, self.hash(path)
        packed = path.with_name(f"{path.name}.gz")
        if packed.is_file():
            return packed, self.hash(packed, unpack=True)
        return None

    def in_raw(self, remote: Remote, origin: str, credit: str) -> Located | None:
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

    def checked_in(self, folder: Path, remote: Remote, origin: str, credit: str) -> Located | None:
        copy = self._copy_in(folder, remote)
        if copy is None:
            return None
        path, digest = copy
        if remote.sha256 and digest != remote.sha256:
            damaged = f"{path} does not have the SHA-256 of the pinned version. Delete or replace it."
            return Located((path,), origin, credit, (remote.sha256,), problems=(damaged,))
        return Located((path,), origin, credit, (digest,))

    def at_hand(self, remote: Remote, origin: str, credit: str) -> Located | None:
        """A copy in data/raw/ or in the mirror."""
        found = self.in_raw(remote, origin, credit)
        if found is None and self.mirror:
            return self.checked_in(self.mirror, remote, origin, credit)
        return found

    def or_download(self, remote: Remote, origin: str, credit: str) -> Located:
        if found := self.at_hand(remote, origin, credit):
            return found
        downloaded = self.checked_in(DOWNLOADS, remote, origin, credit)
        problems = downloaded.problems if downloaded else ()
        return Located((remote.path,), origin, credit, (remote.sha256,), problems=problems, downloads=(remote,))
