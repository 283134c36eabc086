"""Data releases with their consensus forecasts, from Bloomberg workbooks or an economic calendar."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers import bloomberg_releases, calendars
from macrofin.readers.source import Source
from macrofin.readers.tabular.find_region import find_header
from macrofin.readers.tabular.headings import label
from macrofin.readers.tabular.open_file import check_finished, read_sheets
from macrofin.readers.tabular.read import table_at

_COLUMNS = ["release", "date", "actual", "forecast"]


def _frames(source: Source, events: Mapping[str, str]) -> Iterator[pd.DataFrame]:
    known = False
    for sheet in read_sheets(source.path, source.sheet, source.encoding):
        header, lacking = find_header(source, sheet, calendars.COLUMNS)
        if not lacking:
            known = True
            yield from calendars.calendar_rows(table_at(source, sheet, header), events)
            continue
        header, lacking = find_header(source, sheet, bloomberg_releases.COLUMNS)
        known = known or not lacking
        code = bloomberg_releases.code_of(sheet, header, list(events))
        if code is None:
            continue
        check_finished(sheet)
        if not lacking:
            yield bloomberg_releases.release_rows(table_at(source, sheet, header), header, code)
        elif len(lacking) < len(bloomberg_releases.COLUMNS):
            found = ", ".join(filter(None, map(label, sheet.cells[header])))
            (heading,) = bloomberg_releases.COLUMNS[lacking[0]]
            raise InputError(f"{sheet.place(header)}: the header lacks {heading} (found: {found}).")
    if not known:
        raise InputError(
            f"{source.path}: neither a Bloomberg export (ECO_RELEASE_DT, BN_SURVEY_MEDIAN, ACTUAL_RELEASE) "
            "nor a calendar (Date, Currency, Event, Actual, Forecast)."
        )


def _read_file(source: Source, events: Mapping[str, str]) -> list[pd.DataFrame]:
    """A frame for each release that the file has."""
    return [frame.reset_index() for frame in _frames(source, events) if len(frame)]


def _combined(frames: list[pd.DataFrame], sources: Sequence[Source], events: Mapping[str, str]) -> pd.DataFrame:
    found = {frame.at[0, "release"] for frame in frames}
    for code in events:
        if code not in found:
            raise InputError(
                f"{sources[0].path}: no complete row for the release {code}. A Bloomberg sheet must have that code in "
                f"cell B4, or its ticker above the header; a calendar must have the USD event '{events[code]}'."
            )
    table = pd.concat(frames).drop_duplicates().sort_values(["release", "date"], ignore_index=True)
    twice = table.duplicated(["release", "date"])
    if twice.any():
        release, date = table.loc[twice.idxmax(), ["release", "date"]]
        raise InputError(f"{sources[0].path}: two sheets or files differ on {release} of {date:%Y-%m-%d}. Remove one.")
    return table[_COLUMNS]


def read_announcements(sources: Sequence[Source], events: Mapping[str, str]) -> pd.DataFrame:
    """Columns release, date, actual and forecast. `events` maps each wanted code to its name in a calendar."""
    frames = []
    for source in sources:
        frames += _read_file(source, events)
    return _combined(frames, sources, events)


def read_continued_announcements(sources: Sequence[Source], events: Mapping[str, str]) -> pd.DataFrame:
    """As `read_announcements`, for files that overlap: each adds what comes after the files before it."""
    frames = []
    last: dict[str, pd.Timestamp] = {}
    for source in sources:
        for frame in _read_file(source, events):
            code = frame.at[0, "release"]
            added = frame[frame["date"] > last[code]] if code in last else frame
            if len(added):
                frames.append(added.reset_index(drop=True))
                last[code] = added["date"].max()
    return _combined(frames, sources, events)
