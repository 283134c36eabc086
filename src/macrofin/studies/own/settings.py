"""The settings of the fits on the user's own data."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator
from pydantic_core import PydanticCustomError

from macrofin.settings.block import Settings, optional, required, setting
from macrofin.settings.inputs import OwnFile
from macrofin.settings.kinds import TWO, UNIQUE, Clock, Count, Day, Name, Pair, Seed, Share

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
    surveys: OwnFile | None = optional("Forecasts of the mean short rate in percent, with a column for each horizon.")
    horizons: dict[str, Pair] = setting(
        {}, "The surveys' columns, with their first and last year ahead. Needed unless named like 5Y or 5Y-10Y."
    )
    survey_error: Annotated[float, Field(gt=0)] | None = setting(
        0.75, "The standard deviation of the surveys' errors, in percentage points. null: estimate it."
    )
    fill_first_step: bool | None = setting(
        None, "Whether the first step fills incomplete curves. null: if fewer than 36 months are complete."
    )


class AnnouncementFit(OwnFit):
    calendar: OwnFile = required("A row for each announcement: date, time, release, actual and forecast.")
    prices: OwnFile | None = optional("Daily closes.")
    bars: OwnFile | None = optional("In place of `prices`: intraday bars. They and the calendar need a `timezone`.")
    state: OwnFile | None = optional("Dated variables that scale the slopes. Without them the fit is OLS.")
    states: Annotated[list[str], UNIQUE] = setting([], "The columns of `state` to use. Empty: all.")
    state_lag: int = setting(
        1, "1: the last value before the event's day, or that of the month or quarter before. 0: the same day's.", ge=0
    )
    releases: Annotated[list[str], UNIQUE] = setting([], "Those to use. Empty: all in the calendar.")
    bad_if_high: Annotated[list[str], UNIQUE] = setting([], "The releases whose surprises change sign.")
    groups: dict[str, str] = setting({}, "The group of every release; a group shares its γ. Empty: one group.")
    form: Literal["linear", "piecewise", "quadratic"] = setting(
        "linear", "One slope, one each for good and bad news, or a slope and a square."
    )
    window: int = setting(5, "With bars, the minutes on each side of an event.", ge=1, le=720)
    close: Clock | None = setting(
        None, "With daily prices, the market's close on the calendar's clock, if it has times."
    )
    winsorise_percent: float = setting(0.0, "Share of surprises clipped on each side.", ge=0, le=25)
    lags: int = setting(3, "Newey-West lags, counted in events.", ge=0)
    level: Share = setting(0.9, "The coverage of the bands.")

    @model_validator(mode="after")
    def _check_files(self) -> Self:
        if bool(self.prices) == bool(self.bars):
            raise PydanticCustomError("needs", "needs either prices or bars, and not both")
        if self.states and not self.state:
            raise PydanticCustomError("needs", "needs the file of its states, as state")
        return self


class OwnSettings(Settings):
    mf2garch: dict[Name, MF2GarchFit] = setting(
        {}, "Fits by a name that you choose, such as `{dax: {prices: data/raw/dax.csv}}`; see docs/own_data.md."
    )
    sv_midas: dict[Name, SvMidasFit] = setting({}, "Stochastic volatility, with or without a monthly driver.")
    projections: dict[Name, ProjectionFit] = setting({}, "Local projections.")
    affine: dict[Name, AffineFit] = setting({}, "Affine term structure models.")
    announcements: dict[Name, AnnouncementFit] = setting({}, "Returns around announcements, on their surprises.")


FIT_TYPES: dict[str, type[OwnFit]] = {
    "mf2garch": MF2GarchFit,
    "sv_midas": SvMidasFit,
    "projections": ProjectionFit,
    "affine": AffineFit,
    "announcements": AnnouncementFit,
}
