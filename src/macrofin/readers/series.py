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
from macrofin.readers.source import Source
from macrofin.readers.tabular.check_table import Block, check_one_calendar, on_one_calendar
from macrofin.readers.tabular.find_layout import find_layouts
from macrofin.readers.tabular.find_region import find_header
from macrofin.readers.tabular.find_series import Chosen, choose_series
from macrofin.readers.tabular.headings import Wanted
from macrofin.readers.tabular.open_file import read_sheets
from macrofin.readers.tabular.read import dated_block
from macrofin.readers.tabular.read_plain import read_plain

log = logging.getLogger(__name__)


def _typed(block: Block, columns: dict[str, int]) -> pd.DataFrame:
    check_one_calendar(block, columns.values())  # first, since it decides whether these dates are the series' own
    values = {name: block.table.numbers(column) for name, column in columns.items()}
    return pd.DataFrame(values, index=block.dates)


def _checked(block: Block, frame: pd.DataFrame) -> pd.DataFrame:
    """Without repeated rows, and without the zeros that FRED writes on holidays."""
    frame = block.table.unique_rows(frame)
    if not fred.is_date_heading(block.date_heading):
        return frame
    for name in frame:
        closed = fred.holiday_zeros(frame[name])
        if closed.any():
            place = block.table.sheet.place(column=name)
            log.info("%s: read %d zeros on closed days as missing", place, closed.sum())
            frame.loc[closed, name] = np.nan
    return frame


def _joined(frames: list[pd.DataFrame], wanted: Wanted | None) -> pd.DataFrame:
    frame = pd.concat(on_one_calendar(frames), axis=1, sort=True).rename_axis("date")
    frame.index.freq = None
    order = wanted or frame.columns
    return frame[[name for name in order if name in frame]]


def _no_numbers(block: Block, chosen: Chosen) -> InputError:
    empty = [column for columns in chosen for column in columns.values()]
    heading = block.table.names[empty[0]] if len(empty) == 1 else None
    return InputError(
        f"{block.table.sheet.place(column=heading)}: there are dates but no numbers beside them. "
        "Export the values again, or choose others with `sheet` or `columns`."
    )


def _no_dates(source: Source) -> InputError:
    named = f" named '{source.date}'" if source.date else ""
    return InputError(
        f"{source.path}: found no column of dates{named}. Give its heading as `date`, or write dates as yyyy-mm-dd."
    )


def read_dated(
    source: Source, wanted: Wanted | None = None, sheet: str | None = None, optional: Sequence[str] = ()
) -> pd.DataFrame:
    """The `wanted` columns, or all numeric ones, of the first sheet that has them.

    The alias "*" lets a lone wanted column take a file's only series, whatever its name.
    """
    plain = read_plain(source, wanted, sheet, optional)
    if plain is not None:
        block, frame = plain
        return _joined([_checked(block, frame)], wanted)
    first_problem = None
    # 1. Open the file.
    for grid in read_sheets(source.path, source.sheet or sheet, source.encoding):
        # 2. Find the table. Each block is dated at once, so that bad dates are refused whichever series are wanted.
        layouts = []
        blocks = []
        for layout in find_layouts(source, grid):
            layouts.append(layout)
            blocks.append(dated_block(layout))
        if not layouts:
            continue
        chosen = choose_series(layouts, wanted, optional)
        if isinstance(chosen, InputError):
            first_problem = first_problem or chosen
            continue
        frames = []
        for block, columns in zip(blocks, chosen, strict=True):
            if not columns:
                continue
            # 3. Type its columns.
            frame = _typed(block, columns)
            # 4. Check.
            frames.append(_checked(block, frame))
        if any(frame.notna().any(axis=None) for frame in frames):
            return _joined(frames, wanted)
        first_problem = first_problem or _no_numbers(blocks[0], chosen)
    raise first_problem or _no_dates(source)


def read_joined(sources: Sequence[Source]) -> pd.DataFrame:
    """The series of several files side by side. Of two with the same name, the first file's counts."""
    frame = pd.concat(map(read_dated, sources), axis=1, sort=True)
    repeated = frame.columns[frame.columns.duplicated()].unique()
    differing = [f"'{name}'" for name in repeated if len(frame[name].T.drop_duplicates()) > 1]
    if differing:
        log.warning("The files differ on %s; the first file's values are used", ", ".join(differing))
    return frame.loc[:, ~frame.columns.duplicated()]


def has_column(source: Source, name: str, aliases: Sequence[str] = ()) -> bool:
    """Whether the user has named this column, or some sheet has it."""
    if name in source.columns:
        return True
    sheets = read_sheets(source.path, source.sheet, source.encoding)
    return any(not find_header(source, sheet, {name: aliases}).lacking for sheet in sheets)


def read_one(source: Source, name: str, aliases: Sequence[str] = (), sheet: str | None = None) -> pd.Series:
    """One series: the column `name`, one of `aliases`, or the file's only series."""
    return read_dated(source, {name: [*aliases, "*"]}, sheet)[name]


def read_series(path: PathLike, columns: str | Sequence[str] | None = None, **options: Any) -> pd.DataFrame:
    """Read a dated table into a DataFrame of floats on a sorted DatetimeIndex.

    The file may be delimited text, xls, xlsx, parquet, Stata, SAS or SPSS, also gzipped or zipped. Its dates may
    run down or across. Titles, notes and columns of text are passed over; months and quarters are dated at their
    first day. What could be read in two ways raises an `InputError` that names the cell and the option that
    settles it.

    Parameters
    ----------
    path : str or path
        The file.
    columns : str or sequence of str, optional
        Read only these.
    **options
        `sheet`, `date`, `where`, `dayfirst`, `decimal`, `missing`, `encoding`, `timezone`, `date_numbers` or
        `table`; see `Source`.

    Returns
    -------
    pandas.DataFrame

    Examples
    --------
    >>> from macrofin import read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv", "close")
    >>> float(closes.loc["1987-10-19", "close"])
    224.84
    """
    names = [columns] if isinstance(columns, str) else columns
    wanted = None if names is None else dict.fromkeys(names, ())
    return read_dated(Source(Path(path), **options), wanted)
