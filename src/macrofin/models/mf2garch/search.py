"""The search for the maximum over every candidate m, on one sample or on a run of growing ones.

The likelihood can have two peaks: one with a persistent τ, and one on the bound λ2 = 0. Each m is therefore
fitted twice, once freely and once with λ2 held at zero. A "global" search keeps the higher peak. A "local"
search keeps whichever a climb from the usual start values reaches.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from macrofin.errors import ConvergenceError
from macrofin.models.mf2garch.likelihood import NAMES, REGION, make_objective, mean_squares, units
from macrofin.models.mf2garch.recursion import LAMBDA2
from macrofin.numerics.newton import Objective, Optimum, track

SEARCHES = ("local", "global")
_WINNING_VALUE = 1  # the log-likelihood's column in `Search.winners`
# Once a month, free fits that slid onto the bound start again, since they would stay there after the other
# peak is back. A local search needs held fits only to see where the peaks compete, so it rests those far behind.
_REVIEW_EVERY = 21
_FAR_BEHIND = 5.0

# For returns with a mean square of one. Later rows are tried only if the earlier ones fail.
_FREE_STARTS = np.array(
    [
        [0.02, 0.007, 0.14, 0.85, 0.02, 0.07, 0.91],
        [0.0, 0.05, 0.05, 0.75, 0.1, 0.4, 0.5],
        [0.0, 0.05, 0.0, 0.5, 0.5, 0.2, 0.3],
    ]
)
_USUAL_START = _FREE_STARTS[0]
_HELD_STARTS = np.array(
    [
        [0.02, 0.007, 0.14, 0.85, 0.2, 0.8, 0.0],
        [0.0, 0.05, 0.05, 0.75, 0.5, 0.5, 0.0],
        [0.0, 0.05, 0.0, 0.5, 0.7, 0.3, 0.0],
    ]
)


def _inside(optimum: Optimum) -> np.ndarray:
    """Which fits are off the bound λ2 = 0."""
    return optimum.params[:, LAMBDA2] > 1e-9


def _resting(objective: Objective, asleep: np.ndarray) -> Objective:
    """`objective`, except that the problems in `asleep` look flat and hopeless, which costs nothing."""

    def partial(params: np.ndarray, problems: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values = np.full(len(params), -1e300)
        gradients = np.zeros_like(params)
        awake = ~asleep[problems]
        values[awake], gradients[awake] = objective(params[awake], problems[awake])
        return values, gradients

    return partial


@dataclass(frozen=True)
class Search:
    """`describe` turns a sample length into words for an error message."""

    y: np.ndarray
    windows: np.ndarray
    mean: str
    shortcuts: bool
    burn_in: int
    local: bool
    describe: Callable[[int], str]

    def _fit(self, ends: np.ndarray, windows: np.ndarray, held: np.ndarray, previous: Optimum | None) -> Optimum:
        objective = make_objective(self.y, ends, windows, self.mean, self.shortcuts, self.burn_in)
        unit = units(self.mean, np.sqrt(mean_squares(self.y, ends)))
        starts = []
        for held_start, free_start in zip(_HELD_STARTS, _FREE_STARTS, strict=True):
            starts.append(unit * np.where(held[:, None], held_start, free_start))
        region = replace(REGION, lower=unit * REGION.lower, upper=unit * REGION.upper)
        region.upper[held, LAMBDA2] = 0.0
        leaders = np.ones(len(held), bool)
        if self.local and previous is not None and _inside(previous).any():
            leaders = _inside(previous)
            if ends[0] % _REVIEW_EVERY:
                far_behind = previous.values < previous.values.max() - _FAR_BEHIND
                objective = _resting(objective, held & far_behind)
        optimum = track(objective, previous, starts, region, leaders)
        if not optimum.converged.all():
            failed = np.argmin(optimum.converged)
            raise ConvergenceError(
                f"MF2-GARCH with m = {windows[failed]} did not converge on {self.describe(ends[failed])}. "
                "Check them for data errors, and that they are returns and not prices."
            )
        return optimum

    def _climb(self, ends: np.ndarray, windows: np.ndarray) -> Optimum:
        return self._fit(ends, windows, np.zeros(len(windows), bool), None)

    def _both_peaks(self, end: int, previous: Optimum | None) -> Optimum:
        """Problems 0..n−1 are the free fits, n..2n−1 the held ones."""
        windows = np.tile(self.windows, 2)
        held = np.repeat([False, True], len(self.windows))
        return self._fit(np.full(len(windows), end), windows, held, previous)

    def peak(self, ends: np.ndarray, windows: np.ndarray, held: bool) -> Optimum:
        """Cold climbs for pairs of a sample length and an m, with λ2 free or held at zero."""
        return self._fit(ends, windows, np.full(len(windows), held), None)

    def profile(self) -> tuple[np.ndarray, np.ndarray]:
        """The log-likelihood and parameters of each m on the whole sample."""
        count = len(self.windows)
        if self.local:
            optimum = self._climb(np.full(count, len(self.y)), self.windows)
            return optimum.values, optimum.params
        optimum = self._both_peaks(len(self.y), None)
        free = np.arange(count)
        held = free + count
        chosen = np.where(optimum.values[held] > optimum.values[free] + 1e-8, held, free)
        return optimum.values[chosen], optimum.params[chosen]

    def winners(self, ends: np.ndarray, progress: Callable[[Any], Iterable[Any]]) -> np.ndarray:
        """For each sample length, a row of the best m, its log-likelihood and its parameters."""
        count = len(self.windows)
        rows = np.empty((len(ends), 2 + len(NAMES)))
        contested: list[tuple[int, int]] = []
        optimum = None
        for day, end in enumerate(progress(ends)):
            optimum = self._both_peaks(end, optimum)
            inside = _inside(optimum)
            values = np.where(inside, optimum.values, -np.inf) if self.local else optimum.values
            best = np.argmax(values)
            rows[day] = self.windows[best % count], values[best], *optimum.params[best]
            rivals = (optimum.values > values[best]).reshape(2, count).any(axis=0)
            contested += [(day, m) for m in self.windows[rivals]]
            if end % _REVIEW_EVERY == 0:
                optimum.next_start[np.flatnonzero(~inside[:count])] = _USUAL_START
        if contested:  # only a real climb can tell which peak it reaches; these run side by side across dates
            days, windows = np.array(contested).T
            climbs = self._climb(ends[days], windows)
            for day, m, value, params in zip(days, windows, climbs.values, climbs.params, strict=True):
                if value > rows[day, _WINNING_VALUE]:
                    rows[day] = m, value, *params
        return rows
