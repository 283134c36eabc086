"""The figures of responses to US policy surprises, and the published points on them."""

from collections.abc import Sequence
from itertools import product

import pandas as pd

from macrofin.exhibits.charts import Chart, legend, line, panels, zero_line
from macrofin.exhibits.style import VERMILION
from macrofin.exhibits.values import Values
from macrofin.studies.term_premia.data.currencies import REGIONS
from macrofin.studies.term_premia.data.policy_surprises import SURPRISES
from macrofin.studies.term_premia.estimation.decomposition import OUTCOMES
from macrofin.studies.term_premia.exhibits.response_layouts import FORWARD_SAMPLES, RESPONSE_FIGURES


def response_figure(label: str, responses: pd.DataFrame, with_fx: bool, values: Values, inputs: Sequence[str]) -> Chart:
    layout, shown = RESPONSE_FIGURES[label], {}
    is_us = layout.rows[0][0] == "USD"
    columns = {title: (outcome, layout.surprise) for outcome, title in list(OUTCOMES.items())[: 3 if is_us else 4]}
    columns = (
        columns if layout.surprise else {title: ("forward_premium", surprise) for surprise, title in SURPRISES.items()}
    )
    figure, grid = panels(2 * len(columns), len(columns), 1.7, sharex=True, sharey="row")
    cells = [(letter, row, column) for letter, row in zip("ab", layout.rows, strict=True) for column in columns]
    for axes, (letter, (group, tenor), title) in zip(grid, cells, strict=True):
        key = (group, layout.sample, tenor, *columns[title])
        # Fixed places for titles and empty labels spare matplotlib much of its work on shared axes.
        axes.set_title(title if letter == "a" else "", y=1)
        axes.xaxis.set_label_coords(0.5, 0)
        if title == next(iter(columns)):
            axes.set_ylabel(f"{REGIONS.get(group, f'{tenor:g} years')}, bp")
        else:
            axes.yaxis.set_label_coords(0, 0.5)
        if key not in responses.index:
            axes.text(0.5, 0.5, "no data", ha="center", transform=axes.transAxes)
            continue
        own = shown[group, tenor, *columns[title]] = responses.loc[key]
        line(axes, own.index, own["response"], band=(own["lower90"], own["upper90"]))
        zero_line(axes)
        if own.at[0, "p"] < 0.1:
            axes.plot(0, own.at[0, "response"], "o", color=VERMILION, markersize=4, clip_on=False)
        for (horizon, statistic), value in (
            own[["response", "lower90", "upper90"]].stack().items() if layout.surprise else ()
        ):
            values.add((f"{label}{letter}", columns[title][0], f"h={horizon}", statistic), value, inputs)
    figure.supxlabel("Trading days")
    if label == "Figure 2" and shown:
        values.add(
            ("Text", "Local projections", "Driscoll-Kraay", "lags"),
            next(iter(shown.values())).at[0, "bandwidth"],
            inputs,
        )
    notes = [
        f"An easing of one basis point, with 90% {'HC1' if is_us else 'Driscoll-Kraay'} bands. "
        "A dot marks an impact with p < 0.1."
    ]
    notes += ["The data have no daily exchange rates, so that control is left out."] * (not is_us and not with_fx)
    return Chart(
        figure, pd.concat(shown, names=["group", "tenor", "outcome", "surprise"]) if shown else pd.DataFrame(), notes
    )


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
