"""The panel VAR model object."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError, ShortSampleError, TimeIndexError
from macrofin.models.checks import check_no_codes_in, check_some_losses
from macrofin.models.panel_var.estimation import estimate
from macrofin.models.panel_var.result import PanelVARResult
from macrofin.models.panel_var.structure import Structure
from macrofin.models.periods import on_calendar
from macrofin.models.regression.least_squares import inverse_gram
from macrofin.models.regression.time_grid import period_numbers
from macrofin.models.time_index import describe_label, in_time_order


def _complete(frame: pd.DataFrame | None, months: pd.Index, what: str, cell: str = "value") -> pd.DataFrame:
    """`what` is the frame's name in messages, and `cell` that of one of its values."""
    if frame is None:
        return pd.DataFrame(index=months)
    aligned = on_calendar(pd.DataFrame(frame), months, what).astype(float)
    finite = np.isfinite(aligned.to_numpy())
    if not finite.all():
        month, column = np.argwhere(~finite)[0]
        where = describe_label(months[month])
        raise DataError(f"The {cell} of '{aligned.columns[column]}' is missing or infinite in {where}.")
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


class PanelVAR:
    """For each firm, OLS equations for its return and volatility on their own lags 1..p, and on sector averages and
    macro series at lags 0..q. The firm's own sector average leaves it out. The macro series follow a VAR in lags 1..g
    of themselves and of the sector averages.

    Parameters
    ----------
    returns, volatility
        Months × firms, without gaps.
    sectors, weights, industries
        By firm. Weights are equal by default. Industries only group the impulse responses; by default they are the sectors.
    macro, deterministic
        Months × series. Deterministic terms, such as a dummy, enter the firms' equations without lags.
    lags, common_lags, macro_lags
        p, q and g.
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
        returns = in_time_order(returns, "returns")
        self.months = returns.index
        self.firms = returns.columns
        _check_no_gaps(self.months)
        if self.firms.has_duplicates:
            raise DataError("The returns must have one column for each firm.")
        returns = _complete(returns, self.months, "returns", "return")
        for firm, values in zip(self.firms, returns.to_numpy().T, strict=True):
            check_some_losses(values, f"returns of '{firm}'")
        volatility = _complete(volatility.reindex(columns=self.firms), self.months, "volatility", "volatility")
        self.x = np.stack([returns, volatility], axis=2)
        macro = _complete(macro, self.months, "macro series")
        terms = _complete(deterministic, self.months, "deterministic terms")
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

    def fit(self, newey_west_lags: int = 3) -> PanelVARResult:
        self._check_identified(self.structure)
        estimates = estimate(self.structure, self.x, self.d)
        return PanelVARResult(self.structure, estimates, self.x, self.d, self.months, self.industries, newey_west_lags)

    def choose_lags(self, most_lags: int = 12, most_common_lags: int = 4) -> pd.DataFrame:
        """Each firm's `p` and `q` by the multivariate AIC, ln det Σ + 2 × (coefficients)/T, on a common sample."""
        start = max(most_lags, most_common_lags)
        self._check_identified(replace(self.structure, p=most_lags, q=most_common_lags, start=start))
        orders = list(product(range(1, most_lags + 1), range(1, most_common_lags + 1)))
        criteria = []
        for p, q in orders:
            structure = replace(self.structure, p=p, q=q, g=1, start=start)
            residuals = estimate(structure, self.x, self.d).residuals
            covariances = np.einsum("tiu,tiv->iuv", residuals, residuals) / len(residuals)
            coefficients = 2 * len(structure.names)
            criteria.append(np.linalg.slogdet(covariances).logabsdet + 2 * coefficients / len(residuals))
        return pd.DataFrame(np.array(orders)[np.argmin(criteria, axis=0)], self.firms, ["p", "q"])
