"""Checking the time zone and the stamps of minute bars against the prices themselves.

Prices jump in the minute after a release. If the jump sits a minute off, the stamps mark the other end of their bars.
If it sits hours off, the zone is wrong. What the user has stated gets a warning; what was only assumed stops the run.
"""

import logging
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from macrofin.errors import InputError
from macrofin.readers.bar_layouts import VENDOR_NAMES, is_utc_heading, is_vendor_stamp, standard_stamps
from macrofin.readers.bar_months import name_of
from macrofin.readers.bar_stream import STAMP_NAMES, first_bars
from macrofin.readers.bars import CHICAGO, read_bars
from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_dates import utc_offset
from macrofin.readers.tabular.headings import name_key
from macrofin.readers.tabular.open_file import is_text_file

log = logging.getLogger(__name__)

_DAY = 1440
_AROUND = range(-5, 3)  # the ends of the bars that are looked at, in minutes after a release
_CALM = [-4, -3, -2, -1]
_EARLY = 0
_ON_TIME = 1
_LATE = 2
_CLEARLY_LARGER = 1.25
_TELLING_DAYS = 10  # in fewer, one of the many other hours can look like a release by chance
_MANY_DAYS = 250
_OTHER_ZONES = range(30, _DAY, 30)  # their shifts in minutes
_USUAL_ZONES = (60, 300, 360)  # the shifts of stamps in New York, and in UTC in summer and winter, read as Chicago's
_LEAP_RATIO = 10
_LEAP_SIZE = 0.002  # as a log return; well above one tick
_PROBED_FILES = 24
_PROBED_ROWS = 150_000


@dataclass(frozen=True)
class Moves:
    """The mean absolute one-minute returns around one time of day."""

    days: int
    calm: float  # in the four minutes before
    by_end: pd.Series  # by the minute at which the bar ends, counted from the release

    @property
    def largest(self) -> float:
        return max(self.by_end[end] for end in (_EARLY, _ON_TIME, _LATE))

    @property
    def leaps(self) -> bool:
        """A jump so large that a single day shows it."""
        return self.largest > _LEAP_SIZE and self.largest > _LEAP_RATIO * self.calm

    @property
    def jumps(self) -> bool:
        """With few days a random walk has large ratios too, so the hurdle falls with their number."""
        return self.leaps or (self.days >= 2 and self.largest > (1.2 + 8 / np.sqrt(self.days)) * self.calm)

    @property
    def flat(self) -> bool:
        """No sign of a jump. Between this and `jumps` the data leave the matter open."""
        return self.days >= 2 and self.largest <= (1.2 + 2 / np.sqrt(self.days)) * self.calm


def minutes_to_check(releases: Collection[int]) -> set[int]:
    """The bars that `check_timing` needs, for releases at these minutes after midnight."""
    return {(release + step) % _DAY for release in releases for step in _AROUND}


def _by_day_and_minute(closes: pd.Series) -> pd.DataFrame:
    stamps = closes.index
    index = pd.MultiIndex.from_arrays([stamps.normalize(), 60 * stamps.hour + stamps.minute])
    return np.log(closes).set_axis(index).unstack()


def _moves(logs: pd.DataFrame, release: int) -> Moves:
    minutes = [release % _DAY + step for step in _AROUND]
    around = logs.reindex(columns=minutes).to_numpy(float)  # numpy, since this runs for every possible zone
    sizes = np.abs(np.diff(around, axis=1))
    sizes = sizes[~np.isnan(sizes).any(axis=1)]
    means = pd.Series(sizes.mean(axis=0) if len(sizes) else np.nan, _AROUND[1:])
    return Moves(len(sizes), np.mean([means[end] for end in _CALM]), means)


def _clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"


def _complain(message: str, stop: bool) -> None:
    if stop:
        raise InputError(message)
    log.warning("%s", message)


def _probe(sources: Sequence[Source], releases: Collection[int], shifts: Collection[int]) -> pd.DataFrame:
    """Log prices by day and minute around the shifted release times, from a sample of the bars."""
    probed = sources[:: math.ceil(len(sources) / _PROBED_FILES)]
    minutes = minutes_to_check([release + shift for release in releases for shift in shifts])
    try:
        closes = read_bars(probed, minutes, enough_rows=_PROBED_ROWS // len(probed))["close"]
    except InputError:  # no bars then, or a fault in hours that no regression uses
        return pd.DataFrame()
    return _by_day_and_minute(closes)


def _most_jumps_elsewhere(sources: Sequence[Source], releases: Collection[int]) -> int:
    """How many release times have a jump in the zone that fits best."""
    logs = _probe(sources, releases, _OTHER_ZONES)
    most = 0
    for shift in _OTHER_ZONES:
        moves = [_moves(logs, release + shift) for release in releases]
        # An opening bell can line up with one release time by chance, but hardly with all.
        if not any(found.flat and found.calm > 0 for found in moves):
            most = max(most, sum(found.jumps for found in moves))
    return most


def _check_zone(sources: Sequence[Source], moves: dict[int, Moves], stated: str | None) -> bool:
    """Whether the zone looks right."""
    flat = [release for release, found in moves.items() if found.flat]
    if not flat:
        return True
    reading = f"read in {stated}" if stated else f"the stamps have no stated zone. Read in {CHICAGO}"
    message = f"{name_of(sources)}: {reading}, prices do not jump at {' or '.join(map(_clock, flat))} New York time"
    if _most_jumps_elsewhere(sources, list(moves)) > sum(found.jumps for found in moves.values()):
        enough_days = max(found.days for found in moves.values()) >= _TELLING_DAYS
        remedy = "Set the input's `timezone` to the zone of its stamps, such as America/New_York or UTC."
        _complain(f"{message}, but they do at other hours. {remedy}", stop=enough_days and not stated)
        return False
    if any(moves[release].days >= _MANY_DAYS for release in flat):
        log.warning("%s. If this asset does react to releases then, check the input's `timezone`.", message)
    return True


def _check_usual_zones(sources: Sequence[Source], moves: dict[int, Moves]) -> None:
    """A few days have news at only some release times, so one leap in New York or UTC tells against Chicago."""
    if any(found.jumps for found in moves.values()):
        return
    logs = _probe(sources, list(moves), _USUAL_ZONES)
    if any(_moves(logs, release + shift).leaps for release in moves for shift in _USUAL_ZONES):
        raise InputError(
            f"{name_of(sources)}: the stamps have no stated zone. Read in {CHICAGO}, prices jump at no release time, "
            "but read in America/New_York or UTC they do. Set the input's `timezone` to the zone of its stamps."
        )


def _layout(source: Source) -> tuple[bool, bool]:
    """Whether the file is plainly not TickData's, whose habits are the defaults, and whether it states its zone."""
    if not is_text_file(source.path):
        return False, False
    head, has_header = first_bars(source, {"time": STAMP_NAMES, "close": ()})
    column = head.column("time", STAMP_NAMES)
    heading = head.names[column]
    stamp = head.text(column)[0]
    is_metatrader = heading.startswith("<")
    has_vendor_heading = name_key(heading) in map(name_key, VENDOR_NAMES)
    is_foreign = not has_header or is_metatrader or has_vendor_heading or is_vendor_stamp(stamp)
    [standard] = standard_stamps(pa.array([stamp])).to_pylist()
    return is_foreign, is_utc_heading(heading) or utc_offset(standard) is not None


def _check_declared(sources: Sequence[Source], moves: dict[int, Moves], needs_zone: bool) -> None:
    """Other vendors' habits differ, so what the prices do not confirm must be declared."""
    jumping = [found for found in moves.values() if found.jumps]
    if needs_zone and not jumping:
        raise InputError(
            f"{name_of(sources)}: the stamps have no stated zone, and the prices do not show it. Set the input's "
            "`timezone`, such as America/New_York or UTC, and its `stamp` to start or end."
        )
    on_time = any(found.by_end[_ON_TIME] > _CLEARLY_LARGER * found.by_end[_EARLY] for found in jumping)
    if not sources[0].stamp and not on_time:
        raise InputError(
            f"{name_of(sources)}: the prices do not show which end of its bar a stamp marks. Set the input's `stamp` "
            "to start, as most vendors have it, or to end."
        )


def _check_stamps(sources: Sequence[Source], moves: dict[int, Moves]) -> None:
    jumping = [found for found in moves.values() if found.jumps]
    if not jumping:
        return
    sizes = pd.DataFrame([found.by_end for found in jumping]).mean()
    peak = sizes[[_EARLY, _ON_TIME, _LATE]].idxmax()
    if sizes[peak] <= _CLEARLY_LARGER * sizes[_ON_TIME]:
        return
    stated = sources[0].stamp
    side = "before" if peak == _EARLY else "after"
    message = f"{name_of(sources)}: with each stamp as the {stated or 'end'} of its bar, prices jump a minute {side} they should."
    if peak == _EARLY and stated != "start":
        _complain(f"{message} The stamps seem to mark the start: set the input's `stamp` to start.", stop=not stated)
    elif peak == _LATE and stated == "start":
        log.warning("%s The stamps seem to mark the end: set the input's `stamp` to end.", message)
    else:
        log.warning("%s The other value of `stamp` fits worse still, so check the times of the releases.", message)


def check_timing(sources: Sequence[Source], closes: pd.Series, releases: Collection[int]) -> None:
    """`closes` are from `read_bars`, and include the `minutes_to_check`."""
    logs = _by_day_and_minute(closes)
    moves = {release: _moves(logs, release) for release in releases}
    is_foreign, states_zone = _layout(sources[0])
    needs_zone = not (sources[0].timezone or states_zone)
    if _check_zone(sources, moves, "the zone that the file states" if states_zone else sources[0].timezone):
        _check_stamps(sources, moves)
    if is_foreign:
        _check_declared(sources, moves, needs_zone)
    elif needs_zone:
        _check_usual_zones(sources, moves)
