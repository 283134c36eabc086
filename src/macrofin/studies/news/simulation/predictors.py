"""Simulated predictor files in their publishers' layouts. None of them affects the simulated returns."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from pandas.tseries.holiday import USFederalHolidayCalendar

from macrofin.files import atomic
from macrofin.readers.predictor_files import FUTURES_SHEETS
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.settings import NewsSettings
from macrofin.studies.vendor_files import autoregression, frame_rows
from macrofin.studies.workbook_writer import Rows, write_workbook


def _blank_rows(count: int) -> Rows:
    return [[] for _ in range(count)]


def _fred(values: pd.Series, name: str) -> dict[str, Rows]:
    table = frame_rows(values.round(2).to_frame(name), "observation_date")
    return {"FRED Graph": [["FRED Graph Observations"], ["SIMULATED"], *_blank_rows(8), *table]}


def _german(values: pd.Series) -> Rows:
    """With decimal commas, and the newest day first."""
    texts = values.map(lambda value: f"{value:.2f}".replace(".", ","))
    return frame_rows(texts.to_frame("Letzter Kurs")[::-1], "Date")


def _workbooks(
    rng: np.random.Generator, days: pd.DatetimeIndex, holidays: pd.DatetimeIndex
) -> dict[str, Mapping[str, Rows]]:
    weekdays = days[days.day_of_week < 5]
    trading = weekdays.difference(holidays)
    months = days[days.is_month_start]
    quarters = days[days.is_quarter_start]
    meetings = trading[20::31]

    def series(index: pd.Index, persistence: float, mean: float = 0.0, sd: float = 1.0) -> pd.Series:
        return pd.Series(autoregression(rng, len(index), persistence, mean, sd), index).round(4)

    def positive(index: pd.Index, persistence: float, level: float) -> pd.Series:
        return (level * np.exp(series(index, persistence, 0, 0.3))).round(4)

    def future() -> Rows:
        moves = positive(trading, 0.99, 0.002) * rng.standard_normal(len(trading))
        prices = (100 * np.exp(moves.cumsum())).round(4)
        return frame_rows(prices.asfreq("B").ffill().to_frame("px_last"), "date")

    rates = pd.DataFrame(
        {
            "QUARTER": quarters.quarter,
            "RR1_TBILL_CPI_2": series(quarters, 0.9),
            "RR1_TBILL_CPI_3": series(quarters, 0.9),
        }
    )
    deflator = 80 * np.exp(series(quarters, 0.6, 0.005, 0.003).cumsum())
    fomc = pd.DataFrame({"FOMC": 1, "day": meetings.day, "month": meetings.month, "year": meetings.year}, meetings)
    tyvix_days = trading[len(trading) // 5 : -len(trading) // 10]  # like the real index, it starts late and ends early
    monthly_names = [f"{month.year}m{month.month}" for month in months]
    return {
        "gap": _fred(series(quarters, 0.85, -1, 2), "GDPC1_GDPPOT"),
        "rate_forecasts": {"Mean_Level": frame_rows(rates.set_axis(quarters.year), "YEAR")},
        "deflator": {
            "README": [["SIMULATED"]],
            "Quarterly": frame_rows(deflator.to_frame("USAGDPDEFQISMEI"), "observation_date"),
        },
        "sentiment": {"Data": frame_rows(series(meetings, 0.8, 0.1, 0.3).to_frame("all"), "date")},
        "mpu": {"Sheet1": frame_rows(positive(months, 0.6, 120).set_axis(monthly_names).to_frame("US MPU"), "Month")},
        "macro_unc": {"Macro Uncertainty": frame_rows(positive(months, 0.9, 0.67).to_frame("h=1"), "Date")},
        "vix": _fred(positive(trading, 0.98, 19).reindex(weekdays, fill_value=0), "VIXCLS"),
        "risk": {"Data": frame_rows(series(trading, 0.0).to_frame("index"), "date")},
        "term": _fred(series(trading, 0.995, 1.7, 1).reindex(weekdays, fill_value=0), "T10Y3M"),
        "credit": {"BASPCAAA Index": _german(positive(trading, 0.99, 150))},
        "move": {
            "MOVE": [
                ["SIMULATED"],
                *_blank_rows(4),
                *frame_rows(positive(trading, 0.98, 85).to_frame("PX_LAST"), "Dates"),
            ]
        },
        "tyvix": {"TYVIX": _german(positive(tyvix_days, 0.98, 6))},
        "rate_futures": {sheet: future() for sheet in FUTURES_SHEETS.values()},
        "fomc": {"Tabelle1": frame_rows(fomc, "Date")},
        "ecb": {"Sheet1": frame_rows(pd.DataFrame({"ecbpress": 1}, trading[5::22]), "date")},
    }


@accepts_mappings
def write_predictors(files: Mapping[str, list[Path]], settings: NewsSettings) -> None:
    """Write the predictor inputs that are in `files`."""
    first = pd.Timestamp(settings.sample.start) - pd.DateOffset(years=2)
    days = pd.date_range(first, settings.sample.end)
    holidays = USFederalHolidayCalendar().holidays(days[0], days[-1])
    rng = np.random.default_rng([settings.seed, 9])
    for name, sheets in _workbooks(rng, days, holidays).items():
        for path in files.get(name, []):
            write_workbook(path, sheets)
    for path in files.get("holidays", []):
        with atomic(path) as temporary:
            table = pd.DataFrame({"date": holidays, "public_holiday": 1})
            table.to_stata(temporary, convert_dates={"date": "td"}, write_index=False, data_label="SIMULATED")
