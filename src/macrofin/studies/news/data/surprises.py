"""Standardised surprises."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConstantSeriesError, ShortSampleError
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.variables import releases
from macrofin.studies.news.settings import NewsSettings

MIN_RELEASES = 10


def percentile(values: pd.Series | np.ndarray, percent: float | list[float]) -> Any:
    """Stata's rule. A number for one percent, an array for several."""
    return np.nanpercentile(values, percent, method="averaged_inverted_cdf")


@accepts_mappings
def standardised_surprises(announcements: pd.DataFrame, settings: NewsSettings) -> pd.DataFrame:
    """The sample's announcements with `slot`, `clipped` (signed and winsorised) and `surprise` (scaled, not centred)."""
    sample = settings.sample
    tail = settings.winsorise_percent
    inside = announcements[announcements["date"].between(sample.start, sample.end)]
    frames = []
    for code, entry in releases(settings).items():
        rows = inside[inside["release"] == code]
        if len(rows) < MIN_RELEASES:
            raise ShortSampleError(
                f"{code} has {len(rows)} releases from {sample.start} to {sample.end}; it needs {MIN_RELEASES}."
            )
        signed = entry.sign * (rows["actual"] - rows["forecast"]).round(10)
        lowest, highest = percentile(signed, [tail, 100 - tail])
        clipped = signed.clip(lowest, highest)
        if clipped.nunique() == 1:
            raise ConstantSeriesError(f"The surprise in {code} is the same on every date.")
        frames.append(rows.assign(slot=entry.time, clipped=clipped, surprise=clipped / clipped.std()))
    return pd.concat(frames, ignore_index=True)
