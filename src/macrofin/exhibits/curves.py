"""A specification curve: a claim's tests under every combination of choices."""

import textwrap

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from macrofin.exhibits.charts import Chart
from macrofin.exhibits.claims import choice_columns
from macrofin.exhibits.style import BLACK, BLUE, GREY, PAGE_WIDTH, VERMILION
from macrofin.verdicts import CONTRADICTED, HOLDS, NOT_CONFIRMED, NOT_TESTED, VERDICTS

# Colour and marker, so that the verdicts stay apart in grey.
_MARKS = {HOLDS: (BLUE, "o"), NOT_CONFIRMED: (GREY, "s"), CONTRADICTED: (VERMILION, "v")}
_ROW_INCHES = 0.125
_LABEL_CHARACTERS = 24


def _draw_test(axes: Axes, rows: pd.DataFrame, places: pd.Series) -> None:
    first = rows.iloc[0]
    for verdict, (colour, marker) in _MARKS.items():
        chosen = rows[rows["test_verdict"] == verdict]
        x = places[chosen["specification"]].to_numpy()
        axes.vlines(x, chosen["low"], chosen["high"], color=colour, linewidth=0.9)
        axes.plot(x, chosen["value"], marker, color=colour, markersize=3)
    axes.axhline(first["threshold"], color=BLACK, linewidth=0.6, zorder=0)
    holding = (rows["test_verdict"] == HOLDS).sum()
    rule = f"{first['test']} (expected {first['expected']} {first['threshold']:g})"
    axes.set_title(f"{rule}: holds in {holding} of {len(rows)}", loc="left", size=7.5, pad=2)
    axes.set_ylabel(textwrap.fill(first["measure"], _LABEL_CHARACTERS), rotation=0, ha="right", va="center", size=7)
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.tick_params(bottom=False)


def _options(specifications: pd.DataFrame, choices: list[str]) -> dict[str, pd.Series]:
    """For each row of the lower panel, which specifications it marks. A blank row parts two choices."""
    rows = {}
    for gap, choice in enumerate(choices, 1):
        for option in specifications[choice].unique():
            rows[f"{choice}: {option}"] = specifications[choice] == option
        rows[" " * gap] = pd.Series(False, specifications.index)
    for verdict in VERDICTS:
        if (specifications["verdict"] == verdict).any():
            rows[f"Claim: {verdict}"] = specifications["verdict"] == verdict
    return rows


def _draw_options(axes: Axes, options: dict[str, pd.Series], places: pd.Series) -> None:
    for row, (label, is_marked) in enumerate(options.items()):
        if label.strip():
            axes.axhline(row, color=GREY, alpha=0.3, linewidth=0.4, zorder=0)
        x = places[is_marked.index[is_marked]].to_numpy()
        axes.plot(x, np.full(len(x), row), "o", color=BLACK, markersize=2.4)
    axes.set_yticks(range(len(options)), list(options), size=6.5)
    axes.set(ylim=(len(options) - 0.3, -0.7), xlim=(0.3, len(places) + 0.7), xticks=[])
    axes.set_xlabel("Specifications, in the order of the first panel")
    axes.tick_params(left=False)


def _notes(rows: pd.DataFrame, verdicts: pd.Series) -> list[str]:
    holding = (verdicts == HOLDS).sum()
    counts = verdicts.value_counts()
    others = [f"{word}: {counts[word]}" for word in VERDICTS if word != HOLDS and word in counts]
    share = f"The claim holds in {holding} of {len(verdicts)} specifications ({holding / len(verdicts):.0%})"
    notes = [f"{share}; {'; '.join(others)}." if others else f"{share}."]
    notes.append(f"Each column is one combination of the choices. Lines are {rows['level'].iloc[0]:.0%} intervals.")
    untested = rows[rows["test_verdict"] == NOT_TESTED]
    if len(untested):
        reasons = " ".join(filter(None, untested["note"].unique()))
        notes.append(f"{len(untested)} of the {len(rows)} tests could not run. {reasons}".strip())
    return notes


def specification_curve(curves: pd.DataFrame, claim: str) -> Chart:
    """`curves` is a `curves_table`."""
    rows = curves[curves["claim"] == claim]
    choices = choice_columns(rows)
    specifications = rows.drop_duplicates("specification").set_index("specification")
    tests = [test for _, test in rows.groupby("test", sort=False) if test["value"].notna().any()]
    ordering = tests[0].set_index("specification")["value"] if tests else specifications["value"]
    places = ordering.reindex(specifications.index).rank(method="first", na_option="bottom")
    options = _options(specifications, choices)
    panel_inches = float(np.clip(4.8 / max(len(tests), 1), 0.62, 2.0))
    heights = [panel_inches] * len(tests) + [_ROW_INCHES * len(options)]
    size = (PAGE_WIDTH, sum(heights) + 0.6)
    figure, grid = plt.subplots(
        len(heights), figsize=size, height_ratios=heights, sharex=True, layout="constrained", squeeze=False
    )
    *upper, lower = grid.flat
    for axes, test in zip(upper, tests, strict=True):
        _draw_test(axes, test, places)
    _draw_options(lower, options, places)
    marks = [Line2D([], [], color=colour, marker=marker, markersize=3) for colour, marker in _MARKS.values()]
    figure.legend(marks, list(_MARKS), loc="outside upper right", ncols=len(marks))
    unused = [name for name in choice_columns(curves) if name not in choices]
    return Chart(figure, rows.drop(columns=[*unused, "data"]), _notes(rows, specifications["verdict"]))
