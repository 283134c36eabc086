"""The stored fits and forecasts, as the exhibits look them up."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import pandas as pd

from macrofin.models.regression.forecast_evaluation import diebold_mariano, qlike, squared_error
from macrofin.models.regression.least_squares import rule_of_thumb_lags
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.sv_midas.settings import SvMidasSettings
from macrofin.studies.sv_midas.specifications import SV, Market, Model, markets


class Results:
    """`read` takes "<market>/<name>" to a frame."""

    @accepts_mappings
    def __init__(
        self, read: Callable[[str], pd.DataFrame], settings: SvMidasSettings, origins: Mapping[str, str]
    ) -> None:
        self.read, self.settings, self.origins = cache(read), settings, origins
        self.markets = markets(settings, origins.__contains__)

    def fit(self, market: Market, model: Model, part: str = "posterior") -> pd.DataFrame:
        return self.read(f"{market.name}/{model.name}/{part}")

    def daily(self, market: Market) -> pd.DataFrame:
        return self.read(f"{market.name}/daily")

    def in_sample_ratio(self, market: Market, model: Model, benchmark: Model = SV) -> float:
        proxy = self.daily(market)["proxy"]
        own, other = (squared_error(self.fit(market, m, "paths")["variance"], proxy).mean() for m in (model, benchmark))
        return float(np.sqrt(own / other))

    def forecasts(self, market: Market, model: Model) -> pd.DataFrame:
        frame = self.read(f"{market.name}/forecasts")
        return frame[frame["model"] == model.name].sort_index().join(self.daily(market)["proxy"])

    def forecast_scores(self, market: Market, model: Model, benchmark: Model) -> dict[str, float]:
        frames = self.forecasts(market, benchmark), self.forecasts(market, model)
        squares, likes = (
            [loss(f["variance"].to_numpy(), f["proxy"].to_numpy()) for f in frames] for loss in (squared_error, qlike)
        )
        lags = self.settings.forecast.test_lags
        lags = rule_of_thumb_lags(len(squares[0])) if lags is None else lags
        scores = {
            "rRMSE": np.sqrt(squares[1].mean() / squares[0].mean()),
            "qlike_gain": np.mean(likes[0] - likes[1]),
            "lags": lags,
        }
        scores["DM"], scores["p"] = diebold_mariano(squares[0], squares[1], lags)
        scores["qlike_DM"], scores["qlike_p"] = diebold_mariano(likes[0], likes[1], lags)
        return scores

    def absent_note(self) -> list[str]:
        wanted = {name: entry for name, entry in self.settings.markets.items() if entry}
        absent = [entry.label or name for name, entry in wanted.items() if name not in self.markets]
        drivers = [name for name, entry in self.settings.drivers.items() if entry]
        absent += [
            f"{name} for {market.label}"
            for market in self.markets.values()
            for name in drivers
            if name not in market.macro
        ]
        return [f"Left out for lack of data: {', '.join(absent)}."] * bool(absent)
