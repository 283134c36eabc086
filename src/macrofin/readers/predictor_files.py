"""The series behind the news study's predictors, each in its publisher's layout."""

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.prices import read_closes
from macrofin.readers.series import has_column, read_dated, read_one
from macrofin.readers.source import Source
from macrofin.readers.tabular.open_file import sheet_names
from macrofin.readers.tabular.read import read_table

_LAST = ("PX_LAST", "Letzter Kurs", "Last Price")
# input -> (the column's names, the sheet)
_SERIES = {
    "gap": (("GDPC1_GDPPOT",), None),
    "deflator": (("USAGDPDEFQISMEI",), None),
    "sentiment": (("all",), None),
    "mpu": (("US MPU",), None),
    "macro_unc": (("h=1",), None),
    "vix": (("VIXCLS", "close"), None),
    "risk": (("index",), None),
    "term": (("T10Y3M",), None),
    "credit": ((*_LAST, "AAA10Y"), "BASPCAAA Index"),
    "move": (_LAST, "MOVE"),
    "tyvix": (_LAST, "TYVIX"),
    "fomc": (("FOMC",), None),
    "ecb": (("ecbpress",), None),
    "holidays": (("public_holiday",), None),
}
FUTURES_SHEETS = {
    "future_2y": "2Y Treasury future",
    "future_5y": "5Y Treasury future",
    "future_10y": "10Y Treasury future",
    "future_ed": "3M EURODOLLAR",
}
_ECB_SHEET = "Press Conference Window"  # in the ECB's event-study database


def _press_conferences(source: Source) -> pd.DataFrame:
    table = read_table(source, {"date": ()}, _ECB_SHEET)
    days = table.dates(table.column("date")).normalize().unique().sort_values()
    return pd.DataFrame({"ecb": 1.0}, days)


def read_predictor_file(name: str, source: Source) -> pd.DataFrame:
    """The raw series of one input. An input that the user added has one series, or one named like itself."""
    if name == "rate_forecasts":
        return read_dated(source, {"this_quarter": ["RR1_TBILL_CPI_2"], "next_quarter": ["RR1_TBILL_CPI_3"]})
    if name == "rate_futures":
        closes = {key: read_closes(source, sheet) for key, sheet in FUTURES_SHEETS.items()}
        if closes["future_2y"].equals(closes["future_5y"]):  # a file with one grid gives it for every sheet
            raise InputError(f"{source.path}: needs four different sheets, named {', '.join(FUTURES_SHEETS.values())}.")
        return pd.concat(closes, axis=1, sort=True)
    if name in FUTURES_SHEETS:
        return read_closes(source).to_frame(name)
    if name == "ecb" and not source.sheet and _ECB_SHEET in sheet_names(source.path):
        return _press_conferences(source)
    aliases, sheet = _SERIES.get(name, ((), None))
    series = read_one(source, name, aliases, sheet)
    if name == "credit" and name not in source.columns and has_column(source, "AAA10Y"):
        series = 100 * series  # FRED's is in percent, the paper's in basis points
    return series.to_frame()
