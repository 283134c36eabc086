"""Every published number beside ours, with a verdict."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import pandas as pd

from macrofin.exhibits.values import KEYS
from macrofin.provenance import SCORED, weakest

MATCHES = "matches"
CONSISTENT = "consistent"
DIFFERS = "differs"
NOT_COMPARABLE = "not comparable"
VERDICTS = (MATCHES, CONSISTENT, DIFFERS, NOT_COMPARABLE)
NOT_RUN = "not run"
COLUMNS = [*KEYS, "published", "value", "data", "verdict", "note"]

# Statistics that are point estimates, to which a published interval or standard error applies.
ESTIMATES = {"coef", "multiplier", "posterior_mean", "mean_group", "response", "cumulative_response", "estimate"}
_INTERVALS = (("ci95_low", "ci95_high"), ("lower90", "upper90"), ("q05", "q95"))
_CELL_KEYS = ["exhibit", "row", "column"]


class _Judgement(NamedTuple):
    data: str
    verdict: str
    note: str


def printed_tolerance(printed: str) -> float:
    """Half a unit of the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _interval(published: float, siblings: Mapping[str, float]) -> tuple[float, float] | None:
    for low, high in _INTERVALS:
        if low in siblings and high in siblings:
            return min(siblings[low], siblings[high]), max(siblings[low], siblings[high])
    ratio = siblings.get("t_ratio") or siblings.get("t_statistic")
    if siblings.get("se"):
        error = siblings["se"]
    elif ratio:
        error = abs(published / ratio)
    else:
        return None
    return published - 2 * error, published + 2 * error


def verdict(statistic: str, printed: str, value: float, tolerance: float, siblings: Mapping[str, float]) -> str:
    """`siblings` are the other published statistics of the same cell."""
    published = float(printed)
    allowed = max(printed_tolerance(printed), 0.0 if math.isnan(tolerance) else tolerance)
    if abs(value - published) <= allowed * (1 + 1e-9):
        return MATCHES
    if "upper_bound" in statistic and value <= published:
        return MATCHES
    interval = _interval(published, siblings) if statistic in ESTIMATES else None
    if interval is None:
        return DIFFERS
    low, high = interval
    return CONSISTENT if low <= value <= high else DIFFERS


def _judge(row: Any, origins: Mapping[str, str], siblings: Mapping[str, float], absent: str) -> _Judgement:
    if pd.isna(row.inputs):
        return _Judgement(NOT_RUN, NOT_COMPARABLE, absent)
    origin = weakest(origins[name] for name in row.inputs.split())
    if origin not in SCORED:
        return _Judgement(origin, NOT_COMPARABLE, f"Results on {origin.removesuffix(' data')} data are not scored.")
    if not row.comparable or math.isnan(row.value):
        return _Judgement(origin, NOT_COMPARABLE, row.note or absent)
    stated = "" if math.isnan(row.tolerance) else f"Tolerance {row.tolerance:.2g}."
    judged = verdict(row.statistic, row.published, row.value, row.tolerance, siblings)
    return _Judgement(origin, judged, f"{row.note} {stated}".strip())


def compare(
    published: pd.DataFrame, values: pd.DataFrame, origins: Mapping[str, str], reasons: Mapping[str, str]
) -> pd.DataFrame:
    """One row for each row of `published`, whose values are text so that their digits survive.

    `origins` gives the kind of data of each input, and `reasons` why an exhibit has no values.
    """
    table = published[[*KEYS, "value"]].rename(columns={"value": "published"})
    cells = {}
    for cell, rows in table.groupby(_CELL_KEYS, sort=False):
        cells[cell] = dict(zip(rows["statistic"], rows["published"].astype(float), strict=True))
    table = table.merge(values, on=KEYS, how="left", validate="many_to_one")
    default = "This data set or these settings do not give this number."
    judgements = []
    for row in table.itertuples():
        siblings = cells[row.exhibit, row.row, row.column]
        judgements.append(_judge(row, origins, siblings, reasons.get(row.exhibit, default)))
    table[["data", "verdict", "note"]] = judgements
    return table[COLUMNS]
