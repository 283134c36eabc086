"""Intraday bars. A text file is streamed, and only the rows at the wanted times are kept."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from macrofin.errors import ConfigError, InputError
from macrofin.readers.dates import is_date, parse_clock, proven_dayfirst, utc_offset
from macrofin.readers.sheets import Sheet, as_grid, is_text_file
from macrofin.readers.source import Source
from macrofin.readers.table import Table, Wanted, find_header, label, missing_column, read_table, spellings, table_at
from macrofin.readers.text import UNPACK_ERRORS, decode, guess_encoding, guess_separator, open_bytes, split_rows

NEW_YORK = "America/New_York"
MAX_ROWS = 500_000_000
_SNIFF_BYTES = 1 << 18
_DAY = 86_400
_UTC = ZoneInfo("UTC")
_CLOCK = r"(?P<clock>\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?)"
_ZONED_CLOCK = r"(?P<clock>\d{1,2}:\d\d[\d:.,]*(?: ?[AaPp][Mm])?(?: ?(?:Z|UTC|GMT|[-+][\d:]+))?|^\d{4}$|^\d{6}$)"
_STAMP = ("time", "datetime", "timestamp", "date time", "zeit", "uhrzeit", "date")
_DATE = ("date", "datum")


def _zone(source: Source, default: str) -> ZoneInfo:
    try:
        return ZoneInfo(source.timezone or default)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ConfigError(f"{source.path}: '{source.timezone}' is not a time zone such as America/Chicago.") from None


def _local_seconds(minutes: Collection[int], zone: ZoneInfo) -> set[int]:
    """Every time of day that these New York minutes have in `zone`, in any season."""
    noons = pd.date_range("1980-01-01 12:00", "2037-12-31", freq="5D", tz=NEW_YORK)
    shifts = (noons.tz_convert(zone).tz_localize(None) - noons.tz_localize(None)).total_seconds().unique()
    return {int(60 * minute + shift) % _DAY for minute in minutes for shift in shifts}


def _is_wanted(clock: str, local: set[int], utc: set[int]) -> bool:
    """True also where there is no readable time, so that the shared parser judges the row."""
    offset = utc_offset(clock)
    time = parse_clock(clock if offset is None else re.split(r"[-+ZUG]", clock)[0])
    return time is None or (round(time) - (offset or 0)) % _DAY in (local if offset is None else utc)


def _may_be_wanted(stamps: pa.Array, local: set[int], utc: set[int]) -> np.ndarray:
    coded = stamps.dictionary_encode()
    clocks = pc.struct_field(pc.extract_regex(coded.dictionary, _ZONED_CLOCK), 0).fill_null("").dictionary_encode()
    wanted = np.array([_is_wanted(clock, local, utc) for clock in clocks.dictionary.to_pylist()], dtype=bool)
    return wanted[clocks.indices.to_numpy()][coded.indices.to_numpy()]


def _batches(source: Source, head: Table, first_line: int, encoding: str, columns: list[int]) -> Iterator[Any]:
    """Blocks of the chosen columns as text, each with its line numbers."""
    refused: list[int] = []
    skipped: list[int] = []

    def on_odd_row(row: Any) -> str:
        fields = [field.strip('" ') for field in row.text.split(head.sheet.separator)]
        is_data = re.search(_CLOCK, row.text) and not re.search(r"[^\W\d]{4}", row.text)
        is_data = is_data or (len(fields) > 2 and any(map(is_date, fields)) and not fields[0].endswith(":"))
        (refused if is_data else skipped).append(row.number)
        return "error" if is_data else "skip"

    names = [str(column) for column in range(head.sheet.cells.shape[1])]
    kept = [str(column) for column in columns]
    reading = csv.ReadOptions(
        use_threads=False, block_size=1 << 22, skip_rows=first_line - 1, column_names=names, encoding=encoding
    )
    parsing = csv.ParseOptions(delimiter=head.sheet.separator, ignore_empty_lines=False, invalid_row_handler=on_odd_row)
    converting = csv.ConvertOptions(include_columns=kept, column_types=dict.fromkeys(kept, pa.string()))
    line = first_line
    try:
        with open_bytes(source.path) as stream:
            for batch in csv.open_csv(stream, reading, parsing, converting):
                lines = np.arange(line, line + len(batch) + len(skipped))
                lines = lines[~np.isin(lines, skipped)][: len(batch)] if skipped else lines
                line = lines[-1] + 1 if len(lines) else line
                if line > MAX_ROWS:
                    raise InputError(f"{source.path}: more than the limit of {MAX_ROWS:,} rows. Split the file.")
                yield batch, lines
    except (pa.ArrowException, UnicodeError, *UNPACK_ERRORS) as error:
        if refused:
            raise InputError(
                f"{source.path}, row {refused[0]}: not as many fields as the rows before. Correct it."
            ) from None
        raise InputError(f"{source.path}, after row {line}: cannot be read ({error}).") from None


def _first_lines(source: Source) -> tuple[str, str]:
    """The start of the file, in whole lines, and the encoding in which to read the rest."""
    try:
        with open_bytes(source.path) as stream:
            content = stream.read(_SNIFF_BYTES)
    except UNPACK_ERRORS as error:
        raise InputError(f"{source.path}: cannot be read ({error}). Copy or download it again.") from None
    encoding = source.encoding or guess_encoding(content)
    if len(content) < _SNIFF_BYTES:
        return decode(content, source.path, encoding), encoding
    try:
        text = content.decode(encoding, "ignore")
    except LookupError:
        raise InputError(f"{source.path}: '{encoding}' is not a known encoding.") from None
    if not source.encoding and encoding == "utf-8" and content.isascii() and str(source.where).isascii():
        encoding = "latin-1"  # takes any byte that a note further down may hold
    return text[: max(text.rfind("\n"), text.rfind("\r"))], encoding


def _streamed_table(source: Source, wanted: Wanted, local: set[int], utc: set[int]) -> Table:
    text, encoding = _first_lines(source)
    separator = guess_separator(text)
    rows, lines = split_rows(text, separator, source.path)
    sheet = Sheet(source.path, None, as_grid(rows, source.path), np.array(lines), separator)
    if not sheet.cells.size:
        raise InputError(f"{source.path}: the file is empty.")
    header, lacking = find_header(source, sheet, wanted)
    if lacking:
        tried = spellings(source, lacking[0], wanted[lacking[0]])
        raise missing_column(sheet.place(), lacking[0], tried, map(label, sheet.cells[header]))
    head = table_at(replace(source, where={}), sheet, header)
    head = replace(head, sheet=replace(sheet, cells=sheet.cells[:, : len(rows[head.rows[0]])]))
    stamp = head.column("time", _STAMP)
    date = head.position("date", _DATE)
    if date not in (None, stamp):  # unreadable times would all be kept, so refuse them before the file is read
        head.keep(np.arange(len(head)) == 0).times(stamp)
    positions = [head.position(name, aliases) for name, aliases in {**wanted, "date": _DATE}.items()]
    columns = sorted({0, *(p for p in positions if p is not None), *map(head.column, source.where)})
    found, numbers = [[head.names[column] for column in columns]], [lines[header]]
    days: set[str] = set()
    for batch, batch_lines in _batches(source, head, lines[head.rows[0]], encoding, columns):
        keep = _may_be_wanted(batch[str(stamp)], local, utc)
        dates = batch[str(stamp if date is None else date)].unique()
        days.update(pc.replace_substring_regex(dates, r"[T ]\d+:.*", "").unique().to_pylist())
        found += map(list, zip(*(column.to_pylist() for column in batch.filter(keep).columns), strict=True))
        numbers += list(batch_lines[keep])
    if len(found) == 1:
        raise InputError(f"{source.path}: no bar at any release time. Check the input's `timezone`.")
    if source.dayfirst is None and (proven := proven_dayfirst(days)) is not None:
        source = replace(source, dayfirst=proven)
    return table_at(source, Sheet(source.path, None, as_grid(found, source.path), np.array(numbers), separator), 0)


def _new_york_stamps(table: Table, zone: ZoneInfo) -> pd.DatetimeIndex:
    """A stamp that states its offset from UTC is taken at its word; others are in `zone`."""
    time, date = table.column("time", _STAMP), table.position("date", _DATE)
    if date is None or date == time:
        stamps = table.dates(time)
        offsets = [utc_offset(text) for text in table.text(time)]
        if any(offset is not None for offset in offsets):
            if None in offsets:
                raise table.error(offsets.index(None), time, "only some stamps have a time zone. Write all one way")
            stamps, zone = stamps - pd.to_timedelta(offsets, unit="s"), _UTC
    else:
        stamps = table.dates(date).normalize() + table.times(time)
    local = stamps.round("s").tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    return local.tz_convert(NEW_YORK).tz_localize(None)


def _read_file(source: Source, minutes: Collection[int], fields: Sequence[str], default_zone: str) -> pd.DataFrame:
    zone = _zone(source, default_zone)
    wanted = {"time": _STAMP, **dict.fromkeys(fields, ())}
    if is_text_file(source.path):
        table = _streamed_table(source, wanted, _local_seconds(minutes, zone), _local_seconds(minutes, _UTC))
    else:
        table = read_table(source, wanted)
    stamps = _new_york_stamps(table, zone)
    keep = np.isin(60 * stamps.hour + stamps.minute, list(minutes)) & (stamps.second == 0)
    table = table.keep(keep)
    if not len(table):
        raise InputError(f"{source.path}: no bar at any release time in {zone.key}. Check the input's `timezone`.")
    prices = pd.DataFrame({name: table.numbers(table.column(name)) for name in fields}, stamps[keep].as_unit("us"))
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
    zone: str = "America/Chicago",
) -> pd.DataFrame:
    """Prices by New York time stamp, for the given `minutes` after midnight. `zone` applies unless a source has one."""
    bars = pd.concat([_read_file(source, minutes, fields, zone) for source in sources]).dropna()
    bars = bars[~bars.reset_index().duplicated().to_numpy()].sort_index()
    if bars.index.has_duplicates:
        files, stamp = ", ".join(str(source.path) for source in sources), bars.index[bars.index.duplicated()][0]
        raise InputError(f"{files}: the files differ on the bar of {stamp:%Y-%m-%d %H:%M} New York time. Remove one.")
    return bars
