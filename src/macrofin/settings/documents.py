"""The commented config.yaml, the JSON schema and the reference page, all from the settings' classes."""

import json
import re
import textwrap
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

import yaml
from pydantic.fields import FieldInfo

from macrofin.settings.annotations import alternatives, block_type, entry_type
from macrofin.settings.block import Settings
from macrofin.settings.inputs import InputFile

SCHEMA_FILE = "workflow/schemas/config.schema.json"
_WIDTH = 120
_CONFIG_HEAD = f"""\
# yaml-language-server: $schema={SCHEMA_FILE}
# Settings for macrofin. Every value here is the default, so any key may be left out.
# docs/settings.md says how to point an input at your own file, and docs/reference.md lists every key.
"""
_REFERENCE_HEAD = """\
# Reference of settings

Every key of `config.yaml`; [Running and settings](settings.md) says how to change one. `<name>` stands for a name that
you choose. `make generated` writes this page from the settings' classes.
"""
_TABLE_HEAD = ["| Key | Default | Meaning |", "|---|---|---|"]


def _inline(value: Any) -> str:
    """YAML on one line. Dates go without quotation marks, as people write them."""
    text = yaml.safe_dump([value], default_flow_style=True, sort_keys=False, width=10_000, allow_unicode=True)
    text = text.strip().removeprefix("[").removesuffix("]")
    return re.sub(r"'(\d{4}-\d\d-\d\d)'", r"\1", text)


def _is_block(field: FieldInfo) -> bool:
    return alternatives(field.annotation) == [block_type(field.annotation)]


def _comment(text: str, indent: str) -> list[str]:
    prefix = f"{indent}# "
    return textwrap.wrap(text.replace("`", ""), _WIDTH, initial_indent=prefix, subsequent_indent=prefix)


def _config_lines(block: type[Settings], indent: str = "") -> Iterator[str]:
    for name, field in block.model_fields.items():
        if not indent:
            yield ""
        yield from _comment(field.description or "", indent)
        default = field.get_default()
        if _is_block(field):
            yield f"{indent}{name}:"
            yield from _config_lines(block_type(field.annotation), f"{indent}  ")
        elif isinstance(default, dict) and default:
            yield f"{indent}{name}:"
            for key, entry in default.items():
                yield f"{indent}  {_inline(key)}: {_inline(entry)}"
        else:
            yield f"{indent}{name}: {_inline(default)}"


def config_text(root: type[Settings]) -> str:
    return _CONFIG_HEAD + "\n".join(_config_lines(root)) + "\n"


def schema_text(root: type[Settings]) -> str:
    return json.dumps(root.model_json_schema(), indent=1, ensure_ascii=False) + "\n"


def _default_cell(field: FieldInfo) -> str:
    if field.is_required():
        return "Required"
    if field.exclude_if:
        return ""
    text = _inline(field.get_default())
    return f"`{text}`" if len(text) <= 60 else "See `config.yaml`"


def _meaning_cell(field: FieldInfo) -> str:
    text = field.description or ""
    for member in alternatives(field.annotation):
        if get_origin(member) is Literal:
            text += " One of " + ", ".join(f"`{choice}`" for choice in get_args(member)) + "."
    return text


def _rows(block: type[Settings], prefix: str = "") -> Iterator[str]:
    for name, field in block.model_fields.items():
        if _is_block(field):
            yield f"| `{prefix}{name}` | | {field.description} |"
            yield from _rows(block_type(field.annotation), f"{prefix}{name}.")
            continue
        yield f"| `{prefix}{name}` | {_default_cell(field)} | {_meaning_cell(field)} |"
        entries = block_type(entry_type(field.annotation))
        if entries and entries is not InputFile:
            yield from _rows(entries, f"{prefix}{name}.<name>.")


def reference_text(root: type[Settings], general: type[Settings]) -> str:
    """`root` has the settings of `general`, and a block for each study."""
    sections: dict[str, type[Settings]] = {"General": general, "Options of an input": InputFile}
    for name, field in root.model_fields.items():
        if name not in general.model_fields:
            sections[name] = block_type(field.annotation)
    lines = [_REFERENCE_HEAD]
    for heading, block in sections.items():
        lines += [f"## {heading}", "", *_TABLE_HEAD, *_rows(block), ""]
    return "\n".join(lines)
