"""Hashes of input files, remembered so that a large file is read once and not on every start."""

import json
import time
from contextlib import suppress
from pathlib import Path

from macrofin.files import sha256, write_text

_SETTLED_SECONDS = 2  # a newer file could change again within the clock's resolution


class FileHashes:
    def __init__(self, store: Path) -> None:
        self._store = store
        self._known: dict[str, list[str]] = {}
        with suppress(OSError, ValueError):
            self._known = json.loads(store.read_text(encoding="utf-8"))

    def __call__(self, path: Path) -> str:
        if path.is_dir():
            return " ".join(f"{file.name}:{self(file)[:16]}" for file in sorted(path.iterdir()) if file.is_file())
        status = path.stat()
        # Unlike the modification time, ctime cannot be set back.
        stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
        name = str(path.resolve())
        if self._known.get(name, [""])[0] == stamp:
            return self._known[name][1]
        digest = sha256(path)
        if time.time() - status.st_ctime > _SETTLED_SECONDS:
            self._known[name] = [stamp, digest]
            with suppress(OSError):
                write_text(self._store, json.dumps(self._known))
        return digest
