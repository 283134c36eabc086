"""The paper's specification, its robustness runs and its bootstrap."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import DataError, InstabilityWarning
from macrofin.models.panel_var.equations import mean_group
from macrofin.models.panel_var.factors import bai_ng
from macrofin.models.panel_var.model import PanelVAR
from macrofin.models.panel_var.responses import Shock
from macrofin.models.panel_var.result import PanelVARResult
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.data.panel import RATES
from macrofin.studies.firm_panel.names import BASELINE, ONE_SECTOR, RETURN_SHOCK, SUMMED_LAGS, VOLATILITY_SHOCK
from macrofin.studies.firm_panel.settings import BootstrapSettings, FirmPanelSettings

Frames = Mapping[str, pd.DataFrame]
SHOCKS = {RETURN_SHOCK: Shock("return", sign=-1), VOLATILITY_SHOCK: Shock("volatility")}
CRASH = pd.Timestamp("1987-10-01")


def volatility_measure(frames: Frames, logs: bool) -> pd.DataFrame:
    volatility = frames["volatility"]
    if not logs:
        return volatility
    flat = (volatility == 0).stack(future_stack=True)
    if flat.any():
        listed = ", ".join(f"{firm} in {month:%Y-%m}" for month, firm in flat.index[flat][:20])
        raise DataError(
            f"Log volatility does not exist in {flat.sum()} firm-months without a price change: {listed}. "
            "Add flat_month to 'firm_panel.screen.drop', or use levels."
        )
    return np.log(volatility)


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
    presample = max(settings.lags, settings.common_lags, settings.macro_lags)
    if CRASH in months[presample:]:
        variants["October 1987 dummy"] = {"deterministic": pd.DataFrame({"crash": months == CRASH}, months)}
    variants[ONE_SECTOR] = {"sectors": pd.Series("1", frames["firms"].index)}
    variants["Rates in levels"] = {"macro": frames["macro"].drop(columns=[f"d_{name}" for name in RATES])}
    if settings.volatility == "log":
        variants["Volatility in levels"] = {"volatility": frames["volatility"]}
    elif (frames["volatility"] > 0).all(axis=None):
        variants["Log volatility"] = {"volatility": np.log(frames["volatility"])}
    return variants


def effects_of(fit: PanelVARResult) -> pd.DataFrame:
    return pd.concat({"return": fit.feedback(), "volatility": fit.leverage()}, names=["equation"])


def _summed_feedback(fit: PanelVARResult) -> pd.DataFrame:
    """The mean group of the sum of a firm's own `SUMMED_LAGS`. Lags that the model lacks count as zero."""
    own = fit.feedback_by_firm()["firm"].reindex(columns=SUMMED_LAGS, fill_value=0.0)
    return mean_group(own.sum(axis="columns").to_frame("firm"))


def _on_impact(fit: PanelVARResult) -> pd.DataFrame:
    """The fitted system's own responses, by shock."""
    with warnings.catch_warnings(action="ignore", category=InstabilityWarning):  # the bootstrap refuses such a system
        paths = {
            name: fit.impulse_response(shock.variable, sign=shock.sign, horizon=0) for name, shock in SHOCKS.items()
        }
    return pd.concat(paths, names=["shock"]).droplevel("horizon")


def _serial_rejections(frames: Frames, settings: FirmPanelSettings) -> pd.DataFrame:
    """By q and equation, the fraction of firms whose errors are serially correlated."""
    tests = settings.tests
    fractions = {}
    for q in range(1, tests.most_common_lags + 1):
        fit = model_for(frames, settings, common_lags=q).fit()
        rejected = fit.serial_correlation(tests.serial_lags)["p"] < tests.size
        fractions[q] = rejected.groupby("equation").mean()
    return pd.DataFrame(fractions).T.rename_axis("q")


@accepts_mappings
def estimate_all(frames: Frames, settings: FirmPanelSettings) -> dict[str, pd.DataFrame]:
    fits = {
        name: model_for(frames, settings, **changes).fit(settings.newey_west_lags)
        for name, changes in _variants(frames, settings).items()
    }
    fit = fits[BASELINE]
    tests = settings.tests
    roots = fit.eigenvalues()
    serial = _serial_rejections(frames, settings)
    correlations = {name: fits[name].residual_correlations() for name in (BASELINE, ONE_SECTOR)}
    coefficients = pd.DataFrame(
        {"coef": fit.params.stack(future_stack=True), "se": fit.std_errors.stack(future_stack=True)}
    )
    measures = {"return": frames["returns"], "volatility": volatility_measure(frames, settings.volatility == "log")}
    return {
        "effects": pd.concat({name: effects_of(each) for name, each in fits.items()}, names=["variant"]),
        "summed": _summed_feedback(fit),
        "impact": _on_impact(fit),
        "long_run": pd.concat({name: each.long_run() for name, each in fits.items()}, names=["variant"]),
        "correlations": pd.concat(correlations, names=["variant", "industry"]),
        "coefficients": coefficients.rename_axis(["firm", "equation", "regressor"]),
        "stability": fit.stability(),
        "eigenvalues": pd.DataFrame({"real": roots.real, "imaginary": roots.imag, "modulus": np.abs(roots)}),
        "lag_choice": model_for(frames, settings).choose_lags(tests.most_lags, tests.most_common_lags),
        "serial": serial,
        "factors": pd.DataFrame({name: bai_ng(panel, tests.most_factors) for name, panel in measures.items()}),
    }


@accepts_mappings
def bootstrap_part(
    frames: Frames, settings: BootstrapSettings, part: int, progress: Callable[[Any], Iterable[Any]] = iter
) -> dict[str, pd.DataFrame]:
    first = settings.draws * part // settings.jobs
    end = settings.draws * (part + 1) // settings.jobs
    fit = model_for(frames, settings).fit()
    draws = range(first, end)
    with warnings.catch_warnings(action="ignore", category=InstabilityWarning):  # the figures' notes count such draws
        found = fit.bootstrap(
            SHOCKS, draws, settings.horizon, settings.seed, stability_tests=True, progress=progress, effects=True
        )
    return {
        "responses": found.responses,
        "stable": found.stable.to_frame(),
        "statistics": found.statistics,
        "effect_draws": found.effects,
    }
