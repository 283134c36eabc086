# Solís (2024): the search of the author's package, as a diagnostic under a target of its own.

from macrofin.studies.term_premia.data.currencies import emerging


rule term_premia_package_search:
    input:
        **premia_frames("curves", "surveys"),
    output:
        premia=f"{premia.work}/search/{{currency}}.parquet",
    log:
        f"{LOGS}/term_premia/package_search_{{currency}}.log",
    benchmark:
        f"{LOGS}/term_premia/package_search_{{currency}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=60,
    params:
        code=plan.code("term_premia/package_search"),
        settings=premia.pick("seed", "survey_error") | premia.settings["package_search"],
    script:
        "../../scripts/term_premia/package_search.py"


rule term_premia_search_exhibits:
    input:
        **premia_frames("monthly", "facts", "figures"),
        search=expand(rules.term_premia_package_search.output, currency=emerging(CURRENCIES)),
    output:
        exhibits=reported(premia, "search"),
        records=premia.records("search"),
    log:
        f"{LOGS}/term_premia/search_exhibits.log",
    benchmark:
        f"{LOGS}/term_premia/search_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("term_premia/search_exhibits"),
        captions=premia.captions("search"),
    script:
        "../../scripts/term_premia/search_exhibits.py"


rule term_premia_search:
    input:
        lambda wildcards: requested(premia, "search"),
