"""The exact filter of an SV model on a grid of h: no mixture and no simulation."""

import numpy as np

from macrofin.numerics.jit import kernel
from macrofin.numerics.lane_math import exp
from macrofin.numerics.lanes import WIDTH, load, store

_REACH = 6.0  # standard deviations
_MOST_POINTS = 2000
_NEGLIGIBLE = 1e-15  # of a day's whole mass
_FLOOR = 1e-30  # so that no return is impossible
_ROOT_TWO_PI = np.sqrt(2 * np.pi)


@kernel
def _grid(phi: float, sigma: float, rho: float) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The points, in whole lanes; exp(−h/2) and the stationary mass at each; and room for the transitions."""
    innovation = sigma * np.sqrt(1 - rho * rho)
    half_width = min(_REACH * sigma / np.sqrt(1 - phi * phi), 15.0)
    count = (min(max(int(2.5 * half_width / innovation), 40), _MOST_POINTS) // WIDTH + 1) * WIDTH
    spacing = 2 * half_width / (count - 1)
    band = int(_REACH * innovation / spacing) + 1
    points = np.empty(count)
    inverse_sd = np.empty(count)
    mass = np.empty(count)
    for i in range(count):
        points[i] = i * spacing - half_width
        inverse_sd[i] = np.exp(-0.5 * points[i])
        mass[i] = np.exp(-0.5 * points[i] ** 2 * (1 - phi * phi) / sigma**2)
    _normalise(mass)
    return points, inverse_sd, mass, np.empty((min(2 * band + 2, count), count))


@kernel
def _normalise(mass: np.ndarray) -> None:
    scale = 1 / mass.sum()
    for i in range(len(mass)):
        mass[i] = mass[i] * scale + _FLOOR


@kernel
def _fill_transitions(
    points: np.ndarray,
    inverse_sd: np.ndarray,
    phi: float,
    push: float,
    innovation: float,
    steps: np.ndarray,
    firsts: np.ndarray,
) -> None:
    """steps[j, i] becomes the probability of moving from point i to point firsts[i] + j. `push` is ρσz."""
    width, count = steps.shape
    spacing = points[1] - points[0]
    step = spacing / innovation
    decay = np.exp(-step * step)
    distances = np.empty(count)
    for i in range(count):
        centre = min(max(phi * points[i] + push * inverse_sd[i], points[0]), points[-1])
        position = (centre - points[0]) / spacing
        firsts[i] = min(max(int(position) - width // 2 + 1, 0), count - width)
        distances[i] = (firsts[i] - position) * step
    lane_rows = count // WIDTH
    for row in range(lane_rows):
        distance = load(distances, row)
        # A normal density along a grid is a product of geometric factors, which saves an exp for each point.
        value = exp(-0.5 * distance * distance) * (step / _ROOT_TWO_PI)
        ratio = exp(-step * (distance + step / 2))
        for j in range(width):
            store(steps, j * lane_rows + row, value)
            value = value * ratio
            ratio = ratio * decay


@kernel
def _fill_densities(scaled: float, inverse_sd: np.ndarray, densities: np.ndarray) -> None:
    """N(z; 0, exp h) at each point."""
    for row in range(len(densities) // WIDTH):
        shocks = scaled * load(inverse_sd, row)
        store(densities, row, exp(-0.5 * shocks * shocks) * load(inverse_sd, row) * (1 / _ROOT_TWO_PI))


@kernel
def filter_forwards(scaled: np.ndarray, phi: float, sigma: float, rho: float) -> tuple[np.ndarray, np.ndarray]:
    """For returns z divided by √τ: E[exp(h_t) | earlier returns] for t = 1..T+1, and ln p(z_t | earlier returns).

    Filtering by numerical integration (Kitagawa, 1987). With p_t the mass on the grid, from the stationary law of h:

        p(z_t | earlier returns) = Σ_h p_t(h) N(z_t; 0, exp h)
        p_{t+1}(h′) ∝ Σ_h p_t(h) N(z_t; 0, exp h) N(h′; φh + ρσ z_t exp(−h/2), σ²(1 − ρ²))
    """
    innovation = sigma * np.sqrt(1 - rho * rho)
    points, inverse_sd, mass, steps = _grid(phi, sigma, rho)
    firsts = np.empty(len(points), np.int64)
    variances = np.exp(points)
    weights = np.empty(len(points))
    forecasts = np.zeros(len(scaled) + 1)
    log_densities = np.empty(len(scaled))
    for t in range(len(scaled) + 1):
        for i in range(len(points)):
            forecasts[t] += mass[i] * variances[i]
        if t == len(scaled):
            break
        _fill_densities(scaled[t], inverse_sd, weights)
        density = 0.0
        for i in range(len(points)):
            weights[i] *= mass[i]
            density += weights[i]
            mass[i] = 0.0
        log_densities[t] = np.log(density)
        if rho != 0 or t == 0:  # without leverage they are the same on every day
            _fill_transitions(points, inverse_sd, phi, rho * sigma * scaled[t], innovation, steps, firsts)
        for i in range(len(points)):
            weight = weights[i]
            if weight < _NEGLIGIBLE * density:
                continue
            first = np.uint64(firsts[i])  # unsigned, so that numba does not look for negative positions
            for j in range(len(steps)):
                mass[first + np.uint64(j)] += weight * steps[j, i]
        _normalise(mass)
    return forecasts, log_densities


@kernel
def filter_backwards(scaled: np.ndarray, phi: float, sigma: float, rho: float) -> np.ndarray:
    """ln p(z_t | later returns): what the likelihood loses when a sample that starts on day t starts a day later.

    With β_t(h) = p(z_t, …, z_T | h_t = h) and π the stationary law, p(z_t, …, z_T) = Σ_h π(h) β_t(h), and

        β_t(h) = N(z_t; 0, exp h) Σ_h′ N(h′; φh + ρσ z_t exp(−h/2), σ²(1 − ρ²)) β_{t+1}(h′)
    """
    innovation = sigma * np.sqrt(1 - rho * rho)
    points, inverse_sd, stationary, steps = _grid(phi, sigma, rho)
    firsts = np.empty(len(points), np.int64)
    later = np.ones(len(points))
    present = np.empty(len(points))
    log_densities = np.empty(len(scaled))
    for t in range(len(scaled) - 1, -1, -1):
        _fill_densities(scaled[t], inverse_sd, present)
        if rho != 0 or t == len(scaled) - 1:
            _fill_transitions(points, inverse_sd, phi, rho * sigma * scaled[t], innovation, steps, firsts)
        density = 0.0
        for i in range(len(points)):
            first = np.uint64(firsts[i])
            total = 0.0
            for j in range(len(steps)):
                total += steps[j, i] * later[first + np.uint64(j)]
            present[i] *= total
            density += stationary[i] * present[i]
        log_densities[t] = np.log(density)
        for i in range(len(points)):
            later[i] = present[i] * (1 / density) + _FLOOR
    return log_densities


@kernel
def grid_filter(scaled: np.ndarray, phi: float, sigma: float, rho: float) -> tuple[np.ndarray, float]:
    """The forecasts of `filter_forwards`, and the log-likelihood."""
    forecasts, log_densities = filter_forwards(scaled, phi, sigma, rho)
    return forecasts, log_densities.sum()
