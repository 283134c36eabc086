"""Figures 1 and 2, and the lag weights."""

import numpy as np
import pandas as pd

from macrofin.exhibits.charts import Chart, band_chart, legend, line, panels
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import REALISED


def data_figure(results: Results) -> Chart:
    markets, shown = list(results.markets.values()), {}
    rows = ["returns", *dict.fromkeys(driver for market in markets for driver in market.drivers)]
    figure, grid = panels(len(rows) * len(markets), len(markets), 1.15, sharex="col")
    for index, axes in enumerate(grid):
        name, market = rows[index // len(markets)], markets[index % len(markets)]
        frame = 100 * results.daily(market) if name == "returns" else results.read(f"{market.name}/monthly")
        if name in frame:
            line(axes, frame.index, frame[name], linewidth=0.4 if name == "returns" else 0.9)
            shown[market.name, name] = frame[name].rename_axis("date")
        label = (
            "Daily return, %"
            if name == "returns"
            else f"Log {REALISED[name].lower()}"
            if name in REALISED
            else f"{name} driver"
        )
        axes.set_title(f"{market.label}: {label}" + ("" if name in frame else " (no data)"))
    note = f"A macro driver is the log of the {results.settings.macro_window}-month standard deviation "
    note += "of the series' monthly change, unless set otherwise."
    return Chart(figure, pd.concat(shown, names=["market", "series"]).to_frame("value"), [note, *results.absent_note()])


def components_figure(results: Results) -> Chart:
    cases = [(market, market.midas(False, driver)) for market in results.markets.values() for driver in REALISED]
    figure, grid = panels(len(cases), 1, 1.7)
    shown = {}
    for axes, (market, model) in zip(grid, cases, strict=True):
        paths = shown[market.name, model.label] = 100 * np.sqrt(results.fit(market, model, "paths")).set_axis(
            ["conditional", "long_term"], axis=1
        )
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
    curves = {
        f"{market.label}: {driver}": {
            market.midas(lev, driver).family: results.fit(market, market.midas(lev, driver), "weights")
            for lev in (False, True)
        }
        for market in results.markets.values()
        for driver in market.drivers
    }
    values = pd.concat(
        {title: pd.concat(frames, names=["model"]) for title, frames in curves.items()}, names=["driver"]
    )
    return Chart(
        band_chart(curves, "Lag in months", "mean", 3), values, ["Posterior means of the weights, with 95% bands."]
    )
