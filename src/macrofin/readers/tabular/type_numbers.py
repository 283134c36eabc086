"""Step 3: a column of cells as floats. The decimal mark is decided on the whole column."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from macrofin.readers.tabular.cell_numbers import MISSING, NUMERIC_TYPES, parse_number


class CellError(ValueError):
    """A problem with the cell at `position` in a column; the table adds the file and the place."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """The mark that the first telling cell proves: 1,5 and 1.234,5 tell, 1,234 does not."""
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell or not cell.isascii()):
            point = parse_number(cell, ".")
            comma = parse_number(cell, ",")
            if (point is None) != (comma is None):
                return "." if comma is None else ","
    return None


def _text_to_number(text: str, position: int, decimal: str | None, usual: str | None) -> float:
    if text.lower() in MISSING:
        return math.nan
    point = parse_number(text, ".")
    comma = parse_number(text, ",")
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
        example = cells[np.argmax(percent)]
        cause = f"'{cells[position]}' has no percent sign, unlike '{example}'. Write all values one way"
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
