"""Naming a shock, and averaging the responses to it by industry."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, suggestion
from macrofin.models.panel_var.structure import VARIABLES, Structure
from macrofin.models.panel_var.system import System


@dataclass(frozen=True)
class Shock:
    """One standard error, times `sign`, to "return", "volatility" or a macro series.

    A return or volatility shock hits the whole market with its value weights, unless a `firm` or `industry` is named.

    Parameters
    ----------
    variable : str
        "return", "volatility" or the name of a macro series.
    firm, industry : str, optional
        Shock this one alone.
    sign : int
        1 for a rise and −1 for a fall.

    Examples
    --------
    >>> from macrofin import PanelVAR, Shock, read_series
    >>> daily = read_series("data/bundled/us_firms_daily.csv").pct_change().iloc[1:]
    >>> returns = (1 + daily).resample("ME").prod() - 1
    >>> volatility = (daily**2).resample("ME").sum() ** 0.5
    >>> fit = PanelVAR(returns, volatility, dict.fromkeys(daily, "all"), lags=2, common_lags=2).fit()
    >>> bands = fit.bootstrap({"fall": Shock("return", sign=-1)}, draws=20, horizon=6).bands()
    >>> bool(bands.loc[("fall", "volatility", "all", 1), "lower"] > 0)  # a fall raises next month's volatility
    True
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
        names = [*product(VARIABLES, groups), *product(["macro"], structure.macro_names)]
        self.columns = pd.MultiIndex.from_tuples(names, names=["variable", "of"])

    def selection(self, shock: Shock) -> tuple[np.ndarray, np.ndarray]:
        """The shock's weights on the firms' errors (firms × variable) and on the macro errors."""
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
        on_variables, on_macro = np.split(chosen, [len(VARIABLES)])
        return np.outer(weights, on_variables), on_macro.astype(float)

    def __call__(self, system: System, selection: tuple[np.ndarray, np.ndarray], horizon: int) -> np.ndarray:
        """Horizons × `columns`."""
        x, d = system.responses(*selection, horizon)
        by_group = (self._averaging @ x).transpose(0, 2, 1).reshape(len(x), -1)
        return np.hstack([by_group, d])
