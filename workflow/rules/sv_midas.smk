# Shang and Zheng (2021).


include: "sv_midas_setup.smk"


wildcard_constraints:
    market=r"\w+",
    model=r"a?sv\w*",


rule sv_midas_import:
    input:
        raw=lambda wildcards: sv.files(*sv_inputs(wildcards)),
    output:
        **SV_DATA,
    log:
        f"{LOGS}/sv_midas/import_{{market}}.log",
    benchmark:
        f"{LOGS}/sv_midas/import_{{market}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("sv_midas/import_market"),
        sources=lambda wildcards: sv.sources(*sv_inputs(wildcards)),
        settings=sv.pick("sample", "lag_years", "macro_window", "drivers"),
        transforms=lambda wildcards: sv.settings["markets"][wildcards.market]["transforms"],
    script:
        "../../scripts/sv_midas/import_market.py"


rule sv_midas_fit:
    input:
        **SV_DATA,
    output:
        **sv.frames("{market}/{model}", *SV_PARTS),
    log:
        f"{LOGS}/sv_midas/fit_{{market}}_{{model}}.log",
    benchmark:
        f"{LOGS}/sv_midas/fit_{{market}}_{{model}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("sv_midas/fit"),
        model=lambda wildcards: vars(SV_MARKETS[wildcards.market].models[wildcards.model]),
        settings=lambda wildcards: sv_model_settings(wildcards, "sampler.draws", "sampler.burn", "sampler.most_draws"),
    script:
        "../../scripts/sv_midas/fit.py"


rule sv_midas_forecast:
    input:
        **SV_DATA,
    output:
        forecasts=f"{sv.work}/{{market}}/forecasts/{{part}}.parquet",
    log:
        f"{LOGS}/sv_midas/forecast_{{market}}_{{part}}.log",
    benchmark:
        f"{LOGS}/sv_midas/forecast_{{market}}_{{part}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=lambda wildcards: forecast_minutes(SV_MARKETS[wildcards.market], sv.settings),
    params:
        code=plan.code("sv_midas/forecast"),
        models=lambda wildcards: {model.name: vars(model) for model in SV_MARKETS[wildcards.market].forecast_models},
        settings=lambda wildcards: sv_model_settings(
            wildcards, *(f"forecast.{key}" for key in ("start", "refit_every", "draws", "burn", "most_draws", "jobs"))
        ),
    script:
        "../../scripts/sv_midas/forecast.py"


rule sv_midas_fit_exhibits:
    input:
        **sv_results(forecasts=False),
    output:
        exhibits=reported(sv, "fits"),
        records=sv.records("fits"),
        numbers=sv.value_file("fits"),
    log:
        f"{LOGS}/sv_midas/fit_exhibits.log",
    benchmark:
        f"{LOGS}/sv_midas/fit_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("sv_midas/exhibits"),
        captions=sv.captions("fits"),
        settings=sv.pick(*SV_SHOWN, "sampler", "macro_window"),
        origins=sv.origins(),
    script:
        "../../scripts/sv_midas/exhibits.py"


rule sv_midas_forecast_exhibits:
    input:
        **sv_results(forecasts=True),
    output:
        exhibits=reported(sv, "forecasts"),
        records=sv.records("forecasts"),
        numbers=sv.value_file("forecasts"),
    log:
        f"{LOGS}/sv_midas/forecast_exhibits.log",
    benchmark:
        f"{LOGS}/sv_midas/forecast_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("sv_midas/exhibits"),
        captions=sv.captions("forecasts"),
        settings=sv.pick(*SV_SHOWN, "forecast"),
        origins=sv.origins(),
    script:
        "../../scripts/sv_midas/exhibits.py"
