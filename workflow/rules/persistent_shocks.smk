# Alloza, Gonzalo and Sanz (2024).

shocks = plan.studies["persistent_shocks"]
SHOCK_FILES = shocks.frames("imported", *shocks.located)
SHOCK_CURVES = shocks.frames("curves", "spending", "multipliers", *filter(shocks.has, ("consolidations", "taxes")))
SHOCK_SIMULATIONS = shocks.frames("curves", "simulation", "real_shock")
SHOCK_PERSISTENCE = shocks.frames("persistence", "tests", "correlograms", "paths")


if shocks.simulated("consolidations"):

    use rule job as persistent_shocks_simulate_panel with:
        output:
            **shocks.simulated("consolidations"),
        pathvars:
            log="persistent_shocks/simulate_panel",
        params:
            **plan.script("persistent_shocks/simulate_panel"),
            settings=shocks.pick("simulation.seed"),


use rule job as persistent_shocks_import with:
    input:
        raw=lambda wildcards: shocks.files(wildcards.name),
    output:
        frame=f"{shocks.work}/imported/{{name}}.parquet",
    pathvars:
        log="persistent_shocks/import_{name}",
    params:
        **plan.script("persistent_shocks/import_file"),
        sources=lambda wildcards: shocks.sources(wildcards.name),


use rule job as persistent_shocks_simulation with:
    output:
        curves=SHOCK_SIMULATIONS["simulation"],
    pathvars:
        log="persistent_shocks/simulation",
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        **plan.script("persistent_shocks/simulation"),
        settings=shocks.settings["simulation"],


use rule job as persistent_shocks_real_shock with:
    input:
        spending=SHOCK_FILES["spending"],
    output:
        curves=SHOCK_SIMULATIONS["real_shock"],
    pathvars:
        log="persistent_shocks/real_shock",
    params:
        **plan.script("persistent_shocks/real_shock"),
        settings=shocks.settings["simulation"],


use rule job as persistent_shocks_spending with:
    input:
        spending=SHOCK_FILES["spending"],
    output:
        curves=SHOCK_CURVES["spending"],
        multipliers=SHOCK_CURVES["multipliers"],
    pathvars:
        log="persistent_shocks/spending",
    params:
        **plan.script("persistent_shocks/spending"),
        settings=shocks.settings["spending"],


use rule job as persistent_shocks_fiscal with:
    input:
        imported=f"{shocks.work}/imported/{{name}}.parquet",
    output:
        curves=f"{shocks.work}/curves/{{name,consolidations|taxes}}.parquet",
    pathvars:
        log="persistent_shocks/fiscal_{name}",
    params:
        **plan.script("persistent_shocks/fiscal"),
        settings=lambda wildcards: shocks.settings[wildcards.name],


use rule job as persistent_shocks_persistence with:
    input:
        **SHOCK_FILES,
    output:
        **SHOCK_PERSISTENCE,
    pathvars:
        log="persistent_shocks/persistence",
    params:
        **plan.script("persistent_shocks/persistence"),
        settings=shocks.settings["persistence"],


use rule job as persistent_shocks_simulation_exhibits with:
    input:
        **SHOCK_SIMULATIONS,
    output:
        exhibits=reported(shocks, "simulation"),
        records=shocks.records("simulation"),
    pathvars:
        log="persistent_shocks/simulation_exhibits",
    params:
        **plan.script("persistent_shocks/exhibits"),
        captions=shocks.captions("simulation"),
        settings=shocks.pick("simulation"),
        origins={},


use rule job as persistent_shocks_application_exhibits with:
    input:
        **SHOCK_CURVES,
    output:
        exhibits=reported(shocks, "applications"),
        records=shocks.records("applications"),
        numbers=shocks.value_file("applications"),
    pathvars:
        log="persistent_shocks/application_exhibits",
    params:
        **plan.script("persistent_shocks/exhibits"),
        captions=shocks.captions("applications"),
        settings=shocks.pick("spending", "consolidations", "taxes"),
        origins=shocks.origins(),


use rule job as persistent_shocks_persistence_exhibits with:
    input:
        **SHOCK_PERSISTENCE,
    output:
        exhibits=reported(shocks, "persistence"),
        records=shocks.records("persistence"),
    pathvars:
        log="persistent_shocks/persistence_exhibits",
    params:
        **plan.script("persistent_shocks/exhibits"),
        captions=shocks.captions("persistence"),
        settings={},
        origins=shocks.origins(),


use rule job as persistent_shocks_claims with:
    input:
        tests=SHOCK_PERSISTENCE["tests"],
        simulation=SHOCK_SIMULATIONS["simulation"],
        spending=SHOCK_CURVES["spending"],
        taxes=SHOCK_CURVES.get("taxes", []),
        imported_spending=SHOCK_FILES["spending"],
        imported_taxes=SHOCK_FILES.get("taxes", []),
    output:
        claims=shocks.claims_file,
        monte_carlo=shocks.monte_carlo_file,
    pathvars:
        log="persistent_shocks/claims",
    params:
        **plan.script("persistent_shocks/claims"),
        **judged(shocks),
        settings=shocks.pick("simulation", "spending", "taxes"),


include: "persistent_shocks_robustness.smk"
