"""The two appendix applications: fiscal consolidations in a panel, and US tax changes."""

import pandas as pd

from macrofin.models.projections.model import LocalProjection
from macrofin.models.regression.distributed_lags import distributed_lag
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.persistent_shocks.estimation.curves import LEADS, NO_LEADS, curve
from macrofin.studies.persistent_shocks.settings import Consolidations, Taxes

ROMER_LAGS = 12


@accepts_mappings
def consolidation_curves(raw: pd.DataFrame, settings: Consolidations) -> pd.DataFrame:
    data = settings.to_percent * raw
    curves = []
    for variable in ("growth", "balance"):
        for method in (NO_LEADS, LEADS):
            model = LocalProjection(
                data,
                variable,
                "shock",
                list(data),
                settings.lags,
                settings.horizon,
                leads=method == LEADS,
                transform="sum",
                effects="both",
            )
            curves.append(curve(model.fit("clustered").responses, variable, method))
    return pd.concat(curves, ignore_index=True)


def _with_sample(data: pd.DataFrame, settings: Taxes) -> pd.DataFrame:
    return data.assign(used=data.index.to_timestamp() >= settings.start)


def tax_projection(data: pd.DataFrame, settings: Taxes, leads: bool) -> LocalProjection:
    return LocalProjection(
        _with_sample(data, settings),
        "level",
        "x",
        ["x", "growth"],
        settings.lags,
        settings.horizon,
        leads=leads,
        transform="change",
        sample="used",
    )


@accepts_mappings
def tax_curves(data: pd.DataFrame, settings: Taxes) -> pd.DataFrame:
    data = _with_sample(data, settings)
    in_sample = data.assign(growth=data["growth"].where(data["used"]))
    own = distributed_lag(in_sample, "growth", "x", ROMER_LAGS, cumulative=True)
    curves = [curve(own, "level", "distributed lag")]
    for method in (NO_LEADS, LEADS):
        model = tax_projection(data, settings, leads=method == LEADS)
        curves.append(curve(model.fit().responses, "level", method))
    return pd.concat(curves, ignore_index=True)
