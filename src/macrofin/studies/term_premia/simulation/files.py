"""The remaining simulated inputs, each in its publisher's layout."""

from collections.abc import Mapping, Sequence
from pathlib import Path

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
    means = {"TBILLD": 3.2, "BILL10": 3.3, "CPI5YR": 2.2, "CPI10": 2.3}
    spf = pd.concat([_series(seed, name, quarters, 0.9, mean, 0.15) for name, mean in means.items()], axis=1)
    return spf.assign(BILL10=spf["BILL10"].where(quarters.quarter == 1))


def _inflation_forecasts(code: str, seed: int) -> dict[str, pd.Series]:
    """Forecasts from which the study's own formula recovers the true expected short rates, plus noise."""
    first_day = CURRENCIES[code].first_day or DAYS[0]
    dates = _MONTH_ENDS[_MONTH_ENDS.month.isin((4, 10)) & (first_day <= _MONTH_ENDS)]
    expected = simulated_economy(code, seed).expected(np.array([5, 10]), convexity=False).loc[dates]
    premium = (simulated_curves(code, seed)["LCSYNT"] - dollar_curve(seed)).loc[dates]
    forecasts = {}
    # The expected short rate over years 1 to 5, and over years 6 to 10.
    rates = {5: expected[5], 10: 2 * expected[10] - expected[5]}
    for horizon, rate in rates.items():
        noise = SURVEY_NOISE * rng_for(seed, f"{code} {horizon}").standard_normal(len(dates))
        real = us_real_rates(_spf(seed)).loc[dates.to_period("M"), str(horizon)].to_numpy()
        nominal = rate + noise - real
        rest = nominal - premium[horizon]
        slope = 1 + rest.cov(premium[horizon]) / rest.var()
        forecasts[f"{code}_CPI_{horizon:02}Y"] = (nominal.mean() + slope * (rest - rest.mean())).round(3)
    return forecasts


def _macro_books(codes: Sequence[str], seed: int) -> list[Book]:
    series = {("USD", "VIX"): np.exp(_series(seed, "VIX", DAYS, 0.98, 3, 0.3)).round(2)}
    for code in codes:
        series[code, "CCY"] = exchange_rate(code, seed)
        means = {"INF": float(np.mean(CURRENCIES[code].band or 3)), "UNE": 7.0, "GDP": 3.0}
        for kind, mean in means.items():
            series[code, kind] = _series(seed, f"{code} {kind}", _MONTHS, 0.93, mean, 0.9).reindex(DAYS, method="ffill")
    tickers = [["currency", "type", "ticker", "description"]]
    columns = {}
    for (code, kind), values in series.items():
        ticker = f"{code}{kind} Index"
        tickers.append([code, kind, ticker, "SIMULATED"])
        columns[ticker] = values
    return [{"Tickers": tickers}, {"All": frame_rows(pd.DataFrame(columns), "Dates")}]


def _spf_books(seed: int) -> list[Book]:
    spf = _spf(seed)
    books: list[Book] = []
    for name in spf:
        table = pd.DataFrame({"QUARTER": spf.index.quarter, name: spf[name]}).set_axis(spf.index.year)
        books.append({"Mean_Level": frame_rows(table, "YEAR", "#N/A")})
    return books


def _consensus(codes: Sequence[str], seed: int) -> pd.DataFrame:
    forecasts: dict[str, pd.Series] = {}
    for code in codes:
        if not CURRENCIES[code].trend:
            forecasts |= _inflation_forecasts(code, seed)
    table = pd.DataFrame(forecasts)
    return table.set_axis(table.index.strftime("%Y-%m"))


def _policy_rates(codes: Sequence[str], seed: int) -> pd.DataFrame:
    rates = {}
    for code in codes:
        three_months = simulated_curves(code, seed)["LCNOM"][0.25]
        rates[f"M:{CURRENCIES[code].country}"] = three_months.round(1)
    return pd.DataFrame(rates).loc[_MONTH_ENDS]


def _books(codes: Sequence[str], seed: int) -> dict[str, list[Book]]:
    dollar = dollar_curve(seed)
    bills = dollar[[0.25, 0.5]].set_axis(["RIFLGFCM03_N.B", "RIFLGFCM06_N.B"], axis=1)
    zeros = dollar.drop(columns=[0.25, 0.5]).rename(columns=lambda tenor: f"SVENY{tenor:02.0f}")
    surprises = simulated_surprises(seed).drop(columns="guidance")
    surprises.index = surprises.index.strftime("%m/%d/%Y")
    uncertainty = np.exp(_series(seed, "GEPU_ppp", _MONTHS, 0.8, 4.8, 0.3)).round(2)
    world = pd.DataFrame({"Month": _MONTHS.month, "GEPU_ppp": uncertainty}).set_axis(_MONTHS.year)
    production = (100 * np.exp(_series(seed, "growth", _MONTHS, 0.5, 0.002, 0.006).cumsum())).round(3)
    title = [["SIMULATED"], []]
    return {
        "zero_curve": [{"Yields": title + frame_rows(zeros, "Date")}],
        "bills": [{"Sheet1": frame_rows(bills, "Time Period")}],
        "surprises": [{"Wide": frame_rows(surprises, "Date")}],
        "consensus": [{"ALL": frame_rows(_consensus(codes, seed), "DATE")}],
        "spf": _spf_books(seed),
        "macro": _macro_books(codes, seed),
        "policy_rates": [{"Monthly Series": title + frame_rows(_policy_rates(codes, seed), "Period")}],
        "epu_global": [{"Sheet1": frame_rows(world, "Year") + title}],
        "production": [{"world_IP": frame_rows(production.to_frame("industrial production"), "")}],
    }


def write_inputs(files: Mapping[str, list[Path]], codes: Sequence[str], seed: int) -> None:
    """Write those inputs that are in `files`."""
    if "quotes" in files:
        write_quotes(files["quotes"], codes, seed)
    for name, books in _books(emerging(codes), seed).items():
        for path, book in zip(files.get(name, []), books, strict=False):
            write_workbook(path, book)
    us = simulated_economy("USD", seed)
    tenors = np.array([1, 2, 5, 10])
    for name, prefix, values in (
        ("kim_wright_yields", "THREEFY", us.fitted(tenors)),
        ("kim_wright_premia", "THREEFYTP", us.fitted(tenors) - us.expected(tenors)),
    ):
        for path, tenor in zip(files.get(name, []), tenors, strict=False):
            series = values[tenor].round(4).rename(f"{prefix}{tenor}").rename_axis("observation_date")
            write_text(path, "SIMULATED\n" + series.to_csv())
    index = np.exp(_series(seed, "EPU", DAYS, 0.6, 4.5, 0.5)).round(2)
    for path in files.get("epu_us", []):
        table = pd.DataFrame({"day": DAYS.day, "month": DAYS.month, "year": DAYS.year, "daily_policy_index": index})
        write_text(path, "SIMULATED\n" + table.to_csv(index=False))
