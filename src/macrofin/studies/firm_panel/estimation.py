"""The paper's specification, its robustness runs and its bootstrap."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import DataError
from macrofin.models.panel_var.factors import bai_ng
from macrofin.models.panel_var.model import PanelVAR
from macrofin.models.panel_var.responses import Shock
from macrofin.models.panel_var.result import PanelVARResult
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.data.panel import RATES
from macrofin.studies.firm_panel.settings import BootstrapSettings, FirmPanelSettings

Frames = Mapping[str, pd.DataFrame]
SHOCKS = {"negative return shock": Shock("return", sign=-1), "positive volatility shock": Shock("volatility")}
BASELINE, ONE_SECTOR = "Baseline", "One sector"
_CRASH = pd.Timestamp("1987-10-01")


def volatility_measure(frames: Frames, logs: bool) -> pd.DataFrame:
    volatility = frames["volatility"]
    if logs and (flat := (volatility == 0).stack()).any():
        listed = ", ".join(f"{firm} in {month:%Y-%m}" for month, firm in flat.index[flat][:20])
        raise DataError(
            f"Log volatility does not exist in {flat.sum()} firm-months without a price change: {listed}. "
            "Add flat_month to 'firm_panel.screen.drop', or use levels."
        )
    return np.log(volatility) if logs else volatility


@accepts_mappings
def model_for(frames: Frames, settings: FirmPanelSettings, **changes: Any) -> PanelVAR:
    firms = frames["firms"]
    arguments = {
        "volatility": volatility_measure(frames, settings.volatility == "log"),
        "sectors": firms["sector"],
        "macro": frames["macro"].drop(columns=list(RATES), errors="ignore"),
        "lags": settings.lags,
        "common_lags": settings.common_lags,
        "macro_lags": settings.macro_lags,
    }
    return PanelVAR(frames["returns"], weights=firms["weight"], industries=firms["industry"], **(arguments | changes))


def _variants(frames: Frames, settings: FirmPanelSettings) -> dict[str, dict[str, Any]]:
    months = frames["returns"].index
    variants: dict[str, dict[str, Any]] = {BASELINE: {}}
    if _CRASH in months[max(settings.lags, settings.common_lags, settings.macro_lags) :]:
        variants["October 1987 dummy"] = {"deterministic": pd.DataFrame({"crash": months == _CRASH}, months)}
    variants[ONE_SECTOR] = {"sectors": pd.Series("1", frames["firms"].index)}
    variants["Rates in levels"] = {"macro": frames["macro"].drop(columns=[f"d_{name}" for name in RATES])}
    if settings.volatility == "log":
        variants["Volatility in levels"] = {"volatility": frames["volatility"]}
    elif (frames["volatility"] > 0).all(axis=None):
        variants["Log volatility"] = {"volatility": np.log(frames["volatility"])}
    return variants


def _effects(fit: PanelVARResult) -> pd.DataFrame:
    return pd.concat({"return": fit.feedback(), "volatility": fit.leverage()}, names=["equation"])


@accepts_mappings
def estimate_all(frames: Frames, settings: FirmPanelSettings) -> dict[str, pd.DataFrame]:
    fits = {
        name: model_for(frames, settings, **changes).fit(settings.newey_west_lags)
        for name, changes in _variants(frames, settings).items()
    }
    fit, tests, roots = fits[BASELINE], settings.tests, fits[BASELINE].eigenvalues()
    serial = {
        q: (model_for(frames, settings, common_lags=q).fit().serial_correlation(tests.serial_lags)["p"] < tests.size)
        .groupby("equation")
        .mean()
        for q in range(1, tests.most_common_lags + 1)
    }
    measures = {"return": frames["returns"], "volatility": volatility_measure(frames, settings.volatility == "log")}
    return {
        "effects": pd.concat({name: _effects(each) for name, each in fits.items()}, names=["variant"]),
        "long_run": pd.concat({name: each.long_run() for name, each in fits.items()}, names=["variant"]),
        "correlations": pd.concat(
            {name: fits[name].residual_correlations() for name in (BASELINE, ONE_SECTOR)}, names=["variant", "industry"]
        ),
        "coefficients": pd.DataFrame({"coef": fit.params.stack(), "se": fit.std_errors.stack()}).rename_axis(
            ["firm", "equation", "regressor"]
        ),
        "stability": fit.stability(),
        "eigenvalues": pd.DataFrame({"real": roots.real, "imaginary": roots.imag, "modulus": np.abs(roots)}),
        "lag_choice": model_for(frames, settings).choose_lags(tests.most_lags, tests.most_common_lags),
        "serial": pd.DataFrame(serial).T.rename_axis("q"),
        "factors": pd.DataFrame({name: bai_ng(panel, tests.most_factors) for name, panel in measures.items()}),
    }


@accepts_mappings
def bootstrap_part(
    frames: Frames, settings: BootstrapSettings, part: int, progress: Callable[[Any], Iterable[Any]] = iter
) -> dict[str, pd.DataFrame]:
    draws = range(*(settings.draws * edge // settings.jobs for edge in (part, part + 1)))
    found = model_for(frames, settings).fit().bootstrap(SHOCKS, draws, settings.horizon, settings.seed, True, progress)
    return {"responses": found.responses, "stable": found.stable.to_frame(), "statistics": found.statistics}
