"""Which dates the regressions and the extension cover, given the settings and the files behind them."""

import datetime as dt

from macrofin.studies.catalog import names_own_file
from macrofin.studies.news.settings import NewsSettings, Sample

MINUTE_RUN_STARTS = "2007-01-01"  # the first year of the free calendar
HOURLY_RUN_STARTS = "2010-01-01"


def is_own(settings: NewsSettings, name: str) -> bool:
    return names_own_file(settings.inputs.get(name))


def runs_on_hourly_bars(settings: NewsSettings) -> bool:
    """Whether the public data set takes hourly bars: by the setting, or since the user's inputs ask for them."""
    if is_own(settings, "futures"):
        return False
    left_out = "futures" in settings.inputs and settings.inputs["futures"] is None
    return settings.public_bars == "hourly" or left_out or is_own(settings, "hourly_futures")


def span_between(start: str, end: str) -> Sample:
    """Unchecked, since a cut may leave it empty; the step that finds no data in it says so."""
    return Sample.model_construct(start=start, end=end)


def regression_span(settings: NewsSettings, dataset: str) -> Sample:
    """The dates over which surprises are scaled and predictors centred: the sample, cut to the free calendar."""
    sample = settings.sample
    if dataset == "public" and not is_own(settings, "announcements") and not runs_on_hourly_bars(settings):
        return span_between(max(sample.start, MINUTE_RUN_STARTS), sample.end)
    return sample


def later_span(settings: NewsSettings) -> Sample | None:
    """The dates after the sample, if the settings ask for any."""
    start = dt.date.fromisoformat(settings.sample.end) + dt.timedelta(days=1)
    end = settings.later.end
    if end is None or end <= start.isoformat():
        return None
    return span_between(start.isoformat(), end)
