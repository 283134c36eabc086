# Smith and Yamagata (2008).

from macrofin.studies.firm_panel.study import sample_for

firms = plan.studies["firm_panel"]
FIRM_MODEL = ("volatility", "lags", "common_lags", "macro_lags")
FIRM_DATA = firms.frames("data", "returns", "volatility", "macro", "firms", "screening")
FIRM_FITS = firms.frames(
    "estimates", "effects", "long_run", "correlations", "stability", "eigenvalues", "lag_choice", "serial", "factors"
)
FIRM_DRAWS = firms.frames("bootstrap/{part}", "responses", "stable", "statistics")


rule firm_panel_import:
    input:
        raw=firms.files("prices", "firms", "macro"),
    output:
        **FIRM_DATA,
        findings=f"{firms.folder}/screening.csv",
    log:
        f"{LOGS}/firm_panel/import.log",
    benchmark:
        f"{LOGS}/firm_panel/import.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1500,
        runtime=5,
    params:
        code=plan.code("firm_panel/import_panel"),
        sources=firms.sources("prices", "firms", "macro"),
        settings=firms.pick("sectors", "screen") | {"sample": sample_for(firms.settings, firms.dataset)},
    script:
        "../../scripts/firm_panel/import_panel.py"


rule firm_panel_estimate:
    input:
        **FIRM_DATA,
    output:
        **FIRM_FITS,
        coefficients=f"{firms.folder}/coefficients.csv",
    log:
        f"{LOGS}/firm_panel/estimate.log",
    benchmark:
        f"{LOGS}/firm_panel/estimate.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("firm_panel/estimate"),
        settings=firms.pick(*FIRM_MODEL, "newey_west_lags", "tests"),
    script:
        "../../scripts/firm_panel/estimate.py"


rule firm_panel_bootstrap:
    input:
        **FIRM_DATA,
    output:
        **FIRM_DRAWS,
    log:
        f"{LOGS}/firm_panel/bootstrap_{{part}}.log",
    benchmark:
        f"{LOGS}/firm_panel/bootstrap_{{part}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=30,
    params:
        code=plan.code("firm_panel/bootstrap"),
        settings=firms.pick(*FIRM_MODEL, *(f"bootstrap.{key}" for key in ("draws", "horizon", "seed", "jobs"))),
    script:
        "../../scripts/firm_panel/bootstrap.py"


rule firm_panel_estimate_exhibits:
    input:
        **FIRM_DATA,
        **FIRM_FITS,
    output:
        exhibits=reported(firms, "estimates"),
        records=firms.records("estimates"),
        numbers=firms.value_file("estimates"),
    log:
        f"{LOGS}/firm_panel/estimate_exhibits.log",
    benchmark:
        f"{LOGS}/firm_panel/estimate_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("firm_panel/estimate_exhibits"),
        captions=firms.captions("estimates"),
        settings=firms.pick(*FIRM_MODEL, "newey_west_lags", "tests"),
    script:
        "../../scripts/firm_panel/estimate_exhibits.py"


rule firm_panel_bootstrap_exhibits:
    input:
        **FIRM_DATA,
        **{name: expand(path, part=range(firms.settings["bootstrap"]["jobs"])) for name, path in FIRM_DRAWS.items()},
        stability=FIRM_FITS["stability"],
    output:
        exhibits=reported(firms, "bootstrap"),
        records=firms.records("bootstrap"),
        numbers=firms.value_file("bootstrap"),
    log:
        f"{LOGS}/firm_panel/bootstrap_exhibits.log",
    benchmark:
        f"{LOGS}/firm_panel/bootstrap_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=plan.code("firm_panel/bootstrap_exhibits"),
        captions=firms.captions("bootstrap"),
        settings=firms.pick("volatility", "bootstrap.level", "tests.size"),
    script:
        "../../scripts/firm_panel/bootstrap_exhibits.py"
