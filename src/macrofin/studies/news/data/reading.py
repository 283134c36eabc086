"""Any one input, read as its import rule reads it."""

from collections.abc import Callable, Sequence

import pandas as pd

from macrofin.readers.announcements import read_announcements, read_continued_announcements
from macrofin.readers.predictor_files import read_predictor_file
from macrofin.readers.prices import read_closes
from macrofin.readers.source import Source
from macrofin.readers.volatility_files import read_garch_forecasts, read_mf2_forecasts, read_percent_returns
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.variables import calendar_events, release_times
from macrofin.studies.news.data.window_returns import hourly_returns, minute_returns
from macrofin.studies.news.estimation.specifications import DURABLE_GOODS
from macrofin.studies.news.settings import NewsSettings


@accepts_mappings
def read_calendar(name: str, sources: Sequence[Source], settings: NewsSettings) -> pd.DataFrame:
    events = calendar_events(settings)
    if name == "later_announcements":
        return read_continued_announcements(sources, events)
    if name == "advance_reports":
        return read_announcements(sources, {DURABLE_GOODS: events[DURABLE_GOODS]})
    return read_announcements(sources, events)


@accepts_mappings
def read_input(name: str, sources: Sequence[Source], settings: NewsSettings) -> pd.DataFrame | pd.Series:
    slots = release_times(settings)
    if name in ("announcements", "later_announcements", "advance_reports"):
        return read_calendar(name, sources, settings).set_index("date")
    if name in ("futures", "cash", "euro", "later_futures"):
        return minute_returns(sources, slots, [settings.window])
    if name in ("hourly_futures", "hourly_euro"):
        return hourly_returns(sources, slots, settings.window)
    readers: dict[str, Callable[[Source], pd.DataFrame | pd.Series]] = {
        "prices": read_closes,
        "later_prices": read_closes,
        "toolbox_returns": read_percent_returns,
        "authors_volatility": read_mf2_forecasts,
        "authors_garch": read_garch_forecasts,
    }
    if name in readers:
        return pd.concat(readers[name](source) for source in sources)
    return pd.concat(read_predictor_file(name, source) for source in sources)
