"""A fitted panel VAR."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import DataError
from macrofin.models.panel_var.bootstrap import Bootstrap
from macrofin.models.panel_var.estimation import Estimates, estimate
from macrofin.models.panel_var.responses import Responder, Shock
from macrofin.models.panel_var.stability import TESTS, stability_statistics
from macrofin.models.panel_var.structure import RETURN, VARIABLES, VOLATILITY, Structure
from macrofin.models.panel_var.system import System
from macrofin.models.regression.inference import Summary, summarise
from macrofin.models.regression.least_squares import LinearFit, bartlett, inverse_gram, ols

SIGNIFICANT = 1.645
_LAMBDA = 1  # its place among the long-run effects, after the constant's


def mean_group(by_firm: pd.DataFrame) -> pd.DataFrame:
    """For each column, the `mean` over firms, its `se` (their standard deviation over √N) and `t`."""
    return pd.DataFrame({"mean": by_firm.mean(), "se": by_firm.sem(), "t": by_firm.mean() / by_firm.sem()})


def _centred(errors: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(errors - errors.mean(axis=0))


class PanelVARResult:
    """`params` has a row for each (firm, equation) and a column for each regressor."""

    def __init__(
        self,
        structure: Structure,
        estimates: Estimates,
        x: np.ndarray,
        d: np.ndarray,
        months: pd.Index,
        industries: pd.Series,
        newey_west_lags: int,
    ) -> None:
        self.structure = structure
        self.estimates = estimates
        self.x = x
        self.d = d
        self.industries = industries
        self.firms = industries.index
        self.newey_west_lags = newey_west_lags
        self._equations = pd.MultiIndex.from_product([self.firms, VARIABLES], names=["firm", "equation"])
        self.params = self._by_equation(estimates.params, structure.names)
        self.residuals = pd.DataFrame(
            estimates.residuals.reshape(-1, len(self._equations)), months[structure.start :], self._equations
        )
        self.system = System(structure, estimates)

    def _by_equation(self, values: Any, columns: Iterable[str]) -> pd.DataFrame:
        return pd.DataFrame(np.reshape(values, (len(self._equations), -1)), self._equations, list(columns))

    def _fits(self) -> Iterator[LinearFit]:
        shared = self.structure.shared_design(self.structure.averages(self.x), self.d)
        for firm in range(len(self.firms)):
            design = self.structure.firm_design(shared, self.x, firm)
            bread = inverse_gram(design, self.structure.names)
            for equation in range(len(VARIABLES)):
                params = self.estimates.params[firm, equation]
                yield LinearFit(params, self.estimates.residuals[:, firm, equation], design, bread)

    @cached_property
    def std_errors(self) -> pd.DataFrame:
        """Newey-West, without a small-sample factor."""
        variances = [bartlett(fit.influence(), self.newey_west_lags).diagonal() for fit in self._fits()]
        return self._by_equation(np.sqrt(variances), self.structure.names)

    def _cross_effects(self, equation: int) -> pd.DataFrame:
        structure = self.structure
        other = 1 - equation
        errors = self.estimates.residuals
        slope = np.sum(errors[:, :, RETURN] * errors[:, :, VOLATILITY], axis=0) / np.sum(
            errors[:, :, other] ** 2, axis=0
        )
        params = self.estimates.params[:, equation] - slope[:, None] * self.estimates.params[:, other]
        sectors = params[:, structure.sectors[:, :, other]]
        found = {"firm": np.column_stack([slope, params[:, structure.own[:, other]]]), "market": sectors.sum(axis=2)}
        found |= {f"sector {name}": sectors[:, :, index] for index, name in enumerate(structure.sector_names)}
        return pd.concat(
            {name: pd.DataFrame(values, self.firms) for name, values in found.items()}, axis=1, names=["source", "lag"]
        )

    def feedback(self) -> pd.DataFrame:
        """Mean-group effects of volatility on returns by (source, lag), given the firm's own volatility in that month.

        The firm's effect at lag 0 is the slope of one residual on the other. "market" sums over the sectors.
        """
        return mean_group(self._cross_effects(RETURN))

    def leverage(self) -> pd.DataFrame:
        """As `feedback`, for the effects of returns on volatility."""
        return mean_group(self._cross_effects(VOLATILITY))

    @cached_property
    def long_run_by_firm(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The sum λ of the own lags; the constant and summed macro slopes over 1 − λ. Then their errors."""
        structure = self.structure
        values = []
        errors = []
        names = ["mu", "lambda", *structure.macro_names]
        for index, fit in enumerate(self._fits()):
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
            errors.append(np.sqrt(bartlett(fit.influence() @ gradients.T, self.newey_west_lags).diagonal()))
        return self._by_equation(values, names), self._by_equation(errors, names)

    def long_run(self) -> pd.DataFrame:
        """By (equation, effect): the mean group, the `fraction` of firms with |t| > 1.645 and the mean `among` them."""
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
        """The Breusch-Godfrey `F` test and its `p`; residuals before the sample count as zero."""
        rows = []
        for fit in self._fits():
            errors = fit.residuals
            lagged = np.column_stack([np.append(np.zeros(lag), errors[:-lag]) for lag in range(1, lags + 1)])
            unexplained = lagged - fit.design @ (fit.bread @ (fit.design.T @ lagged))
            rest = ols(errors, unexplained, ["a lagged residual"] * lags).residuals
            degrees = len(errors) - len(fit.params) - lags
            statistic = (errors @ errors / (rest @ rest) - 1) * degrees / lags
            rows.append([statistic, special.fdtrc(lags, degrees, statistic)])
        return self._by_equation(rows, ["F", "p"])

    def stability(self) -> pd.DataFrame:
        """The Nyblom and Ploberger-Krämer statistics; their critical values come from `bootstrap`."""
        return self._by_equation(stability_statistics(self.structure, self.x, self.d, self.estimates.residuals), TESTS)

    def residual_correlations(self) -> pd.DataFrame:
        """By industry and equation, the mean correlation over its pairs of firms."""
        errors = self.estimates.residuals / np.linalg.norm(self.estimates.residuals, axis=0)
        rows = {}
        for industry, size in self.industries.value_counts(sort=False).items():
            total = np.sum(errors[:, self.industries == industry].sum(axis=1) ** 2, axis=0)
            rows[industry] = (total - size) / (size * (size - 1)) if size > 1 else [np.nan] * 2
        return pd.DataFrame(rows, VARIABLES).T

    def eigenvalues(self) -> np.ndarray:
        """Of the solved system, largest first; only the 30 largest beyond about 300 firms."""
        return self.system.eigenvalues()

    def impulse_response(
        self,
        variable: str = "return",
        firm: str | None = None,
        industry: str | None = None,
        sign: int = 1,
        horizon: int = 24,
        by_firm: bool = False,
    ) -> pd.DataFrame:
        """Generalised responses by horizon: value-weighted by industry, or of each firm; and of the macro series. See `Shock`."""
        responder = Responder(self.structure, self.industries, by_firm)
        values = responder(self.system, responder.selection(Shock(variable, firm, industry, sign)), horizon)
        return pd.DataFrame(values, columns=responder.columns).rename_axis("horizon")

    def bootstrap(
        self,
        shocks: Mapping[str, Shock],
        draws: int | range = 1000,
        horizon: int = 24,
        seed: int = 1,
        stability_tests: bool = False,
        progress: Callable[[Any], Iterable[Any]] = iter,
    ) -> Bootstrap:
        """Resample whole months of centred residuals, rebuild the panel from its first months, and refit everything.

        Draw k depends on `seed` and k alone, so ranges of draws can run apart.
        """
        if not self.system.is_stable():
            raise DataError(
                "The fitted system is explosive, so it cannot be bootstrapped. Check the data, or use fewer lags."
            )
        numbers = range(draws) if isinstance(draws, int) else draws
        responder = Responder(self.structure, self.industries)
        selections = [responder.selection(shock) for shock in shocks.values()]
        errors = _centred(self.estimates.residuals)
        macro_errors = _centred(self.estimates.macro_residuals)
        responses = []
        stable = []
        statistics = []
        for number in progress(numbers):
            months = np.random.default_rng([seed, number]).integers(len(errors), size=len(errors))
            x, d = self.system.simulate(self.x, self.d, errors[months], macro_errors[months])
            system = System(self.structure, estimate(self.structure, x, d))
            responses.append([responder(system, selection, horizon) for selection in selections])
            stable.append(system.is_stable())
            if stability_tests:
                tests = stability_statistics(self.structure, x, d, system.estimates.residuals)
                statistics.append(self._by_equation(tests, TESTS))
        index = pd.MultiIndex.from_product(
            [numbers, list(shocks), range(horizon + 1)], names=["draw", "shock", "horizon"]
        )
        return Bootstrap(
            pd.DataFrame(np.reshape(responses, (len(index), len(responder.columns))), index, responder.columns),
            pd.Series(stable, pd.Index(numbers, name="draw"), name="stable"),
            pd.concat(statistics, keys=numbers, names=["draw"]) if statistics else None,
        )

    def summary(self) -> Summary:
        facts: dict[str, object] = {
            "Firms": len(self.firms),
            "Periods": len(self.residuals),
            "Regressors": len(self.structure.names),
        }
        effects = {"volatility on return": self.feedback(), "return on volatility": self.leverage()}
        table = pd.concat({name: frame.loc[["market", "firm"]] for name, frame in effects.items()})
        return summarise("Panel VAR, mean group estimates", facts, table)

    def plot(self, variable: str = "return", sign: int = -1, horizon: int = 24) -> Any:
        """Industry responses to a market-wide shock. Returns the matplotlib figure."""
        from macrofin.exhibits.charts import band_chart

        responses = self.impulse_response(variable, sign=sign, horizon=horizon)
        curves = {}
        for name in VARIABLES:
            curves[f"Response of {name}"] = {of: values.to_frame("value") for of, values in responses[name].items()}
        return band_chart(curves, "Periods", "value")
