"""FRED's old spreadsheets write 0 on holidays."""

import numpy as np
import pandas as pd


def is_date_heading(heading: str) -> bool:
    """A plain "date" in lower case is anybody's."""
    return heading == "DATE" or heading.lower().replace(" ", "_") == "observation_date"


def holiday_zeros(series: pd.Series) -> np.ndarray:
    """Which values of a daily series are zeros that stand for a closed market.

    A rate or a spread can truly be zero, so a zero counts only if the series jumps to it. On a holiday that means
    that neither neighbour is zero; on any other day, that both lie far off and holidays show the same habit.
    """
    zero = (series == 0).to_numpy()
    if not zero.any() or len(series) < 3 or series.index.to_series().diff().median() > pd.Timedelta(days=1):
        return np.zeros(len(series), bool)
    from pandas.tseries.holiday import GoodFriday, USFederalHolidayCalendar

    first, last = series.index[[0, -1]]
    closed_days = USFederalHolidayCalendar().holidays(first, last).union(GoodFriday.dates(first, last))
    holiday = series.index.isin(closed_days)
    if zero[~holiday].mean() > 0.05 and zero.sum() > 5:  # an indicator, or a rate at its floor
        return np.zeros(len(series), bool)
    real = series.where(~zero)
    distance = np.fmin(real.ffill().abs(), real.bfill().abs()).to_numpy()
    far = distance > 5 * real.dropna().diff().abs().mean()
    isolated = ~np.roll(zero, 1) & ~np.roll(zero, -1)
    on_holidays = zero & holiday & (isolated | far)
    if not on_holidays.any():
        return on_holidays
    return on_holidays | (zero & far)
