"""A fitted affine model and its decomposition of yields."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import DataError
from macrofin.models.affine.climb import differences
from macrofin.models.affine.kalman import smooth
from macrofin.models.affine.parameters import LOWEST_ROOT, Parameters
from macrofin.models.affine.pricing import INTERCEPT, SLOPES
from macrofin.models.affine.state_space import StateSpace
from macrofin.models.affine.tenors import as_months, is_whole_months, tenor_years
from macrofin.models.checks import check_no_codes_in
from macrofin.models.regression.inference import Summary, summarise

PARTS = ("fitted", "expected_short_rate", "term_premium")
_ON_THE_BOUND = 0.005


class AffineResult:
    """Rates are in percent. `parameters` holds the matrices, in decimals; `params` the headline numbers.

    `uncertainty` is the optimiser's point and a square root of its covariance.
    """

    def __init__(
        self,
        yields: pd.DataFrame,
        space: StateSpace,
        parameters: Parameters,
        uncertainty: tuple[np.ndarray, np.ndarray] | None,
    ) -> None:
        self.yields = yields
        self.space = space
        self.parameters = parameters
        self._uncertainty = uncertainty
        likelihoods, states, self._covariances = space.filter(parameters)
        if uncertainty is not None:
            states, self._covariances = smooth(
                states, self._covariances, parameters.mu, parameters.phi, parameters.omega
            )
        if space.rows is not None:
            states = states[space.rows]
            self._covariances = self._covariances[space.rows]
        self.loglikelihood = float(likelihoods.sum())
        self.states = pd.DataFrame(states, yields.index, [f"factor_{k + 1}" for k in range(states.shape[1])])
        errors = yields - self.decomposition()["fitted"].unstack()
        self.rmse = float(np.sqrt(np.nanmean(errors**2)))

    @property
    def params(self) -> pd.Series:
        own = self.parameters.ordered()
        found = {f"root_{k + 1}": root for k, root in enumerate(own.roots)}
        found["drift"] = own.drift
        found["yield_error"] = 100 * own.yield_error
        if len(self.space.spans):
            found["survey_error"] = 100 * own.survey_error
        found["persistence"] = np.abs(np.linalg.eigvals(own.phi)).max()
        return pd.Series(found)

    @property
    def doubts(self) -> list[str]:
        """Reasons to distrust the fit although it converged."""
        found = []
        if self.parameters.roots.min() < LOWEST_ROOT + _ON_THE_BOUND:
            found.append("root on bound")
        if self.params["persistence"] >= 1:
            found.append("explosive")
        return found

    def _months(self, tenors: Iterable[float] | None) -> np.ndarray:
        return self.space.months if tenors is None else as_months(tenors)

    def _values(self, parameters: Parameters, states: np.ndarray, months: np.ndarray) -> np.ndarray:
        """Parts × dates × tenors."""
        loadings = self.space.components(parameters, months)
        return 100 * (loadings[:, None, :, INTERCEPT] + states @ loadings[:, :, SLOPES].transpose(0, 2, 1))

    @staticmethod
    def _tidy(values: np.ndarray, dates: pd.Index, months: np.ndarray) -> pd.DataFrame:
        index = pd.MultiIndex.from_product([dates, months / 12], names=["date", "tenor"])
        return pd.DataFrame(values.reshape(len(PARTS), -1).T, index, PARTS)

    def decomposition(self, tenors: Iterable[float] | None = None) -> pd.DataFrame:
        """By (date, tenor): fitted, expected_short_rate and term_premium. Any tenor of whole months will do."""
        months = self._months(tenors)
        return self._tidy(self._values(self.parameters, self.states.to_numpy(), months), self.states.index, months)

    def std_errors(self, tenors: Iterable[float] | None = None) -> pd.DataFrame:
        """Of `decomposition`, by the delta method with the state held fixed."""
        if self._uncertainty is None:
            raise DataError("Standard errors need fit(method='ml').")
        months = self._months(tenors)
        states = self.states.to_numpy()
        point, root = self._uncertainty

        def values_at(vector: np.ndarray) -> np.ndarray:
            return self._values(self.parameters.with_vector(vector), states, months)

        slopes = differences(values_at, point, root)
        return self._tidy(np.linalg.norm(slopes, axis=-1), self.states.index, months)

    def state_errors(self, tenors: Iterable[float] | None = None) -> pd.DataFrame:
        """Of `decomposition`, from not knowing the state: √(b′V_t b)."""
        months = self._months(tenors)
        slopes = self.space.components(self.parameters, months)[:, :, SLOPES]
        variances = np.einsum("pmi,tij,pmj->ptm", slopes, self._covariances, slopes)
        return self._tidy(100 * np.sqrt(variances), self.states.index, months)

    def decompose(
        self, daily: pd.DataFrame, tenors: Iterable[float] | None = None, constant: bool = True
    ) -> pd.DataFrame:
        """`decomposition` for other dates, such as every day, through a regression of the state on the model's yields."""
        daily = daily.loc[:, [is_whole_months(tenor_years(name)) for name in daily]]
        daily = daily.set_axis(as_months(daily.columns) / 12, axis=1)
        absent = [f"{tenor:g}" for tenor in self.yields.columns.difference(daily.columns)]
        if absent:
            raise DataError(f"The yields to decompose lack the tenors {', '.join(absent)}.")

        def regressors(yields: pd.DataFrame) -> pd.DataFrame:
            return yields[self.yields.columns].dropna().assign(one=float(constant))

        known = regressors(self.yields)
        check_no_codes_in(daily[self.yields.columns], "yield")
        daily = regressors(daily)
        slopes, *_ = np.linalg.lstsq(known.to_numpy(), self.states.loc[known.index].to_numpy())
        months = self._months(tenors)
        return self._tidy(self._values(self.parameters, daily.to_numpy() @ slopes, months), daily.index, months)

    def summary(self) -> Summary:
        facts: dict[str, object] = {
            "Months": len(self.yields),
            "Log-likelihood": f"{self.loglikelihood:.2f}",
            "Fitting error": f"{100 * self.rmse:.1f} bp",
        }
        facts |= {name: f"{value:.5g}" for name, value in self.params.items()}
        if self.doubts:
            facts["Doubts"] = ", ".join(self.doubts)
        return summarise(
            "Affine term structure model",
            facts,
            self.decomposition().groupby("tenor").mean(),
            "Means over the sample, in percent.",
        )

    def plot(self, tenor: float | None = None) -> Any:
        """The parts of one yield, by default the longest. Returns the matplotlib figure."""
        from macrofin.exhibits.charts import line_chart

        tenor = tenor_years(tenor or self.yields.columns[-1])
        parts = (
            self.decomposition([tenor])
            .droplevel("tenor")
            .set_axis(["Fitted yield", "Expected short rate", "Term premium"], axis=1)
        )
        return line_chart(parts, f"{tenor:g}-year yield, %")
