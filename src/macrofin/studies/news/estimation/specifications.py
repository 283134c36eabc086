"""The paper's regressions, one row each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.variables import REPAIRED, Has, Variables, release_times
from macrofin.studies.news.settings import NewsSettings

LINEAR, PIECEWISE, QUADRATIC = FORMS = ("linear", "piecewise", "quadratic")
BEFORE_PANDEMIC = "2019-12-31"
CASH_OPENS = "09:30"
DURABLE_GOODS = "DGNOCHNG"
FACTORY_ORDERS = "TMNOCHNG"
SLIP_STARTS = "2015-12-01"  # of the slip in durable goods, whose two repairs follow
AT_THEIR_TIME = "Durable goods at the time of the final estimate"
ADVANCE_REPORT = "Durable goods from the advance report"
DAILY_CORRELATIONS = (
    *("sigma", "sqrt_tau", "sqrt_h", "gjr", "vix", "risk"),
    *("term", "credit", "rv_ed", "move", "rv_10y", "tyvix"),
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
    *("sqrt_tau", "gap", "rate_exp", "infl_qoq", "sentiment", "term", "credit", "rv_ed_raw"),
    *("move", "mpu", "macro_unc", "rv_10y", "gjr", "vix", "risk"),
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
    def has_level(self) -> bool:
        """Whether ψτ enters."""
        return self.form != LINEAR and bool(self.states)


def _columns(table: str, panel: str, rows: Sequence[Mapping[str, Any]], **shared: Any) -> Iterator[Spec]:
    return (Spec(table, panel, column, **{**shared, **row}) for column, row in enumerate(rows, 1))


def _with_predictors(table: str, panel: str, predictors: list[str], tests: bool = True) -> Iterator[Spec]:
    rows = [{"form": form, "tests": "signs" if tests and form == PIECEWISE else None} for form in FORMS]
    sample = "sentiment_known" if "sentiment" in predictors else None
    return _columns(table, panel, rows, grouping="cpi", states=("sqrt_tau", *predictors), sample=sample)


def _main_text(settings: NewsSettings) -> Iterator[Spec]:
    components = [(), ("sigma",), ("sqrt_tau",), ("sqrt_h",), ("sigma", "sqrt_tau"), ("sigma", "sqrt_tau", "sqrt_h")]
    yield from _columns("Table 2", "", [{"states": states} for states in components])
    yield from _columns(
        "Table 3", "", [{"grouping": "group", "tests": "groups"}, {"grouping": "release"}, {"interacted": True}]
    )
    asymmetric = [
        {"form": form, "grouping": grouping, "tests": "signs" if form == PIECEWISE else None}
        for form in (PIECEWISE, QUADRATIC)
        for grouping in ("all", "group")
    ]
    yield from _columns("Table 4", "", asymmetric)
    for panel, predictors in settings.panels.items():
        yield from _with_predictors("Table 5", panel, predictors, tests=panel != "A") if predictors else ()
    yield Spec("Text", "sign split", 1, PIECEWISE, states=())
    yield Spec("Text", "squares three components", 1, QUADRATIC, states=("sqrt_tau", "sqrt_h", "sigma"))
    for years in ("5y", "2y"):
        yield from _with_predictors("Text", years, ["move", "mpu", "macro_unc", f"rv_{years}"], tests=False)
    yield Spec("Text", "all predictors", 1, grouping="cpi", states=_ALL_PREDICTORS)


def _appendix(settings: NewsSettings) -> Iterator[Spec]:
    for panel, names in (_ONE_AT_A_TIME | {"Added": tuple(settings.extra_predictors)}).items():
        rows = [{"states": (name,), "sample": "sentiment_known" if name == "sentiment" else None} for name in names]
        yield from _columns("Table A.5", panel, rows, grouping="cpi")
    by_group = [{"form": form, "grouping": "group"} for form in FORMS]
    four = [{}, *by_group]
    yield from _columns("Table A.7", "", four, states=("tau",))
    yield from _columns("Table A.8", "", [row | {"minutes": k} for k in settings.other_windows for row in by_group])
    yield from _columns("Table A.9", "", four, states=("tau",), sample="no_policy_meeting")
    one_slot: list[dict[str, Any]] = [{"states": ("sqrt_tau",), "robust_only": True}, *by_group]
    slots = release_times(settings)
    for slot in slots:
        yield from _columns("Table A.10", slot, one_slot, states=("tau",), slot=slot)
    trading = [slot for slot in slots if slot > CASH_OPENS]
    for slot in trading:
        yield from _columns(
            "Table A.11", "" if slot == trading[0] else slot, one_slot, states=("tau",), slot=slot, market="cash"
        )
    if settings.sample.start < BEFORE_PANDEMIC:
        yield from _columns("Table A.12", "", four, states=("tau",), sample="before_pandemic")
    yield from _columns("Table A.13", "", four[:3], market="euro")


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
    states = tuple(name for name in spec.states if name not in lacking)
    return replace(spec, states=states, lacking=lacking[0], sample=spec.sample if "sentiment" in states else None)


@accepts_mappings
def all_specs(settings: NewsSettings) -> list[Spec]:
    return [*_main_text(settings), *_appendix(settings), *_repairs()]


def bars_input(market: str, has: Has) -> str:
    """Minute bars where the data set has them, else hourly ones."""
    return f"hourly_{market}" if has(f"hourly_{market}") and not has(market) else market


def spec_inputs(spec: Spec, variables: Variables, has: Has) -> tuple[str, ...]:
    bars = (bars_input("futures", has), spec.market if spec.minutes else bars_input(spec.market, has))
    meetings = ("fomc", "ecb") if spec.sample == "no_policy_meeting" else ()
    states = variables.inputs(*spec.states, *["tau"] * spec.has_level)
    return tuple(dict.fromkeys(["announcements", *bars, *states, *meetings]))
