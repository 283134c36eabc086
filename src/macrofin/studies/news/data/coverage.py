"""Which dates the regressions and the extension cover, given the settings and the files behind them."""

import datetime as dt

from macrofin.studies.catalog import names_own_file
from macrofin.studies.news.data.variables import Settings

MINUTE_RUN_STARTS = "2007-01-01"  # the first year of the free calendar
HOURLY_RUN_STARTS = "2010-01-01"


def is_own(settings: Settings, name: str) -> bool:
    return names_own_file(settings["inputs"].get(name))


def runs_on_hourly_bars(settings: Settings) -> bool:
    """Whether the public data set takes hourly bars: by the setting, or since the user's inputs ask for them."""
    if is_own(settings, "futures"):
        return False
    left_out = "futures" in settings["inputs"] and settings["inputs"]["futures"] is None
    return settings["public_bars"] == "hourly" or left_out or is_own(settings, "hourly_futures")


def regression_span(settings: Settings, dataset: str) -> dict[str, str]:
    """The dates over which surprises are scaled and predictors centred: the sample, cut to the free calendar."""
    span = dict(settings["sample"])
    if dataset == "public" and not is_own(settings, "announcements") and not runs_on_hourly_bars(settings):
        span["start"] = max(span["start"], MINUTE_RUN_STARTS)
    return span


def later_span(settings: Settings) -> dict[str, str] | None:
    """The dates after the sample, if the settings ask for any."""
    start = dt.date.fromisoformat(settings["sample"]["end"]) + dt.timedelta(days=1)
    end = settings["later"]["end"]
    if end is None or end <= start.isoformat():
        return None
    return {"start": start.isoformat(), "end": end}
