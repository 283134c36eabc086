"""Where the rows of yields and surveys stand among the months of the sample."""

import warnings

import numpy as np
import pandas as pd

from macrofin.errors import DataError, DataWarning, FrequencyError, TimeIndexError
from macrofin.models.checks import check_no_codes_in
from macrofin.models.regression.time_grid import period_numbers
from macrofin.models.time_index import as_stamps, as_times, in_time_order, is_dated

_HALF_A_MONTH = 17  # days


def calendar_months(times: pd.Index) -> pd.PeriodIndex | None:
    """The month of each date, period or year such as 1999 and 1999.25. None if the rows are only numbered."""
    if isinstance(times, pd.PeriodIndex):
        return times.asfreq("M")
    if is_dated(times):
        return as_stamps(times).to_period("M")
    if len(times) and times.min() >= 1800 and times.max() < 2200:
        # A twelfth that is written with two decimals may fall just short of its month.
        since_1970 = np.floor(12 * (times.to_numpy(float) - 1970) + 0.1)
        return pd.PeriodIndex.from_ordinals(since_1970.astype(np.int64), freq="M")
    return None


def month_ends(yields: pd.DataFrame) -> pd.DataFrame:
    """Sorted daily or weekly yields at each month's last row. Others stay as they are."""
    months = calendar_months(yields.index)
    if months is None or not is_dated(yields.index) or not months.has_duplicates:
        return yields
    steps = np.diff(as_stamps(yields.index).to_numpy()) / np.timedelta64(1, "D")
    if np.quantile(steps, 0.9) > _HALF_A_MONTH:  # monthly rows with strays among them, which `monthly_grid` refuses
        return yields
    last = yields[~months.duplicated(keep="last")]
    warnings.warn(
        f"The model is monthly, so the {len(yields):,} rows of yields are reduced to the last of each of their "
        f"{len(last):,} months. The result's `decompose` splits the yields of the other dates.",
        DataWarning,
        stacklevel=4,
    )
    return last


def monthly_grid(times: pd.Index, consecutive: bool) -> tuple[pd.Index, np.ndarray]:
    """Every month of the sample, and the position among them of each of the sorted `times`."""
    months = calendar_months(times)
    if months is not None and months.has_duplicates:
        raise FrequencyError(
            f"The yields must have one row a month, but {months[months.duplicated()][0]} has several. "
            "Keep each month's last day; `decompose` handles daily data."
        )
    if consecutive:
        return times if months is None else months, np.arange(len(times))
    if months is not None:
        grid = pd.period_range(months[0], months[-1], name=months.name)
        return grid, grid.get_indexer(months)
    rows = period_numbers(times)
    if rows[-1] < len(times):
        return times, rows
    return pd.Index(np.interp(np.arange(rows[-1] + 1), rows, times)), rows


def surveys_on_grid(surveys: pd.DataFrame | None, grid: pd.Index) -> pd.DataFrame:
    """A row for each month of `grid`, with the mean of that month's surveys."""
    if surveys is None or not surveys.shape[1]:
        return pd.DataFrame(index=grid)
    surveys = surveys.astype(float)
    check_no_codes_in(surveys, "survey")
    months = calendar_months(as_times(surveys.index, "surveys"))
    if len(surveys) and (months is not None) != is_dated(grid):
        raise TimeIndexError("Of the yields and the surveys, only one is indexed by dates. Date both.")
    by_month = in_time_order(surveys, "surveys") if months is None else surveys.groupby(months).mean()
    aligned = by_month.reindex(grid).dropna(how="all", axis=1)
    if aligned.empty:
        raise DataError("No survey falls in the months that the yields cover.")
    return aligned
