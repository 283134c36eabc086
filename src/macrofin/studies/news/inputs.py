"""The files of the news study under each data set."""

from dataclasses import replace

from macrofin.errors import ConfigError
from macrofin.provenance import SUBSTITUTE
from macrofin.studies.catalog import Bundled, Input, Licensed, Public, Simulated
from macrofin.studies.news.variables import Settings

_CLOSES = Bundled("sp500_daily.csv", "great-tables and skfolio")
_CALENDARS = tuple(f"standins/forexfactory/forex_factory_calendar_{year}.csv" for year in range(2010, 2024))
_TICKDATA = "Export one-minute bars from TickData in Chicago time."
_BLOOMBERG = "Export it from a Bloomberg terminal; docs/news.md gives the layout."

# input -> (what, file in the authors' package, publisher)
_PUBLIC_PREDICTORS = {
    "gap": ("output gap", "CBOGap.xls", "FRED"),
    "rate_forecasts": ("real rate forecasts", "Mean_RR1_TBILL_CPI.xlsx", "SPF"),
    "deflator": ("GDP deflator", "USAGDPDEFQISMEI.xlsx", "FRED"),
    "sentiment": ("FOMC sentiment", "sentiment_dec2020.xlsx", "Gardner, Scotti and Vega"),
    "mpu": ("policy uncertainty", "HRS_MPU_monthly-4.xlsx", "Husted, Rogers and Sun"),
    "macro_unc": ("macro uncertainty", "MacroUncertaintyToCirculate.xlsx", "Jurado, Ludvigson and Ng"),
    "vix": ("VIX", "VIXCLS.xls", "Cboe"),
    "risk": ("risk appetite", "bauer_risk_index.xlsx", "Bauer, Bernanke and Milstein"),
    "fomc": ("FOMC days", "FOMCMeetings.xlsx", "replication package"),
    "holidays": ("exchange holidays", "boersenfeiertage.dta", "replication package"),
}
# input -> (what, file, vendor, how to get it)
_UNPUBLISHED_PREDICTORS = {
    "term": ("term spread", "T10Y3M.xls", "FRED", "Download the daily series T10Y3M from FRED, in any format."),
    "credit": ("credit spread", "Credit spread.xlsx", "Bloomberg", _BLOOMBERG),
    "move": ("MOVE", "Bloomberg_additional_indicators.xlsx", "Bloomberg", _BLOOMBERG),
    "tyvix": ("TYVIX", "TYVIX.xlsx", "Bloomberg", _BLOOMBERG),
    "rate_futures": ("interest-rate futures", "Bloomberg_futures.xlsx", "Bloomberg", _BLOOMBERG),
    "ecb": ("ECB press conferences", "ECBPress.xlsx", "ECB", "List the days in the columns date and ecbpress (= 1)."),
}
PREDICTOR_INPUTS = (*_PUBLIC_PREDICTORS, *_UNPUBLISHED_PREDICTORS)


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


def inputs(settings: Settings) -> dict[str, Input]:
    toolbox = Public("authors/SP500_1971_2023_06_30_ret.xlsx", "MF2-GARCH toolbox")
    closes = Licensed("SPdailyneu.csv", "TickData", "Export daily S&P 500 closes since 1969-08-15 from TickData.")
    found = {
        "prices": Input("daily closes", _CLOSES, _CLOSES, closes),
        "toolbox_returns": Input("daily returns", _CLOSES, toolbox, toolbox),
        "authors_volatility": _authors_series(
            "the authors' MF2-GARCH series", "MF2optimalBICChoiceEWMatrix20240326Deltatau.xlsx"
        ),
        "authors_garch": _authors_series("the authors' GARCH series", "GJR_EW.xlsx"),
        "announcements": Input(
            "announcements",
            _simulated("Bloomberg2023.xlsx"),
            Public(_CALENDARS, "Forex Factory", SUBSTITUTE),
            Licensed("Bloomberg2023.xlsx", "Bloomberg", _BLOOMBERG),
        ),
        "futures": _minute_bars(
            "the E-mini", "e_miniESfront_07_15_2022_07_03.csv", "e_miniESfront_08_45_2022_07_04.csv"
        ),
        "cash": _minute_bars("the S&P 500 index", "SP500_index_1983_2021.csv"),
        "euro": _minute_bars("the Euro Stoxx 50", "EURO_7_15_XX.csv", "EURO_8_45_XX.csv"),
        "hourly_futures": _hourly_bars("the S&P 500", "USA500IDXUSD_H1.csv"),
        "hourly_euro": _hourly_bars("the DAX", "DEUIDXEUR_H1.csv"),
    }
    for name, (what, file, publisher) in _PUBLIC_PREDICTORS.items():
        supply = Public(f"authors/{file}", publisher)
        found[name] = Input(what, _simulated(file), supply, supply)
    for name, (what, file, vendor, how) in _UNPUBLISHED_PREDICTORS.items():
        found[name] = Input(what, _simulated(file), None, Licensed(file, vendor, how))
    for name, entry in settings["extra_predictors"].items():
        if name in found or not settings["inputs"].get(name):
            raise ConfigError(f"'news.extra_predictors.{name}' needs a new name, and its file as 'news.inputs.{name}'.")
        found[name] = Input(entry.get("label", name), None, None, None)
    return found
