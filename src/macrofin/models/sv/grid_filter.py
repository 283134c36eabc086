"""The exact filter of an SV model on a grid of h: no mixture and no simulation."""

import numpy as np

from macrofin.numerics.jit import kernel

_REACH = 6.0  # standard deviations
_MOST_POINTS = 2000


@kernel
def grid_filter(scaled: np.ndarray, phi: float, sigma: float, rho: float) -> tuple[np.ndarray, float]:
    """For returns z divided by √τ: E[exp(h_t) | earlier returns] for t = 1..T+1, and their log-likelihood.

    Filtering by numerical integration (Kitagawa, 1987). With p_t the mass on the grid, from the stationary law of h:

        f_t = Σ_h p_t(h) N(z_t; 0, exp h),    ℓ = Σ_t ln f_t
        p_{t+1}(h′) ∝ Σ_h p_t(h) N(z_t; 0, exp h) N(h′; φh + ρσ z_t exp(−h/2), σ²(1 − ρ²))
    """
    innovation = sigma * np.sqrt(1 - rho * rho)
    half_width = min(_REACH * sigma / np.sqrt(1 - phi * phi), 15.0)
    count = min(max(int(2.5 * half_width / innovation), 40), _MOST_POINTS) + 1
    spacing = 2 * half_width / (count - 1)
    band = int(_REACH * innovation / spacing) + 1
    grid = np.empty(count)
    variances = np.empty(count)
    mass = np.empty(count)
    for i in range(count):
        grid[i] = i * spacing - half_width
        variances[i] = np.exp(grid[i])
        mass[i] = np.exp(-0.5 * grid[i] ** 2 * (1 - phi * phi) / sigma**2)
    forecasts = np.zeros(len(scaled) + 1)
    loglikelihood = 0.0
    step = spacing / innovation
    decay = np.exp(-step * step)
    for t in range(len(scaled) + 1):
        total = mass.sum()
        for i in range(count):
            mass[i] = mass[i] / total + 1e-30  # so that no return is impossible
            forecasts[t] += mass[i] * variances[i]
        if t == len(scaled):
            break
        following = np.zeros(count)
        density = 0.0
        for i in range(count):
            shock = scaled[t] / np.sqrt(variances[i])
            weight = mass[i] * np.exp(-0.5 * shock * shock) / np.sqrt(2 * np.pi * variances[i])
            density += weight
            if weight == 0:
                continue
            centre = min(max(phi * grid[i] + rho * sigma * shock, -half_width), half_width)
            first = max(int((centre + half_width) / spacing) - band, 0)
            distance = (grid[first] - centre) / innovation
            # A normal density along a grid is a product of geometric factors, which saves an exp for each point.
            value = weight * np.exp(-0.5 * distance * distance)
            ratio = np.exp(-step * (distance + step / 2))
            for j in range(first, min(first + 2 * band + 2, count)):
                following[j] += value
                value = value * ratio
                ratio = ratio * decay
        mass = following
        loglikelihood = loglikelihood + np.log(density)
    return forecasts, loglikelihood
