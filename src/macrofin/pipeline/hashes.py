"""Hashes of input files, remembered so that a large file is read once and not on every start."""

import gzip
import hashlib
import json
import time
import zlib
from contextlib import suppress
from pathlib import Path

from macrofin.files import last_change, sha256, write_text

_SETTLED_SECONDS = 2  # a newer file could change again within the clock's resolution


def _unpacked_sha256(path: Path) -> str:
    try:
        with gzip.open(path) as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, EOFError, zlib.error):
        return "damaged"


class FileHashes:
    def __init__(self, store: Path) -> None:
        self._store = store
        self._known: dict[str, list[str]] = {}
        self._changed = False
        with suppress(OSError, ValueError):
            self._known = json.loads(store.read_text(encoding="utf-8"))

    def __call__(self, path: Path, unpack: bool = False) -> str:
        """With `unpack`, the hash of what a gzipped file holds."""
        if path.is_dir():
            return " ".join(f"{file.name}:{self(file)[:16]}" for file in sorted(path.iterdir()) if file.is_file())
        status = path.stat()
        # Unlike the modification time, ctime cannot be set back.
        stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
        name = f"{path.resolve()} unpacked" if unpack else str(path.resolve())
        known_stamp, known_digest = self._known.get(name, ["", ""])
        if known_stamp == stamp:
            return known_digest
        digest = _unpacked_sha256(path) if unpack else sha256(path)
        if time.time() - last_change(status) > _SETTLED_SECONDS:
            self._known[name] = [stamp, digest]
            self._changed = True
        return digest

    def save(self) -> None:
        if self._changed:
            with suppress(OSError):
                write_text(self._store, json.dumps(self._known))
        self._changed = False
