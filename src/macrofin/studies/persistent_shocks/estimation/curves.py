"""Estimated responses as one long table: which variable, by which method, in which state, at which horizon."""

import pandas as pd

NO_LEADS = "no leads"
LEADS = "leads"
WITH = "true, with persistence"
WITHOUT = "true, without persistence"
LINEAR = "linear"
SLACK = "high unemployment"
TIGHT = "low unemployment"


def curve(values: pd.DataFrame | pd.Series, variable: str, method: str, state: str = LINEAR) -> pd.DataFrame:
    frame = values.to_frame("coef") if isinstance(values, pd.Series) else values
    kept = frame.reindex(columns=["coef", "se", "nobs"]).rename_axis("horizon").reset_index()
    return kept.assign(variable=variable, method=method, state=state)


def select(curves: pd.DataFrame, variable: str, method: str, state: str = LINEAR) -> pd.DataFrame:
    chosen = (curves["variable"] == variable) & (curves["method"] == method) & (curves["state"] == state)
    return curves[chosen].set_index("horizon")[["coef", "se", "nobs"]]
