"""The study's numbers under the keys of the published ones."""

import pandas as pd

from macrofin.exhibits.table import star_count
from macrofin.exhibits.values import Values
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import ASV, REALISED, SV, Market, Model

_STUCK = "The paper's sampler hardly moves m, θ and ω, so its values and intervals are no target."
_ROWS = {"phi": "phi_tilde", "sigma": "sigma_eta", "omega": "omega_1"}
_BASIC_ROWS = {"phi": "phi", "sigma": "sigma_eta", "m": "mu"}


_STATISTICS = {"posterior_mean": "mean", "ci95_low": "lower", "ci95_high": "upper"}


def _published_table(market: Market, model: Model) -> str:
    if model.leverage:
        return "Table 6"
    if model.driver is not None and model.driver not in REALISED:
        return "Table 5"
    return "Table 3" if market.name == "SH" else "Table 4"


def _add_fit(values: Values, results: Results, market: Market, model: Model) -> None:
    exhibit = _published_table(market, model)
    is_basic = model == SV
    column = f"{market.name} BSV" if is_basic else f"{market.name} {model.label}"
    labels = _BASIC_ROWS if is_basic else _ROWS
    inputs = market.inputs(model.driver)
    for name, row in results.fit(market, model).iterrows():
        stuck = not is_basic and name in ("m", "theta", "omega")
        note = _STUCK if stuck else ""
        for statistic, ours in _STATISTICS.items():
            key = (exhibit, labels.get(name, name), column, statistic)
            values.add(key, row[ours], inputs, comparable=not stuck, note=note)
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
        days = len(results.forecasts(market, SV))
        values.add(("Section 4.4", "forecast sample", market.name, "days"), days, market.inputs())
        for model in market.forecast_models:
            if not model.driver:
                continue
            scores = results.forecast_scores(market, model, ASV if model.leverage else SV)
            column = f"{market.name} {model.family}"
            inputs = market.inputs(model.driver)
            stars = star_count(scores["p"]) if scores["DM"] > 0 else 0  # the paper stars only improvements
            values.add(("Table 7", model.driver, column, "rRMSE"), scores["rRMSE"], inputs)
            values.add(("Table 8", model.driver, column, "DM"), scores["DM"], inputs)
            values.add(("Table 8", model.driver, column, "stars"), stars, inputs)
    return values.frame()
