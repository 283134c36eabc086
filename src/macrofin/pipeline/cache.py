"""One store of downloads for all of a user's projects, in which a file is named by its SHA-256.

A file that its publisher updates in place has no hash in advance. A record gives the hash and the date of the copy
that was fetched. A project keeps its own record, so a newer copy in the store changes nothing there.
"""

import datetime as dt
import hashlib
import json
import os
import shutil
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from macrofin.errors import DownloadError
from macrofin.files import atomic, sha256, write_text
from macrofin.pipeline.download import Progress, download
from macrofin.pipeline.remote import Remote

RECORD_SUFFIX = ".fetched.json"
_TRIES = 4
_LAYOUT_BYTES = 1 << 16


@dataclass(frozen=True)
class Record:
    """Which version of a changing file a copy is."""

    remote: Remote
    sha256: str
    date: str

    def write(self, path: Path) -> None:
        write_text(path, json.dumps(asdict(self), indent=1))


def read_record(path: Path) -> Record | None:
    try:
        stored = json.loads(path.read_text(encoding="utf-8"))
        return Record(Remote(**stored["remote"]), stored["sha256"], stored["date"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def record_beside(copy: Path) -> Path:
    return copy.with_name(copy.name + RECORD_SUFFIX)


def _check_layout(remote: Remote, path: Path) -> None:
    with path.open("rb") as stream:
        start = stream.read(_LAYOUT_BYTES).decode("utf-8", "replace").lower()
    if not start.strip():
        raise DownloadError(f"{remote.url} sent an empty file.")
    if start.lstrip("\ufeff \r\n").startswith(("<!doctype html", "<html")):
        raise DownloadError(f"{remote.url} sent a web page, not the data.")
    for word in remote.layout.split():
        if word.lower() not in start:
            raise DownloadError(f"{remote.url} does not have the expected layout: its header lacks '{word}'.")


class Cache:
    """`hosts` replaces the start of an address, as in {"https://example.org": "https://mirror.example.edu"}."""

    def __init__(self, folder: str | None = None, hosts: Mapping[str, str] | None = None) -> None:
        chosen = folder or os.environ.get("MACROFIN_CACHE")
        self.folder = Path(chosen).expanduser() if chosen else user_cache_path("macrofin") / "downloads"
        self.hosts = dict(hosts or {})

    def address(self, remote: Remote) -> str:
        for start, replacement in self.hosts.items():
            if remote.url.startswith(start):
                return replacement + remote.url.removeprefix(start)
        return remote.url

    def _latest(self, remote: Remote) -> Path:
        """The record of the newest copy that any project has fetched from this address."""
        return self.folder / f"{hashlib.sha256(remote.url.encode()).hexdigest()[:32]}{RECORD_SUFFIX}"

    def _record(self, remote: Remote) -> Record | None:
        """The project's own version while the store has it, else the newest."""
        for path in (record_beside(remote.path), self._latest(remote)):
            record = read_record(path)
            if record and record.remote.url == remote.url and (self.folder / record.sha256).is_file():
                return record
        return None

    def has(self, remote: Remote) -> bool:
        if remote.sha256:
            return (self.folder / remote.sha256).is_file()
        return self._record(remote) is not None

    def stored(self, remote: Remote) -> Path:
        """Where the store keeps a file that it has."""
        record = None if remote.sha256 else self._record(remote)
        return self.folder / (record.sha256 if record else remote.sha256)

    def adopt(self, remote: Remote) -> None:
        """Take in the project's own copy, if it is sound. Snakemake deletes it before it reruns the download."""
        record = read_record(record_beside(remote.path))
        expected = remote.sha256 or (record.sha256 if record else "")
        if not expected or (self.folder / expected).is_file() or not remote.path.is_file():
            return
        if sha256(remote.path) == expected:
            with atomic(self.folder / expected) as temporary:
                shutil.copyfile(remote.path, temporary)

    def _download_latest(self, remote: Remote, progress: Progress | None) -> Record:
        incoming = self._latest(remote).with_suffix(".incoming")
        download(self.address(remote), "", incoming, _TRIES, progress=progress)
        try:
            _check_layout(remote, incoming)
            record = Record(remote, sha256(incoming), dt.date.today().isoformat())
            incoming.replace(self.folder / record.sha256)
        finally:
            incoming.unlink(missing_ok=True)
        record.write(self._latest(remote))
        return record

    def _lock(self, remote: Remote) -> FileLock:
        """Two projects may want one file at the same time."""
        self.folder.mkdir(parents=True, exist_ok=True)
        return FileLock(self.folder / f"{remote.sha256 or self._latest(remote).name}.lock")

    def fetch(self, remote: Remote, progress: Progress | None = None) -> None:
        """Download the file unless the store has it."""
        with self._lock(remote):
            if self.has(remote):
                return
            if remote.sha256:
                stored = self.stored(remote)
                download(self.address(remote), remote.sha256, stored, _TRIES, progress=progress, keep_part=True)
            else:
                self._download_latest(remote, progress)

    def _copy(self, remote: Remote, digest: str) -> bool:
        """False if the store's file was damaged, in which case it is gone."""
        stored = self.folder / digest
        if sha256(stored) != digest:
            stored.unlink()
            return False
        # Not a link: Snakemake touches its outputs, which would rerun every project that shares the file.
        with atomic(remote.path) as temporary:
            shutil.copyfile(stored, temporary)
        return True

    def place(self, remote: Remote) -> None:
        """Give the project its copy."""
        self.fetch(remote)
        record = None if remote.sha256 else self._record(remote)
        if not self._copy(remote, record.sha256 if record else remote.sha256):
            self.place(remote)
        elif record:
            replace(record, remote=remote).write(record_beside(remote.path))

    def refresh(self, remote: Remote) -> Record:
        """Replace the project's copy of a changing file by today's. After a failure the old copy stays."""
        with self._lock(remote):
            record = self._download_latest(remote, None)
        if not remote.path.is_file() or sha256(remote.path) != record.sha256:
            self._copy(remote, record.sha256)
        record.write(record_beside(remote.path))
        return record
