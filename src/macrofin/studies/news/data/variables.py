"""Names, labels and inputs of the variables that scale the slopes."""

from collections.abc import Callable, Mapping
from typing import Any

from macrofin.errors import ConfigError, suggestion

Settings = Mapping[str, Any]
Has = Callable[..., bool]  # whether the data set has all the given inputs

VOLATILITY = {"sqrt_tau": "√τ", "sigma": "σ", "sqrt_h": "√h", "tau": "τ"}
# name -> (label, inputs)
PREDICTORS: dict[str, tuple[str, tuple[str, ...]]] = {
    "gap": ("Output gap", ("gap",)),
    "rate_exp": ("Expected rate change", ("rate_forecasts",)),
    "infl_yoy": ("Inflation, annual", ("deflator",)),
    "infl_qoq": ("Inflation, quarterly", ("deflator",)),
    "sentiment": ("FOMC sentiment", ("sentiment",)),
    "term": ("Term spread", ("term",)),
    "credit": ("Credit spread", ("credit",)),
    "rv_ed": ("Eurodollar volatility", ("rate_futures", "holidays")),
    "rv_ed_raw": ("Eurodollar volatility, raw", ("rate_futures", "holidays")),
    "move": ("MOVE", ("move",)),
    "tyvix": ("TYVIX", ("tyvix",)),
    "mpu": ("Policy uncertainty", ("mpu",)),
    "macro_unc": ("Macro uncertainty", ("macro_unc",)),
    "rv_10y": ("10-year volatility", ("rate_futures", "holidays")),
    "rv_5y": ("5-year variance", ("rate_futures",)),
    "rv_2y": ("2-year variance", ("rate_futures",)),
    "gjr": ("GARCH volatility", ()),
    "vix": ("VIX", ("vix",)),
    "risk": ("Risk appetite", ("risk",)),
}
# Inputs that stand in for one sheet of `rate_futures`.
_SINGLE_FUTURES = {"rv_2y": "future_2y", "rv_5y": "future_5y", "rv_10y": "future_10y"}
REPAIRED = "_repaired"  # suffix of a variable without the authors' slips
_PAPER_WINDOW = {
    "first_return": "1970-07-14",
    "garch_first_return": "1969-09-29",
    "m_min": 50,
    "m_max": 80,
    "mean": "long_term",
    "shortcuts": True,
    "search": "local",
}


def releases(settings: Settings) -> dict[str, dict[str, Any]]:
    return {code: {"label": code, **entry} for code, entry in settings["releases"].items() if entry}


def calendar_events(settings: Settings) -> dict[str, str]:
    """Each release's name in a calendar."""
    return {code: entry.get("calendar_event", entry["label"]) for code, entry in releases(settings).items()}


def uses_authors_volatility(settings: Settings, dataset: str, has: Has) -> bool:
    """Under `auto`, real data sets take the authors' series unless the user has changed how ours is made."""
    if settings["volatility_series"] == "authors" and not has("authors_volatility", "authors_garch"):
        raise ConfigError(
            "'news.volatility_series' is authors, but their two files are in neither data/raw/news nor the mirror."
        )
    if settings["volatility_series"] != "auto":
        return settings["volatility_series"] == "authors"
    changed = settings["inputs"].get("prices") or any(settings["volatility"][k] != v for k, v in _PAPER_WINDOW.items())
    return dataset != "bundled" and not changed and has("authors_volatility", "authors_garch")


class Variables:
    """What each variable is called and which inputs it rests on."""

    def __init__(self, settings: Settings, authors_volatility: bool, has: Has | None = None) -> None:
        volatility = ("authors_volatility" if authors_volatility else "prices",)
        known = {name: (label, volatility) for name, label in VOLATILITY.items()} | PREDICTORS
        for name, future in _SINGLE_FUTURES.items():
            if has and has(future) and not has("rate_futures"):
                label, inputs = known[name]
                known[name] = (label, tuple(future if item == "rate_futures" else item for item in inputs))
        known["gjr"] = (PREDICTORS["gjr"][0], ("authors_garch" if authors_volatility else "prices",))
        known |= {name + REPAIRED: known[name] for name in (*VOLATILITY, "vix", "risk")}
        known["gjr" + REPAIRED] = (PREDICTORS["gjr"][0], ("prices",))
        for name, entry in settings["extra_predictors"].items():
            if name in known:
                raise ConfigError(f"'news.extra_predictors.{name}': that name is taken. Choose another.")
            known[name] = (entry.get("label", name), (name,))
        for panel, names in settings["panels"].items():
            for name in set(names or ()) - known.keys():
                raise ConfigError(f"'news.panels.{panel}': unknown predictor '{name}'. {suggestion(name, known)}")
        self.labels = {name: label for name, (label, _) in known.items()}
        self._inputs = {name: inputs for name, (_, inputs) in known.items()}

    def inputs(self, *names: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(item for name in names for item in self._inputs[name]))
