"""The building blocks of a mixture sampler, each for eight chains at once. Arrays have a last axis of eight.

Given the mixture indicators, day t has an observation y_t = level_t + h_t + e_t with a known variance, and

    h_{t+1} = φ h_t + ρσ push_t (1 + e_t/2) + σ √(1 − ρ²) z_t

where push_t is the sign of the return times exp(m_k/2) a_k. `days` holds (y, variance, push) for each day, and
`period` maps a day to its row of the levels.
"""

from typing import Any

import numpy as np

from macrofin.models.sv import layout
from macrofin.models.sv.layout import DAY_ROWS, OBSERVATION, OBSERVATION_VARIANCE, PUSH
from macrofin.numerics.jit import kernel
from macrofin.numerics.lane_math import exp, rough_exp
from macrofin.numerics.lanes import WIDTH, if_less, lane, load, mantissa_and_exponent, spread, square_root, store

DAYS_PER_LOG = 64  # a product of so many factors cannot overflow
_DAYS_PER_RESCALING = 8
_LN2 = np.log(2.0)


@kernel
def add_logs(totals: np.ndarray, values: Any) -> None:
    for k in range(WIDTH):
        totals[k] += np.log(lane(values, k))


@kernel
def draw_indicators(
    log_squares: np.ndarray,
    signs: np.ndarray,
    levels: np.ndarray,
    period: np.ndarray,
    h: np.ndarray,
    dynamics: np.ndarray,
    components: np.ndarray,
    uniforms: np.ndarray,
    days: np.ndarray,
) -> np.ndarray:
    """Draw each day's component given h_t and h_{t+1}, and fill `days`.

    The step of Omori, Chib, Shephard and Nakajima (2007). With e_k = log square − level − h_t − m_k,

        P(k) ∝ weight_k N(e_k; 0, v²_k) N(h_{t+1}; φ h_t + ρσ push_k (1 + e_k/2), σ²(1 − ρ²))

    Returns the log density of the data and h with the components summed out, up to a constant.
    """
    phi = load(dynamics, layout.PHI)
    pull = load(dynamics, layout.PULL)
    half_precision = 0.5 / load(dynamics, layout.NOISE)
    leverage = (dynamics[layout.PULL] != 0).any()
    count = len(components)
    work = np.empty((count, WIDTH))
    first = load(dynamics, layout.FIRST_VARIANCE)
    exponents = -0.5 * load(h, 0) * load(h, 0) / first
    product = spread(1.0)
    density = -0.5 * (np.log(dynamics[layout.FIRST_VARIANCE]) + len(period) * np.log(dynamics[layout.NOISE]))
    for t in range(len(period)):
        y = load(log_squares, t)
        sign = load(signs, t)
        noise = y - load(levels, period[t]) - load(h, t)
        innovation = load(h, t + 1) - phi * load(h, t)
        signed_pull = sign * pull
        total = spread(0.0)
        for k in range(count):
            error = noise - components[k, layout.MEAN]
            exponent = components[k, layout.LOG_HEIGHT] + components[k, layout.CURVATURE] * error * error
            if leverage:
                surprise = innovation - signed_pull * (components[k, layout.SIZE] * (1.0 + 0.5 * error))
                exponent -= half_precision * surprise * surprise
            total += rough_exp(exponent)  # the widest component keeps the sum far from underflow
            store(work, k, total)
        if not leverage:  # the step of h is then the same for all components
            exponents -= half_precision * innovation * innovation
        product *= total
        if t % _DAYS_PER_RESCALING == 0:
            product, doublings = mantissa_and_exponent(product)
            exponents += _LN2 * doublings
        point = total * load(uniforms, t)
        mean = spread(components[0, layout.MEAN])
        variance = spread(components[0, layout.VARIANCE])
        size = spread(components[0, layout.SIZE])
        for k in range(1, count):
            below = load(work, k - 1)
            mean = if_less(below, point, components[k, layout.MEAN], mean)
            variance = if_less(below, point, components[k, layout.VARIANCE], variance)
            size = if_less(below, point, components[k, layout.SIZE], size)
        store(days, DAY_ROWS * t + OBSERVATION, y - mean)
        store(days, DAY_ROWS * t + OBSERVATION_VARIANCE, variance)
        store(days, DAY_ROWS * t + PUSH, sign * size)
    add_logs(density, product)
    store(density, 0, load(density, 0) + exponents)
    return density


@kernel
def take_lanes(target: np.ndarray, source: np.ndarray, taken: np.ndarray) -> None:
    """Copy the chains for which `taken` is 1.0 and not 0.0."""
    mask = load(taken, 0)
    for row in range(target.size // WIDTH):
        store(target, row, if_less(0.5, mask, load(source, row), load(target, row)))


@kernel
def filter_moments(
    days: np.ndarray, regressor: np.ndarray, period: np.ndarray, dynamics: np.ndarray, drift: np.ndarray | None = None
) -> np.ndarray:
    """Kalman-filter y, a constant and one regressor x together, as in de Jong's (1991) augmented filter.

    With P the variance of the predicted state, v² that of the observation, and c = φ − ρσ push/2:

        F = P + v²,    gain = cP/F,    P ← c² v² P/F + σ²(1 − ρ²)

    Rows of the result: Σ log F, then the products of the innovations over F: yy, y1, yx, 11, 1x and xx. They give
    the likelihood of any level m + θx with h integrated out. `drift` adds ρσ times its value to each day's step of h.
    """
    phi = load(dynamics, layout.PHI)
    pull = load(dynamics, layout.PULL)
    noise = load(dynamics, layout.NOISE)
    variance = load(dynamics, layout.FIRST_VARIANCE)
    result = np.zeros((layout.MOMENT_ROWS, WIDTH))
    zero = spread(0.0)
    state_y = zero
    state_1 = zero
    state_x = zero
    yy = zero
    y1 = zero
    yx = zero
    ones = zero
    x1 = zero
    xx = zero
    product = spread(1.0)
    for t in range(len(period)):
        y = load(days, DAY_ROWS * t + OBSERVATION)
        observed = load(days, DAY_ROWS * t + OBSERVATION_VARIANCE)
        push = pull * load(days, DAY_ROWS * t + PUSH)
        x = load(regressor, period[t])
        slope = 0.5 * push
        carried = phi - slope
        total = variance + observed
        precision = 1.0 / total
        gain = carried * variance * precision
        variance = carried * carried * observed * variance * precision + noise
        e_y = y - state_y
        e_1 = 1.0 - state_1
        e_x = x - state_x
        state_y = carried * state_y + (push + slope * y) + gain * e_y
        if drift is not None:
            state_y += pull * load(drift, t)
        state_1 = carried * state_1 + slope + gain * e_1
        state_x = carried * state_x + slope * x + gain * e_x
        w_y = e_y * precision
        w_1 = e_1 * precision
        yy = yy + w_y * e_y
        y1 = y1 + w_y * e_1
        yx = yx + w_y * e_x
        ones = ones + w_1 * e_1
        x1 = x1 + w_1 * e_x
        xx = xx + e_x * e_x * precision
        product *= total
        if t % DAYS_PER_LOG == 0 or t == len(period) - 1:
            add_logs(result[layout.LOG_DETERMINANT], product)
            product = spread(1.0)
    store(result, layout.Y_Y, yy)
    store(result, layout.Y_ONE, y1)
    store(result, layout.Y_X, yx)
    store(result, layout.ONE_ONE, ones)
    store(result, layout.ONE_X, x1)
    store(result, layout.X_X, xx)
    return result


@kernel
def draw_states(
    days: np.ndarray,
    levels: np.ndarray,
    period: np.ndarray,
    dynamics: np.ndarray,
    noises: np.ndarray,
    h: np.ndarray,
    work: np.ndarray,
) -> None:
    """Filter forwards and sample backwards (Carter and Kohn, 1994; Frühwirth-Schnatter, 1994).

    With a, U the filtered mean and variance of h_t; b, P the predicted ones of h_{t+1}; c = φ − ρσ push/2; and q
    the variance of the state's innovation:

        h_t | h_{t+1} ~ N(a + cU(h_{t+1} − b)/P, Uq/P)

    `h` holds standard normals on entry, and h_1..h_{T+1} on return. `noises` has q, in one row or in one for each day.
    """
    phi = load(dynamics, layout.PHI)
    pull = load(dynamics, layout.PULL)
    variance = load(dynamics, layout.FIRST_VARIANCE)
    state = spread(0.0)
    for t in range(len(period)):
        y = load(days, DAY_ROWS * t + OBSERVATION) - load(levels, period[t])
        observed = load(days, DAY_ROWS * t + OBSERVATION_VARIANCE)
        push = pull * load(days, DAY_ROWS * t + PUSH)
        noise = load(noises, min(t, len(noises) - 1))
        carried = phi - 0.5 * push
        gain = variance / (variance + observed)
        filtered = state + gain * (y - state)
        uncertainty = gain * observed
        state = carried * filtered + push * (1.0 + 0.5 * y)
        variance = carried * carried * uncertainty + noise
        share = uncertainty / variance
        # h_t is then linear in h_{t+1}: the intercept, with its noise, goes to h and the slope to `work`.
        store(h, t, filtered - carried * share * state + square_root(share * noise) * load(h, t))
        store(work, t, carried * share)
    following: Any = state + square_root(variance) * load(h, len(period))
    store(h, len(period), following)
    for t in range(len(period) - 1, -1, -1):
        following = load(h, t) + load(work, t) * following
        store(h, t, following)


@kernel
def add_variances(levels: np.ndarray, period: np.ndarray, h: np.ndarray, totals: np.ndarray) -> None:
    """totals_t += exp(level_t + h_t)."""
    for t in range(len(period)):
        store(totals, t, load(totals, t) + exp(load(levels, period[t]) + load(h, t)))
