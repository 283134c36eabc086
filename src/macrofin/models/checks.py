"""Checks that every estimator makes on what it is given."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConstantSeriesError, DataError, ShortSampleError


def describe_label(label: Any) -> str:
    """An index label as it should appear in a message."""
    return f"{label:%Y-%m-%d}" if isinstance(label, pd.Timestamp) else str(label)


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
    if isinstance(series.index, pd.DatetimeIndex | pd.PeriodIndex):
        if series.index.has_duplicates:
            repeated = describe_label(series.index[series.index.duplicated()][0])
            raise DataError(f"The {what} have more than one value on {repeated}.")
        series = series.sort_index()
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
    return series
