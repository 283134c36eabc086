"""Named columns of a sheet, with errors that say where the trouble is."""

import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import InputError, suggestion
from macrofin.readers.dates import MONTHS, is_date, parse_dates, parse_time
from macrofin.readers.numbers import CellError, decimal_mark, is_missing, is_number, parse_numbers
from macrofin.readers.sheets import Sheet, read_sheets
from macrofin.readers.source import Source

log = logging.getLogger(__name__)

HEADER_SEARCH_ROWS = 200
Wanted = Mapping[str, Sequence[str]]  # the importer's name for a column -> other names it may have in a file


def label(cell: Any) -> str:
    """A cell as text; a whole number loses the ".0" that a spreadsheet gives it."""
    if cell is None:
        return ""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else " ".join(str(cell).split())


def name_key(cell: Any) -> str:
    """Names are compared without regard to case, spaces and underscores."""
    return re.sub(r"[\s_]+", "", label(cell).casefold())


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
        name = None if column is None else self.names.get(column) or f"number {column + 1}"
        return InputError(f"{self.sheet.place(self.rows[position], name)}: {cause}.")

    @contextmanager
    def locating(self, column: int) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            raise self.error(error.position, column, str(error)) from None

    def text(self, column: int) -> list[str]:
        return [label(cell) for cell in self.cells(column)]

    @cached_property
    def _decimal_elsewhere(self) -> str | None:
        return decimal_mark(self.sheet.cells[self.rows[:2000]].flat)

    def numbers(self, column: int) -> np.ndarray:
        cells = self.cells(column)
        usual = "," if self.sheet.separator == ";" else "."
        decimal = self.source.decimal or decimal_mark(cells) or self._decimal_elsewhere
        with self.locating(column):
            values = parse_numbers(cells, decimal, usual)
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
        seconds = [parse_time(cell) for cell in self.cells(column)]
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


def table_at(source: Source, sheet: Sheet, header: int, all_text: bool = False) -> Table:
    """The rows under row `header`, without blank rows, repeats of the header and notes.

    A note is a row with no number or date in it or, if the table is `all_text`, one with a single filled cell.
    """
    headings = list(sheet.cells[header])

    def is_data(row: np.ndarray) -> bool:
        if row[0] == headings[0] and list(row) == headings:
            return False
        if all_text:
            return sum(cell is not None for cell in row) > min(1, sum(h is not None for h in headings) - 1)
        return any(not is_missing(cell) and (is_number(cell) or is_date(cell)) for cell in row)

    rows = np.array([row for row in range(header + 1, len(sheet.cells)) if is_data(sheet.cells[row])], dtype=int)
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
