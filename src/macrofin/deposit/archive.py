"""`macrofin archive`: one zip from which a stranger can rebuild a run."""

import csv
import hashlib
import io
import zipfile
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import Any

import yaml
from jinja2 import Environment, PackageLoader, StrictUndefined

from macrofin.deposit.contents import LEFT_OUT, RECORD, code_digest, files_under, package_files, result_files
from macrofin.deposit.record import PRIVATE, changed_files, read_run
from macrofin.errors import ConfigError
from macrofin.exhibits.claim_files import read_rows
from macrofin.files import atomic
from macrofin.project_layout import PROJECT_PARTS, packaging_files

ARCHIVED = "archived-results"  # apart from results/, so that a rerun overwrites nothing
# What a study with a private input still deposits. Its other files may repeat that input's values.
_SUMMARIES = (
    "tables/*",
    "figures/*.pdf",
    "figures/*.png",
    "figures/*.tex",
    "claims.csv",
    "comparison.csv",
    "skipped.csv",
    "robustness.csv",
    "monte_carlo.csv",
)
_INPUT_COLUMNS = ["study", "input", "name", "sha256", "access", "address", "terms"]


def _chosen_results(folder: Path, dataset: str | None) -> Path:
    if dataset:
        return folder / "results" / dataset
    recorded = sorted(path.parent for path in folder.glob(f"results/*/{RECORD}"))
    if len(recorded) > 1:
        names = ", ".join(path.name for path in recorded)
        raise ConfigError(f"{folder / 'results'} holds several runs. Choose one with --dataset: {names}.")
    return recorded[0] if recorded else folder / "results"


def _current_record(folder: Path, results: Path) -> dict[str, Any]:
    """An archive must hold the code and the settings that made its results."""
    record = read_run(results)
    again = "Run the whole workflow with `macrofin run`, under the settings that you want to archive."
    if record is None:
        raise ConfigError(f"{results} has no {RECORD}, the record of a finished run. {again}")
    if record["code"] != code_digest(folder):
        raise ConfigError(f"The code has changed since {results / RECORD} was written. {again}")
    changed = changed_files(results, record) + [name for name in record["files"] if not (results / name).is_file()]
    if changed:
        raise ConfigError(f"{results / changed[0]} is not as {RECORD} has it ({len(changed)} such files). {again}")
    return record


def _input_rows(record: Mapping[str, Any]) -> list[dict[str, str]]:
    rows = []
    for study, facts in record["studies"].items():
        for name, entry in facts["inputs"].items():
            rows += [{"study": study, "input": name, **file} for file in entry["files"]]
    return rows


def _left_out(record: Mapping[str, Any]) -> list[str]:
    private = {row["study"] for row in _input_rows(record) if row["access"] == PRIVATE}
    names = [PurePosixPath(name) for name in record["files"]]
    return [str(name) for name in names if name.parts[0] in private and not any(map(name.match, _SUMMARIES))]


def _inputs_csv(record: Mapping[str, Any]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _INPUT_COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(_input_rows(record))
    return text.getvalue()


def _readme(results: Path, record: Mapping[str, Any], left_out: list[str]) -> str:
    environment = Environment(
        loader=PackageLoader("macrofin.deposit"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template("README.md.jinja").render(
        **record,
        dataset=results.name,
        archived=f"{ARCHIVED}/{results.name}",
        left_out=left_out,
        access={row["access"] for row in _input_rows(record)},
        skipped={path.parent.name: read_rows(path) for path in results.glob("*/skipped.csv")},
        stored_megabytes=sum(file.stat().st_size for file in files_under(results)) / 1e6,
    )


def _members(folder: Path, results: Path, record: Mapping[str, Any]) -> dict[str, Path | str]:
    """Each is a file to copy, or a text."""
    members: dict[str, Path | str] = {**package_files(), **packaging_files()}
    for part in PROJECT_PARTS:
        members |= {file.relative_to(folder).as_posix(): file for file in files_under(folder / part)}
    left_out = _left_out(record)
    kept = [path for name, path in result_files(results).items() if name in record["files"] and name not in left_out]
    archived = f"{ARCHIVED}/{results.name}"
    for file in [*kept, results / RECORD, *files_under(results / "logs")]:
        members[f"{archived}/{file.relative_to(results).as_posix()}"] = file
    if left_out:
        members[f"{archived}/{LEFT_OUT}"] = "".join(f"{name}\n" for name in left_out)
    settings = yaml.safe_dump(record["settings"], sort_keys=False, default_flow_style=None, allow_unicode=True)
    members["config.yaml"] = f"# The settings of the archived run. docs/reference.md explains them.\n{settings}"
    members["inputs.csv"] = _inputs_csv(record)
    members["README.md"] = _readme(results, record, left_out)
    return members


def write_archive(folder: Path, dataset: str | None = None, output: Path | None = None) -> Path:
    """Of a finished run of the project in `folder`. Returns the zip's path."""
    results = _chosen_results(folder, dataset)
    record = _current_record(folder, results)
    output = output or folder / f"macrofin-{results.name}.zip"
    if output.exists() and not zipfile.is_zipfile(output):
        raise ConfigError(f"{output} exists and is no zip, so it stays. Choose another --output.")
    sums = []
    try:
        with atomic(output) as temporary, zipfile.ZipFile(temporary, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, member in sorted(_members(folder, results, record).items()):
                content = member.read_bytes() if isinstance(member, Path) else member.encode()
                archive.writestr(name, content)
                sums.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
            archive.writestr("SHA256SUMS", "".join(sums))
    except OSError as error:
        raise ConfigError(f"Could not write {output}: {error}") from error
    return output
