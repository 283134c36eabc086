"""Names, labels and inputs of the variables that scale the slopes."""

from collections.abc import Callable
from typing import NamedTuple

from macrofin.errors import ConfigError, suggestion
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.settings import NewsSettings, Release, Volatility

Has = Callable[..., bool]  # whether the data set has all the given inputs


class Variable(NamedTuple):
    label: str
    inputs: tuple[str, ...]


VOLATILITY = {"sqrt_tau": "√τ", "sigma": "σ", "sqrt_h": "√h", "tau": "τ"}

PREDICTORS = {
    "gap": Variable("Output gap", ("gap",)),
    "rate_exp": Variable("Expected rate change", ("rate_forecasts",)),
    "infl_yoy": Variable("Inflation, annual", ("deflator",)),
    "infl_qoq": Variable("Inflation, quarterly", ("deflator",)),
    "sentiment": Variable("FOMC sentiment", ("sentiment",)),
    "term": Variable("Term spread", ("term",)),
    "credit": Variable("Credit spread", ("credit",)),
    "rv_ed": Variable("Eurodollar volatility", ("rate_futures", "holidays")),
    "rv_ed_raw": Variable("Eurodollar volatility, raw", ("rate_futures", "holidays")),
    "move": Variable("MOVE", ("move",)),
    "tyvix": Variable("TYVIX", ("tyvix",)),
    "mpu": Variable("Policy uncertainty", ("mpu",)),
    "macro_unc": Variable("Macro uncertainty", ("macro_unc",)),
    "rv_10y": Variable("10-year volatility", ("rate_futures", "holidays")),
    "rv_5y": Variable("5-year variance", ("rate_futures",)),
    "rv_2y": Variable("2-year variance", ("rate_futures",)),
    "gjr": Variable("GARCH volatility", ()),
    "vix": Variable("VIX", ("vix",)),
    "risk": Variable("Risk appetite", ("risk",)),
}
# Inputs that stand in for one sheet of `rate_futures`.
_SINGLE_FUTURES = {"rv_2y": "future_2y", "rv_5y": "future_5y", "rv_10y": "future_10y"}
REPAIRED = "_repaired"  # suffix of a variable without the authors' slips
# The settings whose defaults made the authors' series.
_PAPER_WINDOW = ("first_return", "garch_first_return", "m_min", "m_max", "mean", "shortcuts", "search")


@accepts_mappings
def releases(settings: NewsSettings) -> dict[str, Release]:
    """Those that are not left out, each with a label."""
    found = {}
    for code, entry in settings.releases.items():
        if entry is not None:
            found[code] = entry.model_copy(update={"label": entry.label or code})
    return found


def release_labels(settings: NewsSettings) -> dict[str, str]:
    return {code: entry.label or code for code, entry in releases(settings).items()}


def release_times(settings: NewsSettings) -> list[str]:
    return sorted({entry.time for entry in releases(settings).values()})


@accepts_mappings
def calendar_events(settings: NewsSettings) -> dict[str, str]:
    """Each release's name in a calendar."""
    return {code: entry.calendar_event or entry.label or code for code, entry in releases(settings).items()}


def _is_the_papers_window(window: Volatility) -> bool:
    return all(getattr(window, name) == Volatility.model_fields[name].default for name in _PAPER_WINDOW)


@accepts_mappings
def uses_authors_volatility(settings: NewsSettings, dataset: str, has: Has) -> bool:
    """Under `auto`, real data sets take the authors' series unless the user has changed how ours is made."""
    if settings.volatility_series == "authors" and not has("authors_volatility", "authors_garch"):
        raise ConfigError(
            "'news.volatility_series' is authors, but their two files are in neither data/raw/news nor the mirror."
        )
    if settings.volatility_series != "auto":
        return settings.volatility_series == "authors"
    changed = settings.inputs.get("prices") or not _is_the_papers_window(settings.volatility)
    return dataset != "bundled" and not changed and has("authors_volatility", "authors_garch")


class Variables:
    """What each variable is called and which inputs it rests on."""

    @accepts_mappings
    def __init__(self, settings: NewsSettings, authors_volatility: bool, has: Has | None = None) -> None:
        volatility_input = "authors_volatility" if authors_volatility else "prices"
        garch_input = "authors_garch" if authors_volatility else "prices"
        known = {name: Variable(label, (volatility_input,)) for name, label in VOLATILITY.items()}
        known |= PREDICTORS
        for name, future in _SINGLE_FUTURES.items():
            if has and has(future) and not has("rate_futures"):
                inputs = tuple(future if item == "rate_futures" else item for item in known[name].inputs)
                known[name] = Variable(known[name].label, inputs)
        known["gjr"] = Variable(PREDICTORS["gjr"].label, (garch_input,))
        for name in (*VOLATILITY, "vix", "risk"):
            known[name + REPAIRED] = known[name]
        known["gjr" + REPAIRED] = Variable(PREDICTORS["gjr"].label, ("prices",))
        for name, entry in settings.extra_predictors.items():
            if name in known:
                raise ConfigError(f"'news.extra_predictors.{name}': that name is taken. Choose another.")
            known[name] = Variable(entry.label or name, (name,))
        for panel, names in settings.panels.items():
            for name in names or ():
                if name not in known:
                    raise ConfigError(f"'news.panels.{panel}': unknown predictor '{name}'. {suggestion(name, known)}")
        self.labels = {name: variable.label for name, variable in known.items()}
        self._inputs = {name: variable.inputs for name, variable in known.items()}

    def inputs(self, *names: str) -> tuple[str, ...]:
        needed: list[str] = []
        for name in names:
            needed += self._inputs[name]
        return tuple(dict.fromkeys(needed))
