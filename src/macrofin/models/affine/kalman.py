"""The Kalman filter and smoother for independent measurement errors. A missing value is simply passed over."""

import numpy as np

from macrofin.models.affine.pricing import INTERCEPT
from macrofin.numerics.jit import kernel


@kernel
def kalman_filter(
    observed: np.ndarray,
    loadings: np.ndarray,
    variances: np.ndarray,
    mu: np.ndarray,
    phi: np.ndarray,
    omega: np.ndarray,
    start: np.ndarray,
    start_covariance: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each month's log-likelihood, filtered state and covariance. `start` is the state of the month before the sample.

    Kalman's (1960) filter, taking a month's observations one at a time (Koopman and Durbin, 2000). A month starts
    with x ← μ + Φx and P ← ΦPΦ′ + Ω. An observation y = a + b′x + error, with error variance σ², then gives

        e = y − a − b′x,    F = b′Pb + σ²,    x ← x + Pb e/F,    P ← P − Pbb′P/F

    and adds −(ln 2πF + e²/F)/2 to the log-likelihood.
    """
    months = len(observed)
    size = len(mu)
    likelihoods = np.zeros(months)
    states = np.empty((months, size))
    covariances = np.empty((months, size, size))
    state = start
    covariance = start_covariance
    work = np.empty((size, size))
    gain = np.empty(size)
    for t in range(months):
        for i in range(size):
            value = mu[i]
            for j in range(size):
                value += phi[i, j] * state[j]
                total = 0.0
                for k in range(size):
                    total += phi[i, k] * covariance[k, j]
                work[i, j] = total
            states[t, i] = value
        state = states[t]
        covariance = covariances[t]
        for i in range(size):
            for j in range(i + 1):
                total = omega[i, j]
                for k in range(size):
                    total += work[i, k] * phi[j, k]
                covariance[i, j] = total
                covariance[j, i] = total
        product = 1.0
        squares = 0.0
        for row in range(len(loadings)):
            if np.isnan(observed[t, row]):
                continue
            error = observed[t, row] - loadings[row, INTERCEPT]
            variance = variances[row]
            for i in range(size):
                total = 0.0
                for j in range(size):
                    total += covariance[i, j] * loadings[row, j + 1]
                gain[i] = total
                error -= loadings[row, i + 1] * state[i]
                variance += loadings[row, i + 1] * total
            precision = 1 / variance
            for i in range(size):
                state[i] += gain[i] * (error * precision)
                for j in range(size):
                    covariance[i, j] -= gain[i] * gain[j] * precision
            squares += error * error * precision
            product *= 2 * np.pi * variance
            if product < 1e-200:  # one log serves many variances, unless their product would underflow
                squares += np.log(product)
                product = 1.0
        likelihoods[t] = -0.5 * (squares + np.log(product))
    return likelihoods, states, covariances


def smooth(
    states: np.ndarray, covariances: np.ndarray, mu: np.ndarray, phi: np.ndarray, omega: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Rauch, Tung and Striebel's smoother, from the filter's output."""
    states = states.copy()
    covariances = covariances.copy()
    for t in range(len(states) - 2, -1, -1):
        predicted = phi @ covariances[t] @ phi.T + omega
        gain = np.linalg.solve(predicted, phi @ covariances[t]).T
        states[t] += gain @ (states[t + 1] - mu - phi @ states[t])
        covariances[t] += gain @ (covariances[t + 1] - predicted) @ gain.T
    return states, covariances
