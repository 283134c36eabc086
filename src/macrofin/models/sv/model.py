"""The SV-MIDAS model object."""

import logging
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError
from macrofin.models.checks import complete_returns, complete_series
from macrofin.models.sv.driver import Driver, as_monthly, months_of
from macrofin.models.sv.priors import Priors
from macrofin.models.sv.result import SVResult
from macrofin.models.sv.sampler import CHAINS, PARAMETERS, Sampler

log = logging.getLogger(__name__)

MIN_DAYS = 100


def _for_each_chain(values: np.ndarray) -> np.ndarray:
    return np.repeat(values[:, None], CHAINS, axis=1)


def _has_settled(result: SVResult, max_r_hat: float | None) -> bool:
    if max_r_hat is None:
        return result.converged
    return result.posterior["r_hat"].max() <= max_r_hat


class SVMIDAS:
    """Stochastic volatility with an optional long-term component τ and optional leverage.

        r = exp(h/2) √τ ε,    h′ = φh + η,    sd(η) = σ,    corr(ε, η) = ρ
        ln τ_t = m + θ Σ_{p=1..P} w_p X_{t−p},    w_p ∝ (1 − p/(P + 1))^(ω − 1)

    Parameters
    ----------
    returns
        Daily, in percent or as fractions; they are demeaned inside.
    driver
        The monthly series X, standardised inside. Days before it has `lags` months of history are left out.
        Without one, θ = 0: the basic SV model.
    offset
        Added to squared returns before their log is taken; by default (standard deviation/10,000)².
    """

    def __init__(
        self,
        returns: Any,
        driver: Any = None,
        lags: int = 24,
        leverage: bool = False,
        priors: Priors | None = None,
        offset: float | None = None,
    ) -> None:
        self.returns = complete_returns(returns, MIN_DAYS, "an SV model", daily=driver is not None)
        self.leverage = leverage
        self.priors = priors or Priors()
        self.driver = None
        if driver is not None:
            if not isinstance(lags, int | np.integer) or lags < 2:
                raise ConfigError(f"`lags` must be a whole number of months, at least 2, not {lags!r}.")
            monthly = as_monthly(driver)
            covered = self.returns[months_of(self.returns.index, "returns") >= monthly.index[0] + lags]
            if len(covered) < len(self.returns):
                log.warning(
                    "The first %d returns are left out: the driver lacks their %d lags.",
                    len(self.returns) - len(covered),
                    lags,
                )
            self.returns = complete_series(covered, f"returns with {lags} lags of the driver", MIN_DAYS, "an SV model")
            self.driver = Driver(monthly, lags).standardised_for(months_of(self.returns.index, "returns"))
        self.offset = float(self.returns.var()) / 1e8 if offset is None else offset
        zeros = int((self.returns == 0).sum())
        if zeros:
            log.info(
                "%d returns are exactly zero; demeaning and an offset of %.2g keep their logs finite.",
                zeros,
                self.offset,
            )

    def sampler(self, seed: int | Sequence[int]) -> Sampler:
        centred = self.returns.to_numpy() - self.returns.mean()
        lagged = np.zeros((1, 0))
        period = np.zeros(len(centred), np.int64)
        if self.driver:
            lagged, period = self.driver.lagged(months_of(self.returns.index, "returns"))
        log_squares = _for_each_chain(np.log(centred**2 + self.offset))
        signs = _for_each_chain(np.where(centred < 0, -1.0, 1.0))
        priors = self.priors.as_vector(np.log(centred.var()))
        rng = np.random.Generator(np.random.SFC64(seed))
        return Sampler(log_squares, signs, lagged, period, priors, self.leverage, rng)

    def _result(self, sampler: Sampler, batches: list[tuple[np.ndarray, np.ndarray]]) -> SVResult:
        values = np.concatenate([draws for draws, _ in batches])
        variance = np.average([mean for _, mean in batches], axis=0, weights=[len(draws) for draws, _ in batches])
        index = pd.MultiIndex.from_product([range(CHAINS), range(len(values))], names=["chain", "draw"])
        frame = pd.DataFrame(values.transpose(2, 0, 1).reshape(len(index), -1), index, PARAMETERS)
        unused = []
        if self.driver is None:
            unused += ["theta", "omega"]
        if not self.leverage:
            unused.append("rho")
        acceptance = pd.Series({step: taken / proposed for step, (taken, proposed) in sampler.acceptance.items()})
        return SVResult(
            self.returns, self.driver, frame.drop(columns=unused), pd.Series(variance, self.returns.index), acceptance
        )

    def fit(
        self,
        draws: int = 8000,
        burn: int = 2000,
        seed: int | Sequence[int] = 1,
        most_draws: int = 0,
        max_r_hat: float | None = None,
    ) -> SVResult:
        """Run eight chains. Each first drops `burn` draws; then they share the `draws` that are kept.

        Up to `most_draws`, as many again are added while the chains have not converged or, given `max_r_hat`, exceed it.
        """
        if draws < 8 * CHAINS or burn < 0:
            raise ConfigError(f"`draws` must be at least {8 * CHAINS} and `burn` at least 0, not {draws} and {burn}.")
        sampler = self.sampler(seed)
        batches = []
        sampler.burn_in(burn)
        while True:
            batches.append(sampler.run(math.ceil(draws / CHAINS)))
            result = self._result(sampler, batches)
            if len(result.draws) + draws > most_draws:
                return result
            if _has_settled(result, max_r_hat):
                return result
