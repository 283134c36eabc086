"""Estimators and readers behind five macro-finance replications."""

import time
from importlib import import_module
from typing import TYPE_CHECKING, Any

from macrofin import old_names

__version__ = "0.2.0"

_IMPORTED_AT = time.time()  # a module that was edited later may differ from what is loaded

old_names.install()

if TYPE_CHECKING:  # for editors and type checkers
    from macrofin.errors import MacrofinError as MacrofinError
    from macrofin.errors import MacrofinWarning as MacrofinWarning
    from macrofin.models.affine.model import AffineTermStructure as AffineTermStructure
    from macrofin.models.affine.result import AffineResult as AffineResult
    from macrofin.models.announcements.model import AnnouncementRegression as AnnouncementRegression
    from macrofin.models.announcements.result import AnnouncementResult as AnnouncementResult
    from macrofin.models.announcements.states import states_before as states_before
    from macrofin.models.announcements.surprises import standardised_surprises as standardised_surprises
    from macrofin.models.announcements.windows import event_returns as event_returns
    from macrofin.models.base.side_by_side import results_table as results_table
    from macrofin.models.mf2garch.garch import GARCH as GARCH
    from macrofin.models.mf2garch.garch_result import GARCHResult as GARCHResult
    from macrofin.models.mf2garch.model import MF2GARCH as MF2GARCH
    from macrofin.models.mf2garch.result import MF2GARCHResult as MF2GARCHResult
    from macrofin.models.panel_var.model import PanelVAR as PanelVAR
    from macrofin.models.panel_var.responses import Shock as Shock
    from macrofin.models.panel_var.result import PanelVARResult as PanelVARResult
    from macrofin.models.projections.model import LocalProjection as LocalProjection
    from macrofin.models.projections.result import ProjectionResult as ProjectionResult
    from macrofin.models.sv.model import SVMIDAS as SVMIDAS
    from macrofin.models.sv.priors import Priors as Priors
    from macrofin.models.sv.result import SVResult as SVResult
    from macrofin.readers.series import read_series as read_series

# Resolved on first use, so that a workflow job pays only for the libraries it needs.
_HOMES = {
    "read_series": "readers.series",
    "AnnouncementRegression": "models.announcements.model",
    "standardised_surprises": "models.announcements.surprises",
    "event_returns": "models.announcements.windows",
    "states_before": "models.announcements.states",
    "AnnouncementResult": "models.announcements.result",
    "MF2GARCH": "models.mf2garch.model",
    "MF2GARCHResult": "models.mf2garch.result",
    "GARCH": "models.mf2garch.garch",
    "GARCHResult": "models.mf2garch.garch_result",
    "LocalProjection": "models.projections.model",
    "ProjectionResult": "models.projections.result",
    "SVMIDAS": "models.sv.model",
    "Priors": "models.sv.priors",
    "SVResult": "models.sv.result",
    "PanelVAR": "models.panel_var.model",
    "Shock": "models.panel_var.responses",
    "PanelVARResult": "models.panel_var.result",
    "AffineTermStructure": "models.affine.model",
    "AffineResult": "models.affine.result",
    "results_table": "models.base.side_by_side",
    "MacrofinError": "errors",
    "MacrofinWarning": "errors",
}


def _export(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'macrofin' has no attribute {name!r}")
    return getattr(import_module(f"macrofin.{_HOMES[name]}"), name)


if not TYPE_CHECKING:  # or a misspelt name would pass for Any
    __all__ = list(_HOMES)
    __getattr__ = _export


def __dir__() -> list[str]:
    return sorted([*globals(), *_HOMES])
