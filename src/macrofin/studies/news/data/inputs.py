"""The files of the news study under each data set."""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

from macrofin.errors import ConfigError
from macrofin.provenance import SUBSTITUTE
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.catalog import Bundled, Input, Licensed, Public, PublicSet, Simulated, Supply
from macrofin.studies.news.data.coverage import (
    HOURLY_RUN_STARTS,
    is_own,
    later_span,
    regression_span,
    runs_on_hourly_bars,
)
from macrofin.studies.news.data.variables import releases
from macrofin.studies.news.estimation.specifications import DURABLE_GOODS, SLIP_STARTS
from macrofin.studies.news.settings import NewsSettings

_CLOSES = Bundled("sp500_daily.csv", "great-tables and skfolio")
_SPY = PublicSet("spy_minutes", "the SPY fund", options={"timezone": "America/New_York", "stamp": "start"})
_CALENDARS = {year: f"standins/forexfactory_2007_2009/forexfactory_{year}.csv" for year in range(2007, 2010)}
_CALENDARS |= {year: f"standins/forexfactory/forex_factory_calendar_{year}.csv" for year in range(2010, 2024)}
_LAST_CALENDAR = "standins/forexfactory_to_2025.csv"  # has fewer releases, so it serves only after the yearly ones
_TICKDATA = "Export one-minute bars from TickData in Chicago time."
_BLOOMBERG = "Export it from a Bloomberg terminal; docs/news.md gives the layout."


class _Published(NamedTuple):
    what: str
    file: str  # in the authors' package
    publisher: str


class _Unpublished(NamedTuple):
    what: str
    file: str
    vendor: str
    how: str  # to get it


class _Future(NamedTuple):
    what: str
    file: str


_PUBLIC_PREDICTORS = {
    "gap": _Published("output gap", "CBOGap.xls", "FRED"),
    "rate_forecasts": _Published("real rate forecasts", "Mean_RR1_TBILL_CPI.xlsx", "SPF"),
    "deflator": _Published("GDP deflator", "USAGDPDEFQISMEI.xlsx", "FRED"),
    "sentiment": _Published("FOMC sentiment", "sentiment_dec2020.xlsx", "Gardner, Scotti and Vega"),
    "mpu": _Published("policy uncertainty", "HRS_MPU_monthly-4.xlsx", "Husted, Rogers and Sun"),
    "macro_unc": _Published("macro uncertainty", "MacroUncertaintyToCirculate.xlsx", "Jurado, Ludvigson and Ng"),
    "vix": _Published("VIX", "VIXCLS.xls", "Cboe"),
    "risk": _Published("risk appetite", "bauer_risk_index.xlsx", "Bauer, Bernanke and Milstein"),
    "fomc": _Published("FOMC days", "FOMCMeetings.xlsx", "replication package"),
    "holidays": _Published("exchange holidays", "boersenfeiertage.dta", "replication package"),
}
_UNPUBLISHED_PREDICTORS = {
    "term": _Unpublished(
        "term spread", "T10Y3M.xls", "FRED", "Download the daily series T10Y3M from FRED, in any format."
    ),
    "credit": _Unpublished("credit spread", "Credit spread.xlsx", "Bloomberg", _BLOOMBERG),
    "move": _Unpublished("MOVE", "Bloomberg_additional_indicators.xlsx", "Bloomberg", _BLOOMBERG),
    "tyvix": _Unpublished("TYVIX", "TYVIX.xlsx", "Bloomberg", _BLOOMBERG),
    "rate_futures": _Unpublished("interest-rate futures", "Bloomberg_futures.xlsx", "Bloomberg", _BLOOMBERG),
    "ecb": _Unpublished(
        "ECB press conferences", "ECBPress.xlsx", "ECB", "List the days in the columns date and ecbpress (= 1)."
    ),
}
_STAND_INS = {
    "term": Public("standins/T10Y3M.csv", "FRED"),
    "move": Public("standins/MOVE.csv", "ICE BofA"),
    "ecb": Public("standins/Dataset_EA-MPD.xlsx", "ECB"),
    "credit": Public("standins/AAA10Y.csv", "Moody's Aaa less the 10-year Treasury", SUBSTITUTE),
}
# Each stands in for one sheet of rate_futures.
_SINGLE_FUTURES = {
    "future_2y": _Future("2-year Treasury future", "standins/ZT_futures.csv"),
    "future_5y": _Future("5-year Treasury future", "standins/ZF_futures.csv"),
    "future_10y": _Future("10-year Treasury future", "standins/ZN_futures.csv"),
}
PREDICTOR_INPUTS = (*_PUBLIC_PREDICTORS, *_UNPUBLISHED_PREDICTORS, *_SINGLE_FUTURES)
LATER_INPUTS = ("later_prices", "later_announcements", "later_futures")


def _simulated(*files: str) -> Simulated:
    """Named like the real files; workbooks are written as xlsx."""
    return Simulated(tuple(file + "x" if file.endswith(".xls") else file for file in files))


def _authors_series(what: str, file: str) -> Input:
    supply = Public(f"authors/{file}", "replication package")
    return Input(what, replace(supply, if_present=True), supply, supply)


def _minute_bars(what: str, *files: str) -> Input:
    return Input(f"minute bars of {what}", _simulated(*files), None, Licensed(files, "TickData", _TICKDATA))


def _hourly_bars(what: str, file: str) -> Input:
    return Input(
        f"hourly bars of {what}", None, Public(f"standins/{file}", "contract for difference", SUBSTITUTE), None
    )


def _calendars(start: str, end: str, more: tuple[str, ...] = ()) -> Public:
    """The yearly files that reach into these dates, or else the nearest one."""
    first = min(max(int(start[:4]), min(_CALENDARS)), max(_CALENDARS))
    last = max(int(end[:4]), first)
    files = [file for year, file in _CALENDARS.items() if first <= year <= last]
    return Public((*files, *more), "Forex Factory", SUBSTITUTE)


def _market_inputs(settings: NewsSettings) -> dict[str, Input]:
    hourly = runs_on_hourly_bars(settings)
    span = regression_span(settings, "public")
    first_day = max(span.start, HOURLY_RUN_STARTS) if hourly else span.start
    calendars = _calendars(first_day, span.end)
    export = Licensed("Bloomberg2023.xlsx", "Bloomberg", _BLOOMBERG)
    futures = _minute_bars("the S&P 500", "e_miniESfront_07_15_2022_07_03.csv", "e_miniESfront_08_45_2022_07_04.csv")
    hourly_futures = _hourly_bars("the S&P 500", "USA500IDXUSD_H1.csv")
    return {
        "announcements": Input("announcements", _simulated("Bloomberg2023.xlsx"), calendars, export),
        "futures": replace(futures, public=None if hourly else _SPY, months=(span.start[:7], span.end[:7])),
        "cash": _minute_bars("the S&P 500 index", "SP500_index_1983_2021.csv"),
        "euro": _minute_bars("the Euro Stoxx 50", "EURO_7_15_XX.csv", "EURO_8_45_XX.csv"),
        "hourly_futures": hourly_futures if hourly else replace(hourly_futures, public=None),
        "hourly_euro": _hourly_bars("the DAX", "DEUIDXEUR_H1.csv"),
    }


def _advance_reports(settings: NewsSettings) -> Input:
    """Needed only beside a Bloomberg export."""
    what = "advance reports on durable goods"
    if DURABLE_GOODS not in releases(settings) or settings.sample.end < SLIP_STARTS:
        return Input(what, None, None, None)
    calendars = _calendars(SLIP_STARTS, settings.sample.end)
    public = calendars if is_own(settings, "announcements") else None
    return Input(what, None, public, replace(calendars, if_present=True))


def _later_inputs(settings: NewsSettings) -> dict[str, Input]:
    """The public files continue only the public files, never a user's own."""
    span = later_span(settings)
    supplies: dict[str, Supply] = {}
    months = None
    if span and not runs_on_hourly_bars(settings):
        supplies = {
            "prices": Public("standins/GSPC_to_2026.csv", "Yahoo", SUBSTITUTE),
            "announcements": _calendars(span.start, span.end, (_LAST_CALENDAR,)),
            "futures": _SPY,
        }
        supplies = {name: supply for name, supply in supplies.items() if not is_own(settings, name)}
    if span:
        # The month in which the sample ends is among the sample's files.
        sample_end = dt.date.fromisoformat(settings.sample.end)
        in_next_month = sample_end.replace(day=1) + dt.timedelta(days=31)
        months = (f"{in_next_month:%Y-%m}", span.end[:7])
    return {
        "later_prices": Input("later daily closes", None, supplies.get("prices"), None),
        "later_announcements": Input("later announcements", None, supplies.get("announcements"), None),
        "later_futures": Input("later minute bars", None, supplies.get("futures"), None, months),
    }


@accepts_mappings
def inputs(settings: NewsSettings) -> dict[str, Input]:
    toolbox = Public("authors/SP500_1971_2023_06_30_ret.xlsx", "MF2-GARCH toolbox")
    closes = Licensed("SPdailyneu.csv", "TickData", "Export daily S&P 500 closes since 1969-08-15 from TickData.")
    found = {
        "prices": Input("daily closes", _CLOSES, _CLOSES, closes),
        "toolbox_returns": Input("daily returns", _CLOSES, toolbox, toolbox),
        "authors_volatility": _authors_series(
            "the authors' MF2-GARCH series", "MF2optimalBICChoiceEWMatrix20240326Deltatau.xlsx"
        ),
        "authors_garch": _authors_series("the authors' GARCH series", "GJR_EW.xlsx"),
        **_market_inputs(settings),
    }
    for name, (what, file, publisher) in _PUBLIC_PREDICTORS.items():
        supply = Public(f"authors/{file}", publisher)
        found[name] = Input(what, _simulated(file), supply, supply)
    for name, (what, file, vendor, how) in _UNPUBLISHED_PREDICTORS.items():
        found[name] = Input(what, _simulated(file), _STAND_INS.get(name), Licensed(file, vendor, how))
    for name, (what, file) in _SINGLE_FUTURES.items():
        stand_in = None if is_own(settings, "rate_futures") else Public(file, "Yahoo", SUBSTITUTE)
        found[name] = Input(what, None, stand_in, None)
    found["advance_reports"] = _advance_reports(settings)
    found |= _later_inputs(settings)
    for name, entry in settings.extra_predictors.items():
        if name in found or not settings.inputs.get(name):
            raise ConfigError(f"'news.extra_predictors.{name}' needs a new name, and its file as 'news.inputs.{name}'.")
        found[name] = Input(entry.label or name, None, None, None)
    return found
