"""Inference across horizons, whose regressions have different rows."""

from dataclasses import dataclass, replace

import numpy as np

from macrofin.models.projections.covariance import Covariance, Sample
from macrofin.models.projections.regression import Regression

_DRAWS = 50_000
_SEED = 0
_EXACT = 1e-10  # of the largest standard error; below it a response is exact, as a shock's effect on itself


@dataclass(frozen=True)
class Scores:
    """Each row's share of the estimation error, rows × terms."""

    values: np.ndarray
    sample: Sample


def scores_of(regression: Regression) -> Scores:
    return Scores(regression.fit.influence(slice(regression.equation.reported)), regression.sample)


def aligned(parts: list[Scores]) -> tuple[np.ndarray, Sample]:
    """Rows × terms × parts, on the rows that any part has, with zeros where a part lacks one."""
    width = 1 + max(part.sample.periods.max() for part in parts)
    cells = [part.sample.units * width + part.sample.periods for part in parts]
    every_cell = np.unique(np.concatenate(cells))
    values = np.zeros((len(every_cell), parts[0].values.shape[1], len(parts)))
    for position, part in enumerate(parts):
        values[np.searchsorted(every_cell, cells[position]), :, position] = part.values
    units, periods = np.divmod(every_cell, width)
    return values, replace(parts[0].sample, units=units, periods=periods)


def _as_correlation(covariance: np.ndarray) -> np.ndarray:
    errors = np.sqrt(np.diag(covariance))
    errors[errors == 0] = 1.0
    return covariance / np.outer(errors, errors)


def correlation(horizons: list[Scores], covariance: Covariance, lags: int) -> np.ndarray:
    """By term and then horizon. One bandwidth for all keeps it positive semi-definite."""
    values, sample = aligned(horizons)
    matrix, _ = covariance(values.reshape(len(values), -1), sample, lags)
    return _as_correlation(matrix)


def by_term(matrix: np.ndarray, terms: int) -> list[np.ndarray]:
    """The blocks on its diagonal."""
    return [matrix[np.ix_(own, own)] for own in np.split(np.arange(len(matrix)), terms)]


def is_random(errors: np.ndarray) -> np.ndarray:
    return errors > _EXACT * errors.max()


def largest_ratios(covariance: np.ndarray) -> np.ndarray:
    """Draws of max_h |Z_h| / se_h for Z ~ N(0, covariance)."""
    random = is_random(np.sqrt(np.diag(covariance)))
    roots, vectors = np.linalg.eigh(_as_correlation(covariance[np.ix_(random, random)]))
    # The symmetric root does not depend on the signs of the eigenvectors, which differ between processors.
    root = (vectors * np.sqrt(np.maximum(roots, 0))) @ vectors.T
    draws = root @ np.random.default_rng(_SEED).standard_normal((len(root), _DRAWS))
    return np.abs(draws).max(axis=0, initial=0.0)
