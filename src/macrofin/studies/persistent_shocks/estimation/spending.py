"""Government spending in Ramey and Zubairy's specification, with and without leads of the news."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from macrofin.models.projections.model import LocalProjection
from macrofin.models.projections.result import ratio_multiplier
from macrofin.models.regression.distributed_lags import distributed_lag
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.persistent_shocks.estimation.curves import LEADS, LINEAR, NO_LEADS, SLACK, TIGHT, curve
from macrofin.studies.persistent_shocks.settings import Spending

STATE_LEADS = "leads, and leads of the state"
STATE_NAMES = {"slack": {1: SLACK, 0: TIGHT}, "zlb": {1: "ZLB", 0: "normal"}}
NEWS, BLANCHARD_PEROTTI = "news shock", "Blanchard-Perotti shock"


def _curves(data: pd.DataFrame, settings: Spending) -> Iterator[pd.DataFrame]:
    variants: list[tuple[str, dict[str, Any]]] = [
        *(
            (method, {"leads": method == LEADS, "state": state})
            for method in (NO_LEADS, LEADS)
            for state in (None, "slack")
        ),
        (STATE_LEADS, {"leads": True, "state": "slack", "state_leads": True}),
    ]
    for method, options in variants:
        fits = {
            v: LocalProjection(data, v, "x", ["x", "y", "g"], settings.lags, settings.horizon, **options).fit()
            for v in "yg"
        }
        found = {name: fit.responses for name, fit in fits.items()} | {
            "multiplier": ratio_multiplier(fits["y"], fits["g"])
        }
        for variable, values in found.items():
            if options["state"] is None:
                yield curve(values, variable, method)
            else:
                yield from (
                    curve(values.loc[f"x, slack={k}"], variable, method, name)
                    for k, name in STATE_NAMES["slack"].items()
                )
    lags = max(settings.distributed_lags, settings.horizon)
    for variable in "yg":
        for method, order in (("distributed lag", None), ("distributed lag on the innovation", settings.lags)):
            yield curve(distributed_lag(data, variable, "x", lags, order).loc[: settings.horizon], variable, method)


@accepts_mappings
def spending_curves(data: pd.DataFrame, settings: Spending) -> pd.DataFrame:
    return pd.concat(_curves(data, settings), ignore_index=True)


def _one_step(data: pd.DataFrame, shock: str, leads: bool, settings: Spending, **options: Any) -> Any:
    instrument, controls = ("x", ["x", "y", "g"]) if shock == NEWS else ("g", ["y", "g"])
    model = LocalProjection(
        data,
        "y",
        "g",
        controls,
        settings.lags,
        settings.horizon,
        leads,
        instrument,
        transform="multiplier",
        **options,
    )
    return model.fit(bandwidth="horizon" if leads else "auto")


@accepts_mappings
def one_step_multipliers(data: pd.DataFrame, settings: Spending) -> pd.DataFrame:
    """By shock, method, split, state and horizon: coef, se and first_stage_f, or for "difference" its p-value.

    As in Ramey and Zubairy's programs, each state's regression omits the other state's spending; the test uses both.
    """
    found = {}
    for shock, method in ((NEWS, NO_LEADS), (NEWS, LEADS), (BLANCHARD_PEROTTI, NO_LEADS)):
        leads, columns = method == LEADS, ["coef", "se", "first_stage_f"]
        linear = _one_step(data, shock, leads, settings).responses[columns]
        for split in ["slack"] + ["zlb"] * ("zlb" in data and not leads):
            found[shock, method, split, LINEAR] = linear
            for value, name in STATE_NAMES[split].items():
                found[shock, method, split, name] = _one_step(
                    data, shock, leads, settings, state=split, only_state=value
                ).responses[columns]
            found[shock, method, split, "difference"] = _one_step(
                data, shock, leads, settings, state=split
            ).test_equal()[["p"]]
    return pd.concat(found, names=["shock", "method", "split", "state"]).reset_index()
