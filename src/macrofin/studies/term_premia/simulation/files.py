"""The remaining simulated inputs, each in its publisher's layout."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.files import write_text
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging
from macrofin.studies.term_premia.data.surveys import us_real_rates
from macrofin.studies.term_premia.simulation.quotes import exchange_rate, write_quotes
from macrofin.studies.term_premia.simulation.world import (
    DAYS,
    dollar_curve,
    rng_for,
    simulated_curves,
    simulated_economy,
    simulated_surprises,
)
from macrofin.studies.vendor_files import autoregression, frame_rows
from macrofin.studies.workbook_writer import Rows, write_workbook

SURVEY_NOISE = 0.2
_MONTH_ENDS = DAYS[~DAYS.to_period("M").duplicated(keep="last")]
_MONTHS = pd.date_range(DAYS[0] - pd.DateOffset(years=3), DAYS[-1], freq="MS")
Book = Mapping[str, Rows]


def _series(seed: int, name: str, index: pd.Index, persistence: float, mean: float, sd: float) -> pd.Series:
    return pd.Series(autoregression(rng_for(seed, name), len(index), persistence, mean, sd), index, name=name).round(3)


def _spf(seed: int) -> pd.DataFrame:
    quarters = _MONTHS[::3]
    spf = pd.concat(
        [
            _series(seed, name, quarters, 0.9, mean, 0.15)
            for name, mean in {"TBILLD": 3.2, "BILL10": 3.3, "CPI5YR": 2.2, "CPI10": 2.3}.items()
        ],
        axis=1,
    )
    return spf.assign(BILL10=spf["BILL10"].where(quarters.quarter == 1))


def _inflation_forecasts(code: str, seed: int) -> dict[str, pd.Series]:
    """Forecasts from which the study's own formula recovers the true expected short rates, plus noise."""
    dates = _MONTH_ENDS[_MONTH_ENDS.month.isin((4, 10)) & ((CURRENCIES[code].first_day or DAYS[0]) <= _MONTH_ENDS)]
    expected = simulated_economy(code, seed).expected(np.array([5, 10]), convexity=False).loc[dates]
    premium, forecasts = (simulated_curves(code, seed)["LCSYNT"] - dollar_curve(seed)).loc[dates], {}
    for horizon, rate in {5: expected[5], 10: 2 * expected[10] - expected[5]}.items():
        noise = SURVEY_NOISE * rng_for(seed, f"{code} {horizon}").standard_normal(len(dates))
        nominal = rate + noise - us_real_rates(_spf(seed)).loc[dates.to_period("M"), str(horizon)].to_numpy()
        rest = nominal - premium[horizon]
        forecasts[f"{code}_CPI_{horizon:02}Y"] = (
            nominal.mean() + (1 + rest.cov(premium[horizon]) / rest.var()) * (rest - rest.mean())
        ).round(3)
    return forecasts


def _macro_books(codes: Sequence[str], seed: int) -> list[Book]:
    series = {("USD", "VIX"): np.exp(_series(seed, "VIX", DAYS, 0.98, 3, 0.3)).round(2)}
    for code in codes:
        series[code, "CCY"] = exchange_rate(code, seed)
        for kind, mean in {"INF": float(np.mean(CURRENCIES[code].band or 3)), "UNE": 7.0, "GDP": 3.0}.items():
            series[code, kind] = _series(seed, f"{code} {kind}", _MONTHS, 0.93, mean, 0.9).reindex(DAYS, method="ffill")
    tickers: list[Any] = [
        ["currency", "type", "ticker", "description"],
        *([*key, f"{''.join(key)} Index", "SIMULATED"] for key in series),
    ]
    return [
        {"Tickers": tickers},
        {"All": frame_rows(pd.DataFrame({f"{''.join(key)} Index": values for key, values in series.items()}), "Dates")},
    ]


def _books(codes: Sequence[str], seed: int) -> dict[str, list[Book]]:
    dollar, spf, surprises = dollar_curve(seed), _spf(seed), simulated_surprises(seed).drop(columns="guidance")
    consensus = pd.DataFrame(
        {
            name: values
            for code in codes
            if not CURRENCIES[code].trend
            for name, values in _inflation_forecasts(code, seed).items()
        }
    )
    rates = pd.DataFrame(
        {f"M:{CURRENCIES[code].country}": simulated_curves(code, seed)["LCNOM"][0.25].round(1) for code in codes}
    ).loc[_MONTH_ENDS]
    world = np.exp(_series(seed, "GEPU_ppp", _MONTHS, 0.8, 4.8, 0.3)).round(2)
    production = (100 * np.exp(_series(seed, "growth", _MONTHS, 0.5, 0.002, 0.006).cumsum())).round(3)
    title: list[Any] = [["SIMULATED"], []]
    return {
        "zero_curve": [
            {
                "Yields": title
                + frame_rows(dollar.iloc[:, 2:].rename(columns=lambda tenor: f"SVENY{tenor:02.0f}"), "Date")
            }
        ],
        "bills": [
            {
                "Sheet1": frame_rows(
                    dollar.iloc[:, :2].set_axis(["RIFLGFCM03_N.B", "RIFLGFCM06_N.B"], axis=1), "Time Period"
                )
            }
        ],
        "surprises": [{"Wide": frame_rows(surprises.set_axis(surprises.index.strftime("%m/%d/%Y")), "Date")}],
        "consensus": [{"ALL": frame_rows(consensus.set_axis(consensus.index.strftime("%Y-%m")), "DATE")}],
        "spf": [
            {
                "Mean_Level": frame_rows(
                    pd.DataFrame({"QUARTER": spf.index.quarter, name: spf[name]}).set_axis(spf.index.year),
                    "YEAR",
                    "#N/A",
                )
            }
            for name in spf
        ],
        "macro": _macro_books(codes, seed),
        "policy_rates": [{"Monthly Series": title + frame_rows(rates, "Period")}],
        "epu_global": [
            {
                "Sheet1": frame_rows(
                    pd.DataFrame({"Month": _MONTHS.month, "GEPU_ppp": world}).set_axis(_MONTHS.year), "Year"
                )
                + title
            }
        ],
        "production": [{"world_IP": frame_rows(production.to_frame("industrial production"), "")}],
    }


def write_inputs(files: Mapping[str, list[Path]], codes: Sequence[str], seed: int) -> None:
    """Write those inputs that are in `files`."""
    if "quotes" in files:
        write_quotes(files["quotes"], codes, seed)
    for name, books in _books(emerging(codes), seed).items():
        for path, book in zip(files.get(name, []), books, strict=False):
            write_workbook(path, book)
    us, tenors = simulated_economy("USD", seed), np.array([1, 2, 5, 10])
    for name, prefix, values in (
        ("kim_wright_yields", "THREEFY", us.fitted(tenors)),
        ("kim_wright_premia", "THREEFYTP", us.fitted(tenors) - us.expected(tenors)),
    ):
        for path, tenor in zip(files.get(name, []), tenors, strict=False):
            write_text(
                path,
                "SIMULATED\n"
                + values[tenor].round(4).rename(f"{prefix}{tenor}").rename_axis("observation_date").to_csv(),
            )
    index = np.exp(_series(seed, "EPU", DAYS, 0.6, 4.5, 0.5)).round(2)
    for path in files.get("epu_us", []):
        table = pd.DataFrame({"day": DAYS.day, "month": DAYS.month, "year": DAYS.year, "daily_policy_index": index})
        write_text(path, "SIMULATED\n" + table.to_csv(index=False))
