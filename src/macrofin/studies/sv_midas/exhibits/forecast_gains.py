"""Each explanation's forecast scores, and how near they come to the paper's Tables 7 and 8."""

import math
from itertools import product

import numpy as np
import pandas as pd

from macrofin.exhibits.table import Cell, Table, number
from macrofin.models.regression.forecast_evaluation import diebold_mariano, squared_error
from macrofin.models.regression.least_squares import rule_of_thumb_lags
from macrofin.studies.sv_midas.claims import ALL_DRIVERS, PAPER_YEARS
from macrofin.studies.sv_midas.exhibits.explanations import (
    EXPLANATIONS,
    NEED_PAPER_LAGS,
    START,
    Contest,
    Forecaster,
    Pair,
)
from macrofin.studies.sv_midas.exhibits.paper import Paper
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import ASV, SV, Market

TOLERANCE = 0.1  # of rRMSE


def score(contest: Contest, lags: int | None) -> tuple[float, float]:
    """The ratio of the losses, and the Diebold-Mariano statistic."""
    midas = squared_error(contest.midas.to_numpy(), contest.target.to_numpy())
    benchmark = squared_error(contest.benchmark.to_numpy(), contest.target.to_numpy())
    if lags is None:
        lags = rule_of_thumb_lags(len(midas))
    statistic, _ = diebold_mariano(benchmark, midas, lags)
    return float((midas.mean() / benchmark.mean()) ** contest.power), statistic


def explanation_scores(results: Results, paper: Paper, market: Market) -> pd.DataFrame:
    """A row for each model and explanation."""
    benchmarks = {False: Forecaster(results, market, SV), True: Forecaster(results, market, ASV)}
    drivers = [driver for driver in ALL_DRIVERS if driver in market.drivers]
    rows = []
    for leverage, driver in product(benchmarks, drivers):
        model = market.midas(leverage, driver)
        pair = Pair(results, paper, market, model, benchmarks[leverage])
        for name, explanation in EXPLANATIONS.items():
            ratio = math.nan
            statistic = math.nan
            if model.years == PAPER_YEARS or explanation not in NEED_PAPER_LAGS:
                ratio, statistic = score(explanation(pair), results.settings.forecast.test_lags)
            rows.append(
                {
                    "market": market.label,
                    "leverage": leverage,
                    "driver": driver,
                    "explanation": name,
                    "ratio": ratio,
                    "statistic": statistic,
                    "published_ratio": paper.forecast_ratio(market.name, model),
                    "published_statistic": paper.diebold_mariano(market.name, model),
                }
            )
    return pd.DataFrame(rows)


def _same_signs(rows: pd.DataFrame) -> pd.Series:
    return np.sign(rows["statistic"]) == np.sign(rows["published_statistic"])


def reproduces(rows: pd.DataFrame) -> str:
    """For one explanation, market and family: "yes", "in size" or "no", as the table's note defines them."""
    gaps = rows["ratio"] - rows["published_ratio"]
    if (gaps.abs() <= TOLERANCE).all() and _same_signs(rows).all():
        return "yes"
    if gaps[rows["published_ratio"] < 1].mean() <= TOLERANCE:
        return "in size"
    return "no"


def _nearness(rows: pd.DataFrame) -> list[Cell]:
    gap = (rows["ratio"] - rows["published_ratio"]).abs().mean()
    return [number(gap, 2), number(_same_signs(rows).sum(), 0)]


def _add_market(table: Table, scores: pd.DataFrame, drivers: list[str]) -> None:
    blanks = [None] * (len(table.columns) - len(drivers))
    published = scores[~scores["leverage"]].groupby("driver")["published_ratio"].first()
    table.add("The paper", [*published.reindex(drivers), *blanks], 2, "SV-MIDAS rRMSE")
    table.rule()
    for name, rows in scores.dropna().groupby("explanation", sort=False):
        plain = rows[~rows["leverage"]].set_index("driver")
        asymmetric = rows[rows["leverage"]].set_index("driver")
        cells = [*plain["ratio"].reindex(drivers), *_nearness(plain), reproduces(plain), *_nearness(asymmetric)]
        table.add(name, cells, 2, "SV-MIDAS rRMSE")
        details = {
            "SV-MIDAS DM": plain["statistic"],
            "ASV-MIDAS rRMSE": asymmetric["ratio"],
            "ASV-MIDAS DM": asymmetric["statistic"],
        }
        for statistic, values in details.items():
            table.add(name, [*values.reindex(drivers), *blanks], 2, statistic, shown=False)


def gains_table(scores: pd.DataFrame) -> Table:
    drivers = [driver for driver in ALL_DRIVERS if driver in set(scores["driver"])]
    groups = [("rRMSE of SV-MIDAS", len(drivers)), ("Against the paper", 3), ("ASV-MIDAS", 2)]
    table = Table([*drivers, "Gap", "Signs", "Reproduces", "Gap", "Signs"], "Comparison", groups)
    for market, rows in scores.groupby("market", sort=False):
        table.panel(market)
        _add_market(table, rows, drivers)
    table.notes = [
        "Each row changes the comparison of Table 7 as it says. Gap is the mean absolute distance from the published "
        "rRMSE, and Signs counts the drivers whose Diebold-Mariano statistic has the published sign.",
        f"Reproduces is 'yes' if every rRMSE is within {TOLERANCE} of the paper's and every sign agrees, and 'in size' "
        f"if the drivers with a published gain have a mean rRMSE at most {TOLERANCE} above the paper's.",
        f"The start is θ = {START['theta']:g}, ω = {START['omega']:g} and the benchmark's m. ASV-MIDAS is compared with "
        "ASV; the CSV has all its scores.",
        "A row that comes near shows that such a comparison can give such numbers on these data, not that the paper "
        "made it.",
    ]
    if scores["ratio"].isna().any():
        table.notes.append("The rows with published parameters are left out, since those are for two years of lags.")
    return table
