"""A fitted announcement regression."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from macrofin.errors import ConfigError, suggestion
from macrofin.models.announcements.surprises import check_releases
from macrofin.models.announcements.terms import LINEAR
from macrofin.models.base.result import Result, check_level
from macrofin.models.regression.scaled_slopes import ScaledSlopesResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from macrofin.models.announcements.model import AnnouncementRegression

_POINTS = 41
_STATE_RANGE = [0.05, 0.95]  # quantiles
_LARGEST_SURPRISE = 2.0


@dataclass(frozen=True, repr=False, eq=False)
class AnnouncementResult(ScaledSlopesResult, Result):
    """What `AnnouncementRegression.fit` returns.

    Attributes
    ----------
    params, std_errors : pandas.Series
        Named `const`, `level:<control>`, `beta:<release>` (or `good:` and `bad:`), `square:<release>`,
        `interaction:<release>` and `gamma:<state>:<group>`.
    covariance : pandas.DataFrame
    r2, adjusted_r2, rmse : float
    weak_groups : tuple of str
        The groups whose slopes are jointly insignificant at 5%.
    """

    model: "AnnouncementRegression"
    weak_groups: tuple[str, ...] = ()

    @property
    def std_errors(self) -> pd.Series:
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.params.index)

    @property
    def converged(self) -> bool:
        """Always true, since a search that fails raises a `ConvergenceError`."""
        return True

    def __repr__(self) -> str:
        return str(self.summary())

    def _title(self) -> str:
        return "Announcement regression"

    def _degrees(self) -> int:
        return self.degrees

    def _weak_slopes_note(self) -> str:
        return (
            f"The slopes of {', '.join(map(repr, self.weak_groups))} are jointly insignificant at 5%, so inference on "
            "γ is unreliable. Pool them with stronger releases, centre the states, or fit with `interacted`."
        )

    def _notes(self) -> list[str]:
        model = self.model
        notes = [f"Newey-West errors with {model.lags} lags. Adjusted R² {self.adjusted_r2:.3f}."]
        for name, rule in model.timing.items():
            notes.append(f"{name} is {rule}.")
        if model.centre and model.event_states.shape[1]:
            notes.append("The states are centred at their means over the events.")
        if self.weak_groups:
            notes.append(self._weak_slopes_note())
        return notes

    def _states_along(self, state: str | None) -> tuple[pd.DataFrame, pd.Index]:
        """One state over its usual range, and the others at their means."""
        observed = self.model.event_states
        if state is None:
            state = observed.columns[0]
        if state not in observed:
            raise ConfigError(f"The model has no state '{state}'. {suggestion(state, observed.columns)}")
        lowest, highest = observed[state].quantile(_STATE_RANGE)
        axis = pd.Index(np.linspace(lowest, highest, _POINTS), name=state)
        states = pd.DataFrame(observed.mean().to_dict(), range(_POINTS))
        states[state] = axis
        return self.model._centred(states), axis

    def response(
        self, release: str, surprise: float = 1.0, state: str | None = None, level: float = 0.95
    ) -> pd.DataFrame:
        """The effect of a surprise on the return, as a state runs from its 5th to its 95th percentile.

        Parameters
        ----------
        release : str
        surprise : float
            Its size. A model without states ignores it, and gives the effects of surprises from -2 to 2.
        state : str, optional
            By default the first. The others stay at their means.
        level : float
            The coverage of the pointwise band.

        Returns
        -------
        pandas.DataFrame
            By the state in its own units: `effect`, its delta-method `std_error`, `lower` and `upper`. In the linear
            form the effect is β s (1 + γ′z).
        """
        check_level(level)
        model = self.model
        check_releases([release], model._surprises.columns, "release")
        surprises = pd.DataFrame(0.0, range(_POINTS), model._surprises.columns)
        if state is None and not model.event_states.shape[1]:
            axis = pd.Index(np.linspace(-_LARGEST_SURPRISE, _LARGEST_SURPRISE, _POINTS), name="surprise")
            states = surprises[[]]
            surprises[release] = axis
        else:
            states, axis = self._states_along(state)
            surprises[release] = float(surprise)
        controls = pd.DataFrame(0.0, range(_POINTS), model._controls.columns)
        design = model._terms.design(surprises, states, controls)
        design.x = design.x * [name != "const" for name in design.regressors]
        effect, error = design.predict(self.params, self.covariance)
        width = stdtrit(self.degrees, (1 + level) / 2) * error
        columns = {"effect": effect, "std_error": error, "lower": effect - width, "upper": effect + width}
        return pd.DataFrame(columns, axis)

    def responses(self, state: str | None = None, level: float = 0.95) -> dict[str, pd.DataFrame]:
        """`response` for every release: to a surprise of 1 and, unless the form is linear, of -1.

        Parameters
        ----------
        state, level
            As in `response`.

        Returns
        -------
        dict of pandas.DataFrame
            By label.
        """
        found = {}
        for release in self.model._surprises:
            if self.model.form == LINEAR or not self.model.event_states.shape[1]:
                found[str(release)] = self.response(release, 1.0, state, level)
            else:
                found[f"{release}, good news"] = self.response(release, 1.0, state, level)
                found[f"{release}, bad news"] = self.response(release, -1.0, state, level)
        return found

    def plot(self, state: str | None = None, level: float = 0.95, ax: "Axes | None" = None) -> "Figure":
        """Draw `responses` with their bands.

        Parameters
        ----------
        state, level
            As in `response`.
        ax : matplotlib.axes.Axes, optional
            The panel to draw on. Without it each response gets a panel of a new figure.

        Returns
        -------
        matplotlib.figure.Figure
        """
        return response_figure(self.responses(state, level), ax)


def response_figure(curves: dict[str, pd.DataFrame], ax: "Axes | None" = None) -> "Figure":
    from macrofin.exhibits.charts import band_chart, bands_on

    x_label = str(next(iter(curves.values())).index.name)
    if ax is None:
        figure = band_chart({label: {"": curve} for label, curve in curves.items()}, x_label, "effect")
    else:
        figure = bands_on(ax, curves, x_label, "effect")
    for axes in figure.axes if ax is None else [ax]:
        axes.set_ylabel("Effect on the return")
        axes.locator_params("x", integer=False)
    return figure
