"""The test that the responses with and without leads are equal."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import ConfigError, DataError
from macrofin.models.projections import joint
from macrofin.models.projections.covariance import Covariance

if TYPE_CHECKING:
    from macrofin.models.projections.model import LocalProjection

_WITH, _WITHOUT = range(2)


@dataclass(frozen=True)
class LeadsTest:
    """What `ProjectionResult.test_leads` returns.

    Attributes
    ----------
    by_horizon : pandas.DataFrame
        The `difference` (with leads less without), its `se`, `t` and `p`, from horizon 1 on: at 0 there is no lead.
    joint : pandas.DataFrame
        By term, the largest absolute t ratio `sup_t`, and its `p` given the correlations across horizons.
    """

    by_horizon: pd.DataFrame
    joint: pd.DataFrame

    def __repr__(self) -> str:
        return f"With leads less without\n{self.by_horizon.round(4)}\n\nAll horizons jointly\n{self.joint.round(4)}"


def _difference(model: "LocalProjection", horizon: int) -> tuple[np.ndarray, joint.Scores]:
    try:
        regressions = [model._regression(horizon, model.leads or True), model._regression(horizon, False)]
    except DataError as error:
        raise type(error)(f"The test of leads at horizon {horizon}: {error}") from None
    params = [regression.fit.params[: regression.equation.reported] for regression in regressions]
    values, sample = joint.aligned([joint.scores_of(regression) for regression in regressions])
    return params[_WITH] - params[_WITHOUT], joint.Scores(values[:, :, _WITH] - values[:, :, _WITHOUT], sample)


def _jointly(table: pd.DataFrame, correlation: np.ndarray) -> dict[str, float]:
    errors = table["se"].to_numpy()
    tested = table[joint.is_random(errors)]
    draws = joint.largest_ratios(correlation * np.outer(errors, errors))
    as_normal = -special.ndtri(tested["p"].min() / 2)  # the ratios may follow Student's t
    return {"sup_t": tested["t"].abs().max(), "p": (1 + np.sum(draws >= as_normal)) / (1 + len(draws))}


def compare_leads(model: "LocalProjection", terms: list[str], covariance: Covariance, lags: int) -> LeadsTest:
    if not isinstance(lags, int) or lags < 0:
        raise ConfigError(f"The test's `bandwidth` must be a number of lags, not {lags!r}.")
    if model.horizon < 1:
        raise ConfigError("The test of leads needs a `horizon` of 1 or more.")
    scores = []
    rows = []
    for horizon in range(1, model.horizon + 1):
        differences, part = _difference(model, horizon)
        variance, degrees = covariance(part.values, part.sample, lags)
        scores.append(part)
        for term, difference, error in zip(terms, differences, np.sqrt(np.diag(variance)), strict=True):
            ratio = difference / error
            rows.append((term, horizon, difference, error, ratio, 2 * special.stdtr(degrees, -abs(ratio))))
    table = pd.DataFrame(rows, columns=["term", "horizon", "difference", "se", "t", "p"]).set_index("horizon")
    tables = {term: table[table["term"] == term].drop(columns="term") for term in terms}
    blocks = joint.by_term(joint.correlation(scores, covariance, lags), len(terms))
    tests = [_jointly(tables[term], block) for term, block in zip(terms, blocks, strict=True)]
    by_horizon = pd.concat(tables, names=["term"]) if len(terms) > 1 else tables[terms[0]]
    return LeadsTest(by_horizon, pd.DataFrame(tests, pd.Index(terms, name="term")))
