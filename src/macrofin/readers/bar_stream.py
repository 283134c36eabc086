"""A text file of intraday bars, streamed so that only the rows at the wanted times are kept."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from macrofin.errors import InputError
from macrofin.readers.bar_layouts import VENDOR_NAMES, is_utc_heading, is_vendor_stamp, standard_stamps, with_header
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import is_date, parse_clock, utc_offset
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.find_region import find_header
from macrofin.readers.tabular.headings import HEADER_SEARCH_ROWS, Wanted, label, missing_column, spellings
from macrofin.readers.tabular.open_file import Sheet, as_grid
from macrofin.readers.tabular.open_text import (
    UNPACK_ERRORS,
    decode,
    guess_encoding,
    guess_separator,
    open_bytes,
    split_rows,
)
from macrofin.readers.tabular.read import table_at
from macrofin.readers.tabular.type_dates import proven_dayfirst

NEW_YORK = "America/New_York"
UTC = ZoneInfo("UTC")
MAX_ROWS = 500_000_000
STAMP_NAMES = ("time", "datetime", "timestamp", "date time", "zeit", "uhrzeit", "date", *VENDOR_NAMES)
DATE_NAMES = ("date", "datum")
_SNIFF_BYTES = 1 << 18
_SNIFF_LINES = HEADER_SEARCH_ROWS + 50
_DAY = 86_400
_CLOCK = r"(?P<clock>\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?)"
_ZONED_CLOCK = r"(?P<clock>\d{1,2}:\d\d[\d:.,]*(?: ?[AaPp][Mm])?(?: ?(?:Z|UTC|GMT|[-+][\d:]+))?|^\d{4}$|^\d{6}$)"


@cache
def _shifts(zone: ZoneInfo) -> list[float]:
    """The seconds by which `zone` is ahead of New York, in any season."""
    noons = pd.date_range("1980-01-01 12:00", "2037-12-31", freq="5D", tz=NEW_YORK)
    ahead = noons.tz_convert(zone).tz_localize(None) - noons.tz_localize(None)
    return list(ahead.total_seconds().unique())


def _local_seconds(minutes: Collection[int], zone: ZoneInfo) -> set[int]:
    """Every time of day that these New York minutes can have in `zone`."""
    shifts = _shifts(zone)
    return {int(60 * minute + shift) % _DAY for minute in minutes for shift in shifts}


@lru_cache(maxsize=1 << 17)
def _time_and_offset(clock: str) -> tuple[float | None, int | None]:
    offset = utc_offset(clock)
    without_zone = clock
    if offset is not None:
        without_zone, *_ = re.split(r"[-+ZUG]", clock)
    return parse_clock(without_zone), offset


def _is_wanted(clock: str, local: set[int], utc: set[int]) -> bool:
    """True also where there is no readable time, so that the shared parser judges the row."""
    time, offset = _time_and_offset(clock)
    if time is None:
        return True
    if offset is None:
        return round(time) % _DAY in local
    return (round(time) - offset) % _DAY in utc


def _may_be_wanted(stamps: pa.Array, local: set[int], utc: set[int]) -> np.ndarray:
    coded = stamps.dictionary_encode()
    matches = pc.extract_regex(coded.dictionary, _ZONED_CLOCK)
    clocks = pc.struct_field(matches, "clock").fill_null("").dictionary_encode()
    wanted = np.array([_is_wanted(clock, local, utc) for clock in clocks.dictionary.to_pylist()], dtype=bool)
    wanted_stamps = wanted[clocks.indices.to_numpy()]
    return wanted_stamps[coded.indices.to_numpy()]


def _looks_like_bar(line: str, separator: str | None) -> bool:
    """Whether a line with the wrong number of fields is a damaged bar rather than a note."""
    has_word = re.search(r"[^\W\d]{4}", line)
    if re.search(_CLOCK, line) and not has_word:
        return True
    fields = [field.strip('" ') for field in line.split(separator)]
    has_date = any(is_date(field) or is_vendor_stamp(field) for field in fields)
    return len(fields) > 2 and has_date and not fields[0].endswith(":")


def _batches(source: Source, head: Table, first_line: int, encoding: str, columns: list[int]) -> Iterator[Any]:
    """Blocks of the chosen columns as text, each with its line numbers."""
    refused: list[int] = []
    skipped: list[int] = []

    def on_odd_row(row: Any) -> str:
        if _looks_like_bar(row.text, head.sheet.separator):
            refused.append(row.number)
            return "error"
        skipped.append(row.number)
        return "skip"

    names = [str(column) for column in range(head.sheet.width)]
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
                if skipped:
                    lines = lines[~np.isin(lines, skipped)]
                    lines = lines[: len(batch)]
                if len(lines):
                    line = lines[-1] + 1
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


def _head(source: Source, text: str, wanted: Wanted) -> tuple[Table, int]:
    """The table in the first lines of the file, as wide as its first bar, and the line of its header (0 if none)."""
    text = "".join(text.splitlines(keepends=True)[:_SNIFF_LINES])
    separator = guess_separator(text)
    rows, lines = split_rows(text, separator, source.path)
    sheet = Sheet(source.path, None, as_grid(rows, source.path), np.array(lines), separator)
    if not sheet.cells.size:
        raise InputError(f"{source.path}: the file is empty.")
    header, lacking = find_header(source, sheet, wanted)
    headed = with_header(sheet) if "time" in lacking else None
    if headed is not None:
        sheet = headed
        rows = [[], *rows]
        header, lacking = find_header(source, sheet, wanted)
    if lacking:
        name = lacking[0]
        tried = spellings(source, name, wanted[name])
        raise missing_column(sheet.place(), name, tried, map(label, sheet.cells[header]))
    head = table_at(replace(source, where={}), sheet, header)
    first_bar = rows[head.rows[0]]
    narrowed = replace(sheet, cells=sheet.cells[:, : len(first_bar)])
    return replace(head, sheet=narrowed), int(sheet.lines[header])


def zone_of_column(table: Table, column: int, zone: ZoneInfo) -> ZoneInfo:
    """A heading such as "Gmt time" states the zone, unless the user has named both the column and a zone."""
    overruled = table.source.timezone and "time" in table.source.columns
    return UTC if is_utc_heading(table.names[column]) and not overruled else zone


def first_bars(source: Source, wanted: Wanted) -> tuple[Table, bool]:
    """The table at the top of the file, and whether the file has a header."""
    text, _ = _first_lines(source)
    head, header_line = _head(source, text, wanted)
    return head, header_line > 0


def _needed_columns(source: Source, head: Table, wanted: Wanted) -> list[int]:
    columns = {0}  # where a note would start
    for name, aliases in {**wanted, "date": DATE_NAMES}.items():
        position = head.position(name, aliases)
        if position is not None:
            columns.add(position)
    columns.update(head.column(name) for name in source.where)
    return sorted(columns)


def streamed_table(
    source: Source, wanted: Wanted, minutes: Collection[int], zone: ZoneInfo, enough_rows: int = MAX_ROWS
) -> Table:
    """The rows whose clock time in `zone` can be one of these New York `minutes`, until there are `enough_rows`."""
    text, encoding = _first_lines(source)
    head, header_line = _head(source, text, wanted)
    stamp = head.column("time", STAMP_NAMES)
    local = _local_seconds(minutes, zone_of_column(head, stamp, zone))
    utc = _local_seconds(minutes, UTC)
    date = head.position("date", DATE_NAMES)
    if date is None:
        date = stamp
    vendor_stamps = is_vendor_stamp(head.text(stamp)[0])
    if vendor_stamps:  # they hold their own date
        date = stamp
    if date != stamp:  # unreadable times would all be kept, so refuse them before the file is read
        head.keep(np.arange(len(head)) == 0).times(stamp)
    columns = _needed_columns(source, head, wanted)
    first_line = int(head.sheet.lines[head.rows[0]])
    rows: list[Sequence[str]] = [[head.names[column] for column in columns]]
    lines = [header_line]
    days: set[str] = set()
    for batch, batch_lines in _batches(source, head, first_line, encoding, columns):
        stamps = standard_stamps(batch[str(stamp)]) if vendor_stamps else batch[str(stamp)]
        keep = _may_be_wanted(stamps, local, utc)
        dates = (stamps if date == stamp else batch[str(date)]).unique()
        days.update(pc.replace_substring_regex(dates, r"[T ]\d+:.*", "").unique().to_pylist())
        kept_columns = [column.to_pylist() for column in batch.filter(keep).columns]
        rows.extend(zip(*kept_columns, strict=True))
        lines.extend(batch_lines[keep])
        if len(rows) > enough_rows:
            break
    if len(rows) == 1:
        raise InputError(f"{source.path}: no bar at any release time. Check the input's `timezone`.")
    if source.dayfirst is None:
        source = replace(source, dayfirst=proven_dayfirst(days))
    sheet = Sheet(source.path, None, as_grid(rows, source.path), np.array(lines), head.sheet.separator)
    return table_at(source, sheet, header=0)
