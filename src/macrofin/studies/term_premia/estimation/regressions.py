"""Monthly regressions of the parts of yields on their drivers, and quarterly ones of premia on inflation volatility."""

from collections.abc import Iterator, Mapping
from typing import Any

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
PUBLISHED_COLUMNS = dict(zip(OUTCOMES, ("Nominal", "E. Short Rate", "Term Premium", "Credit Risk"), strict=True))


def _month_end_parts(frames: Frames, curves: Curves, tenor: float) -> pd.DataFrame:
    """Emerging markets, in basis points, by (currency, month)."""
    parts = curves.monthly(frames["daily"]).xs(tenor, level="tenor").reset_index()
    parts = parts[parts["currency"].isin(emerging(curves.codes))]
    return 100 * parts.assign(month=parts["date"].dt.to_period("M")).set_index(["currency", "month"])[list(OUTCOMES)]


def _local(frames: Frames, curves: Curves, name: str) -> pd.Series:
    macro = frames["macro"]
    found = {code: curves.at_month_ends(macro.loc[code, name]) for code in emerging(macro.index.unique("currency"))}
    return pd.concat(found, names=["currency"])


def driver_data(frames: Frames, curves: Curves, tenor: float) -> pd.DataFrame:
    parts, world = _month_end_parts(frames, curves, tenor), frames["world"].apply(curves.at_month_ends)
    dollar = 100 * frames["kim_wright"].xs(tenor, level="tenor").apply(curves.at_month_ends)
    rates = {
        code: curves.at_month_ends(frames["policy_rates"][CURRENCIES[code].country])
        for code in emerging(curves.codes)
        if CURRENCIES[code].country in frames["policy_rates"]
    }
    months, fx = parts.index.get_level_values("month"), _local(frames, curves, "CCY").reindex(parts.index)
    shared = {"U.S. Term Premium": dollar["term_premium"], "U.S. E. Short Rate": dollar["expected_short_rate"]}
    local = {
        "Local Policy Rate": 100 * pd.concat(rates, names=["currency"]),
        "Inflation": _local(frames, curves, "INF"),
        "Unemployment": _local(frames, curves, "UNE"),
        "LC per USD (Std.)": (fx - fx.groupby("currency").transform("mean")) / fx.groupby("currency").transform("std"),
    }
    logs = {
        f"Log({label})": np.log(world[name])
        for name, label in (("vix", "VIX"), ("epu_us", "EPU U.S."), ("epu_global", "EPU Global"))
    }
    columns = {
        name: values.reindex(months).to_numpy()
        for name, values in (shared | logs | {"Global Ind. Prod.": world["activity"]}).items()
    }
    data = parts.assign(**columns, **{name: values.reindex(parts.index) for name, values in local.items()})
    return data[[*OUTCOMES, *shared, *local, *logs, "Global Ind. Prod."]].dropna(subset="credit_risk")


def _rows(
    exhibit: str, column: str, data: pd.DataFrame, outcome: str, regressors: list[str]
) -> Iterator[tuple[Any, ...]]:
    try:
        fit = fixed_effects(data, outcome, regressors)
    except DataError as error:
        raise type(error)(f"{exhibit}, column {column}: {error}") from None
    yield from (
        (exhibit, column, name, statistic, row[statistic])
        for name, row in fit.coefficients.iterrows()
        for statistic in ("coef", "se", "p")
    )
    yield from ((exhibit, column, "model", statistic, value) for statistic, value in fit.facts.items())


def _driver_rows(frames: Frames, curves: Curves) -> Iterator[tuple[Any, ...]]:
    for exhibit, (tenor, end) in DRIVER_TABLES.items():
        data = driver_data(frames, curves, tenor)
        data = data[data.index.get_level_values("month") < end] if end else data
        for outcome, column in PUBLISHED_COLUMNS.items():
            yield from _rows(exhibit, column, data, outcome, list(data.columns.drop(list(OUTCOMES))))


def _inflation_rows(frames: Frames, curves: Curves, settings: TermPremiaSettings) -> Iterator[tuple[Any, ...]]:
    sampler = settings.inflation_volatility
    inflation, volatility = _local(frames, curves, "INF"), {}
    for code, own in inflation[inflation.index.get_level_values("month").month % 3 == 0].groupby("currency"):
        seed = [settings.seed, list(CURRENCIES).index(code)]
        try:
            volatility[code] = trend_volatility(
                own.droplevel("currency"), seed=seed, draws=sampler.draws, burn=sampler.burn, step=sampler.step
            )["permanent"]
        except DataError as error:
            raise type(error)(f"{code}: {error}") from None
    regressors = {"UCSV-Perm": pd.concat(volatility, names=["currency"])}
    regressors |= {"GDP Growth": _local(frames, curves, "GDP")} if "GDP" in frames["macro"] else {}
    for tenor in list(REPORTED)[1:]:
        data = _month_end_parts(frames, curves, tenor).join(pd.DataFrame(regressors))
        for count in range(1, len(regressors) + 1):
            yield from _rows(
                "Table B.1", f"{REPORTED[tenor]} ({count})", data, "term_premium", list(regressors)[:count]
            )


@accepts_mappings
def run_regressions(frames: Frames, settings: TermPremiaSettings, drivers: bool) -> pd.DataFrame:
    curves = Curves(frames["curves"])
    rows = [*_inflation_rows(frames, curves, settings), *(_driver_rows(frames, curves) if drivers else ())]
    return pd.DataFrame(rows, columns=["exhibit", "column", "row", "statistic", "value"])
