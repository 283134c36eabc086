"""Table 8 and Figures 1-6, which rest on the bootstrap."""

from functools import cached_property

import pandas as pd

from macrofin.exhibits.charts import Chart, band_chart
from macrofin.exhibits.table import Table, number
from macrofin.models.panel_var.bootstrap import Bootstrap
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.data.panel import MACRO_LABELS
from macrofin.studies.firm_panel.estimation import Frames
from macrofin.studies.firm_panel.exhibits.tables import EQUATIONS
from macrofin.studies.firm_panel.names import RETURN_SHOCK, VOLATILITY_SHOCK
from macrofin.studies.firm_panel.settings import BootstrapSettings

# The shock, and the variable that responds.
FIGURES = {
    "figure_1": (RETURN_SHOCK, "return"),
    "figure_2": (RETURN_SHOCK, "volatility"),
    "figure_3": (RETURN_SHOCK, "macro"),
    "figure_4": (VOLATILITY_SHOCK, "return"),
    "figure_5": (VOLATILITY_SHOCK, "volatility"),
    "figure_6": (VOLATILITY_SHOCK, "macro"),
}
_TESTS = {
    "Nyblom": "Nyblom",
    "robust Nyblom": "Nyblom, robust",
    "PK_sup": "Ploberger-Krämer, maximum",
    "PK_msq": "Ploberger-Krämer, mean square",
}


class Draws:
    @accepts_mappings
    def __init__(self, frames: Frames, settings: BootstrapSettings) -> None:
        self.frames = frames
        self.settings = settings
        self.bootstrap = Bootstrap(frames["responses"], frames["stable"]["stable"], frames["statistics"])
        stable = self.bootstrap.stable
        self.note = (
            f"{len(stable):,} sieve bootstrap draws. Those with an unstable system are kept: {(~stable).sum():,}."
        )

    @cached_property
    def bands(self) -> pd.DataFrame:
        """In percent."""
        return (100 * self.bootstrap.bands(self.settings.level)).sort_index()

    @cached_property
    def rejected(self) -> pd.DataFrame:
        observed = self.frames["stability"]
        return observed > self.bootstrap.critical_values(self.settings.size).loc[observed.index]

    def stability_table(self) -> Table:
        table = Table(2 * ["Firms", "Percent"], "Test", [(name, 2) for name in EQUATIONS.values()])
        for test, label in _TESTS.items():
            cells = []
            for equation in EQUATIONS:
                rejected = self.rejected[test].xs(equation, level="equation")
                cells += [number(rejected.sum(), 0), number(100 * rejected.mean(), 1)]
            table.add(label, cells)
        table.notes = [
            f"Rejections at {100 * self.settings.size:g}%, against each equation's own critical value from {self.note}"
        ]
        return table

    def figure(self, shock: str, variable: str) -> Chart:
        bands = self.bands.loc[shock, variable]
        names = self.bootstrap.responses[variable].columns
        curves = {MACRO_LABELS.get(name, name): {"Mean": bands.loc[name]} for name in names}
        figure = band_chart(curves, "Months", "mean", 3)
        in_logs = variable == "volatility" and self.settings.volatility == "log"
        figure.supylabel("Percent" if in_logs else "Percentage points")
        level = f"{100 * self.settings.level:g}%"
        note = f"Generalised responses to one standard error: means and {level} bands from {self.note}"
        return Chart(figure, bands, [note])
