"""The affine model's measurement and transition as a statsmodels state space: the baseline, and a reference in the tests."""

from typing import Any

import numpy as np
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from macrofin.models.affine.parameters import Parameters
from macrofin.models.affine.pricing import INTERCEPT, SLOPES
from macrofin.models.affine.state_space import StateSpace


def bound_smoother(space: StateSpace) -> Any:
    # A tolerance of zero keeps statsmodels from freezing the covariance, which is wrong when surveys come and go.
    smoother = KalmanSmoother(space.observed.shape[1], len(space.weights), tolerance=0)
    smoother.bind(space.observed.copy())
    smoother["selection"] = np.eye(len(space.weights))
    return smoother


def with_parameters(smoother: Any, space: StateSpace, parameters: Parameters) -> Any:
    loadings, variances = space.measurement(parameters)
    mean, covariance = space.start
    phi = parameters.phi
    smoother["obs_intercept"] = loadings[:, INTERCEPT]
    smoother["design"] = loadings[:, SLOPES]
    smoother["obs_cov"] = np.diag(variances)
    smoother["state_intercept"] = parameters.mu
    smoother["transition"] = phi
    smoother["state_cov"] = parameters.omega
    smoother.initialize_known(parameters.mu + phi @ mean, phi @ covariance @ phi.T + parameters.omega)
    return smoother
