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
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_DECORATION = re.compile(r"^(?:[$€£¥]|usd|eur|gbp)\s*|\s*(?:[$€£¥%]|usd|eur|gbp)$")
_SPACED = re.compile(r"\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3})+(?:[.,]\d*)?")
_NUMBER = {
    ".": re.compile(r"(?:\d+|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})?(?:\.\d*)?(?:e[-+]?\d+)?"),
    ",": re.compile(r"(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)?(?:,\d*)?(?:e[-+]?\d+)?"),
}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
# Eurostat's flags ("2.5 p", but "2.5 bn" is a unit), a letter in brackets, p, r or e for provisional, revised or
# estimated, and footnote marks.
_FLAG = re.compile(r"(?<=[\d%])(?:\s+(?!bn)[bcdefinprsuz]{1,3}|\s*[(\[][A-Za-z]{1,2}[)\]]|\s*[preEPR]|\s*[*†‡]+)$")
_FLAGGED_GAP = re.compile(r":\s*@?[A-Za-z]{1,3}|\.[a-zA-Z]")  # Eurostat's ": c", and Stata's ".a"
_FORMULA_ERROR = re.compile(r"#(name|ref|value|div|num|null|spill|n/a|nv|wert|bezug|#)|err:\d", re.IGNORECASE)
CRSP_LETTERS = frozenset("ABCDEPST")  # each gives a reason why there is no return
CRSP_RETURNS = re.compile(r"(dl|dly|mth)?retx?|returns?", re.IGNORECASE)  # the headings under which they occur
NUMERIC_TYPES = (int, float, np.number, np.bool_, Decimal)


def is_missing(cell: Any) -> bool:
    if not isinstance(cell, str):
        return cell is None
    return cell.lower() in MISSING or (cell.startswith((":", ".")) and bool(_FLAGGED_GAP.fullmatch(cell)))


def is_formula_error(cell: Any) -> bool:
    """Whether a spreadsheet wrote #NAME? or the like in place of the cell's value."""
    return isinstance(cell, str) and bool(_FORMULA_ERROR.match(cell))


def without_flag(text: str) -> str:
    """A number without the publisher's mark after it."""
    return text if text[-1:].isdigit() else _FLAG.sub("", text)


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
        if _PLAIN.fullmatch(cell):  # spares most cells the parsing
            return True
        text = without_flag(cell)
        return parse_number(text, ".") is not None or parse_number(text, ",") is not None
    return isinstance(cell, NUMERIC_TYPES)
