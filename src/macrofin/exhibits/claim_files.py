"""Reading the studies' claims.csv, and joining them into the run's."""

import csv
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from macrofin.files import atomic
from macrofin.verdicts import VERDICTS

COLUMNS = ["study", "claim", "test", "published", "value", "low", "high", "data", "test_verdict", "verdict"]


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def write_all_claims(path: Path, study_files: Iterable[Path]) -> None:
    """The tests alone. What is only shown beside them has no verdict, and stays in the study's file."""
    with atomic(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, COLUMNS, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        for file in study_files:
            writer.writerows(row | {"study": file.parent.name} for row in read_rows(file) if row["test_verdict"])


def count_verdicts(verdicts: Iterable[str]) -> dict[str, int]:
    """Those that occur, from best to worst."""
    counts = Counter(verdicts)
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}
