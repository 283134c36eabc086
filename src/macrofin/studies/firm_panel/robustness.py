"""Claims F1 and F4 under every combination of choices."""

from dataclasses import replace
from itertools import product

import pandas as pd

from macrofin.errors import DataError
from macrofin.exhibits.evidence import Evidence
from macrofin.studies.firm_panel.estimation import CRASH, Frames, effects_of, model_for, volatility_measure
from macrofin.studies.firm_panel.evidence import LAG_TESTS, LEVEL, describe_sample, lag_finding
from macrofin.studies.firm_panel.settings import FirmPanelSettings

_CLAIMS = ("F1", "F4")
_VOLATILITY = ("levels", "logs")
_SECTORS = ("several", "one")
_OCTOBER_1987 = ("with", "without")


def crash_dummies(months: pd.DatetimeIndex, lags: int, presample: int) -> pd.DataFrame:
    """One for each explained month whose equation holds October 1987, as the outcome or as a lag."""
    touched = pd.date_range(CRASH, periods=lags + 1, freq="MS")
    return pd.DataFrame({f"{month:%Y-%m}": months == month for month in touched if month in months[presample:]}, months)


def _with_logs(frames: Frames) -> Frames:
    """The firms whose log volatility exists, since their price moves in every month."""
    moves = (frames["volatility"] > 0).all()
    panels = {name: frames[name].loc[:, moves] for name in ("returns", "volatility")}
    return {**frames, **panels, "firms": frames["firms"][moves]}


def _effects(frames: Frames, settings: FirmPanelSettings, lags: int, choices: dict[str, str]) -> pd.DataFrame:
    changes = {
        "lags": lags,
        "common_lags": lags,
        "volatility": volatility_measure(frames, logs=choices["Volatility"] == "logs"),
    }
    if choices["Sectors"] == "one":
        changes["sectors"] = pd.Series("1", frames["firms"].index)
    if choices["October 1987"] == "without":
        changes["deterministic"] = crash_dummies(frames["returns"].index, lags, max(lags, settings.macro_lags))
    return effects_of(model_for(frames, settings, **changes).fit())


def specifications(frames: Frames, settings: FirmPanelSettings, lags: int) -> pd.DataFrame:
    """The evidence of all those with p = q = `lags`."""
    found = []
    for volatility, sectors, crash in product(_VOLATILITY, _SECTORS, _OCTOBER_1987):
        choices = {"Volatility": volatility, "Lags": str(lags), "Sectors": sectors, "October 1987": crash}
        panel = _with_logs(frames) if volatility == "logs" else frames
        sample = describe_sample(panel["returns"])
        failure = ""
        try:
            effects = _effects(panel, settings, lags, choices)
        except DataError as error:
            effects = pd.DataFrame()
            failure = str(error)
        evidence = Evidence(LEVEL, choices)
        for test in LAG_TESTS:
            if test.claim in _CLAIMS:
                finding = lag_finding(test, effects, sample)
                evidence.estimate(test.claim, replace(finding, note=failure or finding.note), test.expected)
        found.append(evidence.frame())
    return pd.concat(found)
