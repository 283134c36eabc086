"""Step 4: faults that only the typed columns show, which are repeated rows and differing calendars."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.tabular.cell_dates import is_date
from macrofin.readers.tabular.cell_numbers import is_missing
from macrofin.readers.tabular.find_dates import mostly
from macrofin.readers.tabular.type_columns import TypedRegion

log = logging.getLogger(__name__)

_LAST_OPENING_DAY = 4  # the first working day after a long weekend
_HOLIDAYS = 7  # the most days for which a market shuts at the end of a month


class Table(TypedRegion):
    """What an importer works with: it types the columns that it needs, and has the frame of them checked."""

    def unique_rows(self, frame: pd.DataFrame) -> pd.DataFrame:
        """`frame`, one row per table row, sorted by its index. Exact repeats are dropped; conflicts are an error."""
        if not frame.index.has_duplicates:
            return frame.sort_index()
        keys = frame.index.to_frame(index=False)
        whole_rows = pd.concat([keys, frame.reset_index(drop=True)], axis=1, ignore_index=True)
        repeats = whole_rows.duplicated().to_numpy()
        conflicts = frame.index.duplicated() & ~repeats
        if conflicts.any():
            raise self._conflict(keys, int(np.argmax(conflicts)))
        log.warning("%s: dropped %d exact duplicate rows", self.sheet.place(), repeats.sum())
        return frame[~repeats].sort_index()

    def _conflict(self, keys: pd.DataFrame, second: int) -> InputError:
        first = int(np.argmax((keys == keys.iloc[second]).all(axis=1)))
        key = ", ".join(str(part).removesuffix(" 00:00:00") for part in keys.iloc[second])
        cause = (
            f"{key} is also in row {self.sheet.lines[self.rows[first]]}, with other values. "
            "Remove one of the rows, or select one series of a stacked file with `where`"
        )
        return self.error(second, None, cause)


@dataclass(frozen=True)
class Block:
    """One date column and the columns that belong to it."""

    table: Table
    dates: pd.DatetimeIndex
    date_heading: str
    columns: list[int]


def check_one_calendar(block: Block, wanted: Iterable[int]) -> None:
    """Other dates between two series may start a block of their own, or be a fact about each row, as a vintage is."""
    table = block.table
    last = max(wanted)
    if table.source.date:
        return
    for column in block.columns[1:]:
        cells = table.cells(column)
        filled = np.array([not is_missing(cell) for cell in cells])
        if column >= last or not mostly(cells, is_date) or len(set(cells[filled])) < filled.sum():
            continue
        if not table.keep(filled).dates(column).equals(block.dates[filled]):
            raise InputError(
                f"{table.sheet.place(column=table.names[column])}: these dates differ from the first column's. If they "
                f"date the series to their right, head them 'Date'. If not, set `date: {block.date_heading}`."
            )


def _is_monthly(dates: pd.DatetimeIndex) -> bool:
    """Whether each date stands for a month or more, by opening or closing it. The last month may be unfinished."""
    if len(dates) < 2 or dates.to_period("M").has_duplicates:
        return False
    whole = dates[:-1] if len(dates) > 3 else dates
    return bool((whole.days_in_month - whole.day < _HOLIDAYS).all() or (whole.day <= _LAST_OPENING_DAY).all())


def on_one_calendar(frames: list[pd.DataFrame]) -> list[pd.DataFrame]:
    """Monthly blocks date a month as the first of them does: one may end on a Friday and the next on the Sunday."""
    days: dict[pd.Period, pd.Timestamp] = {}
    aligned = []
    for frame in frames:
        if len(frames) > 1 and _is_monthly(frame.index):
            months = frame.index.to_period("M")
            shared = [days.setdefault(month, day) for month, day in zip(months, frame.index, strict=True)]
            frame = frame.set_axis(pd.DatetimeIndex(shared, name="date").as_unit("us"))
        aligned.append(frame)
    return aligned
