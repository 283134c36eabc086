"""The sample's calendar days, weekends included, on which the paper builds every predictor."""

import pandas as pd

from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.settings import Sample


@accepts_mappings
def calendar_days(sample: Sample) -> pd.DatetimeIndex:
    return pd.date_range(sample.start, sample.end, name="date", unit="us")


def carried_forward(values: pd.DataFrame | pd.Series, days: pd.DatetimeIndex) -> pd.DataFrame | pd.Series:
    """Each day takes the last value up to it. Nothing is carried more than a week, the longest closure."""
    return values.dropna(how="all").reindex(days, method="ffill", tolerance=pd.Timedelta(days=7))
