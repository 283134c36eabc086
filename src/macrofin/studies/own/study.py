"""The inputs and exhibits of the fits that the settings list under `own`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from macrofin.settings.block import as_plain
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.catalog import Exhibit, Input, Study
from macrofin.studies.own.settings import OwnSettings


class _Model(NamedTuple):
    title: str
    shown: str  # by its figure
    files: dict[str, str]  # the setting that names a file -> what it holds


_MODELS = {
    "mf2garch": _Model("MF2-GARCH", "Conditional and long-term volatility", {"prices": "daily prices"}),
    "sv_midas": _Model(
        "Stochastic volatility",
        "Conditional and long-term volatility",
        {"prices": "daily prices", "driver": "monthly driver"},
    ),
    "projections": _Model("Local projections", "Impulse responses", {"data": "outcome, shock and controls"}),
    "affine": _Model(
        "Affine term structure",
        "The parts of the longest yield",
        {"yields": "zero-coupon yields", "surveys": "surveys of the short rate"},
    ),
    "announcements": _Model(
        "Announcement regression",
        "The effect of surprises",
        {"calendar": "announcements", "prices": "daily prices", "bars": "intraday bars", "state": "state variables"},
    ),
}


@accepts_mappings
def fits(settings: OwnSettings) -> dict[str, tuple[str, str]]:
    """By stage, the model and the user's name for the fit."""
    found = {}
    for model in _MODELS:
        for name in getattr(settings, model):
            found[f"{model}_{name}"] = (model, name)
    return found


def _files(settings: OwnSettings, model: str, name: str) -> dict[str, Any]:
    """The entries that name a fit's files, by their place in the settings: model.fit.key."""
    fit = getattr(settings, model)[name]
    return {f"{model}.{name}.{key}": getattr(fit, key) for key in _MODELS[model].files if getattr(fit, key)}


def _overrides(settings: OwnSettings) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for model, name in fits(settings).values():
        entries |= _files(settings, model, name)
    return as_plain(entries)


@accepts_mappings
def with_inputs(settings: OwnSettings) -> dict[str, Any]:
    """The settings with each fit's files gathered under `inputs`, where a study keeps them."""
    return as_plain(settings) | {"inputs": _overrides(settings)}


@accepts_mappings
def inputs(settings: OwnSettings) -> dict[str, Input]:
    found = {}
    for place in _overrides(settings):
        model, _, key = place.split(".")
        found[place] = Input(_MODELS[model].files[key], None, None, None)
    return found


@accepts_mappings
def exhibits(settings: OwnSettings, origins: Mapping[str, str], dataset: str) -> list[Exhibit]:
    found = []
    for stage, (model, name) in fits(settings).items():
        needs = tuple(_files(settings, model, name))
        found.append(Exhibit(f"table_{stage}", "", f"{_MODELS[model].title}: {name}", stage, needs))
        found.append(Exhibit(f"figure_{stage}", "", f"{_MODELS[model].shown}: {name}", stage, needs))
    return found


OWN_DATA = Study(
    "own",
    "Your own data",
    "",
    inputs,
    exhibits,
    scored_stages=(),
    settings=OwnSettings,
    reader="macrofin.studies.own.data:read_input",
    position=1000,
    overrides=_overrides,
)
