"""The study's numbers under the keys of the published ones."""

import pandas as pd

from macrofin.exhibits.table import star_count
from macrofin.exhibits.values import Values
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import ASV, REALISED, SV, Market, Model

_STUCK = "The paper's sampler hardly moves m, θ and ω, so its values and intervals are no target."
_ROWS = {"phi": "phi_tilde", "sigma": "sigma_eta", "omega": "omega_1"}
_BASIC_ROWS = {"phi": "phi", "sigma": "sigma_eta", "m": "mu"}


def _add_fit(values: Values, results: Results, market: Market, model: Model) -> None:
    own_table = "Table 3" if market.name == "SH" else "Table 4"
    exhibit = "Table 6" if model.leverage else own_table if model.driver in (None, *REALISED) else "Table 5"
    column, inputs = f"{market.name} {'BSV' if model == SV else model.label}", market.inputs(model.driver)
    for name, row in results.fit(market, model).iterrows():
        stuck = model != SV and name in ("m", "theta", "omega")
        label = (_BASIC_ROWS if model == SV else _ROWS).get(name, name)
        for statistic, value in {
            "posterior_mean": row["mean"],
            "ci95_low": row["lower"],
            "ci95_high": row["upper"],
        }.items():
            values.add((exhibit, label, column, statistic), value, inputs, comparable=not stuck, note=_STUCK * stuck)
    values.add((exhibit, "rRMSE", column, "ratio"), results.in_sample_ratio(market, model), inputs)


def fit_values(results: Results) -> pd.DataFrame:
    values = Values()
    for market in results.markets.values():
        values.add(("Section 3", "sample size", market.name, "days"), len(results.daily(market)), market.inputs())
        for model in market.models.values():
            _add_fit(values, results, market, model)
    return values.frame()


def forecast_values(results: Results) -> pd.DataFrame:
    values = Values()
    for market in results.markets.values():
        values.add(
            ("Section 4.4", "forecast sample", market.name, "days"), len(results.forecasts(market, SV)), market.inputs()
        )
        for model in (model for model in market.forecast_models if model.driver):
            scores = results.forecast_scores(market, model, ASV if model.leverage else SV)
            cell, inputs = (str(model.driver), f"{market.name} {model.family}"), market.inputs(model.driver)
            values.add(("Table 7", *cell, "rRMSE"), scores["rRMSE"], inputs)
            values.add(("Table 8", *cell, "DM"), scores["DM"], inputs)
            # The paper stars only improvements.
            values.add(("Table 8", *cell, "stars"), star_count(scores["p"]) * (scores["DM"] > 0), inputs)
    return values.frame()
