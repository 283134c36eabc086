"""Figures 1 and 2, and the lag weights."""

from itertools import product

import numpy as np
import pandas as pd

from macrofin.exhibits.charts import Chart, band_chart, legend, line, panels
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import REALISED


def _series_label(name: str) -> str:
    if name == "returns":
        return "Daily return, %"
    if name in REALISED:
        return f"Log {REALISED[name].lower()}"
    return f"{name} driver"


def data_figure(results: Results) -> Chart:
    markets = list(results.markets.values())
    shown = {}
    drivers: list[str] = []
    for market in markets:
        drivers += market.drivers
    rows = ["returns", *dict.fromkeys(drivers)]
    figure, grid = panels(len(rows) * len(markets), len(markets), 1.15, sharex="col")
    for axes, (name, market) in zip(grid, product(rows, markets), strict=True):
        frame = 100 * results.daily(market) if name == "returns" else results.read(f"{market.name}/monthly")
        title = f"{market.label}: {_series_label(name)}"
        if name in frame:
            line(axes, frame.index, frame[name], linewidth=0.4 if name == "returns" else 0.9)
            shown[market.name, name] = frame[name].rename_axis("date")
        else:
            title += " (no data)"
        axes.set_title(title)
    note = f"A macro driver is the log of the {results.settings.macro_window}-month standard deviation "
    note += "of the series' monthly change, unless set otherwise."
    return Chart(figure, pd.concat(shown, names=["market", "series"]).to_frame("value"), [note, *results.absent_note()])


def components_figure(results: Results) -> Chart:
    cases = list(product(results.markets.values(), REALISED))
    figure, grid = panels(len(cases), 1, 1.7)
    shown = {}
    for axes, (market, driver) in zip(grid, cases, strict=True):
        model = market.midas(False, driver)
        paths = 100 * np.sqrt(results.fit(market, model, "paths"))
        paths.columns = ["conditional", "long_term"]
        shown[market.name, model.label] = paths
        line(axes, paths.index, paths["conditional"], 0, "Conditional, √(exp(h) τ)", linewidth=0.6)
        line(axes, paths.index, paths["long_term"], 1, "Long-term, √τ", linestyle="-")
        axes.set(title=f"{market.label}: {model.label}", ylabel="Daily volatility, %")
    legend(figure)
    return Chart(
        figure,
        pd.concat(shown, names=["market", "model"]),
        ["Roots of the posterior mean of the variance, and of τ at the posterior mean of its log."],
    )


def weights_figure(results: Results) -> Chart:
    curves = {}
    for market in results.markets.values():
        for driver in market.drivers:
            models = [market.midas(leverage, driver) for leverage in (False, True)]
            weights = {model.family: results.fit(market, model, "weights") for model in models}
            curves[f"{market.label}: {driver}"] = weights
    stacked = {title: pd.concat(weights, names=["model"]) for title, weights in curves.items()}
    figure = band_chart(curves, "Lag in months", "mean", 3)
    return Chart(figure, pd.concat(stacked, names=["driver"]), ["Posterior means of the weights, with 95% bands."])
