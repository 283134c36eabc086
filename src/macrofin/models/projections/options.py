"""Which options of a local projection go together."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from macrofin.errors import ConfigError, suggestion

if TYPE_CHECKING:
    from macrofin.models.projections.model import LocalProjection

Names = str | Sequence[str]
_CHOICES: dict[str, tuple[object, ...]] = {
    "effects": ("unit", "time", "both", "none"),
    "transform": ("level", "change", "sum", "multiplier"),
    "leads": (False, True, "instrument"),
    "only_state": (None, 0, 1),
}


def listed(names: Names | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def check_options(model: "LocalProjection", is_panel: bool) -> None:
    shocks = listed(model.shock)
    instruments = listed(model.instrument)
    for name, choices in _CHOICES.items():
        value = getattr(model, name)
        if value not in choices:
            raise ConfigError(f"`{name}` cannot be {value!r}. {suggestion(value, map(str, choices))}")
    for count in (model.lags, model.horizon):
        if not isinstance(count, int | np.integer) or count < 0:
            raise ConfigError("`lags` and `horizon` must be whole numbers, zero or more.")
    if not shocks:
        raise ConfigError("Name at least one shock.")
    if 0 < len(instruments) < len(shocks):
        raise ConfigError("Give at least as many instruments as shocks.")
    if not instruments and (model.transform == "multiplier" or model.leads == "instrument"):
        raise ConfigError("Multipliers and leads of the instrument need an `instrument`.")
    if model.state is None and (model.only_state is not None or model.state_leads):
        raise ConfigError("`only_state` and `state_leads` need a `state`.")
    if model.effects in ("time", "both") and not is_panel:
        raise ConfigError("Time effects need a panel.")
    if model.lag_augmentation not in (False, True):
        raise ConfigError("`lag_augmentation` is True or False. It adds one lag to `lags`.")
    if model.lag_augmentation and (model.leads or model.state_leads):
        raise ConfigError(
            "Lag augmentation does not support leads: given its leads, a persistent shock is no innovation, so the "
            "scores stay serially correlated. Drop `lag_augmentation` and keep the default errors."
        )


def check_bias_correction(model: "LocalProjection", is_panel: bool) -> None:
    unsupported = {
        "panels": is_panel or model.effects != "none",
        "a state": model.state is not None,
        "instruments": bool(listed(model.instrument)),
        "leads": bool(model.leads),
        "several shocks": len(listed(model.shock)) > 1,
    }
    for what, present in unsupported.items():
        if present:
            raise ConfigError(
                f"The bias correction does not support {what}: it is derived for one observed shock in one time "
                "series. Fit without `bias_correction`."
            )
    if not (model.lag_augmentation or (listed(model.controls) and model.lags)):
        raise ConfigError("The bias correction needs lagged `controls` that capture the outcome's dynamics.")


def check_one_endogenous(model: "LocalProjection", what: str) -> None:
    if not listed(model.instrument):
        raise ConfigError(f"{what} needs an `instrument`.")
    start = f"{what} supports one endogenous regressor"
    if len(listed(model.shock)) > 1:
        raise ConfigError(f"{start}, not several shocks. See `first_stage_f` in `responses`.")
    if model.state is not None and model.only_state is None:
        raise ConfigError(f"{start}, and each state has its own. Fit with `only_state=1`, then with `only_state=0`.")
    if model.leads and model.leads != "instrument" and model.transform != "multiplier":
        raise ConfigError(f"{start}, and each lead of the shock is another. Use `leads='instrument'` or no leads.")
