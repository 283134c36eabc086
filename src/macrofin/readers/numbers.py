"""Cells to floats, however the numbers are spelt."""

import math
import re
from collections.abc import Iterable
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


class CellError(ValueError):
    """A problem with the cell at `position` in a column; the table adds the file and the place."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


def is_missing(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.lower() in MISSING)


def is_unfinished(cell: Any) -> bool:
    """Whether Bloomberg was still fetching this cell when the file was saved."""
    return isinstance(cell, str) and cell[:1] == "#" and cell.lower().startswith("#n/a requesting")


def _magnitude(text: str) -> tuple[float, str]:
    """The sign, and the digits without currency, percent sign or grouping by spaces."""
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    text = text.lower().replace("−", "-").replace("–", "-").removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    text, sign = _DECORATION.sub("", text), 1.0
    if text.startswith("(") and text.endswith(")"):
        text, sign = text[1:-1], -1.0
    elif text.startswith(("-", "+")):
        text, sign = text[1:], -1.0 if text[0] == "-" else 1.0
    elif text.endswith("-"):
        text, sign = text[:-1], -1.0
    text = _DECORATION.sub("", text.strip())
    return sign, re.sub(r"[^\d.,]", "", text) if _SPACED.fullmatch(text) else text


def parse_number(text: str, decimal: str) -> float | None:
    """None if `text` is not a number under this decimal mark."""
    sign, digits = _magnitude(text)
    if not _NUMBER[decimal].fullmatch(digits):
        return None
    try:
        return sign * float(digits.replace(",", "") if decimal == "." else digits.replace(".", "").replace(",", "."))
    except ValueError:
        return None


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None
    return isinstance(cell, NUMERIC_TYPES)


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """The mark that the first telling cell proves: 1,5 and 1.234,5 tell, 1,234 does not."""
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell or not cell.isascii()):
            point, comma = parse_number(cell, "."), parse_number(cell, ",")
            if (point is None) != (comma is None):
                return "." if comma is None else ","
    return None


def _text_to_number(text: str, position: int, decimal: str | None, usual: str | None) -> float:
    if text.lower() in MISSING:
        return math.nan
    point, comma = parse_number(text, "."), parse_number(text, ",")
    if point is None and comma is None:
        raise CellError(position, f"'{text}' is not a number. Correct it, or empty the cell if the value is missing")
    if decimal is None and (point is None or comma is None):
        decimal = "," if point is None else "."
    if decimal is None and point != comma:
        if usual is None or usual not in text:
            raise CellError(position, f"'{text}' may be {point:g} or {comma:g}. Set `decimal` to '.' or ','")
        decimal = usual
    value = comma if decimal == "," else point
    if value is None:
        raise CellError(position, f"'{text}' does not fit the decimal mark '{decimal}' of the other values. Correct it")
    return value


def check_one_scale(cells: np.ndarray, values: np.ndarray) -> None:
    """1.5% reads as 1.5, so a bare 0.02 in the same column could be 2% or 0.02%."""
    percent = np.array([type(cell) is str and cell.endswith("%") for cell in cells], dtype=bool)
    bare = ~percent & (np.abs(values) > 0)
    if percent.any() and bare.any():
        position = int(np.argmax(bare))
        cause = (
            f"'{cells[position]}' has no percent sign, unlike '{cells[np.argmax(percent)]}'. Write all values one way"
        )
        raise CellError(position, cause)


def parse_numbers(cells: np.ndarray, decimal: str | None, usual: str | None) -> np.ndarray:
    """A column as floats. Without a proven `decimal`, a doubtful cell may use the mark `usual` in such files."""
    values = None
    if (decimal or usual) == "." and not any(isinstance(cell, str) and "_" in cell for cell in cells):
        try:
            values = cells.astype(float)
        except (TypeError, ValueError):
            values = None
    if values is None:
        values = np.full(len(cells), np.nan)
        for position, cell in enumerate(cells):
            if isinstance(cell, str):
                values[position] = _text_to_number(cell, position, decimal, usual)
            elif isinstance(cell, NUMERIC_TYPES):
                values[position] = float(cell)
            elif cell is not None:
                raise CellError(position, f"'{cell}' is not a number. The spreadsheet may have turned one into a date")
    if np.isinf(values).any():
        position = int(np.argmax(np.isinf(values)))
        raise CellError(position, f"'{cells[position]}' is not a finite number. Correct it or empty the cell")
    return values
