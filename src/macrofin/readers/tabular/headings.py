"""Cells as text, and how a heading is matched to the name that an importer asks for."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from macrofin.errors import InputError
from macrofin.readers.source import Source

HEADER_SEARCH_ROWS = 200
_LISTED_HEADINGS = 20
Wanted = Mapping[str, Sequence[str]]  # the importer's name for a column -> other names it may have in a file


def label(cell: Any) -> str:
    """A cell as text; a whole number loses the ".0" that a spreadsheet gives it."""
    if cell is None:
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return unicodedata.normalize("NFC", " ".join(str(cell).split()))


def name_key(cell: Any) -> str:
    """Names are compared without regard to case, spaces, underscores and the brackets of <CLOSE>."""
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", label(cell)).casefold()).strip("<>")


def spellings(source: Source, name: str, aliases: Sequence[str] = ()) -> list[str]:
    """The headings to look for, best first. `name` leads unless `aliases` gives it another place."""
    own = source.columns.get(name)
    if not own and name == "date":
        own = source.date
    if own:
        return [own]
    if name in aliases:
        return list(aliases)
    return [name, *aliases]


def missing_column(place: str, name: str, tried: Sequence[str], present: Iterable[str]) -> InputError:
    headings = [text for text in present if text]
    listed = ", ".join(headings[:_LISTED_HEADINGS]) or "none"
    options = " or ".join(map(repr, tried))
    return InputError(
        f"{place}: no column is named {options} (found: {listed}). "
        f"Rename it, or give its name as `columns: {{{name}: ...}}`."
    )
