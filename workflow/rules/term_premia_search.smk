# Solís (2024): the search of the author's package, as a diagnostic under a target of its own.

from macrofin.studies.term_premia.data.currencies import emerging


use rule job as term_premia_package_search with:
    input:
        **premia_frames("curves", "surveys"),
    output:
        premia=f"{premia.work}/search/{{currency}}.parquet",
    pathvars:
        log="term_premia/package_search_{currency}",
    resources:
        mem_mb=500,
        runtime=60,
    params:
        **plan.script("term_premia/package_search"),
        settings=premia.pick("seed", "survey_error", "package_search"),


use rule job as term_premia_search_exhibits with:
    input:
        **premia_frames("monthly", "facts", "figures"),
        search=expand(rules.term_premia_package_search.output, currency=emerging(CURRENCIES)),
    output:
        exhibits=reported(premia, "search"),
        records=premia.records("search"),
    pathvars:
        log="term_premia/search_exhibits",
    params:
        **plan.script("term_premia/search_exhibits"),
        captions=premia.captions("search"),


rule term_premia_search:
    input:
        lambda wildcards: requested(premia, "search"),
