# Shang and Zheng (2021).


include: "sv_midas_setup.smk"


wildcard_constraints:
    market=r"\w+",
    model=r"a?sv\w*",


use rule job as sv_midas_import with:
    input:
        raw=lambda wildcards: sv.files(*sv_inputs(wildcards)),
    output:
        **SV_DATA,
    pathvars:
        log="sv_midas/import_{market}",
    params:
        **plan.script("sv_midas/import_market"),
        sources=lambda wildcards: sv.sources(*sv_inputs(wildcards)),
        settings=sv.pick("sample", "lag_years", "macro_window", "drivers"),
        transforms=lambda wildcards: sv.chosen.markets[wildcards.market].transforms,


use rule job as sv_midas_fit with:
    input:
        **SV_DATA,
    output:
        **sv.frames("{market}/{model}", *SV_PARTS),
    pathvars:
        log="sv_midas/fit_{market}_{model}",
    params:
        **plan.script("sv_midas/fit"),
        model=lambda wildcards: vars(SV_MARKETS[wildcards.market].models[wildcards.model]),
        settings=sv_fit_settings,


use rule job as sv_midas_forecast with:
    input:
        **SV_DATA,
    output:
        forecasts=f"{sv.work}/{{market}}/forecasts/{{part}}.parquet",
    pathvars:
        log="sv_midas/forecast_{market}_{part}",
    resources:
        mem_mb=500,
        runtime=lambda wildcards: forecast_minutes(SV_MARKETS[wildcards.market], sv.chosen),
    params:
        **plan.script("sv_midas/forecast"),
        models=lambda wildcards: {model.name: vars(model) for model in SV_MARKETS[wildcards.market].forecast_models},
        settings=sv_forecast_settings,


use rule job as sv_midas_fit_exhibits with:
    input:
        **sv_results(forecasts=False),
    output:
        exhibits=reported(sv, "fits"),
        records=sv.records("fits"),
        numbers=sv.value_file("fits"),
    pathvars:
        log="sv_midas/fit_exhibits",
    params:
        **plan.script("sv_midas/exhibits"),
        captions=sv.captions("fits"),
        settings=sv.pick(*SV_SHOWN, "sampler", "macro_window"),
        origins=sv.origins(),


use rule job as sv_midas_forecast_exhibits with:
    input:
        **sv_results(forecasts=True),
    output:
        exhibits=reported(sv, "forecasts"),
        records=sv.records("forecasts"),
        numbers=sv.value_file("forecasts"),
        forecasts=f"{sv.folder}/forecasts.csv",
    pathvars:
        log="sv_midas/forecast_exhibits",
    params:
        **plan.script("sv_midas/exhibits"),
        captions=sv.captions("forecasts"),
        settings=sv.pick(*SV_SHOWN, "forecast"),
        origins=sv.origins(),


use rule job as sv_midas_claims with:
    input:
        **SV_RESULTS,
    output:
        claims=sv.claims_file,
        monte_carlo=sv.monte_carlo_file,
    pathvars:
        log="sv_midas/claims",
    params:
        **plan.script("sv_midas/claims"),
        **judged(sv),
        settings=sv.pick(*SV_SHOWN, "forecast"),


include: "sv_midas_robustness.smk"
