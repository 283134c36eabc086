"""What a result knows from its draws alone: estimates, intervals, diagnostics and the export to ArviZ."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from macrofin.models.base.result import Result, check_level
from macrofin.models.sv.mcmc_diagnostics import effective_size, r_hat

MAX_R_HAT = 1.05
MIN_EFFECTIVE_DRAWS = 100


class PosteriorResult(Result):
    """A result with `draws`: a column for each parameter, indexed by (chain, draw)."""

    draws: pd.DataFrame

    @property
    def params(self) -> pd.Series:
        """The posterior means."""
        return self.draws.mean()

    @property
    def std_errors(self) -> pd.Series:
        """The posterior standard deviations."""
        return self.draws.std()

    def _p_values(self) -> pd.Series:
        return pd.Series(np.nan, self.draws.columns)

    def conf_int(self, level: float = 0.95) -> pd.DataFrame:
        """Equal-tailed credible intervals: quantiles of the draws.

        Parameters
        ----------
        level : float
            Their posterior probability.

        Returns
        -------
        pandas.DataFrame
            The columns `lower` and `upper`.
        """
        check_level(level)
        lower = self.draws.quantile((1 - level) / 2)
        upper = self.draws.quantile((1 + level) / 2)
        return pd.DataFrame({"lower": lower, "upper": upper})

    @property
    def _chain_count(self) -> int:
        chains, _ = self.draws.index.levels
        return len(chains)

    def _by_chain(self) -> dict[str, np.ndarray]:
        return {name: self.draws[name].to_numpy().reshape(self._chain_count, -1) for name in self.draws}

    @cached_property
    def posterior(self) -> pd.DataFrame:
        """mean, median, sd, the 95% interval, r_hat and ess of each parameter."""
        chains = self._by_chain()
        columns = {
            "mean": self.params,
            "median": self.draws.median(),
            "sd": self.std_errors,
            "lower": self.draws.quantile(0.025),
            "upper": self.draws.quantile(0.975),
        }
        table = pd.DataFrame(columns)
        table["r_hat"] = [r_hat(values) for values in chains.values()]
        table["ess"] = [effective_size(values) for values in chains.values()]
        return table

    @property
    def converged(self) -> bool:
        """Whether each parameter has an R-hat of at most 1.05 and at least 100 effective draws."""
        return bool(self.posterior["r_hat"].max() <= MAX_R_HAT and self.posterior["ess"].min() >= MIN_EFFECTIVE_DRAWS)

    def to_arviz(self) -> Any:
        """The chains, for ArviZ's plots and diagnostics.

        Returns
        -------
        arviz.InferenceData
            Its group `posterior` has each parameter by chain and draw.

        Raises
        ------
        ImportError
            Without the optional package `arviz`.
        """
        try:
            import arviz
        except ImportError as error:
            raise ImportError(
                "to_arviz() needs ArviZ. Install macrofin's extra `arviz`, or run: pip install 'arviz<1'"
            ) from error
        return arviz.from_dict(posterior={name: chains.copy() for name, chains in self._by_chain().items()})
