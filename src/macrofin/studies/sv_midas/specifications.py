"""The paper's markets and models, one row each."""

import datetime as dt
import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.sv_midas.settings import Forecast, SvMidasSettings

Settings = SvMidasSettings
REFIT_R_HAT = 1.1  # the refits' chains are short, so their R-hat is noisier
# Twice what 5,000 days take on a processor of 2017.
_SWEEP_SECONDS = 0.02
_SECONDS_BESIDE_SWEEPS = 10  # tuning, and the filters that reweight the draws
REALISED = {"RG": "Realised range", "RV": "Realised variance"}


@dataclass(frozen=True)
class Model:
    leverage: bool
    driver: str | None = None
    years: int = 0

    @property
    def family(self) -> str:
        basic = "ASV" if self.leverage else "SV"
        return f"{basic}-MIDAS({self.years})" if self.driver else basic

    @property
    def label(self) -> str:
        return f"{self.family}-{self.driver}" if self.driver else self.family

    @property
    def name(self) -> str:
        """For files."""
        basic = "asv" if self.leverage else "sv"
        return f"{basic}_{self.years}_{self.driver}" if self.driver else basic


SV = Model(False)
ASV = Model(True)


@dataclass(frozen=True)
class Market:
    name: str
    label: str
    macro: tuple[str, ...]  # the macro drivers that the data set has for it
    lag_years: tuple[int, ...]

    @property
    def prices(self) -> str:
        return f"{self.name}_prices"

    @property
    def drivers(self) -> tuple[str, ...]:
        return (*REALISED, *self.macro)

    def midas(self, leverage: bool, driver: str) -> Model:
        """With the longest lag."""
        return Model(leverage, driver, max(self.lag_years))

    @property
    def realised_models(self) -> list[Model]:
        return [Model(False, driver, years) for driver, years in product(REALISED, sorted(self.lag_years))]

    @property
    def forecast_models(self) -> list[Model]:
        models = [SV, ASV]
        for leverage in (False, True):
            models += [self.midas(leverage, driver) for driver in self.drivers]
        return models

    @property
    def models(self) -> dict[str, Model]:
        return {model.name: model for model in [SV, *self.realised_models, *self.forecast_models]}

    def inputs(self, *drivers: str | None) -> tuple[str, ...]:
        macro = [f"{self.name}_{driver}" for driver in drivers if driver in self.macro]
        return (self.prices, *macro)


@accepts_mappings
def markets(settings: SvMidasSettings, has: Callable[[str], bool]) -> dict[str, Market]:
    """Those whose prices the data set has."""
    drivers = [name for name, entry in settings.drivers.items() if entry]
    found = {}
    for name, entry in settings.markets.items():
        if entry and has(f"{name}_prices"):
            macro = tuple(driver for driver in drivers if has(f"{name}_{driver}"))
            found[name] = Market(name, entry.label or name, macro, tuple(settings.lag_years))
    return found


def block_length(forecast: Forecast, window: int) -> int:
    """Days from one planned MCMC fit to the next: whole refits, which move the window by half its length at most."""
    refits = min(forecast.mcmc_every, window // 2) // forecast.refit_every
    return max(refits, 1) * forecast.refit_every


@accepts_mappings
def forecast_minutes(market: Market, settings: SvMidasSettings) -> int:
    """The time to ask of a cluster for one job of refits, if each takes its most draws."""
    forecast = settings.forecast
    span = dt.date.fromisoformat(settings.sample.end) - dt.date.fromisoformat(forecast.start)
    window = dt.date.fromisoformat(forecast.start) - dt.date.fromisoformat(settings.sample.start)
    origins = math.ceil(max(span.days, 1) * 5 / 7 / block_length(forecast, window.days * 5 // 7))
    sweeps = forecast.burn + max(forecast.draws, forecast.most_draws) / 8
    refits = math.ceil(origins * len(market.forecast_models) / forecast.jobs)
    return 5 + math.ceil(refits * (sweeps * _SWEEP_SECONDS + _SECONDS_BESIDE_SWEEPS) / 60)
