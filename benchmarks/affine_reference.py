"""The affine model's measurement and transition as a statsmodels state space: the baseline, and a reference in the tests."""

from typing import Any

import numpy as np
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from macrofin.models.affine.parameters import Parameters
from macrofin.models.affine.state_space import StateSpace


def bound_smoother(space: StateSpace) -> Any:
    # A tolerance of zero keeps statsmodels from freezing the covariance, which is wrong when surveys come and go.
    smoother = KalmanSmoother(space.observed.shape[1], len(space.weights), tolerance=0)
    smoother.bind(space.observed.copy())
    smoother["selection"] = np.eye(len(space.weights))
    return smoother


def with_parameters(smoother: Any, space: StateSpace, parameters: Parameters) -> Any:
    (loadings, variances), (mean, covariance), phi = space.measurement(parameters), space.start, parameters.phi
    smoother["obs_intercept"], smoother["design"], smoother["obs_cov"] = (
        loadings[:, 0],
        loadings[:, 1:],
        np.diag(variances),
    )
    smoother["state_intercept"], smoother["transition"], smoother["state_cov"] = parameters.mu, phi, parameters.omega
    smoother.initialize_known(parameters.mu + phi @ mean, phi @ covariance @ phi.T + parameters.omega)
    return smoother
