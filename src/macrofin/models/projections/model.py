"""The local projection model object."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, ConstantSeriesError, DataError, suggestion
from macrofin.models.projections.covariance import Covariance
from macrofin.models.projections.regression import Columns, Equation, estimate
from macrofin.models.projections.result import ProjectionResult
from macrofin.models.regression.time_grid import TimeGrid, lead

Names = str | Sequence[str]
_CHOICES: dict[str, tuple[object, ...]] = {
    "effects": ("unit", "time", "both", "none"),
    "transform": ("level", "change", "sum", "multiplier"),
    "leads": (False, True, "instrument"),
    "only_state": (None, 0, 1),
}


def _listed(names: Names | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def _summed(values: np.ndarray, horizon: int) -> np.ndarray:
    return sum((lead(values, step) for step in range(1, horizon + 1)), values)


@dataclass
class LocalProjection:
    """For each h, a regression of y_{t+h} on the shock x_t and on controls, on all its complete rows.

    Without leads the response includes the shock's own persistence. With x_{t+1}, ..., x_{t+h} held fixed it does not.

    Parameters
    ----------
    data
        Indexed by time or by (unit, time). Leads and lags follow the calendar and stay within a unit.
    shock
        One column or several.
    controls, lags
        Each control enters with lags 1..lags. `exogenous` columns enter as they are.
    leads
        True adds the shock's leads, instrumented by the instrument's leads if there is one. "instrument" adds the
        instrument's leads as controls instead.
    instrument
        Estimate by two-stage least squares.
    state
        A 0/1 column. Its lag multiplies every regressor, so that each state has its own response.
        `only_state` keeps the shock of one state; `state_leads` also controls for the state in t..t+h−1.
    transform
        The left-hand side: "level" y_{t+h}, "change" y_{t+h} − y_{t−1}, "sum" y_t + … + y_{t+h}, or "multiplier",
        which also sums the shock over t..t+h and needs an instrument.
    unit, effects
        The column that names a panel's units, and "unit" (the default), "time", "both" or "none".
    sample
        A boolean column that says which t to use. Leads and lags may reach outside it.
    """

    data: pd.DataFrame
    outcome: str
    shock: Names
    controls: Names = ()
    lags: int = 4
    horizon: int = 20
    leads: bool | str = False
    instrument: Names | None = None
    exogenous: Names = ()
    state: str | None = None
    only_state: int | None = None
    state_leads: bool = False
    transform: str = "level"
    unit: str | None = None
    effects: str | None = None
    sample: str | None = None

    def __post_init__(self) -> None:
        self._grid = TimeGrid(self.data, self.unit)
        self._shocks = _listed(self.shock)
        self._instruments = _listed(self.instrument)
        self.effects = self.effects or ("unit" if self._grid.is_panel else "none")
        self._check_options()
        for name in [self.outcome, *self._shocks, *self._instruments]:
            values = self._grid[name]
            if np.isnan(values).all() or np.nanmin(values) == np.nanmax(values):
                raise ConstantSeriesError(f"'{name}' is constant or has no values.")
        self._weights: dict[int | None, np.ndarray | float] = {None: 1.0}
        self._controls = {name: self._grid[name] for name in _listed(self.exogenous)}
        for name, k in product(_listed(self.controls), range(1, self.lags + 1)):
            self._controls[f"lag {k} of {name}"] = lead(self._grid[name], -k)
        if self.state is not None:
            before = lead(self._grid[self.state], -1)
            if set(np.unique(before[~np.isnan(before)])) != {0, 1}:
                raise DataError(f"The state '{self.state}' must take the values 0 and 1, and no others.")
            self._weights = {1: before, 0: 1 - before}
            self._controls = {f"lag 1 of {self.state}": before} | self._by_state(self._controls)

    def _check_options(self) -> None:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value not in choices:
                raise ConfigError(f"`{name}` cannot be {value!r}. {suggestion(value, map(str, choices))}")
        for count in (self.lags, self.horizon):
            if not isinstance(count, int | np.integer) or count < 0:
                raise ConfigError("`lags` and `horizon` must be whole numbers, zero or more.")
        if not self._shocks:
            raise ConfigError("Name at least one shock.")
        if 0 < len(self._instruments) < len(self._shocks):
            raise ConfigError("Give at least as many instruments as shocks.")
        if not self._instruments and (self.transform == "multiplier" or self.leads == "instrument"):
            raise ConfigError("Multipliers and leads of the instrument need an `instrument`.")
        if self.state is None and (self.only_state is not None or self.state_leads):
            raise ConfigError("`only_state` and `state_leads` need a `state`.")
        if self.effects in ("time", "both") and not self._grid.is_panel:
            raise ConfigError("Time effects need a panel.")

    def _by_state(self, columns: Columns, only: int | None = None) -> Columns:
        if self.state is None:
            return columns
        split = {}
        for state, weight in self._weights.items():
            if only is None or only == state:
                for name, values in columns.items():
                    split[f"{name}, {self.state}={state}"] = weight * values
        return split

    def _leads_of(self, names: list[str], horizon: int) -> Columns:
        leads = {}
        for name, k in product(names, range(1, horizon + 1)):
            leads[f"lead {k} of {name}"] = lead(self._grid[name], k)
        return self._by_state(leads)

    def _left_side(self, horizon: int) -> np.ndarray:
        y = self._grid[self.outcome]
        left = _summed(y, horizon) if self.transform in ("sum", "multiplier") else lead(y, horizon)
        if self.transform == "change":
            left = left - lead(y, -1)
        if self.sample is not None:
            left = np.where(self._grid[self.sample] == 1, left, np.nan)
        return left

    def equation(self, horizon: int) -> Equation:
        summed = horizon if self.transform == "multiplier" else 0
        shocks = self._by_state({name: _summed(self._grid[name], summed) for name in self._shocks}, self.only_state)
        instruments = self._by_state({name: self._grid[name] for name in self._instruments}, self.only_state)
        controls = dict(self._controls)
        later = {}
        if self.leads == "instrument" or (self.leads and self.transform == "multiplier"):
            controls |= self._leads_of(self._instruments, horizon)
        elif self.leads:
            later = self._leads_of(self._shocks, horizon)
            instruments |= self._leads_of(self._instruments, horizon)
        if self.state_leads and self.state:
            controls |= {f"lead {k} of {self.state}": lead(self._grid[self.state], k) for k in range(horizon)}
        return Equation(self._left_side(horizon), shocks | later, len(shocks), controls, instruments)

    def fit(
        self, covariance: str | None = None, bandwidth: int | str | None = None, small_sample: bool = False
    ) -> ProjectionResult:
        """
        Parameters
        ----------
        covariance
            "newey-west" (the default for a time series), "driscoll-kraay" (for a panel), "clustered" by unit, or "hc1".
        bandwidth
            A number of lags; "horizon" for h + 1 (the default); "rule" for floor(4 (T/100)^(2/9)); or "auto" for
            Newey and West's (1994) choice as Stata's ivreg2 makes it.
        small_sample
            Use Student's t and Stata's factor: n/(n − k) for Newey-West, and G/(G − 1) · (n − 1)/(n − k) with G units
            or periods for clustered and Driscoll-Kraay errors. HC1 always has its n/(n − k).
        """
        kind = covariance or ("driscoll-kraay" if self._grid.is_panel else "newey-west")
        errors = Covariance(kind, "horizon" if bandwidth is None else bandwidth, small_sample)
        by_unit = self.effects in ("unit", "both")
        by_time = self.effects in ("time", "both")
        estimates = []
        for horizon in range(self.horizon + 1):
            equation = self.equation(horizon)
            try:
                estimates.append(estimate(equation, by_unit, by_time, errors, horizon))
            except DataError as error:
                raise type(error)(f"Projection of '{self.outcome}' at horizon {horizon}: {error}") from None
        terms = list(equation.regressors)[: equation.reported]
        return ProjectionResult(self.outcome, terms, estimates, kind, bool(self.leads))
