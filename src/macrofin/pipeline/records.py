"""Snakemake's records of how each result was made. They are kept with the results, so that a copy has them too."""

import json
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from macrofin.files import write_text
from macrofin.pipeline.interpreter import output_of_record

RECORDS = Path("results/.records")
FINISHED = RECORDS / "finished"
STARTED = RECORDS / "started"
_HOME = RECORDS / "home"
_STEP_NS = 1000


def _is_ours(record: dict[str, Any]) -> bool:
    """A rule that the user added has no hashes of its raw files, so its dates must stay as they are."""
    return any(Path(log).is_relative_to("results") and "logs" in Path(log).parts for log in record.get("log") or ())


def _records() -> Iterator[tuple[Path, Path, dict[str, Any]]]:
    """Each result with the file of its record, and the record."""
    for file in FINISHED.rglob("*"):
        try:
            record = json.loads(file.read_text(encoding="utf-8"))
            yield output_of_record(file.relative_to(FINISHED)), file, record
        except (OSError, ValueError):
            continue


def recorded_outputs() -> list[Path]:
    return [output for output, _, record in _records() if _is_ours(record)]


def rules_by_output() -> dict[Path, str]:
    return {output: record.get("rule") or "" for output, _, record in _records()}


def note_replacement(path: Path) -> None:
    """For a file that was replaced outside a run."""
    for output, file, record in _records():
        if output == path:
            write_text(file, json.dumps(record | {"endtime": time.time()}))


def _identity() -> str:
    status = FINISHED.stat()
    return f"{FINISHED.resolve()} {status.st_ino}"


def settle_a_copy() -> None:
    """Copying gives files new dates in any order. Date the results after all else, in the order of their making.

    That hides no change to a raw file, a setting or the code, since the records hold their hashes.
    """
    FINISHED.mkdir(parents=True, exist_ok=True)
    if _HOME.exists() and _HOME.read_text(encoding="utf-8") == _identity():
        return
    made = {output: record.get("endtime") or 0 for output, _, record in _records() if _is_ours(record)}
    ranks = {moment: rank for rank, moment in enumerate(sorted(set(made.values())))}
    now = time.time_ns()
    for output, moment in made.items():
        if output.is_file():
            date = now + _STEP_NS * ranks[moment]
            os.utime(output, ns=(date, date))
    write_text(_HOME, _identity())
