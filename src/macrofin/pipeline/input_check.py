"""Reading every input ahead of a run, and saying what each covers."""

from collections.abc import Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import pandas as pd

from macrofin.errors import MacrofinError
from macrofin.readers.source import Source
from macrofin.settings.mappings import from_mapping
from macrofin.studies.registry import all_studies

_CLOSED_DAYS = 7  # longer than any run of holidays


def _dates(data: pd.DataFrame) -> pd.DatetimeIndex | None:
    for level in map(data.index.get_level_values, range(data.index.nlevels)):
        if isinstance(level, pd.PeriodIndex | pd.DatetimeIndex):
            stamps = level.to_timestamp() if isinstance(level, pd.PeriodIndex) else level
            return stamps.unique().sort_values()
    return None


def coverage(data: pd.DataFrame | pd.Series) -> str:
    """The span of the data, its empty cells, and its gaps: steps over a week and over 1.5 times the usual one."""
    frame = pd.DataFrame(data).dropna(how="all")
    dates = _dates(frame)
    if dates is None or len(dates) < 2:
        return f"{len(frame):,} rows"
    text = f"{dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}, {len(dates):,} dates, {frame.shape[1]} series"
    if empty := frame.isna().to_numpy().mean():
        text += f", {empty:.1%} of cells empty"
    steps = pd.Series((dates[1:] - dates[:-1]).days, index=dates[:-1])
    gaps = steps[steps > max(_CLOSED_DAYS, 1.5 * steps.median())]
    if gaps.empty:
        return f"{text}, no gaps"
    return f"{text}, gaps: {len(gaps)} (longest {gaps.max()} days, after {gaps.idxmax():%Y-%m-%d})"


def _read(study_name: str, name: str, inventory: Mapping[str, Any]) -> Any:
    study = all_studies()[study_name]
    entry = inventory["inputs"][name]
    sources = [Source(Path(path), **entry["options"]) for path in entry["paths"]]
    return resolve_name(study.reader)(name, sources, from_mapping(study.settings, inventory["settings"]))


def check_inputs(studies: Mapping[str, Mapping[str, Any]]) -> tuple[list[str], list[str]]:
    """A line for each input, and the problems. A study's entry is its `StudyPlan.inventory`."""
    lines = []
    problems = []
    for study, inventory in studies.items():
        if inventory["inputs"]:
            lines.append(study)
        for name, entry in inventory["inputs"].items():
            found = list(entry["problems"])
            state = entry["unread"]
            if not found and not state:
                try:
                    state = coverage(_read(study, name, inventory))
                except MacrofinError as error:
                    found.append(str(error))
            lines.append(f"  {name:<20} {'PROBLEM, see below' if found else state}")
            problems += [f"{study}, {name}: {problem}" for problem in found]
    return lines, problems
