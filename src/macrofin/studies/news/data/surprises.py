"""Standardised surprises."""

import pandas as pd

from macrofin.errors import ShortSampleError
from macrofin.models.announcements import surprises
from macrofin.models.announcements.surprises import MIN_RELEASES as MIN_RELEASES
from macrofin.models.announcements.surprises import percentile as percentile
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.variables import releases
from macrofin.studies.news.settings import NewsSettings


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
        timed = rows.assign(slot=entry.time)
        frames.append(surprises.standardised_surprises(timed, {code: entry.sign}, tail))
    return pd.concat(frames, ignore_index=True)
