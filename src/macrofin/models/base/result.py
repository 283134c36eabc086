"""What every result offers."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from macrofin.errors import ConfigError
from macrofin.models.base.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def check_level(level: float) -> None:
    if not 0 < level < 1:
        raise ConfigError(f"`level` is a coverage between 0 and 1, such as 0.95, not {level!r}.")


def term_label(term: Any) -> str:
    return ", ".join(map(str, term)) if isinstance(term, tuple) else str(term)


class Result:
    """The base of all results.

    Attributes
    ----------
    params : pandas.Series
        The estimates, by name.
    std_errors : pandas.Series
        Their standard errors, or posterior standard deviations.
    nobs : int
        The observations that the fit used.
    converged : bool
        Whether the optimiser or the chains converged. True for an estimator in closed form.
    model
        The model as it was when it was fitted.
    """

    if TYPE_CHECKING:  # a subclass may have them as fields or as properties
        # fmt: off
        @property
        def params(self) -> pd.Series: ...
        @property
        def std_errors(self) -> pd.Series: ...
        @property
        def nobs(self) -> int: ...
        @property
        def converged(self) -> bool: ...
        @property
        def model(self) -> Any: ...
        # fmt: on

    def _title(self) -> str:
        return type(self).__name__.removesuffix("Result")

    def _notes(self) -> list[str]:
        """What a reader of the estimates has to know, such as the kind of standard errors."""
        return []

    def _degrees(self) -> Any:
        """Those of Student's t, for all estimates or for each. None takes the normal distribution."""
        return None

    def _estimates(self) -> tuple[pd.Series, pd.Series]:
        """The estimates and their standard errors, one for each row of `tidy`."""
        return self.params, self.std_errors

    def _p_values(self) -> pd.Series:
        estimates, errors = self._estimates()
        below = -np.abs(estimates / errors)
        return 2 * (ndtr(below) if self._degrees() is None else stdtr(self._degrees(), below))

    def conf_int(self, level: float = 0.95) -> pd.DataFrame:
        """Intervals for the estimates.

        Parameters
        ----------
        level : float
            Their coverage. Note that statsmodels asks for one less that.

        Returns
        -------
        pandas.DataFrame
            The columns `lower` and `upper`.
        """
        check_level(level)
        estimates, errors = self._estimates()
        share = (1 + level) / 2
        width = ndtri(share) if self._degrees() is None else stdtrit(self._degrees(), share)
        return pd.DataFrame({"lower": estimates - width * errors, "upper": estimates + width * errors})

    def tidy(self, level: float = 0.95) -> pd.DataFrame:
        """The estimates with their inference, a row for each.

        Parameters
        ----------
        level : float
            The coverage of the intervals.

        Returns
        -------
        pandas.DataFrame
            The columns `estimate`, `std_error`, `p_value`, `lower` and `upper`. A posterior has no p-values.
        """
        estimates, errors = self._estimates()
        columns = {"estimate": estimates, "std_error": errors, "p_value": self._p_values()}
        return pd.DataFrame(columns).join(self.conf_int(level))

    def _as_summary(self, text: str) -> Summary:
        return Summary(text).with_table(self._title(), self.tidy(), [f"{self.nobs:,} observations.", *self._notes()])

    def summary(self) -> Summary:
        """The fit in words and numbers.

        Returns
        -------
        Summary
            A string, which a notebook shows as a table.
        """
        table = self.tidy().to_string(float_format=lambda value: f"{value:.4f}", na_rep="")
        return self._as_summary("\n".join([f"{self._title()}, {self.nobs:,} observations", table, *self._notes()]))

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def to_latex(self, digits: int = 3, title: str | None = None) -> str:
        """The estimates as a LaTeX table that needs only booktabs.

        Parameters
        ----------
        digits : int
            Decimals.
        title : str, optional
            By default the estimator's name.

        Returns
        -------
        str
        """
        from macrofin.models.base.side_by_side import results_table

        return results_table({"Estimate": self}, digits).to_latex(self._title() if title is None else title)

    if TYPE_CHECKING:
        # fmt: off
        def plot(self, *, ax: "Axes | None" = None) -> "Figure": ...
        # fmt: on
