"""Step 2: where a table is in its sheet, found by its headings. Errors say where the trouble is."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from macrofin.errors import InputError, suggestion
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import DATE_TYPES, is_date, period_months
from macrofin.readers.tabular.cell_numbers import NUMERIC_TYPES, is_missing, is_number
from macrofin.readers.tabular.headings import HEADER_SEARCH_ROWS, Wanted, label, missing_column, name_key, spellings
from macrofin.readers.tabular.open_file import Sheet, check_finished

log = logging.getLogger(__name__)

_VALUE_TYPES = (*NUMERIC_TYPES, *DATE_TYPES)
_NOTE = re.compile(r"[^\W\d][^\d:]{2,}:(\s|$)|\(c\) |©|\*+ ?\w|copyright ", re.IGNORECASE)
_DIGITS = re.compile(r"[0-9]+(\.[0-9]+)?")
_TOTAL = re.compile(r"(grand )?totals?|sum|summe|gesamt|average|mean", re.IGNORECASE)


@dataclass(frozen=True)
class Region:
    """The rows and the named columns of a table, with its cells as the file has them."""

    source: Source
    sheet: Sheet
    names: dict[int, str]  # by position in the sheet
    rows: np.ndarray

    def __len__(self) -> int:
        return len(self.rows)

    def position(self, name: str, aliases: Sequence[str] = ()) -> int | None:
        for spelling in spellings(self.source, name, aliases):
            found = [column for column, own in self.names.items() if name_key(own) == name_key(spelling)]
            exact = [column for column in found if self.names[column] == spelling]
            found = exact or found
            if not found:
                continue
            first, *others = found
            if any((self.cells(other) != self.cells(first)).any() for other in others):
                raise InputError(f"{self.sheet.place()}: {len(found)} columns are named '{spelling}'. Rename them.")
            return first
        return None

    def column(self, name: str, aliases: Sequence[str] = ()) -> int:
        position = self.position(name, aliases)
        if position is None:
            raise missing_column(self.sheet.place(), name, spellings(self.source, name, aliases), self.names.values())
        return position

    def cells(self, column: int) -> np.ndarray:
        return self.sheet.cells[self.rows, column]

    def keep(self, mask: Any) -> Self:
        return replace(self, rows=self.rows[np.asarray(mask, dtype=bool)])

    def filtered(self) -> Self:
        """The rows that the source's `where` asks for."""
        table = self
        for name, value in self.source.where.items():
            column = table.column(name)
            found = table.labelled(column)
            # A code comes before a label that is spelt like it.
            matches = _matches(table.text(column), value)
            if not any(matches):
                matches = _matches(table._labels(column), value)
            table = table.keep(matches)
            if not len(table):
                raise InputError(
                    f"{self.sheet.place(column=name)}: no row has '{value}'. {suggestion(value, sorted(set(found)))}"
                )
        return table

    def error(self, position: int, column: int | None, cause: str) -> InputError:
        name = None if column is None else self.names.get(column) or int(column) + 1
        return InputError(f"{self.sheet.place(self.rows[position], name)}: {cause}.")

    def text(self, column: int) -> list[str]:
        cells = self.cells(column)
        distinct = {cell for cell in cells if type(cell) is str}
        known = {cell: label(cell) for cell in distinct}
        return [known[cell] if type(cell) is str else label(cell) for cell in cells]

    def _labels(self, column: int) -> list[str]:
        labels = self.sheet.value_labels.get(self.names.get(column, ""))
        if not labels:
            return self.text(column)
        return [label(labels.get(cell) or cell) for cell in self.cells(column)]

    def labelled(self, column: int) -> list[str]:
        """As `text`, with value labels in place of codes. A label that several codes share is followed by the code."""
        texts = self._labels(column)
        if not self.sheet.value_labels:
            return texts
        pairs = list(zip(texts, self.text(column), strict=True))
        uses = Counter(text.casefold() for text, _ in set(pairs))
        return [text if uses[text.casefold()] == 1 or text == code else f"{text} ({code})" for text, code in pairs]


def _matches(texts: list[str], value: str) -> list[bool]:
    verdicts = {text: name_key(text) == name_key(value) for text in set(texts)}
    return [verdicts[text] for text in texts]


class Header(NamedTuple):
    row: int
    lacking: list[str]  # the wanted columns that it does not name


def count_filled(cells: np.ndarray) -> int:
    return sum(cell is not None for cell in cells)


def check_no_spill(table: Region) -> None:
    """In a text file, a number beyond the last heading means that a separator has split a cell."""
    if table.sheet.separator is None:
        return
    last = max((column for column, name in table.names.items() if name), default=table.sheet.width)
    for column in range(last + 1, table.sheet.width):
        for position, cell in enumerate(table.cells(column)):
            if is_number(cell):
                remedy = f"Put quotation marks around cells that hold '{table.sheet.separator}'"
                raise table.error(position, None, f"more fields than headings. {remedy}")


def _is_footer(row: np.ndarray, width: int) -> bool:
    """A remark such as "Source: IMF, 2021", or a total, in a table of `width` columns."""
    first, *others = (cell for cell in row if cell is not None)
    if not isinstance(first, str):
        return False
    is_full = len(others) >= width - 1
    has_date = any(map(is_date, others))
    if len(others) > 1 and (is_full or has_date):
        return False
    if _TOTAL.fullmatch(first) and not is_full and all(map(is_number, others)):
        return True
    return bool(_NOTE.match(first)) and not (width == 2 and has_date)


def _log_footer(sheet: Sheet, row: int) -> None:
    """A year belongs to a remark, but any other number may be data."""
    has_values = any(is_number(cell) and period_months(cell) != 12 for cell in sheet.cells[row])
    level = logging.WARNING if has_values else logging.INFO
    log.log(level, "%s: skipped a note or total below the data", sheet.place(row))


def without_footer(sheet: Sheet, header: int) -> Sheet:
    """The sheet up to its last row of data, if remarks or totals with numbers in them follow."""
    width = count_filled(sheet.cells[max(header, 0)])
    end = len(sheet.cells)
    for row in range(len(sheet.cells) - 1, header + 1, -1):
        if any(is_number(cell) or is_date(cell) for cell in sheet.cells[row]):
            if not _is_footer(sheet.cells[row], width):
                break
            _log_footer(sheet, row)
            end = row
    return replace(sheet, cells=sheet.cells[:end], lines=sheet.lines[:end])


def region_at(source: Source, sheet: Sheet, header: int, all_text: bool = False) -> Region:
    """The rows under row `header`, without blank rows, repeats of the header and notes.

    A note is a row with no number or date in it or, if the table is `all_text`, one with a single filled cell.
    Below the data, remarks and totals are notes too.
    """
    check_finished(sheet)
    headings = list(sheet.cells[header])
    width = count_filled(sheet.cells[header])

    @lru_cache(maxsize=1 << 16)
    def is_text_value(text: str) -> bool:
        return not is_missing(text) and (is_number(text) or is_date(text))

    def is_data(row: np.ndarray) -> bool:
        if row[0] == headings[0] and list(row) == headings:
            return False
        if all_text:
            return count_filled(row) > min(1, width - 1)
        # The quick tests come first: they spare a long table the parsing of its text.
        for cell in row:
            if isinstance(cell, _VALUE_TYPES) or (type(cell) is str and _DIGITS.fullmatch(cell)):
                return True
        return any(type(cell) is str and is_text_value(cell) for cell in row)

    rows = np.array([row for row in range(header + 1, len(sheet.cells)) if is_data(sheet.cells[row])], dtype=int)
    # Where the first row reads like a remark too ("NYSE: GE"), that is how the table writes its data.
    while len(rows) > 1 and _is_footer(sheet.cells[rows[-1]], width) and not _is_footer(sheet.cells[rows[0]], width):
        _log_footer(sheet, rows[-1])
        rows = rows[:-1]
    region = Region(source, sheet, {column: label(cell) for column, cell in enumerate(headings)}, rows)
    if not len(region):
        raise InputError(f"{sheet.place(header)}: there are no data under the header.")
    check_no_spill(region)
    return region.filtered()


def find_header(source: Source, sheet: Sheet, wanted: Wanted) -> Header:
    """The row that names most of the `wanted` columns, and those it lacks."""
    options = {name: set(map(name_key, spellings(source, name, aliases))) for name, aliases in wanted.items()}
    best = Header(0, list(wanted))
    for row, cells in enumerate(sheet.cells[:HEADER_SEARCH_ROWS]):
        present = set(map(name_key, cells))
        lacking = [name for name, keys in options.items() if not keys & present]
        if len(lacking) < len(best.lacking):
            best = Header(row, lacking)
        if not best.lacking:
            break
    return best


def find_region(source: Source, sheets: Iterable[Sheet], wanted: Wanted, all_text: bool = False) -> Region:
    """The first table that has all the `wanted` columns. Without one, the error is about the sheet that came closest."""
    closest = None
    fewest_lacking = len(wanted) + 1
    for sheet in sheets:
        header = find_header(source, sheet, wanted)
        if not header.lacking:
            return region_at(source, sheet, header.row, all_text)
        if len(header.lacking) < fewest_lacking:
            fewest_lacking = len(header.lacking)
            name = header.lacking[0]
            present = map(label, sheet.cells[header.row]) if len(sheet.cells) else []
            closest = missing_column(sheet.place(), name, spellings(source, name, wanted[name]), present)
    assert closest is not None
    raise closest
