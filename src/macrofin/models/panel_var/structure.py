"""Which regressors a firm's equations have, and in what order.

`x` is months × firms × (return, volatility) and `d` is months × macro series. The regressors are the deterministic
terms, own lags 1..p, sector averages at lags 0..q, and macro series at lags 0..q. A firm's own sector leaves it out.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

VARIABLES = ("return", "volatility")
RETURN, VOLATILITY = range(2)


def lag_stack(values: np.ndarray, lags: range, start: int) -> np.ndarray:
    """For months from `start` on: months × (lag, then the other axes), flattened."""
    count = len(values) - start
    stacked = [values[start - lag : start - lag + count].reshape(count, -1) for lag in lags]
    return np.hstack(stacked) if stacked else np.empty((count, 0))


@dataclass(frozen=True)
class Structure:
    sector: np.ndarray  # each firm's, numbered from 0
    weight: np.ndarray  # of each firm in the market
    p: int
    q: int
    g: int
    deterministic: np.ndarray  # months × terms; the first is the constant
    sector_names: tuple[str, ...]
    macro_names: tuple[str, ...]
    deterministic_names: tuple[str, ...]
    start: int  # the first month that is explained

    @cached_property
    def share(self) -> np.ndarray:
        """Each firm's weight within its sector."""
        return self.weight / np.bincount(self.sector, self.weight)[self.sector]

    @cached_property
    def averaging(self) -> np.ndarray:
        """Sectors × firms."""
        return (self.sector == np.arange(len(self.sector_names))[:, None]) * self.share

    @cached_property
    def own(self) -> np.ndarray:
        """Positions among the regressors, as lag × variable."""
        return len(self.deterministic_names) + np.arange(2 * self.p).reshape(self.p, 2)

    @cached_property
    def sectors(self) -> np.ndarray:
        """Lag × sector × variable."""
        shape = (self.q + 1, len(self.sector_names), 2)
        return len(self.deterministic_names) + self.own.size + np.arange(np.prod(shape)).reshape(shape)

    @cached_property
    def macro(self) -> np.ndarray:
        """Lag × series."""
        shape = (self.q + 1, len(self.macro_names))
        return self.sectors.max() + 1 + np.arange(np.prod(shape)).reshape(shape)

    @cached_property
    def names(self) -> list[str]:
        lags = range(self.q + 1)
        names = list(self.deterministic_names)
        for lag, variable in product(range(1, self.p + 1), VARIABLES):
            names.append(f"own {variable}, lag {lag}")
        for lag, sector, variable in product(lags, self.sector_names, VARIABLES):
            names.append(f"sector {sector} {variable}, lag {lag}")
        for lag, series in product(lags, self.macro_names):
            names.append(f"{series}, lag {lag}")
        return names

    def averages(self, x: np.ndarray) -> np.ndarray:
        """Months × sectors × variable."""
        return self.averaging @ x

    def shared_design(self, averages: np.ndarray, d: np.ndarray) -> np.ndarray:
        """The regressors with full sector averages, and zeros for the own lags."""
        lags = range(self.q + 1)
        terms = self.deterministic[self.start :]
        return np.hstack(
            [
                terms,
                np.zeros((len(terms), self.own.size)),
                lag_stack(averages, lags, self.start),
                lag_stack(d, lags, self.start),
            ]
        )

    def firm_design(self, shared: np.ndarray, x: np.ndarray, firm: int) -> np.ndarray:
        """`shared` with the firm's own lags filled in, and the firm taken out of its sector's average."""
        design = shared.copy()
        share = self.share[firm]
        own_sector = self.sectors[:, self.sector[firm]].ravel()
        design[:, self.own.ravel()] = lag_stack(x[:, firm], range(1, self.p + 1), self.start)
        own_part = share * lag_stack(x[:, firm], range(self.q + 1), self.start)
        design[:, own_sector] = (shared[:, own_sector] - own_part) / (1 - share)
        return design
