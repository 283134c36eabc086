"""The settings of the firm panel study."""

from typing import Literal

from macrofin.settings.block import Settings, setting
from macrofin.settings.inputs import StudySettings
from macrofin.settings.kinds import Count, Month, Seed, Share


class Sample(Settings):
    ordered = (("start", "end"),)
    start: Month | None = setting(None, "The first month. null: 1980-04 on public and 1973-01 on licensed.")
    end: Month | None = setting(None, "The last month. null: 2007-04 on both.")


class Screen(Settings):
    jump: float = setting(0.4, "A daily log return beyond this is flagged.", gt=0)
    drop: list[Literal["listed", "jump", "flat_month", "gap"]] = setting(
        ["listed"], "Findings that drop a firm, from listed, jump, flat_month and gap. Unusable prices always do."
    )


class Tests(Settings):
    size: Share = setting(0.05, "Of the tests in Tables 8 and 11.")
    serial_lags: Count = setting(4, "Lags of the Breusch-Godfrey test in Table 11.")
    most_lags: Count = setting(12, "The largest p in Table 10.")
    most_common_lags: Count = setting(4, "The largest q in Tables 10 and 11.")
    most_factors: Count = setting(16, "The most factors in Table 3.")


class Resampling(Settings):
    ordered = (("jobs", "draws"),)
    draws: int = setting(1000, "Samples that are drawn and refitted.", ge=2)
    horizon: Count = setting(24, "Months of the responses.")
    level: Share = setting(0.9, "The coverage of the bands.")
    seed: Seed = setting(1, "For the draws.")
    jobs: Count = setting(2, "The results do not depend on it.")


_SECTORS = {
    "1": ["Utilities"],
    "2": ["Energy", "Materials", "Industrials", "Financials"],
    "3": ["Consumer Discretionary", "Consumer Staples", "Health Care"],
    "4": ["IT&Telecom"],
}


class FirmPanelSettings(StudySettings):
    sample: Sample = setting(
        {}, "Months as yyyy-mm. On bundled or your own prices, null is all that they share with the macro series."
    )
    sectors: dict[str, list[str] | None] = setting(
        _SECTORS,
        "The industries of each sector, unless the table of firms has its own sector column. Any other is a sector itself.",
    )
    screen: Screen = setting({}, "The checks on the prices.")
    volatility: Literal["level", "log"] = setting(
        "level",
        "level gives the paper's numbers; log is what its equations say. With log, add flat_month to `screen.drop`.",
    )
    lags: Count = setting(4, "p, the firm's own lags.")
    common_lags: int = setting(4, "q, the lags of the sector averages and macro series.", ge=0)
    macro_lags: Count = setting(4, "g, the lags in the macro block.")
    newey_west_lags: int = setting(3, "For each firm's standard errors.", ge=0)
    tests: Tests = setting({}, "The specification tests.")
    bootstrap: Resampling = setting({}, "The sieve bootstrap behind Table 8 and the figures.")


class BootstrapSettings(Resampling, Tests, FirmPanelSettings):
    """What the bootstrap takes, side by side."""
