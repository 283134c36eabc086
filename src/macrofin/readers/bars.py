"""Intraday bars, by their time stamps in New York."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
import pyarrow as pa

from macrofin.errors import ConfigError, InputError
from macrofin.readers.bar_layouts import is_vendor_stamp, standard_stamps
from macrofin.readers.bar_months import report_repeated_files
from macrofin.readers.bar_stream import DATE_NAMES, MAX_ROWS, NEW_YORK, STAMP_NAMES, UTC, streamed_table, zone_of_column
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import utc_offset
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.headings import label
from macrofin.readers.tabular.open_file import is_text_file
from macrofin.readers.tabular.read import read_table

CHICAGO = "America/Chicago"
_ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?")


def _zone(source: Source, default: str) -> ZoneInfo:
    try:
        return ZoneInfo(source.timezone or default)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ConfigError(f"{source.path}: '{source.timezone}' is not a time zone such as America/Chicago.") from None


def _plain_stamps(texts: list[str]) -> pd.DatetimeIndex | None:
    """Stamps such as 2020-01-13 08:30:00, in one step. None if any needs the shared parser."""
    if not all(map(_ISO_STAMP.fullmatch, texts)):
        return None
    try:
        return pd.DatetimeIndex(np.array(texts, dtype="datetime64[us]"))
    except ValueError:
        return None


def _whole_stamps(table: Table, column: int, zone: ZoneInfo) -> tuple[pd.DatetimeIndex, ZoneInfo]:
    """A stamp that states its offset from UTC is taken at its word; others are in `zone`."""
    texts = table.text(column)
    plain = _plain_stamps(texts)
    if plain is not None:
        return plain, zone
    stamps = table.dates(column)
    offsets = [utc_offset(text) for text in texts]
    if all(offset is None for offset in offsets):
        return stamps, zone
    if None in offsets:
        raise table.error(offsets.index(None), column, "only some stamps have a time zone. Write all one way")
    return stamps - pd.to_timedelta(offsets, unit="s"), UTC


def _with_standard_stamps(table: Table, column: int) -> Table:
    cells = table.sheet.cells.copy()
    cells[table.rows, column] = standard_stamps(pa.array(table.text(column))).to_pylist()
    return replace(table, sheet=replace(table.sheet, cells=cells))


def _new_york_stamps(table: Table, zone: ZoneInfo) -> pd.DatetimeIndex:
    time = table.column("time", STAMP_NAMES)
    date = table.position("date", DATE_NAMES)
    zone = zone_of_column(table, time, zone)
    if is_vendor_stamp(label(table.cells(time)[0])):
        stamps, zone = _whole_stamps(_with_standard_stamps(table, time), time, zone)
    elif date is None or date == time:
        stamps, zone = _whole_stamps(table, time, zone)
    else:
        stamps = table.dates(date).normalize() + table.times(time)
    local = stamps.round("s").tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    return local.tz_convert(NEW_YORK).tz_localize(None)


def _read_file(
    source: Source, minutes: Collection[int], fields: Sequence[str], default_zone: str, enough_rows: int
) -> pd.DataFrame:
    zone = _zone(source, default_zone)
    wanted = {"time": STAMP_NAMES, **dict.fromkeys(fields, ())}
    to_end = 1 if source.stamp == "start" else 0  # minutes from a stamp to the end of its bar
    if is_text_file(source.path):
        table = streamed_table(source, wanted, [minute - to_end for minute in minutes], zone, enough_rows)
    else:
        table = read_table(source, wanted)
    stamps = _new_york_stamps(table, zone) + pd.Timedelta(minutes=to_end)
    keep = np.isin(60 * stamps.hour + stamps.minute, list(minutes)) & (stamps.second == 0)
    table = table.keep(keep)
    if not len(table):
        raise InputError(f"{source.path}: no bar at any release time in {zone.key}. Check the input's `timezone`.")
    values = {name: table.numbers(table.column(name)) for name in fields}
    prices = pd.DataFrame(values, stamps[keep].as_unit("us"))
    for name in fields:
        if prices[name].isna().all():
            raise table.error(0, table.column(name), "no bar at a release time has a price. Export the file again")
        if (prices[name] <= 0).any():
            raise table.error(int(np.argmax(prices[name] <= 0)), table.column(name), "the price is zero or negative")
    return table.unique_rows(prices.rename_axis("time"))


def read_bars(
    sources: Sequence[Source],
    minutes: Collection[int],
    fields: Sequence[str] = ("close",),
    zone: str = CHICAGO,
    enough_rows: int | None = None,
) -> pd.DataFrame:
    """Prices by New York time, for the given `minutes` after midnight.

    `zone` applies unless a source has one. A source with `stamp: start` holds one-minute bars, which are dated at
    their ends here. With `enough_rows`, only a sample from the top of each file is read.
    """
    frames = [_read_file(source, minutes, fields, zone, enough_rows or MAX_ROWS).dropna() for source in sources]
    if enough_rows is None:
        report_repeated_files(sources, frames)
    bars = pd.concat(frames)
    repeats = bars.reset_index().duplicated().to_numpy()
    bars = bars[~repeats].sort_index()
    if bars.index.has_duplicates:
        stamp = bars.index[bars.index.duplicated()].min()
        files = [str(source.path) for source, frame in zip(sources, frames, strict=True) if stamp in frame.index]
        raise InputError(
            f"{', '.join(files)}: the files differ on the bar of {stamp:%Y-%m-%d %H:%M} New York time. Remove one."
        )
    return bars
