"""Writing the report, also after a run that some downloads have cut short."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from macrofin.exhibits.report import render_report
from macrofin.files import write_text
from macrofin.pipeline.cache import read_record, record_beside


def _raw_files(files: Iterable[Sequence[str]]) -> list[dict[str, str]]:
    """A publisher's changing file has its hash, and the day on which it was fetched, in a record beside it."""
    rows = []
    for path, digest in files:
        record = None if digest else read_record(record_beside(Path(path)))
        rows.append(
            {
                "name": Path(path).name,
                "sha256": record.sha256 if record else digest,
                "date": record.date if record else "",
            }
        )
    return rows


def write_report(
    page: Path,
    inventories: Mapping[str, Mapping[str, Any]],
    records: Mapping[str, Sequence[str]],
    missing: Sequence[Mapping[str, Any]] = (),
) -> None:
    """The report on the studies that have `records`. `missing` is from `Plan.missing_inputs`."""
    studies = {}
    for name, inventory in inventories.items():
        if not records.get(name):
            continue
        inputs = {key: entry | {"files": _raw_files(entry["raw"])} for key, entry in inventory["inputs"].items()}
        studies[name] = {**inventory, **inventory["overview"], "inputs": inputs, "records": records[name]}
    write_text(page, render_report(page.parent, studies, missing))
