# Solís (2024): the search of the author's package, as a diagnostic under a target of its own.

from macrofin.studies.term_premia.data.currencies import emerging

# With an estimated survey error the simplex is slow to collapse, and six rounds cost over five times as much as two.
SEARCH_ROUNDS = {"fixed": premia.chosen.package_search.rounds, "estimated": min(premia.chosen.package_search.rounds, 2)}


use rule job as term_premia_search_ends with:
    input:
        **premia_frames("curves", "surveys"),
    output:
        ends=f"{premia.work}/search_ends/{{error,fixed|estimated}}/{{currency}}_{{start,[0-9]+}}.parquet",
    pathvars:
        log="term_premia/search_ends_{error}_{currency}_{start}",
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        **plan.script("term_premia/search_ends"),
        settings=premia.pick("seed", "survey_error"),
        rounds=lambda wildcards: SEARCH_ROUNDS[wildcards.error],


use rule job as term_premia_package_search with:
    input:
        **premia_frames("curves", "surveys"),
        ends=expand(
            f"{premia.work}/search_ends/fixed/{{currency}}_{{start}}.parquet",
            start=range(premia.chosen.package_search.starts),
            allow_missing=True,
        ),
    output:
        premia=f"{premia.work}/search/{{currency}}.parquet",
    pathvars:
        log="term_premia/package_search_{currency}",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("term_premia/package_search"),
        settings=premia.pick("seed", "survey_error"),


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
