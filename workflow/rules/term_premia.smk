# Solís (2024).


include: "term_premia_setup.smk"


if premia.simulated(*premia.located):

    rule term_premia_simulate:
        output:
            **premia.simulated(*premia.located),
        log:
            f"{LOGS}/term_premia/simulate.log",
        benchmark:
            f"{LOGS}/term_premia/simulate.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=plan.code("term_premia/simulate"),
            settings=premia.pick("seed") | {"currencies": CURRENCIES},
        script:
            "../../scripts/term_premia/simulate.py"


rule term_premia_curves:
    input:
        raw=premia.files(*GROUPS["curves"], "conventions"),
    output:
        **premia.frames("data", "curves"),
    log:
        f"{LOGS}/term_premia/curves.log",
    benchmark:
        f"{LOGS}/term_premia/curves.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=3000,
        runtime=15,
    params:
        code=plan.code("term_premia/curves"),
        sources=premia.sources(*GROUPS["curves"], "conventions"),
        settings=premia.pick("sample", "nelson_siegel") | {"currencies": CURRENCIES},
    script:
        "../../scripts/term_premia/curves.py"


rule term_premia_import:
    input:
        raw=lambda wildcards: premia.files(*IMPORTS[wildcards.name]),
    output:
        frame=f"{premia.work}/data/{{name,macro|kim_wright|world|policy_rates|figures}}.parquet",
    log:
        f"{LOGS}/term_premia/import_{{name}}.log",
    benchmark:
        f"{LOGS}/term_premia/import_{{name}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/import_series"),
        sources=lambda wildcards: premia.sources(*IMPORTS[wildcards.name]),
    script:
        "../../scripts/term_premia/import_series.py"


rule term_premia_surveys:
    input:
        **premia_frames("curves", "macro"),
        raw=premia.files(*GROUPS["surveys"]),
    output:
        **premia_frames("surveys"),
    log:
        f"{LOGS}/term_premia/surveys.log",
    benchmark:
        f"{LOGS}/term_premia/surveys.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/surveys"),
        sources=premia.sources(*GROUPS["surveys"]),
    script:
        "../../scripts/term_premia/surveys.py"


rule term_premia_surprises:
    input:
        **premia_frames("curves"),
        raw=premia.files("surprises"),
    output:
        **premia_frames("surprises"),
    log:
        f"{LOGS}/term_premia/surprises.log",
    benchmark:
        f"{LOGS}/term_premia/surprises.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/surprises"),
        sources=premia.sources("surprises"),
    script:
        "../../scripts/term_premia/surprises.py"


rule term_premia_fit:
    input:
        **premia_frames("curves", "surveys"),
    output:
        **premia.frames("fits/{currency}", "monthly", "daily", "facts"),
    log:
        f"{LOGS}/term_premia/fit_{{currency}}.log",
    benchmark:
        f"{LOGS}/term_premia/fit_{{currency}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/fit"),
        settings=premia.pick("seed", "survey_error"),
    script:
        "../../scripts/term_premia/fit.py"


rule term_premia_decompositions:
    input:
        **{name: expand(path, currency=CURRENCIES) for name, path in rules.term_premia_fit.output.items()},
    output:
        **premia_frames("monthly", "daily", "facts"),
        tidy=f"{premia.folder}/decompositions.csv",
        tidy_daily=f"{premia.folder}/decompositions_daily.parquet",
    log:
        f"{LOGS}/term_premia/decompositions.log",
    benchmark:
        f"{LOGS}/term_premia/decompositions.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/decompositions"),
        origin=premia.describe(GROUPS["curves"] + GROUPS["surveys"])[0],
    script:
        "../../scripts/term_premia/decompositions.py"


rule term_premia_regressions:
    input:
        **premia_frames("curves", "daily", "macro", "kim_wright", "world", "policy_rates"),
    output:
        **premia.frames("data", "regressions"),
    log:
        f"{LOGS}/term_premia/regressions.log",
    benchmark:
        f"{LOGS}/term_premia/regressions.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/regressions"),
        settings=premia.pick("seed", "inflation_volatility"),
    script:
        "../../scripts/term_premia/regressions.py"


rule term_premia_projections:
    input:
        **premia_frames("curves", "daily", "surprises", "kim_wright", *["macro"] * premia.has("macro")),
    output:
        responses=f"{premia.work}/responses/{{family}}.parquet",
    log:
        f"{LOGS}/term_premia/projections_{{family}}.log",
    benchmark:
        f"{LOGS}/term_premia/projections_{{family}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=plan.code("term_premia/projections"),
        settings=premia.pick("projections.horizon", "projections.lagged_change"),
    script:
        "../../scripts/term_premia/projections.py"


rule term_premia_comovement:
    input:
        **premia_frames("curves", "daily", "monthly", "kim_wright"),
    output:
        **premia_frames("comovement", "principal"),
    log:
        f"{LOGS}/term_premia/comovement.log",
    benchmark:
        f"{LOGS}/term_premia/comovement.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        code=plan.code("term_premia/comovement"),
        settings=premia.settings["connectedness"],
    script:
        "../../scripts/term_premia/comovement.py"


rule term_premia_tables:
    input:
        **premia_frames(
            "curves", "surveys", "surprises", "monthly", "daily", "facts", "regressions", "principal", "figures"
        ),
    output:
        exhibits=reported(premia, "tables"),
        records=premia.records("tables"),
        numbers=premia.value_file("tables"),
    log:
        f"{LOGS}/term_premia/tables.log",
    benchmark:
        f"{LOGS}/term_premia/tables.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/tables"),
        captions=premia.captions("tables"),
        inputs=premia.exhibit_inputs("tables"),
    script:
        "../../scripts/term_premia/tables.py"


rule term_premia_series_figures:
    input:
        **premia_frames("curves", "surveys", "monthly", "facts", "comovement"),
    output:
        exhibits=reported(premia, "series"),
        records=premia.records("series"),
    log:
        f"{LOGS}/term_premia/series_figures.log",
    benchmark:
        f"{LOGS}/term_premia/series_figures.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("term_premia/series_figures"),
        captions=premia.captions("series"),
        settings=premia.settings["connectedness"],
    script:
        "../../scripts/term_premia/series_figures.py"


rule term_premia_response_figures:
    input:
        **premia_frames("facts"),
        responses=expand(rules.term_premia_projections.output, family=FAMILIES),
    output:
        exhibits=reported(premia, "responses"),
        records=premia.records("responses"),
        table=f"{premia.folder}/responses.csv",
        numbers=premia.value_file("responses"),
    log:
        f"{LOGS}/term_premia/response_figures.log",
    benchmark:
        f"{LOGS}/term_premia/response_figures.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("term_premia/response_figures"),
        captions=premia.captions("responses"),
        inputs=premia.exhibit_inputs("responses"),
        with_fx=premia.has("macro"),
        origin=premia.describe(premia.located)[0],
    script:
        "../../scripts/term_premia/response_figures.py"
