"""Tests of constant coefficients for every firm's equations."""

import numpy as np
from scipy.linalg import blas, lapack

from macrofin.models.panel_var.structure import Structure

TESTS = ("Nyblom", "robust Nyblom", "PK_sup", "PK_msq")
_NYBLOM, _ROBUST_NYBLOM, _PK_SUP, _PK_MSQ = range(len(TESTS))


def _gram(values: np.ndarray) -> np.ndarray:
    """The upper triangle only."""
    return blas.dsyrk(1.0, values.T)


def _inverse(gram: np.ndarray) -> np.ndarray:
    factor, _ = lapack.dpotrf(gram)
    inverse, _ = lapack.dpotri(factor)
    return inverse


def _trace(first: np.ndarray, second: np.ndarray) -> float:
    """Of the product of two symmetric matrices that are given by their upper triangles."""
    return 2 * float(np.einsum("ij,ij", first, second)) - first.diagonal() @ second.diagonal()


def stability_statistics(structure: Structure, x: np.ndarray, d: np.ndarray, residuals: np.ndarray) -> np.ndarray:
    """Firms × equation × `TESTS`.

    Nyblom's is T⁻¹ Σ S_t′V⁻¹S_t for the cumulated scores S_t, with V = s²X′X or Σ e²_t x_t x_t′. Ploberger and Krämer's
    are the largest absolute value and the mean square of the cumulated residuals over s√T. s² has the divisor T.
    """
    shared = structure.shared_design(structure.averages(x), d)
    months = len(residuals)
    variances = np.mean(residuals**2, axis=0)
    bridges = residuals.cumsum(axis=0) / np.sqrt(months * variances)
    statistics = np.empty((*variances.shape, len(TESTS)))
    statistics[:, :, _PK_SUP] = np.abs(bridges).max(axis=0)
    statistics[:, :, _PK_MSQ] = np.mean(bridges**2, axis=0)
    for firm in range(len(variances)):
        design = structure.firm_design(shared, x, firm)
        classical = _inverse(_gram(design))
        for equation in range(2):
            scores = design * residuals[:, firm, equation, None]
            cumulated = _gram(scores.cumsum(axis=0))
            statistics[firm, equation, _NYBLOM] = _trace(classical, cumulated) / (months * variances[firm, equation])
            statistics[firm, equation, _ROBUST_NYBLOM] = _trace(_inverse(_gram(scores)), cumulated) / months
    return statistics
