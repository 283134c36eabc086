"""Building blocks of the simulated files, which have the vendors' layouts so that the real importers read them."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter


def frame_rows(frame: pd.DataFrame, first: str, missing: Any = None) -> list[list[Any]]:
    """A header that starts with `first`, then the index and values of each row."""
    values = frame.astype(object).where(frame.notna(), missing).to_numpy()
    rows = [[first, *frame.columns]]
    for key, row in zip(frame.index, values, strict=True):
        rows.append([key, *row])
    return rows


def autoregression(
    rng: np.random.Generator, count: int, persistence: float, mean: float = 0.0, sd: float = 1.0
) -> np.ndarray:
    """A stationary AR(1) with the given mean and standard deviation."""
    shocks = rng.standard_normal(count)
    shocks[1:] *= np.sqrt(1 - persistence**2)
    return mean + sd * lfilter([1], [1, -persistence], shocks)
