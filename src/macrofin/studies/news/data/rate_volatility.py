"""Exponentially weighted variances of interest-rate futures, with the authors' rules for closed days."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macrofin.studies.news.data.surprises import percentile

DECAY = 0.97
MONDAY, TUESDAY = 0, 1


def _changes(prices: pd.Series) -> tuple[pd.DatetimeIndex, np.ndarray]:
    """The weekdays, and in row k each one's percent change against k calendar days before (k = 0..5)."""
    logs = 100 * np.log(prices.dropna()).asfreq("D")
    weekdays = logs.index.day_of_week < 5
    return logs.index[weekdays], np.array([logs.diff(back)[weekdays] for back in range(6)])


def changes_across_holidays(prices: pd.Series, holidays: pd.DatetimeIndex) -> pd.Series:
    """Against the last day on which the exchange was open, by the holiday list."""
    days, changes = _changes(prices)
    weekday = days.day_of_week

    def holiday(back: int) -> np.ndarray:
        return (days - pd.Timedelta(days=back)).isin(holidays)

    back = np.where(weekday == MONDAY, 3, 1)
    back[(weekday > TUESDAY) & holiday(1)] = 2
    back[((weekday == TUESDAY) & holiday(1)) | ((weekday == MONDAY) & holiday(3))] = 4
    back[(weekday > TUESDAY) & (days.month == 12) & (days.day == 27)] = 3
    chosen = changes[back, np.arange(len(days))]
    return pd.Series(np.where(np.isnan(chosen), changes[5], chosen), days)


def changes_until_a_move(prices: pd.Series) -> pd.Series:
    """Against the day before; while that shows no move, against days further back."""
    days, changes = _changes(prices)
    chosen = np.where(days.day_of_week == MONDAY, changes[3], changes[1])
    for back in range(2, 6):
        chosen = np.where((chosen == 0) | np.isnan(chosen), changes[back], chosen)
    return pd.Series(chosen, days)


def weighted_variance(changes: pd.Series, first: int) -> pd.Series:
    """v_t = 0.03 x²_{t−1} + 0.97 v_{t−1} from zero on the `first`-th weekday. A day without a price adds nothing."""
    squares = changes.iloc[first - 1 :].fillna(0) ** 2
    return pd.Series(lfilter([0, 1 - DECAY], [1, -DECAY], squares), squares.index)


def rate_volatilities(raw: pd.DataFrame) -> dict[str, pd.Series]:
    """As in the paper, the 2- and 5-year series are variances and the other two volatilities."""
    found = {}
    for term in ("5y", "2y"):
        if f"future_{term}" in raw:
            found[f"rv_{term}"] = weighted_variance(changes_until_a_move(raw[f"future_{term}"]), 3)
    if "holidays" not in raw:
        return found
    holidays = raw.index[raw["holidays"] == 1]
    if "future_10y" in raw:
        found["rv_10y"] = np.sqrt(weighted_variance(changes_across_holidays(raw["future_10y"], holidays), 3))
    if "future_ed" in raw:
        eurodollar = changes_across_holidays(raw["future_ed"], holidays)
        found["rv_ed"] = np.sqrt(weighted_variance(eurodollar.clip(upper=percentile(eurodollar, 99)), 5))
    return found
