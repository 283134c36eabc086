"""Step 3: the day on which a stamp with an offset from UTC falls."""

import datetime as dt
import logging
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.tabular.cell_dates import utc_offset
from macrofin.readers.tabular.find_region import Region
from macrofin.readers.tabular.type_counts import are_unix_times
from macrofin.readers.tabular.type_dates import bare_numbers

log = logging.getLogger(__name__)

_FRIDAY = 4
_SUNDAY = 6
_FIRST_EASTERN_MIDNIGHT = 11  # the hour in UTC, in New Zealand's summer


def _offset(cell: Any) -> float:
    if isinstance(cell, dt.datetime):
        offset = cell.utcoffset()
        return np.nan if offset is None else offset.total_seconds()
    seconds = utc_offset(cell) if isinstance(cell, str) and ":" in cell else None
    return np.nan if seconds is None else seconds


def _offsets(region: Region, column: int) -> np.ndarray:
    """In seconds; NaN for a stamp that states none."""
    cells = region.cells(column)
    numbers = bare_numbers(cells)
    if numbers is not None and region.source.date_numbers in (None, "unix") and are_unix_times(numbers):
        return np.zeros(len(cells))
    return np.array([_offset(cell) for cell in cells])


def _check_utc_days(region: Region, column: int, dates: pd.DatetimeIndex) -> None:
    """Midnight east of Greenwich falls on the day before in UTC, but a close in New York at that hour does not."""
    stamps = dates.unique()
    evening = (stamps.hour >= _FIRST_EASTERN_MIDNIGHT) & (stamps.minute % 15 == 0) & (stamps.second == 0)
    clock_times = (stamps - stamps.normalize()).nunique()
    if not evening.any() or clock_times > 3 or stamps.normalize().nunique() < 0.9 * len(stamps):
        return
    fridays = (stamps[evening].day_of_week == _FRIDAY).sum()
    sundays = (stamps[evening].day_of_week == _SUNDAY).sum()
    month_ends = len(stamps) > 1 and stamps[evening].is_month_end.all()
    if fridays > 4 * sundays and not month_ends:
        return
    position = int(np.argmax(dates == stamps[evening][0]))
    cause = (
        f"'{region.cells(column)[position]}' is stamped in UTC, and may be midnight of the next day where the data "
        "come from. Set `timezone` to that place's zone, or to UTC"
    )
    error = region.error(position, column, cause)
    if sundays > 4 * fridays or month_ends:
        raise error
    log.warning("%s", error)


def local_dates(region: Region, column: int, dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """`dates`, which show the clock as it is written, in the source's zone."""
    if (dates == dates.normalize()).all():
        return dates  # midnight on the stamp's own clock names the day, whatever the zone
    offsets = _offsets(region, column)
    stated = ~np.isnan(offsets)
    name = region.source.timezone
    if name is None and (offsets == 0).all():
        _check_utc_days(region, column, dates)
    if name is None or not stated.any():
        return dates
    try:
        zone = ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"{region.sheet.path}: `timezone` '{name}' is no zone such as Europe/Berlin.") from None
    utc = dates - pd.to_timedelta(np.nan_to_num(offsets), unit="s")
    local = utc.tz_localize("UTC").tz_convert(zone).tz_localize(None).as_unit("us")
    return local.where(stated, dates).rename("date")
