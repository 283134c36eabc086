"""Monthly regressions of the parts of yields on their drivers, and quarterly ones of premia on inflation volatility."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from macrofin.errors import DataError
from macrofin.models.regression.panel_regression import fixed_effects
from macrofin.models.sv.unobserved_components import trend_volatility
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging
from macrofin.studies.term_premia.data.panels import REPORTED, Curves
from macrofin.studies.term_premia.estimation.decomposition import OUTCOMES
from macrofin.studies.term_premia.settings import TermPremiaSettings

Frames = Mapping[str, pd.DataFrame]
FULL_SAMPLE = "Table 4 (full sample, October 2021)"
# published name -> (tenor, first month left out). The printed Table 4 is the author's table for the early months.
DRIVER_TABLES = {
    "Table 4": (10.0, "2008-09"),
    FULL_SAMPLE: (10.0, None),
    "Table 5": (2.0, None),
    "Table D.1": (5.0, None),
    "Table D.2": (1.0, None),
}
PUBLISHED_COLUMNS = {
    "nominal": "Nominal",
    "expected_short_rate": "E. Short Rate",
    "term_premium": "Term Premium",
    "credit_risk": "Credit Risk",
}
_INFLATION_TENORS = (0.5, 1.0, 2.0, 5.0, 10.0)


_Row = tuple[str, str, str, str, float]  # exhibit, column, row, statistic, value


def _month_end_parts(frames: Frames, curves: Curves, tenor: float) -> pd.DataFrame:
    """Emerging markets, in basis points, by (currency, month)."""
    parts = curves.monthly(frames["daily"]).xs(tenor, level="tenor").reset_index()
    parts = parts[parts["currency"].isin(emerging(curves.codes))]
    return 100 * parts.assign(month=parts["date"].dt.to_period("M")).set_index(["currency", "month"])[list(OUTCOMES)]


def _local(frames: Frames, curves: Curves, name: str) -> pd.Series:
    macro = frames["macro"]
    found = {code: curves.at_month_ends(macro.loc[code, name]) for code in emerging(macro.index.unique("currency"))}
    return pd.concat(found, names=["currency"])


def _policy_rates(frames: Frames, curves: Curves) -> pd.Series:
    rates = {}
    for code in emerging(curves.codes):
        country = CURRENCIES[code].country
        if country in frames["policy_rates"]:
            rates[code] = curves.at_month_ends(frames["policy_rates"][country])
    return pd.concat(rates, names=["currency"])


def driver_data(frames: Frames, curves: Curves, tenor: float) -> pd.DataFrame:
    data = _month_end_parts(frames, curves, tenor)
    world = frames["world"].apply(curves.at_month_ends)
    dollar = 100 * frames["kim_wright"].xs(tenor, level="tenor").apply(curves.at_month_ends)
    fx = _local(frames, curves, "CCY").reindex(data.index)
    fx_by_country = fx.groupby("currency")

    def in_every_country(by_month: pd.Series) -> np.ndarray:
        return by_month.reindex(data.index.get_level_values("month")).to_numpy()

    data["U.S. Term Premium"] = in_every_country(dollar["term_premium"])
    data["U.S. E. Short Rate"] = in_every_country(dollar["expected_short_rate"])
    data["Local Policy Rate"] = 100 * _policy_rates(frames, curves).reindex(data.index)
    data["Inflation"] = _local(frames, curves, "INF").reindex(data.index)
    data["Unemployment"] = _local(frames, curves, "UNE").reindex(data.index)
    data["LC per USD (Std.)"] = (fx - fx_by_country.transform("mean")) / fx_by_country.transform("std")
    data["Log(VIX)"] = in_every_country(np.log(world["vix"]))
    data["Log(EPU U.S.)"] = in_every_country(np.log(world["epu_us"]))
    data["Log(EPU Global)"] = in_every_country(np.log(world["epu_global"]))
    data["Global Ind. Prod."] = in_every_country(world["activity"])
    return data.dropna(subset="credit_risk")


def _rows(exhibit: str, column: str, data: pd.DataFrame, outcome: str, regressors: list[str]) -> Iterator[_Row]:
    try:
        fit = fixed_effects(data, outcome, regressors)
    except DataError as error:
        raise type(error)(f"{exhibit}, column {column}: {error}") from None
    for name, row in fit.coefficients.iterrows():
        for statistic in ("coef", "se", "p"):
            yield exhibit, column, name, statistic, row[statistic]
    for statistic, value in fit.facts.items():
        yield exhibit, column, "model", statistic, value


def _driver_rows(frames: Frames, curves: Curves) -> Iterator[_Row]:
    for exhibit, (tenor, end) in DRIVER_TABLES.items():
        data = driver_data(frames, curves, tenor)
        if end:
            data = data[data.index.get_level_values("month") < end]
        regressors = [name for name in data if name not in OUTCOMES]
        for outcome, column in PUBLISHED_COLUMNS.items():
            yield from _rows(exhibit, column, data, outcome, regressors)


def _inflation_rows(frames: Frames, curves: Curves, settings: TermPremiaSettings) -> Iterator[_Row]:
    sampler = settings.inflation_volatility
    inflation = _local(frames, curves, "INF")
    at_quarter_ends = inflation[inflation.index.get_level_values("month").month % 3 == 0]
    volatility = {}
    for code, own in at_quarter_ends.groupby("currency"):
        seed = [settings.seed, list(CURRENCIES).index(code)]
        series = own.droplevel("currency")
        try:
            found = trend_volatility(series, seed=seed, draws=sampler.draws, burn=sampler.burn, step=sampler.step)
        except DataError as error:
            raise type(error)(f"{code}: {error}") from None
        volatility[code] = found["permanent"]
    regressors = {"UCSV-Perm": pd.concat(volatility, names=["currency"])}
    if "GDP" in frames["macro"]:
        regressors["GDP Growth"] = _local(frames, curves, "GDP")
    for tenor in _INFLATION_TENORS:
        data = _month_end_parts(frames, curves, tenor).join(pd.DataFrame(regressors))
        for count in range(1, len(regressors) + 1):
            column = f"{REPORTED[tenor]} ({count})"
            yield from _rows("Table B.1", column, data, "term_premium", list(regressors)[:count])


@accepts_mappings
def run_regressions(frames: Frames, settings: TermPremiaSettings, drivers: bool) -> pd.DataFrame:
    curves = Curves(frames["curves"])
    rows = list(_inflation_rows(frames, curves, settings))
    if drivers:
        rows += _driver_rows(frames, curves)
    return pd.DataFrame(rows, columns=["exhibit", "column", "row", "statistic", "value"])
