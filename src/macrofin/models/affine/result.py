"""A fitted affine model and its decomposition of yields."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrofin.errors import DataError, ShortSampleError
from macrofin.models.affine.callable_errors import CallableErrors
from macrofin.models.affine.climb import differences
from macrofin.models.affine.kalman import smooth
from macrofin.models.affine.parameters import LOWEST_ROOT, Parameters
from macrofin.models.affine.pricing import INTERCEPT, SLOPES
from macrofin.models.affine.state_space import StateSpace
from macrofin.models.affine.tenors import MIN_MONTHS, as_months, is_whole_months, tenor_years
from macrofin.models.base.result import Result
from macrofin.models.checks import check_no_codes_in
from macrofin.models.regression.inference import Summary, summarise

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ON_BOUND = "root on bound"
EXPLOSIVE = "explosive"
PARTS = ("fitted", "expected_short_rate", "term_premium")
_ON_THE_BOUND = 0.005


class AffineResult(Result):
    """What `AffineTermStructure.fit` returns. Rates are in percent.

    Attributes
    ----------
    params : pandas.Series
        The risk-neutral roots and drift, the standard deviations of the errors, and the `persistence`: the largest
        modulus of Φ's eigenvalues.
    std_errors : pandas.Series
        Theirs, by the delta method from the inverse Hessian; missing after "jsz", for a fixed survey error and for a
        root on its bound. `std_errors(tenors)` is `decomposition_errors(tenors)`.
    parameters : Parameters
        The matrices, in decimals.
    states : pandas.DataFrame
        The factors in every month with a yield, of which there are `nobs`.
    loglikelihood, rmse : float
    """

    def __init__(
        self,
        yields: pd.DataFrame,
        space: StateSpace,
        parameters: Parameters,
        uncertainty: tuple[np.ndarray, np.ndarray] | None,
        model: Any = None,
    ) -> None:
        """`uncertainty` is the optimiser's point and a square root of its covariance."""
        self._model = model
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
    def model(self) -> Any:
        return self._model

    @property
    def nobs(self) -> int:
        return len(self.yields)

    @property
    def converged(self) -> bool:
        """Always true, since a fit that fails raises a `ConvergenceError`."""
        return True

    @property
    def params(self) -> pd.Series:
        return self._headline(self.parameters)

    @property
    def std_errors(self) -> CallableErrors:
        return CallableErrors(self._parameter_errors(), self.decomposition_errors)

    def _parameter_errors(self) -> pd.Series:
        params = self.params
        if self._uncertainty is None:
            return pd.Series(np.nan, params.index)

        def values_at(vector: np.ndarray) -> np.ndarray:
            return self._headline(self.parameters.with_vector(vector)).to_numpy()

        slopes = differences(values_at, *self._uncertainty)
        errors = pd.Series(np.linalg.norm(slopes, axis=-1), params.index)
        on_bound = params.index.str.startswith("root") & (params < LOWEST_ROOT + _ON_THE_BOUND)
        is_fixed = errors == 0
        return errors.mask(on_bound | is_fixed)

    def _estimates(self) -> tuple[pd.Series, pd.Series]:
        return self.params, self._parameter_errors()

    def _title(self) -> str:
        return "Affine term structure model"

    def _notes(self) -> list[str]:
        notes = ["Delta-method errors from the inverse Hessian."]
        if self._uncertainty is None:
            notes = ["The first step alone gives no standard errors."]
        if self.doubts:
            notes.append(f"Doubts about the fit: {', '.join(self.doubts)}.")
        return notes

    def _headline(self, parameters: Parameters) -> pd.Series:
        own = parameters.ordered()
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
            found.append(ON_BOUND)
        if self.params["persistence"] >= 1:
            found.append(EXPLOSIVE)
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
        """The fitted yields and their two parts.

        Parameters
        ----------
        tenors : iterable, optional
            In years or by name; any whole number of months will do. By default those of the yields.

        Returns
        -------
        pandas.DataFrame
            By (date, tenor): `fitted`, `expected_short_rate` and `term_premium`, in percent.
        """
        months = self._months(tenors)
        return self._tidy(self._values(self.parameters, self.states.to_numpy(), months), self.states.index, months)

    def decomposition_errors(self, tenors: Iterable[float] | None = None) -> pd.DataFrame:
        """The standard errors of `decomposition`, by the delta method with the state held fixed.

        Parameters
        ----------
        tenors : iterable, optional
            In years or by name; any whole number of months will do. By default those of the yields.

        Returns
        -------
        pandas.DataFrame
            By (date, tenor): `fitted`, `expected_short_rate` and `term_premium`, in percent.
        """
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
        """The errors of `decomposition` that come from not knowing the state: √(b′V_t b).

        Parameters
        ----------
        tenors : iterable, optional
            In years or by name; any whole number of months will do. By default those of the yields.

        Returns
        -------
        pandas.DataFrame
            By (date, tenor): `fitted`, `expected_short_rate` and `term_premium`, in percent.
        """
        months = self._months(tenors)
        slopes = self.space.components(self.parameters, months)[:, :, SLOPES]
        variances = np.einsum("pmi,tij,pmj->ptm", slopes, self._covariances, slopes)
        return self._tidy(100 * np.sqrt(variances), self.states.index, months)

    def decompose(
        self, daily: pd.DataFrame, tenors: Iterable[float] | None = None, constant: bool = True
    ) -> pd.DataFrame:
        """`decomposition` for other dates, such as every day, through a regression of the state on the model's yields.

        Parameters
        ----------
        daily : pandas.DataFrame
            Yields at all the model's tenors. Dates that lack one are passed over.
        tenors : iterable, optional
            As in `decomposition`.
        constant : bool
            Whether that regression has one.

        Returns
        -------
        pandas.DataFrame
            By (date, tenor): `fitted`, `expected_short_rate` and `term_premium`, in percent.
        """
        daily = daily.loc[:, [is_whole_months(tenor_years(name)) for name in daily]]
        daily = daily.set_axis(as_months(daily.columns) / 12, axis=1)
        absent = [f"{tenor:g}" for tenor in self.yields.columns.difference(daily.columns)]
        if absent:
            raise DataError(f"The yields to decompose lack the tenors {', '.join(absent)}.")

        def regressors(yields: pd.DataFrame) -> pd.DataFrame:
            return yields[self.yields.columns].dropna().assign(one=float(constant))

        known = regressors(self.yields)
        if len(known) < MIN_MONTHS:
            raise ShortSampleError(
                f"`decompose` needs {MIN_MONTHS} months with every tenor, not {len(known)}. Fit without the rarest."
            )
        check_no_codes_in(daily[self.yields.columns], "yield")
        daily = regressors(daily)
        slopes, *_ = np.linalg.lstsq(known.to_numpy(), self.states.loc[known.index].to_numpy())
        months = self._months(tenors)
        return self._tidy(self._values(self.parameters, daily.to_numpy() @ slopes, months), daily.index, months)

    def summary(self) -> Summary:
        """The fit, the parameters and the mean parts of each yield.

        Returns
        -------
        Summary
            A string, which a notebook shows as the table of parameters.
        """
        facts: dict[str, object] = {
            "Months": len(self.yields),
            "Log-likelihood": f"{self.loglikelihood:.2f}",
            "Fitting error": f"{100 * self.rmse:.1f} bp",
        }
        facts |= {name: f"{value:.5g}" for name, value in self.params.items()}
        if self.doubts:
            facts["Doubts"] = ", ".join(self.doubts)
        text = summarise(
            "Affine term structure model",
            facts,
            self.decomposition().groupby("tenor").mean(),
            "Means over the sample, in percent.",
        )
        return self._as_summary(text)

    def plot(self, tenor: float | None = None, ax: "Axes | None" = None) -> "Figure":
        """Draw the parts of one yield.

        Parameters
        ----------
        tenor : float or str, optional
            By default the longest.
        ax : matplotlib.axes.Axes, optional
            The panel to draw on.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from macrofin.exhibits.charts import line_chart

        tenor = tenor_years(tenor or self.yields.columns[-1])
        parts = (
            self.decomposition([tenor])
            .droplevel("tenor")
            .set_axis(["Fitted yield", "Expected short rate", "Term premium"], axis=1)
        )
        return line_chart(parts, f"{tenor:g}-year yield, %", ax=ax)
