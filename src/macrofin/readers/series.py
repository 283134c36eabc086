"""Any dated table as a frame of floats."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.files import PathLike
from macrofin.readers import fred
from macrofin.readers.layout import Block, check_one_calendar, find_blocks
from macrofin.readers.numbers import is_missing, is_number
from macrofin.readers.sheets import read_sheets
from macrofin.readers.source import Source
from macrofin.readers.table import Wanted, find_header, missing_column, name_key, spellings

log = logging.getLogger(__name__)


def _holds_numbers(cells: np.ndarray) -> bool:
    """False for a column of names or codes. A column of numbers with a few bad cells is true, and then refused."""
    filled = [cell for cell in cells if not is_missing(cell)]
    sample = filled[:: max(1, len(filled) // 200)]
    return 4 * sum(is_number(cell) or str(cell).startswith("#") for cell in sample) >= len(sample)


def _block_frame(block: Block, columns: dict[str, int]) -> pd.DataFrame:
    table = block.table
    check_one_calendar(block, columns.values())
    frame = pd.DataFrame({name: table.numbers(column) for name, column in columns.items()}, index=block.dates)
    frame = table.unique_rows(frame)
    if fred.is_date_heading(block.date_heading):
        for name in frame:
            if (closed := fred.holiday_zeros(frame[name])).any():
                log.info("%s: read %d zeros on closed days as missing", table.sheet.place(column=name), closed.sum())
                frame.loc[closed, name] = np.nan
    return frame


def _all_columns(blocks: list[Block]) -> list[dict[str, int]]:
    chosen: list[dict[str, int]] = []
    for block in blocks:
        chosen.append({})
        for column in block.columns:
            name = block.table.names[column] or f"column_{column + 1}"
            if not _holds_numbers(block.table.cells(column)):
                level = logging.WARNING if any(map(is_number, block.table.cells(column)[:2000])) else logging.INFO
                log.log(level, "%s: left out, since it holds text", block.table.sheet.place(column=name))
            elif any(name in columns for columns in chosen):
                raise InputError(f"{block.table.sheet.place()}: two columns are named '{name}'. Rename one.")
            else:
                chosen[-1][name] = column
    return chosen


def _wanted_columns(blocks: list[Block], wanted: Wanted, optional: Sequence[str]) -> list[dict[str, int]] | InputError:
    chosen: list[dict[str, int]] = [{} for _ in blocks]
    first = blocks[0].table
    for name, aliases in wanted.items():
        position = first.position(name, aliases)
        if position is None and len(wanted) == 1 and "*" in aliases and name not in first.source.columns:
            present = [column for columns in _all_columns(blocks) for column in columns.values()]
            position = present[0] if len(present) == 1 and name_key(first.names[present[0]]) != "volume" else None
        homes = [k for k, block in enumerate(blocks) if position in block.columns]
        if position is not None and homes:
            chosen[homes[0]][name] = position
        elif name not in optional or name in first.source.columns:
            tried = [text for text in spellings(first.source, name, aliases) if text != "*"]
            return missing_column(first.sheet.place(), name, tried, first.names.values())
    return chosen


def read_dated(
    source: Source, wanted: Wanted | None = None, sheet: str | None = None, optional: Sequence[str] = ()
) -> pd.DataFrame:
    """The `wanted` columns, or all numeric ones, of the first sheet that has them.

    The alias "*" lets a lone wanted column take a file's only series, whatever its name.
    """
    problem = None
    for grid in read_sheets(source.path, source.sheet or sheet, source.encoding):
        if not (blocks := find_blocks(source, grid)):
            continue
        chosen = _all_columns(blocks) if wanted is None else _wanted_columns(blocks, wanted, optional)
        if isinstance(chosen, InputError):
            problem = problem or chosen
            continue
        frames = [_block_frame(block, columns) for block, columns in zip(blocks, chosen, strict=True) if columns]
        if any(frame.notna().any(axis=None) for frame in frames):
            frame = pd.concat(frames, axis=1, sort=True).rename_axis("date")
            frame.index.freq = None
            return frame[[name for name in wanted or frame if name in frame]]
        empty = [blocks[0].table.names[column] for columns in chosen for column in columns.values()]
        problem = problem or InputError(
            f"{grid.place(column=empty[0] if len(empty) == 1 else None)}: there are dates but no numbers beside them. "
            "Export the values again, or choose others with `sheet` or `columns`."
        )
    named = f" named '{source.date}'" if source.date else ""
    raise problem or InputError(
        f"{source.path}: found no column of dates{named}. Give its heading as `date`, or write dates as yyyy-mm-dd."
    )


def read_joined(sources: Sequence[Source]) -> pd.DataFrame:
    """The series of several files side by side. Of two with the same name, the first file's counts."""
    frame = pd.concat(map(read_dated, sources), axis=1, sort=True)
    for name in frame.columns[frame.columns.duplicated()]:
        log.info("'%s' is in more than one file; the first is used", name)
    return frame.loc[:, ~frame.columns.duplicated()]


def has_column(source: Source, name: str, aliases: Sequence[str] = ()) -> bool:
    """Whether the user has named this column, or some sheet has it."""
    sheets = read_sheets(source.path, source.sheet, source.encoding)
    return name in source.columns or any(not find_header(source, sheet, {name: aliases})[1] for sheet in sheets)


def read_one(source: Source, name: str, aliases: Sequence[str] = (), sheet: str | None = None) -> pd.Series:
    """One series: the column `name`, one of `aliases`, or the file's only series."""
    return read_dated(source, {name: [*aliases, "*"]}, sheet)[name]


def read_series(path: PathLike, columns: str | Sequence[str] | None = None, **options: Any) -> pd.DataFrame:
    """Read a dated table into a DataFrame of floats on a sorted DatetimeIndex.

    The file may be delimited text (also gzipped), xls, xlsx, Stata or parquet. Titles, notes and columns of text
    are passed over; months and quarters are dated at their first day. What could be read in two ways raises an
    `InputError` that names the cell and the option that settles it.

    Parameters
    ----------
    columns
        Read only these.
    **options
        `sheet`, `date`, `where`, `dayfirst`, `decimal`, `missing` or `encoding`; see `Source`.
    """
    names = [columns] if isinstance(columns, str) else columns
    return read_dated(Source(Path(path), **options), None if names is None else dict.fromkeys(names, ()))
