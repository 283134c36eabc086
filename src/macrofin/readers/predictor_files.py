"""The series behind the news study's predictors, each in its publisher's layout."""

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.prices import read_closes
from macrofin.readers.series import read_dated, read_one
from macrofin.readers.source import Source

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
    "credit": (_LAST, "BASPCAAA Index"),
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


def read_predictor_file(name: str, source: Source) -> pd.DataFrame:
    """The raw series of one input. An input that the user added has one series, or one named like itself."""
    if name == "rate_forecasts":
        return read_dated(source, {"this_quarter": ["RR1_TBILL_CPI_2"], "next_quarter": ["RR1_TBILL_CPI_3"]})
    if name == "rate_futures":
        closes = {key: read_closes(source, sheet) for key, sheet in FUTURES_SHEETS.items()}
        if closes["future_2y"].equals(closes["future_5y"]):  # a file with one grid gives it for every sheet
            raise InputError(f"{source.path}: needs four different sheets, named {', '.join(FUTURES_SHEETS.values())}.")
        return pd.concat(closes, axis=1, sort=True)
    return read_one(source, name, *_SERIES.get(name, ((), None))).to_frame()
