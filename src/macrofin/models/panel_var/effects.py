"""Each firm's effects, as plain arrays that a bootstrap draw can afford."""

import numpy as np

from macrofin.models.panel_var.estimation import Estimates
from macrofin.models.panel_var.structure import RETURN, VARIABLES, VOLATILITY, Structure


def cross_effects(structure: Structure, estimates: Estimates, equation: int) -> dict[str, np.ndarray]:
    """By source, firms × lag: the other variable's effect, given the firm's own value of it in that month."""
    other = 1 - equation
    errors = np.nan_to_num(estimates.residuals)
    slope = np.sum(errors[:, :, RETURN] * errors[:, :, VOLATILITY], axis=0) / np.sum(errors[:, :, other] ** 2, axis=0)
    params = estimates.params[:, equation] - slope[:, None] * estimates.params[:, other]
    sectors = params[:, structure.sectors[:, :, other]]
    found = {"firm": np.column_stack([slope, params[:, structure.own[:, other]]]), "market": sectors.sum(axis=2)}
    for index, name in enumerate(structure.sector_names):
        found[f"sector {name}"] = sectors[:, :, index]
    return found


def mean_effects(structure: Structure, estimates: Estimates) -> dict[tuple[str, str, str], float]:
    """Means over firms by (equation, source, term): the cross effects at each lag, and each macro series' long run."""
    means = {}
    for equation, name in enumerate(VARIABLES):
        for source, by_firm in cross_effects(structure, estimates, equation).items():
            for lag, mean in enumerate(by_firm.mean(axis=0)):
                means[name, source, f"lag {lag}"] = mean
        params = estimates.params[:, equation]
        persistence = params[:, structure.own[:, equation]].sum(axis=1)
        long_run = params[:, structure.macro].sum(axis=1) / (1 - persistence[:, None])
        for series, mean in zip(structure.macro_names, long_run.mean(axis=0), strict=True):
            means[name, series, "long run"] = mean
    return means
