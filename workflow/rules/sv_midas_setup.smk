# The markets, files and settings that the rules of sv_midas.smk take.

from macrofin.studies.sv_midas.claims import PAPER_MARKETS, added_fits, added_forecasts
from macrofin.studies.sv_midas.specifications import forecast_minutes, markets

sv = plan.studies["sv_midas"]
SV_MARKETS = markets(sv.chosen, sv.has)
SV_TESTED = {name: market for name, market in SV_MARKETS.items() if name in PAPER_MARKETS}
SV_PARTS = ("posterior", "paths", "weights")
SV_SHOWN = ("markets", "drivers", "lag_years")
SV_DATA = sv.frames("{market}", "daily", "monthly")


def sv_inputs(wildcards):
    market = SV_MARKETS[wildcards.market]
    return market.inputs(*market.macro)


def sv_model_settings(wildcards, *names):
    market = {key: sv.settings["markets"][wildcards.market][key] for key in ("phi_prior", "nu0", "nu1")}
    return sv.pick("seed", "priors", *names) | {"market": market}


def sv_fit_settings(wildcards):
    return sv_model_settings(wildcards, "sampler.draws", "sampler.burn", "sampler.most_draws")


def sv_forecast_settings(wildcards):
    keys = ("start", "refit_every", "draws", "burn", "most_draws", "jobs")
    keys += ("mcmc_every", "reweighted_draws", "least_effective_share")
    return sv_model_settings(wildcards, *(f"forecast.{key}" for key in keys))


def sv_results(forecasts):
    """The files of every market, under the names by which the exhibits ask for them."""
    files = {}
    for name, market in SV_MARKETS.items():
        fits = [] if forecasts else [f"{model}/{part}" for model in market.models for part in SV_PARTS]
        files |= {f"{name}/{key}": path for key, path in sv.frames(name, "daily", "monthly", *fits).items()}
        if forecasts:
            parts = range(sv.chosen.forecast.jobs)
            files[f"{name}/forecasts"] = list(sv.frames(f"{name}/forecasts", *parts).values())
    return files


SV_RESULTS = sv_results(forecasts=False) | sv_results(forecasts=True)


def sv_curve_results():
    files = dict(SV_RESULTS)
    for name, market in SV_TESTED.items():
        for model in added_fits(market):
            files[f"{name}/{model}/posterior"] = f"{sv.work}/robustness/{name}/{model}/posterior.parquet"
        if added_forecasts(market):
            parts = range(sv.chosen.forecast.jobs)
            added = sv.frames(f"robustness/{name}/forecasts", *parts)
            files[f"{name}/forecasts"] = [*files[f"{name}/forecasts"], *added.values()]
    return files
