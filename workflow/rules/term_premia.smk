# Solís (2024).


include: "term_premia_setup.smk"


if premia.simulated(*premia.located):

    use rule job as term_premia_simulate with:
        output:
            **premia.simulated(*premia.located),
        pathvars:
            log="term_premia/simulate",
        params:
            **plan.script("term_premia/simulate"),
            settings=premia.pick("seed"),
            currencies=CURRENCIES,


use rule job as term_premia_curves with:
    input:
        raw=premia.files(*GROUPS["curves"], "conventions"),
    output:
        **premia.frames("data", "curves"),
    pathvars:
        log="term_premia/curves",
    resources:
        mem_mb=3000,
        runtime=15,
    params:
        **plan.script("term_premia/curves"),
        sources=premia.sources(*GROUPS["curves"], "conventions"),
        settings=premia.pick("sample", "nelson_siegel") | {"currencies": CURRENCIES},


use rule job as term_premia_import with:
    input:
        raw=lambda wildcards: premia.files(*IMPORTS[wildcards.name]),
    output:
        frame=f"{premia.work}/data/{{name,macro|kim_wright|world|policy_rates|figures}}.parquet",
    pathvars:
        log="term_premia/import_{name}",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/import_series"),
        sources=lambda wildcards: premia.sources(*IMPORTS[wildcards.name]),


use rule job as term_premia_surveys with:
    input:
        **premia_frames("curves", "macro"),
        raw=premia.files(*GROUPS["surveys"]),
    output:
        **premia_frames("surveys"),
    pathvars:
        log="term_premia/surveys",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/surveys"),
        sources=premia.sources(*GROUPS["surveys"]),


use rule job as term_premia_surprises with:
    input:
        **premia_frames("curves"),
        raw=premia.files("surprises"),
    output:
        **premia_frames("surprises"),
    pathvars:
        log="term_premia/surprises",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/surprises"),
        sources=premia.sources("surprises"),


use rule job as term_premia_fit with:
    input:
        **premia_frames("curves", "surveys"),
    output:
        **premia.frames("fits/{currency}", "monthly", "daily", "facts"),
    pathvars:
        log="term_premia/fit_{currency}",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/fit"),
        settings=premia.pick("seed", "survey_error"),


use rule job as term_premia_decompositions with:
    input:
        **{name: expand(path, currency=CURRENCIES) for name, path in rules.term_premia_fit.output.items()},
    output:
        **premia_frames("monthly", "daily", "facts"),
        tidy=f"{premia.folder}/decompositions.csv",
        tidy_daily=f"{premia.folder}/decompositions_daily.parquet",
    pathvars:
        log="term_premia/decompositions",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/decompositions"),
        origin=premia.origin_of(GROUPS["curves"] + GROUPS["surveys"]),


use rule job as term_premia_regressions with:
    input:
        **premia_frames("curves", "daily", "macro", "kim_wright", "world", "policy_rates"),
    output:
        **premia.frames("data", "regressions"),
    pathvars:
        log="term_premia/regressions",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/regressions"),
        settings=premia.pick("seed", "inflation_volatility"),


use rule job as term_premia_projections with:
    input:
        **premia_frames("curves", "daily", "surprises", "kim_wright", *DAILY_MACRO),
    output:
        responses=f"{premia.work}/responses/{{family}}.parquet",
    pathvars:
        log="term_premia/projections_{family}",
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        **plan.script("term_premia/projections"),
        settings=premia.pick("projections.horizon", "projections.lagged_change"),


use rule job as term_premia_comovement with:
    input:
        **premia_frames("curves", "daily", "monthly", "kim_wright"),
    output:
        **premia_frames("comovement", "principal"),
    pathvars:
        log="term_premia/comovement",
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        **plan.script("term_premia/comovement"),
        settings=premia.settings["connectedness"],


use rule job as term_premia_tables with:
    input:
        **premia_frames(
            "curves", "surveys", "surprises", "monthly", "daily", "facts", "regressions", "principal", "figures"
        ),
    output:
        exhibits=reported(premia, "tables"),
        records=premia.records("tables"),
        numbers=premia.value_file("tables"),
    pathvars:
        log="term_premia/tables",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/tables"),
        captions=premia.captions("tables"),
        inputs=premia.exhibit_inputs("tables"),


use rule job as term_premia_series_figures with:
    input:
        **premia_frames("curves", "surveys", "monthly", "facts", "comovement"),
    output:
        exhibits=reported(premia, "series"),
        records=premia.records("series"),
    pathvars:
        log="term_premia/series_figures",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/series_figures"),
        captions=premia.captions("series"),
        settings=premia.settings["connectedness"],


use rule job as term_premia_response_figures with:
    input:
        **premia_frames("facts"),
        responses=expand(rules.term_premia_projections.output, family=FAMILIES),
    output:
        exhibits=reported(premia, "responses"),
        records=premia.records("responses"),
        table=f"{premia.folder}/responses.csv",
        numbers=premia.value_file("responses"),
    pathvars:
        log="term_premia/response_figures",
    params:
        **plan.script("term_premia/response_figures"),
        captions=premia.captions("responses"),
        inputs=premia.exhibit_inputs("responses"),
        with_fx=premia.has("macro"),
        origin=premia.origin_of(premia.located),


use rule job as term_premia_claims with:
    input:
        **premia_frames("curves", "daily", "monthly", "surprises", "regressions", *DAILY_MACRO),
    output:
        claims=premia.claims_file,
    pathvars:
        log="term_premia/claims",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/claims"),
        **judged(premia),
        settings=premia.pick("projections.lagged_change"),


include: "term_premia_search.smk"
include: "term_premia_robustness.smk"
