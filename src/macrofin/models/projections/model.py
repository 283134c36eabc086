"""The local projection model object."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from macrofin.errors import ConstantSeriesError, DataError
from macrofin.models.base.model import Model
from macrofin.models.base.progress import show_progress
from macrofin.models.projections.bias import without_bias
from macrofin.models.projections.covariance import Covariance
from macrofin.models.projections.instruments import warn_if_weak
from macrofin.models.projections.options import Names, check_bias_correction, check_options, listed
from macrofin.models.projections.regression import Columns, Equation, Regression, estimate, solve
from macrofin.models.projections.result import ProjectionResult
from macrofin.models.regression.time_grid import TimeGrid, lead

_LONG_FIT = 50_000  # rows of data


def _summed(values: np.ndarray, horizon: int) -> np.ndarray:
    return sum((lead(values, step) for step in range(1, horizon + 1)), values)


@dataclass
class LocalProjection(Model):
    """Impulse responses from one regression for each horizon, on all its complete rows.

    For h = 0..horizon, y_{t+h} = a_h + β_h x_t + c_h′w_t + e_{t+h}, with the shock x and the controls w. Without leads
    β_h includes the shock's own persistence. With x_{t+1}, ..., x_{t+h} held fixed it does not.

    Parameters
    ----------
    data : pandas.DataFrame
        Indexed by time or by (unit, time). Leads and lags follow the calendar and stay within a unit.
    outcome : str
        The column y.
    shock : str or sequence of str
        One column or several.
    controls : str or sequence of str
        Columns that enter with lags 1..lags.
    lags, horizon : int
        The last lag of the controls, and the last h.
    leads : bool or "instrument"
        True adds the shock's leads, instrumented by the instrument's leads if there is one. "instrument" adds the
        instrument's leads as controls instead.
    instrument : str or sequence of str, optional
        Estimate by two-stage least squares.
    exogenous : str or sequence of str
        Columns that enter as they are.
    state : str, optional
        A 0/1 column. Its lag multiplies every regressor, so that each state has its own response.
    only_state : {0, 1}, optional
        Keep the shock of this state alone.
    state_leads : bool
        Also control for the state in t..t+h−1.
    transform : str
        The left-hand side: "level" y_{t+h}, "change" y_{t+h} − y_{t−1}, "sum" y_t + … + y_{t+h}, or "multiplier",
        which also sums the shock over t..t+h and needs an instrument.
    unit : str, optional
        The column that names a panel's units.
    effects : str, optional
        "unit" (a panel's default), "time", "both" or "none".
    sample : str, optional
        A boolean column that says which t to use. Leads and lags may reach outside it.
    lag_augmentation : bool
        Control for lags 1..lags + 1 of the controls, the shock, the instrument and (except with "change") the outcome.
        The errors then need no correction for serial correlation: by default they are HC1, or clustered by period in
        a panel. Not with leads.

    References
    ----------
    Jordà (2005), American Economic Review 95(1). Montiel Olea and Plagborg-Møller (2021), Econometrica 89(4).

    Examples
    --------
    >>> from macrofin import LocalProjection, read_series
    >>> taxes = read_series("data/bundled/romer_romer_2010.csv")
    >>> taxes["output"] = 100 * np.log(taxes["gdp"])
    >>> fit = LocalProjection(taxes, "output", "rr_exog", horizon=12, lag_augmentation=True).fit()
    >>> fit.covariance, int(fit.params.idxmin())
    ('hc1', 10)
    >>> bands = fit.bands(0.9, simultaneous=True)
    >>> bool((bands["lower"] < fit.bands(0.9)["lower"]).all())
    True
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
    lag_augmentation: bool = False

    def __post_init__(self) -> None:
        self._grid = TimeGrid(self.data, self.unit)
        self._shocks = listed(self.shock)
        self._instruments = listed(self.instrument)
        self.effects = self.effects or ("unit" if self._grid.is_panel else "none")
        check_options(self, self._grid.is_panel)
        self._by_unit = self.effects in ("unit", "both")
        self._by_time = self.effects in ("time", "both")
        for name in [self.outcome, *self._shocks, *self._instruments]:
            values = self._grid[name]
            if np.isnan(values).all() or np.nanmin(values) == np.nanmax(values):
                raise ConstantSeriesError(f"'{name}' is constant or has no values.")
        self._weights: dict[int | None, np.ndarray | float] = {None: 1.0}
        self._controls = {name: self._grid[name] for name in listed(self.exogenous)}
        self._controls |= self._lagged_controls()
        if self.state is not None:
            before = lead(self._grid[self.state], -1)
            if set(np.unique(before[~np.isnan(before)])) != {0, 1}:
                raise DataError(f"The state '{self.state}' must take the values 0 and 1, and no others.")
            self._weights = {1: before, 0: 1 - before}
            self._controls = {f"lag 1 of {self.state}": before} | self._by_state(self._controls)

    def _lagged_controls(self) -> Columns:
        names = listed(self.controls)
        lags = self.lags
        if self.lag_augmentation:
            names += [*self._shocks, *self._instruments]
            if self.transform != "change":  # its lags would be collinear with the usual lagged changes
                names.append(self.outcome)
            lags += 1
        return {f"lag {k} of {name}": lead(self._grid[name], -k) for name, k in product(names, range(1, lags + 1))}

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

    def equation(self, horizon: int, leads: bool | str | None = None) -> Equation:
        """The variables of one horizon's regression.

        Parameters
        ----------
        horizon : int
        leads : bool or "instrument", optional
            In place of the model's.

        Returns
        -------
        Equation
            Each variable as an array of units × periods.
        """
        leads = self.leads if leads is None else leads
        summed = horizon if self.transform == "multiplier" else 0
        shocks = self._by_state({name: _summed(self._grid[name], summed) for name in self._shocks}, self.only_state)
        instruments = self._by_state({name: self._grid[name] for name in self._instruments}, self.only_state)
        controls = dict(self._controls)
        later = {}
        if leads == "instrument" or (leads and self.transform == "multiplier"):
            controls |= self._leads_of(self._instruments, horizon)
        elif leads:
            later = self._leads_of(self._shocks, horizon)
            instruments |= self._leads_of(self._instruments, horizon)
        if self.state_leads and self.state:
            controls |= {f"lead {k} of {self.state}": lead(self._grid[self.state], k) for k in range(horizon)}
        return Equation(self._left_side(horizon), shocks | later, len(shocks), controls, instruments)

    def _regression(self, horizon: int, leads: bool | str | None = None) -> Regression:
        """Solved again when a result needs it, since keeping every horizon's rows would take much memory."""
        return solve(self.equation(horizon, leads), self._by_unit, self._by_time)

    def _errors(self, kind: str | None, bandwidth: int | str | None, small_sample: bool) -> Covariance:
        if not kind and bandwidth is None and self.lag_augmentation:
            return Covariance("driscoll-kraay" if self._grid.is_panel else "hc1", 0, small_sample)
        kind = kind or ("driscoll-kraay" if self._grid.is_panel else "newey-west")
        return Covariance(kind, "horizon" if bandwidth is None else bandwidth, small_sample)

    def fit(
        self,
        covariance: str | None = None,
        bandwidth: int | str | None = None,
        small_sample: bool = False,
        bias_correction: bool = False,
    ) -> ProjectionResult:
        """Estimate every horizon.

        Parameters
        ----------
        covariance : str, optional
            "newey-west" (the default for a time series), "driscoll-kraay" (for a panel), "clustered" by unit, or "hc1".
        bandwidth : int or str, optional
            A number of lags; "horizon" for h + 1 (the default); "rule" for floor(4 (T/100)^(2/9)); or "auto" for
            Newey and West's (1994) choice as Stata's ivreg2 makes it.
        small_sample : bool
            Use Student's t and Stata's factor: n/(n − k) for Newey-West, and G/(G − 1) · (n − 1)/(n − k) with G units
            or periods for clustered and Driscoll-Kraay errors. HC1 always has its n/(n − k).
        bias_correction : bool
            Herbst and Johannsen's: add Σ_{j=1..h} (1 + tr(Σ_0⁻¹Σ_j)) β_{h−j} / n_h to β_h, with the controls'
            autocovariances Σ_j and the corrected β of earlier horizons. The standard errors stay. For one serially
            uncorrelated shock in one time series, without a state, instruments or leads.

        Returns
        -------
        ProjectionResult

        Warns
        -----
        WeakInstrumentWarning
            If the effective F is below its critical value or, with several endogenous regressors, an F below 10.
        """
        errors = self._errors(covariance, bandwidth, small_sample)
        if bias_correction:
            check_bias_correction(self, self._grid.is_panel)
        horizons: Iterable[int] = range(self.horizon + 1)
        if len(self.data) > _LONG_FIT:
            horizons = show_progress(horizons, "Horizons")
        estimates = []
        for horizon in horizons:
            equation = self.equation(horizon)
            try:
                estimates.append(estimate(equation, self._by_unit, self._by_time, errors, horizon))
            except DataError as error:
                raise type(error)(f"Projection of '{self.outcome}' at horizon {horizon}: {error}") from None
        if bias_correction:
            estimates = without_bias(estimates, self._regression(0))
        if self._instruments:
            warn_if_weak(estimates)
        terms = list(equation.regressors)[: equation.reported]
        return ProjectionResult(
            self.outcome, terms, estimates, errors.kind, bool(self.leads), self._snapshot(), errors, bias_correction
        )


# `Model` looks for the constructor when the class is made, which is before `dataclass` writes it.
LocalProjection.__init_subclass__()
