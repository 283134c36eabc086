"""The panel VAR model object."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError, ShortSampleError, TimeIndexError
from macrofin.models.base.model import Model
from macrofin.models.base.progress import show_progress
from macrofin.models.checks import check_no_codes_in, check_some_losses
from macrofin.models.panel_var.estimation import estimate
from macrofin.models.panel_var.result import PanelVARResult
from macrofin.models.panel_var.structure import Structure
from macrofin.models.panel_var.unbalanced import estimate_each, needs_balance
from macrofin.models.periods import on_calendar
from macrofin.models.regression.least_squares import inverse_gram
from macrofin.models.regression.time_grid import period_numbers
from macrofin.models.time_index import describe_label, in_time_order

_SPARE_PERIODS = 10  # beyond the regressors; with fewer, one firm's noise can swamp the mean group


def _aligned(
    frame: pd.DataFrame | None, months: pd.Index, what: str, cell: str = "value", gaps: bool = False
) -> pd.DataFrame:
    """`what` is the frame's name in messages, and `cell` that of one of its values.

    With `gaps`, values may be missing, though not all of a month's.
    """
    if frame is None:
        return pd.DataFrame(index=months)
    aligned = on_calendar(pd.DataFrame(frame), months, what).astype(float)
    values = aligned.to_numpy()
    allowed = np.isfinite(values)
    if gaps:
        allowed |= np.isnan(values) & allowed.any(axis=1, keepdims=True)
    if not allowed.all():
        month, column = np.argwhere(~allowed)[0]
        where = describe_label(months[month])
        problem = f"The {cell} of '{aligned.columns[column]}' is missing or infinite in {where}."
        if gaps and np.isnan(values[month]).all():
            problem += " No firm has one then. Cut the sample to periods in which some firms are present."
        raise DataError(problem)
    check_no_codes_in(aligned, f"{what} of")
    return aligned


def _check_no_gaps(months: pd.Index) -> None:
    gaps = np.flatnonzero(np.diff(period_numbers(months)) != 1)
    if len(gaps):
        raise TimeIndexError(
            "The returns must have one row for each period, with none left out, but "
            f"{describe_label(months[gaps[0]])} is followed by {describe_label(months[gaps[0] + 1])}."
        )


def _by_firm(values: Any, firms: pd.Index, what: str) -> pd.Series:
    series = pd.Series(values).reindex(firms)
    if series.isna().any():
        raise DataError(f"The firm '{series.isna().idxmax()}' has no {what}.")
    return series


class PanelVAR(Model):
    """A VAR in each firm's return and volatility, linked to the other firms by sector averages.

    With x the firm's return and volatility, x̄ the sector averages and d the macro series, OLS estimates

        x_it = a_i + Σ_{l=1..p} Φ_il x_{i,t−l} + Σ_{l=0..q} (Λ_il x̄_{t−l} + Ψ_il d_{t−l}) + u_it.

    The firm's own sector average leaves it out. The macro series follow a VAR in lags 1..g of themselves and of the
    sector averages.

    Parameters
    ----------
    returns, volatility : pandas.DataFrame
        Periods × firms, with a row for every period. A firm is absent where either is NaN. The panel is then
        unbalanced: the averages are over the firms present, and each firm uses its own complete rows. That gives the
        mean-group estimates, but not `choose_lags` or the results that `PanelVARResult` names.
    sectors : mapping or pandas.Series
        By firm. A sector needs two firms.
    weights : mapping or pandas.Series, optional
        By firm, for the averages; equal by default.
    macro : pandas.DataFrame, optional
        Periods × series, without missing values.
    industries : mapping or pandas.Series, optional
        By firm. They only group the results; by default they are the sectors.
    lags, common_lags, macro_lags : int
        p, q and g.
    deterministic : pandas.DataFrame, optional
        Periods × terms, such as a dummy, which enter the firms' equations without lags.

    References
    ----------
    Smith and Yamagata (2008), University of York Discussion Paper 2008/09. For the mean group, Pesaran and Smith
    (1995), Journal of Econometrics 68(1).

    Examples
    --------
    >>> from macrofin import PanelVAR, read_series
    >>> daily = read_series("data/bundled/us_firms_daily.csv").pct_change().iloc[1:]
    >>> returns = (1 + daily).resample("ME").prod() - 1
    >>> volatility = (daily**2).resample("ME").sum() ** 0.5
    >>> returns.loc[:"1999", "AAPL"] = np.nan  # as if it entered in 2000
    >>> fit = PanelVAR(returns, volatility, dict.fromkeys(daily, "all"), lags=2, common_lags=2).fit()
    >>> fit.balanced, fit.params.shape
    (False, (40, 11))
    >>> print(round(fit.tidy().loc[("volatility", "own volatility, lag 1"), "estimate"], 2))
    0.29
    """

    def __init__(
        self,
        returns: pd.DataFrame,
        volatility: pd.DataFrame,
        sectors: Mapping[str, Any] | pd.Series,
        weights: Mapping[str, float] | pd.Series | None = None,
        macro: pd.DataFrame | None = None,
        industries: Mapping[str, Any] | pd.Series | None = None,
        lags: int = 4,
        common_lags: int = 4,
        macro_lags: int = 4,
        deterministic: pd.DataFrame | None = None,
    ) -> None:
        if lags < 1 or common_lags < 0 or macro_lags < 1:
            raise ConfigError("`lags` and `macro_lags` must be at least 1, and `common_lags` at least 0.")
        self.returns = returns
        self.volatility = volatility
        self.weights = weights
        self.macro = macro
        self.lags = lags
        self.common_lags = common_lags
        self.macro_lags = macro_lags
        self.deterministic = deterministic
        returns = in_time_order(returns, "returns")
        self.months = returns.index
        self.firms = returns.columns
        _check_no_gaps(self.months)
        if self.firms.has_duplicates:
            raise DataError("The returns must have one column for each firm.")
        returns = _aligned(returns, self.months, "returns", "return", gaps=True)
        for firm, values in zip(self.firms, returns.to_numpy().T, strict=True):
            check_some_losses(values[~np.isnan(values)], f"returns of '{firm}'")
        lacking = self.firms[~self.firms.isin(volatility.columns)]
        if len(lacking):
            raise DataError(f"The firm '{lacking[0]}' has returns but no column of volatility.")
        volatility = volatility.reindex(columns=self.firms)
        volatility = _aligned(volatility, self.months, "volatility", "volatility", gaps=True)
        self.x = np.stack([returns, volatility], axis=2)
        self.balanced = not np.isnan(self.x).any()
        if not self.balanced:
            self.x[np.isnan(self.x).any(axis=2)] = np.nan
        macro = _aligned(macro, self.months, "macro series")
        terms = _aligned(deterministic, self.months, "deterministic terms")
        self.d = macro.to_numpy(copy=True)
        self.sectors = _by_firm(sectors, self.firms, "sector").astype(str)
        self.industries = self.sectors
        if industries is not None:
            self.industries = _by_firm(industries, self.firms, "industry").astype(str)
        weight = np.ones(len(self.firms))
        if weights is not None:
            weight = _by_firm(weights, self.firms, "weight").to_numpy(float)
        if not (weight > 0).all():
            raise DataError(f"The weight of '{self.firms[np.argmin(weight)]}' is not positive.")
        codes, names = pd.factorize(self.sectors, sort=True)
        sizes = np.bincount(codes)
        if sizes.min() < 2:
            raise DataError(
                f"Sector '{names[np.argmin(sizes)]}' has one firm; a leave-one-out average needs two. Merge it with another."
            )
        self.structure = Structure(
            sector=codes,
            weight=weight / weight.sum(),
            p=lags,
            q=common_lags,
            g=macro_lags,
            deterministic=np.column_stack([np.ones(len(terms)), terms]),
            sector_names=tuple(names),
            macro_names=tuple(map(str, macro)),
            deterministic_names=("constant", *map(str, terms)),
            start=max(lags, common_lags, macro_lags),
        )

    def _check_identified(self, structure: Structure) -> None:
        if len(self.months) - structure.start <= len(structure.names) + 1:
            raise ShortSampleError(
                f"{len(self.months)} periods, less {structure.start} for lags, are too few for {len(structure.names)} "
                "regressors. Use fewer lags, sectors or macro series."
            )
        shared = structure.shared_design(structure.averages(self.x), self.d)
        for firm, name in enumerate(self.firms):
            try:
                inverse_gram(structure.firm_design(shared, self.x, firm), structure.names)
            except DataError as error:
                raise type(error)(f"In the equations of '{name}': {error}") from None

    def fit(self, newey_west_lags: int = 3, min_periods: int | None = None) -> PanelVARResult:
        """Estimate every firm's equations.

        Parameters
        ----------
        newey_west_lags : int
            For the firms' standard errors.
        min_periods : int, optional
            In an unbalanced panel, the complete periods that a firm needs; by default ten more than the regressors.

        Returns
        -------
        PanelVARResult

        Warns
        -----
        DataWarning
            If firms of an unbalanced panel are left out, for too few periods or for collinear regressors.
        """
        regressors = len(self.structure.names)
        if min_periods is None:
            min_periods = regressors + _SPARE_PERIODS
        if min_periods < regressors + 2:
            raise ConfigError(f"With {regressors} regressors, `min_periods` must be at least {regressors + 2}.")
        left_out = None
        if self.balanced:
            self._check_identified(self.structure)
            estimates = estimate(self.structure, self.x, self.d)
        else:
            estimates, left_out = estimate_each(self.structure, self.x, self.d, self.firms, min_periods)
        model = self._snapshot()
        return PanelVARResult(
            self.structure, estimates, self.x, self.d, self.months, self.industries, newey_west_lags, model, left_out
        )

    def choose_lags(self, most_lags: int = 12, most_common_lags: int = 4) -> pd.DataFrame:
        """Each firm's lags by the multivariate AIC, ln det Σ + 2 × (coefficients)/T. Needs a balanced panel.

        Parameters
        ----------
        most_lags, most_common_lags : int
            The largest p and q. All orders are compared on the sample that these leave.

        Returns
        -------
        pandas.DataFrame
            By firm, `p` and `q`.
        """
        if not self.balanced:
            raise needs_balance("`choose_lags`")
        start = max(most_lags, most_common_lags)
        self._check_identified(replace(self.structure, p=most_lags, q=most_common_lags, start=start))
        orders = list(product(range(1, most_lags + 1), range(1, most_common_lags + 1)))
        criteria = []
        for p, q in show_progress(orders, "Lag orders"):
            structure = replace(self.structure, p=p, q=q, g=1, start=start)
            residuals = estimate(structure, self.x, self.d).residuals
            covariances = np.einsum("tiu,tiv->iuv", residuals, residuals) / len(residuals)
            coefficients = 2 * len(structure.names)
            criteria.append(np.linalg.slogdet(covariances).logabsdet + 2 * coefficients / len(residuals))
        return pd.DataFrame(np.array(orders)[np.argmin(criteria, axis=0)], self.firms, ["p", "q"])
