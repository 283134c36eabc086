"""Tests of constant coefficients for every firm's equations."""

import numpy as np
from scipy.linalg import blas, lapack

from macrofin.models.panel_var.structure import Structure
from macrofin.numerics.jit import kernel

TESTS = ("Nyblom", "robust Nyblom", "PK_sup", "PK_msq")
_NYBLOM, _ROBUST_NYBLOM, _PK_SUP, _PK_MSQ = range(len(TESTS))


@kernel
def _fill_scores(design: np.ndarray, residuals: np.ndarray, scores: np.ndarray, cumulated: np.ndarray) -> None:
    """x_t e_t and its running sum. numpy's `cumsum` would go down one column at a time, which is much slower."""
    total = np.zeros(design.shape[1])
    for t in range(len(design)):
        for j in range(len(total)):
            scores[t, j] = design[t, j] * residuals[t]
        for j in range(len(total)):
            total[j] += scores[t, j]
            cumulated[t, j] = total[j]


def _gram(values: np.ndarray) -> np.ndarray:
    """The upper triangle only."""
    return blas.dsyrk(1.0, values.T)


def _inverse(gram: np.ndarray) -> np.ndarray:
    """The upper triangle only. For small matrices this is faster than LAPACK's dpotri."""
    factor, _ = lapack.dpotrf(gram)
    root, _ = lapack.dtrtri(factor)
    return blas.dsyrk(1.0, root)


def _trace(first: np.ndarray, second: np.ndarray) -> float:
    """Of the product of two symmetric matrices that are given by their upper triangles."""
    return 2 * float(np.vdot(first.T, second.T)) - first.diagonal() @ second.diagonal()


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
    scores = np.empty(shared.shape)
    sums = np.empty(shared.shape)
    for firm in range(len(variances)):
        design = structure.firm_design(shared, x, firm)
        classical = _inverse(_gram(design))
        for equation in range(2):
            _fill_scores(design, residuals[:, firm, equation], scores, sums)
            cumulated = _gram(sums)
            statistics[firm, equation, _NYBLOM] = _trace(classical, cumulated) / (months * variances[firm, equation])
            statistics[firm, equation, _ROBUST_NYBLOM] = _trace(_inverse(_gram(scores)), cumulated) / months
    return statistics
