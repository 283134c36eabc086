"""The sample's calendar days, weekends included, on which the paper builds every predictor."""

from collections.abc import Mapping

import pandas as pd


def calendar_days(sample: Mapping[str, str]) -> pd.DatetimeIndex:
    return pd.date_range(sample["start"], sample["end"], name="date", unit="us")


def carried_forward(values: pd.DataFrame | pd.Series, days: pd.DatetimeIndex) -> pd.DataFrame | pd.Series:
    """Each day takes the last value up to it. Nothing is carried more than a week, the longest closure."""
    return values.dropna(how="all").reindex(days, method="ffill", tolerance=pd.Timedelta(days=7))
