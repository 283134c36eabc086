"""Data as arrays of units × periods, so that leads and lags follow the calendar and never cross units."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError, FrequencyError, ShortSampleError, TimeIndexError, suggestion
from macrofin.models.checks import check_no_codes
from macrofin.models.periods import shared_period
from macrofin.models.time_index import (
    as_stamps,
    as_times,
    check_against_date_column,
    describe_label,
    is_dated,
    read_times,
)

_LONGEST_CLOSURE = 14  # days; in daily data a longer break counts as missing weekdays
_TELLING_LABELS = 12  # fewer codes of units could all look like dates by chance
_MOST_CELLS = 200_000_000
# Axes, counted from the end so that they hold with or without a leading axis of variables.
_UNITS = -2
_PERIODS = -1


def _date_steps(dates: pd.DatetimeIndex) -> np.ndarray:
    months = np.asarray(12 * dates.year + dates.month, dtype=np.int64)
    if len(np.unique(months)) == len(months) and (dates[-1] - dates[0]).days >= 27 * (len(dates) - 1):
        steps = np.diff(months)
        return steps // np.gcd.reduce(np.append(steps, 12))
    days = dates.to_numpy().astype("datetime64[D]")
    gaps = np.diff(days).astype(int)
    if gaps.min() >= 4 and np.median(gaps) == 7:
        return np.round(gaps / 7).astype(int)
    if np.median(gaps) > 4:
        raise FrequencyError(
            "The dates are not daily, weekly, monthly, quarterly or annual. "
            "If each row is one period, index the rows by 0, 1, 2, ..."
        )
    return np.where(gaps > _LONGEST_CLOSURE, np.busday_count(days[:-1], days[1:]), 1)


def period_numbers(times: pd.Index) -> np.ndarray:
    """Sorted distinct times as periods counted from zero. Daily data count the days that occur, as trading days."""
    if len(times) < 2:
        return np.zeros(len(times), int)
    if isinstance(times, pd.PeriodIndex) and times.freqstr in ("D", "B", "M"):
        times = times.to_timestamp()
    if isinstance(times, pd.DatetimeIndex):
        steps = _date_steps(times.tz_localize(None))
    elif isinstance(times, pd.PeriodIndex):
        steps = np.diff(times.asi8)
    elif times.dtype.kind in "iuf":
        gaps = np.diff(times.to_numpy(float))
        steps = np.round(gaps / gaps.min()).astype(int)
        if np.abs(gaps / gaps.min() - steps).max() > 0.1:
            raise TimeIndexError("The times are not evenly spaced. Index the data by dates or by whole numbers.")
    else:
        raise TimeIndexError("The data must be indexed by dates, periods or numbers; a panel by (unit, time).")
    return np.append(0, np.cumsum(steps))


def _spells_dates(labels: pd.Index) -> bool:
    times = read_times(labels) if len(labels) >= _TELLING_LABELS else None
    return times is not None and is_dated(times)


def _unit_level(index: pd.MultiIndex, unit: str | None) -> int:
    """The level named `unit`; without a name the first, unless that one holds dates."""
    if index.nlevels != 2:
        raise DataError("A panel must have two index levels, the unit and the time.")
    if unit is None:
        first, second = index.levels
        if is_dated(first) or is_dated(second):
            return int(is_dated(first))
        return int(_spells_dates(first) and not _spells_dates(second))
    if unit not in index.names:
        raise ConfigError(f"The index has no level '{unit}'. Name the level that holds the units, or omit `unit`.")
    return index.names.index(unit)


def _check_one_row_each(cells: np.ndarray, times: pd.Index) -> None:
    repeated = pd.Index(cells).duplicated()
    if repeated.any():
        where = describe_label(times[np.argmax(repeated)])
        raise TimeIndexError(f"There are several rows for {where}. For a panel, name the `unit` column.")


class TimeGrid:
    """`data` is indexed by time, by (unit, time), or by time with the unit in the column `unit`."""

    def __init__(self, data: pd.DataFrame, unit: str | None = None) -> None:
        if not len(data):
            raise ShortSampleError("The data have no rows.")
        self.data = data
        if isinstance(data.index, pd.MultiIndex):
            level = _unit_level(data.index, unit)
            units = data.index.get_level_values(level)
            times = data.index.get_level_values(1 - level)
        else:
            units = np.zeros(len(data), int) if unit is None else self._column(unit)
            times = data.index
        self._rows, names = pd.factorize(units, sort=True)
        if self._rows.min() < 0:
            raise DataError("Some rows have no unit.")
        times = as_times(times, "data")
        if not is_dated(times) and len(names) == 1:
            check_against_date_column(data, "data")
        codes, distinct = pd.factorize(times, sort=True)
        _check_one_row_each(self._rows * len(distinct) + codes, times)
        period = shared_period(distinct) if isinstance(distinct, pd.DatetimeIndex) else None
        self._shares_cells = period is not None
        if period is not None:
            codes, distinct = pd.factorize(as_stamps(times).to_period(period), sort=True)
        self._columns = period_numbers(distinct)[codes]
        self.shape = (len(names), int(self._columns.max()) + 1)
        if self.shape[0] * self.shape[1] > _MOST_CELLS:
            raise DataError(f"{self.shape[0]} units over {self.shape[1]} periods are too many. Check the times.")
        self._arrays: dict[str, np.ndarray] = {}

    @property
    def is_panel(self) -> bool:
        return self.shape[0] > 1

    def _column(self, name: str) -> pd.Series:
        if name not in self.data:
            raise ConfigError(f"The data have no column '{name}'. {suggestion(name, self.data)}")
        return self.data[name]

    def __getitem__(self, name: str) -> np.ndarray:
        """The column as units × periods, NaN where there is no row."""
        if name not in self._arrays:
            column = self._column(name)
            try:
                values = column.to_numpy(float, na_value=np.nan)
            except (TypeError, ValueError):
                raise DataError(f"The column '{name}' does not hold numbers.") from None
            infinite = np.isinf(values)
            if infinite.any():
                raise DataError(f"'{name}' is infinite at {describe_label(self.data.index[np.argmax(infinite)])}.")
            check_no_codes(values, self.data.index, f"'{name}'")
            self._arrays[name] = self._placed(values, name)
        return self._arrays[name]

    def _placed(self, values: np.ndarray, name: str) -> np.ndarray:
        grid = np.full(self.shape, np.nan)
        if not self._shares_cells:
            grid[self._rows, self._columns] = values
            return grid
        # A period's first and last day are one cell, so only one of their rows may have a value.
        known = ~np.isnan(values)
        grid[self._rows[known], self._columns[known]] = values[known]
        lost = known & (grid[self._rows, self._columns] != values)
        if lost.any():
            where = describe_label(self.data.index[np.argmax(lost)])
            raise TimeIndexError(f"'{name}' has two values in the period of {where}. Keep one.")
        return grid

    def as_series(self, values: np.ndarray) -> pd.Series:
        return pd.Series(values[self._rows, self._columns], self.data.index)


def lead(values: np.ndarray, periods: int, fill: Any = np.nan) -> np.ndarray:
    """Column t holds column t + periods; negative for a lag."""
    if periods == 0:
        return values
    moved = np.full_like(values, fill)
    if periods > 0:
        moved[:, :-periods] = values[:, periods:]
    else:
        moved[:, -periods:] = values[:, :periods]
    return moved


def _demeaned(values: np.ndarray, present: np.ndarray, axis: int) -> np.ndarray:
    counts = np.maximum(present.sum(axis=axis, keepdims=True), 1)
    return (values - values.sum(axis=axis, keepdims=True) / counts) * present


def remove_effects(values: np.ndarray, present: np.ndarray, units: bool, times: bool) -> tuple[np.ndarray, int]:
    """Residuals of variables × units × periods on unit or period dummies or both, and how many dummies that is.

    `values` must be zero outside `present`. Both effects are removed exactly, also from an unbalanced panel.
    """
    if not (units and times):
        axis = _PERIODS if units else _UNITS
        return _demeaned(values, present, axis), int(present.any(axis=axis).sum())
    if present.shape[0] > present.shape[1]:  # the system below is as large as the first axis
        residuals, count = remove_effects(values.swapaxes(1, 2), present.T, units=True, times=True)
        return residuals.swapaxes(1, 2), count
    within = _demeaned(values, present, _UNITS)
    weights = present.astype(float)
    system = np.diag(weights.sum(axis=1)) - (weights / np.maximum(weights.sum(axis=0), 1)) @ weights.T
    effects, _, rank, _ = np.linalg.lstsq(system, within.sum(axis=2).T, rcond=1e-10)
    residuals = within - _demeaned(effects.T[:, :, None] * weights, present, _UNITS)
    return residuals, int(rank + present.any(axis=0).sum())
