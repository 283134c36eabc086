"""The settings of the persistent shocks study."""

from typing import Annotated

from pydantic import Field

from macrofin.settings.block import Settings, setting
from macrofin.settings.inputs import StudySettings
from macrofin.settings.kinds import TWO, Count, Day, Month, OneOf, Seed

Stationary = Annotated[float, Field(gt=-1, lt=1)]
_SHOCKS = (
    "discoveries",
    "uk_taxes",
    "uk_monetary",
    "us_surprises",
    "consolidations",
    "spending",
    "us_monetary",
    "taxes",
)
ShockName = Annotated[str, OneOf(_SHOCKS)]


class Simulation(Settings):
    ordered = (("horizon", "distributed_lags"),)
    seed: Seed = setting(1, "Also for the simulated panel of the bundled data set.")
    length: int = setting(1_000_000, "Periods.", ge=500)
    horizon: Count = setting(10, "The last horizon of the responses.")
    distributed_lags: Count = setting(60, "Lags of the distributed-lag regressions.")
    rho: Stationary = setting(0.9, "The persistence of y.")
    b0: float = setting(1.5, "The effect of x on impact.")
    b1: float = setting(1, "The effect of x a period later.")
    gamma: Stationary = setting(0.2, "The persistence of x.")
    iv_beta: float = setting(2, "Figure B4: y = iv_beta g + noise.")
    iv_lambda: float = setting(0.5, "Figure B4: the share of g that x makes up.", gt=0, le=1)
    draws: Count = setting(1000, "Figure B3: the draws of u.")


class Spending(Settings):
    lags: Count = setting(4, "Of the news, output and spending.")
    horizon: int = setting(20, "In quarters.", ge=15)
    distributed_lags: Count = setting(
        20,
        "Never fewer than the horizon. The last coefficient absorbs the omitted lags, so raise it before reading the "
        "end of Figure 7.",
    )
    slack_threshold: float = setting(6.5, "The unemployment rate from which the economy has slack.")


class Consolidations(Settings):
    lags: int = setting(2, "Of the shock, growth and the balance.", ge=0)
    horizon: Count = setting(5, "In years.")
    to_percent: float = setting(
        100, "Multiplies all three columns. The IMF's file holds fractions; set 1 for a file in percent.", gt=0
    )


class Taxes(Settings):
    lags: int = setting(4, "Of the shock and growth.", ge=0)
    horizon: Count = setting(12, "In quarters.")
    start: Day = setting("1950-01-01", "The first quarter of the regressions.")


class Persistence(Settings):
    lags: list[Count] = setting([5, 10, 20, 40, 60], "The columns of Table D1. Table 1 always has 40 lags.")
    samples: dict[ShockName, Annotated[list[Month | None], TWO]] = setting(
        {"us_monetary": ["1969-03", None], "uk_monetary": [None, "2007-12"]},
        "First and last month of a shock; otherwise all of it. Romer and Romer pad their series with zeros, and the UK "
        "series runs on beyond Cloyne and Hürtgen's sample.",
    )


class PersistentShocksSettings(StudySettings):
    simulation: Simulation = setting(
        {}, "y = rho y(-1) + b0 x + b1 x(-1) + u, where x is an AR(1) with coefficient gamma."
    )
    spending: Spending = setting({}, "Ramey and Zubairy's military news.")
    consolidations: Consolidations = setting({}, "The panel of fiscal consolidations.")
    taxes: Taxes = setting({}, "Romer and Romer's tax changes.")
    persistence: Persistence = setting({}, "The tests of serial correlation.")
