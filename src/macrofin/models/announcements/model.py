"""The announcement regression's model object."""

import warnings
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from macrofin.errors import (
    ConfigError,
    ConstantSeriesError,
    DataError,
    DataWarning,
    TimeIndexError,
    WeakSlopesWarning,
    suggestion,
)
from macrofin.models.announcements.result import AnnouncementResult
from macrofin.models.announcements.states import as_frame, known_values
from macrofin.models.announcements.surprises import by_event, check_releases
from macrofin.models.announcements.terms import FORMS, LINEAR, Terms
from macrofin.models.base.model import Model
from macrofin.models.checks import check_count, check_no_codes_in, check_some_losses
from macrofin.models.regression.scaled_slopes import fit_scaled_slopes
from macrofin.models.time_index import Labelled, describe_label, in_time_order, is_dated

_FIRST_DATE = 150_001  # the lowest number that is read as yyyymm
_CALLER = 4  # the stack level, from a method that the constructor calls


def _in_order(data: Labelled, what: str) -> Labelled:
    """Row numbers stay as they are, even where they look like years or quarters."""
    index = data.index
    if index.dtype.kind == "i" and index.is_unique and len(index) and index.max() < _FIRST_DATE:
        return data.sort_index()
    return in_time_order(data, what)


class AnnouncementRegression(Model):
    """Returns around announcements on their surprises, with slopes that move with state variables.

    Parameters
    ----------
    returns : pandas.Series
        The return around each event, by its time, as from `event_returns`.
    surprises : pandas.DataFrame or pandas.Series
        The result of `standardised_surprises`, or a column for each release that is empty or zero where it did not
        come out. Releases at one time share a row of the regression.
    states : pandas.DataFrame or pandas.Series, optional
        Dated variables of any frequency that scale the slopes. Without them the fit is OLS.
    form : {"linear", "piecewise", "quadratic"}
        "piecewise" gives good (positive) and bad news their own slopes; "quadratic" adds the squared surprise.
    groups : mapping, optional
        The group of each release; a group shares its γ. By default all form the group "all".
    lags : int
        Newey-West lags, counted in events. 0 gives HC1 errors.
    state_lag : int
        With 1, a daily state takes its last value dated before the event's day, and a monthly or quarterly one that
        of the period before the event's; see `states_before`. 0 suits only values that are known in advance.
    centre : bool
        Subtract each state's mean over the events, so that β is the slope in the mean state.
    controls : pandas.DataFrame or pandas.Series, optional
        Variables that enter on their own, timed like the states. Pass the states here too for their level effect.
    positive_squares : collection of str
        The releases of which the quadratic form squares only positive surprises.
    interacted : bool
        In place of γ, give each release its own product with each state, and fit by OLS.

    Attributes
    ----------
    event_states : pandas.DataFrame
        The values that each event was given, before centring.
    timing : dict
        For each state and control, the rule that chose them, in words.

    Notes
    -----
    With surprises s, states z, controls c and the group g(k) of release k, nonlinear least squares fits

        r_t = a + ψ′c_t + Σ_k β_k s_kt (1 + γ_g(k)′ z_t) + e_t.

    The covariance is Newey and West's, with Bartlett weights and the factor n/(n − k). Tests use Student's t with
    n − k degrees of freedom. Rows that are numbered and not dated need `state_lag=0`; their numbers count the events.

    References
    ----------
    Conrad, Schoelkopf and Tushteva (2025), Journal of Econometrics, 106148.

    Swanson and Williams (2014), Measuring the effect of the zero lower bound on medium- and longer-term interest
    rates, American Economic Review.

    Examples
    --------
    The bundled data have no forecasts, so the market's move on the first Friday of each month stands in for a
    surprise. Does Apple respond more to it when the market has been volatile?

    >>> from macrofin import read_series
    >>> from macrofin import event_returns
    >>> market = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> apple = read_series("data/bundled/us_firms_daily.csv")["AAPL"]
    >>> fridays = pd.date_range("1991", "2020", freq="WOM-1FRI")
    >>> news = event_returns(market, fridays).rename("market")
    >>> volatility = (100 * market.pct_change()).rolling(63).std().rename("volatility")
    >>> result = AnnouncementRegression(event_returns(apple, fridays), news, volatility).fit()
    >>> print(f"{result.params['beta:market']:.1f}")
    1.1
    >>> lower, upper = result.conf_int().loc["gamma:volatility:all"]
    >>> bool(lower < 0 < upper)
    True
    >>> result.model.timing
    {'volatility': "the last value before the event's day"}
    """

    def __init__(
        self,
        returns: pd.Series,
        surprises: pd.DataFrame | pd.Series,
        states: pd.DataFrame | pd.Series | None = None,
        form: str = LINEAR,
        groups: Mapping[str, str] | None = None,
        lags: int = 3,
        state_lag: int = 1,
        centre: bool = True,
        controls: pd.DataFrame | pd.Series | None = None,
        positive_squares: Collection[str] = (),
        interacted: bool = False,
    ) -> None:
        if form not in FORMS:
            raise ConfigError(f"Unknown form '{form}'. {suggestion(form, FORMS)}")
        check_count(lags, "lags")
        check_count(state_lag, "state_lag")
        if not isinstance(returns, pd.Series):
            raise DataError("The returns must be one pandas Series, by the times of the events.")
        self.returns = returns
        self.surprises = surprises
        self.states = states
        self.form = form
        self.groups = groups
        self.lags = lags
        self.state_lag = state_lag
        self.centre = centre
        self.controls = controls
        self.positive_squares = positive_squares
        self.interacted = interacted
        self.timing: dict[str, str] = {}
        news = _in_order(by_event(surprises).dropna(how="all"), "surprises").astype(float)
        self._terms = Terms(self._group_of_each(news.columns), form, tuple(positive_squares), interacted)
        self._keep_complete_events(news)
        self._check_values()

    def _group_of_each(self, releases: pd.Index) -> dict[str, str]:
        check_releases(self.positive_squares, releases, "positive_squares")
        if self.groups is None:
            return dict.fromkeys(releases, "all")
        check_releases(self.groups, releases, "groups")
        for release in releases:
            if release not in self.groups:
                raise ConfigError(f"`groups` lacks the release '{release}'. Give every release a group.")
        return {release: self.groups[release] for release in releases}

    def _at_events(self, variables: pd.DataFrame | pd.Series | None, events: pd.Index, name: str) -> pd.DataFrame:
        if variables is None:
            return pd.DataFrame(index=events)
        frame = as_frame(variables, name)
        if not is_dated(events):
            if self.state_lag or is_dated(frame.index):
                raise TimeIndexError(
                    f"The surprises have no dates, so the {name}s cannot be timed. Index them by their dates, or "
                    f"number the {name}s' rows alike and pass state_lag=0 if each was known before its event."
                )
            return frame.reindex(events).astype(float)
        stamps = events.to_timestamp() if isinstance(events, pd.PeriodIndex) else events
        found = {}
        for column, values in frame.items():
            found[column], self.timing[column] = known_values(values, stamps, self.state_lag)
        return pd.DataFrame(found, events)

    def _keep_complete_events(self, news: pd.DataFrame) -> None:
        events = news.index
        returns = _in_order(self.returns, "returns").astype(float).reindex(events)
        states = self._at_events(self.states, events, "state")
        controls = self._at_events(self.controls, events, "control")
        has_return = returns.notna().to_numpy()
        has_states = ~np.isnan(np.hstack([states.to_numpy(float), controls.to_numpy(float)])).any(axis=1)
        keep = has_return & has_states
        if not has_return.any():
            raise DataError("No event has a return. Check that both cover the same dates, on the same clock.")
        if not keep.any():
            raise DataError("No event with a return has a value of every state. Check the dates that they cover.")
        if not keep.all():
            warnings.warn(
                f"{(~keep).sum()} of {len(keep)} events are left out, the first on {describe_label(events[~keep][0])}: "
                f"{(~has_return).sum()} have no return and {(has_return & ~has_states).sum()} lack a state or control. "
                "If that is not meant, check the dates and time zones of the series.",
                DataWarning,
                stacklevel=_CALLER,
            )
        # An event that is left out still counts as a Newey-West lag.
        numbers = events.to_numpy() if events.dtype.kind == "i" else np.arange(len(events))
        self._numbers = numbers[keep]
        self._returns = returns[keep]
        self._surprises = news[keep].fillna(0.0)
        self._controls = controls[keep]
        self.event_states = states[keep]

    def _check_values(self) -> None:
        frames = {
            "return": self._returns.to_frame("return"),
            "surprise": self._surprises,
            "state": self.event_states,
            "control": self._controls,
        }
        for what, frame in frames.items():
            if np.isinf(frame.to_numpy(float)).any():
                raise DataError(f"Some {what}s are infinite. Replace them by NaN.")
            check_no_codes_in(frame, what)
        check_some_losses(self._returns.to_numpy(), "returns")
        if np.ptp(self._returns.to_numpy()) == 0:
            raise ConstantSeriesError("The return is the same at every event. Check the prices and the window.")
        for name, values in self.event_states.items():
            if np.ptp(values.to_numpy()) == 0:
                raise ConstantSeriesError(f"The state '{name}' is the same at every event.")

    def _centred(self, states: pd.DataFrame) -> pd.DataFrame:
        return states - self.event_states.mean() if self.centre else states

    def fit(self) -> AnnouncementResult:
        """Estimate by least squares.

        Returns
        -------
        AnnouncementResult

        Warns
        -----
        WeakSlopesWarning
            If the slopes of a group cannot be told from zero, so that its γ is barely identified.
        """
        design = self._terms.design(self._surprises, self._centred(self.event_states), self._controls)
        fit = fit_scaled_slopes(self._returns.to_numpy(), design, self.lags, self._numbers)
        weak = tuple(group for group in design.groups if not fit.has_slopes(design.members(group)))
        result = AnnouncementResult(fit.params, fit.covariance, fit.nobs, fit.ssr, fit.r2, self._snapshot(), weak)
        if weak:
            warnings.warn(result._weak_slopes_note(), WeakSlopesWarning, stacklevel=2)
        return result
