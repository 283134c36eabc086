"""Checking settings against a JSON schema of your own, which may use `include` and `ordered`."""

import copy
import datetime as dt
from collections.abc import Iterator, Mapping
from typing import Any

from jsonschema import Draft202012Validator, FormatChecker, ValidationError, validators

from macrofin.errors import ConfigError, suggestion

Schema = dict[str, Any]
_KINDS = {"integer": "a whole number", "number": "a number", "string": "text", "boolean": "true or false"} | {
    "array": "a list",
    "object": "a block of settings",
    "null": "empty",
}


def _types(schema: Schema) -> list[str]:
    declared = schema.get("type", [])
    return [declared] if isinstance(declared, str) else declared


def _from_command_line(text: str, types: list[str]) -> Any:
    """`--config` hands nested values over as text."""
    if "null" in types and text in ("null", "None", "~", ""):
        return None
    if "string" in types or not types:
        return text
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            continue
    return {"true": True, "false": False}.get(text.lower(), text)


def _complete(value: Any, schema: Schema) -> Any:
    """`value` in plain JSON types, with defaults filled in."""
    types = _types(schema)
    if value is None and types == ["object"]:
        value = {}
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, str):
        return _from_command_line(value, types)
    if isinstance(value, int) and schema.get("format") == "clock":  # YAML reads an unquoted 10:00 as 600
        return f"{value // 60:02}:{value % 60:02}"
    if isinstance(value, float) and value.is_integer() and "integer" in types:
        return int(value)
    if isinstance(value, list | tuple):
        return [_complete(item, schema.get("items", {})) for item in value]
    if not isinstance(value, Mapping):
        return value
    known = schema.get("properties", {})
    other = schema.get("additionalProperties")
    given: dict[str, Any] = {
        name: {} for name, part in known.items() if _types(part) == ["object"] and "default" not in part
    }
    given |= {name: copy.deepcopy(part["default"]) for name, part in known.items() if "default" in part}
    given |= {str(name): item for name, item in value.items()}
    return {name: _complete(item, known.get(name, other or {})) for name, item in given.items()}


def _ordered(validator: Any, pairs: list[list[str]], block: Any, schema: Schema) -> Iterator[ValidationError]:
    if not isinstance(block, dict):
        return
    for first, second in pairs:
        low = block.get(first)
        high = block.get(second)
        if type(low) is type(high) and isinstance(low, int | str) and low > block[second]:
            yield ValidationError(f"{first} ({low}) must not come after {second} ({high})")


_Validator = validators.extend(Draft202012Validator, {"ordered": _ordered})


def _messages(error: ValidationError) -> Iterator[str]:
    place = ".".join(map(str, error.absolute_path))
    schema: Any = error.schema
    value: Any = error.instance
    if error.validator == "additionalProperties":
        for name in value.keys() - schema["properties"].keys():
            yield f"unknown setting '{place + '.' if place else ''}{name}'. {suggestion(name, schema['properties'])}"
    elif error.validator == "enum":
        yield f"'{place}' cannot be {value!r}. {suggestion(value, schema['enum'])}"
    elif error.validator == "type":
        yield f"'{place}' must be {' or '.join(_KINDS[kind] for kind in _types(schema))}, not {value!r}."
    elif error.validator == "format":
        yield f"'{place}' must be a date written yyyy-mm-dd, not {value!r}."
    elif error.validator == "pattern" and "description" in schema:
        yield f"'{place}' must be {schema['description']}, not {value!r}."
    elif error.validator == "anyOf":
        yield f"'{place}' needs a path, a FRED code as fred, or a manifest."
    else:
        yield f"'{place}': {error.message}."


def checked_by_schema(given: Mapping[str, Any], schema: Schema) -> dict[str, Any]:
    """The complete settings, or a `ConfigError` that lists every mistake."""
    config = _complete(given, schema)
    errors = _Validator(schema, format_checker=FormatChecker(["date"])).iter_errors(config)
    if problems := sorted({message for error in errors for message in _messages(error)}):
        raise ConfigError("\n  ".join(["The settings have mistakes:", *problems]))
    return config
