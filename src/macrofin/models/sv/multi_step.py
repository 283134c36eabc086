"""Variance forecasts of an SV model whose filter sees the returns only now and then."""

import numpy as np

_REACH = 6.0  # standard deviations
_POINTS = 201


def _transition(grid: np.ndarray, centres: np.ndarray, spread: float) -> np.ndarray:
    """A row for each centre: the normal law of the next h, on the grid."""
    centres = np.clip(centres, grid[0], grid[-1])
    density = np.exp(-0.5 * ((grid - centres[:, None]) / spread) ** 2)
    return density / density.sum(axis=1, keepdims=True)


def multi_step_forecasts(scaled: np.ndarray, updates: np.ndarray, phi: float, sigma: float, rho: float) -> np.ndarray:
    """For returns divided by √τ: each day's E[exp(h) | the returns before the latest day on which `updates` is true].

    Before the first update it is the unconditional mean. If every day is an update, it is what `grid_filter` gives.
    """
    stationary_spread = sigma / np.sqrt(1 - phi**2)
    grid = stationary_spread * np.linspace(-_REACH, _REACH, _POINTS)
    variances = np.exp(grid)
    blind_step = _transition(grid, phi * grid, sigma)
    filtered = _transition(grid, np.zeros(1), stationary_spread)[0]
    projected = filtered
    forecasts = np.empty(len(scaled))
    for day, value in enumerate(scaled):
        if updates[day]:
            projected = filtered
        forecasts[day] = projected @ variances
        projected = projected @ blind_step
        shocks = value / np.sqrt(variances)
        weights = filtered * np.exp(-0.5 * shocks**2) / np.sqrt(variances)
        step = blind_step
        if rho != 0:
            step = _transition(grid, phi * grid + rho * sigma * shocks, sigma * np.sqrt(1 - rho**2))
        filtered = weights @ step / weights.sum()
    return forecasts
