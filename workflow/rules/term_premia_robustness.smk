# Solís (2024): the specification curves of claims T2 and T3.


def premia_search_ends(wildcards):
    """The first start alone, since the package makes one run for each country."""
    if wildcards.method != "search":
        return []
    return expand(rules.term_premia_search_ends.output, error=wildcards.error, currency=emerging(CURRENCIES), start=0)


def premia_own_fits(wildcards):
    """The run's own decomposition serves the specifications that ask for the same fit."""
    error = "estimated" if premia.chosen.survey_error is None else "fixed"
    is_same = wildcards.method == "likelihood" and wildcards.error == error
    return rules.term_premia_decompositions.output.daily if is_same else []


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
