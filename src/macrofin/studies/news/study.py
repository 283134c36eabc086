"""The exhibits of the news study."""

from collections.abc import Iterator, Mapping

from macrofin.errors import ConfigError
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.catalog import Exhibit, Study, curve, numbered
from macrofin.studies.news.claims import CLAIMS
from macrofin.studies.news.data.coverage import later_span
from macrofin.studies.news.data.inputs import LATER_INPUTS, inputs
from macrofin.studies.news.data.variables import uses_authors_volatility
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.specifications import (
    DAILY_CORRELATIONS,
    MONTHLY_CORRELATIONS,
    QUARTERLY_CORRELATIONS,
    Spec,
)
from macrofin.studies.news.exhibits.overview import OVERVIEW
from macrofin.studies.news.settings import NewsSettings

_TOOLBOX = {
    "table_mf2garch": "MF2-GARCH estimates on the full sample",
    "figure_mf2garch_bic": "Choice of the rolling window by BIC",
    "figure_mf2garch_components": "Conditional and long-term volatility on the full sample",
    "figure_mf2garch_news_impact": "News impact curve",
    "figure_mf2garch_forecast": "Volatility forecast from the end of the sample",
    "figure_mf2garch_refit": "Volatility forecast from a turbulent day",
}
_TABLES = {
    "Table 2": "Volatility components and the sensitivity to news",
    "Table 3": "Sensitivity by kind of release",
    "Table 4": "Good news and bad news",
    "Table 5": "Long-term volatility against other predictors",
    "Table A.5": "One predictor at a time",
    "Table A.7": "Scaling by the long-term variance",
    "Table A.8": "Shorter and longer windows",
    "Table A.9": "Without days of FOMC and ECB meetings",
    "Table A.10": "Each release time alone",
    "Table A.11": "Returns of the cash index",
    "Table A.12": "Before the pandemic",
    "Table A.13": "Returns of European stocks",
    "Text": "Regressions that the paper reports in its text",
    "Repaired": "Headline results without look-ahead and with a true GJR-GARCH",
}


_CORRELATION_TABLES = {
    "Table A.3": ("Correlations of the daily predictors", DAILY_CORRELATIONS),
    "Table A.4": (
        "Correlations of the monthly and quarterly predictors",
        MONTHLY_CORRELATIONS + QUARTERLY_CORRELATIONS,
    ),
}
_FIGURES = {
    "Figure 3": "The effect of a surprise against long-term volatility",
    "Figure 4": "Return against surprise, quadratic model",
    "Figure A.4": "Return against surprise, piecewise linear model",
}
# By panel of Table 5, the predictors that Figure A.5 draws.
_DRAWN_PREDICTORS = {"A": {"gap", "rate_exp"}, "B": {"term"}, "C1": {"mpu"}, "D": {"risk"}}


def _regression_exhibit(label: str, title: str, specs: list[Spec], context: Context) -> Exhibit:
    """It is built if any of `specs` can be."""
    feasible = [spec for spec in specs if spec in context.specs]
    names: list[str] = []
    for spec in feasible or specs[:1]:
        names += context.inputs(spec)
    needs = tuple(dict.fromkeys(names))
    if label.startswith(("Table", "Figure")):
        published = dict.fromkeys(spec.exhibit for spec in specs if spec.table == label)
        return numbered(label, title, "regressions", *needs, published=tuple(published))
    uses = ("advance_reports",) if label == "Repaired" else ()
    return Exhibit(f"table_{label.lower()}", "", title, "regressions", needs, uses)


def _regression_exhibits(context: Context) -> Iterator[Exhibit]:
    def of(table: str) -> list[Spec]:
        return [spec for spec in context.all_specs if spec.table == table]

    yield _regression_exhibit("Table 1", "The releases", of("Table 2")[:1], context)
    for label, title in _TABLES.items():
        if label == "Table A.13" and context.is_hourly("euro"):
            title += " (hourly DAX)"
        if of(label):
            yield _regression_exhibit(label, title, of(label), context)
    inputs_of = context.variables.inputs
    for label, (title, names) in _CORRELATION_TABLES.items():
        yield numbered(label, title, "regressions", *inputs_of("tau"), uses=inputs_of(*names))
    for label, title in _FIGURES.items():
        yield _regression_exhibit(label, title, of("Table 4"), context)
    if "CONCCONF" in context.releases:
        title = "Good and bad news on consumer confidence over time"
        yield _regression_exhibit("Figure 5", title, of("Table 4"), context)
        drawn = [spec for spec in of("Table 5") if _DRAWN_PREDICTORS.get(spec.panel, set()) & set(spec.states)]
        if drawn:
            title = "Return against surprise at high and low predictors"
            yield _regression_exhibit("Figure A.5", title, drawn, context)


def _later_exhibits(context: Context, dataset: str) -> list[Exhibit]:
    """An addition of the public data set. The others have it once the user supplies later files."""
    has_later_files = any(context.has(name) for name in LATER_INPUTS)
    if not later_span(context.settings) or (dataset != "public" and not has_later_files):
        return []
    needs = ("announcements", "futures", "prices", *context.variables.inputs("tau"), *LATER_INPUTS)
    return [
        Exhibit("table_later_years", "", "The sensitivity to news after the sample", "later", needs),
        Exhibit(
            "figure_later_years", "", "Volatility and its effect on the sensitivity to news over time", "later", needs
        ),
    ]


@accepts_mappings
def exhibits(settings: NewsSettings, origins: Mapping[str, str], dataset: str) -> list[Exhibit]:
    authors = uses_authors_volatility(settings, dataset, lambda *names: set(names) <= origins.keys())
    context = Context(settings, origins, authors)
    if context.has("rate_futures") and any(context.has(f"future_{term}") for term in ("2y", "5y", "10y")):
        raise ConfigError("A single Treasury future repeats a sheet of 'news.inputs.rate_futures'. Set one to null.")
    toolbox = [Exhibit(name, "", title, "toolbox", ("toolbox_returns",)) for name, title in _TOOLBOX.items()]
    headline = ("announcements", "futures", *context.variables.inputs("tau"))
    check = ("prices", "authors_volatility")
    title = "Our expanding-window volatility against the authors'"
    return [
        numbered("Figure 2", "Conditional volatility and its two components", "volatility", "prices"),
        *_regression_exhibits(context),
        *_later_exhibits(context, dataset),
        Exhibit("table_volatility_check", "", title, "volatility", check, ("authors_garch",)),
        Exhibit("figure_volatility_check", "", title, "volatility", check),
        *toolbox,
        curve("N2", *headline),
        curve("N3", *headline),
    ]


NEWS = Study(
    "news",
    "Long-term volatility and the stock market's sensitivity to news",
    "Conrad, Schoelkopf and Tushteva (2025)",
    inputs,
    exhibits,
    scored_stages=("toolbox", "regressions"),
    data_files=(
        "volatility.csv",
        "garch.csv",
        "estimates.csv",
        "stata/announcements.dta",
        "stata/predictors.dta",
        "stata/analysis.dta",
    ),
    required=("prices", "announcements"),
    settings=NewsSettings,
    reader="macrofin.studies.news.data.reading:read_input",
    overview=OVERVIEW,
    position=1,
    claims=CLAIMS,
)
