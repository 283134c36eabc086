"""A fitted panel VAR."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, DataError, InstabilityWarning, suggestion
from macrofin.models.base.progress import show_progress
from macrofin.models.panel_var.bootstrap import Bootstrap
from macrofin.models.panel_var.effects import mean_effects
from macrofin.models.panel_var.equations import SIGNIFICANT as SIGNIFICANT
from macrofin.models.panel_var.equations import FirmEquations
from macrofin.models.panel_var.equations import mean_group as mean_group
from macrofin.models.panel_var.estimation import estimate
from macrofin.models.panel_var.responses import Responder, Shock
from macrofin.models.panel_var.stability import TESTS, stability_statistics
from macrofin.models.panel_var.structure import VARIABLES
from macrofin.models.panel_var.system import System
from macrofin.models.panel_var.unbalanced import needs_balance

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_NORMAL_95 = 1.645  # the quantile for a 90% band


def _centred(errors: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(errors - errors.mean(axis=0))


def _by_draw(means: list[dict[tuple[str, str, str], float]], numbers: range) -> pd.DataFrame:
    frame = pd.DataFrame(means, pd.Index(numbers, name="draw"))
    frame.columns = pd.MultiIndex.from_tuples(frame.columns, names=["equation", "source", "term"])
    return frame


class PanelVARResult(FirmEquations):
    """What `PanelVAR.fit` returns; see there for an example.

    `tidy`, `conf_int` and `to_latex` give the mean group: each coefficient's mean over the N firms, with their standard
    deviation over √N as its error. `impulse_response`, `bootstrap`, `eigenvalues`, `stability` and
    `residual_correlations` need a balanced panel.

    Attributes
    ----------
    params, std_errors : pandas.DataFrame
        A row for each (firm, equation) and a column for each regressor.
    residuals : pandas.DataFrame
        Periods × (firm, equation), NaN outside a firm's sample.
    nobs : int
        The firm-periods that were used.
    balanced : bool
        Whether every firm is present in every period.
    left_out : pandas.Series
        For each firm that could not be fitted, the reason.
    """

    def _check_balanced(self, what: str) -> None:
        if not self.balanced:
            raise needs_balance(what)

    @cached_property
    def system(self) -> System:
        """All firms' equations and the macro block, solved together."""
        self._check_balanced("The solved system")
        return System(self.structure, self.estimates)

    @cached_property
    def _is_stable(self) -> bool:
        return self.system.is_stable()

    def stability(self) -> pd.DataFrame:
        """Tests of constant coefficients, whose critical values come from `bootstrap`. Needs a balanced panel.

        Returns
        -------
        pandas.DataFrame
            By (firm, equation), the Nyblom and Ploberger-Krämer statistics.
        """
        self._check_balanced("`stability`")
        return self._by_equation(stability_statistics(self.structure, self.x, self.d, self.estimates.residuals), TESTS)

    def residual_correlations(self) -> pd.DataFrame:
        """The residuals' mean correlation over an industry's pairs of firms. Needs a balanced panel.

        Returns
        -------
        pandas.DataFrame
            Industries × equations.
        """
        self._check_balanced("`residual_correlations`")
        errors = self.estimates.residuals / np.linalg.norm(self.estimates.residuals, axis=0)
        rows = {}
        for industry, size in self.industries.value_counts(sort=False).items():
            total = np.sum(errors[:, self.industries == industry].sum(axis=1) ** 2, axis=0)
            rows[industry] = (total - size) / (size * (size - 1)) if size > 1 else [np.nan] * 2
        return pd.DataFrame(rows, VARIABLES).T

    def eigenvalues(self) -> np.ndarray:
        """The roots of the solved system. Needs a balanced panel.

        Returns
        -------
        numpy.ndarray
            Largest first; only the 30 largest beyond about 300 firms.
        """
        self._check_balanced("`eigenvalues`")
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
        """Generalised responses to a shock of one standard error. Needs a balanced panel.

        They are Ξ_h Ωg / √(g′Ωg), for the system's moving-average coefficients Ξ, the errors' covariance Ω and the
        shock's weights g.

        Parameters
        ----------
        variable, firm, industry, sign
            As in `Shock`.
        horizon : int
            The last one.
        by_firm : bool
            Give each firm's responses, not their weighted means by industry.

        Returns
        -------
        pandas.DataFrame
            Horizons × (variable, of), with the macro series last.

        Warns
        -----
        InstabilityWarning
            If the system is explosive.

        References
        ----------
        Pesaran and Shin (1998), Economics Letters 58(1).
        """
        self._check_balanced("`impulse_response`")
        if not self._is_stable:
            warnings.warn(
                "The fitted system is explosive, so its responses do not die out. Check the data, or use fewer lags.",
                InstabilityWarning,
                stacklevel=2,
            )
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
        progress: Callable[[Any], Iterable[Any]] = show_progress,
        effects: bool = False,
    ) -> Bootstrap:
        """Resample whole months of centred residuals, rebuild the panel from its first months, and refit everything.

        Needs a balanced panel.

        Parameters
        ----------
        shocks : mapping of str to Shock
            By the names that they get in the output.
        draws : int or range
            Draw k depends on `seed` and k alone, so ranges of draws can run apart.
        horizon : int
            The last one.
        seed : int
        stability_tests : bool
            Also compute each draw's `stability`.
        progress : callable
            Wraps the loop over draws; `iter` shows nothing.
        effects : bool
            Also compute each draw's mean-group effects.

        Returns
        -------
        Bootstrap

        Warns
        -----
        InstabilityWarning
            If some refitted systems are explosive.
        """
        self._check_balanced("`bootstrap`")
        if not self._is_stable:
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
        means = []
        for number in progress(numbers):
            months = np.random.default_rng([seed, number]).integers(len(errors), size=len(errors))
            x, d = self.system.simulate(self.x, self.d, errors[months], macro_errors[months])
            system = System(self.structure, estimate(self.structure, x, d))
            responses.append([responder(system, selection, horizon) for selection in selections])
            stable.append(system.is_stable())
            if effects:
                means.append(mean_effects(self.structure, system.estimates))
            if stability_tests:
                tests = stability_statistics(self.structure, x, d, system.estimates.residuals)
                statistics.append(self._by_equation(tests, TESTS))
        if not all(stable):
            warnings.warn(
                f"{stable.count(False)} of {len(stable)} draws gave an explosive system. They are kept, and `stable` "
                "marks them. If they are many, use fewer lags or a longer sample.",
                InstabilityWarning,
                stacklevel=2,
            )
        index = pd.MultiIndex.from_product(
            [numbers, list(shocks), range(horizon + 1)], names=["draw", "shock", "horizon"]
        )
        return Bootstrap(
            pd.DataFrame(np.reshape(responses, (len(index), len(responder.columns))), index, responder.columns),
            pd.Series(stable, pd.Index(numbers, name="draw"), name="stable"),
            pd.concat(statistics, keys=numbers, names=["draw"]) if statistics else None,
            _by_draw(means, numbers) if effects else None,
        )

    def _effect_curves(self, response: str) -> dict[str, pd.DataFrame]:
        effects = self.feedback() if response == "return" else self.leverage()
        half = _NORMAL_95 * effects["se"]
        bands = effects.assign(value=effects["mean"], lower=effects["mean"] - half, upper=effects["mean"] + half)
        return {source: bands.loc[source] for source in ("market", "firm")}

    def plot(
        self,
        variable: str = "return",
        sign: int = -1,
        horizon: int = 24,
        ax: "Axes | None" = None,
        response: str | None = None,
    ) -> "Figure":
        """Draw the industries' responses to a market-wide shock.

        An unbalanced panel has none, and shows `feedback` and `leverage` by lag with 90% bands.

        Parameters
        ----------
        variable, sign, horizon
            As in `impulse_response`.
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default on a new figure.
        response : {"return", "volatility"}, optional
            The variable that responds. By default both, or on `ax` the return.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from macrofin.exhibits.charts import band_chart, bands_on

        if response not in (None, *VARIABLES):
            raise ConfigError(f"`response` cannot be {response!r}. {suggestion(str(response), VARIABLES)}")
        shown = VARIABLES if response is None else (response,)
        curves = {}
        if self.balanced:
            responses = self.impulse_response(variable, sign=sign, horizon=horizon)
            for name in shown:
                curves[f"Response of {name}"] = {of: path.to_frame("value") for of, path in responses[name].items()}
        else:
            titles = {"return": "Effect of volatility on return", "volatility": "Effect of return on volatility"}
            curves = {titles[name]: self._effect_curves(name) for name in shown}
        x_label = "Periods" if self.balanced else "Lag"
        if ax is None:
            return band_chart(curves, x_label, "value")
        title = next(iter(curves))
        ax.set_title(title)
        return bands_on(ax, curves[title], x_label, "value")
