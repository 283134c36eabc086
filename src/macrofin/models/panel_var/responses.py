"""Naming a shock, and averaging the responses to it by industry."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, suggestion
from macrofin.models.panel_var.structure import VARIABLES, Structure
from macrofin.models.panel_var.system import System


@dataclass(frozen=True)
class Shock:
    """One standard error, times `sign`, to "return", "volatility" or a macro series.

    A return or volatility shock hits the whole market with its value weights, unless a `firm` or `industry` is named.
    """

    variable: str = "return"
    firm: str | None = None
    industry: str | None = None
    sign: int = 1


class Responder:
    def __init__(self, structure: Structure, industries: pd.Series, by_firm: bool = False) -> None:
        self.structure = structure
        self.industries = industries
        codes, groups = pd.factorize(industries.index if by_firm else industries)
        weights = (codes == np.arange(len(groups))[:, None]) * structure.weight
        self._averaging = weights / weights.sum(axis=1, keepdims=True)
        names = [
            *((variable, group) for variable in VARIABLES for group in groups),
            *(("macro", name) for name in structure.macro_names),
        ]
        self.columns = pd.MultiIndex.from_tuples(names, names=["variable", "of"])

    def selection(self, shock: Shock) -> tuple[np.ndarray, np.ndarray]:
        known = [*VARIABLES, *self.structure.macro_names]
        if shock.variable not in known:
            raise ConfigError(f"There is no variable '{shock.variable}' to shock. {suggestion(shock.variable, known)}")
        weights = self.structure.weight.copy()
        for name, choices in ((shock.firm, self.industries.index), (shock.industry, self.industries)):
            if name is not None:
                weights *= np.asarray(choices == name)
                if not weights.any():
                    raise ConfigError(
                        f"There is no firm or industry '{name}' to shock. {suggestion(name, set(choices))}"
                    )
        chosen = shock.sign * (np.array(known) == shock.variable)
        return np.outer(weights, chosen[:2]), chosen[2:].astype(float)

    def __call__(self, system: System, selection: tuple[np.ndarray, np.ndarray], horizon: int) -> np.ndarray:
        """Horizons × `columns`."""
        x, d = system.responses(*selection, horizon)
        return np.hstack([(self._averaging @ x).transpose(0, 2, 1).reshape(len(x), -1), d])
