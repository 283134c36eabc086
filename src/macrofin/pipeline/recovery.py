"""Clearing what a killed run leaves behind: its Snakemake locks and its temporary files.

Each run notes its host and its locks, and holds a system lock that ends with its process. Such a lock may not reach
across machines, so only a run of this host can be known to be dead. Other locks stay until `--unlock`.
"""

import atexit
import json
import socket
import uuid
from collections.abc import Iterable
from pathlib import Path

from filelock import FileLock

from macrofin.files import write_text

_LOCKS = Path(".snakemake/locks")
_RUNS = Path(".snakemake/macrofin/runs")


def _identity(lock: Path) -> str:
    """Snakemake uses the names of its locks again."""
    try:
        status = lock.stat()
    except FileNotFoundError:
        return ""
    return f"{status.st_ino} {status.st_mtime_ns}"


def _sign_of_life(note: Path) -> FileLock:
    return FileLock(note.with_suffix(".alive"), timeout=0)


def _forget(note: Path, alive: FileLock) -> None:
    note.unlink(missing_ok=True)
    alive.release()
    Path(alive.lock_file).unlink(missing_ok=True)


def register_run(locks: Iterable[Path]) -> None:
    _RUNS.mkdir(parents=True, exist_ok=True)
    note = (_RUNS / f"{uuid.uuid4().hex}.json").resolve()
    alive = _sign_of_life(note)
    try:
        alive.acquire()
    except (OSError, NotImplementedError):  # a file system without locks
        return
    identities = {lock.name: _identity(lock) for lock in locks}
    write_text(note, json.dumps({"host": socket.gethostname(), "locks": identities}))
    atexit.register(_forget, note, alive)


def _clear_if_dead(note: Path) -> bool:
    alive = _sign_of_life(note)
    try:
        run = json.loads(note.read_text(encoding="utf-8"))
        if run["host"] != socket.gethostname():
            return False
        alive.acquire()
    except (OSError, ValueError, NotImplementedError):  # it is alive, or has just ended
        return False
    for name, identity in run["locks"].items():
        if _identity(_LOCKS / name) == identity:
            (_LOCKS / name).unlink(missing_ok=True)
    _forget(note, alive)
    return True


def recover(results: Path) -> None:
    """Clean up after each run of this host that has died."""
    cleared = [note for note in _RUNS.glob("[!.]*.json") if _clear_if_dead(note)]
    if cleared and not any(_LOCKS.glob("*")):
        for partial in results.rglob(".partial-*"):
            partial.unlink(missing_ok=True)
