"""The paper's regressions, one row each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.variables import REPAIRED, Has, Variables, release_times
from macrofin.studies.news.settings import NewsSettings

LINEAR = "linear"
PIECEWISE = "piecewise"
QUADRATIC = "quadratic"
FORMS = (LINEAR, PIECEWISE, QUADRATIC)
BEFORE_PANDEMIC = "2019-12-31"
CASH_OPENS = "09:30"
DURABLE_GOODS = "DGNOCHNG"
FACTORY_ORDERS = "TMNOCHNG"
SLIP_STARTS = "2015-12-01"  # of the slip in durable goods, whose two repairs follow
AT_THEIR_TIME = "Durable goods at the time of the final estimate"
ADVANCE_REPORT = "Durable goods from the advance report"
DAILY_CORRELATIONS = (
    "sigma",
    "sqrt_tau",
    "sqrt_h",
    "gjr",
    "vix",
    "risk",
    "term",
    "credit",
    "rv_ed",
    "move",
    "rv_10y",
    "tyvix",
)
MONTHLY_CORRELATIONS = ("sigma", "sqrt_tau", "sqrt_h", "sentiment", "macro_unc", "mpu", "infl_qoq")
QUARTERLY_CORRELATIONS = ("gap", "rate_exp")
_ONE_AT_A_TIME = {
    "A": ("sentiment", "gap", "rate_exp", "infl_qoq"),
    "B": ("term", "credit", "rv_ed"),
    "C": ("move", "mpu", "macro_unc", "rv_10y", "tyvix"),
    "D": ("gjr", "vix", "risk"),
}
_ALL_PREDICTORS = (
    "sqrt_tau",
    "gap",
    "rate_exp",
    "infl_qoq",
    "sentiment",
    "term",
    "credit",
    "rv_ed_raw",
    "move",
    "mpu",
    "macro_unc",
    "rv_10y",
    "gjr",
    "vix",
    "risk",
)


@dataclass(frozen=True)
class Spec:
    """
    Attributes
    ----------
    table, panel, column : where it is shown; "table panel" is its name among the published numbers
    grouping : which releases share a γ: "all", "cpi" (CPI apart), "group" or "release"
    states : the variables that scale the slopes; with none, or with `interacted`, the fit is OLS
    market, minutes : the return, over that many minutes on each side; 0 is the baseline window
    sample : an indicator column of the analysis data; `slot` keeps one release time
    lacking : the predictor that the paper has here and the data set does not
    """

    table: str
    panel: str
    column: int
    form: str = LINEAR
    grouping: str = "all"
    states: tuple[str, ...] = ("sqrt_tau",)
    market: str = "futures"
    minutes: int = 0
    sample: str | None = None
    slot: str | None = None
    robust_only: bool = False
    interacted: bool = False
    tests: str | None = None  # "groups" for equal γ, "signs" for equal slopes of good and bad news
    lacking: str = ""

    @property
    def exhibit(self) -> str:
        return f"{self.table} {self.panel}".strip()

    @property
    def key(self) -> str:
        return f"{self.exhibit} ({self.column})"

    @property
    def first_state(self) -> str:
        """The only one in a regression with an interaction or with a single predictor."""
        return self.states[0]

    @property
    def has_level(self) -> bool:
        """Whether ψτ enters."""
        return self.form != LINEAR and bool(self.states)


def _with_predictors(table: str, panel: str, predictors: list[str], tests: bool = True) -> Iterator[Spec]:
    states = ("sqrt_tau", *predictors)
    sample = "sentiment_known" if "sentiment" in predictors else None
    for column, form in enumerate(FORMS, 1):
        tested = "signs" if tests and form == PIECEWISE else None
        yield Spec(table, panel, column, form, grouping="cpi", states=states, sample=sample, tests=tested)


def _main_text(settings: NewsSettings) -> Iterator[Spec]:
    yield Spec("Table 2", "", 1, states=())
    yield Spec("Table 2", "", 2, states=("sigma",))
    yield Spec("Table 2", "", 3, states=("sqrt_tau",))
    yield Spec("Table 2", "", 4, states=("sqrt_h",))
    yield Spec("Table 2", "", 5, states=("sigma", "sqrt_tau"))
    yield Spec("Table 2", "", 6, states=("sigma", "sqrt_tau", "sqrt_h"))

    yield Spec("Table 3", "", 1, grouping="group", tests="groups")
    yield Spec("Table 3", "", 2, grouping="release")
    yield Spec("Table 3", "", 3, interacted=True)

    yield Spec("Table 4", "", 1, PIECEWISE, tests="signs")
    yield Spec("Table 4", "", 2, PIECEWISE, grouping="group", tests="signs")
    yield Spec("Table 4", "", 3, QUADRATIC)
    yield Spec("Table 4", "", 4, QUADRATIC, grouping="group")

    for panel, predictors in settings.panels.items():
        if predictors:
            yield from _with_predictors("Table 5", panel, predictors, tests=panel != "A")

    yield Spec("Text", "sign split", 1, PIECEWISE, states=())
    yield Spec("Text", "squares three components", 1, QUADRATIC, states=("sqrt_tau", "sqrt_h", "sigma"))
    for years in ("5y", "2y"):
        yield from _with_predictors("Text", years, ["move", "mpu", "macro_unc", f"rv_{years}"], tests=False)
    yield Spec("Text", "all predictors", 1, grouping="cpi", states=_ALL_PREDICTORS)


def _pooled_then_by_group(pooled: Spec) -> Iterator[Spec]:
    """The four columns of most appendix tables: one γ, then a γ for each group under each form."""
    yield pooled
    for column, form in enumerate(FORMS, 2):
        yield replace(pooled, column=column, form=form, grouping="group")


def _one_release_time(table: str, panel: str, slot: str, market: str) -> Iterator[Spec]:
    yield Spec(table, panel, 1, market=market, slot=slot, robust_only=True)
    for column, form in enumerate(FORMS, 2):
        yield Spec(table, panel, column, form, grouping="group", states=("tau",), market=market, slot=slot)


def _appendix(settings: NewsSettings) -> Iterator[Spec]:
    one_at_a_time = _ONE_AT_A_TIME | {"Added": tuple(settings.extra_predictors)}
    for panel, names in one_at_a_time.items():
        for column, name in enumerate(names, 1):
            sample = "sentiment_known" if name == "sentiment" else None
            yield Spec("Table A.5", panel, column, grouping="cpi", states=(name,), sample=sample)

    yield from _pooled_then_by_group(Spec("Table A.7", "", 1, states=("tau",)))
    for column, (minutes, form) in enumerate(product(settings.other_windows, FORMS), 1):
        yield Spec("Table A.8", "", column, form, grouping="group", minutes=minutes)
    yield from _pooled_then_by_group(Spec("Table A.9", "", 1, states=("tau",), sample="no_policy_meeting"))

    slots = release_times(settings)
    for slot in slots:
        yield from _one_release_time("Table A.10", slot, slot, "futures")
    trading = [slot for slot in slots if slot > CASH_OPENS]
    for slot in trading:
        panel = "" if slot == min(trading) else slot
        yield from _one_release_time("Table A.11", panel, slot, "cash")

    if settings.sample.start < BEFORE_PANDEMIC:
        yield from _pooled_then_by_group(Spec("Table A.12", "", 1, states=("tau",), sample="before_pandemic"))

    yield Spec("Table A.13", "", 1, market="euro")
    yield Spec("Table A.13", "", 2, grouping="group", market="euro")
    yield Spec("Table A.13", "", 3, PIECEWISE, grouping="group", market="euro")


def _repairs() -> Iterator[Spec]:
    """The headline regressions, each beside its twin without look-ahead."""
    headline = {
        "Table 2, column 3": Spec("Repaired", "", 1),
        "Table 2, column 6": Spec("Repaired", "", 1, states=("sigma", "sqrt_tau", "sqrt_h")),
        "Table 5, panel D, column 1": Spec(
            "Repaired", "", 1, grouping="cpi", states=("sqrt_tau", "gjr", "vix", "risk")
        ),
    }
    for panel, spec in headline.items():
        yield replace(spec, panel=panel)
        yield replace(spec, panel=panel, column=2, states=tuple(name + REPAIRED for name in spec.states))


def durable_goods_specs(repair: str) -> tuple[Spec, Spec]:
    """Table 2, column 3, on the surprises as they are and after this repair."""
    return Spec("Repaired", repair, 1), Spec("Repaired", repair, 2)


def without_one_predictor(spec: Spec, variables: Variables, has: Has) -> Spec:
    """A panel of several predictors is still estimated if the data set lacks only one of them."""
    if spec.table != "Table 5" and spec.states != _ALL_PREDICTORS:
        return spec
    predictors = [name for name in spec.states if name != "sqrt_tau"]
    lacking = [name for name in predictors if not has(*variables.inputs(name))]
    if len(lacking) != 1 or len(predictors) < 2:
        return spec
    (absent,) = lacking
    states = tuple(name for name in spec.states if name != absent)
    sample = spec.sample if "sentiment" in states else None
    return replace(spec, states=states, lacking=absent, sample=sample)


@accepts_mappings
def all_specs(settings: NewsSettings) -> list[Spec]:
    return [*_main_text(settings), *_appendix(settings), *_repairs()]


def bars_input(market: str, has: Has) -> str:
    """Minute bars where the data set has them, else hourly ones."""
    return f"hourly_{market}" if has(f"hourly_{market}") and not has(market) else market


def spec_inputs(spec: Spec, variables: Variables, has: Has) -> tuple[str, ...]:
    needed = ["announcements", bars_input("futures", has)]
    # Hourly bars cannot serve the shorter and longer windows.
    needed.append(spec.market if spec.minutes else bars_input(spec.market, has))
    needed += variables.inputs(*spec.states)
    if spec.has_level:
        needed += variables.inputs("tau")
    if spec.sample == "no_policy_meeting":
        needed += ["fomc", "ecb"]
    return tuple(dict.fromkeys(needed))
