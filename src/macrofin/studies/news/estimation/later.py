"""The volatility series and the headline regression in the years after the sample."""

import logging
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConvergenceError, DataError, InputError
from macrofin.models.regression.scaled_slopes import ScaledSlopesResult
from macrofin.studies.news.data.analysis_data import analysis_data
from macrofin.studies.news.data.calendar_days import calendar_days, carried_forward
from macrofin.studies.news.data.coverage import span_between
from macrofin.studies.news.data.surprises import MIN_RELEASES, standardised_surprises
from macrofin.studies.news.data.variables import releases
from macrofin.studies.news.estimation.regressions import fit_rows
from macrofin.studies.news.estimation.specifications import Spec
from macrofin.studies.news.estimation.volatility import window_part
from macrofin.studies.news.settings import NewsSettings, Release, Sample, Volatility

log = logging.getLogger(__name__)

COMPONENTS = ("sqrt_tau", "sigma", "sqrt_h")
SAMPLE = "sample"
LATER = "later"
LATER_WITHOUT_CPI = "later_without_cpi"
ALL_YEARS = "all"
_SAME_INDEX = 0.99  # the least correlation of two sources' returns


def continued_returns(returns: pd.Series, later: pd.Series) -> pd.Series:
    """`returns`, and after their last day those of `later`. The two must overlap and agree."""
    common = returns.index.intersection(later.index)
    if len(common) < 20 or not returns[common].corr(later[common]) >= _SAME_INDEX:
        raise InputError(
            "'news.inputs.later_prices' must be the same index as 'news.inputs.prices', and share a month with it."
        )
    return pd.concat([returns, later[later.index > returns.index[-1]]])


def later_volatility(
    returns: pd.Series, settings: Volatility, span: Sample, progress: Callable[[Any], Iterable[Any]] = iter
) -> pd.DataFrame:
    """The expanding window over `span`, with the `settings` of the main one."""
    if returns.index[-1] < pd.Timestamp(span.end) - pd.Timedelta(days=7):
        raise DataError(f"The prices end on {returns.index[-1]:%Y-%m-%d}. Set 'news.later.end' no later than that.")
    over_span = settings.model_copy(update={"start": span.start, "end": span.end, "jobs": 1})
    return window_part(returns, over_span, 0, progress)


class LongSample:
    """The sample and the later years together. Each span is clipped, scaled and centred on its own."""

    def __init__(
        self, frames: Mapping[str, pd.DataFrame], settings: NewsSettings, sample: Sample, later: Sample
    ) -> None:
        self.settings = settings
        self.sample = sample
        self.later = later
        self.whole = span_between(sample.start, later.end)
        before = frames["announcements"]
        after = frames["later_announcements"]
        self.announcements = pd.concat([before[before["date"] <= sample.end], after[after["date"] > sample.end]])
        self.returns = frames["later_futures"].combine_first(frames["futures"])
        volatility = pd.concat([frames["volatility"].loc[: sample.end], frames["later_volatility"]])
        self.volatility = volatility[["variance", "tau", "h"]]

    def components(self, span: Sample) -> pd.DataFrame:
        roots = np.sqrt(carried_forward(self.volatility, calendar_days(span)))
        return roots.rename(columns={"tau": "sqrt_tau", "variance": "sigma", "h": "sqrt_h"})

    def _releases(self, span: Sample, without: str) -> dict[str, Release]:
        """Those with enough dates in the span, except the group `without`."""
        inside = self.announcements[self.announcements["date"].between(span.start, span.end)]
        counts = inside["release"].value_counts()
        return {
            code: entry
            for code, entry in releases(self.settings).items()
            if counts.get(code, 0) >= MIN_RELEASES and entry.group != without
        }

    def fit(self, span: Sample, state: str, without: str = "") -> ScaledSlopesResult:
        """Table 2's regression with one volatility component."""
        kept = self._releases(span, without)
        if not kept:
            raise DataError(
                f"No release has {MIN_RELEASES} dates from {span.start} to {span.end}. "
                "Move 'news.later.end', or set it to null."
            )
        in_span = self.settings.model_copy(update={"sample": span, "releases": kept})
        surprises = standardised_surprises(self.announcements, in_span)
        data = analysis_data(surprises, {"futures": self.returns}, self.components(span), self.settings.window)
        return fit_rows(Spec("Later years", "", 1, states=(state,)), data, kept, self.settings)

    def summary(self, span: Sample, state: str, without: str = "") -> dict[str, pd.Timestamp | float]:
        """γ and the fit. A span too short to pin γ down has only its dates."""
        mean = np.sqrt(252) * self.components(span)["sqrt_tau"].mean()
        row = {"start": pd.Timestamp(span.start), "end": pd.Timestamp(span.end), "mean_volatility": mean}
        try:
            fit = self.fit(span, state, without)
        except ConvergenceError as error:
            log.warning("%s to %s, %s: %s", span.start, span.end, state, error)
            return row | dict.fromkeys(("coef", "se", "p", "n", "adj_r2"), np.nan)
        gamma = fit.coefficients.loc[f"gamma:{state}:all", ["coef", "se", "p"]]
        return row | gamma.to_dict() | {"n": fit.nobs, "adj_r2": fit.adjusted_r2}

    def by_span(self) -> pd.DataFrame:
        spans = {SAMPLE: self.sample, LATER: self.later, LATER_WITHOUT_CPI: self.later, ALL_YEARS: self.whole}
        rows = []
        for name, span in spans.items():
            without = "CPI" if name == LATER_WITHOUT_CPI else ""
            for state in COMPONENTS:
                rows.append({"span": name, "state": state, **self.summary(span, state, without)})
        return pd.DataFrame(rows)

    def rolling(self, years: int) -> pd.DataFrame:
        """γ on √τ in windows that end with each quarter, and on the last day."""
        last = pd.Timestamp(self.whole.end)
        rows = []
        for end in pd.date_range(self.whole.start, last, freq="QE").union([last]):
            start = end + pd.Timedelta(days=1) - pd.DateOffset(years=years)
            if start >= pd.Timestamp(self.whole.start):
                rows.append(self.summary(span_between(f"{start:%Y-%m-%d}", f"{end:%Y-%m-%d}"), "sqrt_tau"))
        if not rows:
            raise DataError(f"'news.later.window_years' is {years}, which is longer than all the years together.")
        return pd.DataFrame(rows)
