"""Ramey and Zubairy's multiplier table, and the published numbers that the applications can be checked against."""

from collections.abc import Mapping

import pandas as pd

from macrofin.exhibits.table import Table, number
from macrofin.exhibits.values import Values
from macrofin.provenance import PAPER
from macrofin.studies.persistent_shocks.estimation.curves import LINEAR, NO_LEADS, select
from macrofin.studies.persistent_shocks.estimation.spending import NEWS, STATE_NAMES

Frames = Mapping[str, pd.DataFrame]
INTEGRALS = {7: "2-year integral", 15: "4-year integral"}


def multiplier_table(frames: Frames) -> Table:
    table = Table(["Linear", "In the state", "Outside it", "p-value, equal"])
    states = {"slack": "high unemployment", "zlb": "zero lower bound"}
    for (shock, method, split), rows in frames["multipliers"].groupby(["shock", "method", "split"], sort=False):
        heading = shock[:1].upper() + shock[1:]
        if method != NO_LEADS:
            heading += " with leads"
        table.panel(f"{heading}; state: {states[split]}")
        for horizon, label in INTEGRALS.items():
            own = rows[rows["horizon"] == horizon].set_index("state")
            cells = own.loc[[LINEAR, *STATE_NAMES[split].values()]]
            table.add(label, [*cells["coef"], own.at["difference", "p"]], statistic="coef")
            errors = [number(se, brackets="()") for se in cells["se"]]
            table.add(label, [*errors, None], statistic="se", continues=True)
            strengths = [number(f, 1, brackets="[]") for f in cells["first_stage_f"]]
            table.add(label, [*strengths, None], statistic="first_stage_f", continues=True)
    table.notes = [
        "Cumulated output on cumulated spending over horizons 0-7 or 0-15, instrumented by the shock.",
        "Newey-West errors with an automatic bandwidth in parentheses, and first-stage F statistics in brackets.",
        "The panel with leads has h + 1 Newey-West lags and no published counterpart.",
    ]
    return table


def _add_multipliers(values: Values, multipliers: pd.DataFrame, tolerance: float) -> None:
    for row in multipliers[multipliers["method"] == NO_LEADS].itertuples():
        split = "ZLB" if row.split == "zlb" else row.split
        exhibit = f"Ramey-Zubairy 2018 one-step multipliers ({row.shock}, {split})"
        statistics = {"p_value": row.p} if row.state == "difference" else {"multiplier": row.coef, "se": row.se}
        is_in_table_1 = row.shock == NEWS and row.split == "slack" and row.horizon in INTEGRALS
        for statistic, value in statistics.items():
            values.add((exhibit, f"h={row.horizon}", row.state, statistic), value, ["spending"], tolerance)
            if is_in_table_1:
                label = f"{INTEGRALS[row.horizon]} (h={row.horizon})"
                key = ("Ramey-Zubairy 2018 Table 1 (news shock)", label, row.state, statistic)
                values.add(key, value, ["spending"])


def published_values(frames: Frames, origins: Mapping[str, str]) -> pd.DataFrame:
    values = Values()
    # The published workbook has seven digits; the bundled extract of the data is rounded.
    tolerance = 1e-4 if origins.get("spending") == PAPER else 5e-4
    if "multipliers" in frames:
        _add_multipliers(values, frames["multipliers"], tolerance)
    if "taxes" in frames:
        response = select(frames["taxes"], "level", "distributed lag").loc[10]
        key = ("Romer-Romer 2010 Figure 4", "h=10", "real GDP")
        values.add((*key, "cumulative_response"), response["coef"], ["taxes"])
        values.add((*key, "t_statistic"), response["coef"] / response["se"], ["taxes"])
    return values.frame()
