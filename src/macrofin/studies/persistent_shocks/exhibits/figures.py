"""The response figures. Each is a row of `FIGURES`: its panels, and the curves in each."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.special import ndtri

from macrofin.exhibits.charts import Chart, legend, line, panels, zero_line
from macrofin.exhibits.style import BLACK, GREY
from macrofin.provenance import SIMULATED
from macrofin.settings.block import Settings, as_plain
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.persistent_shocks.estimation.curves import (
    LEADS,
    LINEAR,
    NO_LEADS,
    SLACK,
    TIGHT,
    WITH,
    WITHOUT,
    select,
)
from macrofin.studies.persistent_shocks.estimation.spending import STATE_LEADS
from macrofin.studies.persistent_shocks.settings import PersistentShocksSettings
from macrofin.studies.persistent_shocks.simulation.panel import BALANCE_EFFECTS, GROWTH_EFFECTS

RECONSTRUCTION = "A reconstruction from the package's README: the paper's own exhibit was not available."
_LABELS = {
    NO_LEADS: "Projection",
    LEADS: "Projection with leads",
    STATE_LEADS: "With leads of the shock and the state",
    "leads of the instrument": "Leads of the instrument as controls",
    "projection, white noise": "Projection, white-noise shock",
    "distributed lag, white noise": "Distributed lag, white-noise shock",
}
_MARKERS = ("o", "s", "x")
_LOWEST_MULTIPLIER = -1.0
_HIGHEST_MULTIPLIER = 2.0


@dataclass(frozen=True)
class Layout:
    frame: str
    panels: Mapping[str, tuple[str, str]]  # title -> (variable, state)
    methods: tuple[str, ...]
    axes: tuple[str, str]
    note: str
    band: float = 0.0
    labels: Mapping[str, str] = field(default_factory=dict)


_PAIR = (NO_LEADS, LEADS)
_TRUTH = (WITH, WITHOUT)
_PROCESS = "y = {rho:g} y(−1) + {b0:g} x + {b1:g} x(−1) + u, where x is an AR(1) with coefficient {gamma:g}; {length:,} periods."
_SPENDING = (
    "Ramey and Zubairy's specification: news worth one unit of trend GDP, {lags} lags of the news, output and spending."
)
_NEWEY_WEST = " Newey-West errors with h + 1 lags."
_MULTIPLIER = "The cumulated response of output over that of spending. " + _SPENDING
_CONSOLIDATION = "A consolidation of 1% of GDP. Country and year effects, {lags} lags, errors clustered by country."
_BOTH = {"Output": ("y", LINEAR), "Government spending": ("g", LINEAR)}
_BY_STATE = {
    f"Output, {SLACK}": ("y", SLACK),
    f"Government spending, {SLACK}": ("g", SLACK),
    f"Output, {TIGHT}": ("y", TIGHT),
    f"Government spending, {TIGHT}": ("g", TIGHT),
}
_MULTIPLIERS = {state.capitalize(): ("multiplier", state) for state in (SLACK, TIGHT)}
_SHARES = ("Quarters", "Share of trend GDP")
_RATIO = ("Quarters", "Multiplier")


def _simulation(*methods: str) -> Layout:
    return Layout("simulation", {"": ("y", LINEAR)}, (*methods, *_TRUTH), ("Horizon", "Response of y"), _PROCESS)


FIGURES = {
    "figure_1": _simulation("projection, white noise", *_PAIR),
    "figure_2": _simulation("distributed lag, white noise", "distributed lag", "distributed lag on the innovation"),
    "figure_b1": _simulation("projection on the innovation"),
    "figure_b2": _simulation("VAR", "VAR-X"),
    "figure_b3": Layout(
        "real_shock",
        {"": ("y", LINEAR)},
        (*_PAIR, WITHOUT),
        ("Horizon", "Response of y"),
        "y = {rho:g} y(−1) + {b0:g} x + {b1:g} x(−1) + u, where x is military news scaled to unit variance. "
        "Means over {draws:,} draws of u.",
    ),
    "figure_b4": Layout(
        "simulation",
        {"": ("iv", LINEAR)},
        (NO_LEADS, "leads of the instrument", LEADS, *_TRUTH),
        ("Horizon", "Response of y"),
        "Two-stage least squares of y = {iv_beta:g} g + noise, where g follows an AR(1) shock "
        "with coefficient {gamma:g} that is measured with error.",
        labels={LEADS: "Leads of g, instrumented"},
    ),
    "figure_3": Layout("spending", _BOTH, _PAIR, _SHARES, _SPENDING + _NEWEY_WEST, 0.68),
    "figure_4": Layout("spending", {"": ("multiplier", LINEAR)}, _PAIR, _RATIO, _MULTIPLIER),
    "figure_5": Layout("spending", _BY_STATE, _PAIR, _SHARES, _SPENDING + _NEWEY_WEST, 0.68),
    "figure_6": Layout("spending", _MULTIPLIERS, _PAIR, _RATIO, _MULTIPLIER),
    "figure_7": Layout(
        "spending",
        _BOTH,
        (*_PAIR, "distributed lag", "distributed lag on the innovation"),
        _SHARES,
        _SPENDING + " The distributed lags have no controls.",
    ),
    "figure_d3": Layout("spending", _BOTH, _PAIR, _SHARES, _SPENDING + _NEWEY_WEST, 0.95),
    "figure_d4": Layout("spending", _MULTIPLIERS, (*_PAIR, STATE_LEADS), _RATIO, _MULTIPLIER),
    "figure_c1": Layout("consolidations", {"": ("growth", LINEAR)}, _PAIR, ("Years", "GDP, %"), _CONSOLIDATION, 0.68),
    "figure_c2": Layout(
        "consolidations",
        {"": ("balance", LINEAR)},
        _PAIR,
        ("Years", "Adjusted primary balance, % of GDP"),
        _CONSOLIDATION,
        0.68,
    ),
    "figure_c3": Layout(
        "taxes",
        {"": ("level", LINEAR)},
        (*_PAIR, "distributed lag"),
        ("Quarters", "GDP, %"),
        "A tax increase of 1% of GDP. The distributed lag is Romer and Romer's own. "
        "This shock is not persistent, so leads should matter little." + _NEWEY_WEST,
        0.68,
    ),
}


def _draw(axes: Axes, values: pd.DataFrame, method: str, layout: Layout) -> None:
    label = layout.labels.get(method) or _LABELS.get(method) or method[:1].upper() + method[1:]
    style = layout.methods.index(method)
    if method in _TRUTH:
        colour = BLACK if method == WITH else GREY
        line(axes, values.index, values["coef"], 0, label, color=colour, linewidth=0.9, zorder=1)
    elif WITHOUT in layout.methods:  # estimates lie on the true lines, so they are drawn as marks
        marks = {"linestyle": "", "marker": _MARKERS[style], "markersize": 6, "markerfacecolor": "none"}
        line(axes, values.index, values["coef"], style, label, (), **marks)
    else:
        band = (values["lower"], values["upper"]) if "lower" in values else ()
        line(axes, values.index, values["coef"], style, label, band)


def _block_behind(frame: str, settings: PersistentShocksSettings) -> Settings:
    if frame == "spending":
        return settings.spending
    if frame == "consolidations":
        return settings.consolidations
    if frame == "taxes":
        return settings.taxes
    return settings.simulation


@accepts_mappings
def response_figure(
    name: str, frames: Mapping[str, pd.DataFrame], settings: PersistentShocksSettings, origin: str
) -> Chart:
    layout = FIGURES[name]
    shown = []
    x_label, y_label = layout.axes
    notes = [layout.note.format(**as_plain(_block_behind(layout.frame, settings)))]
    figure, grid = panels(len(layout.panels), 2, 2.2 if len(layout.panels) > 2 else 2.7)
    for axes, (title, (variable, state)) in zip(grid, layout.panels.items(), strict=True):
        for method in layout.methods:
            values = select(frames[layout.frame], variable, method, state)
            if layout.band and method in _PAIR:
                half = ndtri((1 + layout.band) / 2) * values["se"]
                values = values.assign(lower=values["coef"] - half, upper=values["coef"] + half)
            _draw(axes, values, method, layout)
            shown.append(values.assign(variable=variable, state=state, method=method))
        if variable == "multiplier" and np.abs(axes.get_ylim()).max() > _HIGHEST_MULTIPLIER:
            axes.set_ylim(_LOWEST_MULTIPLIER, _HIGHEST_MULTIPLIER)
            notes.append("Early multipliers divide by almost zero, so the axis is cut.")
        zero_line(axes)
        axes.set(title=title, xlabel=x_label, ylabel=y_label, xmargin=0.02)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 4, 5, 10]))
    legend(figure, 3 if len(layout.methods) != 4 else 2)
    if layout.band:
        notes.append(f"{layout.band:.0%} bands.")
    if layout.frame == "consolidations" and origin == SIMULATED:
        first, second = GROWTH_EFFECTS if variable == "growth" else BALANCE_EFFECTS
        notes.append(
            f"The true response without persistence is {first:g} on impact and {first + second:.1f} afterwards."
        )
    return Chart(figure, pd.concat(shown), [*dict.fromkeys(notes), RECONSTRUCTION])
