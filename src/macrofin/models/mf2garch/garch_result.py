"""A fitted GARCH or GJR-GARCH: its standard errors and forecasts."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from macrofin.errors import CollinearityError, ConfigError
from macrofin.models.base.result import Result
from macrofin.models.mf2garch.garch_likelihood import free_positions, make_objective, make_region
from macrofin.models.mf2garch.parameters import GIVEN_NOTE, boundary_notes, on_boundary
from macrofin.models.regression.inference import Summary, sandwich, summarise
from macrofin.numerics.newton import hessians

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from macrofin.models.mf2garch.garch import GARCH

_STEP = 1e-6


def _robust_covariance(y: np.ndarray, params: np.ndarray, leverage: bool) -> np.ndarray:
    """The sandwich for returns with a mean square of one."""
    variances = np.empty(len(y) + 1)
    objective = make_objective(y, free_positions(leverage), variances)
    problem = np.zeros(1, int)

    def daily_loglikelihood(at: np.ndarray) -> np.ndarray:
        objective(at[None], problem)
        return -0.5 * (np.log(variances[:-1]) + y * y / variances[:-1])

    (hessian,) = hessians(objective, params[None], problem, _STEP)
    # Near zero, a whole step down in ω could make a variance negative.
    omega, *_ = params
    step = min(_STEP, omega / 2)
    scores = []
    for shift in step * np.eye(len(params)):
        scores.append((daily_loglikelihood(params + shift) - daily_loglikelihood(params - shift)) / (2 * step))
    return sandwich(hessian, np.array(scores).T)


@dataclass(frozen=True)
class GARCHResult(Result):
    """What `GARCH.fit` and `GARCH.fix` return.

    Attributes
    ----------
    params : pandas.Series
        omega, alpha, with leverage gamma, and beta.
    loglikelihood : float
        −½ Σ (ln 2πσ²_t + y²_t/σ²_t).
    variance : pandas.Series
        σ²_t of each day, given the days before it.
    next_variance : float
        That of the day after the sample.
    estimated : bool
        False at given parameters.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import GARCH, read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> returns = 100 * np.log(closes["2000":"2019"]).diff().dropna()
    >>> result = GARCH(returns).fix({"omega": 0.02, "alpha": 0.1, "beta": 0.88})
    >>> print(result.forecast(1000)["variance"].iloc[-1].round(3))  # ω/(1 − α − β)
    1.0
    """

    params: pd.Series
    loglikelihood: float
    variance: pd.Series
    next_variance: float
    model: "GARCH | None" = field(default=None, repr=False, compare=False)
    estimated: bool = True

    @property
    def nobs(self) -> int:
        """The days in the likelihood."""
        return len(self.variance)

    @property
    def converged(self) -> bool:
        """Always true, since a fit that fails raises an error."""
        return True

    @property
    def _leverage(self) -> bool:
        return "gamma" in self.params

    def _units(self, level: float) -> np.ndarray:
        return np.where(self.params.index == "omega", level, 1.0)

    @cached_property
    def covariance(self) -> pd.DataFrame:
        """Bollerslev-Wooldridge, H⁻¹ (Σ g_t g_t′) H⁻¹. Empty where the likelihood is flat in some direction."""
        unknown = pd.DataFrame(np.nan, self.params.index, self.params.index)
        if self.model is None:
            return unknown
        y = self.model.returns.to_numpy()
        level = float(np.mean(y * y))
        unit = self._units(level)
        try:
            scaled = _robust_covariance(y / np.sqrt(level), self.params.to_numpy() / unit, self._leverage)
        except CollinearityError:
            return unknown
        return pd.DataFrame(scaled * np.outer(unit, unit), self.params.index, self.params.index)

    @property
    def std_errors(self) -> pd.Series:
        """The roots of the diagonal of `covariance`."""
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.params.index)

    @property
    def at_boundary(self) -> list[str]:
        """Parameters on a bound or in a binding constraint; normal inference does not hold for them."""
        if self.model is None:
            return []
        y = self.model.returns.to_numpy()
        scaled = self.params.to_numpy() / self._units(float(np.mean(y * y)))
        return list(self.params.index[on_boundary(make_region(self._leverage), scaled)])

    def forecast(self, horizon: int = 252) -> pd.DataFrame:
        """Forecasts from the end of the sample: σ²_{k+1} = ω + (α + γ/2 + β) σ²_k, for symmetric shocks.

        Parameters
        ----------
        horizon : int
            Days ahead.

        Returns
        -------
        pandas.DataFrame
            The expected `variance` of each single day.
        """
        if horizon < 1:
            raise ConfigError(f"The horizon must be at least 1, not {horizon}.")
        omega = self.params["omega"]
        persistence = self.params["alpha"] + self.params.get("gamma", 0.0) / 2 + self.params["beta"]
        variances = [self.next_variance]
        for _ in range(horizon - 1):
            variances.append(omega + persistence * variances[-1])
        return pd.DataFrame({"variance": variances}, pd.RangeIndex(1, horizon + 1, name="horizon"))

    def _title(self) -> str:
        return "GJR-GARCH" if self._leverage else "GARCH"

    def _notes(self) -> list[str]:
        notes = ["Bollerslev-Wooldridge standard errors.", *boundary_notes(self.at_boundary)]
        if not self.estimated:
            notes.append(GIVEN_NOTE)
        return notes

    def summary(self) -> Summary:
        """The fit in words and numbers.

        Returns
        -------
        Summary
            A string, which a notebook shows as a table.
        """
        facts = {"Days": self.nobs, "Log-likelihood": f"{self.loglikelihood:.3f}"}
        return self._as_summary(summarise(self._title(), facts, self.params.to_frame("coef")))

    def plot(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the conditional standard deviation.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from macrofin.exhibits.charts import line_chart

        return line_chart(np.sqrt(self.variance).to_frame("Conditional"), "Volatility", ax=ax)
