"""Clearing what a killed run leaves behind: Snakemake's lock and temporary files."""

import shutil
import socket
from pathlib import Path
from typing import IO

_STATE = Path(".snakemake")


def recover(results: Path) -> IO[str] | None:
    """Clean up unless another run is alive. The caller keeps the returned file open for as long as it runs.

    Each run holds a shared system lock, which ends with its process. Such a lock may not reach across machines, so
    after a run on another host, or where there are none, Snakemake's own lock stays and `--unlock` clears it.
    """
    try:
        import fcntl
    except ImportError:
        return None
    marker = _STATE / "macrofin" / "last_host"
    marker.parent.mkdir(parents=True, exist_ok=True)
    held = marker.open("a+", encoding="utf-8")
    try:
        fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        pass
    except OSError:
        held.close()
        return None
    else:
        host = socket.gethostname()
        held.seek(0)
        if held.read() == host:
            shutil.rmtree(_STATE / "locks", ignore_errors=True)
            (_STATE / "locks").mkdir(exist_ok=True)
            for partial in results.rglob(".partial-*"):
                partial.unlink(missing_ok=True)
        if not any((_STATE / "locks").glob("*")):
            held.truncate(0)
            held.write(host)
            held.flush()
    fcntl.flock(held, fcntl.LOCK_SH)
    return held
