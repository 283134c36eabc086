"""A bootstrap draw at the paper's size, against refitting with a loop of statsmodels regressions."""

from functools import partial

import statsmodels.api as sm

from benchmarks.simulated_panel import simulated_panel
from benchmarks.timing import best_time, show, show_memory, show_ratio
from macrofin.models.panel_var.model import PanelVAR
from macrofin.studies.firm_panel.estimation import SHOCKS

FIRMS = 242
MONTHS = 412


def statsmodels_loop(model: PanelVAR) -> None:
    """Only the refit: no simulation and no responses."""
    structure = model.structure
    shared = structure.shared_design(structure.averages(model.x), model.d)
    for firm in range(FIRMS):
        design = structure.firm_design(shared, model.x, firm)
        for equation in range(2):
            sm.OLS(model.x[structure.start :, firm, equation], design).fit()


def main() -> None:
    model = PanelVAR(**simulated_panel(FIRMS, MONTHS))
    fit = model.fit()
    draw = best_time(partial(fit.bootstrap, SHOCKS, 30), 3) / 30
    show_ratio(
        "a draw (simulate, refit, responses), against statsmodels",
        draw,
        best_time(partial(statsmodels_loop, model), 2),
        50,
    )
    show("1,000 draws", f"{1000 * draw:.0f} s", 1000 * draw < 60, "under 60 s")
    show("the four stability tests, for each draw", f"{best_time(fit.stability, 3):.3f} s")
    large_fit = PanelVAR(**simulated_panel(10 * FIRMS, MONTHS)).fit()
    larger = best_time(partial(large_fit.bootstrap, SHOCKS, 4), 2) / 4
    show("a draw at ten times the firms", f"{larger / draw:.1f} times as long")
    show_memory(2000)


if __name__ == "__main__":
    main()
