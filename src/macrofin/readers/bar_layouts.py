"""What is special to vendors' files of bars: stamps that only they write, and files without a header."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from macrofin.errors import InputError
from macrofin.readers.tabular.cell_dates import is_date, parse_clock
from macrofin.readers.tabular.cell_numbers import parse_number
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.open_file import Sheet

UTC_NAMES = ("gmt time", "utc time", "time (utc)", "time (gmt)", "time utc", "datetime utc", "timestamp utc")
VENDOR_NAMES = (*UTC_NAMES, "local time", "open time", "unix", "unix timestamp", "ts_event")
# Seconds since 1970, and then milli-, micro- or nanoseconds.
_UNIX = r"^(?P<seconds>1\d{9}|[3-9]\d{8})(?:\.?(?P<millis>\d{3})(?:\d{3}){0,2}|\.\d\d?)?$"
# 20210305 082000, 20210305 0820 or 20210305082000.
_COMPACT = r"^((?:19|20)\d\d)(\d\d)(\d\d)[ T]?(\d\d)(\d\d)(\d\d)?$"
_NAMED_OFFSET = r" ?(?:GMT|UTC)([-+]\d\d:?\d\d)$"
_PRICES = ("open", "high", "low", "close")
_MOST_DISORDERED = 0.2  # the share of bars whose high and low may fail to enclose the other prices


def is_vendor_stamp(text: str) -> bool:
    return any(re.search(pattern, text) for pattern in (_COMPACT, _UNIX, _NAMED_OFFSET))


def is_utc_heading(heading: str) -> bool:
    return name_key(heading) in map(name_key, UTC_NAMES)


def standard_stamps(stamps: pa.Array) -> pa.Array:
    """Vendors' stamps as the shared parser reads them. A count since 1970 is in UTC. Other text stays as it is."""
    stamps = pc.utf8_trim_whitespace(stamps)
    stamps = pc.replace_substring_regex(stamps, _NAMED_OFFSET, r"\1")
    stamps = pc.replace_substring_regex(stamps, _COMPACT, r"\1-\2-\3 \4:\5:\6")
    stamps = pc.utf8_rtrim(stamps, ":")  # where there were no seconds
    is_count = pc.match_substring_regex(stamps, _UNIX)
    if not pc.any(is_count).as_py():
        return stamps
    parts = pc.extract_regex(stamps, _UNIX)
    seconds = pc.if_else(is_count, pc.struct_field(parts, "seconds"), "0").cast(pa.int64())
    millis = pc.utf8_lpad(pc.struct_field(parts, "millis"), 3, "0")
    clock_times = seconds.cast(pa.timestamp("s")).cast(pa.string())
    return pc.if_else(is_count, pc.binary_join_element_wise(clock_times, ".", millis, "Z", ""), stamps)


def _number(text: str) -> float:
    for mark in ".,":
        value = parse_number(text, mark)
        if value is not None:
            return value
    return np.nan


def _leading_names(texts: Sequence[str]) -> list[str]:
    """The names of a bar's fields up to its time. Empty if the row does not start like a bar."""
    names = []
    if texts and texts[0][:1].isalpha() and not is_date(texts[0]):
        names.append("symbol")
    fields = texts[len(names) :]
    if len(fields) < 2:
        return []
    stamp, following, *_ = fields
    if is_vendor_stamp(stamp) or (is_date(stamp) and ":" in stamp):
        return [*names, "time"]
    if is_date(stamp) and parse_clock(following) is not None:
        return [*names, "date", "time"]
    return []


def _has_usual_order(cells: np.ndarray) -> bool:
    prices = np.array([[_number(label(cell)) for cell in row] for row in cells])
    highs = prices[:, _PRICES.index("high")]
    lows = prices[:, _PRICES.index("low")]
    ordered = (highs == prices.max(axis=1)) & (lows == prices.min(axis=1))
    return bool(np.mean(~ordered) <= _MOST_DISORDERED)


def with_header(sheet: Sheet) -> Sheet | None:
    """If the first row is already a bar, the sheet under the headings that such files imply."""
    first_row = [label(cell) for cell in sheet.cells[0] if cell is not None]
    names = _leading_names(first_row)
    if not names:
        return None
    count = len(first_row) - len(names)
    if count == 1:
        names.append("close")
    elif count >= len(_PRICES) and _has_usual_order(sheet.cells[:, len(names) : len(names) + len(_PRICES)]):
        names += _PRICES
    else:
        raise InputError(
            f"{sheet.place(0)}: there is no header, and the prices are not open, high, low and close in this order. "
            "Add a first row that names the columns."
        )
    names += [f"column {column + 1}" for column in range(len(names), sheet.width)]
    cells = np.vstack([np.array(names, dtype=object), sheet.cells])
    return replace(sheet, cells=cells, lines=np.append(0, sheet.lines))
