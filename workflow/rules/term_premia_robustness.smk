# Solís (2024): the specification curves of claims T2 and T3.


use rule job as term_premia_specifications with:
    input:
        **premia_frames("curves", "surveys", "surprises", *DAILY_MACRO),
        ends=premia_search_ends,
        daily=premia_own_fits,
    output:
        evidence=f"{premia.work}/robustness/{{method,likelihood|search}}_{{error,fixed|estimated}}.parquet",
    pathvars:
        log="term_premia/specifications_{method}_{error}",
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        **plan.script("term_premia/specifications"),
        origins=premia.origins(),
        settings=premia.pick("seed", "survey_error"),


if premia.exhibits("robustness"):

    # The name term_premia_curves belongs to the rule that builds the yield curves.
    use rule job as term_premia_specification_curves with:
        input:
            evidence=expand(
                rules.term_premia_specifications.output, method=["likelihood", "search"], error=["fixed", "estimated"]
            ),
        output:
            exhibits=reported(premia, "robustness"),
            records=premia.records("robustness"),
            curves=premia.curves_file,
        pathvars:
            log="term_premia/specification_curves",
        params:
            **plan.script("common/curves"),
            captions=premia.captions("robustness"),
            origins=premia.origins(),
