"""The settings of a whole run: the general ones, and a block for each study."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal

import yaml
from pydantic import ValidationError, create_model

from macrofin.errors import ConfigError
from macrofin.settings.block import Settings, as_plain, setting
from macrofin.settings.mistakes import describe_mistakes
from macrofin.studies.registry import all_studies

Schema = dict[str, Any]
_TITLE = "MacrofinSettings"


class Downloads(Settings):
    cache: str | None = setting(
        None, "The folder that all your projects share. null: MACROFIN_CACHE, or else the system's folder for caches."
    )
    parallel: int = setting(6, "Files at a time.", ge=1, le=32)
    hosts: dict[str, str] = setting(
        {}, 'Other starts for addresses, such as `{"https://raw.githubusercontent.com": "https://proxy.example.edu"}`.'
    )


class General(Settings):
    dataset: Literal["bundled", "public", "licensed"] = setting(
        "bundled",
        "bundled: offline, with the series that come with macrofin; simulated files fill in for licensed ones. "
        "public: real public data only, downloaded on first use. "
        "licensed: the authors' own vendor files, which you put in `data/raw/<study>/`.",
    )
    mirror: str | None = setting(
        None, "A folder with copies of the public files, as `<study>/<file>`. It is tried before downloading."
    )
    robustness: bool = setting(
        False,
        "Whether a whole run also builds the target `robustness`, the specification curves. `make public` sets it.",
    )
    downloads: Downloads = setting({}, "How public files are fetched.")


@cache
def settings_class() -> type[General]:
    blocks: dict[str, Any] = {
        name: (study.settings, setting({}, f"{study.title}.")) for name, study in all_studies().items()
    }
    return create_model(_TITLE, __base__=General, **blocks)


def read_settings(given: Mapping[str, Any]) -> General:
    """The complete settings, or a `ConfigError` that lists every mistake."""
    root = settings_class()
    try:
        return root.model_validate(dict(given))
    except ValidationError as error:
        raise ConfigError("\n  ".join(["The settings have mistakes:", *describe_mistakes(root, error)])) from None


def load_schema(path: Path) -> Schema:
    """A schema, with `include: file` replaced by that file's content and keys next to it kept."""

    def expand(node: Any) -> Any:
        if not isinstance(node, dict):
            return node
        included = load_schema(path.parent / node["include"]) if "include" in node else {}
        return included | {key: expand(value) for key, value in node.items() if key != "include"}

    return expand(yaml.load(path.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


def checked_config(given: Mapping[str, Any], schema: Schema | None = None) -> dict[str, Any]:
    """`read_settings` as dicts and lists. A `schema` other than the generated one takes the place of the classes."""
    if schema is None or schema.get("title") == _TITLE:
        return as_plain(read_settings(given))
    from macrofin.pipeline.schema_check import checked_by_schema

    return checked_by_schema(given, schema)
