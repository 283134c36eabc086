"""Writing a file whole or not at all, and hashing one."""

import hashlib
import os
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

PathLike = str | os.PathLike[str]

# Each is called just before a file appears, and may raise to prevent that.
WRITE_GUARDS: list[Callable[[], None]] = []


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Yield a temporary name beside `path`; it becomes `path` only if the block succeeds."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    # The suffix is kept because writers choose the format by it.
    temporary = target.with_name(f".partial-{uuid.uuid4().hex[:8]}-{target.name}")
    try:
        yield temporary
        for guard in WRITE_GUARDS:
            guard()
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: PathLike, text: str) -> None:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def last_change(status: os.stat_result) -> float:
    """When a file was last written. Its own date can be set back; `st_ctime` cannot, but on Windows that is its birth."""
    return status.st_mtime if os.name == "nt" else status.st_ctime


def sha256(path: PathLike) -> str:
    with Path(path).open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
