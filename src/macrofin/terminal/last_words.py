"""The lines with which a run ends."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from macrofin.exhibits.claim_files import count_verdicts, read_rows
from macrofin.studies.registry import all_studies
from macrofin.verdicts import NOT_TESTED

_MOST_WARNINGS = 8


def shown(path: Path) -> str:
    """Relative to the current folder if it lies there."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def verdict_lines(outputs: Iterable[Path], results: Path) -> list[str]:
    """For each study whose claims are among the `outputs` that the run was asked for."""
    found = {path.parent.name: path for path in outputs if path.name == "claims.csv" and path.parent.parent == results}
    lines = []
    has_untested = False
    for study in filter(found.get, all_studies()):
        verdicts = {row["claim"]: row["verdict"] for row in read_rows(found[study]) if row["verdict"]}
        heading = study
        for verdict in count_verdicts(verdicts.values()):
            claims = [claim for claim in verdicts if verdicts[claim] == verdict]
            lines.append(f"  {heading:<18} {verdict:<14} {' '.join(claims)}")
            heading = ""
        has_untested |= NOT_TESTED in verdicts.values()
    if not lines:
        return []
    if has_untested and results.name == "bundled":
        lines.append("Claims that are not tested need the public data: `make public`, or --config dataset=public.")
    return [f"The papers' claims on the {results.name} data:", *lines]


def warning_lines(warnings: Sequence[str], results: Path) -> list[str]:
    distinct = list(dict.fromkeys(warnings))
    lines = [f"Warning: {warning}" for warning in distinct[:_MOST_WARNINGS]]
    if len(distinct) > _MOST_WARNINGS:
        lines.append(f"{len(distinct) - _MOST_WARNINGS} more warnings are in {shown(results / 'logs')}{os.sep}")
    return lines


def result_line(outputs: Sequence[Path], results: Path) -> str:
    report = results / "report.html"
    return f"Report: {shown(report)}" if report in outputs else f"Results: {shown(results)}{os.sep}"
