"""The studies: every folder here that has a `study.py`."""

from functools import cache
from importlib import import_module
from pathlib import Path

from macrofin.errors import ConfigError
from macrofin.studies.catalog import Study


def _declared_in(path: Path) -> Study:
    name = path.parent.name
    module = import_module(f"macrofin.studies.{name}.study")
    for value in vars(module).values():
        if isinstance(value, Study) and value.name == name:
            return value
    raise ConfigError(f"{path} must declare a Study named '{name}', like its folder.")


@cache
def all_studies() -> dict[str, Study]:
    found = [_declared_in(path) for path in Path(__file__).parent.glob("*/study.py")]
    found.sort(key=lambda study: (study.position, study.name))
    return {study.name: study for study in found}
