"""`macrofin verify`: whether two folders hold the same results."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from macrofin.deposit.contents import LEFT_OUT, result_files
from macrofin.deposit.differences import beyond_monte_carlo_error, compare_tables, read_table
from macrofin.deposit.record import changed_files, read_run
from macrofin.errors import ConfigError
from macrofin.exhibits.claim_files import read_rows
from macrofin.studies.registry import all_studies

IDENTICAL = "identical"
ROUNDED = "equal but for rounding"
BY_CHANCE = "within Monte Carlo error"
NOT_ARCHIVED = "left out of the archive"
DIFFERENT = "different"
_OUTCOMES = (IDENTICAL, ROUNDED, BY_CHANCE, NOT_ARCHIVED, DIFFERENT)
_ERRORS = "monte_carlo.csv"
_ALL_CLAIMS = "claims.csv"
_MOST_NOTES = 10


@dataclass(frozen=True)
class Finding:
    name: str
    outcome: str
    detail: str = ""


class _Run:
    def __init__(self, folder: Path) -> None:
        inside = [path for path in folder.glob("*") if path.name in ("bundled", "public", "licensed")]
        self.folder = inside[0] if len(inside) == 1 else folder
        is_a_run = any((self.folder / study).is_dir() for study in all_studies())
        files = result_files(self.folder) if is_a_run else {}
        self.tables = {name: path for name, path in files.items() if path.suffix in (".csv", ".parquet")}
        if not self.tables:
            raise ConfigError(f"{folder} holds no study's results. Name a folder such as results/bundled.")
        self.record = read_run(self.folder)
        self.edited = changed_files(self.folder, self.record) if self.record else []
        listed = self.folder / LEFT_OUT
        self.left_out = listed.read_text(encoding="utf-8").splitlines() if listed.is_file() else []


def _leaves(settings: Any, place: str = "") -> Iterator[tuple[str, Any]]:
    if not isinstance(settings, Mapping):
        yield place, settings
        return
    for key, value in settings.items():
        yield from _leaves(value, f"{place}.{key}" if place else key)


def _circumstances(record: Mapping[str, Any]) -> dict[str, Any]:
    found = {"the code": record["code"][:12], "the system": record["system"], **record["versions"]}
    for study, facts in record["studies"].items():
        for name, entry in facts["inputs"].items():
            for file in entry["files"]:
                found[f"{study}'s input {name}, {file['name'].removesuffix('.gz')}"] = file["sha256"][:12]
    return found | dict(_leaves(record["settings"]))


class Verification:
    """The tables of numbers in two folders of results, file by file."""

    def __init__(self, first: Path, second: Path) -> None:
        self._runs = (_Run(first), _Run(second))
        one, other = self._runs
        self._chance = {study: self._draws_agree(study) for study in all_studies()}
        self.findings = [self._finding(name) for name in sorted(one.tables.keys() | other.tables.keys())]

    def _draws_agree(self, study: str) -> Finding | None:
        """None if either run lacks the errors, or if both made the same draws."""
        name = f"{study}/{_ERRORS}"
        if not all(name in run.tables for run in self._runs):
            return None
        first, second = (read_table(run.tables[name]) for run in self._runs)
        if not compare_tables(first, second).worst:
            return None
        problem = beyond_monte_carlo_error(first, second)
        return Finding(name, DIFFERENT if problem else BY_CHANCE, problem)

    def _may_differ_by_chance(self, name: str) -> bool:
        if name == _ALL_CLAIMS:  # it only repeats the studies' own
            return any(draws and draws.outcome == BY_CHANCE for draws in self._chance.values())
        study, _, file = name.partition("/")
        draws = self._chance.get(study)
        if draws is None or draws.outcome != BY_CHANCE:
            return False
        return any(fnmatchcase(file, pattern) for pattern in (_ERRORS, *all_studies()[study].random_files))

    def _changed_verdicts(self, name: str) -> str:
        if Path(name).name != _ALL_CLAIMS:
            return ""
        first, second = ({row["claim"]: row["verdict"] for row in read_rows(run.tables[name])} for run in self._runs)
        changed = [claim for claim in first if first[claim] != second.get(claim)]
        return "; ".join(f"{claim} is '{first[claim]}' against '{second.get(claim)}'" for claim in changed)

    def _finding(self, name: str) -> Finding:
        for run in self._runs:
            if name in run.left_out:
                return Finding(name, NOT_ARCHIVED)
            if name not in run.tables:
                return Finding(name, DIFFERENT, f"missing in {run.folder}")
        first, second = (run.tables[name] for run in self._runs)
        if first.read_bytes() == second.read_bytes():
            return Finding(name, IDENTICAL)
        difference = compare_tables(read_table(first), read_table(second))
        if not difference.worst:
            return Finding(name, ROUNDED)
        for draws in self._chance.values():
            if draws and draws.name == name and draws.outcome == DIFFERENT:
                return draws
        for run in self._runs:
            if name in run.edited:
                return Finding(name, DIFFERENT, f"{difference.worst}. It was changed in {run.folder} after the run")
        if not difference.same_shape:
            return Finding(name, DIFFERENT, difference.worst)
        if verdicts := self._changed_verdicts(name):
            return Finding(name, DIFFERENT, verdicts)
        return Finding(name, BY_CHANCE if self._may_differ_by_chance(name) else DIFFERENT, difference.worst)

    @property
    def agrees(self) -> bool:
        return all(finding.outcome != DIFFERENT for finding in self.findings)

    def _notes(self) -> list[str]:
        """What the records say was not the same."""
        one, other = self._runs
        if one.record is None or other.record is None:
            return [f"{run.folder} has no record of its run." for run in self._runs if run.record is None]
        first = _circumstances(one.record)
        second = _circumstances(other.record)
        keys = [key for key in first | second if first.get(key) != second.get(key)]
        notes = [f"The runs differ in {key}: {first.get(key)} against {second.get(key)}." for key in keys]
        if len(notes) > _MOST_NOTES:
            return [*notes[:_MOST_NOTES], f"They differ in {len(notes) - _MOST_NOTES} more such things."]
        return notes

    def lines(self) -> list[str]:
        lines = self._notes()
        for outcome in (BY_CHANCE, DIFFERENT):
            found = [finding for finding in self.findings if finding.outcome == outcome]
            if found:
                lines += [f"{outcome.capitalize()}:", *(f"  {each.name}: {each.detail}" for each in found)]
        counts = Counter(finding.outcome for finding in self.findings)
        totals = ", ".join(f"{counts[outcome]} {outcome}" for outcome in _OUTCOMES if counts[outcome])
        verdict = "The results agree." if self.agrees else "The results DIFFER."
        return [*lines, f"Of {len(self.findings)} files of numbers: {totals}.", verdict]
