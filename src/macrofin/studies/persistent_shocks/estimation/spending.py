"""Government spending in Ramey and Zubairy's specification, with and without leads of the news."""

import warnings
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from macrofin.errors import WeakInstrumentWarning
from macrofin.models.projections.model import LocalProjection
from macrofin.models.projections.result import ProjectionResult, ratio_multiplier
from macrofin.models.regression.distributed_lags import distributed_lag
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.persistent_shocks.estimation.curves import LEADS, LINEAR, NO_LEADS, SLACK, TIGHT, curve
from macrofin.studies.persistent_shocks.settings import Spending

STATE_LEADS = "leads, and leads of the state"
STATE_NAMES = {"slack": {1: SLACK, 0: TIGHT}, "zlb": {1: "ZLB", 0: "normal"}}
NEWS = "news shock"
BLANCHARD_PEROTTI = "Blanchard-Perotti shock"


class _Variant(NamedTuple):
    method: str
    leads: bool
    state: str | None = None
    state_leads: bool = False


_VARIANTS = (
    _Variant(NO_LEADS, leads=False),
    _Variant(NO_LEADS, leads=False, state="slack"),
    _Variant(LEADS, leads=True),
    _Variant(LEADS, leads=True, state="slack"),
    _Variant(STATE_LEADS, leads=True, state="slack", state_leads=True),
)


def _projection(data: pd.DataFrame, outcome: str, variant: _Variant, settings: Spending) -> ProjectionResult:
    model = LocalProjection(
        data,
        outcome,
        "x",
        ["x", "y", "g"],
        settings.lags,
        settings.horizon,
        leads=variant.leads,
        state=variant.state,
        state_leads=variant.state_leads,
    )
    return model.fit()


def _curves(data: pd.DataFrame, settings: Spending) -> Iterator[pd.DataFrame]:
    for variant in _VARIANTS:
        output = _projection(data, "y", variant, settings)
        spending = _projection(data, "g", variant, settings)
        found = {"y": output.responses, "g": spending.responses, "multiplier": ratio_multiplier(output, spending)}
        for variable, values in found.items():
            if variant.state is None:
                yield curve(values, variable, variant.method)
            else:
                for value, name in STATE_NAMES["slack"].items():
                    yield curve(values.loc[f"x, slack={value}"], variable, variant.method, name)
    lags = max(settings.distributed_lags, settings.horizon)
    for variable in ("y", "g"):
        for method, order in (("distributed lag", None), ("distributed lag on the innovation", settings.lags)):
            responses = distributed_lag(data, variable, "x", lags, order)
            yield curve(responses.loc[: settings.horizon], variable, method)


@accepts_mappings
def spending_curves(data: pd.DataFrame, settings: Spending) -> pd.DataFrame:
    return pd.concat(_curves(data, settings), ignore_index=True)


def _one_step(
    data: pd.DataFrame,
    shock: str,
    leads: bool,
    settings: Spending,
    state: str | None = None,
    only_state: int | None = None,
) -> ProjectionResult:
    if shock == NEWS:
        instrument = "x"
        controls = ["x", "y", "g"]
    else:
        instrument = "g"
        controls = ["y", "g"]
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
        state=state,
        only_state=only_state,
    )
    with warnings.catch_warnings(action="ignore", category=WeakInstrumentWarning):  # the table shows the F statistics
        return model.fit(bandwidth="horizon" if leads else "auto")


@accepts_mappings
def one_step_multipliers(data: pd.DataFrame, settings: Spending) -> pd.DataFrame:
    """By shock, method, split, state and horizon: coef, se and first_stage_f, or for "difference" its p-value.

    As in Ramey and Zubairy's programs, each state's regression omits the other state's spending; the test uses both.
    """
    found = {}
    for shock, method in ((NEWS, NO_LEADS), (NEWS, LEADS), (BLANCHARD_PEROTTI, NO_LEADS)):
        leads = method == LEADS
        columns = ["coef", "se", "first_stage_f"]
        linear = _one_step(data, shock, leads, settings).responses[columns]
        splits = ["slack"]
        if "zlb" in data and not leads:
            splits.append("zlb")
        for split in splits:
            found[shock, method, split, LINEAR] = linear
            for value, name in STATE_NAMES[split].items():
                one_state = _one_step(data, shock, leads, settings, state=split, only_state=value)
                found[shock, method, split, name] = one_state.responses[columns]
            both_states = _one_step(data, shock, leads, settings, state=split)
            found[shock, method, split, "difference"] = both_states.test_equal()[["p"]]
    return pd.concat(found, names=["shock", "method", "split", "state"]).reset_index()
