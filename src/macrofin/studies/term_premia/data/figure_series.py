"""The paper's inflation forecasts and term premia, read back from the coordinates of its figures."""

from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.eps_figures import Panel, read_panels
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging

_BLUE = "0 0.447 0.741"
_RED = "0.851 0.325 0.098"
FORECAST_LINES = {_BLUE: "inflation_forecast_long", _RED: "inflation_forecast_5y"}
PREMIUM_LINES = {_RED: "term_premium_10y"}
_TICKS_IN_JULY = ("ILS", "MXN")  # in the figure of forecasts, unless the year is a multiple of five
_EPOCH = pd.Timestamp("1970-01-01")


def _through_the_ends(coordinates: np.ndarray, ticks: list[float], values: list[float]) -> np.ndarray:
    """The linear scale of an axis, from its first and last labelled tick."""
    slope = (values[-1] - values[0]) / (ticks[-1] - ticks[0])
    return values[0] + slope * (coordinates - ticks[0])


def _day_of_label(label: str, in_july: bool) -> int:
    year = 2000 + int(label)
    month = 7 if in_july and year % 5 else 1
    return (pd.Timestamp(year, month, 1) - _EPOCH).days


def _series(panel: Panel, colour: str, label_every: int, in_july: bool) -> pd.DataFrame:
    x_ticks = panel.x_ticks[::label_every]
    x_labels = panel.texts[: len(x_ticks)]
    y_labels = panel.texts[len(x_ticks) :][: len(panel.y_ticks)]
    x, y = panel.lines[colour].T
    days = _through_the_ends(x, x_ticks, [_day_of_label(label, in_july) for label in x_labels])
    values = _through_the_ends(y, panel.y_ticks, [float(label) for label in y_labels])
    # A point stands at a month's end, give or take the rounding of its coordinate.
    months = (_EPOCH + pd.to_timedelta(days - 15, unit="D")).strftime("%Y-%m")
    return pd.DataFrame({"month": months, "value": values.round(3)})


def plotted_series(path: Path, lines: dict[str, str], label_every: int) -> pd.DataFrame:
    """Columns currency, series, month and value. Of the x ticks, one in `label_every` has a label."""
    codes = emerging(CURRENCIES)
    panels = read_panels(path)
    if len(panels) != len(codes) + 1:
        raise InputError(f"{path}: expected {len(codes)} panels and a legend, but found {len(panels)} boxes.")
    frames = []
    for code, panel in zip(codes, panels, strict=False):
        in_july = lines == FORECAST_LINES and code in _TICKS_IN_JULY
        for colour, name in lines.items():
            if colour in panel.lines:
                frames.append(_series(panel, colour, label_every, in_july).assign(currency=code, series=name))
    return pd.concat(frames, ignore_index=True)[["currency", "series", "month", "value"]]
