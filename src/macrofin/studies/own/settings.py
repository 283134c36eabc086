"""The settings of the fits on the user's own data."""

from typing import Annotated, Literal

from pydantic import Field

from macrofin.settings.block import Settings, optional, required, setting
from macrofin.settings.inputs import OwnFile
from macrofin.settings.kinds import TWO, Count, Day, Name, Seed, Share

WindowDays = Annotated[int, Field(ge=2)]


class OwnFit(Settings):
    ordered = (("start", "end"),)
    start: Day | None = setting(None, "The first date. null: the file's.")
    end: Day | None = setting(None, "The last date. null: the file's.")


class MF2GarchFit(OwnFit):
    prices: OwnFile = required("Daily closes.")
    m: WindowDays | Annotated[list[WindowDays], TWO] = setting(
        63, "Days in the rolling window, or the ends of a range from which BIC picks."
    )
    mean: Literal["constant", "long_term", "variance"] = setting(
        "constant", "The mean return: a constant, or with a term in τ or in hτ."
    )


class SvMidasFit(OwnFit):
    prices: OwnFile = required("Daily closes.")
    driver: OwnFile | None = optional("A monthly series. Without it the model is plain SV.")
    lags: Count = setting(24, "Months of the driver.")
    leverage: bool = setting(False, "Whether returns and shocks to volatility are correlated.")
    draws: int = setting(8000, "Kept by the eight chains together.", ge=80)
    burn: int = setting(2000, "Dropped by each chain.", ge=0)
    most_draws: int = setting(80_000, "Chains that have not converged keep as many again, up to this number.", ge=0)
    seed: Seed = setting(1, "For the chains.")


class ProjectionFit(OwnFit):
    data: OwnFile = required("A dated table with the columns named below.")
    outcome: str = required("The column that responds.")
    shock: str = required("The column of the shock.")
    controls: list[str] | None = setting(None, "Columns whose lags enter. null: the outcome and the shock.")
    instrument: str | None = setting(None, "A column that instruments the shock.")
    state: str | None = setting(None, "A column of zeros and ones; each state has its own response.")
    unit: str | None = setting(None, "For a panel, the column that names the unit.")
    lags: int = setting(4, "Of the controls.", ge=0)
    horizon: int = setting(20, "The last horizon.", ge=0)
    leads: bool = setting(True, "Also estimate with the shock's leads held fixed.")
    transform: Literal["level", "change", "sum", "multiplier"] = setting(
        "level", "The outcome as it is, its change since before the shock, its sum, or its sum over the shock's."
    )
    level: Share = setting(0.9, "The coverage of the bands.")


class AffineFit(OwnFit):
    yields: OwnFile = required("Zero-coupon yields in percent, with a column for each tenor.")
    tenors: dict[str, Annotated[float, Field(gt=0)]] = setting(
        {}, "The columns to use, with their years. Needed unless they are named like 3M or 10Y."
    )
    factors: Count = setting(3, "Pricing factors.")
    seed: Seed = setting(1, "For the starting values.")


class OwnSettings(Settings):
    mf2garch: dict[Name, MF2GarchFit] = setting(
        {}, "Fits by a name that you choose, such as `{dax: {prices: data/raw/dax.csv}}`; see docs/own_data.md."
    )
    sv_midas: dict[Name, SvMidasFit] = setting({}, "Stochastic volatility, with or without a monthly driver.")
    projections: dict[Name, ProjectionFit] = setting({}, "Local projections.")
    affine: dict[Name, AffineFit] = setting({}, "Affine term structure models.")


FIT_TYPES: dict[str, type[OwnFit]] = {
    "mf2garch": MF2GarchFit,
    "sv_midas": SvMidasFit,
    "projections": ProjectionFit,
    "affine": AffineFit,
}
