"""The table and the figure of the years after the sample."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrofin.exhibits.charts import Chart, legend, line, panels, shade, zero_line
from macrofin.exhibits.style import GREY
from macrofin.exhibits.table import Table, star_note
from macrofin.studies.news.data.variables import VOLATILITY
from macrofin.studies.news.estimation.later import ALL_YEARS, COMPONENTS, LATER, LATER_WITHOUT_CPI, SAMPLE
from macrofin.studies.news.exhibits.volatility import recession_spans
from macrofin.studies.news.settings import NewsSettings

Frames = Mapping[str, pd.DataFrame]
_HEADINGS = {SAMPLE: "Sample", LATER: "Later years", LATER_WITHOUT_CPI: "Later, no CPI", ALL_YEARS: "All years"}
_BAND = 1.96


def later_table(frames: Frames, settings: NewsSettings) -> Table:
    estimates = frames["spans"].set_index(["state", "span"])
    table = Table(list(_HEADINGS.values()))
    for state in COMPONENTS:
        rows = estimates.loc[state].loc[list(_HEADINGS)]
        table.panel(f"Slopes scaled by {VOLATILITY[state]}")
        table.add_estimates("γ", rows["coef"], rows["se"], rows["p"])
        table.add("Adjusted R²", rows["adj_r2"], 3, "adj_r2")
    rows = estimates.loc["sqrt_tau"].loc[list(_HEADINGS)]
    table.panel("The data")
    table.add("From", rows["start"].dt.strftime("%Y-%m"))
    table.add("To", rows["end"].dt.strftime("%Y-%m"))
    table.add("Observations", rows["n"], 0, "n")
    table.add("Mean of √(252 τ), %", rows["mean_volatility"], 1, "mean")
    table.notes = [
        "The regressions of Table 2, columns 3, 2 and 4. Each column clips and scales its surprises and centres",
        "volatility over its own dates. A release with fewer than ten dates in a column is left out of it.",
        f"Newey-West standard errors with {settings.newey_west_lags} lags in parentheses.",
        star_note(),
    ]
    return table


def later_figure(frames: Frames, settings: NewsSettings) -> Chart:
    volatility = np.sqrt(252 * frames["volatility"][["variance", "tau"]])
    volatility.columns = ["conditional", "long_term"]
    rolling = frames["rolling"].set_index("end").rename_axis("date")
    gamma = pd.DataFrame({"gamma": rolling["coef"], "n": rolling["n"]})
    gamma["lower"] = rolling["coef"] - _BAND * rolling["se"]
    gamma["upper"] = rolling["coef"] + _BAND * rolling["se"]
    years = settings.later.window_years

    figure, (top, bottom) = panels(2, height=2.1, sharex=True)
    line(top, volatility.index, volatility["conditional"], 0, "Conditional, √(252 hτ)", linewidth=0.5)
    line(top, volatility.index, volatility["long_term"], 1, "Long-term, √(252 τ)", linestyle="-", linewidth=1.3)
    top.set(ylabel="Annualised volatility, %", ylim=(0, None))
    line(bottom, gamma.index, gamma["gamma"], 2, "γ on √τ", (gamma["lower"], gamma["upper"]), linestyle="-")
    bottom.set_ylabel(f"γ, last {years} years")
    zero_line(bottom)
    for axes in (top, bottom):
        axes.axvline(pd.Timestamp(settings.sample.end), color=GREY, linewidth=0.8, linestyle="--")
        shade(axes, recession_spans(settings))
    legend(figure)
    notes = [
        f"γ is that of Table 2, column 3, in windows of {years} years, dated at their end, with a 95% band.",
        "Each window is scaled and centred on its own. Dashed: the end of the sample. Shaded: recessions.",
    ]
    return Chart(figure, volatility.join(gamma, how="outer"), notes)


BUILDERS = {"table_later_years": later_table, "figure_later_years": later_figure}
