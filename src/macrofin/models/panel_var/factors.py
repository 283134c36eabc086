"""How many common factors a panel has."""

import numpy as np
import pandas as pd

from macrofin.errors import ConstantSeriesError


def bai_ng(panel: pd.DataFrame, most: int = 16) -> pd.Series:
    """The number of factors under each of Bai and Ng's (2002) six criteria, on standardised series.

    With few series the criteria run to their limit, so `most` is cut to a third of the panel's shorter side.
    """
    flat = panel.std() == 0
    if flat.any():
        raise ConstantSeriesError(f"'{flat.idxmax()}' is constant.")
    periods, series = panel.shape
    shorter = min(panel.shape)
    most = max(1, min(most, shorter // 3))
    roots = np.linalg.svd((panel - panel.mean()) / panel.std(), compute_uv=False) ** 2 / panel.size
    left = roots[::-1].cumsum()[::-1][: most + 1]  # the variance that 0, 1, ... factors leave
    counts = np.arange(most + 1)
    size = (periods + series) / panel.size
    penalties = [size * np.log(1 / size), size * np.log(shorter), np.log(shorter) / shorter]
    found = {f"PC{k}": np.argmin(left + counts * left[-1] * penalty) for k, penalty in enumerate(penalties, 1)}
    found |= {f"IC{k}": np.argmin(np.log(left) + counts * penalty) for k, penalty in enumerate(penalties, 1)}
    return pd.Series(found | {"limit": most})
