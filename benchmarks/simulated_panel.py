"""A panel simulated from a known model, written without the library's solver."""

from typing import Any

import numpy as np
import pandas as pd

RETURN, VOLATILITY = range(2)
WARM_UP = 50
OWN_LAG = np.array([[-0.1, 0.05], [-0.08, 0.4]])  # equation × variable
OWN_SECTOR = np.array([[0.6, -0.2], [0.0, 0.3]])
MACRO_EFFECT = np.array([0.5, -0.2])  # of the first series


def simulated_panel(firms: int, months: int, sectors: int = 4, series: int = 8, seed: int = 0) -> dict[str, Any]:
    """The arguments of `PanelVAR`."""
    rng = np.random.default_rng(seed)
    sector = np.arange(firms) % sectors
    weights = rng.uniform(0.5, 1.5, firms)
    peers = (sector[:, None] == sector) * weights * (1 - np.eye(firms))
    peers /= peers.sum(axis=1, keepdims=True)
    # The contemporaneous system is triangular, so volatility is solved first.
    solve_return = np.linalg.inv(np.eye(firms) - OWN_SECTOR[RETURN, RETURN] * peers)
    solve_volatility = np.linalg.inv(np.eye(firms) - OWN_SECTOR[VOLATILITY, VOLATILITY] * peers)
    x = np.zeros((months + WARM_UP, firms, 2))
    d = rng.standard_normal((months + WARM_UP, series))
    for t in range(1, len(x)):
        known = x[t - 1] @ OWN_LAG.T + d[t, :1].sum() * MACRO_EFFECT + [0.1, 0.5] + rng.standard_normal((firms, 2))
        x[t, :, VOLATILITY] = solve_volatility @ known[:, VOLATILITY]
        x[t, :, RETURN] = solve_return @ (
            known[:, RETURN] + OWN_SECTOR[RETURN, VOLATILITY] * peers @ x[t, :, VOLATILITY]
        )
    names = [f"F{firm}" for firm in range(firms)]
    return {
        "returns": pd.DataFrame(x[WARM_UP:, :, RETURN], columns=names),
        "volatility": pd.DataFrame(x[WARM_UP:, :, VOLATILITY], columns=names),
        "sectors": pd.Series(sector, names),
        "weights": pd.Series(weights, names),
        "macro": pd.DataFrame(d[WARM_UP:]).add_prefix("d"),
    }
