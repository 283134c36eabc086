"""Tables 1 and D1 and Figures D1 and D2."""

from collections.abc import Mapping

import pandas as pd

from macrofin.exhibits.charts import Chart, line, panels, zero_line
from macrofin.exhibits.style import BLUE, GREY
from macrofin.exhibits.table import Table, number
from macrofin.provenance import SIMULATED
from macrofin.studies.persistent_shocks.data.shock_series import SHOCKS
from macrofin.studies.persistent_shocks.estimation.persistence import HEADLINE_LAGS
from macrofin.studies.persistent_shocks.exhibits.figures import RECONSTRUCTION

Frames = Mapping[str, pd.DataFrame]
Origins = Mapping[str, str]
_TESTS = {
    "ljung_box": "Ljung-Box",
    "robust": "Cumby-Huizinga, robust",
    "arellano_bond": "Arellano-Bond, clustered by country",
}
_NOTE = (
    "Tests of no serial correlation. Ljung-Box assumes a constant variance; the robust Cumby-Huizinga test does not. "
    "Panels are pooled, with lags taken within each country; lags near or beyond a panel's length rest on few pairs "
    "and make the robust test unreliable."
)


def _label(name: str, origins: Origins) -> str:
    return "Simulated consolidations" if origins.get(name) == SIMULATED else SHOCKS[name].source


def _absent(present: pd.Index, panels_too: bool = True) -> list[str]:
    absent = [name for name in SHOCKS if name not in present]
    if not panels_too:
        absent = [name for name in absent if name not in ("discoveries", "consolidations")]
    if not absent:
        return []
    sources = "; ".join(SHOCKS[name].source for name in absent)
    return [f"Left out for lack of data: {sources}."]


def table_1(frames: Frames, origins: Origins) -> Table:
    tests = frames["tests"].xs(HEADLINE_LAGS, level="lags")
    columns = ["Years", "Values", "Box-Pierce", "Statistic", "p-value", "Statistic", "p-value"]
    table = Table(columns, groups=[("", 3), (_TESTS["ljung_box"], 2), (_TESTS["robust"], 2)])
    for name in tests.index.unique("shock"):
        own = tests.loc[name]
        facts = own.iloc[0]  # the same in every row
        years = f"{facts['first']:.0f}–{facts['last']:.0f}"
        cells = [years, number(facts["count"], 0), own.at["box_pierce", "statistic"]]
        for test in ("ljung_box", "robust"):
            cells += [own.at[test, "statistic"], own.at[test, "p"]]
        table.add(_label(name, origins), cells)
    table.notes = [f"{HEADLINE_LAGS} lags.", _NOTE, *_absent(tests.index.unique("shock")), RECONSTRUCTION]
    return table


def table_d1(frames: Frames, origins: Origins) -> Table:
    tests = frames["tests"]
    lags = sorted(tests.index.unique("lags"))
    table = Table([f"{count} lags" for count in lags])
    for test in [name for name in _TESTS if name in tests.index.unique("test")]:
        table.panel(_TESTS[test])
        for name, rows in tests.xs(test, level="test").groupby("shock", sort=False):
            own = rows.droplevel("shock").reindex(lags)
            label = _label(name, origins)
            table.add(label, own["statistic"], statistic="statistic")
            table.add(label, [number(p, brackets="[]") for p in own["p"]], statistic="p", continues=True)
    notes = [_NOTE, "P-values in brackets. The clustered test needs more countries than lags."]
    table.notes = [*notes, *_absent(tests.index.unique("shock")), RECONSTRUCTION]
    return table


def figure_d1(frames: Frames, origins: Origins) -> Chart:
    names = frames["correlograms"].index.unique("shock")
    figure, grid = panels(len(names), 2, 1.9, sharey=True)
    for axes, name in zip(grid, names, strict=True):
        own = frames["correlograms"].loc[name]
        axes.axhspan(-own["band"].iloc[0], own["band"].iloc[0], color=GREY, alpha=0.2, linewidth=0)
        axes.bar(own.index, own["autocorrelation"], 0.6, color=BLUE)
        zero_line(axes)
        axes.set_title(f"{SHOCKS[name].measures}\n{SHOCKS[name].source}")
    figure.supxlabel("Lag")
    figure.supylabel("Autocorrelation")
    return Chart(
        figure, frames["correlograms"], ["Shaded: ±1.96/√T.", *_absent(names, panels_too=False), RECONSTRUCTION]
    )


def figure_d2(frames: Frames, origins: Origins) -> Chart:
    names = frames["paths"].index.unique("shock")
    figure, grid = panels(len(names), 2, 1.9)
    for axes, name in zip(grid, names, strict=True):
        own = frames["paths"].loc[name]
        line(axes, own.index, own["value"], linewidth=0.7)
        axes.set(title=f"{SHOCKS[name].measures}\n{SHOCKS[name].source}", ylabel=SHOCKS[name].units)
    return Chart(figure, frames["paths"], [*_absent(names, panels_too=False), RECONSTRUCTION])


BUILDERS = {"table_1": table_1, "table_d1": table_d1, "figure_d1": figure_d1, "figure_d2": figure_d2}
