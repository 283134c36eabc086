"""The module paths of earlier releases, and where their contents are now.

`macrofin/__init__.py` installs the finder, so an old import gives the very module that the new one does.
"""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

PREFIX = "macrofin."

# A module that was split has several new homes, which are searched in order.
MOVED: dict[str, str | tuple[str, ...]] = {
    "models.distributed_lags": "models.regression.distributed_lags",
    "models.expanding": "models.mf2garch.expanding",
    "models.factors": "models.panel_var.factors",
    "models.forecast_evaluation": "models.regression.forecast_evaluation",
    "models.garch": "models.mf2garch.garch",
    "models.inference": "models.regression.inference",
    "models.jit": "numerics.jit",
    "models.lane_math": "numerics.lane_math",
    "models.lane_random": "numerics.lane_random",
    "models.lanes": "numerics.lanes",
    "models.least_squares": "models.regression.least_squares",
    "models.mcmc_diagnostics": "models.sv.mcmc_diagnostics",
    "models.newton": "numerics.newton",
    "models.panel_regression": "models.regression.panel_regression",
    "models.quadratic": "numerics.quadratic",
    "models.scaled_slopes": "models.regression.scaled_slopes",
    "models.serial_correlation": "models.regression.serial_correlation",
    "models.time_grid": "models.regression.time_grid",
    "models.yield_curves": "models.affine.yield_curves",
    "readers.dates": ("readers.tabular.cell_dates", "readers.tabular.type_dates"),
    "readers.layout": ("readers.tabular.find_dates", "readers.tabular.check_table", "readers.tabular.read"),
    "readers.numbers": ("readers.tabular.cell_numbers", "readers.tabular.type_numbers"),
    "readers.sheets": "readers.tabular.open_file",
    "readers.table": (
        "readers.tabular.headings",
        "readers.tabular.open_file",
        "readers.tabular.find_region",
        "readers.tabular.check_table",
        "readers.tabular.read",
    ),
    "readers.text": "readers.tabular.open_text",
    "studies.firm_panel.bootstrap_exhibits": "studies.firm_panel.exhibits.bootstrap",
    "studies.firm_panel.catalog": "studies.firm_panel.study",
    "studies.firm_panel.overview": "studies.firm_panel.exhibits.overview",
    "studies.firm_panel.panel": "studies.firm_panel.data.panel",
    "studies.firm_panel.published": "studies.firm_panel.exhibits.published",
    "studies.firm_panel.reading": "studies.firm_panel.data.reading",
    "studies.firm_panel.screening": "studies.firm_panel.data.screening",
    "studies.firm_panel.tables": "studies.firm_panel.exhibits.tables",
    "studies.news.analysis_data": "studies.news.data.analysis_data",
    "studies.news.calendar_days": "studies.news.data.calendar_days",
    "studies.news.catalog": "studies.news.study",
    "studies.news.context": "studies.news.estimation.context",
    "studies.news.descriptives": "studies.news.exhibits.descriptives",
    "studies.news.garch": "studies.news.estimation.garch",
    "studies.news.inputs": "studies.news.data.inputs",
    "studies.news.overview": "studies.news.exhibits.overview",
    "studies.news.predictors": "studies.news.data.predictors",
    "studies.news.published": "studies.news.exhibits.published",
    "studies.news.rate_volatility": "studies.news.data.rate_volatility",
    "studies.news.reading": "studies.news.data.reading",
    "studies.news.regression_figures": "studies.news.exhibits.regression_figures",
    "studies.news.regression_tables": "studies.news.exhibits.regression_tables",
    "studies.news.regressions": "studies.news.estimation.regressions",
    "studies.news.results": "studies.news.exhibits.results",
    "studies.news.simulated_market": "studies.news.simulation.market",
    "studies.news.simulated_predictors": "studies.news.simulation.predictors",
    "studies.news.specifications": "studies.news.estimation.specifications",
    "studies.news.stata_export": "studies.news.exhibits.stata_export",
    "studies.news.surprises": "studies.news.data.surprises",
    "studies.news.toolbox": "studies.news.estimation.toolbox",
    "studies.news.toolbox_exhibits": "studies.news.exhibits.toolbox",
    "studies.news.truth": "studies.news.simulation.truth",
    "studies.news.variables": "studies.news.data.variables",
    "studies.news.volatility": "studies.news.estimation.volatility",
    "studies.news.volatility_exhibits": "studies.news.exhibits.volatility",
    "studies.news.window_dates": "studies.news.estimation.window_dates",
    "studies.news.window_returns": "studies.news.data.window_returns",
    "studies.own.catalog": "studies.own.study",
    "studies.own.fits": "studies.own.estimation",
    "studies.own.reading": "studies.own.data",
    "studies.persistent_shocks.catalog": "studies.persistent_shocks.study",
    "studies.persistent_shocks.curves": "studies.persistent_shocks.estimation.curves",
    "studies.persistent_shocks.figures": "studies.persistent_shocks.exhibits.figures",
    "studies.persistent_shocks.fiscal": "studies.persistent_shocks.estimation.fiscal",
    "studies.persistent_shocks.multipliers": "studies.persistent_shocks.exhibits.multipliers",
    "studies.persistent_shocks.overview": "studies.persistent_shocks.exhibits.overview",
    "studies.persistent_shocks.persistence": "studies.persistent_shocks.estimation.persistence",
    "studies.persistent_shocks.persistence_exhibits": "studies.persistent_shocks.exhibits.persistence",
    "studies.persistent_shocks.reading": "studies.persistent_shocks.data.reading",
    "studies.persistent_shocks.shock_series": "studies.persistent_shocks.data.shock_series",
    "studies.persistent_shocks.simulated_panel": "studies.persistent_shocks.simulation.panel",
    "studies.persistent_shocks.simulations": "studies.persistent_shocks.simulation.process",
    "studies.persistent_shocks.spending": "studies.persistent_shocks.estimation.spending",
    "studies.sv_midas.catalog": "studies.sv_midas.study",
    "studies.sv_midas.figures": "studies.sv_midas.exhibits.figures",
    "studies.sv_midas.market_data": "studies.sv_midas.data.market_data",
    "studies.sv_midas.overview": "studies.sv_midas.exhibits.overview",
    "studies.sv_midas.published": "studies.sv_midas.exhibits.published",
    "studies.sv_midas.reading": "studies.sv_midas.data.reading",
    "studies.sv_midas.results": "studies.sv_midas.exhibits.results",
    "studies.sv_midas.tables": "studies.sv_midas.exhibits.tables",
    "studies.term_premia.catalog": "studies.term_premia.study",
    "studies.term_premia.comovement": "studies.term_premia.estimation.comovement",
    "studies.term_premia.currencies": ("studies.term_premia.data.currencies", "studies.term_premia.study"),
    "studies.term_premia.curves": "studies.term_premia.data.curves",
    "studies.term_premia.decomposition": "studies.term_premia.estimation.decomposition",
    "studies.term_premia.inputs": "studies.term_premia.data.inputs",
    "studies.term_premia.overview": "studies.term_premia.exhibits.overview",
    "studies.term_premia.panels": "studies.term_premia.data.panels",
    "studies.term_premia.policy_surprises": "studies.term_premia.data.policy_surprises",
    "studies.term_premia.reading": "studies.term_premia.data.reading",
    "studies.term_premia.regressions": "studies.term_premia.estimation.regressions",
    "studies.term_premia.response_figures": "studies.term_premia.exhibits.response_figures",
    "studies.term_premia.response_layouts": "studies.term_premia.exhibits.response_layouts",
    "studies.term_premia.series_figures": "studies.term_premia.exhibits.series_figures",
    "studies.term_premia.simulated_files": "studies.term_premia.simulation.files",
    "studies.term_premia.simulated_quotes": "studies.term_premia.simulation.quotes",
    "studies.term_premia.simulated_world": "studies.term_premia.simulation.world",
    "studies.term_premia.spillovers": "studies.term_premia.estimation.spillovers",
    "studies.term_premia.surveys": "studies.term_premia.data.surveys",
    "studies.term_premia.tables": "studies.term_premia.exhibits.tables",
}


def new_homes(name: str) -> list[str]:
    """The full names of the modules that took over from `name`; none if it has not moved."""
    homes = MOVED.get(name.removeprefix(PREFIX), ()) if name.startswith(PREFIX) else ()
    if isinstance(homes, str):
        return [PREFIX + homes]
    return [PREFIX + home for home in homes]


class _Finder:
    """Python asks it only for modules that have no file."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if new_homes(name) else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = [import_module(home) for home in new_homes(module.__name__)]
        if module.__name__.startswith(f"{PREFIX}studies."):
            vars(homes[0]).setdefault("Settings", Mapping[str, Any])  # their type for settings as a mapping
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({name: value for name, value in vars(home).items() if not name.startswith("__")})


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.append(_Finder())
