# Alloza, Gonzalo and Sanz (2024).

shocks = plan.studies["persistent_shocks"]
SHOCK_FILES = shocks.frames("imported", *shocks.located)
SHOCK_CURVES = shocks.frames("curves", "spending", "multipliers", *filter(shocks.has, ("consolidations", "taxes")))
SHOCK_SIMULATIONS = shocks.frames("curves", "simulation", "real_shock")
SHOCK_PERSISTENCE = shocks.frames("persistence", "tests", "correlograms", "paths")


if shocks.simulated("consolidations"):

    rule persistent_shocks_simulate_panel:
        output:
            **shocks.simulated("consolidations"),
        log:
            f"{LOGS}/persistent_shocks/simulate_panel.log",
        benchmark:
            f"{LOGS}/persistent_shocks/simulate_panel.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=plan.code("persistent_shocks/simulate_panel"),
            settings=shocks.pick("simulation.seed"),
        script:
            "../../scripts/persistent_shocks/simulate_panel.py"


rule persistent_shocks_import:
    input:
        raw=lambda wildcards: shocks.files(wildcards.name),
    output:
        frame=f"{shocks.work}/imported/{{name}}.parquet",
    log:
        f"{LOGS}/persistent_shocks/import_{{name}}.log",
    benchmark:
        f"{LOGS}/persistent_shocks/import_{{name}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/import_file"),
        sources=lambda wildcards: shocks.sources(wildcards.name),
    script:
        "../../scripts/persistent_shocks/import_file.py"


rule persistent_shocks_simulation:
    output:
        curves=SHOCK_SIMULATIONS["simulation"],
    log:
        f"{LOGS}/persistent_shocks/simulation.log",
    benchmark:
        f"{LOGS}/persistent_shocks/simulation.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/simulation"),
        settings=shocks.settings["simulation"],
    script:
        "../../scripts/persistent_shocks/simulation.py"


rule persistent_shocks_real_shock:
    input:
        spending=SHOCK_FILES["spending"],
    output:
        curves=SHOCK_SIMULATIONS["real_shock"],
    log:
        f"{LOGS}/persistent_shocks/real_shock.log",
    benchmark:
        f"{LOGS}/persistent_shocks/real_shock.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/real_shock"),
        settings=shocks.settings["simulation"],
    script:
        "../../scripts/persistent_shocks/real_shock.py"


rule persistent_shocks_spending:
    input:
        spending=SHOCK_FILES["spending"],
    output:
        curves=SHOCK_CURVES["spending"],
        multipliers=SHOCK_CURVES["multipliers"],
    log:
        f"{LOGS}/persistent_shocks/spending.log",
    benchmark:
        f"{LOGS}/persistent_shocks/spending.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/spending"),
        settings=shocks.settings["spending"],
    script:
        "../../scripts/persistent_shocks/spending.py"


rule persistent_shocks_fiscal:
    input:
        imported=f"{shocks.work}/imported/{{name}}.parquet",
    output:
        curves=f"{shocks.work}/curves/{{name,consolidations|taxes}}.parquet",
    log:
        f"{LOGS}/persistent_shocks/fiscal_{{name}}.log",
    benchmark:
        f"{LOGS}/persistent_shocks/fiscal_{{name}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/fiscal"),
        settings=lambda wildcards: shocks.settings[wildcards.name],
    script:
        "../../scripts/persistent_shocks/fiscal.py"


rule persistent_shocks_persistence:
    input:
        **SHOCK_FILES,
    output:
        **SHOCK_PERSISTENCE,
    log:
        f"{LOGS}/persistent_shocks/persistence.log",
    benchmark:
        f"{LOGS}/persistent_shocks/persistence.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/persistence"),
        settings=shocks.settings["persistence"],
    script:
        "../../scripts/persistent_shocks/persistence.py"


rule persistent_shocks_simulation_exhibits:
    input:
        **SHOCK_SIMULATIONS,
    output:
        exhibits=reported(shocks, "simulation"),
        records=shocks.records("simulation"),
    log:
        f"{LOGS}/persistent_shocks/simulation_exhibits.log",
    benchmark:
        f"{LOGS}/persistent_shocks/simulation_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/exhibits"),
        captions=shocks.captions("simulation"),
        settings=shocks.pick("simulation"),
        origins={},
    script:
        "../../scripts/persistent_shocks/exhibits.py"


rule persistent_shocks_application_exhibits:
    input:
        **SHOCK_CURVES,
    output:
        exhibits=reported(shocks, "applications"),
        records=shocks.records("applications"),
        numbers=shocks.value_file("applications"),
    log:
        f"{LOGS}/persistent_shocks/application_exhibits.log",
    benchmark:
        f"{LOGS}/persistent_shocks/application_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/exhibits"),
        captions=shocks.captions("applications"),
        settings=shocks.pick("spending", "consolidations", "taxes"),
        origins=shocks.origins(),
    script:
        "../../scripts/persistent_shocks/exhibits.py"


rule persistent_shocks_persistence_exhibits:
    input:
        **SHOCK_PERSISTENCE,
    output:
        exhibits=reported(shocks, "persistence"),
        records=shocks.records("persistence"),
    log:
        f"{LOGS}/persistent_shocks/persistence_exhibits.log",
    benchmark:
        f"{LOGS}/persistent_shocks/persistence_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("persistent_shocks/exhibits"),
        captions=shocks.captions("persistence"),
        origins=shocks.origins(),
    script:
        "../../scripts/persistent_shocks/exhibits.py"
