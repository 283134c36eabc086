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

from macrofin.errors import InputError
from macrofin.readers.bar_months import name_of
from macrofin.readers.bars import CHICAGO, read_bars
from macrofin.readers.source import Source

log = logging.getLogger(__name__)

_DAY = 1440
_AROUND = range(-5, 3)  # the ends of the bars that are looked at, in minutes after a release
_CALM = [-4, -3, -2, -1]
_EARLY = 0
_ON_TIME = 1
_LATE = 2
_CLEARLY_LARGER = 1.25
_MANY_DAYS = 250
_OTHER_ZONES = range(30, _DAY, 30)  # their shifts in minutes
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
        return self.by_end[[_EARLY, _ON_TIME, _LATE]].max()

    @property
    def jumps(self) -> bool:
        """With few days a random walk has large ratios too, so the hurdle falls with their number."""
        return self.days >= 2 and self.largest > (1.2 + 8 / np.sqrt(self.days)) * self.calm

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
    around = logs.reindex(columns=minutes).set_axis(_AROUND, axis=1)
    sizes = around.diff(axis=1).abs().iloc[:, 1:].dropna()
    means = sizes.mean()
    return Moves(len(sizes), means[_CALM].mean(), means)


def _clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"


def _complain(message: str, stop: bool) -> None:
    if stop:
        raise InputError(message)
    log.warning("%s", message)


def _most_jumps_elsewhere(sources: Sequence[Source], releases: Collection[int]) -> int:
    """How many release times have a jump in the zone that fits best, from a sample of the bars."""
    probed = sources[:: math.ceil(len(sources) / _PROBED_FILES)]
    minutes = minutes_to_check([release + shift for release in releases for shift in _OTHER_ZONES])
    try:
        closes = read_bars(probed, minutes, enough_rows=_PROBED_ROWS // len(probed))["close"]
    except InputError:  # a fault in hours that no regression uses
        return 0
    logs = _by_day_and_minute(closes)
    most = 0
    for shift in _OTHER_ZONES:
        moves = [_moves(logs, release + shift) for release in releases]
        # An opening bell can line up with one release time by chance, but hardly with all.
        if not any(found.flat and found.calm > 0 for found in moves):
            most = max(most, sum(found.jumps for found in moves))
    return most


def _check_zone(sources: Sequence[Source], moves: dict[int, Moves]) -> bool:
    """Whether the zone looks right."""
    flat = [release for release, found in moves.items() if found.flat]
    if not flat:
        return True
    stated = sources[0].timezone
    reading = f"read in {stated}" if stated else f"the stamps have no stated zone. Read in {CHICAGO}"
    message = f"{name_of(sources)}: {reading}, prices do not jump at {' or '.join(map(_clock, flat))} New York time"
    if _most_jumps_elsewhere(sources, list(moves)) > sum(found.jumps for found in moves.values()):
        remedy = "Set the input's `timezone` to the zone of its stamps, such as America/New_York or UTC."
        _complain(f"{message}, but they do at other hours. {remedy}", stop=not stated)
        return False
    if any(moves[release].days >= _MANY_DAYS for release in flat):
        log.warning("%s. If this asset does react to releases then, check the input's `timezone`.", message)
    return True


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
    if _check_zone(sources, moves):
        _check_stamps(sources, moves)
