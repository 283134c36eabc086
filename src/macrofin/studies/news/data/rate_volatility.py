"""Exponentially weighted variances of interest-rate futures, with the authors' rules for closed days."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macrofin.studies.news.data.surprises import percentile

DECAY = 0.97
MONDAY = 0
TUESDAY = 1
_SATURDAY = 5
_FARTHEST = 5  # calendar days over which a change is taken


def _changes(prices: pd.Series) -> tuple[pd.DatetimeIndex, np.ndarray]:
    """The weekdays, and in row k each one's percent change against k calendar days before (k = 0..5)."""
    logs = 100 * np.log(prices.dropna()).asfreq("D")
    weekdays = logs.index.day_of_week < _SATURDAY
    changes = [logs.diff(back)[weekdays] for back in range(_FARTHEST + 1)]
    return logs.index[weekdays], np.array(changes)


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
    return pd.Series(np.where(np.isnan(chosen), changes[_FARTHEST], chosen), days)


def changes_until_a_move(prices: pd.Series) -> pd.Series:
    """Against the day before; while that shows no move, against days further back."""
    days, changes = _changes(prices)
    days_back = np.where(days.day_of_week == MONDAY, 3, 1)
    chosen = changes[days_back, np.arange(len(days))]
    for back in range(2, _FARTHEST + 1):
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
            found[f"rv_{term}"] = weighted_variance(changes_until_a_move(raw[f"future_{term}"]), first=3)
    if "holidays" not in raw:
        return found
    holidays = raw.index[raw["holidays"] == 1]
    if "future_10y" in raw:
        ten_year = changes_across_holidays(raw["future_10y"], holidays)
        found["rv_10y"] = np.sqrt(weighted_variance(ten_year, first=3))
    if "future_ed" in raw:
        eurodollar = changes_across_holidays(raw["future_ed"], holidays)
        capped = eurodollar.clip(upper=percentile(eurodollar, 99))
        found["rv_ed"] = np.sqrt(weighted_variance(capped, first=5))
    return found
