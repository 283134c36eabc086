"""Named columns of a sheet, with errors that say where the trouble is."""

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import InputError, suggestion
from macrofin.readers.dates import DATE_TYPES, MONTHS, is_date, parse_clock, parse_dates
from macrofin.readers.numbers import (
    NUMERIC_TYPES,
    CellError,
    check_one_scale,
    decimal_mark,
    is_missing,
    is_number,
    is_unfinished,
    parse_numbers,
)
from macrofin.readers.sheets import Sheet, read_sheets
from macrofin.readers.source import Source

log = logging.getLogger(__name__)

HEADER_SEARCH_ROWS = 200
_VALUE_TYPES = (*NUMERIC_TYPES, *DATE_TYPES)
_NOTE = re.compile(r"[^\W\d][^\d:]{2,}:(\s|$)|\(c\) |©|\*+ ?\w|copyright ", re.IGNORECASE)
_DIGITS = re.compile(r"[0-9]+(\.[0-9]+)?")
_TOTAL = re.compile(r"(grand )?totals?|sum|summe|gesamt|average|mean", re.IGNORECASE)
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
    own = source.columns.get(name) or (source.date if name == "date" else None)
    return [own] if own else list(aliases if name in aliases else [name, *aliases])


@dataclass(frozen=True)
class Table:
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
            if any((self.cells(other) != self.cells(found[0])).any() for other in found[1:]):
                raise InputError(f"{self.sheet.place()}: {len(found)} columns are named '{spelling}'. Rename them.")
            if found:
                return found[0]
        return None

    def column(self, name: str, aliases: Sequence[str] = ()) -> int:
        if (position := self.position(name, aliases)) is None:
            raise missing_column(self.sheet.place(), name, spellings(self.source, name, aliases), self.names.values())
        return position

    def cells(self, column: int) -> np.ndarray:
        return self.sheet.cells[self.rows, column]

    def keep(self, mask: Any) -> "Table":
        return replace(self, rows=self.rows[np.asarray(mask, dtype=bool)])

    def filtered(self) -> "Table":
        """The rows that the source's `where` asks for."""
        table = self
        for name, value in self.source.where.items():
            found = table.text(table.column(name))
            table = table.keep([name_key(text) == name_key(value) for text in found])
            if not len(table):
                raise InputError(
                    f"{self.sheet.place(column=name)}: no row has '{value}'. {suggestion(value, sorted(set(found)))}"
                )
        return table

    def error(self, position: int, column: int | None, cause: str) -> InputError:
        name = None if column is None else self.names.get(column) or int(column) + 1
        return InputError(f"{self.sheet.place(self.rows[position], name)}: {cause}.")

    @contextmanager
    def locating(self, column: int) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            raise self.error(error.position, column, str(error)) from None

    def text(self, column: int) -> list[str]:
        cells = self.cells(column)
        known = {cell: label(cell) for cell in {cell for cell in cells if type(cell) is str}}
        return [known[cell] if type(cell) is str else label(cell) for cell in cells]

    def codes(self, column: int, what: str) -> list[str]:
        """Text that says whose row it is. Spellings that differ only in letter case become the commonest one."""
        texts = self.text(column)
        if "" in texts:
            raise self.error(texts.index(""), column, f"the {what} is missing. Fill it in")
        usual: dict[str, str] = {}
        same = {text: usual.setdefault(text.casefold(), text) for text, _ in Counter(texts).most_common()}
        return [same[text] for text in texts]

    @cached_property
    def usual_decimal(self) -> str:
        """A comma where semicolons or dates such as 31.01.2020 show a continental export."""
        dotted = any(re.match(r"\d\d?\.\d\d?\.\d\d", label(cell)) for cell in self.sheet.cells[self.rows[:1]].flat)
        return "," if self.sheet.separator == ";" or (dotted and self.sheet.separator != ",") else "."

    @cached_property
    def _decimal_elsewhere(self) -> str | None:
        return decimal_mark(self.sheet.cells[self.rows[:2000]].flat)

    def numbers(self, column: int) -> np.ndarray:
        cells = self.cells(column)
        decimal = self.source.decimal or decimal_mark(cells) or self._decimal_elsewhere
        with self.locating(column):
            values = parse_numbers(cells, decimal, self.usual_decimal)
            check_one_scale(cells, values)
        return np.where(np.isin(values, self.source.missing), np.nan, values)

    def dates(self, column: int) -> pd.DatetimeIndex:
        codes, distinct = pd.factorize(self.cells(column), use_na_sentinel=False)
        try:  # a long panel repeats each date many times
            return parse_dates(np.array([None if pd.isna(c) else c for c in distinct], object), self.source.dayfirst)[
                codes
            ]
        except CellError as error:
            raise self.error(int(np.argmax(codes == error.position)), column, str(error)) from None

    def times(self, column: int) -> pd.TimedeltaIndex:
        known = {cell: parse_clock(cell) for cell in set(self.cells(column))}
        seconds = [known[cell] for cell in self.cells(column)]
        if None in seconds:
            position = seconds.index(None)
            raise self.error(position, column, f"'{label(self.cells(column)[position])}' is not a time such as 08:30")
        return pd.to_timedelta(seconds, unit="s")

    def dates_from_parts(
        self, year: int, period: int, day: int | None = None, quarters: bool = False
    ) -> pd.DatetimeIndex:
        """Dates from separate columns for the year, the month or quarter, and the day."""
        periods = [str(MONTHS.get(text.lower(), text.lower().lstrip("qm"))) for text in self.text(period)]
        days = ["1"] * len(self) if day is None else self.text(day)
        texts = [
            f"{y}Q{p}" if quarters else f"{y}-{p}-{d}" for y, p, d in zip(self.text(year), periods, days, strict=True)
        ]
        with self.locating(year):
            return parse_dates(np.array(texts, dtype=object))

    def unique_rows(self, frame: pd.DataFrame) -> pd.DataFrame:
        """`frame`, one row per table row, sorted by its index. Exact repeats are dropped; conflicts are an error."""
        if frame.index.has_duplicates:
            keys = frame.index.to_frame(index=False)
            repeats = pd.concat([keys, frame.reset_index(drop=True)], axis=1, ignore_index=True).duplicated().to_numpy()
            conflicts = frame.index.duplicated() & ~repeats
            if conflicts.any():
                second = int(np.argmax(conflicts))
                first = int(np.argmax((keys == keys.iloc[second]).all(axis=1)))
                key = ", ".join(str(part).removesuffix(" 00:00:00") for part in keys.iloc[second])
                raise self.error(
                    second,
                    None,
                    f"{key} is also in row {self.sheet.lines[self.rows[first]]}, with other values. "
                    "Remove one of the rows, or select one series of a stacked file with `where`",
                )
            log.info("%s: dropped %d exact duplicate rows", self.sheet.place(), repeats.sum())
            frame = frame[~repeats]
        return frame.sort_index()


def missing_column(place: str, name: str, tried: Sequence[str], present: Iterable[str]) -> InputError:
    listed = ", ".join([text for text in present if text][:20]) or "none"
    return InputError(
        f"{place}: no column is named {' or '.join(repr(text) for text in tried)} (found: {listed}). "
        f"Rename it, or give its name as `columns: {{{name}: ...}}`."
    )


def check_no_spill(table: Table) -> None:
    """In a text file, a number beyond the last heading means that a separator has split a cell."""
    if table.sheet.separator is None:
        return
    last = max((column for column, name in table.names.items() if name), default=table.sheet.cells.shape[1])
    for column in range(last + 1, table.sheet.cells.shape[1]):
        for position, cell in enumerate(table.cells(column)):
            if is_number(cell):
                cause = (
                    f"more fields than headings. Put quotation marks around cells that hold '{table.sheet.separator}'"
                )
                raise table.error(position, None, cause)


def check_finished(sheet: Sheet) -> None:
    """A cell that Bloomberg had not filled yet may stand for any number of rows, wherever it is."""
    for position, cell in enumerate(sheet.cells.flat):
        if type(cell) is str and is_unfinished(cell):
            row, column = divmod(position, sheet.cells.shape[1])
            raise InputError(
                f"{sheet.place(row, column + 1)}: '{cell}': the Bloomberg export is unfinished. "
                "Let it refresh and save it again."
            )


def _is_footer(row: np.ndarray, width: int) -> bool:
    """A remark such as "Source: IMF, 2021", or a total, in a table of `width` columns."""
    first, *others = (cell for cell in row if cell is not None)
    if not isinstance(first, str) or (len(others) > 1 and (len(others) >= width - 1 or any(map(is_date, others)))):
        return False
    is_total = _TOTAL.fullmatch(first) and len(others) < width - 1 and all(map(is_number, others))
    return bool(is_total or (_NOTE.match(first) and not (width == 2 and any(map(is_date, others)))))


def without_footer(sheet: Sheet, header: int) -> Sheet:
    """The sheet up to its last row of data, if remarks or totals with numbers in them follow."""
    width, end = sum(cell is not None for cell in sheet.cells[max(header, 0)]), len(sheet.cells)
    for row in range(len(sheet.cells) - 1, header + 1, -1):
        if any(is_number(cell) or is_date(cell) for cell in sheet.cells[row]):
            if not _is_footer(sheet.cells[row], width):
                break
            log.info("%s: skipped a note or total below the data", sheet.place(row))
            end = row
    return replace(sheet, cells=sheet.cells[:end], lines=sheet.lines[:end])


def table_at(source: Source, sheet: Sheet, header: int, all_text: bool = False) -> Table:
    """The rows under row `header`, without blank rows, repeats of the header and notes.

    A note is a row with no number or date in it or, if the table is `all_text`, one with a single filled cell.
    Below the data, remarks and totals are notes too.
    """
    check_finished(sheet)
    headings = list(sheet.cells[header])

    @lru_cache(maxsize=1 << 16)
    def is_text_value(text: str) -> bool:
        return not is_missing(text) and (is_number(text) or is_date(text))

    def is_data(row: np.ndarray) -> bool:
        if row[0] == headings[0] and list(row) == headings:
            return False
        if all_text:
            return sum(cell is not None for cell in row) > min(1, sum(h is not None for h in headings) - 1)
        # The quick tests come first: they spare a long table the parsing of its text.
        if any(isinstance(cell, _VALUE_TYPES) or (type(cell) is str and _DIGITS.fullmatch(cell)) for cell in row):
            return True
        return any(type(cell) is str and is_text_value(cell) for cell in row)

    rows = np.array([row for row in range(header + 1, len(sheet.cells)) if is_data(sheet.cells[row])], dtype=int)
    width = sum(cell is not None for cell in headings)
    # Where the first row reads like a remark too ("NYSE: GE"), that is how the table writes its data.
    while len(rows) > 1 and _is_footer(sheet.cells[rows[-1]], width) and not _is_footer(sheet.cells[rows[0]], width):
        log.info("%s: skipped a note or total below the data", sheet.place(rows[-1]))
        rows = rows[:-1]
    table = Table(source, sheet, {column: label(cell) for column, cell in enumerate(headings)}, rows)
    if not len(table):
        raise InputError(f"{sheet.place(header)}: there are no data under the header.")
    check_no_spill(table)
    return table.filtered()


def find_header(source: Source, sheet: Sheet, wanted: Wanted) -> tuple[int, list[str]]:
    """The row that names most of the `wanted` columns, and those it lacks."""
    options = {name: set(map(name_key, spellings(source, name, aliases))) for name, aliases in wanted.items()}
    best, lacking = 0, list(wanted)
    for row, cells in enumerate(sheet.cells[:HEADER_SEARCH_ROWS]):
        present = set(map(name_key, cells))
        absent = [name for name, keys in options.items() if not keys & present]
        if len(absent) < len(lacking):
            best, lacking = row, absent
        if not lacking:
            break
    return best, lacking


def read_table(source: Source, wanted: Wanted, sheet: str | None = None, all_text: bool = False) -> Table:
    """The first table in the file that has all the `wanted` columns."""
    closest = None
    for grid in read_sheets(source.path, source.sheet or sheet, source.encoding):
        header, lacking = find_header(source, grid, wanted)
        if not lacking:
            return table_at(source, grid, header, all_text)
        if closest is None or len(lacking) < len(closest[2]):
            closest = grid, header, lacking
    assert closest is not None
    grid, header, (name, *_) = closest
    present = map(label, grid.cells[header]) if len(grid.cells) else []
    raise missing_column(grid.place(), name, spellings(source, name, wanted[name]), present)
