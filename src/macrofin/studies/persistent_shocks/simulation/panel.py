"""A simulated panel of fiscal consolidations, in the layout of the IMF's Stata file."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macrofin.files import PathLike, atomic

COUNTRIES = 17
YEARS = range(1978, 2010)
# The effect of a consolidation of 1% of GDP in its own year and the next, in percent.
GROWTH_EFFECTS = (-0.4, -0.2)
BALANCE_EFFECTS = (0.6, 0.3)


def simulated_consolidations(seed: int, countries: int = COUNTRIES) -> pd.DataFrame:
    """Consolidations come in spells of several years, which makes the shock persistent."""
    rng = np.random.default_rng(seed)
    shape = (countries, len(YEARS))
    in_spell = lfilter([1], [1, -0.7], rng.standard_normal(shape)) > 0.6
    size = in_spell * rng.gamma(2, 0.5, shape)

    def outcome(effects: tuple[float, float], mean: float, noise: float) -> np.ndarray:
        common = rng.standard_normal((countries, 1)) / 2 + rng.standard_normal(len(YEARS))
        return mean + lfilter(effects, [1], size) + common + noise * rng.standard_normal(shape)

    columns = {"size": size, "g": outcome(GROWTH_EFFECTS, 2.5, 1.2), "AA_dcapb": outcome(BALANCE_EFFECTS, -0.2, 1.0)}
    index = pd.MultiIndex.from_product([range(1, countries + 1), YEARS], names=["ifscode", "year"])
    return pd.DataFrame({name: values.ravel() / 100 for name, values in columns.items()}, index)


def write_consolidations(path: PathLike, seed: int) -> None:
    with atomic(path) as temporary:
        simulated_consolidations(seed).reset_index().to_stata(temporary, write_index=False, data_label="SIMULATED")
