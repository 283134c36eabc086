"""The quick way through the steps, for a large text file of one column of dates and otherwise plain numbers.

The layout is found on the first lines, pyarrow parses the rest, and the whole is checked in vector form. Whenever a
check fails there is no result, and the caller reads cell by cell, which also words every error.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date, may_be_date, period_months, utc_offset
from macrofin.readers.tabular.cell_numbers import MISSING, is_missing
from macrofin.readers.tabular.check_table import Block, Table
from macrofin.readers.tabular.find_dates import DATE_NAMES, NO_HEADER, find_date_columns, may_head_dates, mostly
from macrofin.readers.tabular.find_layout import Layout, find_layouts
from macrofin.readers.tabular.find_series import choose_series
from macrofin.readers.tabular.headings import Wanted, name_key
from macrofin.readers.tabular.open_file import Sheet, as_grid, is_text, read_content
from macrofin.readers.tabular.open_limits import check_size
from macrofin.readers.tabular.open_text import decode, guess_encoding, guess_separator, split_rows
from macrofin.readers.tabular.type_codes import without_codes
from macrofin.readers.tabular.type_columns import block_dates
from macrofin.readers.tabular.type_numbers import decimal_mark

MIN_BYTES = 50_000  # a smaller file gains nothing
_HEAD_BYTES = 4 << 20
_SAMPLE_BYTES = 40_000
_FEWEST_LINES = 16
_MOST_LINES = 400
_BLOCK_BYTES = 2 << 20  # small enough for the processor's cache
_COLUMN_BYTES = 2000  # of a block, at least: each column of each block has its overhead
_ISO = r"(1[5-9]|2[01])\d\d-\d\d-\d\d([ T]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?)?"


class _Sample(NamedTuple):
    sheet: Sheet
    lines: list[bytes]


class _Body(NamedTuple):
    dates: np.ndarray  # as text
    values: np.ndarray  # a row for each column of the file; that of the dates is NaN


def _sample(source: Source, content: bytes) -> _Sample | None:
    encoding = source.encoding or ("utf-8" if content.isascii() else guess_encoding(content))
    lines = content[:_HEAD_BYTES].splitlines(keepends=True)[:-1][:_MOST_LINES]
    head = b"".join(lines)
    if not lines or b"\0" in head:  # UTF-16
        return None
    separator = guess_separator(decode(head, source.path, encoding))
    if separator == " ":
        return None
    lines = lines[: max(_FEWEST_LINES, _SAMPLE_BYTES * len(lines) // len(head))]
    rows, numbers = split_rows(decode(b"".join(lines), source.path, encoding), separator, source.path)
    return _Sample(Sheet(source.path, None, as_grid(rows, source.path), np.array(numbers), separator), lines)


def _parse(body: pa.Buffer, sheet: Sheet, date_column: int, decimal: str) -> _Body | None:
    """None unless each row is full, and each value is a finite number or a usual word for none."""
    names = [str(column) for column in range(sheet.width)]
    types = dict.fromkeys(names, pa.float64()) | {str(date_column): pa.string()}
    gaps = {spelling for word in MISSING for spelling in (word, word.upper(), word.title()) if word.isascii()}
    block_size = max(_BLOCK_BYTES, _COLUMN_BYTES * sheet.width)
    table = pyarrow.csv.read_csv(
        pa.BufferReader(body),
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=block_size),
        pyarrow.csv.ParseOptions(delimiter=sheet.separator),
        pyarrow.csv.ConvertOptions(column_types=types, null_values=["", "NaN", *gaps], decimal_point=decimal),
        memory_pool=pa.system_memory_pool(),  # the default pool reserves a gigabyte
    )
    check_size(table.num_rows, sheet.width, sheet.path)
    values = np.empty((sheet.width, table.num_rows))
    values[date_column] = np.nan
    for column, numbers in enumerate(table.columns):
        if column == date_column:
            continue
        values[column] = numbers.to_numpy()
        if np.isfinite(values[column]).sum() + numbers.null_count != table.num_rows:
            return None
    dates = np.array([text.strip() or None for text in table.column(date_column).to_pylist()], dtype=object)
    undated = np.array([is_missing(cell) for cell in dates])
    if not undated.any():
        return _Body(dates, values)
    return _Body(dates[~undated], values[:, ~undated]) if np.isnan(values[:, undated]).all() else None


def _holds_other_dates(body: _Body) -> bool:
    """Whether some column of numbers could be taken for yyyymmdd."""
    head = body.values[:, :_MOST_LINES]
    in_range = (head > 18_000_000) & (head < 22_000_000)
    return any(mostly(numbers[~np.isnan(numbers)], is_date) for numbers in head[in_range.any(axis=1)])


def _dates(layout: Layout, cells: np.ndarray) -> pd.DatetimeIndex | None:
    """None unless every cell is a date, and all name periods of one length."""
    region = layout.region
    if pd.Series(cells).str.fullmatch(_ISO).all():
        return pd.DatetimeIndex(cells.astype("datetime64[us]"), name="date")
    heading = region.names[layout.date_column]
    named = name_key(heading) in map(name_key, DATE_NAMES)
    lengths = set(map(period_months, cells))
    if None in lengths or len(lengths) > 1 or not (named or all(map(is_date, cells))):
        return None
    rows = np.arange(len(cells))
    # Row numbers are unknown here, so a stamp that may draw a warning with its row is left to the careful path.
    if region.source.timezone is None and utc_offset(cells[0]) == 0:
        return None
    sheet = replace(region.sheet, cells=cells[:, np.newaxis], lines=rows)
    alone = replace(region, sheet=sheet, names={0: heading}, rows=rows)
    return block_dates(Layout(alone, 0, None, None, []))


def _only_layout(source: Source, sheet: Sheet, first_row: int) -> Layout | None:
    """None unless the sample is one block from `first_row` on, whose headings leave nothing to the cells below."""
    layouts = list(find_layouts(source, sheet))
    if len(layouts) != 1:
        return None
    (layout,) = layouts
    region = layout.region
    if region.sheet.turned or len(region.sheet.cells) != len(sheet.cells) or region.rows[0] != first_row:
        return None
    named = [column for column, name in region.names.items() if name and column != layout.date_column]
    keys = {name_key(region.names[column]) for column in named}
    return layout if named == layout.value_columns and len(keys) == len(named) else None


def _read(
    source: Source, content: bytes, wanted: Wanted | None, optional: Sequence[str]
) -> tuple[Block, pd.DataFrame] | None:
    sample = _sample(source, content)
    found = sample and find_date_columns(source, sample.sheet)
    if not sample or not found or len(found.whole) != 1 or found.header == NO_HEADER:
        return None
    sheet = sample.sheet
    (date_column,) = found.whole
    # A column without a heading is harmless only before the dates, where pandas and R write the row numbers.
    for column, heading in enumerate(sheet.cells[found.header]):
        if column != date_column and may_head_dates(heading) and (heading or column > date_column):
            return None
    rows = [row for row in range(found.header + 1, len(sheet.cells)) if may_be_date(sheet.cells[row, date_column])]
    sample_table = Table(source, sheet, {}, np.array(rows))
    decimal = source.decimal or decimal_mark(sheet.cells[rows].flat)
    if decimal is None and sample_table.usual_decimal != ".":
        return None
    start = sum(map(len, sample.lines[: sheet.lines[rows[0]] - 1]))
    body = _parse(pa.py_buffer(content).slice(start), sheet, date_column, decimal or ".")
    if body is None or _holds_other_dates(body):
        return None
    layout = _only_layout(source, sheet, rows[0])
    dates = None if layout is None else _dates(layout, body.dates)
    if layout is None or dates is None or dates.has_duplicates:
        return None
    chosen = choose_series([layout], wanted, optional)
    if isinstance(chosen, InputError):
        return None
    (columns,) = chosen
    positions = list(columns.values())
    takes_all = positions == list(range(1, sheet.width))
    values = body.values[1:] if takes_all else body.values[positions]  # a slice needs no copy
    region = layout.region
    for numbers, column in zip(values, columns.values(), strict=True):
        numbers[:] = without_codes(numbers, region.source, sheet.place(column=region.names[column]))
    if all(np.isnan(numbers).all() for numbers in values):
        return None
    block = Block(Table.of(region), dates, region.names[date_column], layout.value_columns)
    return block, pd.DataFrame(values.T, dates, list(columns), copy=False)


def read_plain(
    source: Source, wanted: Wanted | None, sheet: str | None, optional: Sequence[str]
) -> tuple[Block, pd.DataFrame] | None:
    """The block, whose table holds only the first lines, and its series. None where the careful path must decide."""
    if source.where or source.table or not source.path.is_file() or source.path.stat().st_size < MIN_BYTES:
        return None
    content = read_content(source.path, source.sheet or sheet)
    try:
        return _read(source, content, wanted, optional) if is_text(content) else None
    except (InputError, ValueError, MemoryError):  # pyarrow's refusal of a cell is a ValueError
        return None
