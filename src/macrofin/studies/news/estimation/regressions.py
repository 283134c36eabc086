"""From a row of the specification table to its estimates."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from macrofin.errors import MacrofinError
from macrofin.models.regression.scaled_slopes import Design, ScaledSlopesResult, fit_scaled_slopes
from macrofin.provenance import weakest
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.specifications import PIECEWISE, QUADRATIC, Spec, durable_goods_specs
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


@accepts_mappings
def design_for(spec: Spec, data: pd.DataFrame, releases: Releases) -> Design:
    columns: dict[str, np.ndarray | pd.Series] = {"const": np.ones(len(data))}
    if spec.has_level or spec.interacted:
        level = spec.first_state if spec.interacted else "tau"
        columns[f"level:{level}"] = data[level]
    groups = {}
    for code in codes_in(spec, releases):
        surprise = data[f"s_{code}"]
        terms = {}
        if spec.form == PIECEWISE:
            terms["good"] = surprise.clip(lower=0)
            terms["bad"] = surprise.clip(upper=0)
        else:
            terms["beta"] = surprise
        if spec.form == QUADRATIC:
            squared = surprise.clip(lower=0) if releases[code].square == "positive" else surprise
            terms["square"] = squared**2
        if spec.interacted:
            terms["interaction"] = surprise * data[spec.first_state]
        for kind, values in terms.items():
            columns[f"{kind}:{code}"] = values
            groups[f"{kind}:{code}"] = group_of(code, releases, spec.grouping)
    scaling = [] if spec.interacted else list(spec.states)
    return Design(pd.DataFrame(columns, data.index), groups, data[scaling])


def fit_rows(spec: Spec, data: pd.DataFrame, releases: Releases, settings: NewsSettings) -> ScaledSlopesResult:
    outcome = f"{spec.market}_{spec.minutes or settings.window}"
    rows = data.dropna(subset=[outcome, *spec.states])
    if spec.sample:
        rows = rows[rows[spec.sample]]
    if spec.slot:
        rows = rows[rows["slot"] == spec.slot]
    lags = 0 if spec.robust_only else settings.newey_west_lags
    try:
        design = design_for(spec, rows, releases)
        return fit_scaled_slopes(rows[outcome].to_numpy(), design, lags, rows.index.to_numpy())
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
        covariances[spec.key] = fit.covariance.stack()
    return {
        "estimates": pd.DataFrame(rows, columns=["exhibit", "column", "row", "statistic", "value", "data"]),
        "covariances": pd.concat(covariances, names=["key", "first", "second"]).to_frame("value"),
    }
