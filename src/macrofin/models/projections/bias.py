"""Herbst and Johannsen's correction for the small-sample bias of local projections with controls."""

from dataclasses import replace

import numpy as np

from macrofin.errors import TimeIndexError
from macrofin.models.projections.regression import Estimate, Regression

_CONTROLS = slice(1, -1)  # between the shock and the constant


def _weights(controls: np.ndarray, count: int) -> np.ndarray:
    """1 + tr(Σ_0⁻¹Σ_j) for j = 1..count, where Σ_j is the mean over the pairs that are j periods apart."""
    # In an orthonormal basis Σ_0 is the identity over the number of rows.
    basis, _ = np.linalg.qr(controls - controls.mean(axis=0))
    rows = len(basis)
    return np.array([1 + np.sum(basis[:-lag] * basis[lag:]) * rows / (rows - lag) for lag in range(1, count + 1)])


def without_bias(estimates: list[Estimate], impact: Regression) -> list[Estimate]:
    """`impact` is the regression at horizon 0, which supplies the controls."""
    gaps = any((np.diff(estimate.sample.periods) != 1).any() for estimate in estimates)
    if gaps or len(impact.y) < len(estimates):
        raise TimeIndexError(
            "The bias correction needs a sample without gaps that is longer than the horizon. "
            "Fill the gaps in, or fit one stretch."
        )
    weights = _weights(impact.x[:, _CONTROLS], len(estimates) - 1)
    corrected: list[Estimate] = []
    for estimate in estimates:
        earlier = np.array([previous.params.item() for previous in reversed(corrected)])
        bias = -(weights[: len(earlier)] @ earlier) / len(estimate.residuals)
        corrected.append(replace(estimate, params=estimate.params - bias))
    return corrected
