"""Step 2: which columns of each block are the series to read."""

import logging
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from macrofin.errors import InputError
from macrofin.readers.tabular.cell_dates import is_date
from macrofin.readers.tabular.cell_numbers import CRSP_LETTERS, CRSP_RETURNS, is_missing, is_number
from macrofin.readers.tabular.find_layout import Layout
from macrofin.readers.tabular.headings import Wanted, missing_column, name_key, spellings

log = logging.getLogger(__name__)

Chosen = list[dict[str, int]]  # for each block, the column of each series by its name
_ANY_NAME = "*"
_SAMPLE_CELLS = 200
_FIGURE_WITH_TEXT = re.compile(r"[-+<>~]?(\d+[.,]\d+ ?|\d+ )\D{1,8}|[<>~] ?[\d.,]+")


def _holds_numbers(cells: np.ndarray) -> bool:
    """False for a column of names or codes. A column of numbers with a few bad cells is true, and then refused."""
    filled = [cell for cell in cells if not is_missing(cell)]
    step = max(1, len(filled) // _SAMPLE_CELLS)
    sample = filled[::step]
    numeric = sum(is_number(cell) or str(cell).startswith("#") for cell in sample)
    return 4 * numeric >= len(sample)


def _may_be_value(cell: Any) -> bool:
    if is_number(cell):
        return True
    return isinstance(cell, str) and bool(_FIGURE_WITH_TEXT.fullmatch(cell)) and not is_date(cell)


def _all_series(layouts: list[Layout]) -> Chosen:
    chosen: Chosen = []
    for layout in layouts:
        region = layout.region
        own: dict[str, int] = {}
        chosen.append(own)
        for column in layout.value_columns:
            name = region.names[column] or f"column_{column + 1}"
            cells = region.cells(column)
            if CRSP_RETURNS.fullmatch(name):
                cells = cells[[cell not in CRSP_LETTERS for cell in cells]]
            if not _holds_numbers(cells):
                level = logging.WARNING if any(map(_may_be_value, set(cells))) else logging.INFO
                log.log(level, "%s: left out, since it holds text", region.sheet.place(column=name))
            elif any(name in columns for columns in chosen):
                raise InputError(f"{region.sheet.place()}: two columns are named '{name}'. Rename one.")
            else:
                own[name] = column
    return chosen


def _only_series(layouts: list[Layout]) -> int | None:
    """The column of the sheet's series if it has just one, and that is no trading volume."""
    present = [column for columns in _all_series(layouts) for column in columns.values()]
    if len(present) != 1:
        return None
    (column,) = present
    return None if name_key(layouts[0].region.names[column]) == "volume" else column


def choose_series(layouts: list[Layout], wanted: Wanted | None, optional: Sequence[str]) -> Chosen | InputError:
    """The `wanted` columns, or all numeric ones. A missing one is returned as an error, since another sheet may do."""
    if wanted is None:
        return _all_series(layouts)
    chosen: Chosen = [{} for _ in layouts]
    region = layouts[0].region
    for name, aliases in wanted.items():
        named_by_user = name in region.source.columns
        position = region.position(name, aliases)
        if position is None and len(wanted) == 1 and _ANY_NAME in aliases and not named_by_user:
            position = _only_series(layouts)
        found = False
        for layout, columns in zip(layouts, chosen, strict=True):
            if position is not None and position in layout.value_columns:
                columns[name] = position
                found = True
        if not found and (name not in optional or named_by_user):
            tried = [text for text in spellings(region.source, name, aliases) if text != _ANY_NAME]
            return missing_column(region.sheet.place(), name, tried, region.names.values())
    return chosen
