"""A user's calendar of announcements, and the bars around them."""

from collections.abc import Sequence
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import pandas as pd

from macrofin.errors import ConfigError, InputError, suggestion
from macrofin.readers.bar_stream import NEW_YORK
from macrofin.readers.bars import read_bars
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import utc_offset
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.read import read_table
from macrofin.studies.own.settings import AnnouncementFit

_DATE = ("date", "datetime", "date time", "timestamp")
_RELEASE = ("release", "event", "indicator")
_FORECAST = ("forecast", "consensus", "survey", "expected")
_EVERY_FIFTH_MINUTE = range(0, 24 * 60, 5)


def _zone(source: Source) -> ZoneInfo:
    try:
        return ZoneInfo(source.timezone or "")
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ConfigError(
            f"{source.path}: needs a `timezone` such as America/New_York, to match the events with the prices."
        ) from None


def _times(table: Table, needs_zone: bool) -> pd.DatetimeIndex:
    """On the clock of the file's `timezone`, or else as written."""
    source = table.source
    date = table.column("date", _DATE)
    clock = table.position("time")
    stamps = table.dates(date)
    if clock is not None and clock != date:
        stamps = stamps.normalize() + table.times(clock)
    if not (source.timezone or needs_zone):
        return stamps
    zone = _zone(source)
    offsets = pd.to_timedelta([utc_offset(text) for text in table.text(date)], unit="s")
    stated = (stamps - offsets).tz_localize("UTC").tz_convert(zone)
    local = stamps.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    times = local.where(offsets.isna(), stated)
    if times.hasnans:
        raise table.error(int(times.isna().argmax()), date, "the clocks change at this time. State its offset from UTC")
    return times


def _check_names(source: Source, fit: AnnouncementFit, known: list[str]) -> None:
    for name in [*fit.releases, *fit.bad_if_high, *fit.groups]:
        if name not in known:
            raise InputError(f"{source.path}: has no release '{name}'. {suggestion(name, known)}")
    for name in fit.releases or known:
        if fit.groups and name not in fit.groups:
            raise InputError(f"{source.path}: the release '{name}' has no group. Add it to `groups`.")


def read_calendar(source: Source, fit: AnnouncementFit) -> pd.DataFrame:
    """By time: `release`, and `actual` with `forecast` or else the file's own `surprise`."""
    table = read_table(source, {"date": _DATE, "release": _RELEASE})
    names = pd.Index(table.codes(table.column("release", _RELEASE), "release"))
    _check_names(source, fit, list(names.unique()))
    if fit.releases:
        wanted = names.isin(fit.releases)
        table = table.keep(wanted)
        names = names[wanted]
    if table.position("actual") is None and table.position("surprise") is not None:
        columns = {"surprise": table.column("surprise")}
    else:
        columns = {"actual": table.column("actual"), "forecast": table.column("forecast", _FORECAST)}
    times = _times(table, needs_zone=bool(fit.bars))
    if fit.prices and not fit.close and (times != times.normalize()).any():
        raise InputError(
            f"{source.path}: the events have times and the prices are daily. Set `close`, the time at which the market "
            "closes on the calendar's clock, so that later events count towards the next day."
        )
    index = pd.MultiIndex.from_arrays([times, names], names=["date", "release"])
    values = pd.DataFrame({name: table.numbers(column) for name, column in columns.items()}, index)
    return table.unique_rows(values).reset_index("release")


def read_event_bars(sources: Sequence[Source], window: int, events: pd.DatetimeIndex | None) -> pd.Series:
    """Closes at the ends of the events' windows. Without `events`, every fifth minute's, which show the files' span."""
    for source in sources:
        _zone(source)
    minutes = set(_EVERY_FIFTH_MINUTE)
    if events is not None:
        reach = pd.Timedelta(minutes=window)
        ends = (events - reach).append(events + reach).tz_convert(NEW_YORK)
        minutes = set(60 * ends.hour + ends.minute)
    closes = read_bars(sources, minutes)["close"].tz_localize(NEW_YORK, ambiguous="NaT")
    return closes[closes.index.notna()]
