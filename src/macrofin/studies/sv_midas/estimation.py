"""In-sample fits and rolling forecasts."""

import warnings
import zlib
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import ConvergenceWarning, DataWarning, ShortSampleError
from macrofin.models.sv.model import MIN_DAYS, SVMIDAS
from macrofin.models.sv.priors import Priors
from macrofin.models.sv.result import SVResult
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.sv_midas.settings import FitSettings, RefitSettings
from macrofin.studies.sv_midas.specifications import REFIT_R_HAT, Model, block_length

MIN_FORECASTS = 20


def _pair(values: list[float]) -> tuple[float, float]:
    first, second = values
    return first, second


def _fit(model: Model, returns: pd.Series, monthly: pd.DataFrame, settings: FitSettings, origin: int = 0) -> SVResult:
    market = settings.market
    shared = settings.priors
    variance = (market.nu0 / 2, market.nu1 / 2)
    priors = Priors(_pair(market.phi_prior), variance, False, _pair(shared.m), _pair(shared.theta), _pair(shared.omega))
    driver = monthly[model.driver] if model.driver else None
    # The seed depends on the model and the origin alone, so the split into jobs changes nothing.
    seed = [settings.seed, zlib.crc32(model.name.encode()), origin]
    r_hat = REFIT_R_HAT if origin else None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the tables report it
        warnings.simplefilter("ignore", DataWarning)  # the log reports it
        chains = SVMIDAS(returns, driver, 12 * model.years, model.leverage, priors)
        return chains.fit(settings.draws, settings.burn, seed, settings.most_draws, r_hat, progress=iter)


@accepts_mappings
def fit_in_sample(
    model: Model, daily: pd.DataFrame, monthly: pd.DataFrame, settings: FitSettings
) -> dict[str, pd.DataFrame]:
    fit = _fit(model, daily["returns"], monthly, settings)
    facts = {"converged": fit.converged, "draws": len(fit.draws), **fit.acceptance.add_prefix("accepted_")}
    if model.driver:
        facts["theta_positive"] = (fit.draws["theta"] > 0).mean()
    return {
        "posterior": fit.posterior.assign(**facts),
        "paths": fit.components,
        "weights": fit.lag_weights() if model.driver else pd.DataFrame(),
    }


def _forecast_block(
    model: Model, returns: pd.Series, monthly: pd.DataFrame, settings: RefitSettings, window: int, days: range
) -> pd.DataFrame:
    """MCMC on the window before the first of `days`, and again wherever reweighting has worn out its draws."""
    frames = []
    origin = days.start
    while origin < days.stop:
        fit = _fit(model, returns.iloc[origin - window : origin], monthly, settings, origin)
        count = min(settings.reweighted_draws, len(fit.draws))
        frame = fit.forecast_rolling(returns.iloc[origin : days.stop], draws=count, refit_every=settings.refit_every)
        is_worn = frame["effective_draws"].to_numpy() < settings.least_effective_share * count
        is_worn[: settings.refit_every] = False  # equal weights, which rounding may put under a share of one
        frame = frame[~np.logical_or.accumulate(is_worn)]
        r_hat = fit.posterior["r_hat"].max()
        frames.append(frame.assign(model=model.name, origin=returns.index[origin - 1], r_hat=r_hat))
        origin += len(frame)
    return pd.concat(frames)


@accepts_mappings
def forecast_part(
    models: Sequence[Model],
    daily: pd.DataFrame,
    monthly: pd.DataFrame,
    settings: RefitSettings,
    part: int,
    progress: Callable[[Any], Iterable[Any]] = iter,
) -> pd.DataFrame:
    """One job's share of the forecasts. A row's `origin` is the last day that its MCMC fit saw."""
    returns = daily["returns"]
    window = int((returns.index < settings.start).sum())
    if window < MIN_DAYS:
        raise ShortSampleError(f"Only {window} days precede 'sv_midas.forecast.start'; at least {MIN_DAYS} must.")
    if len(returns) - window < MIN_FORECASTS:
        raise ShortSampleError(
            f"Only {len(returns) - window} days follow 'sv_midas.forecast.start'; at least {MIN_FORECASTS} must."
        )
    length = block_length(settings, window)
    blocks = [range(first, min(first + length, len(returns))) for first in range(window, len(returns), length)]
    tasks = list(product(blocks, models))
    shares = np.array_split(np.arange(len(tasks)), settings.jobs)
    frames = []
    for days, model in progress([tasks[k] for k in shares[part]]):
        frames.append(_forecast_block(model, returns, monthly, settings, window, days))
    return pd.concat(frames) if frames else pd.DataFrame()
