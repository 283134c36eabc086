"""The settings of the news study."""

from typing import Annotated, Literal

from pydantic import Field

from macrofin.settings.block import Settings, optional, required, setting
from macrofin.settings.inputs import StudySettings
from macrofin.settings.kinds import TWO, UNIQUE, Clock, Count, Day, Month, Name, OneOf, Seed

Minutes = Annotated[int, Field(ge=1, le=120)]
WindowDays = Annotated[int, Field(ge=1, le=504)]


class Sample(Settings):
    ordered = (("start", "end"),)
    start: Day = setting("2001-01-01", "The first day.")
    end: Day = setting("2021-12-31", "The last day.")


class Volatility(Settings):
    ordered = (("m_min", "m_max"), ("first_return", "start"), ("garch_first_return", "start"), ("start", "end"))
    first_return: Day = setting("1970-07-14", "The first return of every MF2-GARCH fit.")
    garch_first_return: Day = setting("1969-09-29", "The first return of every GARCH and GJR-GARCH fit.")
    start: Day = setting("1998-01-02", "The first day with a fit.")
    end: Day | None = setting(None, "The last day with a fit. null: that of the last price.")
    m_min: WindowDays = setting(50, "On every day, BIC picks the rolling window m from m_min to m_max.")
    m_max: WindowDays = setting(80, "The largest m.")
    mean: Literal["long_term", "variance", "constant"] = setting(
        "long_term", "long_term (δτ) made the published series; variance (δhτ) is what the authors' script asks for."
    )
    shortcuts: bool = setting(True, "Keep the two small shortcuts of the authors' code (docs/news.md).")
    search: Literal["local", "global"] = setting(
        "local", "local: the peak reached from the authors' start values. global: the higher of the two peaks."
    )
    jobs: Count = setting(4, "Raise it to spread the window over a cluster.")


class Toolbox(Settings):
    ordered = (("m_min", "m_max"), ("first_return", "refit_through"))
    first_return: Day = setting("1971-01-04", "The first return.")
    m_min: WindowDays = setting(20, "BIC picks the rolling window m from m_min to m_max.")
    m_max: WindowDays = setting(150, "The largest m.")
    refit_through: Day = setting("2011-08-10", "The turbulent day from which a second forecast starts.")


class Later(Settings):
    end: Day | None = setting("2025-10-31", "The last day. null: no later years.")
    window_years: int = setting(5, "The length of the rolling windows.", ge=2)


class Release(Settings):
    label: str | None = optional("Its name in the exhibits; otherwise its code.")
    time: Clock = required("The time of the release in New York.")
    group: Name = required("The releases of a group share a γ in Tables 3 and 4.")
    sign: Annotated[int, OneOf([1, -1])] = setting(1, "-1 where a high value is bad news.")
    square: Literal["all", "positive"] = setting("all", "positive squares only good news in the quadratic model.")
    calendar_event: str | None = optional("Its name in the public calendar; otherwise its label.")


class Predictor(Settings):
    label: str | None = optional("Its name in the exhibits.")
    timing: Literal["previous_day", "previous_month", "previous_quarter"] = required("Which value a release day takes.")


# fmt: off
_RELEASES = {
    "INJCJC": {"label": "Jobless claims", "time": "08:30", "group": "real", "sign": -1, "square": "positive",
               "calendar_event": "Unemployment Claims"},
    "NFPTCH": {"label": "Nonfarm payrolls", "time": "08:30", "group": "real",
               "calendar_event": "Non-Farm Employment Change"},
    "RSTAXMOM": {"label": "Retail sales", "time": "08:30", "group": "real", "square": "positive",
                 "calendar_event": "Core Retail Sales m/m"},
    "DGNOCHNG": {"label": "Durable goods", "time": "08:30", "group": "invest",
                 "calendar_event": "Durable Goods Orders m/m"},
    "TMNOCHNG": {"label": "Factory orders", "time": "10:00", "group": "invest", "calendar_event": "Factory Orders m/m"},
    "NHSLTOT": {"label": "New home sales", "time": "10:00", "group": "invest", "square": "positive",
                "calendar_event": "New Home Sales"},
    "CONCCONF": {"label": "Consumer confidence", "time": "10:00", "group": "forward",
                 "calendar_event": "CB Consumer Confidence"},
    "NAPMPMI": {"label": "ISM manufacturing", "time": "10:00", "group": "forward",
                "calendar_event": "ISM Manufacturing PMI"},
    "CPI": {"label": "CPI", "time": "08:30", "group": "CPI", "sign": -1, "calendar_event": "CPI m/m"},
}
# fmt: on
_PANELS = {
    "A": ["gap", "rate_exp", "infl_yoy", "sentiment"],
    "B": ["term", "credit", "rv_ed"],
    "C1": ["move", "mpu", "macro_unc", "rv_10y"],
    "C2": ["tyvix", "mpu", "macro_unc", "rv_10y"],
    "D": ["gjr", "vix", "risk"],
}


class NewsSettings(StudySettings):
    sample: Sample = setting(
        {},
        "The dates of the regressions, over which surprises and predictors are also scaled. "
        "The volatility series must cover them.",
    )
    recessions: list[Annotated[list[Month], TWO]] = setting(
        [["2001-03", "2001-11"], ["2007-12", "2009-06"], ["2020-02", "2020-04"]],
        "First and last months of the shaded periods (NBER).",
    )
    volatility: Volatility = setting({}, "The expanding window: one fit for each trading day from start to end.")
    toolbox: Toolbox = setting({}, "The full-sample example of the MF2-GARCH toolbox.")
    volatility_series: Literal["auto", "estimated", "authors"] = setting(
        "auto",
        "The volatility in the regressions: estimated (ours) or authors (their published files). auto takes theirs on "
        "the public and licensed data sets, unless you change the prices, a first return, the range of m, mean, "
        "shortcuts or search. Figure 2 always shows ours.",
    )
    public_bars: Literal["minute", "hourly"] = setting(
        "minute",
        "On the public data set. minute: SPY from 2007, 277 MB at most. hourly: the S&P 500 from May 2013, 6 MB, which "
        "skips Table A.8 and the later years.",
    )
    later: Later = setting(
        {}, "The years after the sample, with the inputs later_prices, later_announcements and later_futures."
    )
    window: Minutes = setting(5, "Minutes on each side of a release. Hourly bars ignore it.")
    other_windows: Annotated[list[Minutes], UNIQUE] = setting([1, 10], "Those of Table A.8.")
    winsorise_percent: float = setting(2.5, "Share of surprises clipped on each side.", ge=0, le=25)
    newey_west_lags: int = setting(3, "For the standard errors of the regressions.", ge=0)
    seed: Seed = setting(1, "For the simulated files of the bundled data set.")
    releases: dict[Name, Release | None] = setting(
        _RELEASES,
        "By the code in cell B4 of the Bloomberg sheet. Times are New York's. null leaves a release out.",
        min_length=1,
    )
    panels: dict[str, Annotated[list[str], UNIQUE] | None] = setting(
        _PANELS, "The panels of Table 5; docs/news.md lists the predictors."
    )
    extra_predictors: dict[Name, Predictor] = setting(
        {},
        "Your own predictors, such as `{oil: {label: Oil price, timing: previous_day}}`, each with its file under inputs.",
    )
