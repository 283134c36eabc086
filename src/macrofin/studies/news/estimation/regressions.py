"""From a row of the specification table to its estimates."""

import warnings
from collections.abc import Iterator, Mapping
from itertools import combinations

import pandas as pd

from macrofin.errors import MacrofinError, WeakSlopesWarning
from macrofin.models.announcements.model import AnnouncementRegression
from macrofin.models.announcements.terms import Terms
from macrofin.models.regression.scaled_slopes import Design, ScaledSlopesResult
from macrofin.provenance import weakest
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.specifications import Spec, durable_goods_specs
from macrofin.studies.news.settings import NewsSettings, Release

Releases = Mapping[str, Release]


@accepts_mappings
def group_of(code: str, releases: Releases, grouping: str) -> str:
    group = releases[code].group
    by_grouping = {"all": "all", "cpi": "CPI" if group == "CPI" else "nonCPI", "group": group, "release": code}
    return by_grouping[grouping]


@accepts_mappings
def codes_in(spec: Spec, releases: Releases) -> list[str]:
    return [code for code, entry in releases.items() if spec.slot in (None, entry.time)]


def _terms(spec: Spec, releases: Releases) -> Terms:
    codes = codes_in(spec, releases)
    groups = {code: group_of(code, releases, spec.grouping) for code in codes}
    positive_squares = [code for code in codes if releases[code].square == "positive"]
    return Terms(groups, spec.form, positive_squares, spec.interacted)


def _variables(spec: Spec, data: pd.DataFrame, codes: list[str]) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The surprises, the states and the controls."""
    surprises = data[[f"s_{code}" for code in codes]].set_axis(codes, axis=1)
    if spec.interacted:
        return surprises, data[[spec.first_state]], data[[spec.first_state]]
    return surprises, data[list(spec.states)], data[["tau"] if spec.has_level else []]


@accepts_mappings
def design_for(spec: Spec, data: pd.DataFrame, releases: Releases) -> Design:
    terms = _terms(spec, releases)
    return terms.design(*_variables(spec, data, list(terms.groups)))


def fit_rows(spec: Spec, data: pd.DataFrame, releases: Releases, settings: NewsSettings) -> ScaledSlopesResult:
    outcome = f"{spec.market}_{spec.minutes or settings.window}"
    rows = data.dropna(subset=[outcome, *spec.states])
    if spec.sample:
        rows = rows[rows[spec.sample]]
    if spec.slot:
        rows = rows[rows["slot"] == spec.slot]
    lags = 0 if spec.robust_only else settings.newey_west_lags
    terms = _terms(spec, releases)
    surprises, states, controls = _variables(spec, rows, list(terms.groups))
    try:
        # The analysis data hold the predictors as the paper times and centres them.
        model = AnnouncementRegression(
            rows[outcome],
            surprises,
            states,
            terms.form,
            terms.groups,
            lags,
            state_lag=0,
            centre=False,
            controls=controls,
            positive_squares=terms.positive_squares,
            interacted=terms.interacted,
        )
        # The tables show each slope with its error.
        with warnings.catch_warnings(action="ignore", category=WeakSlopesWarning):
            return model.fit()
    except MacrofinError as error:
        raise type(error)(f"{spec.key}: {error}") from None


def estimate(spec: Spec, data: pd.DataFrame, context: Context) -> ScaledSlopesResult:
    return fit_rows(spec, data, context.releases, context.settings)


def _hypotheses(spec: Spec, fit: ScaledSlopesResult, releases: Releases) -> list[tuple[str, str]]:
    if spec.tests == "signs":
        return [(f"good:{code}", f"bad:{code}") for code in codes_in(spec, releases)]
    if not spec.tests:
        return []
    gammas = [name for name in fit.params.index if name.startswith("gamma:")]
    return list(combinations(gammas, 2))


def _statistics(spec: Spec, fit: ScaledSlopesResult, releases: Releases) -> Iterator[tuple[str, str, float]]:
    for name, row in fit.coefficients.iterrows():
        for statistic in ("coef", "se", "p"):
            yield name, statistic, row[statistic]
    yield "model", "n", fit.nobs
    yield "model", "r2", fit.r2
    yield "model", "adj_r2", fit.adjusted_r2
    yield "model", "rmse", fit.rmse
    for first, second in _hypotheses(spec, fit, releases):
        wald_f, wald_p = fit.test_equal(first, second)
        yield f"{first} = {second}", "wald_f", wald_f
        yield f"{first} = {second}", "wald_p", wald_p


def estimate_all(data: pd.DataFrame, context: Context, repairs: pd.DataFrame | None = None) -> dict[str, pd.DataFrame]:
    """`estimates` under the keys of the published numbers, and the `covariances` of each regression.

    `repairs` has the rows of `data` again for each repair of durable goods, which its column `repair` names.
    """
    regressions = [(spec, data) for spec in context.specs]
    if repairs is not None:
        for repair, repaired in repairs.groupby("repair", sort=False):
            before, after = durable_goods_specs(repair)
            regressions += [(before, data), (after, repaired)]
    rows = []
    covariances = {}
    for spec, its_data in regressions:
        fit = estimate(spec, its_data, context)
        origin = weakest(context.origins[name] for name in context.inputs(spec))
        for row, statistic, value in _statistics(spec, fit, context.releases):
            rows.append((spec.exhibit, spec.column, row, statistic, value, origin))
        covariances[spec.key] = fit.covariance.stack(future_stack=True)
    return {
        "estimates": pd.DataFrame(rows, columns=["exhibit", "column", "row", "statistic", "value", "data"]),
        "covariances": pd.concat(covariances, names=["key", "first", "second"]).to_frame("value"),
    }
