"""The results that need only each firm's own equations, and so hold in an unbalanced panel too."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import ConfigError, ShortSampleError
from macrofin.models.base.result import Result
from macrofin.models.panel_var import unbalanced
from macrofin.models.panel_var.effects import cross_effects
from macrofin.models.panel_var.estimation import Estimates
from macrofin.models.panel_var.structure import RETURN, VARIABLES, VOLATILITY, Structure
from macrofin.models.regression.inference import Summary, summarise
from macrofin.models.regression.least_squares import LinearFit, bartlett, inverse_gram, ols

if TYPE_CHECKING:
    from macrofin.models.panel_var.model import PanelVAR

SIGNIFICANT = 1.645
_LAMBDA = 1  # its place among the long-run effects, after the constant's


def mean_group(by_firm: pd.DataFrame) -> pd.DataFrame:
    """For each column, the `mean` over firms, its `se` (their standard deviation over √N) and `t`."""
    return pd.DataFrame({"mean": by_firm.mean(), "se": by_firm.sem(), "t": by_firm.mean() / by_firm.sem()})


class FirmEquations(Result):
    """The part of `PanelVARResult` that does not solve the system."""

    converged = True

    def __init__(
        self,
        structure: Structure,
        estimates: Estimates,
        x: np.ndarray,
        d: np.ndarray,
        months: pd.Index,
        industries: pd.Series,
        newey_west_lags: int,
        model: "PanelVAR | None" = None,
        left_out: pd.Series | None = None,
    ) -> None:
        self._model = model
        self.left_out = pd.Series(dtype=str, name="reason") if left_out is None else left_out
        self.balanced = not np.isnan(x).any()
        self._fitted = ~industries.index.isin(self.left_out.index)
        self.structure = structure
        self.estimates = estimates
        self.x = x
        self.d = d
        self.industries = industries[self._fitted]
        self.firms = self.industries.index
        self.newey_west_lags = newey_west_lags
        self._equations = pd.MultiIndex.from_product([self.firms, VARIABLES], names=["firm", "equation"])
        self._params = self._by_equation(estimates.params, structure.names)
        self.residuals = pd.DataFrame(
            estimates.residuals.reshape(-1, len(self._equations)), months[structure.start :], self._equations
        )

    @property
    def params(self) -> pd.DataFrame:
        return self._params

    @property
    def nobs(self) -> int:
        return int(np.isfinite(self.estimates.residuals[:, :, RETURN]).sum())

    @property
    def model(self) -> "PanelVAR":
        if self._model is None:
            raise AttributeError("This result was built without its model. Use `PanelVAR.fit`.")
        return self._model

    def _title(self) -> str:
        return "Panel VAR, mean group estimates"

    def _notes(self) -> list[str]:
        return [
            f"Means over {len(self.firms)} firms, with errors from their spread. Observations are firm-periods.",
            *self._balance_notes(),
        ]

    def _balance_notes(self) -> list[str]:
        if self.balanced:
            return []
        return [f"Unbalanced panel: each firm on its own periods. Firms left out: {len(self.left_out)}."]

    def _estimates(self) -> tuple[pd.Series, pd.Series]:
        tables = {name: mean_group(self.params.xs(name, level="equation")) for name in VARIABLES}
        table = pd.concat(tables, names=["equation", "regressor"])
        return table["mean"], table["se"]

    def _by_equation(self, values: Any, columns: Iterable[str]) -> pd.DataFrame:
        return pd.DataFrame(np.reshape(values, (len(self._equations), -1)), self._equations, list(columns))

    def _designs(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Each fitted firm's regressors, and which rows of the residuals they belong to."""
        if self.balanced:
            shared = self.structure.shared_design(self.structure.averages(self.x), self.d)
            for firm in range(len(self.firms)):
                yield self.structure.firm_design(shared, self.x, firm), np.arange(len(shared))
        else:
            yield from compress(unbalanced.designs(self.structure, self.x, self.d), self._fitted)

    def _fits(self) -> Iterator[tuple[LinearFit, np.ndarray]]:
        for firm, (design, rows) in enumerate(self._designs()):
            bread = inverse_gram(design, self.structure.names)
            residuals = self.estimates.residuals[:, firm] if self.balanced else self.estimates.residuals[rows, firm]
            for equation in range(len(VARIABLES)):
                yield LinearFit(self.estimates.params[firm, equation], residuals[:, equation], design, bread), rows

    def _newey_west(self, scores: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Standard errors, with lags that follow the calendar across a gap."""
        has_gap = rows[-1] - rows[0] >= len(rows)
        return np.sqrt(bartlett(scores, self.newey_west_lags, rows if has_gap else None).diagonal())

    @cached_property
    def std_errors(self) -> pd.DataFrame:
        """Of `params`: Newey-West, without a small-sample factor."""
        errors = [self._newey_west(fit.influence(), rows) for fit, rows in self._fits()]
        return self._by_equation(errors, self.structure.names)

    def _cross_effects(self, equation: int) -> pd.DataFrame:
        found = cross_effects(self.structure, self.estimates, equation)
        return pd.concat(
            {name: pd.DataFrame(values, self.firms) for name, values in found.items()}, axis=1, names=["source", "lag"]
        )

    def feedback_by_firm(self) -> pd.DataFrame:
        """The effects of which `feedback` takes the mean, for tests of their sums or differences.

        Returns
        -------
        pandas.DataFrame
            Firms × (source, lag).
        """
        return self._cross_effects(RETURN)

    def feedback(self) -> pd.DataFrame:
        """Mean-group effects of volatility on returns, given the firm's own volatility in that month.

        The firm's effect at lag 0 is the slope of one residual on the other. "market" sums over the sectors.

        Returns
        -------
        pandas.DataFrame
            By (source, lag): the `mean` over firms, its `se` and `t`.
        """
        return mean_group(self._cross_effects(RETURN))

    def leverage(self) -> pd.DataFrame:
        """As `feedback`, for the effects of returns on volatility.

        Returns
        -------
        pandas.DataFrame
            By (source, lag): the `mean` over firms, its `se` and `t`.
        """
        return mean_group(self._cross_effects(VOLATILITY))

    @cached_property
    def long_run_by_firm(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The sum λ of the own lags; the constant and summed macro slopes over 1 − λ. Then their errors."""
        structure = self.structure
        values = []
        errors = []
        names = ["mu", "lambda", *structure.macro_names]
        for index, (fit, rows) in enumerate(self._fits()):
            sums = np.zeros((len(names), len(fit.params)))
            constant = np.array([0])
            own_lags = structure.own[:, index % len(VARIABLES)]
            groups = [constant, own_lags, *structure.macro.T]
            for row, positions in zip(sums, groups, strict=True):
                row[positions] = 1.0
            totals = sums @ fit.params
            effects = totals / (1 - totals[_LAMBDA])
            gradients = (sums + np.outer(effects, sums[_LAMBDA])) / (1 - totals[_LAMBDA])
            effects[_LAMBDA] = totals[_LAMBDA]
            gradients[_LAMBDA] = sums[_LAMBDA]
            values.append(effects)
            errors.append(self._newey_west(fit.influence() @ gradients.T, rows))
        return self._by_equation(values, names), self._by_equation(errors, names)

    def long_run(self) -> pd.DataFrame:
        """Mean-group long-run effects: the sum λ of the own lags, and the constant and summed macro slopes over 1 − λ.

        Returns
        -------
        pandas.DataFrame
            By (equation, effect): `mean`, `se`, `t`, the `fraction` of firms with `|t|` > 1.645 and the mean `among` them.
        """
        values, errors = self.long_run_by_firm
        significant = values.where((values / errors).abs() > SIGNIFICANT)
        tables = {}
        for equation in VARIABLES:
            own = significant.xs(equation, level="equation")
            tables[equation] = mean_group(values.xs(equation, level="equation")).assign(
                fraction=own.notna().mean(), among=own.mean()
            )
        return pd.concat(tables, names=["equation", "effect"])

    def serial_correlation(self, lags: int = 4) -> pd.DataFrame:
        """The Breusch-Godfrey test; residuals outside a firm's sample count as zero.

        Parameters
        ----------
        lags : int
            Of the residuals.

        Returns
        -------
        pandas.DataFrame
            By (firm, equation): `F` and its `p`.
        """
        if lags < 1:
            raise ConfigError(f"`lags` must be at least 1, not {lags}.")
        tests = []
        for (firm, _), (fit, rows) in zip(self._equations, self._fits(), strict=True):
            errors = fit.residuals
            degrees = len(errors) - len(fit.params) - lags
            if degrees < 1:
                raise ShortSampleError(f"'{firm}' has too few periods to test {lags} lags. Use fewer.")
            padded = np.zeros(lags + len(self.residuals))
            padded[lags + rows] = errors
            lagged = np.column_stack([padded[lags + rows - lag] for lag in range(1, lags + 1)])
            unexplained = lagged - fit.design @ (fit.bread @ (fit.design.T @ lagged))
            rest = ols(errors, unexplained, ["a lagged residual"] * lags).residuals
            statistic = (errors @ errors / (rest @ rest) - 1) * degrees / lags
            tests.append([statistic, special.fdtrc(lags, degrees, statistic)])
        return self._by_equation(tests, ["F", "p"])

    def summary(self) -> Summary:
        """The feedback and leverage effects as text. A notebook shows `tidy`, the mean group of every coefficient."""
        facts: dict[str, object] = {
            "Firms": len(self.firms),
            "Periods": len(self.residuals),
            "Regressors": len(self.structure.names),
        }
        effects = {"volatility on return": self.feedback(), "return on volatility": self.leverage()}
        table = pd.concat({name: frame.loc[["market", "firm"]] for name, frame in effects.items()})
        return self._as_summary(summarise(self._title(), facts, table, *self._balance_notes()))
