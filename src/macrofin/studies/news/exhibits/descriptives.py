"""Tables 1, A.3 and A.4: counts and correlations."""

import numpy as np
import pandas as pd

from macrofin.exhibits.table import Table, number
from macrofin.readers.bar_months import month_ranges
from macrofin.studies.news.data.predictors import UNLAGGED
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.specifications import (
    DAILY_CORRELATIONS,
    MONTHLY_CORRELATIONS,
    QUARTERLY_CORRELATIONS,
)
from macrofin.studies.news.exhibits.results import Results


def daily_series(daily: pd.DataFrame, context: Context) -> pd.DataFrame:
    series = {}
    for name in context.available(DAILY_CORRELATIONS):
        column = name + UNLAGGED if name + UNLAGGED in daily else name
        series[name] = daily[column]
    return pd.DataFrame(series)


def slow_series(daily: pd.DataFrame, context: Context) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Monthly means, and quarterly means of those. Variances are averaged first and their roots taken afterwards."""
    roots = ["sigma", "sqrt_tau", "sqrt_h"]
    levels = daily[context.available(MONTHLY_CORRELATIONS + QUARTERLY_CORRELATIONS)].copy()
    levels[roots] **= 2
    monthly = levels.resample("MS").mean()
    quarterly = monthly.resample("QS").mean()
    monthly[roots] = np.sqrt(monthly[roots])
    quarterly[roots] = np.sqrt(quarterly[roots])
    return monthly.drop(columns=list(QUARTERLY_CORRELATIONS), errors="ignore"), quarterly


def release_counts(results: Results) -> Table:
    table = Table(["Code", "New York time", "Group", "Sign", "Releases", "With a return", "S.d. of surprise"])
    for code, entry in results.context.releases.items():
        clipped = results.surprises.loc[results.surprises["release"] == code, "clipped"]
        sign = "+" if entry.sign > 0 else "−"
        released = number(len(clipped), 0)
        with_return = number(len(results.release_rows(code)), 0)
        cells = [code, entry.time, entry.group, sign, released, with_return, clipped.std()]
        table.add(results.context.release_labels[code], cells)
    dates = results.data["date"]
    tail = results.context.settings.winsorise_percent
    table.notes = [
        f"The surprise is the sign times the actual value less the median forecast, winsorised by {tail:g}% on each side,",
        "in the release's own units.",
        f"{len(dates):,} release times have a return, from {dates.min():%Y-%m-%d} to {dates.max():%Y-%m-%d}.",
    ]
    empty_months = results.months_without_returns()
    if len(empty_months):
        table.notes.append(f"No release has a return in {month_ranges(empty_months)}.")
    return table


def _triangle(correlations: pd.DataFrame, results: Results, wanted: tuple[str, ...], *notes: str) -> Table:
    table = Table([f"({k})" for k in range(1, len(correlations))], notes=list(notes))
    for k, (name, row) in enumerate(correlations.iterrows()):
        below_diagonal = row.iloc[:-1].where(np.arange(len(row) - 1) < k)
        table.add(f"({k + 1}) {results.labels[name]}", below_diagonal, 2)
    absent = [results.labels[name] for name in wanted if name not in correlations]
    if absent:
        table.notes.append(f"Left out for lack of data: {', '.join(absent)}.")
    return table


def daily_correlations(results: Results) -> Table:
    note = "Pairwise correlations over calendar days. The VIX, spreads, MOVE and TYVIX are those of the same day, not lagged."
    return _triangle(daily_series(results.daily, results.context).corr(), results, DAILY_CORRELATIONS, note)


def slow_correlations(results: Results) -> Table:
    monthly, quarterly = slow_series(results.daily, results.context)
    correlations = quarterly.corr()
    correlations.update(monthly.corr())
    note = (
        f"Correlations of {len(monthly)} monthly means of the daily predictors. "
        f"Pairs with the output gap or the expected rate change use {len(quarterly)} quarterly means."
    )
    return _triangle(correlations, results, MONTHLY_CORRELATIONS + QUARTERLY_CORRELATIONS, note)
