"""Which firms enter the panel, and why the others do not. No price is ever changed."""

import logging
from collections.abc import Iterator

import numpy as np
import pandas as pd

from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.settings import Screen

log = logging.getLogger(__name__)

FINDINGS = {
    "not_described": "Not in the table of firms",
    "no_prices": "In the table of firms, without prices",
    "no_weight": "No positive weight",
    "incomplete": "A month with fewer than two prices",
    "non_positive": "A zero or negative price",
    "listed": "Marked suspect in the table of firms",
    "jump": "A daily log return beyond the limit",
    "flat_month": "A month without a price change",
    "gap": "Days without a price",
}
_UNUSABLE = {"not_described", "no_prices", "no_weight", "incomplete", "non_positive"}


def trading_days(prices: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """The sample and the month before it, without days on which nothing traded; Datastream repeats prices on those."""
    prices = prices[(months[0] - 1).start_time : months[-1].end_time].dropna(how="all")
    unchanged = (prices == prices.shift()) | prices.isna()
    shut = unchanged.all(axis=1) & (prices.count(axis=1) >= 4)
    log.info("%d days on which no price changed are taken as holidays", shut.sum())
    return prices[~shut]


def _price_findings(
    series: pd.Series, months: pd.PeriodIndex, limit: float
) -> Iterator[tuple[str, pd.Timestamp, float]]:
    known = series.dropna()
    month_of = known.index.to_period("M")
    counts = known.groupby(month_of).size().reindex(months.insert(0, months[0] - 1), fill_value=0)
    counts.iloc[0] *= 2  # the month before needs only its last price
    if (counts < 2).any():
        yield "incomplete", (counts < 2).idxmax().start_time, (counts < 2).sum()
    elif (known <= 0).any():
        yield "non_positive", (known <= 0).idxmax(), (known <= 0).sum()
    else:
        moves = np.log(known).diff()[months[0].start_time :]
        for date, move in moves[moves.abs() > limit].items():
            yield "jump", date, move
        flat = known.groupby(month_of).nunique()[months] == 1
        for month in months[flat]:
            yield "flat_month", month.start_time, 0.0
        missing = series[months[0].start_time :].isna()
        if missing.any():
            yield "gap", missing.idxmax(), missing.sum()


@accepts_mappings
def screen(prices: pd.DataFrame, firms: pd.DataFrame, months: pd.PeriodIndex, settings: Screen) -> pd.DataFrame:
    """A row for each finding: ticker, finding, date, value (a count or a log return), detail and whether it drops the firm."""
    rows = [{"ticker": ticker, "finding": "not_described"} for ticker in prices.columns.difference(firms.index)]
    for ticker, firm in firms.iterrows():
        if ticker not in prices:
            rows.append({"ticker": ticker, "finding": "no_prices"})
            continue
        if not firm["weight"] > 0:  # true of a missing weight too
            rows.append({"ticker": ticker, "finding": "no_weight"})
        if firm["suspect"].lower() not in ("", "0", "no", "false"):
            rows.append({"ticker": ticker, "finding": "listed", "date": pd.NaT, "detail": firm["suspect"]})
        for finding, date, value in _price_findings(prices[ticker], months, settings.jump):
            rows.append({"ticker": ticker, "finding": finding, "date": date, "value": value})
    findings = pd.DataFrame(rows, columns=["ticker", "finding", "date", "value", "detail"])
    return findings.assign(drops_firm=findings["finding"].isin(_UNUSABLE | set(settings.drop)))
