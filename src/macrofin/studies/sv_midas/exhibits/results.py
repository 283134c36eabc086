"""The stored fits and forecasts, as the exhibits look them up."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import pandas as pd

from macrofin.exhibits.monte_carlo import error_table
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
        self.read = cache(read)
        self.settings = settings
        self.origins = origins
        self.markets = markets(settings, origins.__contains__)

    def fit(self, market: Market, model: Model, part: str = "posterior") -> pd.DataFrame:
        return self.read(f"{market.name}/{model.name}/{part}")

    def daily(self, market: Market) -> pd.DataFrame:
        return self.read(f"{market.name}/daily")

    def in_sample_ratio(self, market: Market, model: Model, benchmark: Model = SV) -> float:
        proxy = self.daily(market)["proxy"]
        own = squared_error(self.fit(market, model, "paths")["variance"], proxy).mean()
        other = squared_error(self.fit(market, benchmark, "paths")["variance"], proxy).mean()
        return float(np.sqrt(own / other))

    def forecasts(self, market: Market, model: Model) -> pd.DataFrame:
        frame = self.read(f"{market.name}/forecasts")
        return frame[frame["model"] == model.name].sort_index().join(self.daily(market)["proxy"])

    def all_forecasts(self) -> pd.DataFrame:
        """Every day's forecast by every model, with its diagnostics."""
        frames = {}
        for market in self.markets.values():
            for model in market.forecast_models:
                frames[market.name, model.label] = self.forecasts(market, model).drop(columns="model")
        return pd.concat(frames, names=["market", "model", "date"])

    def monte_carlo_errors(self) -> pd.DataFrame:
        parts = {}
        for market in self.markets.values():
            for model in market.models.values():
                fit = self.fit(market, model)
                parts[f"{market.name}, {model.label}"] = (fit["mean"], fit["sd"] / np.sqrt(fit["ess"]))
        # The days share their draws, so the error of their mean is at most the mean of their errors.
        means = self.all_forecasts().groupby(["market", "model"])[["variance", "error"]].mean()
        parts["Mean forecast"] = (means["variance"], means["error"])
        return error_table(parts)

    def _losses(self, market: Market, model: Model) -> tuple[np.ndarray, np.ndarray]:
        """Each forecast's squared error and QLIKE."""
        frame = self.forecasts(market, model)
        variance = frame["variance"].to_numpy()
        proxy = frame["proxy"].to_numpy()
        return squared_error(variance, proxy), qlike(variance, proxy)

    def forecast_scores(self, market: Market, model: Model, benchmark: Model) -> dict[str, float]:
        benchmark_squares, benchmark_qlike = self._losses(market, benchmark)
        model_squares, model_qlike = self._losses(market, model)
        lags = self.settings.forecast.test_lags
        if lags is None:
            lags = rule_of_thumb_lags(len(benchmark_squares))
        scores = {
            "rRMSE": np.sqrt(model_squares.mean() / benchmark_squares.mean()),
            "qlike_gain": np.mean(benchmark_qlike - model_qlike),
            "lags": lags,
        }
        scores["DM"], scores["p"] = diebold_mariano(benchmark_squares, model_squares, lags)
        scores["qlike_DM"], scores["qlike_p"] = diebold_mariano(benchmark_qlike, model_qlike, lags)
        return scores

    def absent_note(self) -> list[str]:
        wanted = {name: entry for name, entry in self.settings.markets.items() if entry}
        absent = [entry.label or name for name, entry in wanted.items() if name not in self.markets]
        drivers = [name for name, entry in self.settings.drivers.items() if entry]
        for market in self.markets.values():
            absent += [f"{name} for {market.label}" for name in drivers if name not in market.macro]
        if not absent:
            return []
        return [f"Left out for lack of data: {', '.join(absent)}."]
