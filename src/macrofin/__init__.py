"""Estimators and readers behind five macro-finance replications."""

import time
from importlib import import_module
from typing import Any

from macrofin import old_names

__version__ = "0.1.0"

_IMPORTED_AT = time.time()  # a module that was edited later may differ from what is loaded

old_names.install()

# Resolved on first use, so that a workflow job pays only for the libraries it needs.
_HOMES = {
    "read_series": "readers.series",
    "MF2GARCH": "models.mf2garch.model",
    "LocalProjection": "models.projections.model",
    "SVMIDAS": "models.sv.model",
    "PanelVAR": "models.panel_var.model",
    "Shock": "models.panel_var.responses",
    "Priors": "models.sv.priors",
    "AffineTermStructure": "models.affine.model",
    "GARCH": "models.mf2garch.garch",
    "results_table": "models.base.side_by_side",
    "MacrofinError": "errors",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'macrofin' has no attribute {name!r}")
    return getattr(import_module(f"macrofin.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *_HOMES])
