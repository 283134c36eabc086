# Alloza, Gonzalo and Sanz (2024): the specification curve.

SHOCK_CURVE_LAGS = (2, 4, 8)


if shocks.exhibits("robustness"):

    use rule job as persistent_shocks_robustness with:
        input:
            spending=SHOCK_FILES["spending"],
        output:
            evidence=f"{shocks.work}/robustness/lags_{{lags}}.parquet",
        pathvars:
            log="persistent_shocks/robustness_{lags}",
        params:
            **plan.script("persistent_shocks/robustness"),
            settings=shocks.pick("spending.slack_threshold"),

    use rule job as persistent_shocks_curves with:
        input:
            evidence=[f"{shocks.work}/robustness/lags_{lags}.parquet" for lags in SHOCK_CURVE_LAGS],
        output:
            exhibits=reported(shocks, "robustness"),
            records=shocks.records("robustness"),
            curves=shocks.curves_file,
        pathvars:
            log="persistent_shocks/curves",
        params:
            **plan.script("common/curves"),
            captions=shocks.captions("robustness"),
            origins=shocks.origins(),
