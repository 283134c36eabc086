"""Fitted local projections."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import ConfigError, suggestion
from macrofin.models.base.result import Result, check_level
from macrofin.models.projections import instruments, joint
from macrofin.models.projections.covariance import Covariance
from macrofin.models.projections.leads_test import LeadsTest, compare_leads
from macrofin.models.projections.options import check_one_endogenous
from macrofin.models.projections.regression import Estimate
from macrofin.models.regression.inference import Summary, summarise

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from macrofin.models.projections.model import LocalProjection

_LARGE = 1e12  # degrees of freedom at which Student's t is the normal


class ProjectionResult(Result):
    """What `LocalProjection.fit` returns; see there for an example.

    Attributes
    ----------
    terms : list of str
        The shocks; with a state, "x, state=1" and "x, state=0".
    responses : pandas.DataFrame
        coef, se, t, p, nobs, bandwidth and, with instruments, first_stage_f. Indexed by horizon, or by
        (term, horizon) if there are several terms.
    params, std_errors : pandas.Series
        Its columns coef and se.
    nobs : int
        The observations at horizon 0.
    """

    converged = True

    def __init__(
        self,
        outcome: str,
        terms: list[str],
        estimates: list[Estimate],
        covariance: str,
        leads: bool,
        model: "LocalProjection | None" = None,
        errors: Covariance | None = None,
        bias_corrected: bool = False,
    ) -> None:
        self._model = model
        self._errors = errors or Covariance(covariance, "horizon", small_sample=False)
        self._lags = [estimate.lags for estimate in estimates]
        self._first_stages = [estimate.first_stage for estimate in estimates]
        self.bias_corrected = bias_corrected
        self.outcome = outcome
        self.terms = terms
        self.covariance = covariance
        self.leads = leads
        self._covariances = np.array([estimate.covariance for estimate in estimates])
        self._coefs = np.array([estimate.params for estimate in estimates])
        self._freedom = np.minimum([estimate.degrees for estimate in estimates], _LARGE)
        se = np.sqrt(np.maximum(np.diagonal(self._covariances, axis1=1, axis2=2), 0))
        with np.errstate(divide="ignore", invalid="ignore"):  # a shock's effect on itself is exact
            ratios = self._coefs / se
        columns = {
            "coef": self._coefs.T.ravel(),
            "se": se.T.ravel(),
            "t": ratios.T.ravel(),
            "p": 2 * special.stdtr(self._freedom, -np.abs(ratios.T)).ravel(),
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

    @property
    def params(self) -> pd.Series:
        return self.responses["coef"]

    @property
    def std_errors(self) -> pd.Series:
        return self.responses["se"]

    @property
    def nobs(self) -> int:
        return int(self.responses["nobs"].iloc[0])

    @property
    def model(self) -> "LocalProjection":
        if self._model is None:
            raise AttributeError("This result was built without its model. Use `LocalProjection.fit`.")
        return self._model

    def _title(self) -> str:
        return f"Local projections of {self.outcome}"

    def _method_notes(self) -> list[str]:
        notes = []
        if self._model is not None and self._model.lag_augmentation:
            notes.append("Lag-augmented.")
        if self.bias_corrected:
            notes.append("With the Herbst-Johannsen bias correction.")
        return notes

    def _notes(self) -> list[str]:
        kind = "HC1" if self.covariance == "hc1" else self.covariance.title()
        notes = [f"{kind} errors.", "Observations are those of horizon 0.", *self._method_notes()]
        if self.leads:
            notes.append("With leads.")
        return notes

    def _degrees(self) -> np.ndarray:
        return np.tile(self._freedom, len(self.terms))

    def joint_covariance(self) -> pd.DataFrame:
        """The covariance of the responses across horizons and terms.

        The correlations come from all horizons' scores side by side, under the fit's kind of errors with its largest
        bandwidth. They are scaled by `std_errors`.

        Returns
        -------
        pandas.DataFrame
            With the index of `params` on both axes.
        """
        scores = [joint.scores_of(self.model._regression(horizon)) for horizon in range(len(self._lags))]
        correlation = joint.correlation(scores, self._errors, max(self._lags))
        covariance = correlation * np.outer(self.std_errors, self.std_errors)
        return pd.DataFrame(covariance, self.params.index, self.params.index)

    def bands(self, level: float = 0.9, simultaneous: bool = False) -> pd.DataFrame:
        """The responses with confidence bands, β_h ± c se_h.

        Parameters
        ----------
        level : float
            The coverage.
        simultaneous : bool
            Cover a term's whole path, not each horizon by itself: c is the quantile of `max_h |Z_h|` for normal Z with
            the responses' correlations (sup-t). It is simulated from a fixed seed, to about 0.01.

        Returns
        -------
        pandas.DataFrame
            `responses` with `lower` and `upper`.

        References
        ----------
        Montiel Olea and Plagborg-Møller (2019), Journal of Applied Econometrics 34(1).
        """
        check_level(level)
        shares = [(1 + level) / 2] * len(self.terms)
        if simultaneous:
            blocks = joint.by_term(self.joint_covariance().to_numpy(), len(self.terms))
            # As a pointwise level, so that Student's t applies where the fit uses it.
            shares = [special.ndtr(np.quantile(joint.largest_ratios(block), level)) for block in blocks]
        half = self.std_errors * np.concatenate([special.stdtrit(self._freedom, share) for share in shares])
        return self.responses.assign(lower=self.params - half, upper=self.params + half)

    def effective_f(self, tolerance: float = 0.1, size: float = 0.05) -> pd.DataFrame:
        """The test for weak instruments, with one endogenous regressor.

        F = π′Qπ / tr(VQ), for the first-stage coefficients π, their covariance V under the fit's kind of errors, and
        the instruments' cross products Q net of the controls.

        Parameters
        ----------
        tolerance : float
            Instruments count as weak if the bias may exceed this share of its worst case.
        size : float
            Of the test.

        Returns
        -------
        pandas.DataFrame
            By horizon: `effective_f`, the `critical_value` of the simplified, conservative test, and `weak`.

        References
        ----------
        Montiel Olea and Pflueger (2013), Journal of Business & Economic Statistics 31(3).
        """
        check_one_endogenous(self.model, "The effective F")
        if not (0 < tolerance < 1 and 0 < size < 1):
            raise ConfigError(f"`tolerance` and `size` must lie between 0 and 1, not {tolerance} and {size}.")
        rows = [instruments.effective_f(stage, tolerance, size) for stage in self._first_stages]
        table = pd.DataFrame(rows, self.params.index, ["effective_f", "critical_value"])
        return table.assign(weak=table["effective_f"] < table["critical_value"])

    def anderson_rubin(self, level: float = 0.9) -> pd.DataFrame:
        """Confidence sets that hold however weak the instruments are, with one endogenous regressor.

        A set holds each b for which the Wald test, under the fit's kind of errors, finds no effect of the instruments
        on y − b x. Its ends are solved for, not sought on a grid.

        Parameters
        ----------
        level : float
            The coverage at each horizon.

        Returns
        -------
        pandas.DataFrame
            By horizon, a row for each piece of the set: `lower` and `upper`, which may be infinite, and the set's
            `shape`: "bounded", "unbounded", "split" or, if several instruments contradict each other, "empty" (NaN).

        References
        ----------
        Anderson and Rubin (1949), Annals of Mathematical Statistics 20(1).
        """
        check_one_endogenous(self.model, "The Anderson-Rubin set")
        check_level(level)
        rows = []
        for horizon, lags in enumerate(self._lags):
            pieces = instruments.anderson_rubin(self.model._regression(horizon), self._errors, lags, level)
            for lower, upper in pieces or [(np.nan, np.nan)]:
                rows.append((horizon, lower, upper, instruments.shape_of(pieces)))
        return pd.DataFrame(rows, columns=["horizon", "lower", "upper", "shape"]).set_index("horizon")

    def test_leads(self, bandwidth: int = 0) -> LeadsTest:
        """Test that the responses with and without leads are equal, as they are if the shock is not persistent.

        Both are estimated, whichever this fit is, and neither is corrected for bias. The variance of their difference
        comes from the difference of their scores, under the fit's kind of errors.

        Parameters
        ----------
        bandwidth : int
            For Newey-West and Driscoll-Kraay errors. If the shock cannot be predicted, that difference is serially
            uncorrelated, and lags only make the test reject too often.

        Returns
        -------
        LeadsTest
            With the tables `by_horizon` and `joint`.
        """
        return compare_leads(self.model, self.terms, self._errors, bandwidth)

    def test_equal(self, first: str | None = None, second: str | None = None) -> pd.DataFrame:
        """The Wald test that two terms have the same response.

        Parameters
        ----------
        first, second : str, optional
            Two of `terms`; by default the two states.

        Returns
        -------
        pandas.DataFrame
            By horizon: `difference`, `wald` and `p`.
        """
        names = self.terms if first is None else [first, second]
        if len(names) != 2 or not set(names) <= set(self.terms):
            raise ConfigError(f"Name two terms. {suggestion('', self.terms)}")
        plus, minus = names
        contrast = np.array([float(term == plus) - float(term == minus) for term in self.terms])
        ratio = self._coefs @ contrast / np.sqrt(contrast @ self._covariances @ contrast)
        p = 2 * special.stdtr(self._freedom, -np.abs(ratio))
        return pd.DataFrame({"difference": self._coefs @ contrast, "wald": ratio**2, "p": p}).rename_axis("horizon")

    def summary(self) -> Summary:
        """The specification and `responses`, as text that a notebook shows as a table."""
        facts: dict[str, object] = {
            "Shock": "; ".join(self.terms),
            "Leads": "yes" if self.leads else "no",
            "Errors": self.covariance,
        }
        return self._as_summary(summarise(self._title(), facts, self.responses, *self._method_notes()))

    def plot(self, level: float = 0.9, simultaneous: bool = False, ax: "Axes | None" = None) -> "Figure":
        """Draw the responses with their bands.

        Parameters
        ----------
        level, simultaneous
            As in `bands`.
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default on a new figure.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from macrofin.exhibits.charts import band_chart, bands_on

        bands = self.bands(level, simultaneous)
        curves = {}
        for term in self.terms:
            curves[term] = bands.loc[term] if len(self.terms) > 1 else bands
        if ax is not None:
            return bands_on(ax, curves, "Horizon", "coef")
        band = "simultaneous band" if simultaneous else "band"
        return band_chart({f"Response of {self.outcome}, {level:.0%} {band}": curves}, "Horizon", "coef")


def ratio_multiplier(outcome: ProjectionResult, spending: ProjectionResult) -> pd.Series:
    """The cumulated response of one variable over that of another.

    Parameters
    ----------
    outcome, spending : ProjectionResult
        The numerator and the denominator.

    Returns
    -------
    pandas.Series
        Indexed as their `params`.
    """

    def cumulated(result: ProjectionResult) -> pd.Series:
        coefs = result.responses["coef"]
        return coefs.groupby("term", sort=False).cumsum() if len(result.terms) > 1 else coefs.cumsum()

    return (cumulated(outcome) / cumulated(spending)).rename("multiplier")
