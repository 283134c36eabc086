"""Typed settings from plain mappings.

Nothing is checked here. A job's settings were checked when the run started, and a program that calls a function with
a mapping may pass further keys, or values outside the limits of config.yaml.
"""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

from macrofin.settings.annotations import block_type, entry_type
from macrofin.settings.block import Settings, as_plain

Block = TypeVar("Block", bound=Settings)
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _typed(value: Any, annotation: Any, defaults: bool) -> Any:
    block = block_type(annotation)
    if block and isinstance(value, Settings) and not isinstance(value, block):
        return from_mapping(block, as_plain(value), defaults)
    if not isinstance(value, Mapping):
        return value
    if block:
        return from_mapping(block, value, defaults)
    if entries := entry_type(annotation):
        return {name: _typed(item, entries, defaults) for name, item in value.items()}
    return value


def from_mapping(block: type[Block], given: Mapping[str, Any], defaults: bool = True) -> Block:
    """Without `defaults`, reading a setting that is not given raises an AttributeError."""
    values = {}
    for name, field in block.model_fields.items():
        if name in given:
            values[name] = _typed(given[name], field.annotation, defaults)
        elif field.exclude_if or (defaults and not field.is_required()):
            values[name] = _typed(field.get_default(), field.annotation, defaults)
    built = block.model_construct(**values)
    for name in vars(built).keys() - values.keys():
        del vars(built)[name]
    return built


def accepts_mappings(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let a caller pass a mapping wherever `function` takes a block of settings."""
    signature = inspect.signature(function)
    annotations = {
        name: parameter.annotation
        for name, parameter in signature.parameters.items()
        if block_type(parameter.annotation) or block_type(entry_type(parameter.annotation))
    }

    @functools.wraps(function)
    def with_typed_settings(*positional: Arguments.args, **named: Arguments.kwargs) -> Result:
        call = signature.bind(*positional, **named)
        for name in annotations.keys() & call.arguments.keys():
            call.arguments[name] = _typed(call.arguments[name], annotations[name], defaults=True)
        return function(*call.args, **call.kwargs)

    return with_typed_settings
