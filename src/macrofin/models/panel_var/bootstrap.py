"""The sieve bootstrap's output, which several jobs can produce and join."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Bootstrap:
    """What `PanelVARResult.bootstrap` returns; see `Shock` for an example.

    Attributes
    ----------
    responses : pandas.DataFrame
        By (draw, shock, horizon).
    stable : pandas.Series
        By draw, whether the refitted system's roots lie inside the unit circle. All draws are kept.
    statistics : pandas.DataFrame or None
        The stability tests by (draw, firm, equation), if they were asked for.
    effects : pandas.DataFrame or None
        Draws × (equation, source, term), if they were asked for: the mean-group effects of `feedback` and `leverage`
        ("lag 0", "lag 1", …) and of each macro series ("long run"). Their spread allows for dependence between firms.
    """

    responses: pd.DataFrame
    stable: pd.Series
    statistics: pd.DataFrame | None
    effects: pd.DataFrame | None = None

    def bands(self, level: float = 0.9) -> pd.DataFrame:
        """Pointwise percentile bands.

        Parameters
        ----------
        level : float
            Their coverage.

        Returns
        -------
        pandas.DataFrame
            `mean`, `lower` and `upper`, by (shock, variable, of, horizon).
        """
        groups = self.responses.groupby(["shock", "horizon"])
        found = {
            "mean": groups.mean(),
            "lower": groups.quantile((1 - level) / 2),
            "upper": groups.quantile((1 + level) / 2),
        }
        columns = {name: frame.stack(["variable", "of"], future_stack=True) for name, frame in found.items()}
        return pd.DataFrame(columns).reorder_levels(["shock", "variable", "of", "horizon"])

    def critical_values(self, size: float = 0.05) -> pd.DataFrame:
        """For the tests of `PanelVARResult.stability`.

        Parameters
        ----------
        size : float
            Of the tests.

        Returns
        -------
        pandas.DataFrame
            By (firm, equation), a column for each test.
        """
        if self.statistics is None:
            raise ValueError("This bootstrap ran without stability_tests=True.")
        return self.statistics.groupby(["firm", "equation"], sort=False).quantile(1 - size)
