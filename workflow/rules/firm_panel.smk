# Smith and Yamagata (2008).

from macrofin.studies.firm_panel.study import sample_for

firms = plan.studies["firm_panel"]
FIRM_MODEL = ("volatility", "lags", "common_lags", "macro_lags")
FIRM_DATA = firms.frames("data", "returns", "volatility", "macro", "firms", "screening")
FIRM_FITS = firms.frames(
    "estimates",
    "effects",
    "summed",
    "impact",
    "long_run",
    "correlations",
    "stability",
    "eigenvalues",
    "lag_choice",
    "serial",
    "factors",
)
FIRM_DRAWS = firms.frames("bootstrap/{part}", "responses", "stable", "statistics", "effect_draws")
FIRM_PARTS = range(firms.chosen.bootstrap.jobs)


use rule job as firm_panel_import with:
    input:
        raw=firms.files("prices", "firms", "macro"),
    output:
        **FIRM_DATA,
        findings=f"{firms.folder}/screening.csv",
    pathvars:
        log="firm_panel/import",
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        **plan.script("firm_panel/import_panel"),
        sources=firms.sources("prices", "firms", "macro"),
        settings=firms.pick("sectors", "screen") | {"sample": sample_for(firms.chosen, firms.dataset)},


use rule job as firm_panel_estimate with:
    input:
        **FIRM_DATA,
    output:
        **FIRM_FITS,
        coefficients=f"{firms.folder}/coefficients.csv",
    pathvars:
        log="firm_panel/estimate",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("firm_panel/estimate"),
        settings=firms.pick(*FIRM_MODEL, "newey_west_lags", "tests"),


use rule job as firm_panel_bootstrap with:
    input:
        **FIRM_DATA,
    output:
        **FIRM_DRAWS,
    pathvars:
        log="firm_panel/bootstrap_{part}",
    resources:
        mem_mb=500,
        runtime=30,
    params:
        **plan.script("firm_panel/bootstrap"),
        settings=firms.pick(*FIRM_MODEL, *(f"bootstrap.{key}" for key in ("draws", "horizon", "seed", "jobs"))),


use rule job as firm_panel_estimate_exhibits with:
    input:
        **FIRM_DATA,
        **FIRM_FITS,
    output:
        exhibits=reported(firms, "estimates"),
        records=firms.records("estimates"),
        numbers=firms.value_file("estimates"),
    pathvars:
        log="firm_panel/estimate_exhibits",
    params:
        **plan.script("firm_panel/estimate_exhibits"),
        captions=firms.captions("estimates"),
        settings=firms.pick(*FIRM_MODEL, "newey_west_lags", "tests"),


use rule job as firm_panel_bootstrap_exhibits with:
    input:
        **FIRM_DATA,
        **{name: expand(path, part=FIRM_PARTS) for name, path in FIRM_DRAWS.items()},
        stability=FIRM_FITS["stability"],
    output:
        exhibits=reported(firms, "bootstrap"),
        records=firms.records("bootstrap"),
        numbers=firms.value_file("bootstrap"),
    pathvars:
        log="firm_panel/bootstrap_exhibits",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("firm_panel/bootstrap_exhibits"),
        captions=firms.captions("bootstrap"),
        settings=firms.pick("volatility", "bootstrap.level", "tests.size"),


use rule job as firm_panel_claims with:
    input:
        **{name: FIRM_DATA[name] for name in ("returns", "firms")},
        **{name: FIRM_FITS[name] for name in ("effects", "summed", "impact", "long_run", "correlations")},
        **{name: expand(FIRM_DRAWS[name], part=FIRM_PARTS) for name in ("responses", "effect_draws")},
    output:
        claims=firms.claims_file,
        monte_carlo=firms.monte_carlo_file,
    pathvars:
        log="firm_panel/claims",
    params:
        **plan.script("firm_panel/claims"),
        **judged(firms),


include: "firm_panel_robustness.smk"
