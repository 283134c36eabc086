"""Which run a job belongs to. A job can outlive a run that was killed, and must then not overwrite a later result."""

import hashlib
import os
import uuid
from collections.abc import Iterable
from pathlib import Path

from macrofin.files import write_text

_OWNERS = Path(".snakemake/macrofin/owners")
_VARIABLE = "MACROFIN_RUN"  # jobs inherit it, on a cluster too


def _owner_file(log: str) -> Path:
    return _OWNERS / hashlib.sha256(log.encode()).hexdigest()[:32]


def take_over(logs: Iterable[str]) -> None:
    """Make this run the owner of the jobs that have these logs. It holds Snakemake's lock on their outputs."""
    os.environ[_VARIABLE] = uuid.uuid4().hex
    for log in logs:
        write_text(_owner_file(log), os.environ[_VARIABLE])


def is_superseded(log: str) -> bool:
    """Whether a later run has taken this job over."""
    try:
        owner = _owner_file(log).read_text(encoding="utf-8")
    except FileNotFoundError:
        return False
    return owner != os.environ.get(_VARIABLE, owner)
