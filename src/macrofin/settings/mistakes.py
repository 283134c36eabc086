"""pydantic's findings as short sentences that name the setting."""

import re
from collections import defaultdict
from types import NoneType
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from macrofin.errors import suggestion
from macrofin.settings.annotations import alternatives, block_type, entry_type, item_type
from macrofin.settings.block import Settings

_KEY = "[key]"  # pydantic's mark for a mistake in the name of an entry
# By the start of pydantic's name for a value of the wrong kind.
_KINDS = {
    "int": "a whole number",
    "float": "a number",
    "string": "text",
    "bool": "true or false",
    "list": "a list",
    "dict": "a block of settings",
    "model": "a block of settings",
}
_LIMITS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}
_LENGTHS = {"min_length": "at least", "max_length": "at most"}


def _locate(root: type[Settings], steps: tuple[int | str, ...]) -> tuple[list[str], list[str]]:
    """The setting's path as the user writes it, and the names that are allowed beside its last part."""
    path: list[str] = []
    siblings: list[str] = []
    annotation: Any = root
    remaining = [step for step in steps if step != _KEY]
    while remaining:
        if len(set(alternatives(annotation)) - {NoneType}) > 1:
            remaining.pop(0)  # pydantic's label for the member of a union that it tried
        if not remaining:
            break
        step = remaining.pop(0)
        path.append(str(step))
        block = block_type(annotation)
        if isinstance(step, int) and item_type(annotation):
            annotation = item_type(annotation)
        elif block:
            siblings = list(block.model_fields)
            annotation = block.model_fields[step].annotation if step in siblings else None
        else:
            annotation = entry_type(annotation)
    return path, siblings


def _choices(listed: str) -> list[str]:
    """From pydantic's "'a', 'b' or 'c'"."""
    return re.findall(r"'([^']*)'", listed) or re.findall(r"-?\d+", listed)


def _sentence(error: ErrorDetails, path: list[str], siblings: list[str]) -> str:
    place = ".".join(path)
    *parents, name = path
    value = error["input"]
    facts = error.get("ctx", {})
    if error["type"] in ("extra_forbidden", "invalid_key"):
        return f"unknown setting '{place}'. {suggestion(name, siblings)}"
    if error["type"] == "missing":
        return f"'{place}' is required."
    if error["type"] == "literal_error":
        return f"'{place}' cannot be {value!r}. {suggestion(value, _choices(facts['expected']))}"
    if error["type"] == "ordered":
        return f"'{'.'.join(parents)}': {error['msg']}."
    if error["type"] == "must_be":
        return f"'{place}' must be {error['msg']}, not {value!r}."
    if error["type"] == "needs":
        return f"'{place}' {error['msg']}."
    for limit in _LIMITS.keys() & facts.keys():
        return f"'{place}' must be {_LIMITS[limit]} {facts[limit]:g}, not {value!r}."
    for limit in _LENGTHS.keys() & facts.keys():
        return f"'{place}' has {facts['actual_length']} entries, but takes {_LENGTHS[limit]} {facts[limit]}."
    return f"'{place}': {error['msg']}."


def describe_mistakes(root: type[Settings], found: ValidationError) -> list[str]:
    sentences = set()
    places = []
    wanted_kinds: dict[str, list[str]] = defaultdict(list)
    values = {}
    for error in found.errors():
        path, siblings = _locate(root, error["loc"])
        place = ".".join(path)
        kind, _, _ = error["type"].partition("_")
        if kind in _KINDS:
            wanted_kinds[place].append(_KINDS[kind])
            values[place] = error["input"]
        else:
            sentences.add(_sentence(error, path, siblings))
            places.append(f"{place}.")
    for place, kinds in wanted_kinds.items():
        # Where a setting may be of several kinds, the one that the value fits has the real complaint.
        if not any(other.startswith(f"{place}.") for other in [*places, *wanted_kinds]):
            sentences.add(f"'{place}' must be {' or '.join(dict.fromkeys(kinds))}, not {values[place]!r}.")
    return sorted(sentences)
