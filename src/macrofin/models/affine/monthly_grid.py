"""Where the rows of yields and surveys stand among the months of the sample."""

import numpy as np
import pandas as pd

from macrofin.errors import DataError, FrequencyError, TimeIndexError
from macrofin.models.checks import check_no_codes_in
from macrofin.models.regression.time_grid import period_numbers
from macrofin.models.time_index import as_stamps, as_times, in_time_order, is_dated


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
