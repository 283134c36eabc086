"""Checks that every estimator makes on what it is given."""

import logging
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import (
    ConfigError,
    ConstantSeriesError,
    DataError,
    FrequencyError,
    MissingCodeError,
    PriceLevelError,
    ShortSampleError,
    TimeIndexError,
)
from macrofin.models.time_index import as_stamps, as_times, describe_label, in_time_order, is_dated

log = logging.getLogger(__name__)

# Kenneth French's -99.99 is -0.9999 once it is divided by 100.
_NEGATIVE_CODES = (-0.9999, -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -999999)
_CRSP_CODES = (-66, -77, -88)  # only among returns as fractions; in basis points they are ordinary
_MISSING_CODES = (*_NEGATIVE_CODES, *_CRSP_CODES, 999, 999.9, 999.99, 9999, 99999, 999999)
_FAR_OUT = 5  # standard deviations
_TELLING_RETURNS = 30  # fewer could all be positive by chance
_LEVEL_AUTOCORRELATION = 0.8
# In days.
_LONGEST_DAILY_STEP = 4
_LONGEST_CLOSURE = 31
_LONGEST_BREAK = 183
_SLOW_RUN = 10  # this many long steps in a row are another frequency, not holidays


def check_count(value: int, argument: str, least: int = 0) -> None:
    if not isinstance(value, int | np.integer) or value < least:
        raise ConfigError(f"`{argument}` must be a whole number of at least {least}, not {value!r}.")


def check_no_codes(values: np.ndarray, labels: pd.Index, what: str) -> None:
    """Refuse a number such as -999 that lies far outside the other values. `labels` name the rows."""
    known = values[np.isfinite(values)]
    if not len(known):
        return
    for extreme in (known.min(), known.max()):
        if round(float(extreme), 4) not in _MISSING_CODES:
            continue
        others = known[~np.isin(known.round(4), _MISSING_CODES)]
        if len(others) < 2 or (extreme in _CRSP_CODES and others.min() < -1):
            continue
        spread = others.std()
        stands_apart = np.abs(others - extreme).min() > spread
        far_out = stands_apart and abs(extreme - others.mean()) > _FAR_OUT * spread
        if far_out or extreme < -1 < 0 < others.min():
            first = describe_label(labels[np.argmax(values == extreme)])
            raise MissingCodeError(
                f"{extreme:g} in {what}, first at {first}, looks like a code for a missing value. "
                f"Replace it by NaN, or read the file with `missing: [{extreme:g}]`. If it is true, rescale the series."
            )


def check_no_codes_in(frame: pd.DataFrame, what: str) -> None:
    for name, values in zip(frame.columns, frame.to_numpy(float).T, strict=True):
        check_no_codes(values, frame.index, f"the {what} '{name}'")


def check_some_losses(values: np.ndarray, what: str) -> None:
    if len(values) >= _TELLING_RETURNS and 0 <= values.min() < values.max():
        raise PriceLevelError(
            f"The {what} are never negative, so they look like price levels or gross returns. "
            "Returns are needed, such as 100 * np.log(prices).diff()."
        )


def _check_not_levels(values: np.ndarray) -> None:
    check_some_losses(values, "returns")
    centred = values - values.mean()
    autocorrelation = centred[1:] @ centred[:-1] / (centred @ centred)
    if autocorrelation > _LEVEL_AUTOCORRELATION:
        raise PriceLevelError(
            f"The returns have an autocorrelation of {autocorrelation:.2f}, so they look like price levels, log prices "
            "or cumulated returns. Each period's own return is needed: take differences."
        )


def _check_spacing(dates: pd.DatetimeIndex, model: str, daily: bool) -> None:
    """The recursions take one step for each row, so the rows must be about equally far apart."""
    steps = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    usual = np.median(steps)
    remedy = "To count each row as one step all the same, pass the values without their dates."
    if daily and not 0.9 < usual <= _LONGEST_DAILY_STEP:
        raise FrequencyError(f"The returns are {usual:.3g} days apart, and {model} needs daily ones. {remedy}")
    long_steps = steps > max(_LONGEST_DAILY_STEP, 2 * usual)
    runs = np.convolve(long_steps, np.ones(_SLOW_RUN), "valid") == _SLOW_RUN
    if runs.any():
        raise FrequencyError(
            f"The returns mix frequencies: most are {usual:.3g} days apart, but those from "
            f"{dates[np.argmax(runs)]:%Y-%m-%d} are further. Keep one frequency. {remedy}"
        )
    widest = np.argmax(steps)
    gap = f"There are no returns between {dates[widest]:%Y-%m-%d} and {dates[widest + 1]:%Y-%m-%d}."
    if steps[widest] > max(_LONGEST_BREAK, 3 * usual):
        raise TimeIndexError(f"{gap} Fill the gap in, or fit one side of it. {remedy}")
    if steps[widest] > max(_LONGEST_CLOSURE, 1.5 * usual):
        log.warning("%s The two count as successive.", gap)


def _ordered(series: pd.Series, what: str) -> pd.Series:
    times = as_times(series.index, what)
    if times.dtype.kind in "iu" and not times.is_monotonic_increasing:
        if times.min() < len(times):  # row numbers, which sorting by a date column leaves behind
            log.warning("The row numbers of the %s do not rise. The first row is taken as the oldest.", what)
            return series
        raise TimeIndexError(
            f"The index of the {what} holds numbers that do not rise, so their order in time is open. Index them by "
            "dates; or use sort_index() if the numbers count time, and reset_index(drop=True) if the rows are in order."
        )
    return in_time_order(series.set_axis(times), what)


def complete_series(values: Any, what: str, minimum: int, reason: str) -> pd.Series:
    """`values` as a varying, gap-free float series in time order. Missing values at either end are cut off."""
    if isinstance(values, pd.DataFrame):
        if values.shape[1] != 1:
            raise DataError(f"The {what} must be one series, not {values.shape[1]} columns. Select one.")
        values = values.iloc[:, 0]
    try:
        series = pd.Series(values).astype(float)
    except (TypeError, ValueError) as error:
        raise DataError(f"The {what} must be one series of numbers ({error}).") from None
    series = _ordered(series, what)
    present = np.flatnonzero(series.notna())
    series = series.iloc[present[0] : present[-1] + 1] if len(present) else series.iloc[:0]
    finite = np.isfinite(series)
    if not finite.all():
        place = describe_label(series.index[np.argmin(finite)])
        raise DataError(
            f"The {what} have {(~finite).sum()} missing or infinite values, the first at {place}. "
            "Drop missing prices before taking returns, so that the move across a gap is kept."
        )
    if len(series) < minimum:
        raise ShortSampleError(f"The {what} have {len(series)} observations; {reason} needs at least {minimum}.")
    if np.ptp(series.to_numpy()) <= 1e-12 * series.abs().max():
        raise ConstantSeriesError(f"The {what} are constant at {series.iloc[0]:g}.")
    check_no_codes(series.to_numpy(), series.index, f"the {what}")
    return series


def complete_returns(values: Any, minimum: int, model: str, daily: bool = True) -> pd.Series:
    """As `complete_series`, for values that must be returns of one frequency."""
    returns = complete_series(values, "returns", minimum, model)
    _check_not_levels(returns.to_numpy())
    if is_dated(returns.index):
        _check_spacing(as_stamps(returns.index), model, daily)
    return returns
