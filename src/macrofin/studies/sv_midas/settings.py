"""The settings of the SV-MIDAS study."""

from typing import Annotated, Literal

from pydantic import Field

from macrofin.settings.block import Settings, optional, required, setting
from macrofin.settings.inputs import StudySettings
from macrofin.settings.kinds import UNIQUE, Count, Day, Name, Pair, Seed

Transform = Literal["growth", "difference", "level"]


class Sample(Settings):
    ordered = (("start", "end"),)
    start: Day = setting("1994-01-03", "The first day.")
    end: Day = setting("2015-06-30", "The last day.")


class MarketSettings(Settings):
    label: str | None = optional("Its name in the exhibits.")
    phi_prior: Pair = setting([20, 1.5], "(φ + 1)/2 has a beta prior with these parameters.")
    nu0: float = setting(5, "σ² has an inverse gamma prior with the shape nu0/2.", gt=0)
    nu1: float = setting(0.05, "That prior has the scale nu1/2.", gt=0)
    transforms: dict[str, Transform] = setting({}, "For this market, another transform for a driver.")


class Driver(Settings):
    label: str | None = optional("Its name in the exhibits.")
    transform: Transform = setting(
        "growth", "Whose volatility is taken: the log growth's or the difference's. level takes the series as it is."
    )


class SharedPriors(Settings):
    m: Pair = setting([-9, 10], "Mean and standard deviation of a normal.")
    theta: Pair = setting([0, 10], "Mean and standard deviation of a normal.")
    omega: Pair = setting([1, 50], "The ends of a uniform.")


class Sampler(Settings):
    draws: int = setting(4000, "Kept by the eight chains together.", ge=64)
    burn: int = setting(150, "Dropped by each chain.", ge=0)
    most_draws: int = setting(80_000, "Chains that have not converged keep as many again, up to this number.", ge=0)


class Forecast(Sampler):
    draws: int = setting(800, "As in the sampler, for each refit by MCMC.", ge=64)
    burn: int = setting(64, "As in the sampler.", ge=0)
    most_draws: int = setting(3200, "As in the sampler; a refit goes on while R-hat exceeds 1.1.", ge=0)
    start: Day = setting("2012-01-02", "The first day that is forecast. The days before it set the window's length.")
    refit_every: Count = setting(1, "Trading days between refits. The state is filtered daily in between.")
    mcmc_every: Count = setting(
        250, "Trading days between refits by MCMC, at most. The others reweight its draws. 1: every refit is by MCMC."
    )
    reweighted_draws: Count = setting(256, "How many of those draws the forecasts average over.")
    least_effective_share: float = setting(
        0.2, "MCMC runs early once the weights leave a smaller share of these draws effective.", ge=0, le=1
    )
    test_lags: Annotated[int, Field(ge=0)] | None = setting(
        None, "Newey-West lags of the Diebold-Mariano test. null: floor(4 (T/100)^(2/9))."
    )
    jobs: Count = setting(6, "For each market. The results do not depend on it.")


_MARKETS = {
    "SH": {
        "label": "Shanghai Composite",
        "phi_prior": [50, 1.5],
        "nu0": 50,
        "nu1": 0.5,
        "transforms": {"CPI": "difference"},
    },
    "SP500": {"label": "S&P 500", "phi_prior": [20, 1.5], "nu0": 5, "nu1": 0.05},
}
_DRIVERS = {
    "Lead": {"label": "leading indicator", "transform": "growth"},
    "M1": {"transform": "growth"},
    "CPI": {"transform": "growth"},
}


class SvMidasSettings(StudySettings):
    seed: Seed = setting(1, "For the chains.")
    sample: Sample = setting({}, "The days used. Keep 100 before `forecast.start` and 20 after.")
    markets: dict[Name, MarketSettings | None] = setting(
        _MARKETS,
        "A market's files are the inputs `<market>_prices` (high, low, close) and `<market>_<driver>` (a monthly series). "
        "One without prices is left out. (φ + 1)/2 is Beta(phi_prior) and σ² is inverse gamma (nu0/2, nu1/2).",
        min_length=1,
    )
    drivers: dict[Name, Driver | None] = setting(
        _DRIVERS,
        "Beside realised variance and range. The driver is the log of the rolling standard deviation of the series' "
        "log growth, or of its difference (for a series in percent).",
    )
    macro_window: int = setting(12, "Months in that rolling standard deviation.", ge=3)
    lag_years: Annotated[list[Count], Field(min_length=1), UNIQUE] = setting(
        [1, 2], "Years of lags of the driver. Tables 3 and 4 try each; all else uses the longest."
    )
    priors: SharedPriors = setting({}, "Those that all markets share. ρ is always uniform.")
    sampler: Sampler = setting({}, "The in-sample fits.")
    forecast: Forecast = setting({}, "The rolling forecasts.")


class FitSettings(Sampler, SvMidasSettings):
    """What one market's fit takes, side by side."""

    market: MarketSettings = required("The market of this fit.")


class RefitSettings(Forecast, FitSettings):
    """The same for its rolling forecasts."""
