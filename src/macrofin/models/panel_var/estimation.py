"""OLS for all firms at once, at a cost that is linear in their number.

Within a sector most regressors are common and are partialled out once. What is left of a firm's regression lies in
the span of its own lags and its sector's, so it needs only their small matrix of cross products.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from macrofin.models.panel_var.structure import Structure, lag_stack
from macrofin.models.regression.least_squares import inverse_gram

# Rows of a firm's selectors.
_OUTCOMES = slice(2)
_SPECIFIC = slice(2, None)


@dataclass(frozen=True)
class Estimates:
    params: np.ndarray  # firms × equation × regressor
    residuals: np.ndarray  # months × firms × equation
    macro_params: np.ndarray  # series × (constant, lags 1..g of the sector averages, lags 1..g of the series)
    macro_residuals: np.ndarray


def _selectors(structure: Structure, shares: np.ndarray, depth: int) -> np.ndarray:
    """For each firm, its outcomes, own lags and leave-one-out averages as combinations of (own lags 0..depth−1, sector lags)."""
    own = 2 * (structure.p + 1)
    sector = 2 * (structure.q + 1)
    selectors = np.zeros((len(shares), own + sector, 2 * depth + sector))
    selectors[:, np.arange(own), np.arange(own)] = 1.0
    rows = np.arange(sector)
    selectors[:, own + rows, rows] = (-shares / (1 - shares))[:, None]
    selectors[:, own + rows, 2 * depth + rows] = (1 / (1 - shares))[:, None]
    return selectors


def _fit_sector(
    structure: Structure, sector: int, by_firm: np.ndarray, shared: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """`by_firm` is the sector's firms × variable × months. Returns their coefficients and residuals."""
    firms = len(by_firm)
    months = len(shared)
    depth = max(structure.p, structure.q) + 1
    specific = np.concatenate([structure.own.ravel(), structure.sectors[:, sector].ravel()])
    common = np.delete(np.arange(shared.shape[1]), specific)
    # An orthonormal basis of the common regressors, which is then taken out of the sector's averages.
    factor = np.linalg.cholesky(shared[:, common].T @ shared[:, common])
    basis = solve_triangular(factor, shared[:, common].T, lower=True, check_finite=False)
    averages = shared[:, specific[structure.own.size :]].T
    average_loadings = averages @ basis.T
    averages = averages - average_loadings @ basis

    own = np.empty((firms, 2 * depth, months))
    for lag in range(depth):
        first = structure.start - lag
        own[:, 2 * lag : 2 * lag + 2] = by_firm[:, :, first : first + months]
    projected = (own.reshape(-1, months) @ np.vstack([basis, averages]).T).reshape(firms, 2 * depth, -1)
    loadings = projected[:, :, : len(common)]
    cross = projected[:, :, len(common) :]
    own_gram = own @ own.transpose(0, 2, 1) - loadings @ loadings.transpose(0, 2, 1)
    sector_gram = np.broadcast_to(averages @ averages.T, (firms, len(averages), len(averages)))
    gram = np.block([[own_gram, cross], [cross.transpose(0, 2, 1), sector_gram]])
    selectors = _selectors(structure, structure.share[structure.sector == sector], depth)
    gram = selectors @ gram @ selectors.transpose(0, 2, 1)
    slopes = np.linalg.solve(gram[:, _SPECIFIC, _SPECIFIC], gram[:, _SPECIFIC, _OUTCOMES]).transpose(0, 2, 1)

    weights = selectors[:, _OUTCOMES] - slopes @ selectors[:, _SPECIFIC]  # of the outcome less its specific part
    on_own = weights[:, :, : 2 * depth]
    on_averages = weights[:, :, 2 * depth :].reshape(2 * firms, -1)
    on_basis = (on_own @ loadings).reshape(2 * firms, -1)
    own_part = (on_own @ own).reshape(2 * firms, -1)
    shared_part = np.hstack([on_averages, -on_basis]) @ np.vstack([averages, basis])
    residuals = own_part + shared_part
    params = np.empty((firms, 2, shared.shape[1]))
    params[:, :, specific] = slopes
    on_basis += on_averages @ average_loadings
    on_common = solve_triangular(factor, on_basis.T, lower=True, trans="T", check_finite=False)
    params[:, :, common] = on_common.T.reshape(firms, 2, -1)
    return params, residuals.reshape(firms, 2, months)


def _fit_macro(structure: Structure, averages: np.ndarray, d: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    lags = range(1, structure.g + 1)
    outcomes = d[structure.start :]
    design = np.hstack(
        [np.ones((len(outcomes), 1)), lag_stack(averages, lags, structure.start), lag_stack(d, lags, structure.start)]
    )
    if not d.shape[1]:
        return np.zeros((0, design.shape[1])), outcomes
    names = ["constant"]
    names += ["a sector average in the macro block"] * (structure.g * averages[0].size)
    names += structure.macro_names * structure.g
    params = inverse_gram(design, names) @ (design.T @ outcomes)
    return params.T, outcomes - design @ params


def estimate(structure: Structure, x: np.ndarray, d: np.ndarray) -> Estimates:
    averages = structure.averages(x)
    shared = structure.shared_design(averages, d)
    by_firm = x.transpose(1, 2, 0)
    params = np.empty((x.shape[1], 2, shared.shape[1]))
    residuals = np.empty((x.shape[1], 2, len(shared)))
    for sector in range(len(structure.sector_names)):
        members = structure.sector == sector
        params[members], residuals[members] = _fit_sector(structure, sector, by_firm[members], shared)
    macro_params, macro_residuals = _fit_macro(structure, averages, d)
    return Estimates(params, residuals.transpose(2, 0, 1), macro_params, macro_residuals)
