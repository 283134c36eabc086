"""The exact log-likelihood of an SV model, with h integrated out on a grid."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrofin.errors import ConfigError
from macrofin.models.sv.driver import Driver, lag_weights, months_of
from macrofin.models.sv.grid_filter import grid_filter


def _checked(params: Mapping[str, float] | pd.Series, names: list[str]) -> dict[str, float]:
    if not isinstance(params, Mapping | pd.Series) or set(dict(params)) != set(names):
        raise ConfigError(f"Give exactly these parameters, by name: {', '.join(names)}.")
    values = {name: float(params[name]) for name in names}
    if not np.isfinite(list(values.values())).all():
        raise ConfigError(f"The parameters must be finite: {values}.")
    if abs(values["phi"]) >= 1 or abs(values.get("rho", 0.0)) >= 1:
        raise ConfigError(f"phi and rho must lie strictly between −1 and 1: {values}.")
    if values["sigma"] <= 0 or values.get("omega", 1.0) <= 0:
        raise ConfigError(f"sigma and omega must be positive: {values}.")
    return values


def exact_loglikelihood(
    returns: pd.Series, driver: Driver | None, leverage: bool, params: Mapping[str, float] | pd.Series
) -> float:
    """ℓ = Σ_t ln p(z_t | earlier z) − ½ Σ_t ln τ_t, with z the demeaned returns divided by √τ."""
    names = ["phi", "sigma", "m"]
    if driver is not None:
        names += ["theta", "omega"]
    if leverage:
        names.append("rho")
    values = _checked(params, names)
    log_tau = np.full(len(returns), values["m"])
    if driver is not None:
        lagged, period = driver.lagged(months_of(returns.index, "returns"))
        weighted = lagged @ lag_weights(values["omega"], driver.lags)
        log_tau += values["theta"] * weighted[period]
    scaled = (returns.to_numpy() - returns.mean()) / np.exp(log_tau / 2)
    _, value = grid_filter(scaled, values["phi"], values["sigma"], values.get("rho", 0.0))
    return float(value - log_tau.sum() / 2)
