"""Whether a cell is a number, and which, however it is spelt."""

import re
from decimal import Decimal
from typing import Any

import numpy as np

MISSING = frozenset(
    {".", "..", "...", "-", "--", "---", "–", "—", ":", "na", "n/a", "n.a.", "nan", "nd", "null", "none", "nat", "<na>"}
    | {"#n/a", "#na", "#nv", "#n/a n/a", "#n/a n.a.", "#n/a invalid security", "#n/a field not applicable"}
    | {"#n/a invalid field", "#n/a review", "#n/a history"}
)
_DECORATION = re.compile(r"^(?:[$€£¥]|usd|eur|gbp)\s*|\s*(?:[$€£¥%]|usd|eur|gbp)$")
_SPACED = re.compile(r"\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3})+(?:[.,]\d*)?")
_NUMBER = {
    ".": re.compile(r"(?:\d+|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})?(?:\.\d*)?(?:e[-+]?\d+)?"),
    ",": re.compile(r"(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)?(?:,\d*)?(?:e[-+]?\d+)?"),
}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
NUMERIC_TYPES = (int, float, np.number, np.bool_, Decimal)


def is_missing(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.lower() in MISSING)


def is_unfinished(cell: Any) -> bool:
    """Whether Bloomberg was still fetching this cell when the file was saved."""
    return isinstance(cell, str) and cell[:1] == "#" and cell.lower().startswith("#n/a requesting")


def _magnitude(text: str) -> tuple[float, str]:
    """The sign, and the digits without currency, percent sign or grouping by spaces."""
    if not text.isascii():
        text = text.translate(_FULL_WIDTH)
    text = text.lower().replace("−", "-").replace("–", "-").removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text.removeprefix('="').removesuffix('"')
    text = _DECORATION.sub("", text)
    sign = -1.0
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    elif text.startswith("-"):
        text = text.removeprefix("-")
    elif text.endswith("-") and not text.startswith("+"):
        text = text.removesuffix("-")
    else:
        sign = 1.0
        text = text.removeprefix("+")
    text = _DECORATION.sub("", text.strip())
    if _SPACED.fullmatch(text):
        text = re.sub(r"[^\d.,]", "", text)
    return sign, text


def parse_number(text: str, decimal: str) -> float | None:
    """None if `text` is not a number under this decimal mark."""
    sign, digits = _magnitude(text)
    if not _NUMBER[decimal].fullmatch(digits):
        return None
    grouping = "," if decimal == "." else "."
    try:
        return sign * float(digits.replace(grouping, "").replace(",", "."))
    except ValueError:
        return None


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None
    return isinstance(cell, NUMERIC_TYPES)
