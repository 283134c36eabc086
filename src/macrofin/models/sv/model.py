"""The SV-MIDAS model object."""

import logging
import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError, ConvergenceWarning, DataWarning
from macrofin.models.base.model import Model
from macrofin.models.base.progress import show_progress
from macrofin.models.checks import complete_returns, complete_series
from macrofin.models.sv.draws import MAX_R_HAT, MIN_EFFECTIVE_DRAWS
from macrofin.models.sv.driver import Driver, as_monthly, months_of
from macrofin.models.sv.likelihood import exact_loglikelihood
from macrofin.models.sv.priors import Priors
from macrofin.models.sv.result import SVResult
from macrofin.models.sv.sampler import CHAINS, PARAMETERS, STEPS, Sampler

log = logging.getLogger(__name__)
log.addHandler(logging.NullHandler())  # or else a prompt would show a logged warning twice

MIN_DAYS = 100


def _for_each_chain(values: np.ndarray) -> np.ndarray:
    return np.repeat(values[:, None], CHAINS, axis=1)


def _has_settled(result: SVResult, max_r_hat: float | None) -> bool:
    if max_r_hat is None:
        return result.converged
    return result.posterior["r_hat"].max() <= max_r_hat


def _warn_of_chains(result: SVResult) -> None:
    warnings.warn(
        f"The chains have not converged: R-hat reaches {result.posterior['r_hat'].max():.3f} (at most {MAX_R_HAT} "
        f"is wanted) and the fewest effective draws are {result.posterior['ess'].min():.0f} (at least "
        f"{MIN_EFFECTIVE_DRAWS}). Raise `draws` and `burn`, or set `most_draws`, before you use these numbers.",
        ConvergenceWarning,
        stacklevel=3,
    )


def _warn_of_lost_days(count: int, lags: int) -> None:
    message = f"The first {count} returns are left out: the driver lacks their {lags} lags."
    log.warning(message)  # the workflow takes the notes of its tables from the log
    warnings.warn(f"{message} To keep them, start the driver earlier or lower `lags`.", DataWarning, stacklevel=4)


class SVMIDAS(Model):
    """Stochastic volatility with an optional long-term component τ and optional leverage, by MCMC.

    For the demeaned return r of a day in month t, with h′ that of the next day::

        r = exp(h/2) √τ ε,    h′ = φh + η,    sd(η) = σ,    corr(ε, η) = ρ
        ln τ_t = m + θ Σ_{p=1..P} w_p X_{t−p},    w_p ∝ (1 − p/(P + 1))^(ω − 1)

    Parameters
    ----------
    returns : pandas.Series or array
        Daily, in percent or as fractions; they are demeaned inside.
    driver : pandas.Series, optional
        The monthly series X, standardised inside. Without one, θ = 0: the basic SV model.
        The attribute `driver` holds it as `driver.series`.
    lags : int
        P, in months.
    leverage : bool
        Whether ρ is estimated, or zero.
    priors : Priors, optional
        By default `Priors()`.
    offset : float, optional
        Added to squared returns before their log is taken; by default (standard deviation/10,000)².

    Warns
    -----
    DataWarning
        If days are left out because the driver has fewer than `lags` months before them.

    References
    ----------
    Shang, Y. and Zheng, T. (2021). Mixed-frequency SV model for stock volatility and macroeconomics. Economic
    Modelling 95.

    Omori, Y., Chib, S., Shephard, N. and Nakajima, J. (2007). Stochastic volatility with leverage: fast and
    efficient likelihood inference. Journal of Econometrics 140.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import SVMIDAS, read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> returns = 100 * np.log(closes["2016":"2018"]).diff().dropna()
    >>> macro = read_series("data/bundled/us_macro_monthly.csv")
    >>> model = SVMIDAS(returns, driver=macro["BAA"] - macro["AAA"], lags=12, leverage=True)
    >>> fit = model.fit(draws=4000, burn=200, most_draws=40_000)
    >>> list(fit.params.index)
    ['phi', 'sigma', 'm', 'theta', 'omega', 'rho']
    >>> bool(fit.conf_int().loc["rho", "upper"] < 0)
    True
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
        self.lags = lags
        self.leverage = leverage
        self.priors = priors or Priors()
        self.driver = None
        if driver is not None:
            if not isinstance(lags, int | np.integer) or lags < 2:
                raise ConfigError(f"`lags` must be a whole number of months, at least 2, not {lags!r}.")
            monthly = as_monthly(driver)
            covered = self.returns[months_of(self.returns.index, "returns") >= monthly.index[0] + lags]
            if len(covered) < len(self.returns):
                _warn_of_lost_days(len(self.returns) - len(covered), lags)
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

    def loglikelihood(self, params: Mapping[str, float] | pd.Series) -> float:
        """The exact log-likelihood of the demeaned returns, Σ_t ln p(r_t | earlier returns).

        h starts from its stationary law and is integrated out on a grid. Neither the sampler's normal mixture nor
        the offset enters, and nothing is simulated. Compare models only on the same days and in the same units.

        Parameters
        ----------
        params : mapping
            phi, sigma and m; with a driver, theta and omega; with leverage, rho.

        Returns
        -------
        float

        References
        ----------
        Kitagawa, G. (1987). Non-Gaussian state-space modeling of nonstationary time series. Journal of the American
        Statistical Association 82.
        """
        return exact_loglikelihood(self.returns, self.driver, self.leverage, params)

    def sampler(self, seed: int | Sequence[int]) -> Sampler:
        """The chains at their start, for those who want to run the sweeps themselves."""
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
            returns=self.returns,
            driver=self.driver,
            draws=frame.drop(columns=unused),
            variance=pd.Series(variance, self.returns.index),
            acceptance=acceptance.reindex(STEPS),
            model=self._snapshot(),
            next_states=pd.Series(np.array(sampler.next_states).T.ravel(), index, name="h"),
        )

    def fit(
        self,
        draws: int = 8000,
        burn: int = 150,
        seed: int | Sequence[int] = 1,
        most_draws: int = 0,
        max_r_hat: float | None = None,
        progress: Callable[[Any], Iterable[Any]] = show_progress,
    ) -> SVResult:
        """Run eight chains.

        Parameters
        ----------
        draws : int
            The draws that the chains keep, together.
        burn : int
            The draws that each chain drops first.
        seed : int or sequence of int
            The same seed gives the same draws.
        most_draws : int
            Up to this many in all, `draws` more are added while the chains have not converged.
        max_r_hat : float, optional
            Stop adding draws once every R-hat is at most this, whatever the effective sample size.
        progress : callable
            Wraps the loops over the sweeps. `iter` shows nothing.

        Returns
        -------
        SVResult

        Warns
        -----
        ConvergenceWarning
            If an R-hat exceeds 1.05, or a parameter has fewer than 100 effective draws.
        """
        if draws < 8 * CHAINS or burn < 0:
            raise ConfigError(f"`draws` must be at least {8 * CHAINS} and `burn` at least 0, not {draws} and {burn}.")
        sampler = self.sampler(seed)
        batches = []
        sampler.burn_in(burn, progress)
        while True:
            batches.append(sampler.run(math.ceil(draws / CHAINS), progress))
            result = self._result(sampler, batches)
            if len(result.draws) + draws > most_draws or _has_settled(result, max_r_hat):
                break
        if not result.converged:
            _warn_of_chains(result)
        return result
