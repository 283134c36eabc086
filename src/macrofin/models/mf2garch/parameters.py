"""Parameters that a user gives, and the bounds that estimates may reach."""

import warnings
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from macrofin.errors import BoundaryWarning, ConfigError
from macrofin.numerics.newton import Region

Params: TypeAlias = Mapping[str, float] | Sequence[float] | pd.Series | np.ndarray
GIVEN_NOTE = "The parameters were given, not estimated. Standard errors hold only at the maximum."


def as_vector(params: Params, names: Sequence[str]) -> np.ndarray:
    """The values of `params`, given by name or in the order of `names`."""
    if isinstance(params, Mapping | pd.Series):
        missing = [name for name in names if name not in params]
        if missing:
            raise ConfigError(f"The parameters lack {', '.join(missing)}.")
        params = [params[name] for name in names]
    vector = np.array(params, dtype=float)
    if vector.shape != (len(names),) or not np.isfinite(vector).all():
        raise ConfigError(f"Give {len(names)} finite parameters: {', '.join(names)}.")
    return vector


def check_days(days: int, discard: int) -> None:
    if days < 1 or discard < 0:
        raise ConfigError(f"`days` must be at least 1 and `discard` at least 0, not {days} and {discard}.")


def on_boundary(region: Region, scaled: np.ndarray) -> np.ndarray:
    """Which of the `scaled` parameters lie on a bound or in a binding constraint."""
    (slack,) = region.slack(scaled[None])
    binding = slack < 1e-9
    return (region.all_rows[binding] != 0).any(axis=0)


def boundary_notes(names: Sequence[str]) -> list[str]:
    if not names:
        return []
    return [f"On the boundary, so their p-values do not hold: {', '.join(names)}."]


def warn_of_boundary(names: Sequence[str]) -> None:
    """The warning points at the caller of `fit`."""
    if names:
        warnings.warn(
            f"On a bound: {', '.join(names)}. Do not use their p-values or intervals; "
            "a longer sample or a simpler model may leave the bound.",
            BoundaryWarning,
            stacklevel=3,
        )
