"""The figures of responses to US policy surprises, and the published points on them."""

from collections.abc import Sequence
from itertools import product

import pandas as pd
from matplotlib.axes import Axes

from macrofin.exhibits.charts import Chart, legend, line, panels, zero_line
from macrofin.exhibits.style import VERMILION
from macrofin.exhibits.values import Values
from macrofin.studies.term_premia.data.currencies import REGIONS
from macrofin.studies.term_premia.data.policy_surprises import SURPRISES
from macrofin.studies.term_premia.estimation.decomposition import OUTCOMES
from macrofin.studies.term_premia.exhibits.response_layouts import (
    FORWARD_SAMPLES,
    RESPONSE_FIGURES,
    US_OUTCOMES,
    Layout,
)


def _columns(layout: Layout) -> dict[str, tuple[str, str]]:
    """By title, each column's outcome and surprise."""
    if not layout.surprise:
        return {title: ("forward_premium", surprise) for surprise, title in SURPRISES.items()}
    outcomes = US_OUTCOMES if layout.is_us else tuple(OUTCOMES)
    return {OUTCOMES[outcome]: (outcome, layout.surprise) for outcome in outcomes}


def _draw_response(axes: Axes, path: pd.DataFrame) -> None:
    line(axes, path.index, path["response"], band=(path["lower90"], path["upper90"]))
    zero_line(axes)
    if path.at[0, "p"] < 0.1:
        axes.plot(0, path.at[0, "response"], "o", color=VERMILION, markersize=4, clip_on=False)


def _add_points(values: Values, exhibit: str, outcome: str, path: pd.DataFrame, inputs: Sequence[str]) -> None:
    for (horizon, statistic), value in path[["response", "lower90", "upper90"]].stack(future_stack=True).items():
        values.add((exhibit, outcome, f"h={horizon}", statistic), value, inputs)


def response_figure(label: str, responses: pd.DataFrame, with_fx: bool, values: Values, inputs: Sequence[str]) -> Chart:
    layout = RESPONSE_FIGURES[label]
    columns = _columns(layout)
    first_title = next(iter(columns))
    rows = dict(zip("ab", layout.rows, strict=True))
    figure, grid = panels(len(rows) * len(columns), len(columns), 1.7, sharex=True, sharey="row")
    shown = {}
    for axes, (letter, title) in zip(grid, product(rows, columns), strict=True):
        group, tenor = rows[letter]
        outcome, surprise = columns[title]
        # Fixed places for titles and empty labels spare matplotlib much of its work on shared axes.
        axes.set_title(title if letter == "a" else "", y=1)
        axes.xaxis.set_label_coords(0.5, 0)
        if title == first_title:
            row_label = REGIONS.get(group, f"{tenor:g} years")
            axes.set_ylabel(f"{row_label}, bp")
        else:
            axes.yaxis.set_label_coords(0, 0.5)
        key = (group, layout.sample, tenor, outcome, surprise)
        if key not in responses.index:
            axes.text(0.5, 0.5, "no data", ha="center", transform=axes.transAxes)
            continue
        path = responses.loc[key]
        shown[group, tenor, outcome, surprise] = path
        _draw_response(axes, path)
        if layout.surprise:
            _add_points(values, f"{label}{letter}", outcome, path, inputs)
    figure.supxlabel("Trading days")
    if label == "Figure 2" and shown:
        first_path = next(iter(shown.values()))
        values.add(("Text", "Local projections", "Driscoll-Kraay", "lags"), first_path.at[0, "bandwidth"], inputs)
    errors = "HC1" if layout.is_us else "Driscoll-Kraay"
    notes = [f"An easing of one basis point, with 90% {errors} bands. A dot marks an impact with p < 0.1."]
    if not layout.is_us and not with_fx:
        notes.append("The data have no daily exchange rates, so that control is left out.")
    drawn = pd.concat(shown, names=["group", "tenor", "outcome", "surprise"]) if shown else pd.DataFrame()
    return Chart(figure, drawn, notes)


def forward_samples_figure(responses: pd.DataFrame) -> Chart:
    """Figure E.15 under each rule for its days."""
    figure, grid = panels(2 * len(SURPRISES), len(SURPRISES), 1.7, sharex=True, sharey="row")
    shown = {}
    for axes, (tenor, surprise) in zip(grid, product((10.0, 2.0), SURPRISES), strict=True):
        axes.set_title(f"{SURPRISES[surprise]}, {tenor:g} years")
        zero_line(axes)
        for style, (outcome, label) in enumerate(FORWARD_SAMPLES.items()):
            key = ("EM", "full", tenor, outcome, surprise)
            if key not in responses.index:
                continue
            path = responses.loc[key]
            band = (path["lower90"], path["upper90"]) if outcome == "forward_premium" else ()
            line(axes, path.index, path["response"], style, label, band)
            shown[tenor, outcome, surprise] = path
    figure.supxlabel("Trading days")
    figure.supylabel("Forward premium, bp")
    legend(figure)
    notes = [
        "An easing of one basis point. The 90% band is that of Figure E.15, which takes days with complete curves."
    ]
    return Chart(figure, pd.concat(shown, names=["tenor", "outcome", "surprise"]) if shown else pd.DataFrame(), notes)
