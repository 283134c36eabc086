"""The inputs and exhibits of the fits that the settings list under `own`."""

from collections.abc import Iterator, Mapping
from typing import Any

from macrofin.studies.catalog import Exhibit, Input, Study

Settings = Mapping[str, Any]

# For each model: its name in a title, what its figure shows, and its files.
_MODELS = {
    "mf2garch": ("MF2-GARCH", "Conditional and long-term volatility", {"prices": "daily prices"}),
    "sv_midas": (
        "Stochastic volatility",
        "Conditional and long-term volatility",
        {"prices": "daily prices", "driver": "monthly driver"},
    ),
    "projections": ("Local projections", "Impulse responses", {"data": "outcome, shock and controls"}),
    "affine": ("Affine term structure", "The parts of the longest yield", {"yields": "zero-coupon yields"}),
}


def fits(settings: Settings) -> dict[str, tuple[str, str]]:
    """By stage, the model and the user's name for the fit."""
    return {f"{model}_{name}": (model, name) for model in _MODELS for name in settings[model]}


def _files(settings: Settings, model: str, name: str) -> dict[str, str]:
    return {f"{model}.{name}.{key}": key for key in _MODELS[model][2] if settings[model][name].get(key)}


def with_inputs(settings: Settings) -> dict[str, Any]:
    """The settings with each fit's files gathered under `inputs`, where a study keeps them."""
    entries = {
        place: settings[model][name][key]
        for model, name in fits(settings).values()
        for place, key in _files(settings, model, name).items()
    }
    return {**settings, "inputs": entries}


def _inputs(settings: Settings) -> dict[str, Input]:
    return {
        place: Input(_MODELS[model][2][key], None, None, None)
        for model, name in fits(settings).values()
        for place, key in _files(settings, model, name).items()
    }


def _exhibits(settings: Settings) -> Iterator[Exhibit]:
    for stage, (model, name) in fits(settings).items():
        title, shown, _ = _MODELS[model]
        needs = tuple(_files(settings, model, name))
        yield Exhibit(f"table_{stage}", "", f"{title}: {name}", stage, needs)
        yield Exhibit(f"figure_{stage}", "", f"{shown}: {name}", stage, needs)


OWN_DATA = Study(
    "own", "Your own data", "", _inputs, lambda settings, origins, dataset: list(_exhibits(settings)), scored_stages=()
)
