"""The MF2-GARCH log-likelihood and its exact gradient, for eight (parameters, m) pairs at a time.

A forward sweep stores h and τ; a backward sweep carries the derivative of the likelihood with respect to each.
That costs about two likelihoods for all seven derivatives. `recursion.py` is the plain twin.
"""

import math

import numpy as np

from macrofin.models.mf2garch.recursion import ALPHA, BETA, GAMMA, LAMBDA0, LAMBDA1, LAMBDA2, MEANS, MU, mean_weights
from macrofin.numerics.jit import kernel
from macrofin.numerics.lanes import WIDTH, if_less, lane, load, spread, store
from macrofin.numerics.newton import Objective, Region

NAMES = ("mu", "alpha", "gamma", "beta", "lambda0", "lambda1", "lambda2")
BURN_IN = 504
# Variances are multiplied over this many days before one log is taken; in units of s that does not overflow.
_DAYS_PER_LOG = 32
# Rows of a block after the parameters: m, the sample length, s, and the weights of the mean inside V.
_M, _END, _LEVEL, _INNER_ON_ONE, _INNER_ON_TAU, _INNER_ON_VARIANCE, _INNER_ON_H = range(len(NAMES), len(NAMES) + 7)
# Rows of a sweep's result.
_GRADIENT = slice(len(NAMES))
_VALUE = len(NAMES)

# For returns scaled to a mean square near one. The rows say α + γ/2 + β ≤ 1 and λ1 + λ2 ≤ 1.
REGION = Region(
    lower=np.array([-1, 0, -0.5, 0, 1e-6, 0, 0]),
    upper=np.array([1, 1, 0.5, 1, 10, 1, 1.0]),
    rows=np.array([[0, 1, 0.5, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1, 1]]),
    limits=np.ones(2),
)


def units(mean: str, scale: float | np.ndarray) -> np.ndarray:
    """What turns the parameters for y/scale into those for y; one row for each scale."""
    powers = np.zeros(len(NAMES), int)
    powers[MU] = 1 if mean == "constant" else -1
    powers[LAMBDA0] = 2
    return np.power.outer(scale, powers)


@kernel
def _sweep(
    y: np.ndarray, block: np.ndarray, w0: float, w1: float, w2: float | None, burn_in: int, path: np.ndarray
) -> np.ndarray:
    """The gradient, then ℓ = −½ Σ_{t > burn-in} (ln 2π h_t τ_t + r²_t/(h_t τ_t)), for each column of `block`.

    The model is Conrad and Engle's (2025), as written in `recursion.py`. w0, w1 and w2 are the mean's weights on
    1, τ and hτ; numba compiles a shorter loop where w2 is None. `path` is room for each day's h and τ. A name `by_x`
    stands for ∂ℓ/∂x.
    """
    c = load(block, MU)
    alpha = load(block, ALPHA)
    gamma = load(block, GAMMA)
    beta = load(block, BETA)
    lambda0 = load(block, LAMBDA0)
    lambda2 = load(block, LAMBDA2)
    m = load(block, _M)
    slope = load(block, LAMBDA1) / m
    intercept = 1.0 - alpha - 0.5 * gamma - beta
    end = load(block, _END)
    level = load(block, _LEVEL)
    u0 = load(block, _INNER_ON_ONE)
    u1 = load(block, _INNER_ON_TAU)
    u2 = load(block, _INNER_ON_VARIANCE)
    u3 = load(block, _INNER_ON_H)
    zero = spread(0.0)

    # Each lane has its own m, so a value is filed under the day on which it leaves the rolling sum.
    lags = np.empty(WIDTH, np.int64)
    size = 1
    for k in range(WIDTH):
        lags[k] = int(block[_M, k])
        while size <= lags[k]:
            size *= 2
    wrap = size - 1  # `size` is a power of two, so t & wrap is t modulo size
    leaving = np.zeros((size, WIDTH))
    result = np.zeros((_VALUE + 1, WIDTH))
    # Between these days all lanes are past their start and before their end, and need no masks.
    last_start = lags.max()
    first_end = int(block[_END].min())

    # Forwards: the likelihood.
    h = spread(1.0)
    tau = level
    total = zero
    product = spread(1.0)
    squares = zero
    lowest = spread(1.0)
    for t in range(len(y)):
        store(path, 2 * t, h)
        store(path, 2 * t + 1, tau)
        variance = h * tau
        precision = 1.0 / variance
        mean = w0 + w1 * tau
        inner_mean = u0 + u1 * tau
        if w2 is not None:
            mean += w2 * variance
            inner_mean += u2 * variance + u3 * h
        r = y[t] - c * mean
        inner = y[t] - c * inner_mean
        square = r * r * precision
        v = inner * inner * tau * precision
        following_h = intercept + beta * h + if_less(r, zero, alpha + gamma, alpha) * h * square
        if t < last_start:
            v = if_less(t, m, zero, v)
        if t >= first_end:
            h = if_less(t, end, h, 1.0)
            variance = if_less(t, end, variance, 1.0)
            square = if_less(t, end, square, zero)
        lowest = if_less(h, lowest, h, lowest)
        if t >= burn_in:
            product *= variance
            squares += square
            if t % _DAYS_PER_LOG == 0 or t == len(y) - 1:
                for k in range(WIDTH):
                    result[_VALUE, k] += np.log(lane(product, k))
                product = spread(1.0)
        total = total - load(leaving, t & wrap) + v
        for k in range(WIDTH):
            leaving[np.uint64((t + lags[k]) & wrap), k] = lane(v, k)  # unsigned: numba then looks for no negative one
        h = following_h
        following_tau = lambda0 + lambda2 * tau + slope * total
        tau = if_less(t + 1, m, tau, following_tau) if t < last_start else following_tau
    value = -0.5 * (load(result, _VALUE) + squares + (end - burn_in) * np.log(2 * np.pi))
    store(result, _VALUE, if_less(zero, lowest, value, -np.inf))

    leaving = np.zeros((size, WIDTH))
    # Backwards: the gradient.
    by_h = zero  # by tomorrow's h
    by_tau = zero  # by tomorrow's τ
    by_sum = zero  # the sum of by_tau over the next m days
    by_c = zero
    by_alpha = zero
    by_gamma = zero
    by_beta = zero
    by_lambda0 = zero
    by_lambda1 = zero
    by_lambda2 = zero
    for t in range(len(y) - 1, -1, -1):
        h = load(path, 2 * t)
        tau = load(path, 2 * t + 1)
        variance = h * tau
        precision = 1.0 / variance
        per_h = tau * precision
        per_tau = h * precision
        mean = w0 + w1 * tau
        inner_mean = u0 + u1 * tau
        if w2 is not None:
            mean += w2 * variance
            inner_mean += u2 * variance + u3 * h
        r = y[t] - c * mean
        inner = y[t] - c * inner_mean
        counted = precision
        if t < max(last_start, burn_in) or t >= first_end:
            inner = if_less(t, m, zero, inner)
            by_tau = if_less(t + 1, m, zero, by_tau)
            counted = if_less(t, end, precision, zero) if t >= burn_in else zero
        by_sum = by_sum - load(leaving, t & wrap) + by_tau
        for k in range(WIDTH):
            leaving[np.uint64((t - lags[k]) & wrap), k] = lane(by_tau, k)

        shock = r * r * per_tau
        v = inner * inner * per_h
        arch = if_less(r, zero, alpha + gamma, alpha)
        by_alpha += by_h * (shock - 1.0)
        by_gamma += by_h * (if_less(r, zero, shock, zero) - 0.5)
        by_beta += by_h * (h - 1.0)
        by_lambda0 += by_tau
        by_lambda1 += by_sum * v
        by_lambda2 += by_tau * tau

        by_v = slope * by_sum
        by_r = r * (2.0 * arch * per_tau * by_h - counted)
        by_inner = 2.0 * inner * per_h * by_v
        by_c -= by_r * mean + by_inner * inner_mean
        by_variance = 0.5 * counted * (r * r * precision - 1.0)
        if w2 is not None:
            by_variance -= c * (w2 * by_r + u2 * by_inner)
        by_tau = lambda2 * by_tau + by_variance * h - arch * shock * per_tau * by_h - c * (w1 * by_r + u1 * by_inner)
        by_h = beta * by_h + by_variance * tau - by_v * v * per_h
        if w2 is not None:
            by_h -= c * u3 * by_inner
    store(result, MU, by_c)
    store(result, ALPHA, by_alpha)
    store(result, GAMMA, by_gamma)
    store(result, BETA, by_beta)
    store(result, LAMBDA0, by_lambda0)
    store(result, LAMBDA1, by_lambda1 / m)
    store(result, LAMBDA2, by_lambda2)
    return result


def mean_squares(y: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """s for the first ends[k] returns."""
    lengths, which = np.unique(ends, return_inverse=True)
    return np.array([y[:length] @ y[:length] / length for length in lengths])[which]


def make_objective(
    y: np.ndarray, ends: np.ndarray, windows: np.ndarray, mean: str, shortcuts: bool, burn_in: int
) -> Objective:
    """Log-likelihoods in which problem k uses the first ends[k] of the returns `y`, and m = windows[k]."""
    levels, which = np.unique(mean_squares(y, ends), return_inverse=True)
    weights = np.array(MEANS[mean])
    inner_weights = np.array([mean_weights(mean, shortcuts, level)[len(weights) :] for level in levels])
    fixed = np.column_stack([windows, ends, levels[which], inner_weights[which]])
    on_one, on_tau, on_variance = MEANS[mean]
    path = np.empty((2 * ends.max(), WIDTH))

    def objective(params: np.ndarray, problems: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rows = np.hstack([params, fixed[problems]])
        lanes = math.ceil(len(rows) / WIDTH) * WIDTH
        padded = rows[np.minimum(np.arange(lanes), len(rows) - 1)]  # spare lanes repeat the last problem
        blocks = padded.reshape(-1, WIDTH, rows.shape[1]).transpose(0, 2, 1).copy()
        sweeps = []
        for block in blocks:
            longest = int(block[_END].max())
            sweeps.append(_sweep(y[:longest], block, on_one, on_tau, on_variance or None, burn_in, path))
        results = np.hstack(sweeps).T[: len(rows)]
        valid = np.isfinite(results).all(axis=1)
        values = np.where(valid, results[:, _VALUE], -np.inf)
        gradients = np.where(valid[:, None], results[:, _GRADIENT], 0.0)
        return values, gradients

    return objective
