"""The software, seeds and run times behind a run, for its report and its record."""

import csv
import platform
import re
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from macrofin import __version__

_PACKAGES = ("snakemake", "numpy", "scipy", "pandas", "numba", "statsmodels", "matplotlib", "pyarrow")


def versions() -> dict[str, str]:
    own = {"macrofin": __version__, "Python": platform.python_version()}
    return own | {package: version(package) for package in _PACKAGES}


def system() -> str:
    return f"{platform.system()} on {platform.machine()}"


def seeds(settings: Mapping[str, Any], place: str) -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if key == "seed":
            yield f"{place}.seed", value
        elif isinstance(value, Mapping):
            yield from seeds(value, f"{place}.{key}")


def run_times(logs: Path) -> list[dict[str, Any]]:
    """From Snakemake's measurements of each job's last run; the parts of a split step are added up."""
    steps: dict[str, dict[str, Any]] = {}
    for path in sorted(logs.glob("*.tsv")):
        measured = next(csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t"))
        name = re.sub(r"_\d+$", "", path.stem)
        step = steps.setdefault(name, {"name": name, "jobs": 0, "seconds": 0.0, "megabytes": 0.0})
        step["jobs"] += 1
        step["seconds"] += float(measured["s"])
        if measured["max_rss"] not in ("NA", "-"):
            step["megabytes"] = max(step["megabytes"], float(measured["max_rss"]))
    return list(steps.values())
