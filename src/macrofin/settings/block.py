"""A block of settings: each with its type, its default and its description, stated once."""

import datetime as dt
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator
from pydantic_core import PydanticCustomError

from macrofin.settings.annotations import alternatives, block_type, entry_type, item_type, may_be_empty

_EMPTY_TEXTS = ("null", "None", "~", "")


def setting(default: Any, description: str, **limits: Any) -> Any:
    """The `limits` are pydantic's, such as ge and le. The default of a block is {}."""
    return Field(default=default, description=description, **limits)


def required(description: str, **limits: Any) -> Any:
    return Field(description=description, **limits)


def optional(description: str, **limits: Any) -> Any:
    """None unless it is given, and then left out of the settings as a mapping."""
    return Field(default=None, description=description, exclude_if=lambda value: value is None, **limits)


def _as_meant(value: Any, annotation: Any) -> Any:
    """Undo what YAML and `--config` make of a value. The command line hands nested values over as text."""
    kinds = alternatives(annotation)
    if value is None and not may_be_empty(annotation) and (block_type(annotation) or entry_type(annotation)):
        return {} if str not in kinds else None
    if isinstance(value, str) and value in _EMPTY_TEXTS and may_be_empty(annotation):
        return None
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, bool) and bool not in kinds:
        return str(value).lower()  # or it would pass for the number 1 or 0
    if isinstance(value, list | tuple):
        return [_as_meant(item, item_type(annotation)) for item in value]
    if isinstance(value, Mapping) and entry_type(annotation):
        return {str(name): _as_meant(item, entry_type(annotation)) for name, item in value.items()}
    return value


class Settings(BaseModel):
    """The base of every block. `ordered` lists pairs of settings whose first must not exceed the second."""

    # Most jobs only read settings that the Snakefile has checked, so they never build a validator.
    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, defer_build=True)
    ordered: ClassVar[tuple[tuple[str, str], ...]] = ()

    @field_validator("*", mode="before")
    @classmethod
    def _read(cls, value: Any, info: ValidationInfo) -> Any:
        return _as_meant(value, cls.model_fields[str(info.field_name)].annotation)

    @field_validator("*")
    @classmethod
    def _check_order(cls, value: Any, info: ValidationInfo) -> Any:
        """Setting by setting, so that this mistake is listed together with the block's others."""
        known = {**info.data, str(info.field_name): value}
        for first, second in cls.ordered:
            low = known.get(first)
            high = known.get(second)
            if info.field_name in (first, second) and low is not None and high is not None and low > high:
                raise PydanticCustomError("ordered", f"{first} ({low}) must not come after {second} ({high})")
        return value

    if not TYPE_CHECKING:
        # Programs may read settings by key. Type checkers are not told, so that our own code uses attributes.

        def __getitem__(self, name: str) -> Any:
            return as_plain(self)[name]

        def __contains__(self, name: str) -> bool:
            return name in as_plain(self)

        def __or__(self, changes: Mapping[str, Any]) -> dict[str, Any]:
            return {**self, **changes}

        def keys(self) -> Any:
            return as_plain(self).keys()

        def items(self) -> Any:
            return as_plain(self).items()

        def get(self, name: str, default: Any = None) -> Any:
            return as_plain(self).get(name, default)


def as_plain(value: Any) -> Any:
    """Settings as dicts and lists, which Snakemake can compare between runs."""
    if isinstance(value, Settings):
        fields = type(value).model_fields
        given = {name: item for name, item in vars(value).items() if item is not None or not fields[name].exclude_if}
        return as_plain(given)
    if isinstance(value, Mapping):
        return {name: as_plain(item) for name, item in value.items()}
    if isinstance(value, list):
        return [as_plain(item) for item in value]
    return value
