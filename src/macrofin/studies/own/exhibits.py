"""The table and the figure of a user's fit."""

import numpy as np
import pandas as pd

from macrofin.exhibits.charts import Chart, band_chart, line_chart
from macrofin.exhibits.table import Table, number
from macrofin.models.announcements.result import response_figure

_HEADINGS = {
    "coef": "Estimate",
    "se": "Std. error",
    "nobs": "N",
    "first_stage_f": "First-stage F",
    "sd": "S.d.",
    "r_hat": "R-hat",
    "ess": "Effective draws",
    "t": "t",
    "p": "p",
}
_COUNTS = ("nobs", "ess")


def estimates_table(estimates: pd.DataFrame) -> Table:
    shown = estimates.drop(columns="bandwidth", errors="ignore")
    by_horizon = shown.index.nlevels > 1
    table = Table([_HEADINGS.get(name, name.capitalize()) for name in shown], "Horizon" if by_horizon else "")
    for key, row in shown.iterrows():
        label = key
        if by_horizon:
            specification, label = key
            table.panel(specification)
        cells = [number(value, 0 if name in _COUNTS else 4) for name, value in row.items()]
        table.add(str(label), cells)
    return table


def series_chart(model: str, series: pd.DataFrame) -> Chart:
    if model == "projections":
        curves = {str(label): frame.droplevel(0) for label, frame in series.groupby(level=0, sort=False)}
        figure = band_chart({"": curves}, "Horizon", "coef")
        figure.axes[0].set_ylabel("Response to a unit shock")
        return Chart(figure, series)
    if model == "announcements":
        effects = {str(label): frame.droplevel(0) for label, frame in series.groupby(level=0, sort=False)}
        return Chart(response_figure(effects), series)
    if model == "affine":
        tenor = series.index.get_level_values("tenor").max()
        parts = series.xs(tenor, level="tenor").rename(columns=lambda name: name.replace("_", " ").capitalize())
        return Chart(line_chart(parts, f"{tenor:g}-year yield, %"), parts)
    volatility = np.sqrt(series[["variance", "tau"]]).set_axis(["Conditional", "Long-term"], axis=1)
    return Chart(line_chart(volatility, "Daily volatility, %"), volatility)
