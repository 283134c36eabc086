"""The settings of the term premia study."""

from typing import Annotated, Literal

from pydantic import Field

from macrofin.settings.block import Settings, setting
from macrofin.settings.inputs import StudySettings
from macrofin.settings.kinds import UNIQUE, Count, Day, OneOf, Seed
from macrofin.studies.term_premia.data.currencies import CURRENCIES

CurrencyCode = Annotated[str, OneOf(CURRENCIES)]


class Sample(Settings):
    ordered = (("start", "end"),)
    start: Day = setting("2000-01-03", "The first day.")
    end: Day = setting("2021-08-11", "The last day.")


class InflationVolatility(Settings):
    draws: int = setting(5000, "Draws that are kept.", ge=8)
    burn: int = setting(100, "Draws that are dropped.", ge=0)
    step: float = setting(0.2, "The standard deviation of the shocks to its log variances.", gt=0)


class Projections(Settings):
    horizon: Count = setting(45, "In trading days.")
    lagged_change: bool = setting(True, "false drops the previous day's change, as a check on Nickell bias.")
    unpublished: bool = setting(
        False, "Also write the advanced economies, and the regions at two years, to responses.csv."
    )


class Search(Settings):
    starts: Count = setting(5, "Starts that differ by 0.01%.")
    rounds: Count = setting(6, "How often the simplex may begin anew.")


class Connectedness(Settings):
    window: int = setting(150, "Daily changes in each window.", ge=40)
    horizon: Count = setting(10, "Days ahead.")


class TermPremiaSettings(StudySettings):
    seed: Seed = setting(1, "For the starting values, the sampler and the simulated files.")
    sample: Sample = setting({}, "The days used.")
    currencies: Annotated[list[CurrencyCode], UNIQUE] | None = setting(
        None,
        "Codes such as `[BRL, MXN, EUR]`, with at least two emerging markets. null: all 25, or 11 on the bundled data set.",
    )
    cip_version: Literal["figures", "v4"] = setting(
        "figures",
        "On the public data set. figures: the panel of CIP deviations to April 2018, pinned. v4: its publishers' "
        "current file of 118 MB, which covers the paper's whole sample.",
    )
    nelson_siegel: bool = setting(False, "Smooth the government curves built from quotes; the paper does not.")
    survey_error: Annotated[float, Field(gt=0)] | None = setting(
        0.75, "Standard deviation of the surveys' errors in percentage points. null estimates it."
    )
    inflation_volatility: InflationVolatility = setting({}, "The Stock-Watson model behind Table B.1.")
    projections: Projections = setting({}, "The responses to US policy surprises.")
    package_search: Search = setting({}, "The diagnostic under the target `term_premia_search`.")
    connectedness: Connectedness = setting({}, "The Diebold-Yilmaz index.")
