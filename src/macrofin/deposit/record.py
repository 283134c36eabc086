"""run.json: what a run read and wrote, and with which code and settings."""

import csv
import datetime as dt
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from macrofin.deposit.contents import RECORD, result_files
from macrofin.errors import InputError
from macrofin.exhibits.run_facts import run_times, seeds, system, versions
from macrofin.files import sha256, write_text
from macrofin.pipeline.cache import read_record, record_beside
from macrofin.pipeline.records import rules_by_output
from macrofin.provenance import SIMULATED

FORMAT = 1
# How a reader of the archive gets a file.
PROVIDED = "provided"
PUBLIC = "public"
PRIVATE = "private"
Rows = dict[str, dict[str, str]]


def _public_files(root: Path) -> Rows:
    """The rows of data/sources.csv and of the manifests, by hash."""
    rows = {}
    for path in [root / "data" / "sources.csv", *sorted((root / "data" / "manifests").rglob("*.csv"))]:
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            if row.get("sha256"):
                rows[row["sha256"]] = row
    return rows


def _file(path: Path, digest: str, root: Path, public: Rows) -> dict[str, str]:
    entry = {"name": path.name, "sha256": digest, "access": PRIVATE, "address": "", "terms": ""}
    fetched = None if digest else read_record(record_beside(path))
    if any(path.resolve().is_relative_to((root / "data" / part).resolve()) for part in ("bundled", "manifests")):
        entry |= {"access": PROVIDED, "address": path.resolve().relative_to(root.resolve()).as_posix()}
    elif digest in public:
        row = public[digest]
        entry |= {"access": PUBLIC, "address": row["url"] or row["how_to_get"], "terms": row.get("terms", "")}
    elif fetched:
        entry |= {"access": PUBLIC, "sha256": fetched.sha256, "address": f"its publisher, as of {fetched.date}"}
    return entry


def _inputs(inventory: Mapping[str, Any], root: Path, public: Rows) -> dict[str, Any]:
    found = {}
    for name, entry in inventory["inputs"].items():
        if entry["origin"]:
            raw = [] if entry["origin"] == SIMULATED else entry["raw"]
            files = [_file(Path(path), digest, root, public) for path, digest in raw]
            found[name] = {key: entry[key] for key in ("what", "origin", "credit", "how")} | {"files": files}
    return found


def _exhibit(record: Path, rules: Mapping[Path, str]) -> dict[str, str]:
    caption = json.loads(record.read_text(encoding="utf-8"))["caption"]
    name = caption["name"]
    file = f"tables/{name}.tex" if name.startswith("table") else f"figures/{name}.pdf"
    return {key: caption[key] for key in ("label", "title", "origin")} | {"file": file, "rule": rules.get(record, "")}


def write_record(
    results: Path,
    root: Path,
    code: str,
    settings: Mapping[str, Any],
    inventories: Mapping[str, Mapping[str, Any]],
    exhibits: Mapping[str, Sequence[str]],
) -> None:
    """`exhibits` has the files from which the report reads each study's."""
    public = _public_files(root)
    rules = rules_by_output()
    studies = {}
    for name, inventory in inventories.items():
        if not exhibits.get(name):
            continue
        steps = run_times(results / "logs" / name)
        studies[name] = {
            "title": inventory["title"],
            "citation": inventory["citation"],
            "inputs": _inputs(inventory, root, public),
            "exhibits": [_exhibit(Path(record), rules) for record in exhibits[name]],
            "seeds": dict(seeds(inventory["settings"], name)),
            "seconds": sum(step["seconds"] for step in steps),
            "megabytes": max((step["megabytes"] for step in steps), default=0),
        }
    record = {
        "format": FORMAT,
        "date": dt.date.today().isoformat(),
        "system": system(),
        "cores": os.cpu_count(),
        "versions": versions(),
        "code": code,
        "settings": settings,
        "studies": studies,
        "files": {name: sha256(path) for name, path in result_files(results).items()},
    }
    write_text(results / RECORD, json.dumps(record, indent=1, ensure_ascii=False) + "\n")


def read_run(results: Path) -> dict[str, Any] | None:
    """None for a folder without a record."""
    path = results / RECORD
    if not path.is_file():
        return None
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        is_newer = record["format"] > FORMAT
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error}). Delete it and run again.") from None
    if is_newer:
        raise InputError(f"{path} is from a newer macrofin than the installed one. Install that.")
    return record


def changed_files(results: Path, record: Mapping[str, Any]) -> list[str]:
    """Those of the record that are still there, but no longer as the run wrote them."""
    files = record["files"]
    return [name for name in files if (results / name).is_file() and sha256(results / name) != files[name]]
