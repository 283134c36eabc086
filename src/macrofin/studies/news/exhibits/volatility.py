"""Figure 2, and our expanding-window series against the authors'."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError
from macrofin.exhibits.charts import Chart, legend, line, panels, right_axis, shade, zero_line
from macrofin.exhibits.table import Table, number
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.calendar_days import calendar_days, carried_forward
from macrofin.studies.news.settings import NewsSettings

Frames = Mapping[str, pd.DataFrame]


@accepts_mappings
def recession_spans(settings: NewsSettings) -> list[tuple[pd.Timestamp, pd.Timestamp]]:
    return [(pd.Period(first).start_time, pd.Period(last).end_time) for first, last in settings.recessions]


@accepts_mappings
def figure_2(frames: Frames, settings: NewsSettings) -> Chart:
    daily = carried_forward(frames["volatility"], calendar_days(settings.sample)).dropna()
    if daily.empty:
        raise ConfigError("The dates of 'news.sample' and of 'news.volatility' do not overlap.")
    values = pd.DataFrame(
        {
            "conditional": np.sqrt(252 * daily["variance"]),
            "long_term": np.sqrt(252 * daily["tau"]),
            "sqrt_h": np.sqrt(daily["h"]),
        }
    )
    figure, (axes,) = panels(height=3.6)
    line(axes, values.index, values["conditional"], 0, "Conditional, √(252 hτ)", linewidth=0.6)
    line(axes, values.index, values["long_term"], 1, "Long-term, √(252 τ)", linestyle="-", linewidth=1.3)
    twin = right_axis(axes, "√h")
    line(twin, values.index, values["sqrt_h"], 2, "Short-term, √h (right axis)", linestyle="-", linewidth=0.5)
    # The short-term component gets the upper part of the panel, so that the lines do not hide each other.
    axes.set(ylabel="Annualised volatility, %", ylim=(0, 1.6 * values["conditional"].max()))
    top = np.ceil(values["sqrt_h"].max())
    twin.set(ylim=(-1.5 * top, top), yticks=np.arange(0, top + 1, max(1, top // 4)))
    twin.set_ylabel("√h", y=0.8)
    shade(axes, recession_spans(settings))
    legend(figure)
    notes = [
        "Expanding-window forecasts for the next trading day, dated at the last return that they use.",
        "Shaded: recessions.",
    ]
    return Chart(figure, values, notes)


def _paired(frames: Frames, settings: NewsSettings) -> tuple[pd.DataFrame, pd.DataFrame]:
    ours = frames["volatility"].join(frames["garch"]).loc[settings.sample.start : settings.sample.end]
    ours, theirs = ours.align(frames["authors"].dropna(subset="m"), join="inner", axis=0)
    if ours.empty:
        raise ConfigError("Within 'news.sample', the authors' volatility file and our window have no date in common.")
    return ours, theirs


def _add_gaps(table: Table, label: str, gaps: pd.Series) -> None:
    table.add(label, [gaps.median(), gaps.quantile(0.95), gaps.max(), number(len(gaps), 0)], 5)


def _percent_gaps(ours: pd.Series, theirs: pd.Series) -> pd.Series:
    return (100 * (ours / theirs - 1).abs()).dropna()


def _add_components(table: Table, ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
    for label, name in (("Variance hτ", "variance"), ("Long-term τ", "tau"), ("Short-term h", "h")):
        _add_gaps(table, label, _percent_gaps(ours[name], theirs[name]))


def _add_likelihoods(table: Table, days: pd.DataFrame) -> None:
    lead = days["loglikelihood"] - days["loglikelihood_authors"]
    table.panel("Days with another m: log-likelihood, points")
    _add_gaps(table, "Ours is higher", lead[lead > 0])
    _add_gaps(table, "The authors' is higher", -lead[lead <= 0])


@accepts_mappings
def agreement(frames: Frames, settings: NewsSettings) -> Table:
    ours, theirs = _paired(frames, settings)
    same = ours["m"] == theirs["m"]
    table = Table(["Median", "95th percentile", "Largest", "Days"], groups=[("Absolute gap", 3), ("", 1)])

    table.panel("MF2-GARCH, all days, %")
    _add_components(table, ours, theirs)
    table.panel("MF2-GARCH, days with the authors' m, %")
    _add_components(table, ours[same], theirs[same])
    if "garch" in theirs:
        table.panel("Against the series that the authors call GJR, %")
        _add_gaps(table, "Symmetric GARCH", _percent_gaps(ours["garch"], theirs["garch"]))
        _add_gaps(table, "GJR-GARCH", _percent_gaps(ours["gjr"], theirs["garch"]))
    differences = frames.get("differences", pd.DataFrame())
    if len(differences):
        _add_likelihoods(table, differences)
    table.notes = [
        f"{ours.index[0]:%Y-%m-%d} to {ours.index[-1]:%Y-%m-%d}. We choose the authors' m on {same.mean():.1%} of days.",
        "Where the likelihood has two peaks, the choice depends on which one the optimiser reaches.",
    ]
    if len(differences):
        table.notes += [
            "The authors' fit is the peak at their m whose forecast is nearest to theirs, within",
            f"{100 * differences['variance_gap'].max():.2g}% on every day. m_differences.csv lists the days.",
        ]
    return table


@accepts_mappings
def against_authors(frames: Frames, settings: NewsSettings) -> Chart:
    ours, theirs = _paired(frames, settings)
    values = ours[["variance", "tau", "m"]].join(theirs[["variance", "tau", "m"]], rsuffix="_authors")
    figure, (level, gap, window) = panels(3, height=1.6, sharex=True)
    line(level, ours.index, np.sqrt(252 * ours["tau"]), 0, "Ours", linewidth=1.0)
    line(level, theirs.index, np.sqrt(252 * theirs["tau"]), 1, "Authors", linewidth=0.7)
    line(window, ours.index, ours["m"], 0, linestyle="", marker=".", markersize=4)
    line(window, theirs.index, theirs["m"], 1, linestyle="", marker=".", markersize=1)
    line(gap, ours.index, 100 * (ours["variance"] / theirs["variance"] - 1), 6, linestyle="-", linewidth=0.5)
    zero_line(gap)
    level.set_ylabel("√(252 τ), %")
    gap.set_ylabel("Gap in hτ, %")
    window.set_ylabel("Chosen m")
    legend(figure)
    return Chart(figure, values, ["The gap is our variance forecast over the authors', less one."])


BUILDERS = {"figure_2": figure_2, "table_volatility_check": agreement, "figure_volatility_check": against_authors}
