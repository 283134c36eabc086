"""Curves, premia and policy surprises simulated from known affine models."""

import zlib
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macrofin.models.affine.pricing import yield_loadings
from macrofin.studies.term_premia.data.currencies import CURRENCIES
from macrofin.studies.vendor_files import autoregression

DAYS = pd.bdate_range("2004-01-01", "2016-12-30", name="date", unit="us")
QUOTED = np.array([0.25, 0.5, 1, 2, 3, 5, 7, 10])
_DAYS_A_MONTH = 21.75
# Three independent factors whose sum is the short rate: monthly persistence under each measure, and volatility.
_PHYSICAL = np.array([0.97, 0.94, 0.85])
_RISK_NEUTRAL = np.array([0.997, 0.96, 0.8])
_VOLATILITY = np.array([0.002, 0.003, 0.003])
_COMMON_SHARE = 0.5  # of each shock's standard deviation
PASS_THROUGH = 0.5  # of a target surprise to the second factor, and of forward guidance to the first
YIELD_NOISE = 0.02


def rng_for(seed: int, name: str) -> np.random.Generator:
    """So that adding a currency changes no other."""
    return np.random.default_rng([seed, zlib.crc32(name.encode())])


def simulated_surprises(seed: int) -> pd.DataFrame:
    """MP1, ED8 and ONRUN10 in percentage points, with the true forward guidance."""
    dates = DAYS[18::32]
    rng = rng_for(seed, "surprises")
    target = 0.07 * rng.standard_normal(len(dates))
    guidance = 0.08 * rng.standard_normal(len(dates))
    purchase = 0.04 * rng.standard_normal(len(dates))
    at_zero_bound = (dates >= "2009") & (dates < "2015-12")
    target *= ~at_zero_bound
    columns = {
        "MP1": target,
        "ED8": 0.4 * target + guidance,
        "ONRUN10": 0.1 * target + 0.4 * guidance + purchase,
        "guidance": guidance,
    }
    return pd.DataFrame(columns, dates).round(4)


@dataclass(frozen=True)
class Economy:
    factors: np.ndarray
    mean: np.ndarray

    def _yields(
        self, mu: np.ndarray, persistence: np.ndarray, volatility: np.ndarray, tenors: np.ndarray
    ) -> pd.DataFrame:
        months = np.round(12 * np.asarray(tenors)).astype(np.int64)
        loadings = yield_loadings(mu, np.diag(persistence), np.diag(volatility**2), np.array([0.0, 1, 1, 1]), months)
        return pd.DataFrame(100 * (loadings[:, 0] + self.factors @ loadings[:, 1:].T), DAYS, np.asarray(tenors, float))

    def fitted(self, tenors: np.ndarray = QUOTED) -> pd.DataFrame:
        return self._yields((1 - _RISK_NEUTRAL) * self.mean + [2.5e-4, 0, 0], _RISK_NEUTRAL, _VOLATILITY, tenors)

    def expected(self, tenors: np.ndarray = QUOTED, convexity: bool = True) -> pd.DataFrame:
        volatility = _VOLATILITY if convexity else np.zeros_like(_VOLATILITY)
        return self._yields((1 - _PHYSICAL) * self.mean, _PHYSICAL, volatility, tenors)


def simulated_economy(code: str, seed: int) -> Economy:
    """The default-free curve: the synthetic one of an emerging market, else the government's."""
    band = CURRENCIES[code].band if code in CURRENCIES else None
    level = np.mean(band) + 1 if band else 2.5
    mean = np.array([level / 100, 0, 0])
    persistence = _PHYSICAL ** (1 / _DAYS_A_MONTH)
    own = rng_for(seed, code).standard_normal((len(DAYS), 3))
    common = rng_for(seed, "world").standard_normal((len(DAYS), 3))
    mixed = np.sqrt(1 - _COMMON_SHARE**2) * own + _COMMON_SHARE * common
    monthly_to_daily = np.sqrt((1 - persistence**2) / (1 - _PHYSICAL**2))
    shocks = mixed * _VOLATILITY * monthly_to_daily
    surprises = simulated_surprises(seed)[["guidance", "MP1"]].reindex(DAYS, fill_value=0.0).to_numpy()
    shocks[:, :2] += PASS_THROUGH * surprises / 100
    deviations = [lfilter([1], [1, -rho], shock) for rho, shock in zip(persistence, shocks.T, strict=True)]
    return Economy(mean + np.column_stack(deviations), mean)


def simulated_curves(code: str, seed: int) -> dict[str, pd.DataFrame]:
    """LCSYNT and LCNOM. The default-free one is the model's plus noise; the spread between them rises with the tenor."""
    rng = rng_for(seed, f"{code} spread")
    noise = np.column_stack([autoregression(rng, len(DAYS), 0.8, sd=YIELD_NOISE) for _ in QUOTED])
    safe = simulated_economy(code, seed).fitted() + noise
    spread = np.outer(np.exp(autoregression(rng, len(DAYS), 0.995, sd=0.5)), 0.5 + QUOTED / 20)
    if CURRENCIES[code].region:
        return {"LCSYNT": safe, "LCNOM": safe + spread}
    return {"LCSYNT": safe - spread / 5, "LCNOM": safe}


def dollar_curve(seed: int) -> pd.DataFrame:
    return simulated_economy("USD", seed).fitted(np.array([0.25, 0.5, *range(1, 11)])).round(4)
