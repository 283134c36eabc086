"""Figures with one panel for each country, and the comovement figures."""

from collections.abc import Mapping
from dataclasses import dataclass

import matplotlib.dates as mdates
import pandas as pd
from matplotlib.ticker import FixedLocator

from macrofin.exhibits.charts import Chart, legend, line, panels, zero_line
from macrofin.exhibits.style import GREY
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.settings import Connectedness

Frames = Mapping[str, pd.DataFrame]
_MARKERS = ("o", "x", "+")
_SURVEYS = ("pi_5", "pi_10", "s_10")


@dataclass(frozen=True)
class Layout:
    lines: Mapping[str, str]  # column -> label
    note: str
    error: str = ""
    target_band: bool = False
    countries: tuple[str, ...] = ()


_BAND = "Bands are ±2 delta-method standard errors, with the state held fixed."
_IMPLIED = "Survey-implied short rate, years 6 to 10"
COUNTRY_FIGURES = {
    "figure_1": Layout(
        {"expected_short_rate": "Expected short rate", "term_premium": "Term premium", "credit_risk": "Credit risk"},
        "Credit risk is floored at zero.",
    ),
    "figure_a1": Layout(
        {"pi_5": "Fifth year ahead", "pi_10": "Years 6 to 10"},
        "Trend inflation stands in for Israel and South Africa. Shaded: the target.",
        target_band=True,
    ),
    "figure_a2": Layout(
        {"inflation": "Inflation", "trend": "Trend", "pi_10": "Forecast for years 6 to 10"},
        "The trend is Hodrick and Prescott's, on April and October. Shaded: the target.",
        target_band=True,
        countries=("ILS", "MYR", "THB", "ZAR"),
    ),
    "figure_b1": Layout({"expected_short_rate": "Model, mean over ten years", "s_10": _IMPLIED}, "Month-ends."),
    "figure_b2": Layout({"premium_1": "1 year", "premium_5": "5 years", "term_premium": "10 years"}, "Month-ends."),
    "figure_b3": Layout({"term_premium": "Term premium"}, _BAND, "term_premium_se"),
    "figure_b4": Layout({"credit_risk_unfloored": "Credit risk"}, f"Not floored at zero. {_BAND}", "credit_risk_se"),
    "figure_e1": Layout(
        {"synthetic": "Synthetic 10-year yield", "s_10": _IMPLIED}, "Every month-end that has a ten-year quote."
    ),
    "figure_e2": Layout({"observed": "Observed", "fitted": "Fitted"}, "Month-ends."),
}


def country_series(frames: Frames) -> pd.DataFrame:
    """By (currency, month-end), everything that the country figures draw; ten years unless the name says otherwise."""
    curves = Curves(frames["curves"])
    monthly = frames["monthly"]
    synthetic = {code: curves.monthly(curves.unbalanced("LCSYNT", code)).get(10.0) for code in emerging(curves.codes)}
    series = frames["surveys"].join(monthly.xs(10.0, level="tenor"))
    series["synthetic"] = pd.concat(synthetic, names=["currency"])
    series["premium_1"] = monthly["term_premium"].xs(1.0, level="tenor")
    series["premium_5"] = monthly["term_premium"].xs(5.0, level="tenor")
    return series


def country_figure(name: str, series: pd.DataFrame) -> Chart:
    layout = COUNTRY_FIGURES[name]
    columns = list(layout.lines)
    if layout.error:
        columns.append(layout.error)
    shown = series[columns].dropna(how="all")
    present = emerging(shown.index.unique("currency"))
    codes = [code for code in present if code in layout.countries] or present
    if len(codes) <= 4:
        figure, grid = panels(len(codes), columns=2, height=2.0, sharex=True)
    else:
        figure, grid = panels(len(codes), columns=3, height=1.45, sharex=True)
    for axes, code in zip(grid, codes, strict=True):
        own = shown.loc[code]
        band = CURRENCIES[code].band
        for style, (column, label) in enumerate(layout.lines.items()):
            values = own[column].dropna() if column == "trend" else own[column]
            limits = (values - 2 * own[layout.error], values + 2 * own[layout.error]) if layout.error else ()
            marks = {"linestyle": "", "marker": _MARKERS[style], "markersize": 2.5} if column in _SURVEYS else {}
            line(axes, values.index, values, style, label, limits, linewidth=0.9, **marks)
        if layout.target_band and band:
            axes.axhspan(*band, color=GREY, alpha=0.2, linewidth=0)
        elif not layout.target_band:
            zero_line(axes)
        # Fixed places for titles, labels and date ticks spare matplotlib most of its work on shared axes.
        axes.set_title(CURRENCIES[code].name, y=1)
        axes.xaxis.set_label_coords(0.5, 0)
        axes.yaxis.set_label_coords(0, 0.5)
    shared = grid[0]  # its ticks are those of every panel
    shared.xaxis.set_major_locator(mdates.AutoDateLocator(minticks=2, maxticks=5))
    shared.xaxis.set_major_locator(FixedLocator(list(shared.get_xticks())))
    figure.supylabel("Percent")
    if len(layout.lines) > 1:
        legend(figure)
    return Chart(figure, shown.loc[codes], [layout.note])


@accepts_mappings
def comovement_figure(name: str, frames: Frames, settings: Connectedness) -> Chart:
    if name not in frames["comovement"].index:
        figure, (axes,) = panels(height=0.6)
        axes.set_axis_off()
        axes.text(0.5, 0.5, "Too few countries or days", ha="center", transform=axes.transAxes)
        return Chart(figure, pd.DataFrame(), ["Add currencies to term_premia.currencies, or lengthen the sample."])
    values = frames["comovement"].loc[name]
    titles = values.index.unique("panel")
    figure, grid = panels(len(titles), 1, 2.3, sharex=True)
    for axes, title in zip(grid, titles, strict=True):
        for style, (label, own) in enumerate(values.loc[title].groupby("line", sort=False)):
            line(axes, own.index.get_level_values("date"), own["value"], style, label, linewidth=0.8, linestyle="-")
        axes.set(title=title, ylabel="Mean correlation" if name == "figure_c1" else "Connectedness, %")
        axes.margins(y=0.2)
        axes.legend(ncols=4, loc="upper center")
    if name == "figure_c1":
        return Chart(
            figure, values, ["Mean pairwise correlation of daily changes in nominal yields over the past year."]
        )
    note = f"Diebold-Yilmaz index on the last {settings.window} daily changes, {settings.horizon} days ahead."
    omitted = "the Philippines" if name == "figure_c2" else "Brazil, Korea, the Philippines, Thailand and Norway"
    return Chart(figure, values, [note, f"Without {omitted}."])
