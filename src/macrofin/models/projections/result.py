"""Fitted local projections."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import ConfigError, suggestion
from macrofin.models.projections.regression import Estimate
from macrofin.models.regression.inference import Summary, summarise

_LARGE = 1e12  # degrees of freedom at which Student's t is the normal


class ProjectionResult:
    """
    Attributes
    ----------
    terms : the shocks; with a state, "x, state=1" and "x, state=0"
    responses : coef, se, t, p, nobs, bandwidth and, with instruments, first_stage_f. Indexed by horizon, or by
        (term, horizon) if there are several terms.
    """

    def __init__(self, outcome: str, terms: list[str], estimates: list[Estimate], covariance: str, leads: bool) -> None:
        self.outcome = outcome
        self.terms = terms
        self.covariance = covariance
        self.leads = leads
        self._covariances = np.array([estimate.covariance for estimate in estimates])
        self._coefs = np.array([estimate.params for estimate in estimates])
        self._degrees = np.minimum([estimate.degrees for estimate in estimates], _LARGE)
        errors = np.sqrt(np.maximum(np.diagonal(self._covariances, axis1=1, axis2=2), 0))
        with np.errstate(divide="ignore", invalid="ignore"):  # a shock's effect on itself is exact
            ratios = self._coefs / errors
        columns = {
            "coef": self._coefs.T.ravel(),
            "se": errors.T.ravel(),
            "t": ratios.T.ravel(),
            "p": 2 * special.stdtr(self._degrees, -np.abs(ratios.T)).ravel(),
            "nobs": np.tile([len(estimate.residuals) for estimate in estimates], len(terms)),
            "bandwidth": np.tile([estimate.lags for estimate in estimates], len(terms)),
        }
        if len(estimates[0].first_stage_f):
            columns["first_stage_f"] = np.array([estimate.first_stage_f for estimate in estimates]).T.ravel()
        horizons = pd.RangeIndex(len(estimates), name="horizon")
        index = horizons
        if len(terms) != 1:
            index = pd.MultiIndex.from_product([terms, horizons], names=["term", "horizon"])
        self.responses = pd.DataFrame(columns, index)

    def bands(self, level: float = 0.9) -> pd.DataFrame:
        """`responses` with pointwise `lower` and `upper` limits."""
        if not 0 < level < 1:
            raise ConfigError(f"The level must lie between 0 and 1, not {level}.")
        half = self.responses["se"] * np.tile(special.stdtrit(self._degrees, (1 + level) / 2), len(self.terms))
        return self.responses.assign(lower=self.responses["coef"] - half, upper=self.responses["coef"] + half)

    def test_equal(self, first: str | None = None, second: str | None = None) -> pd.DataFrame:
        """By horizon, the Wald test that two terms have the same response; by default the two states."""
        names = self.terms if first is None else [first, second]
        if len(names) != 2 or not set(names) <= set(self.terms):
            raise ConfigError(f"Name two terms. {suggestion('', self.terms)}")
        plus, minus = names
        contrast = np.array([float(term == plus) - float(term == minus) for term in self.terms])
        ratio = self._coefs @ contrast / np.sqrt(contrast @ self._covariances @ contrast)
        p = 2 * special.stdtr(self._degrees, -np.abs(ratio))
        return pd.DataFrame({"difference": self._coefs @ contrast, "wald": ratio**2, "p": p}).rename_axis("horizon")

    def summary(self) -> Summary:
        facts: dict[str, object] = {
            "Shock": "; ".join(self.terms),
            "Leads": "yes" if self.leads else "no",
            "Errors": self.covariance,
        }
        return summarise(f"Local projections of {self.outcome}", facts, self.responses)

    def plot(self, level: float = 0.9) -> Any:
        """The responses with their bands. Returns the matplotlib figure."""
        from macrofin.exhibits.charts import band_chart

        bands = self.bands(level)
        curves = {}
        for term in self.terms:
            curves[term] = bands.loc[term] if len(self.terms) > 1 else bands
        return band_chart({f"Response of {self.outcome}, {level:.0%} band": curves}, "Horizon", "coef")


def ratio_multiplier(outcome: ProjectionResult, spending: ProjectionResult) -> pd.Series:
    """The cumulated response of one variable over that of another."""

    def cumulated(result: ProjectionResult) -> pd.Series:
        coefs = result.responses["coef"]
        return coefs.groupby("term", sort=False).cumsum() if len(result.terms) > 1 else coefs.cumsum()

    return (cumulated(outcome) / cumulated(spending)).rename("multiplier")
